//! A crate that ships a grammar, and the type that the grammar's actions build.

/// Give this to `parlour::Build::include_dir`.
pub const GRAMMAR_DIR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/grammar");

pub struct Amount(pub u64);
