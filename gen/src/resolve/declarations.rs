//! `context`, `error` and `input`: a file has its own, or that of a file which it imports.

use super::resolver::Resolver;
use super::rust_text::Generics;
use super::{Context, Input, Library, Type};
use crate::diagnostic::{Diagnostic, FileId, Kind, Span};
use crate::syntax::DeclarationKind;

/// The names that generated code has taken wherever the context is in scope.
const TAKEN_NAMES: [&str; 5] = ["span", "text", "input", "at", "rest"];

impl Resolver<'_> {
    /// The file's imports must have had their turn.
    pub(super) fn define_declarations(&mut self, file: FileId) {
        let unit = &self.units.units[file];
        let (mut contexts, mut errors, mut inputs) = (Vec::new(), Vec::new(), Vec::new());
        for &import in &unit.imports {
            let imported = &self.contributions[import];
            contexts.extend(imported.context.clone());
            errors.extend(imported.error.clone());
            inputs.extend(imported.input.clone());
        }
        for declaration in &unit.module.declarations {
            let span = declaration.span;
            let mut ty = |ty| self.rust(file, Generics::NONE).value_type(ty);
            match &declaration.kind {
                DeclarationKind::Context(name, written) => {
                    contexts.push((
                        span,
                        Context {
                            name: name.text.clone(),
                            ty: ty(*written),
                        },
                    ));
                    if TAKEN_NAMES.contains(&name.text.as_str()) {
                        let message = format!("the context cannot be called `{}`", name.text);
                        let label = "the grammar's code sees something else by this name";
                        self.errors.push(
                            Diagnostic::new(Kind::Declaration, message).label(name.span, label),
                        );
                    }
                }
                DeclarationKind::Error(written) => errors.push((span, ty(*written))),
                DeclarationKind::InputBytes => inputs.push((span, Input::Bytes)),
                DeclarationKind::InputTokens(written) => {
                    inputs.push((span, Input::Tokens(ty(*written))))
                }
            }
        }

        let library = &self.library;
        let report = &mut self.errors;
        let contribution = &mut self.contributions[file];
        contribution.context = only("context", contexts, report, |a, b| {
            a.name == b.name && is_same_type(library, &a.ty, &b.ty)
        });
        contribution.error = only("error", errors, report, |a, b| is_same_type(library, a, b));
        contribution.input = only("input", inputs, report, |a, b| match (a, b) {
            (Input::Tokens(a), Input::Tokens(b)) => is_same_type(library, a, b),
            _ => matches!((a, b), (Input::Bytes, Input::Bytes)),
        });
        let resolved = &mut self.library.files[file];
        resolved.context = contribution.context.clone().map(|(_, context)| context);
        resolved.has_typed_error = contribution.error.is_some();
    }
}

/// The first declaration. Others may repeat it, so that independent files can agree on one.
fn only<T>(
    word: &str,
    declarations: Vec<(Span, T)>,
    errors: &mut Vec<Diagnostic>,
    is_same: impl Fn(&T, &T) -> bool,
) -> Option<(Span, T)> {
    let mut declarations = declarations.into_iter();
    let (first_span, first) = declarations.next()?;
    for (span, other) in declarations {
        if !is_same(&first, &other) {
            let message = format!("a parser can have only one `{word}`");
            let error = Diagnostic::new(Kind::Declaration, message).label(span, "this one differs");
            errors.push(error.label(first_span, "from this one"));
        }
    }
    Some((first_span, first))
}

/// Compares types that mention no parameter.
fn is_same_type(library: &Library, a: &Type, b: &Type) -> bool {
    match (a, b) {
        (Type::Written(a, _), Type::Written(b, _)) => {
            library.types[*a].key == library.types[*b].key
        }
        _ => a == b,
    }
}
