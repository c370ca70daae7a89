//! The end-to-end tests, in one binary so that they are linked once. See `docs/testing.md`.

mod build_script;
mod cases;
mod diagnostics;
mod docs;
mod embedding;
mod json;
mod recovery;
mod scale;
mod style;
mod support;
mod transforms;
mod trees;
