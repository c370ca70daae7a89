//! One error type for both parsers.

use std::fmt;
use std::ops::Range;

use crate::generated::{es5, extended};
use crate::wording::reword;

/// How many characters an excerpt shows on each side of the fault. Minified lines are long.
const REACH: usize = 60;

/// Why a source was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The offending text, in bytes.
    pub span: Range<usize>,
    /// Counted from 1. As in editors, a line ends at LF, CRLF or CR.
    pub line: usize,
    /// In characters, and counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub message: String,
    /// What recovery did to go on, edit by edit. Places are byte offsets.
    pub repair: Vec<String>,
}

/// Each generated parser has a `ParseError` type of its own.
macro_rules! constructor {
    ($name:ident, $parser:ident) => {
        pub(crate) fn $name(error: &$parser::ParseError, source: &str) -> Self {
            let (span, found) = (error.span(), error.found().unwrap_or_default());
            let message = reword(
                error.message(),
                error.expected(),
                found,
                &source[span.start..],
            );
            Self {
                span,
                line: error.line(),
                column: error.column(),
                message,
                repair: error.repair().map(|edit| edit.to_string()).collect(),
            }
        }
    };
}

impl SyntaxError {
    constructor!(from_es5, es5);
    constructor!(from_extended, extended);

    /// Spans have 32 bits.
    pub(crate) fn check_length(source: &str) -> Result<(), Self> {
        match u32::try_from(source.len()) {
            Ok(_) => Ok(()),
            Err(_) => Err(Self {
                span: 0..0,
                line: 1,
                column: 1,
                message: "the source is too long: it must be under 4 GiB".to_owned(),
                repair: Vec::new(),
            }),
        }
    }

    /// Two lines: the source's line around the fault, and marks under the fault.
    pub fn excerpt(&self, source: &str) -> String {
        let (before, after) = source.split_at_checked(self.span.start).unwrap_or_default();
        let before: String = shown(before.chars().rev()).chars().rev().collect();
        let fault = shown(after.get(..self.span.len()).unwrap_or_default().chars());
        let after = shown(after.chars());
        let indent = " ".repeat(before.chars().count());
        let marks = "^".repeat(fault.chars().count().max(1));
        let number = self.line.to_string();
        let gutter = " ".repeat(number.len());
        format!("{number} | {before}{after}\n{gutter} | {indent}{marks}")
    }
}

/// As much as fits up to the end of the line, with nothing that a terminal would obey.
fn shown(characters: impl Iterator<Item = char>) -> String {
    let mut line = characters.take_while(|next| !matches!(next, '\n' | '\r'));
    let visible = |next: char| match next {
        _ if next.is_whitespace() => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if next.is_control() => char::REPLACEMENT_CHARACTER,
        _ => next,
    };
    let mut text: String = line.by_ref().take(REACH).map(visible).collect();
    if text.chars().count() == REACH && line.next().is_some() {
        text.push('…');
    }
    text
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for SyntaxError {}
