//! Parses a whole text, asking the scanner for each token.

use core::ops::Range;

use super::driver::{Actions, Halt, advance, failed_before};
use super::error::ParseError;
use super::lexeme::Lexeme;
use super::sketch::Sketch;
use super::stack::{Cursor, Entry, Stack};

pub trait Scan {
    fn bytes(&self) -> &[u8];
    /// The next lexeme among the state's candidates.
    fn scan(&mut self, at: Cursor) -> Lexeme;
    /// The same, out of line, and without the `refused` terminals.
    fn rescan(&mut self, at: Cursor, refused: &[u16]) -> Lexeme;
    /// The end of whatever token stands at `start`, acceptable or not; `start` if none does.
    fn end_of_any(&mut self, at: Cursor, start: usize) -> usize;

    /// Replaces a lexeme that the exact set of candidates would not have given.
    #[inline(always)]
    fn confirm<P>(&mut self, _entries: &mut [Entry<P>], _at: Cursor, lexeme: Lexeme) -> Lexeme {
        lexeme
    }

    /// Whether scanning functions have answered with too many empty tokens in a row.
    #[inline(always)]
    fn is_stalled(&mut self, _lexeme: Lexeme) -> bool {
        false
    }
}

/// On success the entry point's value is on top of its stack.
pub fn parse<G: Actions + Scan>(parser: &mut G, start: u32) -> Result<(), ParseError<G::Error>> {
    let mut stack = Stack::new(parser.stack_limit());
    let mut at = Cursor::new(start);
    let (lexeme, halt) = loop {
        let lexeme = parser.scan(at);
        let lexeme = parser.confirm(&mut stack.entries, at, lexeme);
        if parser.is_stalled(lexeme) {
            break (lexeme, Halt::Stuck);
        }
        match advance(parser, &mut stack, at, lexeme) {
            Ok(next) => at = next,
            Err(Halt::Accepted) => return Ok(()),
            Err(halt) => break (lexeme, halt),
        }
    };
    finish(parser, stack, at.detached(), lexeme.detached(), halt)
}

#[cold]
#[inline(never)]
fn finish<G: Actions + Scan>(
    parser: &mut G,
    mut stack: Stack<G::Place>,
    at: Cursor,
    lexeme: Lexeme,
    halt: Halt<G::Error>,
) -> Result<(), ParseError<G::Error>> {
    let error = match halt {
        Halt::Accepted => return Ok(()),
        Halt::Failed(failure) => ParseError::failed(*failure),
        Halt::TooDeep => ParseError::too_deep(lexeme.start..lexeme.end, parser.stack_limit()),
        Halt::Stuck => {
            let expected = Sketch::new(at).expected(parser, &stack.entries);
            let span = offending_text(parser, at, lexeme.start);
            ParseError::unexpected_text(span, expected, parser.bytes())
        }
        Halt::FailedEarly(failure, next) => {
            let lexeme = parser.rescan(next, &[]);
            let lexeme = parser.confirm(&mut stack.entries, next, lexeme);
            let halt = failed_before(parser, &stack, next, lexeme.terminal, failure);
            return finish(parser, stack, next, lexeme, halt);
        }
    };
    Err(error.located(parser.bytes()))
}

/// The token at `start`, or else one character. It does not depend on the state, so no merge shows.
pub fn offending_text(scanner: &mut impl Scan, at: Cursor, start: usize) -> Range<usize> {
    let end = scanner.end_of_any(at, start);
    token_or_character(scanner.bytes(), start, end)
}

/// `start..end` unless that is empty, and else the character at `start`.
pub fn token_or_character(bytes: &[u8], start: usize, end: usize) -> Range<usize> {
    let rest = &bytes[start..];
    let first = rest[..rest.len().min(4)].utf8_chunks().next();
    let width = first.map_or(0, |chunk| {
        chunk.valid().chars().next().map_or(1, char::len_utf8)
    });
    start..if end > start { end } else { start + width }
}
