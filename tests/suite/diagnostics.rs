//! Holds what each grammar draws to its `.stderr` file in `diagnostics`.

use std::fs;
use std::path::Path;

use parlour::cli::Compiled;

use crate::support::{assert_no_faults, files_in, stem, write};

#[test]
fn diagnostics_match_their_snapshots() {
    let mut faults = Vec::new();
    for grammar in files_in("diagnostics", "plr") {
        let outcome = parlour::cli::generate(&grammar, &[], &|_| {});
        faults.extend(fault(&grammar.with_extension("stderr"), outcome));
    }
    for snapshot in files_in("diagnostics", "stderr") {
        if !snapshot.with_extension("plr").exists() {
            faults.push(format!("{} has no grammar", snapshot.display()));
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn large_grammars_match_their_snapshots() {
    let mut faults = Vec::new();
    let grammars = large_grammars();
    for (name, text) in &grammars {
        let outcome = parlour::cli::generate_in_memory(&[("main.plr", text)]);
        let snapshot = format!("diagnostics/large/{name}.stderr");
        faults.extend(fault(Path::new(&snapshot), outcome));
    }
    for snapshot in files_in("diagnostics/large", "stderr") {
        if !grammars.iter().any(|(name, _)| *name == stem(&snapshot)) {
            faults.push(format!("{} has no grammar", snapshot.display()));
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn too_many_files_match_their_snapshot() {
    let imports = numbered(10_000, "import \"$.plr\";\n");
    let names = Vec::from_iter((0..10_000).map(|number| format!("{number}.plr")));
    let mut files = vec![("main.plr", imports.as_str())];
    files.extend(names.iter().map(|name| (name.as_str(), "")));
    let outcome = parlour::cli::generate_in_memory(&files);
    let snapshot = Path::new("diagnostics/build/file-count.stderr");
    assert_no_faults(&Vec::from_iter(fault(snapshot, outcome)));
}

fn fault(snapshot: &Path, outcome: Result<Compiled, parlour::Error>) -> Option<String> {
    let said = outcome.map_or_else(|error| error.to_string(), |built| built.warnings);
    mismatch(snapshot, &said)
}

pub(crate) fn mismatch(snapshot: &Path, said: &str) -> Option<String> {
    let said = format!("{said}\n").replace("diagnostics\\", "diagnostics/");
    let saved = fs::read_to_string(snapshot).unwrap_or_default();
    let name = snapshot.display();
    if said.trim().is_empty() {
        Some(format!("{name}: the grammar draws no diagnostic"))
    } else if std::env::var_os("UPDATE_SNAPSHOTS").is_some_and(|value| value == "1") {
        write(snapshot, said);
        None
    } else {
        let report =
            format!("{name} (UPDATE_SNAPSHOTS=1 accepts this)\n--- was\n{saved}--- is\n{said}");
        (said != saved.replace("\r\n", "\n")).then_some(report)
    }
}

/// `count` copies of `text`, with the copy's number for `$` and the next number for `@`.
fn numbered(count: usize, text: &str) -> String {
    let copy = |n: usize| {
        text.replace('$', &n.to_string())
            .replace('@', &(n + 1).to_string())
    };
    (0..count).map(copy).collect()
}

fn nested(depth: usize, open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// Each passes a limit, and is too large to keep as a file.
#[rustfmt::skip]
fn large_grammars() -> Vec<(&'static str, String)> {
    let start = "start S = T;\n";
    let characters = ('\u{4E00}'..).take(10_001).map(|c| format!("\"{c}\" |\n"));
    vec![
        ("file-size", " ".repeat((4 << 20) + 1)),
        ("file-tokens", ";".repeat(1_000_001)),
        ("nested-groups", format!("S = {};", nested(257, "(", "A", ")"))),
        ("nested-arguments", format!("S = {};", nested(257, "M<", "A", ">"))),
        ("nested-action", format!("S = A => {};", nested(257, "{", "", "}"))),
        ("nested-type", format!("S: {} = A;", nested(2_001, "Box<", "u8", ">"))),
        ("chained-action", format!("S = A => {}1;", "-".repeat(2_001))),
        ("nested-regex", format!("{start}token T = r\"{}\";", nested(101, "(", "a", ")"))),
        ("nested-patterns", format!("{start}token T = F0;\n{}fragment F300 = \"a\";", numbered(300, "fragment F$ = F@+;\n"))),
        ("nested-fragments", format!("{start}token T = F0;\n{}fragment F2100 = \"a\";", numbered(2_100, "fragment F$ = F@+;\n"))),
        ("nested-inline", format!("start S = R0;\n{}R3200 = \"a\";", numbered(3_200, "#[inline] R$ = R@????????;\n"))),
        ("parameters", format!("M<\n{}> = P0;", numbered(129, "P$,\n"))),
        ("precedence-lines", format!("start S = \"a\";\n#![allow(warnings)]\nprecedence {{\n{}}}", numbered(10_001, "left L$;\n"))),
        ("tokens", format!("start S =\n{};", numbered(30_000, "\"t$\"\n"))),
        ("characters", format!("start S =\n{}\"a\";", characters.collect::<String>())),
        ("guard-copies", format!("#![instance_limit = 100]\nstart S = R0;\n{}R20 = ();", numbered(20, "R$ = !\"t$\" R@ | R@ \"t$\";\n"))),
        ("long-self-embedding", format!("start S = M0<\"a\">;\n{}M30<X> = X | M0<(X X)>;", numbered(30, "M$<X> = M@<X>;\n"))),
    ]
}
