//! Prints the value of its arguments, or of each line of standard input.

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}
mod input;

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        if error.kind() != io::ErrorKind::BrokenPipe {
            eprintln!("error: {error}");
        }
        ExitCode::FAILURE
    })
}

fn run() -> io::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    for line in input::lines()? {
        let line = line?;
        match calc::parse_expr(&line) {
            Ok(value) => writeln!(io::stdout(), "{value}")?,
            Err(error) => {
                let caret = caret(&line, error.span().start);
                writeln!(io::stderr(), "{line}\n{caret}\nerror: {error}")?;
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

/// A line that points at a place in the line above it.
fn caret(line: &str, at: usize) -> String {
    line[..at].replace(|c| c != '\t', " ") + "^"
}
