//! The trees that every contender builds, and generated inputs for them.

pub mod expr;
pub mod inputs;
pub mod json;
