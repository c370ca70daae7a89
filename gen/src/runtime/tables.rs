//! The parse tables, as the driver sees them.

/// The arm of a terminal that cannot come here.
pub const ERROR: u32 = 0;
/// The arm of a terminal that `nonassoc` rules out. It is still scanned, so that the error names it.
pub const FORBIDDEN: u32 = 1;
pub const ACCEPT: u32 = 2;
/// The arm of a shift that no reduction follows.
pub const SHIFT: u32 = 3;
/// This arm and all later ones reduce.
pub const FIRST_REDUCTION: u32 = 4;

/// One entry of the action table. A shift that completes a production also reduces it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub shifts: bool,
    pub arm: u32,
    /// The next state after `SHIFT`, and the goto column after a reduction.
    pub target: u32,
}

pub trait Tables {
    fn action(&self, state: u32, terminal: u16) -> Step;
    fn goto(&self, state: u32, column: u32) -> u32;
    /// How many symbols an arm reduces.
    fn length(&self, arm: u32) -> usize;
    /// The names of all terminals but the skips. That of `error` is empty, and is never shown.
    fn names(&self) -> &[&'static str];
    fn stack_limit(&self) -> usize;
}
