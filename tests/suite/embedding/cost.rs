//! Work stays linear, and features that a grammar does not use leave no code.

use std::path::Path;
use std::process::Command;

use crate::support::{generate, read, run, rustc, write};

/// `>` after a `List` is doubtful, and only the bottom of the stack can tell that `>>` is none.
const TEXT: &str = r#"
skip r"[ \n]+";
skip r"//[^\n]*";
skip "/*" .. "*/";
token Str = r"'[^']*'";
#[push] start S { "(" List ")", "[" List ">>" "]" }
List { Item, Item List }
Item = "a" | ">" | Str;
"#;

const TOKENS: &str = r#"
input char;
token "a" = match 'a';
token ";" = match ';';
#[push] start S { List, "(" List ";" }
token "(" = match '(';
List { "a", "a" List }
"#;

/// Prints the steps that each job takes at two sizes.
const MAIN: &str = r#"
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
mod text { include!("text.rs"); }
mod tokens { include!("tokens.rs"); }
static STEPS: AtomicUsize = AtomicUsize::new(0);
fn step() { STEPS.fetch_add(1, Relaxed); }
fn push(input: String, size: usize) {
    let mut parser = text::SParser::new();
    for chunk in input.as_bytes().chunks(size) {
        parser.feed(std::str::from_utf8(chunk).unwrap()).unwrap();
    }
    parser.finish().unwrap();
}
fn main() {
    let jobs: [(&str, fn(usize)); 8] = [
        ("doubts", |n| text::parse_s(&format!("({})", "a>>".repeat(n))).unwrap()),
        ("recursion", |n| push(format!("({})", "a>>".repeat(n)), 1)),
        ("one_chunk", |n| push(format!("({})", "a>>".repeat(n)), usize::MAX)),
        ("string", |n| push(format!("('{}')", "x".repeat(n)), 1)),
        ("comment", |n| push(format!("(a/*{}*/)", "x".repeat(50 * n)), 50)),
        ("comments", |n| push(format!("(a{})", "// x\n".repeat(n)), 3)),
        ("space", |n| push(format!("(a{})", " ".repeat(n)), 1)),
        ("tokens", |n| {
            let mut parser = tokens::SParser::new();
            for at in 0..n {
                parser.feed(('a', at..at + 1)).unwrap();
            }
        }),
    ];
    for (name, job) in jobs {
        let [small, large] = [500, 2000].map(|n| { job(n); STEPS.swap(0, Relaxed) });
        println!("{name} {small} {large}");
    }
}
"#;

/// Makes the parser count its looks into the tables and the input.
fn write_counting(folder: &Path, name: &str, grammar: &str) {
    let (source, output) = (format!("{name}.plr"), folder.join(format!("{name}.rs")));
    write(folder.join(&source), grammar);
    generate(&folder.join(source), &output).unwrap();
    let (rust, action) = (read(&output), "terminal: u16) -> Step {");
    assert!(rust.contains(action));
    let rust = rust.replace(action, &format!("{action} crate::step();"));
    let rust = rust.replace("bytes.get(at", "(crate::step(), bytes).1.get(at");
    write(output, rust);
}

#[test]
fn long_recursions_tokens_and_gaps_take_linear_work() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write_counting(folder, "text", TEXT);
    write_counting(folder, "tokens", TOKENS);
    assert!(read(folder.join("text.rs")).contains("DOUBTFUL"));
    write(folder.join("main.rs"), MAIN);
    let compiled = run(rustc(folder).arg("main.rs"));
    assert!(compiled.succeeded, "{}", compiled.err);
    let finished = run(&mut Command::new(folder.join("main")));
    assert!(finished.succeeded, "{}", finished.err);
    assert_eq!(finished.out.lines().count(), 8);
    for line in finished.out.lines() {
        let steps = line.split(' ').skip(1);
        let steps: Vec<usize> = steps.map(|count| count.parse().unwrap()).collect();
        assert!(
            steps[0] >= 500 && steps[1] < 5 * steps[0],
            "{}",
            finished.out
        );
    }
}

#[test]
fn a_parser_holds_only_the_features_that_it_uses() {
    let output = |name: &str| read(format!("{}/{name}.rs", env!("OUT_DIR")));
    let (plain, text, tokens) = (output("expressions"), output("repl"), output("own_lexer"));
    for mark in [
        "mod push ",
        "mod push_text",
        "mod push_scan",
        "mod doubts",
        "hooks.begin",
        "fn insertion",
    ] {
        assert!(text.contains(mark) && !plain.contains(mark), "{mark}");
    }
    for mark in ["mod tokens", "mod push_tokens", "fn locate(", "context"] {
        assert!(tokens.contains(mark), "{mark}");
        assert!(
            !plain.contains(mark) && !output("few_sentences").contains(mark),
            "{mark}"
        );
    }
    for mark in ["mod scanner", "mod text", "CANDIDATES"] {
        assert!(plain.contains(mark) && !tokens.contains(mark), "{mark}");
    }
}
