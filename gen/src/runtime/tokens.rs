//! Parses the tokens of the user's own lexer.

use core::any::Any;
use core::fmt::{Debug, Display};
use core::ops::Range;

use super::alloc::boxed::Box;
use super::alloc::format;
use super::alloc::string::{String, ToString};
use super::alloc::vec::Vec;
use super::driver::{Actions, Halt, advance, failed_before};
use super::error::{ErrorKind, ParseError};
use super::lexeme::{END, Lexeme, NO_MATCH};
use super::sketch::Sketch;
use super::stack::{Cursor, Stack};
use super::values::out_of_step;

/// One item from a lexer: `(Token, Range<usize>)` or `(Result<Token, E>, Range<usize>)`.
pub trait IntoToken<Token> {
    /// Why the lexer could not make a token.
    type Error: Debug + 'static;

    /// The token or the lexer's error, and its place in the source.
    fn into_token(self) -> (Result<Token, Self::Error>, Range<usize>);
}

impl<Token> IntoToken<Token> for (Token, Range<usize>) {
    type Error = core::convert::Infallible;

    #[inline(always)]
    fn into_token(self) -> (Result<Token, Self::Error>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<Token, E: Debug + 'static> IntoToken<Token> for (Result<Token, E>, Range<usize>) {
    type Error = E;

    #[inline(always)]
    fn into_token(self) -> Self {
        self
    }
}

pub trait Receive: Actions<Error: Display + 'static> {
    type Token;

    /// Keeps the token for `shift`, and returns its terminal.
    fn receive(&mut self, token: Self::Token) -> u16;
}

/// On success the entry point's value is on top of its stack.
pub fn parse<G: Receive>(
    parser: &mut G,
    start: u32,
    tokens: impl IntoIterator<Item = impl IntoToken<G::Token>>,
) -> Result<(), ParseError<G::Error>> {
    let mut tokens = tokens.into_iter();
    let mut stack = Stack::new(parser.stack_limit());
    let mut at = Cursor::new(start);
    let mut end = 0;
    loop {
        let lexeme = read(parser, &stack, at, tokens.next(), end)?;
        end = lexeme.end;
        match advance(parser, &mut stack, at, lexeme) {
            Ok(next) => at = next,
            Err(Halt::FailedEarly(failure, next)) => {
                let lexeme = read(parser, &stack, next, tokens.next(), end)?;
                let halt = failed_before(parser, &stack, next, lexeme.terminal, failure);
                return outcome(parser, &stack, next, lexeme, halt);
            }
            Err(halt) => return outcome(parser, &stack, at, lexeme, halt),
        }
    }
}

/// Without an item the input ends, at the `end` of the last token.
#[inline(always)]
pub fn read<G: Receive, Item: IntoToken<G::Token>>(
    parser: &mut G,
    stack: &Stack<G::Place>,
    at: Cursor,
    item: Option<Item>,
    end: usize,
) -> Result<Lexeme, ParseError<G::Error>> {
    let (terminal, Range { start, end }) = match item.map(IntoToken::into_token) {
        None => (END, end..end),
        Some((Ok(token), span)) => (parser.receive(token), span),
        // Where the error type has no values, this spares rustc all that follows.
        Some((Err(_), _)) if const { size_of::<Option<Item::Error>>() == 0 } => out_of_step(),
        Some((Err(cause), span)) => {
            let expected = Sketch::new(at).expected(parser, &stack.entries);
            return Err(lexer_error(cause, span, expected));
        }
    };
    Ok(Lexeme {
        terminal,
        start,
        end,
    })
}

#[cold]
#[inline(never)]
pub fn outcome<G: Receive>(
    parser: &G,
    stack: &Stack<G::Place>,
    at: Cursor,
    lexeme: Lexeme,
    halt: Halt<G::Error>,
) -> Result<(), ParseError<G::Error>> {
    let span = lexeme.start..lexeme.end;
    Err(match halt {
        Halt::Accepted => return Ok(()),
        Halt::Failed(failure) | Halt::FailedEarly(failure, _) => ParseError::failed(*failure),
        Halt::TooDeep => ParseError::too_deep(span, parser.stack_limit()),
        Halt::Stuck => {
            let expected = Sketch::new(at).expected(parser, &stack.entries);
            unexpected_token(parser.names(), lexeme, expected)
        }
    })
}

pub fn unexpected_token<E>(
    names: &[&str],
    lexeme: Lexeme,
    expected: Vec<&'static str>,
) -> ParseError<E> {
    let found = match lexeme.terminal {
        NO_MATCH => "a token that the grammar does not use",
        terminal => names[usize::from(terminal)],
    };
    let mut error = ParseError::unexpected(lexeme.start..lexeme.end, expected, found);
    error.0.found = (lexeme.terminal != END).then(|| found.into());
    error
}

// `()` has no `Display`, so the bound is `Debug`, and the types that can say more are picked out.
#[cold]
pub fn lexer_error<E: Display + 'static>(
    cause: impl Debug + 'static,
    span: Range<usize>,
    expected: Vec<&'static str>,
) -> ParseError<E> {
    const FOUND: &str = "an invalid token";
    let mut error = ParseError::unexpected(span, expected, FOUND);
    error.0.kind = ErrorKind::Lexer;
    let debugged = format!("{FOUND}: {cause:?}");
    let cause: Box<dyn Any> = Box::new(cause);
    if cause.is::<()>() {
        error.0.found = Some(FOUND.into());
        return error;
    }
    let text = cause.downcast_ref::<&str>().map(ToString::to_string);
    let text = text.or_else(|| cause.downcast_ref::<String>().cloned());
    error.0.user = cause.downcast::<E>().ok().map(|user| *user);
    let own = error.0.user.as_ref().map(ToString::to_string);
    error.0.message = own.or(text).unwrap_or(debugged);
    error
}

impl<E> ParseError<E> {
    /// Adds the line, the column and the offending text, given the source that the lexer read.
    /// The spans must be byte offsets into it. One that lies outside it changes nothing.
    #[must_use]
    pub fn locate(mut self, source: impl AsRef<[u8]>) -> Self {
        let source = source.as_ref();
        let Some(text) = source.get(self.span()) else {
            return self;
        };
        if self.0.found.is_some() && !text.is_empty() {
            let (kind, edits) = (self.0.kind, core::mem::take(&mut self.0.edits));
            self = Self::unexpected_text(self.span(), self.0.expected, source);
            (self.0.kind, self.0.edits) = (kind, edits);
        }
        self.located(source)
    }
}
