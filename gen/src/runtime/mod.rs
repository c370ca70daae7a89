//! The fixed part of every generated parser.
//!
//! These files are compiled and tested here, and copied into the output as sibling modules. So they
//! use `core` and `super::alloc` alone, name each other through `super::`, and suit editions 2021
//! and 2024.

pub(crate) mod lexeme;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod scan_hooks;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod scan_lines;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod scan_notes;
#[cfg(test)]
pub(crate) mod scan_runs;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod scan_tables;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod scan_wide;

#[cfg(any(test, feature = "interpret"))]
extern crate alloc;
