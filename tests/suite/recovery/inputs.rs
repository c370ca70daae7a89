//! Recovery in deep stacks, in bytes, and with a lexer of one's own.

use std::ops::Range;

use super::{bytes, nesting, statements, tokens, told};

#[test]
fn the_end_of_the_input_closes_any_depth() {
    let input = "([if-".repeat(5_000);
    let recovered = nesting::recover_depth(&input);
    assert_eq!(recovered.value, Some(20_000));
    assert_eq!(recovered.errors.len(), 1);
    // An operand, and then `then x end ] )` for each round.
    assert_eq!(recovered.errors[0].repair().len(), 1 + 5 * 5_000);
}

#[test]
fn nesting_past_the_limit_ends_recovery() {
    let recovered = nesting::recover_depth(&"(".repeat(100_001));
    let kinds = Vec::from_iter(recovered.errors.iter().map(nesting::ParseError::kind));
    assert_eq!(kinds, [nesting::ErrorKind::TooDeep]);
    assert_eq!(recovered.value, None);
}

#[test]
fn hundreds_of_errors_are_each_reported_once() {
    let input = "let x = [1, 2] + + 3;\n".repeat(500);
    let recovered = statements::recover_program(&mut Vec::new(), &input);
    let lines = Vec::from_iter(recovered.errors.iter().map(statements::ParseError::line));
    assert_eq!(lines, Vec::from_iter(1..=500));
    assert_eq!(
        recovered.value,
        Some(["let x = [1, 2] + 3;"; 500].join(" "))
    );
}

#[test]
fn a_scan_function_sees_the_context_of_the_repaired_input() {
    let input = b"\xFF\x02fa)\xFF\x02(fb)\xFF\x04\x80\x81(f)))) \xFF\x01(f";
    let recovered = bytes::recover_records(&mut 1, input);
    assert_eq!(
        recovered.value,
        Some(vec![&b"fa"[..], b"fb", b"f)))", b"f"])
    );
    let starts = Vec::from_iter(recovered.errors.iter().map(|error| error.span().start));
    assert_eq!(starts, [2, 13, 21, 26]);
}

fn lex(source: &str) -> impl Iterator<Item = (Result<char, &'static str>, Range<usize>)> {
    let token = |character| {
        if character == '#' {
            Err("a hash")
        } else {
            Ok(character)
        }
    };
    (source.char_indices()).map(move |(at, character)| (token(character), at..at + 1))
}

#[test]
fn tokens_without_a_payload_can_be_inserted() {
    let recovered = tokens::recover_sum(lex("12+3+(4+#5"));
    let edits = [
        "1: inserted `+` at 1",
        "8: deleted 8..9, inserted `)` at 10",
    ];
    assert_eq!(told!(recovered), edits);
    assert_eq!(recovered.value, Some(15));
    let error = recovered.errors[1].clone().locate("12+3+(4+#5");
    assert_eq!(error.kind(), tokens::ErrorKind::Lexer);
    assert_eq!(
        (error.to_string(), error.repair().len()),
        ("1:9: a hash".into(), 2)
    );
}

#[test]
fn a_payload_cannot_be_made_up() {
    let recovered = tokens::recover_sum(lex("(("));
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}

#[test]
fn the_error_symbol_works_on_tokens() {
    let recovered = tokens::recover_sum(lex("1+[2+(3++]+4"));
    assert_eq!(told!(recovered), ["8: skipped 3..9"]);
    assert_eq!(recovered.value, Some(105));
}
