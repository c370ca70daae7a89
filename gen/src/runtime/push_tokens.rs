//! A parser that is handed the tokens of the user's own lexer one by one, and runs actions at once.

use core::ops::Range;

use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::driver::{Halt, advance};
use super::error::ParseError;
use super::failure::Failure;
use super::lexeme::END;
use super::push::{Shortcuts, Status};
use super::sketch::{Sketch, Verdict};
use super::stack::{Cursor, Stack};
use super::tokens::{IntoToken, Receive, outcome, read};

pub struct Feeder<G: Receive> {
    pub parser: G,
    pub status: Status,
    stack: Stack<G::Place>,
    at: Cursor,
    /// Where the last token ends.
    end: usize,
    shortcuts: Shortcuts,
    health: Health<G::Error>,
}

enum Health<E> {
    Sound,
    /// An action failed that canonical LR(1) would only run once the next token fits.
    Failing(Box<Failure<E>>),
    /// A failed action has taken values off the stacks, so nothing more can be parsed.
    Broken(ParseError<E>),
}

impl<G: Receive> Feeder<G> {
    pub fn new(parser: G, start: u32) -> Self {
        let mut feeder = Self {
            stack: Stack::new(parser.stack_limit()),
            parser,
            status: Status::Incomplete,
            at: Cursor::new(start),
            end: 0,
            shortcuts: Shortcuts::default(),
            health: Health::Sound,
        };
        feeder.update_status();
        feeder
    }

    pub fn feed(&mut self, item: impl IntoToken<G::Token>) -> Result<Status, ParseError<G::Error>> {
        self.take(Some(item))?;
        self.update_status();
        Ok(self.status)
    }

    /// On success the entry point's value is on top of its stack.
    pub fn finish(&mut self) -> Result<(), ParseError<G::Error>> {
        self.take(None::<(G::Token, Range<usize>)>)
    }

    pub fn expected(&self) -> Vec<&'static str> {
        match self.health {
            Health::Broken(_) => Vec::new(),
            _ => Sketch::new(self.at).expected(&self.parser, &self.stack.entries),
        }
    }

    fn update_status(&mut self) {
        self.status = match self.verdict(END) {
            Some(Verdict::Accepted) => Status::Complete,
            _ => Status::Incomplete,
        };
    }

    fn verdict(&mut self, terminal: u16) -> Option<Verdict> {
        let (entries, mut sketch) = (&mut self.stack.entries, Sketch::new(self.at));
        self.shortcuts
            .feed(&self.parser, entries, &mut sketch, terminal)
    }

    fn take(&mut self, item: Option<impl IntoToken<G::Token>>) -> Result<(), ParseError<G::Error>> {
        if let Health::Broken(error) = &self.health {
            return Err(without_user(error));
        }
        let lexeme = read(&mut self.parser, &self.stack, self.at, item, self.end)?;
        let refusal = match self.verdict(lexeme.terminal) {
            Some(Verdict::Shifted | Verdict::Accepted) => None,
            Some(Verdict::Dead | Verdict::Forbidden) => Some(Halt::Stuck),
            None => Some(Halt::TooDeep),
        };
        if let Some(halt) = refusal {
            return outcome(&self.parser, &self.stack, self.at, lexeme, halt);
        }
        self.end = lexeme.end;
        let step = match core::mem::replace(&mut self.health, Health::Sound) {
            Health::Failing(failure) => Err(Halt::Failed(failure)),
            _ => advance(&mut self.parser, &mut self.stack, self.at, lexeme),
        };
        match step {
            Ok(next) => self.at = next,
            Err(Halt::FailedEarly(failure, next)) => {
                (self.at, self.health) = (next, Health::Failing(failure));
            }
            Err(halt) => {
                let result = outcome(&self.parser, &self.stack, self.at, lexeme, halt);
                if let Err(error) = &result {
                    self.health = Health::Broken(without_user(error));
                    self.status = Status::Incomplete;
                }
                return result;
            }
        }
        Ok(())
    }
}

/// The user's error type need not be `Clone`.
fn without_user<E>(error: &ParseError<E>) -> ParseError<E> {
    ParseError::new(error.kind(), error.span(), error.message().into())
}
