//! The fixed part of every generated parser.
//!
//! These files are compiled and tested here, and copied into the output as sibling modules. So they
//! use `core` and `super::alloc` alone, name each other through `super::`, and suit editions 2021
//! and 2024.

pub(crate) mod lexeme;
