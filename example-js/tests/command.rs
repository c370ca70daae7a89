//! The command line, and files as people save them.

use std::io::Write;
use std::process::{Child, Command, Stdio};

fn start(arguments: &[&str]) -> Child {
    Command::new(env!("CARGO_BIN_EXE_example-js"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The exit status, standard output and standard error.
fn finish(mut child: Child, input: &[u8]) -> (i32, String, String) {
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let status = output.status.code().unwrap();
    (status, text(output.stdout), text(output.stderr))
}

fn run(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    finish(start(arguments), input)
}

#[test]
fn prints_the_tree_unless_checking() {
    let tree = concat!(
        r#"{"type":"Program","start":0,"end":2,"body":[{"type":"EmptyStatement","start":0,"end":1}],"#,
        r#""sourceType":"script"}"#,
        "\n",
    );
    assert_eq!(run(&["-"], b";\n"), (0, tree.into(), "".into()));
    assert_eq!(run(&["--check", "-"], b";\n"), (0, "".into(), "".into()));
    assert_eq!(run(&["--check", "-"], b"a ** b").0, 1);
    assert_eq!(run(&["--check", "--extended", "-"], b"a ** b").0, 0);
}

#[test]
fn an_error_shows_its_line() {
    let shown = "-:2:6: expected a name, found `if`\n2 |  var if = '\u{FFFD}';\n  |      ^^\n";
    let source = b"a;\r\n\tvar if = '\x1b';\r\nb;";
    assert_eq!(run(&["-"], source), (1, "".into(), shown.into()));

    let minified = format!("{0}){0}", "é;".repeat(1000));
    let (_, _, shown) = run(&["-"], minified.as_bytes());
    assert!(shown.contains("1 | …é;") && shown.len() < 400, "{shown}");
}

#[test]
fn wrong_usage_differs_from_a_missing_file() {
    assert_eq!(run(&[], b"").0, 2);
    assert_eq!(run(&["--tree", "a.js"], b"").0, 2);
    let (status, _, shown) = run(&["no such file.js"], b"");
    assert!(
        status == 1 && shown.starts_with("no such file.js: "),
        "{shown}"
    );
}

#[test]
fn utf16_and_marks_change_nothing() {
    let source = "a = 'é😀'\r\n";
    let plain = run(&["-"], source.as_bytes());
    assert_eq!(plain.0, 0);
    for text in [source.to_owned(), format!("\u{FEFF}{source}")] {
        assert_eq!(run(&["-"], text.as_bytes()), plain);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
            assert_eq!(run(&["-"], &bytes), plain);
        }
    }
}

#[test]
fn other_encodings_are_named() {
    for (bytes, cause) in [
        (&b"a;\r\n'caf\xE9'"[..], "-:2: the byte 0xE9 is not UTF-8"),
        (b"\xFF\xFE\0\0a\0\0\0", "-:1: the encoding is UTF-32"),
        (b"\xFF\xFEa\0\n\0\0\xD8", "-:2: this UTF-16 has half of"),
        (b"\xFF\xFEa\0b", "-:1: this UTF-16 ends in the middle"),
    ] {
        let (status, _, shown) = run(&["-"], bytes);
        assert!(status == 1 && shown.starts_with(cause), "{shown}");
    }
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let mut child = start(&["-"]);
    drop(child.stdout.take());
    assert_eq!(finish(child, b"a"), (0, "".into(), "".into()));
}

#[test]
fn recovery_shows_every_error_and_then_the_tree() {
    let wrong = b"f(a b);\nvar c = 1;\nif (c { g(); }\n1 = 2;\nh([c";
    let (status, tree, shown) = run(&["--recover", "-"], wrong);
    let told = |start| Vec::from_iter(shown.lines().filter(|line| line.starts_with(start)));
    let places = Vec::from_iter(told("-:").iter().map(|line| &line[2..5]));
    assert_eq!(places, ["1:5", "3:7", "4:1", "5:5"], "{shown}");
    assert_eq!(told("repair: ")[0], "repair: inserted `,` at 3");
    assert!(status == 1 && tree.contains("IfStatement"), "{tree}");
    assert_eq!(run(&["--recover", "-"], b"a;"), run(&["-"], b"a;"));
}
