//! What a build script says to Cargo.

use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Sources, render_all};

/// Asks Cargo to run the script again when one of these files changes.
pub(super) fn watch(files: &[PathBuf]) {
    for file in files {
        // An instruction is one line of UTF-8. A path that cannot be spelt so comes out as that of
        // a missing file, which makes Cargo run the script every time: slow, but never stale.
        let path = file.to_string_lossy().replace(['\n', '\r'], "\u{FFFD}");
        println!("cargo:rerun-if-changed={path}");
    }
}

pub(super) fn warn(warnings: &[Diagnostic], sources: &Sources) {
    for line in render_all(warnings, sources, false).lines() {
        // Cargo puts its own "warning:" before every line.
        let line = line.strip_prefix("warning: ").unwrap_or(line);
        println!("cargo:warning={line}");
    }
}
