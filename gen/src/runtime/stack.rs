//! The parser's stack of states, and the places of the symbols on it.
//!
//! An entry holds the state *below* its symbol, and the current state stays in the cursor. So a
//! reduction only lowers the depth, and the stack as it was before a bad token is still there.

use core::hint::black_box;
use core::ops::Range;

use super::alloc::vec::Vec;

/// As much of a symbol's position as the grammar's actions can ask for.
pub trait Place: Copy {
    /// `start` is that of the first token at or after the symbol; `before` ends the token before it.
    fn new(start: usize, before: usize) -> Self;
    fn start(self) -> usize;
    fn before(self) -> usize;
}

/// No action uses a span.
impl Place for () {
    fn new(_: usize, _: usize) {}

    fn start(self) -> usize {
        0
    }

    fn before(self) -> usize {
        0
    }
}

/// Every span ends at the top of the stack.
impl Place for usize {
    fn new(start: usize, _: usize) -> Self {
        start
    }

    fn start(self) -> usize {
        self
    }

    fn before(self) -> usize {
        self
    }
}

impl Place for (usize, usize) {
    fn new(start: usize, before: usize) -> Self {
        (start, before)
    }

    fn start(self) -> usize {
        self.0
    }

    fn before(self) -> usize {
        self.1
    }
}

#[derive(Clone, Copy)]
pub struct Entry<P> {
    pub state: u32,
    /// 1 once dead ends are noted for this entry. As wide as `state`, so that one store sets both.
    pub is_noted: u32,
    pub place: P,
}

impl<P> Entry<P> {
    #[inline(always)]
    pub fn new(state: u32, place: P) -> Self {
        Self {
            state,
            is_noted: 0,
            place,
        }
    }
}

/// What changes with every token. It is passed by value, so that it stays in registers.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub state: u32,
    /// How many entries are in use.
    pub depth: usize,
    /// The end of the last token with text.
    pub last_end: usize,
}

impl Cursor {
    pub fn new(state: u32) -> Self {
        Self {
            state,
            depth: 0,
            last_end: 0,
        }
    }

    /// A copy for a rare call. Were the call given this cursor's address, as the compiler likes to
    /// do, the cursor would have to live in memory on the common path too.
    #[inline(always)]
    pub fn detached(self) -> Self {
        Self {
            state: black_box(self.state),
            depth: black_box(self.depth),
            last_end: black_box(self.last_end),
        }
    }
}

pub struct Stack<P> {
    pub entries: Vec<Entry<P>>,
    /// The states that empty reductions have overwritten since the last shift.
    pub overwritten: Vec<(usize, u32)>,
    limit: usize,
}

impl<P: Place> Stack<P> {
    pub fn new(limit: usize) -> Self {
        Self {
            entries: Vec::new(),
            overwritten: Vec::new(),
            limit,
        }
    }

    /// Returns false at the limit.
    #[inline(always)]
    pub fn put(&mut self, depth: usize, entry: Entry<P>) -> bool {
        match self.entries.get_mut(depth) {
            Some(slot) => {
                *slot = entry;
                true
            }
            None => self.grow(entry.state, entry.place),
        }
    }

    /// Takes the entry in pieces, which travel in registers.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: u32, place: P) -> bool {
        let depth = self.entries.len();
        let size = (2 * depth).max(16).min(self.limit);
        self.entries.resize(size, Entry::new(state, place));
        depth < self.limit
    }

    #[inline(always)]
    pub fn symbols(&self, at: Cursor) -> Symbols<'_, P> {
        Symbols {
            entries: &self.entries,
            depth: at.depth,
            end: at.last_end,
        }
    }

    /// `is_further` if an entry has been overwritten for this token already.
    #[inline(never)]
    pub fn note_overwrite(&mut self, depth: usize, is_further: bool) {
        if !is_further {
            self.overwritten.clear();
        }
        self.overwritten.push((depth, self.entries[depth].state));
    }

    pub fn undo_overwrites(&mut self) {
        while let Some((depth, state)) = self.overwritten.pop() {
            self.entries[depth].state = state;
        }
    }
}

/// The symbols on the stack, for an arm that needs a span.
#[derive(Clone, Copy)]
pub struct Symbols<'s, P> {
    pub entries: &'s [Entry<P>],
    pub depth: usize,
    pub end: usize,
}

impl<P: Place> Symbols<'_, P> {
    /// From the first token to the last of the top `from` symbols without the top `to`.
    #[inline(always)]
    pub fn span(self, from: usize, to: usize) -> Range<usize> {
        let end = match to {
            0 => self.end,
            _ => self.entries[self.depth - to].place.before(),
        };
        if from == to {
            return end..end;
        }
        self.entries[self.depth - from].place.start().min(end)..end
    }
}
