use std::io::Write;
use std::process::{Command, Stdio};

/// Whether the calculator succeeded, what it printed, and what it complained of.
fn calc(arguments: &[&str], input: &[u8]) -> (bool, String, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_example-calc"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.success(), out, err)
}

#[test]
fn arguments_are_evaluated() {
    for (expression, value) in [
        ("2 * (3 + 4)", "14\n"),
        ("10 - 3 - 2", "5\n"),
        ("1 + 6 / 4", "2.5\n"),
        ("-2 ^ 2", "-4\n"),
        ("2 ^ 3 ^ 2", "512\n"),
        ("0.5 ^ -1", "2\n"),
    ] {
        assert_eq!(calc(&[expression], b""), (true, value.into(), "".into()));
    }
    assert_eq!(calc(&["1", "+", "2"], b"").1, "3\n");
}

#[test]
fn a_caret_stands_under_bad_input() {
    let complaint = "1 +\u{2003}* 2\n    ^\nerror: 1:5: expected `(`, `-` or a number, found `*`\n";
    let wanted = (false, String::new(), complaint.to_owned());
    assert_eq!(calc(&["1 +\u{2003}* 2"], b""), wanted);
}

#[test]
fn lines_are_read_however_they_were_saved() {
    let text = "\u{FEFF}1 + 1\r\n\r\n4\r2 * 3";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let saved: [Vec<u8>; 3] = [
        text.into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for input in saved {
        assert_eq!(calc(&[], &input), (true, "2\n4\n6\n".into(), "".into()));
    }
}

#[test]
fn a_bad_line_does_not_stop_the_rest() {
    let (succeeded, out, err) = calc(&[], b"1 + \xE9\n(1\n7\n");
    assert!(!succeeded);
    assert_eq!(out, "7\n");
    assert!(err.starts_with("1 + \u{FFFD}\n    ^\n"), "{err}");
    assert!(err.contains("(1\n  ^\n"), "{err}");
}
