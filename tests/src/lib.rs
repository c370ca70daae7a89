//! Parsers that the tests build from `build.rs`, as a user would.

pub mod json;
