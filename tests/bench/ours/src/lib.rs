//! The benchmarks' grammars, built by Parlour.

pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub mod expr {
    include!(concat!(env!("OUT_DIR"), "/expr.rs"));
}
