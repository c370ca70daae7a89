//! The tables about building.

mod plain;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Fallible;
use crate::commands::{best_cpu_seconds, cargo, cpu_seconds, output, path, scratch};
use crate::report::{self, kilobytes};
use plain::{Form, Plain};

const JAVASCRIPT: &str = "../../example-js/grammar/es5.plr";

pub fn calculator() -> Fallible {
    output(&mut cargo("fetch", &path("target")))?;
    let clean_build = |package: &str| -> Fallible<f64> {
        let target = scratch("calculator")?;
        let mut build = cargo(&format!("build --package {package}"), &target);
        // Cargo would compile Parlour incrementally only because it is a path dependency here.
        let seconds = cpu_seconds(build.env("CARGO_INCREMENTAL", "0"))?;
        match output(&mut Command::new(target.join("debug").join(package)))?.trim() {
            "Ok(14.0)" => Ok(seconds),
            other => Err(format!("{package} printed {other}").into()),
        }
    };
    let seconds = [clean_build("calc-parlour")?, clean_build("calc-lalrpop")?];
    report::head("A calculator", &["Parlour", "LALRPOP", "Share"]);
    compare_seconds("Clean debug build, CPU time", seconds);
    Ok(())
}

/// An unoptimised generator, and what it has made of a grammar.
struct Generated {
    seconds: f64,
    file: PathBuf,
    bytes: usize,
}

fn generate(generator: &str, grammar: &Path, folder: &Path) -> Fallible<Generated> {
    output(&mut cargo(
        &format!("build --package {generator}"),
        &path("target"),
    ))?;
    let mut run = Command::new(path("target/debug").join(generator));
    let seconds = best_cpu_seconds(run.arg(grammar).current_dir(folder))?;
    let name = grammar.file_name().ok_or("a grammar is a file")?;
    let file = folder.join(name).with_extension("rs");
    let bytes = fs::read(&file)?.len();
    Ok(Generated {
        seconds,
        file,
        bytes,
    })
}

/// Runs the `parlour` command.
fn parlour(arguments: &str, grammar: &Path) -> Fallible<String> {
    let arguments =
        format!("run --manifest-path ../../Cargo.toml --package parlour-cli -- {arguments}");
    output(cargo(&arguments, &path("../../target")).arg(grammar))
}

pub fn against_lalrpop() -> Fallible {
    let plain = Plain::read(&parlour("expand --plain", &path(JAVASCRIPT))?)?;
    let title = format!("JavaScript in {} productions", plain.productions());
    report::head(&title, &["Parlour", "LALRPOP", "Share"]);
    compare_on("Bare", &plain, Form::Bare)?;
    compare_on("With actions", &plain, Form::WithActions)
}

fn compare_on(name: &str, plain: &Plain, form: Form) -> Fallible {
    const OUR_CALL: &str = "parser::parse_program(tokens.into_iter().map(|token| (token, 0..0)))";
    const THEIR_CALL: &str = "parser::ProgramParser::new().parse(tokens)";
    let folder = scratch("generate")?;
    let (plr, lalrpop) = (folder.join("ours.plr"), folder.join("theirs.lalrpop"));
    fs::write(&plr, plain.for_parlour(form))?;
    fs::write(&lalrpop, plain.for_lalrpop(form))?;
    let ours = generate("run-parlour", &plr, &folder)?;
    let theirs = generate("run-lalrpop", &lalrpop, &folder)?;
    compare_seconds(
        &format!("{name}: generating"),
        [ours.seconds, theirs.seconds],
    );
    compare_bytes(&format!("{name}: source"), [ours.bytes, theirs.bytes]);

    let ours = compile_seconds(&folder.join("ours"), &plain.user(OUR_CALL), &ours.file)?;
    let theirs = compile_seconds(
        &folder.join("theirs"),
        &plain.user(THEIR_CALL),
        &theirs.file,
    )?;
    compare_seconds(&format!("{name}: rustc, debug"), [ours[0], theirs[0]]);
    compare_seconds(&format!("{name}: rustc, release"), [ours[1], theirs[1]]);
    Ok(())
}

/// The CPU time for a library of a parser and one function that uses it, in both of Cargo's profiles.
fn compile_seconds(folder: &Path, user: &str, parser: &Path) -> Fallible<[f64; 2]> {
    const MANIFEST: &str = "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n\
        [dependencies]\nlalrpop-util = { version = \"0.23\", default-features = false }\n";
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), MANIFEST)?;
    fs::copy(path("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::copy(parser, folder.join("src/parser.rs"))?;
    fs::write(folder.join("src/lib.rs"), user)?;
    let build = |profile: &str| {
        let build = |package: &str| {
            let arguments = format!("build --profile {profile} --package {package}");
            cpu_seconds(cargo(&arguments, &folder.join("target")).current_dir(folder))
        };
        build("lalrpop-util").and_then(|_| build("user"))
    };
    Ok([build("dev")?, build("release")?])
}

pub fn against_expanded() -> Fallible {
    report::head(
        "With macros, and expanded first",
        &["Macros", "Expanded", "Share"],
    );
    for (name, grammar) in [
        ("JavaScript", JAVASCRIPT),
        ("Ten levels", "ours/grammar/expr.plr"),
    ] {
        let folder = scratch("macros")?;
        let grammars = [path(grammar), folder.join("expanded.plr")];
        fs::write(&grammars[1], parlour("expand", &grammars[0])?)?;
        let macros = generate("run-parlour", &grammars[0], &folder)?;
        let expanded = generate("run-parlour", &grammars[1], &folder)?;
        let tables = [table_bytes(&grammars[0])?, table_bytes(&grammars[1])?];
        compare_seconds(
            &format!("{name}: generating"),
            [macros.seconds, expanded.seconds],
        );
        compare_bytes(&format!("{name}: source"), [macros.bytes, expanded.bytes]);
        compare_bytes(&format!("{name}: tables"), tables);
    }
    Ok(())
}

fn table_bytes(grammar: &Path) -> Fallible<usize> {
    let stats = parlour("stats", grammar)?;
    let bytes = stats
        .lines()
        .find_map(|line| line.strip_prefix("table_bytes: "));
    Ok(bytes
        .ok_or("`parlour stats` printed no table_bytes")?
        .parse()?)
}

fn compare_seconds(name: &str, pair: [f64; 2]) {
    let show = |seconds: f64| match seconds < 1.0 {
        true => format!("{:.0} ms", seconds * 1e3),
        false => format!("{seconds:.1} s"),
    };
    report::row(name, [show(pair[0]), show(pair[1]), share(pair)]);
}

fn compare_bytes(name: &str, pair: [usize; 2]) {
    let share = share(pair.map(|bytes| bytes as f64));
    report::row(name, [kilobytes(pair[0]), kilobytes(pair[1]), share]);
}

fn share([part, whole]: [f64; 2]) -> String {
    format!("{:.1}%", 100.0 * part / whole)
}
