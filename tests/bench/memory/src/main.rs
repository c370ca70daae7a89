//! Prints how much heap Parlour's parsers use for themselves.
//!
//! These trees free nothing while they grow, so all that is freed during a parse was the parser's own.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use trees::inputs;

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn freed_during<T, E>(parse: impl FnOnce() -> Result<T, E>) -> Result<usize, E> {
    let region = Region::new(HEAP);
    let _tree = parse()?;
    Ok(region.change().bytes_deallocated)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let flat = |size| (inputs::records(size), inputs::expressions(size));
    let nested = |depth| {
        let around = |open: &str, close: &str| open.repeat(depth) + "0" + &close.repeat(depth);
        (around("[1,", "]"), around("(1+", ")") + ";")
    };
    println!("| The parser's own heap, bytes | JSON | Expressions |\n|---|--:|--:|");
    for (name, (json, expr)) in [
        ("100 kB of input", flat(100_000)),
        ("1 MB", flat(1_000_000)),
        ("10 MB", flat(10_000_000)),
        ("Nested 100 deep", nested(100)),
        ("Nested 1,000 deep", nested(1000)),
    ] {
        let json = freed_during(|| ours::json::parse_value(&json))?;
        let expr = freed_during(|| ours::expr::parse_statements(&expr))?;
        println!("| {name} | {json} | {expr} |");
    }
    Ok(())
}
