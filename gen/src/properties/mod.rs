//! Holds the generator against `parlour-oracle` on random grammars, and against the papers.
//!
//! `PARLOUR_CASES` sets how many grammars are drawn, and `PARLOUR_SEED` the first seed.
//! A failure names its seed, so `PARLOUR_CASES=1` with that seed repeats it. `--nocapture` shows
//! what was drawn.

mod batch;
mod census;
mod compiled;
mod deferred;
mod incremental;
mod papers;
mod sharing;
mod tables;
mod termination;

use std::ops::Range;

fn setting(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    let number = text.replace('_', "").parse();
    Some(number.unwrap_or_else(|_| panic!("{name} must be a number, but is {text:?}")))
}

/// One seed for each grammar. A property whose cases are `cost` times as dear draws fewer.
fn seeds(cost: u64) -> Range<u64> {
    let first = setting("PARLOUR_SEED").unwrap_or(0);
    let cases = setting("PARLOUR_CASES").unwrap_or(300);
    first..first + cases.div_ceil(cost)
}
