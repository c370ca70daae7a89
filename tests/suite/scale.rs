//! Parsers with thousands of tokens and actions, which the output lays out differently.

use std::fmt::Write as _;
use std::process::Command;

use tempfile::TempDir;

use crate::support::{generate, run, rustc, write};

const RULES: usize = 1_200;
const MAIN: &str = r#"
#![deny(warnings)]
mod parser;
fn main() {
    let input = std::env::args().nth(1).unwrap();
    let error = parser::parse_s(&input.replace("t1100;", "t7;")).unwrap_err();
    println!("{:?} {:?}", parser::parse_s(&input), error.expected());
}
"#;

#[test]
fn a_chain_with_a_token_and_an_action_for_each_rule_runs() {
    let mut grammar = format!("skip \" \";\nstart S: usize = R0;\nR{RULES}: usize = () => 0;\n");
    let mut input = String::new();
    for n in 0..RULES {
        let next = n + 1;
        writeln!(
            grammar,
            "R{n}: usize = \"t{n};\" rest:R{next} => rest + {next};"
        )
        .unwrap();
        write!(input, "t{n}; ").unwrap();
    }
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    write(folder.join("chain.plr"), grammar);
    generate(&folder.join("chain.plr"), &folder.join("parser.rs")).unwrap();
    write(folder.join("main.rs"), MAIN);
    let compiled = run(rustc(folder).arg("main.rs"));
    assert!(compiled.succeeded, "{}", compiled.err);
    let printed = run(Command::new(folder.join("main")).arg(input)).out;
    let sum = RULES * (RULES + 1) / 2;
    assert_eq!(printed.trim(), format!("Ok({sum}) [\"`t1100;`\"]"));
}
