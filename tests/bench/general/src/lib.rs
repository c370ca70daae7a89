//! The benchmarks' grammars behind `#[general]` entry points. Each file keeps its deterministic one.

// The JavaScript grammar's actions call private parts of example-js, so those are compiled here too.
#![allow(dead_code)]

#[path = "../../../../example-js/src/arena.rs"]
mod arena;
#[path = "../../../../example-js/src/estree/mod.rs"]
mod estree;
#[path = "../../../../example-js/src/literals.rs"]
mod literals;
#[path = "../../../../example-js/src/names.rs"]
mod names;
#[path = "../../../../example-js/src/operators.rs"]
mod operators;
#[path = "../../../../example-js/src/tree.rs"]
pub mod tree;

pub use arena::Arena;

/// `names` asks the parser about escaped names.
fn parse<'a>(mut arena: &'a Arena, text: &'a str) -> Result<tree::Block<'a>, js::ParseError> {
    js::parse_program(&mut arena, text)
}

pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub mod js {
    include!(concat!(env!("OUT_DIR"), "/js.rs"));
}

pub mod worst {
    include!(concat!(env!("OUT_DIR"), "/worst.rs"));
}
