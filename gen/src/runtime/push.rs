//! What the push parsers for text and for tokens share.

use super::alloc::vec::Vec;
use super::sketch::{Sketch, Verdict};
use super::stack::Entry;
use super::tables::{ACCEPT, ERROR, FORBIDDEN, SHIFT, Tables};

/// What a push parser makes of its input so far. Wrong input is a `ParseError` instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// The input could end here. More may still fit.
    Complete,
    /// The input cannot end here.
    Incomplete,
}

// A look down the stack that passes no more places than this is not worth noting.
const SHORT_WALK: usize = 16;

// A depth of the real stack, and the state on top of it.
type Spot = (usize, u32);

// Where long runs of reductions end. A push parser tries terminals out after every feed, and would
// otherwise walk down a long right recursion each time. Notes hold while their entry `is_noted`.
#[derive(Default)]
pub struct Shortcuts {
    by_depth: Vec<Vec<(u32, u16, Spot)>>,
    trail: Vec<Spot>,
}

impl Shortcuts {
    // Like `Sketch::feed`, but `None` where the stack would pass its limit.
    pub fn feed<P>(
        &mut self,
        tables: &impl Tables,
        entries: &mut [Entry<P>],
        sketch: &mut Sketch,
        terminal: u16,
    ) -> Option<Verdict> {
        self.trail.clear();
        let verdict = loop {
            if sketch.above.is_empty() && sketch.depth > 0 {
                (sketch.depth, sketch.state) = self.furthest(entries, sketch, terminal);
                self.trail.push((sketch.depth, sketch.state));
            }
            let step = tables.action(sketch.state, terminal);
            match step.arm {
                ERROR => break Some(Verdict::Dead),
                FORBIDDEN => break Some(Verdict::Forbidden),
                ACCEPT => break Some(Verdict::Accepted),
                _ => {}
            }
            let grows = step.shifts || tables.length(step.arm) == 0;
            if grows && sketch.depth + sketch.above.len() >= tables.stack_limit() {
                break None;
            }
            if step.shifts {
                sketch.above.push(sketch.state);
            }
            match step.arm {
                SHIFT => sketch.state = step.target,
                arm => sketch.reduce(tables, entries, arm, step.target),
            }
            if step.shifts {
                break Some(Verdict::Shifted);
            }
        };
        if self.trail.len() > SHORT_WALK {
            self.note_trail(entries, terminal);
        }
        verdict
    }

    fn furthest<P>(&self, entries: &[Entry<P>], sketch: &Sketch, terminal: u16) -> Spot {
        let here = (sketch.depth, sketch.state);
        if entries[sketch.depth - 1].is_noted == 0 {
            return here;
        }
        let mut notes = self.by_depth[sketch.depth].iter();
        let note = notes.find(|note| (note.0, note.1) == (sketch.state, terminal));
        note.map_or(here, |note| note.2)
    }

    fn note_trail<P>(&mut self, entries: &mut [Entry<P>], terminal: u16) {
        let Some((&last, earlier)) = self.trail.split_last() else {
            return;
        };
        for &(depth, state) in earlier {
            if self.by_depth.len() <= depth {
                self.by_depth.resize(depth + 1, Vec::new());
            }
            let notes = &mut self.by_depth[depth];
            if core::mem::replace(&mut entries[depth - 1].is_noted, 1) == 0 {
                notes.clear();
            }
            notes.push((state, terminal, last));
        }
    }
}
