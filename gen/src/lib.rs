//! Parlour turns `.plr` grammar files into fast, typed, standalone Rust parsers.

mod diagnostic;
mod pipeline;
mod resolve;
mod runtime;
mod util;
