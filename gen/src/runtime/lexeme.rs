//! What the scanner hands to the parser.

/// The terminal for the end of the input.
pub const END: u16 = 0;
/// Stands for a terminal where no candidate matches.
pub const NO_MATCH: u16 = 1;

/// A terminal and its text. Skipped text lies before `start`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub terminal: u16,
    pub start: usize,
    pub end: usize,
}
