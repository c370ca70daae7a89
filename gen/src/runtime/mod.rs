//! The fixed part of every generated parser.
//!
//! These files are compiled and tested here, and copied into the output as sibling modules. So they
//! use `core` and `super::alloc` alone, name each other through `super::`, and suit editions 2021
//! and 2024.

// Much of this is called by generated code alone.
#![allow(dead_code)]

pub(crate) mod lexeme;
pub(crate) mod network;
pub(crate) mod tables;

#[cfg(any(test, feature = "interpret"))]
pub(crate) mod ambiguity;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod chart;
#[cfg(test)]
pub(crate) mod deferred;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod derivation;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod doubts;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod driver;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod error;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod failure;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod forest;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod general_text;
#[cfg(test)]
pub(crate) mod general_tokens;
#[cfg(test)]
pub(crate) mod push;
#[cfg(test)]
pub(crate) mod push_scan;
#[cfg(test)]
pub(crate) mod push_text;
#[cfg(test)]
pub(crate) mod push_tokens;
#[cfg(test)]
pub(crate) mod recover;
#[cfg(test)]
pub(crate) mod recover_closing;
#[cfg(test)]
pub(crate) mod recover_deferred;
#[cfg(test)]
pub(crate) mod recover_probe;
#[cfg(test)]
pub(crate) mod recover_report;
#[cfg(test)]
pub(crate) mod recover_search;
#[cfg(test)]
pub(crate) mod recover_source;
#[cfg(test)]
pub(crate) mod recover_stacks;
#[cfg(test)]
pub(crate) mod recover_text;
#[cfg(test)]
pub(crate) mod recover_tokens;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod scan_hooks;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod scan_lines;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod scan_notes;
#[cfg(test)]
pub(crate) mod scan_runs;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod scan_tables;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod scan_wide;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod sets;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod sketch;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod stack;
#[cfg(any(test, feature = "interpret", feature = "transform"))]
pub(crate) mod text;
#[cfg(test)]
pub(crate) mod tokens;
#[cfg(feature = "transform")]
pub(crate) mod transform;
#[cfg(feature = "transform")]
pub(crate) mod transform_brackets;
#[cfg(feature = "transform")]
pub(crate) mod transform_cases;
#[cfg(feature = "transform")]
pub(crate) mod transform_data;
#[cfg(feature = "transform")]
pub(crate) mod transform_machine;
#[cfg(feature = "transform")]
pub(crate) mod transform_printer;
#[cfg(feature = "transform")]
pub(crate) mod transform_tree;
#[cfg(feature = "transform")]
pub(crate) mod transform_values;
#[cfg(test)]
mod tree;
#[cfg(any(test, feature = "interpret"))]
pub(crate) mod values;

#[cfg(any(test, feature = "interpret", feature = "transform"))]
extern crate alloc;
