//! Generated files pass a strict user's rustfmt and clippy, which still see the user's actions.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::support::{Finished, files_in, generate, run, stem, write};

const EDITIONS: [&str; 2] = ["--edition=2021", "--edition=2024"];
const STRICT: &str = "#![no_std]\n#![forbid(unsafe_code)]\n#![deny(warnings)]\n";

/// A crate with each of `style/*.plr` as a module: a public one, or one of which nothing is used.
fn strict_crate(visibility: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    let mut root = format!("{STRICT}\n");
    for grammar in files_in("style", "plr") {
        let name = stem(&grammar);
        let warnings = generate(&grammar, &folder.path().join(format!("{name}.rs")));
        assert_eq!(warnings.unwrap_or_else(|errors| errors), "");
        root += &format!("{visibility}mod {name};\n");
    }
    write(folder.path().join("lib.rs"), root);
    folder
}

/// A minimal toolchain lacks these tools. `.ci/run` installs them, so nothing is skipped there.
fn is_installed(tool: &str) -> bool {
    let version = Command::new(tool).arg("--version").output();
    let is_installed = version.is_ok_and(|output| output.status.success());
    if !is_installed {
        eprintln!("skipped: {tool} is not installed");
    }
    is_installed
}

fn clippy(folder: &Path, edition: &str) -> Finished {
    let arguments = ["lib.rs", "--crate-type=lib", "--emit=metadata", edition];
    run(Command::new("clippy-driver")
        .current_dir(folder)
        .args(arguments))
}

#[test]
fn the_output_is_formatted() {
    if !is_installed("rustfmt") {
        return;
    }
    let folder = strict_crate("pub ");
    for edition in EDITIONS {
        let mut rustfmt = Command::new("rustfmt");
        let checked = run(rustfmt
            .current_dir(&folder)
            .args(["--check", edition, "lib.rs"]));
        assert!(checked.succeeded, "{}{}", checked.out, checked.err);
    }
}

#[test]
fn the_output_draws_no_lint() {
    if !is_installed("clippy-driver") {
        return;
    }
    let (public, private) = (strict_crate("pub "), strict_crate(""));
    for (folder, edition) in [
        (&public, EDITIONS[0]),
        (&public, EDITIONS[1]),
        (&private, EDITIONS[1]),
    ] {
        let checked = clippy(folder.path(), edition);
        assert!(checked.succeeded, "{}", checked.err);
    }
}

#[test]
fn lints_see_the_actions() {
    if !is_installed("clippy-driver") {
        return;
    }
    let folder = TempDir::new().unwrap();
    let grammar = folder.path().join("sloppy.plr");
    let text = r#"start S: bool {
        word:"a" => word.len() == 0,
        "b" => { let spare = 1; true }
    }"#;
    write(&grammar, text);
    generate(&grammar, &folder.path().join("sloppy.rs")).unwrap();
    write(
        folder.path().join("lib.rs"),
        format!("{STRICT}pub mod sloppy;"),
    );
    let checked = clippy(folder.path(), EDITIONS[1]);
    assert!(!checked.succeeded);
    for text in ["len_zero", "sloppy.plr:2", "`spare`", "sloppy.plr:3"] {
        assert!(checked.err.contains(text), "{text}: {}", checked.err);
    }
}
