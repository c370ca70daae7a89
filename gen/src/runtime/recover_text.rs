//! Recovery in text, which is scanned anew under each stack that a repair leads to.

use super::alloc::vec::Vec;
use super::error::ParseError;
use super::failure::Attempt;
use super::lexeme::{Lexeme, NO_MATCH};
use super::recover;
use super::recover_report::Recovered;
use super::recover_source::{Recover, Source, Word};
use super::stack::{Cursor, Entry};
use super::text::{Scan, offending_text, token_or_character};

struct Text<'t, G>(&'t mut G);

/// With a value, the entry point's own is on top of its stack.
pub fn parse<G: Recover + Scan>(parser: &mut G, start: u32) -> Recovered<(), G::Error> {
    let mut recovered = recover::parse(Text(parser), start);
    locate(&mut recovered.errors, parser.bytes());
    recovered
}

/// `ParseError::located` for errors that are in order, in one pass over the input.
fn locate<E>(errors: &mut [ParseError<E>], input: &[u8]) {
    let (mut at, mut line, mut column) = (0, 1, 1);
    for error in errors {
        let start = error.0.span.start.min(input.len());
        if at == 0 && input[..start].starts_with(b"\xEF\xBB\xBF") {
            at = 3;
        }
        for (index, &byte) in (at..).zip(&input[at..start]) {
            if byte == b'\n' || (byte == b'\r' && input.get(index + 1) != Some(&b'\n')) {
                (at, line, column) = (index + 1, line + 1, 1);
            }
        }
        for chunk in input[at..start].utf8_chunks() {
            column += chunk.valid().chars().count() + chunk.invalid().len();
        }
        (at, error.0.line, error.0.column) = (start, line, column);
    }
}

fn cursor(state: u32, position: usize) -> Cursor {
    Cursor {
        last_end: position,
        ..Cursor::new(state)
    }
}

#[inline(always)]
fn word(lexeme: Lexeme, from: usize) -> Word {
    Word {
        lexeme,
        from,
        next: if lexeme.start < lexeme.end {
            lexeme.end
        } else {
            from
        },
        is_made: false,
    }
}

impl<G: Recover + Scan> Text<'_, G> {
    /// A run of characters with which no token and no skip starts is deleted as one.
    fn end_of_junk(&mut self, state: u32, start: usize) -> usize {
        let mut end = start;
        while end == start || self.is_junk(state, end) {
            end = token_or_character(self.0.bytes(), end, end).end;
        }
        end
    }

    fn is_junk(&mut self, state: u32, at: usize) -> bool {
        let next = self.0.rescan(cursor(state, at), &[]);
        at < self.0.bytes().len()
            && next.end == at
            && self.0.end_of_any(cursor(state, at), at) == at
    }
}

impl<G: Recover + Scan> Source for Text<'_, G> {
    type Parser = G;

    #[inline(always)]
    fn parser(&mut self) -> &mut G {
        self.0
    }

    fn length(&self) -> usize {
        self.0.bytes().len()
    }

    fn offset(&self, position: usize) -> usize {
        position
    }

    fn scanned(&self, word: Word) -> usize {
        word.lexeme.end - word.from
    }

    #[inline(always)]
    fn next(&mut self, entries: &mut [Entry<()>], at: Cursor) -> Word {
        let lexeme = self.0.rescan(at, &[]);
        word(self.0.confirm(entries, at, lexeme), at.last_end)
    }

    #[inline(always)]
    fn is_stalled(&mut self, word: Word) -> bool {
        self.0.is_stalled(word.lexeme)
    }

    fn read(&mut self, state: u32, position: usize, refused: &[u16]) -> Word {
        word(self.0.rescan(cursor(state, position), refused), position)
    }

    fn deletion(&mut self, state: u32, word: Word) -> Option<Word> {
        let Lexeme { start, mut end, .. } = word.lexeme;
        if start == self.length() {
            return None;
        }
        if end == start {
            end = self.0.end_of_any(cursor(state, word.from), start);
        }
        if end == start {
            end = self.end_of_junk(state, start);
        }
        Some(Word::made(NO_MATCH, start..end, word.from, end))
    }

    #[inline(always)]
    fn shift(&mut self, word: Word) -> Attempt<(), G::Error> {
        if word.is_made && Some(word.lexeme.terminal) != G::ERROR_SYMBOL {
            return self.0.shift_sample(word.lexeme);
        }
        self.0.shift(word.lexeme)
    }

    fn unexpected(
        &mut self,
        state: u32,
        word: Word,
        expected: Vec<&'static str>,
    ) -> ParseError<G::Error> {
        let span = offending_text(self.0, cursor(state, word.from), word.lexeme.start);
        ParseError::unexpected_text(span, expected, self.0.bytes())
    }
}
