//! Finds the end of foreign code without understanding it.
//!
//! The code is mostly C, but may be C++, Go, Java, D or Rust. Only what can hide a brace matters.

/// The length of the block that `text` opens with `{`.
pub(super) fn block_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 0usize);
    while at < bytes.len() {
        match &bytes[at..] {
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] if depth <= 1 => return Some(at + 1),
            [b'}', ..] | [b'%', b'>', ..] => depth = depth.saturating_sub(1),
            _ => {}
        }
        at = step(text, at)?;
    }
    None
}

/// The length of the prologue that `text` opens with `%{`.
pub(super) fn prologue_length(text: &str) -> Option<usize> {
    let mut at = 2;
    while at < text.len() {
        if text.as_bytes()[at..].starts_with(b"%}") {
            return Some(at + 2);
        }
        at = step(text, at)?;
    }
    None
}

/// Passes a comment, a literal or one byte. Fails in a comment or raw string that never ends.
fn step(text: &str, at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let after = |from: usize, end: &str| Some(from + text[from..].find(end)? + end.len());
    match &bytes[at..] {
        [b'/', b'*', ..] => after(at + 2, "*/"),
        [b'/', b'/', ..] => Some(line_comment_end(bytes, at)),
        [b'`', ..] => after(at + 1, "`").or(Some(at + 1)),
        [b'R', b'"', ..] if may_precede_raw_string(&bytes[..at]) => {
            match raw_delimiter(&text[at + 2..]) {
                Some(delimiter) => after(at + 2, &format!("){delimiter}\"")),
                None => Some(at + 1),
            }
        }
        [b'"', ..] => Some(quoted_end(bytes, at)),
        [b'\'', b'\\', ..] => Some(quoted_end(bytes, at)),
        [b'\'', _, b'\'', ..] => Some(at + 3),
        [b'\'', rest @ ..] => Some(at + 1 + wide_character_length(rest)),
        [b'<', b'<', ..] => Some(at + 2),
        _ => Some(at + 1),
    }
}

fn line_comment_end(bytes: &[u8], start: usize) -> usize {
    let ends = |&at: &usize| bytes[at] == b'\n' && bytes[at - 1] != b'\\';
    (start..bytes.len()).find(ends).unwrap_or(bytes.len())
}

/// A literal that is left open ends with its line, as it does for a C preprocessor.
fn quoted_end(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while at < bytes.len() && bytes[at] != bytes[start] && bytes[at] != b'\n' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

/// The rest of `'é'` or `'RIFF'`; nothing after the quote of a lifetime or in `1'000`.
fn wide_character_length(rest: &[u8]) -> usize {
    let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
    let length = rest.iter().take(8).take_while(is_inside).count();
    match rest.get(length) {
        Some(b'\'') => length + 1,
        _ => 0,
    }
}

/// Whether an `R` after this is a prefix of C++, and not the end of a name.
fn may_precede_raw_string(before: &[u8]) -> bool {
    let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let length = before.iter().rev().take(3).take_while(is_name).count();
    matches!(
        &before[before.len() - length..],
        b"" | b"L" | b"u" | b"U" | b"u8"
    )
}

fn raw_delimiter(text: &str) -> Option<&str> {
    let length = text.bytes().take(17).position(|byte| byte == b'(')?;
    let delimiter = &text[..length];
    (!delimiter.contains([' ', '"', '\\', ')', '\n'])).then_some(delimiter)
}
