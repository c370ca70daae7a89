//! Measures Parlour against its peers, and prints the tables of `docs/performance.md`.

mod building;
mod commands;
mod parsing;
mod race;
mod report;

use std::process::{Command, ExitCode};

type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Measurement = fn() -> Fallible;

const TABLES: [(&str, Measurement); 10] = [
    ("json", parsing::json),
    ("expr", parsing::expr),
    ("js", parsing::js),
    ("small", parsing::small),
    ("scaling", parsing::scaling),
    ("memory", parsing::memory),
    ("general", parsing::general),
    ("calc", building::calculator),
    ("generate", building::against_lalrpop),
    ("macros", building::against_expanded),
];

/// Stops glibc from handing freed memory back, so that no contender pays for page faults.
const WARM_HEAP: [(&str, &str); 2] = [
    ("MALLOC_TRIM_THRESHOLD_", "4000000000"),
    ("MALLOC_MMAP_MAX_", "0"),
];

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

fn run() -> Fallible<ExitCode> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = TABLES.map(|(name, _)| name);
    if cfg!(debug_assertions) || wanted.iter().any(|name| !names.contains(&name.as_str())) {
        eprintln!("usage: cargo run --release -- [{}]...", names.join(" | "));
        return Ok(ExitCode::from(2));
    }
    // The allocator reads its settings when the process starts.
    if std::env::var_os(WARM_HEAP[0].0).is_none() {
        let mut again = Command::new(std::env::current_exe()?);
        let status = again.args(&wanted).envs(WARM_HEAP).status()?;
        return Ok(ExitCode::from(u8::from(!status.success())));
    }
    for (name, measure) in TABLES {
        if wanted.is_empty() || wanted.iter().any(|each| each == name) {
            measure()?;
            println!();
        }
    }
    Ok(ExitCode::SUCCESS)
}
