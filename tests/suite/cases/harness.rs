//! Compiles many cases into one program, since starting rustc costs more than a small parser does.

use std::path::Path;
use std::process::Command;

use super::case::Case;
use crate::support::{Finished, run, rustc, write};

/// A case whose parser lies in `<module>/parser.rs`.
pub struct Generated<'a> {
    pub case: &'a Case,
    pub module: String,
}

/// Prints an answer to each row, ended by a NUL.
const ROOT: &str = r#"
#![forbid(unsafe_code)]
#![deny(warnings)]
extern crate std as host;

#[derive(Clone, Copy)]
pub enum Ask { Start, Expected, Message }

#[macro_export]
macro_rules! answer {
    ($ask:expr, $call:expr) => {
        host::panic::catch_unwind(|| match ($call, $ask) {
            (Ok(value), _) => host::format!("value {value:?}"),
            (Err(error), $crate::Ask::Start) => host::format!("error at {}", error.span().start),
            (Err(error), $crate::Ask::Expected) => host::format!("expected {:?}", error.expected()),
            (Err(error), $crate::Ask::Message) => host::format!("error {error}"),
        })
    };
}
"#;

/// Compiles cases that agree on `no_std` to the program `name`.
pub fn compile(folder: &Path, name: &str, batch: &[&Generated]) -> Finished {
    let no_std = batch.iter().any(|generated| generated.case.no_std);
    let mut root = format!("{}{ROOT}", if no_std { "#![no_std]" } else { "" });
    let mut calls = String::new();
    for Generated { case, module } in batch {
        write(
            folder.join(module).join("mod.rs"),
            module_text(case, module),
        );
        root += &format!("pub mod {module};\n");
        calls += &format!("    {module}::answer_rows();\n");
    }
    let file = format!("{name}.rs");
    write(
        folder.join(&file),
        format!("{root}fn main() {{\n{calls}}}\n"),
    );
    run(rustc(folder).arg(file))
}

/// Compiles and runs the cases, and says where they went wrong.
pub fn faults(folder: &Path, name: &str, batch: &[&Generated]) -> Vec<String> {
    let compiled = compile(folder, name, batch);
    if !compiled.succeeded {
        return vec![format!("the output does not compile:\n{}", compiled.err)];
    }
    let finished = run(&mut Command::new(folder.join(name)));
    let mut answers = finished.out.split_terminator('\0');
    let mut faults = Vec::new();
    for Generated { case, .. } in batch {
        for row in case.rows() {
            let place = format!("{}: on {:?}", case.name, row.input);
            match answers.next() {
                Some(answer) if answer == row.wanted => {}
                Some(answer) => {
                    faults.push(format!(
                        "{place}\n  wanted {}\n  got    {answer}",
                        row.wanted
                    ));
                }
                None => return vec![format!("{place} the parser crashed:\n{}", finished.err)],
            }
        }
    }
    faults
}

/// A case is written as if it had a crate to itself, but has only a module.
pub fn rooted_in(module: &str, rust: &str) -> String {
    rust.replace("crate::", &format!("crate::{module}::"))
}

fn module_text(case: &Case, module: &str) -> String {
    let rows = case.rows().into_iter();
    let rows: Vec<_> = rows
        .map(|row| format!("({:?}, crate::Ask::{})", row.input, row.ask))
        .collect();
    format!(
        r#"use crate::host;
pub mod parser {{ include!("parser.rs"); }}
{rust}
pub fn answer_rows() {{
    let rows: &[(&str, crate::Ask)] = &[{rows}];
    for &(input, ask) in rows {{
        host::print!("{{}}\0", crate::answer!(ask, {call}).as_deref().unwrap_or("a panic"));
    }}
}}
"#,
        rust = rooted_in(module, &case.rust),
        rows = rows.join(", "),
        call = case.call.as_deref().unwrap_or("parser::parse_s(input)"),
    )
}
