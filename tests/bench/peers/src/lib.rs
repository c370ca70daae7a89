//! The parsers that Parlour is measured against. Each returns `None` for an input that it refuses.

pub mod expr;
pub mod js;
pub mod json;
