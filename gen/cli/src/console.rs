//! Standard output and standard error, without `println!`, which panics on a closed pipe.

use std::io::{self, Write};

use crate::failure::Failure;

/// Prints a command's result. A reader that has stopped listening is no fault.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Message(format!(
            "cannot write to standard output: {cause}"
        ))),
        _ => Ok(()),
    }
}

/// Prints diagnostics, if there are any. A failure to do so has nowhere to be told.
pub fn report(text: &str) {
    if !text.is_empty() {
        let _ = writeln!(io::stderr(), "{text}");
    }
}
