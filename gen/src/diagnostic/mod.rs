//! Errors and warnings as data, and the source text that they point into.

mod decode;
mod render;
mod source;
mod suggest;

pub(crate) use decode::decode;
#[cfg(feature = "cli")]
pub(crate) use decode::decode_verbatim;
pub(crate) use render::{render_all, stderr_has_color};
pub(crate) use source::{FileId, Sources, Span};
pub(crate) use suggest::suggest;

use crate::util::Set;

/// What went wrong. `tests/diagnostics` has examples of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Io,
    Syntax,
    Import,
    Name,
    Arguments,
    Declaration,
    Pattern,
    TokenTie,
    SelfEmbedding,
    DerivesNothing,
    Conflict,
    Limit,
    #[cfg(feature = "transform")]
    Transformation,
    Warning(Lint),
}

/// A warning that a grammar file can allow or deny by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lint {
    UnusedRules,
    UnusedTokens,
    UnusedImports,
    UnusedPrecedence,
    ShadowedTokens,
    SwallowedAlternative,
    EndlessRules,
    /// About a yacc file, which has no way to name it.
    #[cfg(feature = "cli")]
    Yacc,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Diagnostic {
    pub kind: Kind,
    pub message: String,
    /// The first label is where the mistake was made.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    /// Whether this is a warning that its file denies, which makes it an error.
    pub is_denied: bool,
}

impl Diagnostic {
    pub(crate) fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
            is_denied: false,
        }
    }

    pub(crate) fn is_error(&self) -> bool {
        self.is_denied || !matches!(self.kind, Kind::Warning(_))
    }

    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        self.labels.push(Label { span, text });
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }
}

/// Proof that an error has been reported, so that a stage cannot fail silently.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported(());

/// Collects the diagnostics of one run.
#[derive(Debug, Default)]
pub(crate) struct Report {
    diagnostics: Vec<Diagnostic>,
    seen: Set<Diagnostic>,
}

impl Report {
    pub(crate) fn error(&mut self, diagnostic: Diagnostic) -> Reported {
        self.warn(diagnostic);
        Reported(())
    }

    /// Parsers that share a file find its faults again; they are kept once.
    pub(crate) fn warn(&mut self, diagnostic: Diagnostic) {
        if self.seen.insert(diagnostic.clone()) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub(crate) fn warnings(&mut self, warnings: Vec<Diagnostic>) {
        warnings.into_iter().for_each(|warning| self.warn(warning));
    }

    /// Reports all the errors, and fails if there is one.
    pub(crate) fn errors(
        &mut self,
        errors: impl IntoIterator<Item = Diagnostic>,
    ) -> Result<(), Reported> {
        let mut outcome = Ok(());
        for error in errors {
            outcome = Err(self.error(error));
        }
        outcome
    }

    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}
