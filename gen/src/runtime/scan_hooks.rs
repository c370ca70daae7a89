//! What the scanner asks of the parser, and tells it.

use super::lexeme::Progress;

/// A parser overrides only what its grammar needs, and its scanner calls nothing else.
#[allow(dead_code)]
pub trait Hooks {
    /// The length of the match of a `scan` token or skip at `at`.
    fn call(&mut self, _terminal: u16, _at: usize) -> Option<usize> {
        None
    }

    /// After a skip, takes out the candidates that it cannot come before.
    fn narrow(&mut self, _set: &mut [u64], _skip: u16) {}

    /// More input could have changed the answer.
    fn reached_end(&mut self) {}

    /// A search begins at `start`. Returns whether it should go on from `progress` instead.
    fn begin(&mut self, _start: usize) -> bool {
        false
    }

    /// Where the current search is to be kept for a longer input, if anywhere.
    fn progress(&mut self) -> Option<&mut Progress> {
        None
    }
}

impl Hooks for () {}

/// Where the match of a `scan` token or skip ends. A length that leaves the input, splits a
/// character, or would have a skip repeat for ever, is no answer.
#[allow(dead_code)]
#[inline]
pub fn answered_end(
    bytes: &[u8],
    at: usize,
    length: Option<usize>,
    is_text: bool,
    is_skip: bool,
) -> Option<usize> {
    let end = at.checked_add(length?)?;
    let is_boundary = match bytes.get(end) {
        Some(byte) => !is_text || byte & 0xC0 != 0x80,
        None => end == bytes.len(),
    };
    (is_boundary && (end > at || !is_skip)).then_some(end)
}
