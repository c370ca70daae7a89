//! The stages in order, from grammar files to a product.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Kind, Sources};

/// What to make of each listed file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    Check,
    Generate,
    Expand,
    Stats,
}

pub(crate) struct Product {
    /// Rust for `Generate`, a grammar for `Expand`.
    pub text: String,
    pub stats: Vec<(&'static str, usize)>,
}

pub(crate) struct Outcome {
    pub sources: Sources,
    /// With lint levels applied.
    pub diagnostics: Vec<Diagnostic>,
    pub read: Vec<PathBuf>,
    /// Places where a file was looked for in vain.
    pub missing: Vec<PathBuf>,
    /// One for each root, or `None` after an error.
    pub products: Option<Vec<Product>>,
}

pub(crate) fn run(_roots: &[PathBuf], _include_dirs: &[PathBuf], _job: Job) -> Outcome {
    Outcome {
        sources: Sources::default(),
        diagnostics: vec![Diagnostic::new(Kind::Io, "the stages are not joined yet")],
        read: Vec::new(),
        missing: Vec::new(),
        products: None,
    }
}
