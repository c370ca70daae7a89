//! Recovery in the tokens of the user's own lexer. They are all read first, for a repair is judged
//! by what comes after it.

use core::fmt::Debug;
use core::ops::Range;

use super::alloc::vec::Vec;
use super::error::ParseError;
use super::failure::Attempt;
use super::lexeme::{END, Lexeme, NO_MATCH};
use super::recover;
use super::recover_report::Recovered;
use super::recover_source::{Recover, Source, Word};
use super::stack::{Cursor, Entry};
use super::tokens::{IntoToken, Receive, lexer_error, unexpected_token};

struct Tokens<'t, G: Receive, E> {
    parser: &'t mut G,
    lexemes: Vec<Lexeme>,
    /// Each is taken when it is shifted or reported.
    items: Vec<Option<Result<G::Token, E>>>,
}

/// With a value, the entry point's own is on top of its stack.
pub fn parse<G: Recover + Receive>(
    parser: &mut G,
    start: u32,
    tokens: impl IntoIterator<Item = impl IntoToken<G::Token>>,
    terminal: impl Fn(&G::Token) -> u16,
) -> Recovered<(), G::Error> {
    let each = tokens.into_iter().map(|item| {
        let (item, Range { start, end }) = item.into_token();
        let lexeme = Lexeme {
            terminal: item.as_ref().map_or(NO_MATCH, &terminal),
            start,
            end,
        };
        (lexeme, Some(item))
    });
    let (lexemes, items) = each.unzip();
    let source = Tokens {
        parser,
        lexemes,
        items,
    };
    recover::parse(source, start)
}

impl<G: Recover + Receive, E: Debug + 'static> Source for Tokens<'_, G, E> {
    type Parser = G;

    #[inline(always)]
    fn parser(&mut self) -> &mut G {
        self.parser
    }

    fn length(&self) -> usize {
        self.lexemes.len()
    }

    fn offset(&self, position: usize) -> usize {
        self.lexemes[..position].last().map_or(0, |last| last.end)
    }

    fn scanned(&self, _: Word) -> usize {
        0
    }

    #[inline(always)]
    fn next(&mut self, _: &mut [Entry<()>], at: Cursor) -> Word {
        self.read(at.state, at.last_end, &[])
    }

    fn is_stalled(&mut self, _: Word) -> bool {
        false
    }

    #[inline(always)]
    fn read(&mut self, _: u32, from: usize, refused: &[u16]) -> Word {
        let mut lexeme = self.lexemes.get(from).copied().unwrap_or_else(|| Lexeme {
            terminal: END,
            start: self.offset(from),
            end: self.offset(from),
        });
        if !refused.is_empty() {
            lexeme.terminal = NO_MATCH;
        }
        Word {
            lexeme,
            from,
            next: self.length().min(from + 1),
            is_made: false,
        }
    }

    fn deletion(&mut self, _: u32, word: Word) -> Option<Word> {
        word.takes_input().then(|| word.replaced_by(NO_MATCH))
    }

    #[inline(always)]
    fn shift(&mut self, word: Word) -> Attempt<(), G::Error> {
        if word.is_made {
            return self.parser.shift_sample(word.lexeme);
        }
        if let Some(Ok(token)) = self.items[word.from].take() {
            self.parser.receive(token);
        }
        self.parser.shift(word.lexeme)
    }

    fn unexpected(
        &mut self,
        state: u32,
        word: Word,
        expected: Vec<&'static str>,
    ) -> ParseError<G::Error> {
        let lexeme = self.read(state, word.from, &[]).lexeme;
        let item = self.items.get_mut(word.from);
        match item.and_then(|item| item.take_if(|item| item.is_err())) {
            Some(Err(cause)) => lexer_error(cause, lexeme.start..lexeme.end, expected),
            _ => unexpected_token(self.parser.names(), lexeme, expected),
        }
    }
}
