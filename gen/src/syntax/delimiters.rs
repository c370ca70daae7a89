//! Pairs delimiters, and explains those that have no partner.

use super::{Lexed, Lexeme, LexemeKind, MAX_NESTING};
use crate::diagnostic::{Diagnostic, FileId, Kind, Span};

/// Gives each opening delimiter the index of its partner.
pub(super) fn pair(file: FileId, text: &str, lexemes: &mut [Lexeme]) -> Result<(), Diagnostic> {
    let character = |lexeme: Lexeme| char::from(text.as_bytes()[lexeme.start as usize]);
    let mut open: Vec<usize> = Vec::new();
    for at in 0..lexemes.len() {
        match (lexemes[at].kind, open.last()) {
            (LexemeKind::Open(_), _) if open.len() == MAX_NESTING => {
                return Err(too_deep(Lexed::new(file, text, lexemes).span(at)));
            }
            (LexemeKind::Open(_), _) => open.push(at),
            (LexemeKind::Close, Some(&opener))
                if partner(character(lexemes[opener])) == character(lexemes[at]) =>
            {
                lexemes[opener].kind = LexemeKind::Open(at as u32);
                open.pop();
            }
            (LexemeKind::Close, None) => return Err(stray(Lexed::new(file, text, lexemes), at)),
            (LexemeKind::Close | LexemeKind::End, Some(&opener)) => {
                return Err(unclosed(Lexed::new(file, text, lexemes), opener, at));
            }
            _ => {}
        }
    }
    Ok(())
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("nesting is deeper than the limit of {MAX_NESTING} levels");
    Diagnostic::new(Kind::Limit, message)
        .label(span, "one level too many")
        .help("give the inner part a name of its own")
}

fn partner(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

fn unclosed(lexed: Lexed, opener: usize, at: usize) -> Diagnostic {
    let text = lexed.text(opener);
    let closer = partner(text.chars().next().unwrap_or_default());
    let error = Diagnostic::new(Kind::Syntax, format!("unclosed `{text}`"))
        .label(lexed.span(opener), format!("this has no `{closer}`"));
    let error = match lexed.kind(at) {
        LexemeKind::End => error,
        _ => {
            let label = format!("expected `{closer}` before this `{}`", lexed.text(at));
            error.label(lexed.span(at), label)
        }
    };
    blame(lexed, error, opener, at)
}

fn stray(lexed: Lexed, at: usize) -> Diagnostic {
    let error = Diagnostic::new(Kind::Syntax, format!("unexpected `{}`", lexed.text(at)))
        .label(lexed.span(at), "nothing is open here");
    blame(lexed, error, 0, at)
}

/// Adds the likely cause, if the lexemes from `start` to `end` show one.
fn blame(lexed: Lexed, error: Diagnostic, start: usize, end: usize) -> Diagnostic {
    // Each open delimiter, with the indentation of its line.
    let mut open = Vec::new();
    let mut indentation = 0;
    for at in 0..end {
        let line_start = lexed.gap_before(at).rsplit_once('\n');
        if let Some((_, spaces)) = line_start {
            indentation = spaces.len();
        }
        match lexed.kind(at) {
            LexemeKind::Open(_) => open.push((at, indentation)),
            LexemeKind::Close => {
                if let Some((opener, expected)) = open.pop()
                    && opener > start
                    && line_start.is_some()
                    && indentation < expected
                {
                    let label = "by its indentation, this may be the one left open";
                    return error.label(lexed.span(opener), label);
                }
            }
            LexemeKind::String if at >= start && lexed.text(at).contains('\n') => {
                let label = "this string runs over several lines: is its closing `\"` missing?";
                return error.label(lexed.span(at), label);
            }
            _ => {}
        }
    }
    error
}
