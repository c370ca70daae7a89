//! The error that a build script returns.

use std::fmt;

use crate::diagnostic::{Diagnostic, Sources, render_all, stderr_has_color};

/// Why parsers could not be built: all the diagnostics of one run.
///
/// `Display` gives them as plain text in rustc's style. `Debug` gives them too, so that returning
/// this error from `main` reads well, and colours them if standard error is a terminal and
/// `NO_COLOR` is not set. The wording is for people and may change in any release.
pub struct Error {
    plain: String,
    colored: Option<String>,
}

impl Error {
    pub(crate) fn new(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        Self {
            plain: render_all(diagnostics, sources, false),
            colored: stderr_has_color().then(|| render_all(diagnostics, sources, true)),
        }
    }

    /// An error with no place in a grammar.
    pub(crate) fn unplaced(diagnostic: Diagnostic) -> Self {
        Self::new(&[diagnostic], &Sources::default())
    }

    pub(crate) fn for_stderr(&self) -> &str {
        self.colored.as_ref().unwrap_or(&self.plain)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The first line completes the "Error: " that Rust prints when `main` fails.
        write!(f, "could not build the parser\n\n{}", self.for_stderr())
    }
}

impl std::error::Error for Error {}
