//! The table about JavaScript. Each parser builds its own kind of tree.

use std::fs;
use std::process::Command;

use example_js::{Arena, parse};
use peers::js::{Allocator, oxc};

use crate::Fallible;
use crate::commands::{npm_file, output, path};
use crate::race::{best, timed};
use crate::report::{self, Timed};

pub fn js() -> Fallible {
    let inputs = [
        race("jquery", "jquery/dist/jquery.js")?,
        race("lodash", "lodash/lodash.js")?,
        race("typescript", "typescript/lib/typescript.js")?,
    ];
    report::speeds(
        "JavaScript",
        &["example-js", "`oxc_parser`", "acorn"],
        &inputs,
    );
    Ok(())
}

fn race(name: &'static str, file: &str) -> Fallible<Timed> {
    let file = npm_file(file)?;
    let input = &fs::read_to_string(&file)?;
    let (mut ours, mut theirs) = (Arena::new(), Allocator::new());
    let statements = parse(&ours, input)?.statements.len();
    let printed = output(
        Command::new("node")
            .arg(path("harness/acorn.js"))
            .arg(&file),
    )?;
    let (acorn, counted) = printed.trim().split_once(' ').ok_or("acorn gave no time")?;
    if oxc(&theirs, input) != Some(statements) || counted != statements.to_string() {
        return Err(format!("the parsers disagree on {name}").into());
    }
    let mut seconds = best(&mut [
        &mut || {
            ours.reset();
            timed(|| parse(&ours, input))
        },
        &mut || {
            theirs.reset();
            timed(|| oxc(&theirs, input))
        },
    ]);
    seconds.push(acorn.parse()?);
    let bytes = input.len();
    Ok(Timed {
        name,
        bytes,
        seconds,
    })
}
