//! Parlour turns `.plr` grammar files into fast, typed, standalone Rust parsers.
//!
//! Add this crate to `[build-dependencies]`, and write a grammar:
//!
//! ```text
//! // grammar/sum.plr
//! skip r"\s+";
//! token Num: u64 = r"[0-9]+" =>? text.parse();
//!
//! start Sum: u64 {
//!     Num,
//!     a:Sum "+" b:Num => a + b,
//! }
//! ```
//!
//! List it in `build.rs` with [`Build`]:
//!
//! ```no_run
//! fn main() -> Result<(), parlour::Error> {
//!     parlour::Build::new().grammar("grammar/sum.plr").run()
//! }
//! ```
//!
//! Then include the parser, which depends on no crate:
//!
//! ```text
//! mod sum {
//!     include!(concat!(env!("OUT_DIR"), "/sum.rs"));
//! }
//!
//! fn main() {
//!     println!("{:?}", sum::parse_sum("1 + 2"));
//! }
//! ```
//!
//! The tutorial and the reference for grammar files are in the repository's `docs` folder.

#![warn(missing_docs)]
// The stages keep a few facts for the command line alone. They are linted in the build that has it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod automaton;
mod build;
mod diagnostic;
#[cfg(feature = "cli")]
mod doc;
mod emit;
mod error;
#[cfg(feature = "cli")]
mod expand;
mod general;
#[cfg(feature = "cli")]
mod import;
#[cfg(any(test, feature = "interpret"))]
pub mod interpret;
mod pipeline;
#[cfg(test)]
mod properties;
mod resolve;
mod runtime;
mod scanner;
mod specialize;
mod stats;
mod syntax;
mod tables;
#[cfg(test)]
mod testing;
#[cfg(feature = "transform")]
mod transform;
#[cfg(feature = "trees")]
mod trees;
mod util;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use build::Build;
pub use error::Error;
#[cfg(any(test, feature = "interpret"))]
pub use interpret::Interpreter;
