//! `parlour::Build`, seen from outside the process, as Cargo sees it.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;

use tempfile::TempDir;

use crate::diagnostics::mismatch;
use crate::support::{Finished, assert_no_faults, read, run, write};

const GOOD: &str = "start S: u8 = \"a\" => 1;\n";
const OTHER: &str = "start S: u8 = \"b\" => 2;\n";
const BROKEN: &str = "start S = Missing;\n";

struct Package(TempDir);

impl Package {
    fn with(files: &[(&str, &str)]) -> Self {
        let package = Self(TempDir::new().unwrap());
        for (name, text) in files {
            write(package.path(name), text);
        }
        package
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn script(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_build-script"));
        command.current_dir(&self.0).args(arguments);
        command.env("OUT_DIR", self.path("out"));
        command
    }

    #[track_caller]
    fn builds(&self, arguments: &[&str]) -> String {
        let finished = run(&mut self.script(arguments));
        assert!(finished.succeeded, "{}", finished.err);
        assert_eq!(finished.err, "");
        finished.out
    }

    #[track_caller]
    fn fails(&self, arguments: &[&str], texts: &[&str]) -> Finished {
        let finished = run(&mut self.script(arguments));
        assert!(!finished.succeeded);
        for text in texts {
            assert!(finished.err.contains(text), "{text}: {}", finished.err);
        }
        finished
    }

    fn listing(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.collect();
        names.sort();
        names
    }
}

#[test]
fn cargo_is_told_of_exactly_the_files_read() {
    let package = Package::with(&[
        ("g/a.plr", "import \"near.plr\";\nstart S = Near Far;"),
        ("g/b.plr", "import \"../g/near.plr\";\nstart S = Near;"),
        ("g/near.plr", "import \"far.plr\";\nNear = \"n\";"),
        ("g/bystander.plr", BROKEN),
        ("first/far.plr", "Far = \"f\";"),
        ("second/far.plr", BROKEN),
    ]);
    let out = package.builds(&["g/a.plr", "g/b.plr", "include=first", "include=second"]);
    let real = |path: &str| package.path(path).canonicalize().unwrap();
    let watched = |line: &str| real(line.strip_prefix("cargo:rerun-if-changed=").unwrap());
    let mut watched: Vec<_> = out.lines().map(watched).collect();
    watched.sort();
    let wanted = ["first/far.plr", "g/a.plr", "g/b.plr", "g/near.plr"];
    assert_eq!(watched, wanted.map(real));
    assert_eq!(package.listing("out"), ["a.rs", "b.rs"]);
}

#[test]
fn warnings_go_through_cargo_unless_denied() {
    let text = format!("{GOOD}Spare = \"s\";");
    let package = Package::with(&[("a.plr", &text)]);
    let out = package.builds(&["a.plr"]);
    assert!(out.lines().all(|line| line.starts_with("cargo:")), "{out}");
    let names_place = |line: &str| line.starts_with("cargo:warning=") && line.contains("a.plr:2:1");
    assert!(out.lines().any(names_place), "{out}");

    write(package.path("a.plr"), format!("#![deny(warnings)]\n{text}"));
    package.fails(&["a.plr"], &["\nerror: ", "`Spare`"]);
    write(
        package.path("a.plr"),
        format!("#![allow(warnings)]\n{text}"),
    );
    assert!(!package.builds(&["a.plr"]).contains("cargo:warning"));
}

#[test]
fn an_output_is_written_only_when_it_changes() {
    let package = Package::with(&[("a.plr", GOOD)]);
    let output = package.path("src/generated/a.rs");
    let build = || package.builds(&["a.plr", "out=src/generated"]);
    let modified = || fs::metadata(&output).unwrap().modified().unwrap();
    build();
    let file = File::options().write(true).open(&output).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    drop(file);

    build();
    assert_eq!(modified(), SystemTime::UNIX_EPOCH);
    write(package.path("a.plr"), OTHER);
    build();
    assert_ne!(modified(), SystemTime::UNIX_EPOCH);
    assert_eq!(package.listing("src/generated"), ["a.rs"]);
    assert!(!package.path("out").exists());
}

#[test]
fn a_broken_grammar_fails_every_time_and_changes_no_output() {
    let package = Package::with(&[("a.plr", GOOD), ("b.plr", GOOD)]);
    let outputs = || ["out/a.rs", "out/b.rs"].map(|name| read(package.path(name)));
    package.builds(&["a.plr", "b.plr"]);
    let before = outputs();

    write(package.path("a.plr"), OTHER);
    write(package.path("b.plr"), BROKEN);
    for _ in 0..2 {
        let texts = ["\nerror: ", "--> b.plr:1:11\n", "^^^^^^^"];
        let finished = package.fails(&["a.plr", "b.plr"], &texts);
        assert!(!finished.err.contains('\x1b'));
        assert_eq!(outputs(), before);
    }
}

#[test]
fn an_unwritable_output_holds_back_the_others() {
    let package = Package::with(&[("a.plr", GOOD), ("b.plr", GOOD), ("out/b.rs/keep", "")]);
    package.fails(&["a.plr", "b.plr"], &["cannot write", "b.rs"]);
    assert_eq!(package.listing("out"), ["b.rs"]);
    package.fails(&["a.plr", "out=b.plr/x"], &["cannot write", "b.plr"]);
}

#[test]
fn misuse_is_explained() {
    let package = Package::with(&[("x/a.plr", GOOD), ("y/A.plr", OTHER)]);
    package.fails(&[], &["no grammar", ".grammar("]);
    package.fails(&["x/a.plr", "y/A.plr"], &["`x/a.plr` and `y/A.plr`"]);
    package.fails(&["absent.plr"], &["absent.plr"]);
    package.fails(&["x"], &["`x`"]);
    package.fails(&[".."], &["does not name a file"]);
    assert!(!package.path("out").exists());

    let finished = run(package.script(&["x/a.plr"]).env_remove("OUT_DIR"));
    assert!(!finished.succeeded);
    assert!(finished.err.contains("`OUT_DIR` is not set"));
}

#[test]
fn misuse_matches_its_snapshots() {
    let package = Package::with(&[("x/a.plr", GOOD), ("y/A.plr", OTHER)]);
    let without_out_dir = run(package.script(&["x/a.plr"]).env_remove("OUT_DIR"));
    let runs = [
        ("no-grammar", package.fails(&[], &[])),
        ("same-stem", package.fails(&["x/a.plr", "y/A.plr"], &[])),
        ("no-file-name", package.fails(&[".."], &[])),
        ("no-out-dir", without_out_dir),
    ];
    let faults = runs.iter().filter_map(|(name, finished)| {
        let snapshot = PathBuf::from(format!("diagnostics/build/{name}.stderr"));
        mismatch(&snapshot, finished.err.trim_end())
    });
    assert_no_faults(&Vec::from_iter(faults));
}

#[test]
fn the_output_depends_on_neither_place_nor_encoding() {
    let text = "start S: &'static str {\n    \"é\" => \"two\nlines\",\n}\n";
    let plain = Package::with(&[("a.v2.plr", text)]);
    plain.builds(&["a.v2.plr"]);

    let odd = Package::with(&[]);
    let path = odd.path("größe und 大小/a.v2.plr");
    let windows = format!("\u{FEFF}{}", text.trim_end().replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    write(&path, utf16);
    odd.builds(&[path.to_str().unwrap()]);
    assert_eq!(
        read(odd.path("out/a.v2.rs")),
        read(plain.path("out/a.v2.rs"))
    );
}

#[test]
fn the_error_can_be_boxed_and_shown() {
    let error = parlour::Build::new().run().unwrap_err();
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
    assert!(boxed.to_string().starts_with("error: no grammar is listed"));
}
