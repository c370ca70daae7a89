//! The benchmarks' grammars, built by Parlour.

pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub mod expr {
    include!(concat!(env!("OUT_DIR"), "/expr.rs"));
}

pub mod json_general {
    include!(concat!(env!("OUT_DIR"), "/json_general.rs"));
}

pub mod expr_general {
    include!(concat!(env!("OUT_DIR"), "/expr_general.rs"));
}
