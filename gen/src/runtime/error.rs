//! The error that a generated parser returns.

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

use super::alloc::boxed::Box;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::failure::Failure;

/// How many characters of the offending text a message shows.
const FOUND_SHOWN: usize = 40;

/// Why an input was refused. `E` is the grammar's `error` type, if it declares one.
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError<E = Infallible>(pub(super) Box<Details<E>>);

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Details<E> {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
    pub expected: Vec<&'static str>,
    pub found: Option<String>,
    pub message: String,
    pub user: Option<E>,
    // What recovery took out, and the name of what it put there.
    pub edits: Vec<(Range<usize>, Option<&'static str>)>,
}

/// What kind of fault a `ParseError` reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input does not fit the grammar.
    Syntax,
    /// A `=>?` action returned an error.
    Action,
    /// The input is nested more deeply than the grammar's `stack_limit` allows.
    TooDeep,
    /// The user's own lexer gave an error in place of a token.
    Lexer,
    /// The input of a `#[general]` entry point is ambiguous.
    Ambiguous,
}

impl<E> ParseError<E> {
    /// What kind of fault this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The offending text as byte offsets, or `len..len` at the end of the input.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, counted from 1. With a lexer of your own it is 0 until
    /// `locate` has seen the source, and so is the column.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, in characters and counted from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Exactly the tokens that could have come instead, sorted. Empty unless the kind is `Syntax` or
    /// `Lexer`.
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// The offending text of a syntax error, or `None` at the end of the input. With a lexer of your
    /// own it is the token's name until `locate` has seen the source.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// What `Display` shows after the line and column.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The error that an action returned, if the grammar declares an `error` type.
    #[must_use]
    pub fn user(&self) -> Option<&E> {
        self.0.user.as_ref()
    }

    /// Like `user`, but gives up the rest.
    #[must_use]
    pub fn into_user(self) -> Option<E> {
        self.0.user
    }

    pub(super) fn new(kind: ErrorKind, span: Range<usize>, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            line: 0,
            column: 0,
            expected: Vec::new(),
            found: None,
            message,
            user: None,
            edits: Vec::new(),
        }))
    }

    pub(super) fn failed(failure: Failure<E>) -> Self {
        let mut error = Self::new(ErrorKind::Action, failure.span, failure.message);
        error.0.user = failure.user;
        error
    }

    pub(super) fn too_deep(span: Range<usize>, limit: usize) -> Self {
        let message =
            format!("nested too deeply: the parser's stack is limited to {limit} entries");
        Self::new(ErrorKind::TooDeep, span, message)
    }

    pub(super) fn unexpected_text(
        span: Range<usize>,
        expected: Vec<&'static str>,
        input: &[u8],
    ) -> Self {
        let text = &input[span.clone()];
        let mut error = match text {
            [] => Self::unexpected(span, expected, "end of input"),
            _ => Self::unexpected(span, expected, &quoted(text)),
        };
        error.0.found = (!text.is_empty()).then(|| String::from_utf8_lossy(text).into_owned());
        error
    }

    pub(super) fn unexpected(span: Range<usize>, expected: Vec<&'static str>, found: &str) -> Self {
        let message = match &expected[..] {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [others @ .., last] => {
                // `join` would be a tenth of a small parser's code in a debug build.
                let mut list = String::new();
                for other in others {
                    list += if list.is_empty() { "" } else { ", " };
                    list += other;
                }
                format!("expected {list} or {last}, found {found}")
            }
        };
        let mut error = Self::new(ErrorKind::Syntax, span, message);
        error.0.expected = expected;
        error
    }

    /// A line ends at LF, CRLF or a lone CR. A byte-order mark takes no column.
    pub(super) fn located(mut self, input: &[u8]) -> Self {
        let before = &input[..self.0.span.start.min(input.len())];
        let mut line_start = if before.starts_with(b"\xEF\xBB\xBF") {
            3
        } else {
            0
        };
        self.0.line = 1;
        for (at, &byte) in before.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && input.get(at + 1) != Some(&b'\n')) {
                self.0.line += 1;
                line_start = at + 1;
            }
        }
        let chunks = before[line_start..].utf8_chunks();
        let widths = chunks.map(|chunk| chunk.valid().chars().count() + chunk.invalid().len());
        self.0.column = 1 + widths.sum::<usize>();
        self
    }
}

/// Shortened, and with nothing that a terminal would hide or obey.
pub(super) fn quoted(text: &[u8]) -> String {
    let mut shown = String::from("`");
    let mut count = 0;
    for chunk in text.utf8_chunks() {
        let characters = chunk.valid().chars().map(Ok);
        for item in characters.chain(chunk.invalid().iter().map(Err)) {
            count += 1;
            match item {
                _ if count > FOUND_SHOWN => return shown + "…`",
                Ok(plain @ ('"' | '\'' | '\\')) => shown.push(plain),
                Ok(other) => shown.extend(other.escape_debug()),
                Err(byte) => shown += &format!("\\x{byte:02X}"),
            }
        }
    }
    shown + "`"
}

impl<E> fmt::Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.line {
            0 => write!(f, "{:?}: {}", self.0.span, self.0.message),
            line => write!(f, "{line}:{}: {}", self.0.column, self.0.message),
        }
    }
}

impl<E: fmt::Debug> fmt::Debug for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ParseError");
        fields
            .field("message", &format!("{self}"))
            .field("span", &self.0.span);
        if let Some(user) = &self.0.user {
            fields.field("user", user);
        }
        fields.finish_non_exhaustive()
    }
}

impl<E: fmt::Debug> core::error::Error for ParseError<E> {}
