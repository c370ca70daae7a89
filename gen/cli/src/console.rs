//! Standard output and standard error, without `println!`, which panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use crate::failure::Failure;

/// Prints a command's result. A reader that has stopped listening is no fault.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(unwritable(&cause)),
        _ => Ok(()),
    }
}

/// Prints a result that may be too large to hold, and stops when nobody listens.
pub fn stream(text: impl Display) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let written = write!(out, "{text}").and_then(|()| out.flush());
    written.map_err(|cause| match cause.kind() {
        io::ErrorKind::BrokenPipe => Failure::Unheard,
        _ => unwritable(&cause),
    })
}

fn unwritable(cause: &io::Error) -> Failure {
    Failure::Message(format!("cannot write to standard output: {cause}"))
}

/// Prints diagnostics, if there are any. A failure to do so has nowhere to be told.
pub fn report(text: &str) {
    if !text.is_empty() {
        let _ = writeln!(io::stderr(), "{text}");
    }
}
