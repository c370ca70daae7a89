//! Tables and actions -> Rust source.

mod scanner;
