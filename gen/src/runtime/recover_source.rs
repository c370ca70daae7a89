//! What recovery needs of a generated parser, and of its input.
//!
//! A *position* lies between two tokens. In text it is the offset at which the last one ends, and
//! with the user's own lexer it is the number of tokens before it.

use super::alloc::vec::Vec;
use super::driver::Actions;
use super::error::ParseError;
use super::failure::Attempt;
use super::lexeme::{Lexeme, NO_MATCH};
use super::stack::{Cursor, Entry};

pub type PlaceOf<S> = <<S as Source>::Parser as Actions>::Place;
pub type ErrorOf<S> = <<S as Source>::Parser as Actions>::Error;

/// A lexeme, and the positions before and after it.
#[derive(Clone, Copy)]
pub struct Word {
    pub lexeme: Lexeme,
    pub from: usize,
    pub next: usize,
    /// A repair made it up, in place of the text that it spans. As `NO_MATCH` it only deletes that.
    pub is_made: bool,
}

impl Word {
    pub fn made(terminal: u16, span: core::ops::Range<usize>, from: usize, next: usize) -> Self {
        Self {
            lexeme: Lexeme {
                terminal,
                start: span.start,
                end: span.end,
            },
            from,
            next,
            is_made: true,
        }
    }

    pub fn replaced_by(self, terminal: u16) -> Self {
        let span = self.lexeme.start..self.lexeme.end;
        Self::made(terminal, span, self.from, self.next)
    }

    pub fn is_deletion(&self) -> bool {
        self.is_made && self.lexeme.terminal == NO_MATCH
    }

    pub fn takes_input(&self) -> bool {
        self.next > self.from
    }
}

pub trait Recover: Actions {
    const ERROR_SYMBOL: Option<u16>;
    /// The terminals for which a value can be made up.
    const INSERTABLE: &'static [u16];
    /// How many of the first of those are punctuation.
    const PUNCTUATION: usize;
    /// If so, each token's actions must have run before the next token is scanned.
    const SCANS_WITH_CONTEXT: bool;
    /// A repair has worked once this many tokens of the input fit after it.
    const ENOUGH_TOKENS: usize = if Self::SCANS_WITH_CONTEXT { 1 } else { 3 };

    /// Like `Actions::shift`, with a sample in place of the lexeme's text.
    fn shift_sample(&mut self, lexeme: Lexeme) -> Attempt<(), Self::Error>;
    /// Adds the stack of each value that belongs to the symbol at `depth`, which led to `state`.
    fn values_of(&self, depth: usize, state: u32, stacks: &mut Vec<u32>);
    /// Drops all but the first `depth` symbols, given the length that they give each value stack.
    fn keep_only(&mut self, depth: usize, length: impl Fn(usize) -> usize);
}

/// In every `Cursor` here, `last_end` is a position.
pub trait Source {
    type Parser: Recover;

    fn parser(&mut self) -> &mut Self::Parser;
    /// No position is greater.
    fn length(&self) -> usize;
    /// Where a token would be inserted, in the units of spans.
    fn offset(&self, position: usize) -> usize;
    /// How many bytes had to be scanned for a word.
    fn scanned(&self, word: Word) -> usize;
    /// The word that a parser without recovery would take next.
    fn next(&mut self, entries: &mut [Entry<()>], at: Cursor) -> Word;
    /// Whether too many words in a row have taken no input.
    fn is_stalled(&mut self, word: Word) -> bool;
    /// The next word among the state's candidates but the `refused`, or else `NO_MATCH`.
    fn read(&mut self, state: u32, position: usize, refused: &[u16]) -> Word;
    /// The deletion of the input at `word`, unless it has ended there.
    fn deletion(&mut self, state: u32, word: Word) -> Option<Word>;
    fn shift(&mut self, word: Word) -> Attempt<(), ErrorOf<Self>>;
    fn unexpected(
        &mut self,
        state: u32,
        word: Word,
        expected: Vec<&'static str>,
    ) -> ParseError<ErrorOf<Self>>;
}
