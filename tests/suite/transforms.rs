//! Compiles a generated transformation by itself, and runs it.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::support::{generate, run, rustc, write};

const LIBRARY: &str = r#"
//! Needs no standard library.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]
include!("booleans.rs");
"#;

const PROGRAM: &str = r#"
fn main() {
    println!("{}", library::transform_exp("(if b succ zero true)").unwrap());
    println!("{}", library::transform_exp("(if b)").unwrap_err());
}
"#;

#[test]
fn a_generated_transformation_stands_alone() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    let grammar = Path::new("transforms/lambda/booleans.plr");
    assert_eq!(
        generate(grammar, &folder.join("booleans.rs")),
        Ok(String::new())
    );
    write(folder.join("library.rs"), LIBRARY);
    write(folder.join("main.rs"), PROGRAM);
    let steps = [
        ["library.rs", "--crate-type=lib"],
        ["main.rs", "--extern=library=liblibrary.rlib"],
    ];
    for arguments in steps {
        let built = run(rustc(folder).args(arguments));
        assert!(built.succeeded, "{}", built.err);
    }
    let said = run(&mut Command::new(folder.join("main"))).out;
    let lines = Vec::from_iter(said.lines());
    assert_eq!(lines[0], r"((b \n.\z.z) \x.\y.x)");
    assert!(lines[1].starts_with("1:6: expected"), "{said}");
}
