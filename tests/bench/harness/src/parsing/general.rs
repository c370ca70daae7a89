//! The tables about `#[general]` entry points.

use std::fs;

use general::{Arena, js, json, worst};
use trees::inputs;

use crate::commands::npm_file;
use crate::race::{best, timed};
use crate::{Fallible, report};

/// rustemo frees its forest recursively, so the inputs stay small.
const JSON_BYTES: usize = 30_000;

pub fn general() -> Fallible {
    let columns = [
        "Deterministic",
        "General",
        "Times as long",
        "Ten times the input",
    ];
    report::head("General parsing, MB/s", &columns);

    let (short, long) = (
        inputs::records(JSON_BYTES),
        inputs::records(10 * JSON_BYTES),
    );
    if json::parse_general(&long)? != json::parse_value(&long)? || glr::forest(&short).is_none() {
        return Err("the parsers disagree on JSON".into());
    }
    let seconds = best(&mut [
        &mut || timed(|| ours::json::parse_value(&short)),
        &mut || timed(|| json::parse_general(&short)),
        &mut || timed(|| json::parse_general(&long)),
        &mut || timed(|| glr::forest(&short)),
    ]);
    row("JSON", short.len(), &seconds);
    let (glr_speed, glr_ratio) = (speed(short.len(), seconds[3]), seconds[3] / seconds[0]);
    report::row(
        "JSON, rustemo's GLR",
        [
            String::new(),
            glr_speed,
            format!("{glr_ratio:.0}"),
            String::new(),
        ],
    );

    let short = fs::read_to_string(npm_file("jquery/dist/jquery.js")?)?;
    let long = short.repeat(10);
    let arena = Arena::new();
    let trees = [
        js::parse_general(&mut &arena, &short)?,
        js::parse_program(&mut &arena, &short)?,
    ];
    if format!("{:?}", trees[0]) != format!("{:?}", trees[1]) {
        return Err("the parsers disagree on JavaScript".into());
    }
    let (mut first, mut second, mut third) = (Arena::new(), Arena::new(), Arena::new());
    let seconds = best(&mut [
        &mut || {
            first.reset();
            timed(|| js::parse_program(&mut &first, &short))
        },
        &mut || {
            second.reset();
            timed(|| js::parse_general(&mut &second, &short))
        },
        &mut || {
            third.reset();
            timed(|| js::parse_general(&mut &third, &long))
        },
    ]);
    row("JavaScript", short.len(), &seconds);
    println!();
    worst_case();
    Ok(())
}

fn speed(bytes: usize, seconds: f64) -> String {
    format!("{:.1}", bytes as f64 / seconds / 1e6)
}

/// `seconds` are those of the deterministic parser, the general one, and that on ten times the input.
fn row(name: &str, bytes: usize, seconds: &[f64]) {
    let speeds = [seconds[0], seconds[1]].map(|seconds| speed(bytes, seconds));
    let ratios =
        [seconds[1] / seconds[0], seconds[2] / seconds[1]].map(|ratio| format!("{ratio:.1}"));
    report::row(name, speeds.into_iter().chain(ratios));
}

fn worst_case() {
    let inputs = [50, 100, 200].map(|length| "b".repeat(length));
    let mut laps = inputs
        .each_ref()
        .map(|input| move || timed(|| worst::forest_s(input)));
    let [short, middle, long] = &mut laps;
    let seconds = best(&mut [short, middle, long]);
    report::head("`S { S S S, S S, \"b\" }`", &["50 tokens", "100", "200"]);
    report::row(
        "Time for the forest",
        seconds
            .iter()
            .map(|seconds| format!("{:.2} ms", seconds * 1e3)),
    );
    let growth = seconds
        .windows(2)
        .map(|pair| format!("{:.1}", pair[1] / pair[0]));
    report::row(
        "Times the last (8 is cubic)",
        [String::new()].into_iter().chain(growth),
    );
}
