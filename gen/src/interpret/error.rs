//! Why a parse gave no tree.

use std::fmt;
use std::ops::Range;

use crate::Error;
use crate::runtime::error as runtime;

/// Why [`Parser::parse`](super::Parser::parse) gave no tree.
#[derive(Debug)]
#[non_exhaustive]
pub enum ParseError {
    /// The input is at fault.
    Input(InputError),
    /// The input met a conflict in the grammar, or no entry point was chosen.
    Grammar(Error),
}

/// The error that the generated parser gives for the same input. It displays alike:
/// ``3:7: expected `)` or `+`, found `;` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    span: Range<usize>,
    line: usize,
    column: usize,
    expected: Vec<&'static str>,
    message: String,
}

impl InputError {
    /// The offending text as byte offsets, or `len..len` at the end of the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line on which the span starts, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which the span starts, in characters and counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// For a syntax error, exactly the tokens that could have come instead, sorted.
    pub fn expected(&self) -> &[&str] {
        &self.expected
    }

    /// What `Display` shows after the line and column.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(super) fn unless_text(input: &[u8]) -> Result<(), Self> {
        let chunk = input.utf8_chunks().next();
        let Some(chunk) = chunk.filter(|chunk| !chunk.invalid().is_empty()) else {
            return Ok(());
        };
        let (before, invalid) = (chunk.valid(), chunk.invalid());
        let lines = before.replace("\r\n", "\n");
        let lines = Vec::from_iter(lines.split(['\n', '\r']));
        Err(Self {
            span: before.len()..before.len() + invalid.len(),
            line: lines.len(),
            column: 1 + lines.last().map_or(0, |line| line.chars().count()),
            expected: Vec::new(),
            message: format!("the input is not valid UTF-8 (byte 0x{:02X})", invalid[0]),
        })
    }
}

impl ParseError {
    pub(super) fn of(error: runtime::ParseError) -> Self {
        Self::Input(InputError {
            span: error.span(),
            line: error.line(),
            column: error.column(),
            expected: error.expected().to_vec(),
            message: error.message().into(),
        })
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::Grammar(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for InputError {}
impl std::error::Error for ParseError {}
