//! Finds Rust that could make syn recurse too deep, before syn sees it.

use super::{Lexed, LexemeKind, MAX_RUST_CHAIN, is_keyword};
use crate::diagnostic::{Diagnostic, Kind, Span};

/// The lexeme at which too many operators, keywords and delimiters may each enclose the next.
pub(super) fn overlong_chain(lexed: Lexed, start: usize, end: usize) -> Option<usize> {
    if end - start <= MAX_RUST_CHAIN {
        return None;
    }
    // `base` is the length where the group began. A comma goes back to `floor` only, because it
    // may lie within `<...>` or a closure's `|...|`.
    let (mut length, mut base, mut floor) = (0, 0, 0);
    let mut enclosing = Vec::new();
    for at in start..end {
        let (kind, text) = (lexed.kind(at), lexed.text(at));
        match (kind, text) {
            (LexemeKind::Open(_), _) => {
                length += 1;
                enclosing.push((base, floor));
                (base, floor) = (length, length);
            }
            (LexemeKind::Close, _) => {
                length = base;
                (base, floor) = enclosing.pop().unwrap_or_default();
            }
            (_, ";" | "=>") => (length, floor) = (base, base),
            (_, ",") => length = floor,
            (_, "<" | "|") => {
                length += 1;
                floor = length;
            }
            _ => length += usize::from(kind == LexemeKind::Punct || is_keyword(text)),
        }
        if length > MAX_RUST_CHAIN {
            return Some(at);
        }
    }
    None
}

pub(super) fn chain_error(span: Span) -> Diagnostic {
    let message = format!("this Rust chains more than the limit of {MAX_RUST_CHAIN} operators");
    Diagnostic::new(Kind::Limit, message)
        .label(span, "the limit is passed here")
        .help("split it into statements, or move it into your crate")
}
