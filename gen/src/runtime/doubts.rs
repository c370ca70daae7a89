//! Checks a token that only a merged state may have offered to the scanner.

use super::alloc::vec::Vec;
use super::lexeme::{Lexeme, NO_MATCH};
use super::sketch::Sketch;
use super::stack::{Cursor, Entry};
use super::tables::{ERROR, FIRST_REDUCTION, Tables};
use super::text::Scan;

/// A look down the stack that fails within this many reductions is not worth noting.
const SHORT_WALK: usize = 16;

/// For each depth, the states and terminals known to lead nowhere. Without them, a long right
/// recursion could be walked down again for every token. They hold while their entry `is_noted`.
#[derive(Default)]
pub struct DeadEnds {
    by_depth: Vec<Vec<(u32, u16)>>,
    refused: Vec<u16>,
}

/// The lexeme that the exact set of candidates gives.
#[inline(always)]
pub fn settle<G: Tables + Scan, P>(
    parser: &mut G,
    its_dead_ends: impl Fn(&mut G) -> &mut DeadEnds,
    entries: &mut [Entry<P>],
    at: Cursor,
    lexeme: Lexeme,
) -> Lexeme {
    rescan_while_dead(
        parser,
        its_dead_ends,
        entries,
        at.detached(),
        lexeme.detached(),
    )
    .detached()
}

#[cold]
#[inline(never)]
fn rescan_while_dead<G: Tables + Scan, P>(
    parser: &mut G,
    its_dead_ends: impl Fn(&mut G) -> &mut DeadEnds,
    entries: &mut [Entry<P>],
    at: Cursor,
    mut lexeme: Lexeme,
) -> Lexeme {
    let mut known = core::mem::take(its_dead_ends(parser));
    known.refused.clear();
    while lexeme.terminal != NO_MATCH && known.is_dead(parser, entries, at, lexeme.terminal) {
        known.refused.push(lexeme.terminal);
        lexeme = parser.rescan(at, &known.refused);
    }
    *its_dead_ends(parser) = known;
    lexeme
}

impl DeadEnds {
    fn is_dead<P>(
        &mut self,
        tables: &impl Tables,
        entries: &mut [Entry<P>],
        at: Cursor,
        terminal: u16,
    ) -> bool {
        let mut sketch = Sketch::new(at);
        let mut walked = 0;
        while !self.is_known(entries, &sketch, terminal) {
            let step = tables.action(sketch.state, terminal);
            if step.arm == ERROR {
                break;
            }
            if step.shifts
                || step.arm < FIRST_REDUCTION
                || sketch.above.len() > tables.stack_limit()
            {
                return false;
            }
            sketch.reduce(tables, entries, step.arm, step.target);
            walked += 1;
        }
        if walked > SHORT_WALK {
            let mut sketch = Sketch::new(at);
            for _ in 0..walked {
                self.note(entries, &sketch, terminal);
                let step = tables.action(sketch.state, terminal);
                sketch.reduce(tables, entries, step.arm, step.target);
            }
        }
        true
    }

    fn is_known<P>(&self, entries: &[Entry<P>], sketch: &Sketch, terminal: u16) -> bool {
        sketch.above.is_empty()
            && sketch.depth > 0
            && entries[sketch.depth - 1].is_noted == 1
            && self.by_depth[sketch.depth].contains(&(sketch.state, terminal))
    }

    fn note<P>(&mut self, entries: &mut [Entry<P>], sketch: &Sketch, terminal: u16) {
        if !sketch.above.is_empty() || sketch.depth == 0 {
            return;
        }
        if self.by_depth.len() <= sketch.depth {
            self.by_depth.resize(sketch.depth + 1, Vec::new());
        }
        let notes = &mut self.by_depth[sketch.depth];
        if core::mem::replace(&mut entries[sketch.depth - 1].is_noted, 1) == 0 {
            notes.clear();
        }
        notes.push((sketch.state, terminal));
    }
}
