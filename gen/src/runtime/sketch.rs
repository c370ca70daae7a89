//! Tries tokens out on top of the real stack, without running an action or changing it.

use super::alloc::vec::Vec;
use super::stack::{Cursor, Entry};
use super::tables::{ACCEPT, ERROR, FORBIDDEN, SHIFT, Tables};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shifted,
    Accepted,
    Forbidden,
    Dead,
}

/// A stack that is the first `depth` real entries, and then `above`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sketch {
    pub state: u32,
    pub depth: usize,
    pub above: Vec<u32>,
}

impl Sketch {
    pub fn new(at: Cursor) -> Self {
        Self {
            state: at.state,
            depth: at.depth,
            above: Vec::new(),
        }
    }

    /// Unless the verdict is `Shifted`, the sketch is of no further use.
    pub fn feed<P>(
        &mut self,
        tables: &impl Tables,
        entries: &[Entry<P>],
        terminal: u16,
    ) -> Verdict {
        loop {
            let step = tables.action(self.state, terminal);
            match step.arm {
                ERROR => return Verdict::Dead,
                FORBIDDEN => return Verdict::Forbidden,
                ACCEPT => return Verdict::Accepted,
                _ if self.above.len() > tables.stack_limit() => return Verdict::Dead,
                _ => {}
            }
            if step.shifts {
                self.above.push(self.state);
            }
            if step.arm == SHIFT {
                self.state = step.target;
            } else {
                self.reduce(tables, entries, step.arm, step.target);
            }
            if step.shifts {
                return Verdict::Shifted;
            }
        }
    }

    #[inline]
    pub fn reduce<P>(&mut self, tables: &impl Tables, entries: &[Entry<P>], arm: u32, column: u32) {
        match tables.length(arm).checked_sub(1) {
            None => self.above.push(self.state),
            Some(popped) => {
                let from_above = popped.min(self.above.len());
                self.above.truncate(self.above.len() - from_above);
                self.depth -= popped - from_above;
            }
        }
        let below = match self.above.last() {
            Some(&state) => state,
            None => entries[self.depth - 1].state,
        };
        self.state = tables.goto(below, column);
    }

    /// The names of exactly the terminals that can come next, sorted.
    pub fn expected<P>(&self, tables: &impl Tables, entries: &[Entry<P>]) -> Vec<&'static str> {
        let mut expected = Vec::new();
        for (terminal, &name) in (0..).zip(tables.names()) {
            let verdict = self.clone().feed(tables, entries, terminal);
            let is_welcome =
                !name.is_empty() && matches!(verdict, Verdict::Shifted | Verdict::Accepted);
            if let (true, Err(place)) = (is_welcome, expected.binary_search(&name)) {
                expected.insert(place, name);
            }
        }
        expected
    }
}
