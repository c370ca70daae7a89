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

impl Lexeme {
    /// A copy for a rare call, or from one, so that the common path can keep its own in registers.
    #[allow(dead_code)]
    #[inline(always)]
    pub fn detached(self) -> Self {
        use core::hint::black_box;
        Self {
            terminal: black_box(self.terminal),
            start: black_box(self.start),
            end: black_box(self.end),
        }
    }
}

/// How far a search for the longest match has come.
#[allow(dead_code)]
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub state: u16,
    pub at: usize,
    pub best: u16,
    /// The state and the place at the end of the best match.
    pub last_match: (u16, usize),
}

#[allow(dead_code)]
impl Progress {
    pub fn new(start: usize) -> Self {
        Self {
            state: 0,
            at: start,
            best: NO_MATCH,
            last_match: (0, start),
        }
    }
}
