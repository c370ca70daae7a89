//! The `parlour` command.

mod commands;
mod console;
mod failure;
mod grammar;
mod input;
mod progress;
mod suite;
mod yaml;

use std::process::ExitCode;

use clap::Parser;

const EXAMPLES: &str = "\
Examples:
  parlour check calc.plr
  parlour generate calc.plr -o src/calc.rs
  parlour parse calc.plr input.txt
  parlour test grammar
  parlour stats calc.plr -I grammar/common

Exit status: 0 if all is well, 1 if a grammar or a file is at fault, 2 for wrong usage.";

/// Turns .plr grammar files into fast, typed, standalone Rust parsers
#[derive(Parser)]
#[command(name = "parlour", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Arguments::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            console::report(&failure.to_string());
            failure.status()
        }
    }
}
