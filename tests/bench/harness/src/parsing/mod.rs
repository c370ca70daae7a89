//! The tables about parsing.

mod general;
mod js;

use std::fs;
use std::hint::black_box;

use ours::expr::parse_statements;
use ours::json::parse_value;
use peers::{expr, json};
use trees::inputs;

use crate::race::{best, timed, timed_often};
use crate::report::{self, Timed};
use crate::{Fallible, commands};
pub use general::general;
pub use js::js;

const SIZE: usize = 300_000;
const GENERATORS: [&str; 3] = ["Parlour", "LALRPOP", "LALRPOP with logos"];

fn check(agreements: &[bool]) -> Fallible {
    match agreements.iter().position(|agrees| !agrees) {
        Some(peer) => Err(format!("peer {} builds another tree", peer + 1).into()),
        None => Ok(()),
    }
}

fn check_json(input: &str) -> Fallible {
    let tree = parse_value(input)?;
    check(&[
        json::lalrpop(input).as_ref() == Some(&tree),
        json::lalrpop_with_logos(input).as_ref() == Some(&tree),
        json::by_hand(input).as_ref() == Some(&tree),
        json::serde(input).is_some_and(|value| json::agrees(&value, &tree)),
    ])
}

fn check_expr(input: &str) -> Fallible {
    let tree = Some(parse_statements(input)?);
    check(&[
        expr::lalrpop(input) == tree,
        expr::lalrpop_with_logos(input) == tree,
        expr::pratt(input) == tree,
    ])
}

pub fn json() -> Fallible {
    let race = |name, input: &str| -> Fallible<Timed> {
        check_json(input)?;
        let seconds = best(&mut [
            &mut || timed(|| parse_value(input)),
            &mut || timed(|| json::lalrpop(input)),
            &mut || timed(|| json::lalrpop_with_logos(input)),
            &mut || timed(|| json::by_hand(input)),
            &mut || timed(|| json::serde(input)),
        ]);
        let bytes = input.len();
        Ok(Timed {
            name,
            bytes,
            seconds,
        })
    };
    let indented = fs::read_to_string(commands::npm_file("mime-db/db.json")?)?;
    let inputs = [
        race("records", &inputs::records(SIZE))?,
        race("mime-db", &indented)?,
    ];
    let contenders = [&GENERATORS[..], &["Hand-written", "`serde_json::Value`"]].concat();
    report::speeds("JSON", &contenders, &inputs);
    Ok(())
}

pub fn expr() -> Fallible {
    let input = &inputs::expressions(SIZE);
    check_expr(input)?;
    let seconds = best(&mut [
        &mut || timed(|| parse_statements(input)),
        &mut || timed(|| expr::lalrpop(input)),
        &mut || timed(|| expr::lalrpop_with_logos(input)),
        &mut || timed(|| expr::pratt(input)),
    ]);
    let (name, bytes) = ("generated", input.len());
    let contenders = [&GENERATORS[..], &["Hand-written Pratt"]].concat();
    report::speeds(
        "Ten levels",
        &contenders,
        &[Timed {
            name,
            bytes,
            seconds,
        }],
    );
    Ok(())
}

pub fn small() -> Fallible {
    let (object, sum) = (r#"{"id":7,"on":[true]}"#, "(ab + 12) * c - 345;");
    check_json(object)?;
    check_expr(sum)?;
    let seconds = best(&mut [
        &mut || timed_often(|| parse_value(black_box(object))),
        &mut || timed_often(|| json::lalrpop_with_logos(black_box(object))),
        &mut || timed_often(|| parse_statements(black_box(sum))),
        &mut || timed_often(|| expr::lalrpop_with_logos(black_box(sum))),
    ]);
    report::head(
        "20 bytes",
        &["Parlour", "LALRPOP with logos", "Speed over it"],
    );
    for (input, pair) in [object, sum].iter().zip(seconds.chunks(2)) {
        let times = pair
            .iter()
            .map(|seconds| format!("{:.0} ns", seconds * 1e9));
        report::row(
            &format!("`{input}`"),
            times.chain([format!("{:.2}", pair[1] / pair[0])]),
        );
    }
    Ok(())
}

pub fn scaling() -> Fallible {
    let row = |name: &str, make: &dyn Fn(usize) -> String, lap: &dyn Fn(&str) -> f64| {
        let (short, long) = (make(SIZE), make(10 * SIZE));
        let seconds = best(&mut [&mut || lap(&short), &mut || lap(&long)]);
        let times = seconds
            .iter()
            .map(|seconds| format!("{:.2} ms", seconds * 1e3));
        report::row(
            name,
            times.chain([format!("{:.1}", seconds[1] / seconds[0])]),
        );
    };
    report::head("Ten times the input", &["300 kB", "3 MB", "Times the time"]);
    row("JSON", &inputs::records, &|input| {
        timed(|| parse_value(input))
    });
    row("Ten levels", &inputs::expressions, &|input| {
        timed(|| parse_statements(input))
    });
    Ok(())
}

pub fn memory() -> Fallible {
    let target = commands::path("target");
    let mut run = commands::cargo("run --release --package memory", &target);
    print!("{}", commands::output(&mut run)?);
    Ok(())
}
