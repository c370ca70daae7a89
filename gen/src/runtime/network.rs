//! The tables of a general parser: automata that call each other.
//!
//! There are two sets. The *quick* automata have their reductions incorporated, and call only where
//! the grammar embeds itself or they would grow too large. The *full* ones call every rule, so their
//! chart is a shared packed forest. They are needed only for input that may be ambiguous.

pub const SHIFT: u32 = 0;
pub const CALL: u32 = 1;
pub const RETURN: u32 = 2;
const KIND: u32 = 3;
/// Other reductions may lead to the same place.
pub const DOUBTFUL: u32 = 4;
/// It passes a guard, so it holds for its own terminal alone.
pub const GUARDED: u32 = 8;
/// The last move for its state and terminal.
pub const LAST: u32 = 16;
pub const FLAG_BITS: u32 = 5;

/// An operation is one of these, with a production above its low two bits. 0 ends a list.
pub const REDUCE: u32 = 1;
/// Right recursion is a loop that puts its reductions off. This one opens a new pile of them.
pub const PEND_FIRST: u32 = 2;
pub const PEND: u32 = 3;
/// Runs the newest pile, last in first out.
pub const UNWIND: u32 = 4;

/// The target with the flags, the callee, and the operations before and after the symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move(pub u32, pub u32, pub u32, pub u32);

impl Move {
    #[inline(always)]
    pub fn kind(self) -> u32 {
        self.0 & KIND
    }

    #[inline(always)]
    pub fn is(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    #[inline(always)]
    pub fn target(self) -> u32 {
        self.0 >> FLAG_BITS
    }

    pub fn is_like(self, other: Self) -> bool {
        Self(self.0 | LAST, self.1, self.2, self.3)
            == Self(other.0 | LAST, other.1, other.2, other.3)
    }
}

/// A production's arm, the index of its rule's name, and how often it is marked `#[prefer]`.
#[derive(Clone, Copy, Debug)]
pub struct Production(pub u32, pub u32, pub u32);

#[derive(Clone, Copy)]
pub struct Network<'n> {
    /// A comb from state and terminal to the first of their moves.
    pub offsets: &'n [u32],
    pub terminals: &'n [u16],
    pub firsts: &'n [u32],
    pub moves: &'n [Move],
    pub operations: &'n [u32],
    /// How many automata there are. State `n` starts the `n`th.
    pub callees: usize,
    /// Sets of terminals, `words` long each.
    pub sets: &'n [u64],
    pub words: usize,
    /// For each state, the set of its tokens and skips.
    pub candidates: &'n [u32],
    /// If rules differ in their skips: a state, a set of skips, and what may follow one; sorted.
    pub gaps: &'n [[u32; 3]],
    /// Tokens that can match the same text, both ways round; sorted.
    pub ties: &'n [(u16, u16)],
    pub productions: &'n [Production],
    /// A more specific production and one that it beats; sorted.
    pub beats: &'n [(u32, u32)],
    pub rule_names: &'n [&'n str],
}

/// The states in which an entry point starts.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub quick: u32,
    pub full: u32,
}

impl<'n> Network<'n> {
    #[inline(always)]
    pub fn first_move(&self, state: u32, terminal: u16) -> Option<u32> {
        let index = self.offsets[state as usize] as usize + usize::from(terminal);
        (self.terminals[index] == terminal).then(|| self.firsts[index])
    }

    #[inline(always)]
    pub fn set(&self, index: u32) -> &'n [u64] {
        &self.sets[index as usize * self.words..][..self.words]
    }

    /// The production that a `RETURN` of the full automata completes.
    pub fn completed(&self, by: u32) -> u32 {
        self.operations[self.moves[by as usize].2 as usize] >> 2
    }
}
