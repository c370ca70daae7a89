//! The longest match from tables, for large automata and for what the scanner's code leaves over.

use super::lexeme::{NO_MATCH, Progress};
use super::scan_notes::{Answer, BLOCK, Notes, Question};
use super::scan_wide::wide_class;

const DEAD: u16 = u16::MAX;

/// An automaton over classes of characters. It starts in state 0.
pub struct Tables<'a> {
    /// The class of each byte that is a character by itself.
    pub byte_classes: &'a [u16],
    pub wide_firsts: &'a [u32],
    pub wide_classes: &'a [u16],
    /// The class that stands for the end of the input. It comes after all the others.
    pub end_class: usize,
    /// The state in which a probe has found a longer word. The probes' other states follow it.
    pub found: u16,
    /// For each state, where these begin: its `cells`, its `rows`, its `accepts`, and the list of
    /// the terminals that are ahead of it (0 if they are not known).
    pub states: &'a [[u32; 4]],
    /// The state that owns the cell, and its next state.
    pub cells: &'a [[u16; 2]],
    /// The next states where a state owns no cell.
    pub rows: &'a [u16],
    /// Lists that each end with 0.
    pub lists: &'a [u16],
    /// A terminal, where its guard begins in `holds`, and its list of probes. Terminal 0 ends a
    /// state's entries, of which the first that fits wins.
    pub accepts: &'a [[u32; 3]],
    /// For each guard and next class, what may come before; then where the next class matters.
    pub holds: &'a [u8],
}

#[inline(always)]
pub fn has(set: &[u64], terminal: u16) -> bool {
    (set[usize::from(terminal / 64)] >> (terminal % 64)) & 1 != 0
}

impl Tables<'_> {
    /// The class and the length of the character at `at`.
    #[inline(always)]
    pub fn class(&self, bytes: &[u8], at: usize) -> (usize, usize) {
        let Some(&byte) = bytes.get(at) else {
            return (self.end_class, 0);
        };
        let (class, width) = match self.byte_classes.get(usize::from(byte)) {
            Some(&class) => (class, 1),
            None => wide_class(self.wide_firsts, self.wide_classes, bytes, at),
        };
        (class.into(), width)
    }

    #[inline(always)]
    fn step(&self, state: u16, class: usize) -> u16 {
        if class == self.end_class {
            return DEAD;
        }
        let [cells, row, ..] = self.states[usize::from(state)];
        match self.cells[cells as usize + class] {
            [owner, next] if owner == state => next,
            _ => self.rows[row as usize + class],
        }
    }

    #[inline(always)]
    fn list(&self, start: u32) -> impl Iterator<Item = u16> + '_ {
        let items = self.lists[start as usize..].iter().copied();
        items.take_while(|&item| item != 0)
    }

    /// Follows the text from `at` to `end` again, and calls `visit` on entering each block.
    fn retrace(
        &self,
        bytes: &[u8],
        (mut state, mut at): (u16, usize),
        end: usize,
        mut visit: impl FnMut(u16, usize),
    ) {
        while at < end {
            let (class, width) = self.class(bytes, at);
            (state, at) = (self.step(state, class), at + width);
            if at % BLOCK < width {
                visit(state, at);
            }
        }
    }
}

/// One search for the longest match.
pub struct Search<'a> {
    bytes: &'a [u8],
    set: &'a [u64],
    before: u8,
    notes: &'a mut Notes,
    /// Whether more input could have changed the answer.
    pub reached_end: bool,
}

impl<'a> Search<'a> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8], set: &'a [u64], before: u8, notes: &'a mut Notes) -> Self {
        Self {
            bytes,
            set,
            before,
            notes,
            reached_end: false,
        }
    }

    /// The winning candidate and its end, or `NO_MATCH` and `start`.
    #[inline(always)]
    pub fn longest(&mut self, tables: &Tables<'_>, start: usize) -> (u16, usize) {
        self.notes.prepare(start, self.bytes.len());
        if start >= self.notes.horizon {
            // Most tokens end where the automaton stops, so look nowhere else at first.
            let (mut state, mut at) = (0, start);
            let class = loop {
                let (class, width) = tables.class(self.bytes, at);
                match tables.step(state, class) {
                    DEAD => break class,
                    next => (state, at) = (next, at + width),
                }
            };
            if class != tables.end_class {
                let terminal = self.winner(tables, state, class, at);
                if terminal != NO_MATCH {
                    return (terminal, at);
                }
            }
            if at - start > BLOCK {
                self.notes.horizon = self.notes.horizon.max(at);
            }
        }
        self.reached_end |= start == self.bytes.len();
        self.longest_with_notes(tables, Progress::new(start), |_| {})
    }

    /// Like `longest`, for an input that grows: goes on from `progress`, and leaves it at the last
    /// place that no further input can affect.
    pub fn resume(&mut self, tables: &Tables<'_>, progress: &mut Progress) -> (u16, usize) {
        let from = *progress;
        self.notes.prepare(from.at, self.bytes.len());
        self.reached_end |= from.best == NO_MATCH && from.last_match.1 == self.bytes.len();
        self.longest_with_notes(tables, from, |now| *progress = now)
    }

    #[inline(never)]
    fn longest_with_notes(
        &mut self,
        tables: &Tables<'_>,
        from: Progress,
        mut mark: impl FnMut(Progress),
    ) -> (u16, usize) {
        let (bytes, set, before) = (self.bytes, self.set, self.before);
        let questions = |state: u16| {
            let ahead = tables.list(tables.states[usize::from(state)][3]);
            let candidates = ahead.filter(move |&terminal| has(set, terminal));
            candidates.map(move |terminal| Question {
                state,
                terminal,
                before,
            })
        };
        let (mut best, mut last_match) = (from.best, from.last_match);
        let (mut state, mut at, mut is_new_block) = (from.state, from.at, false);
        loop {
            if !self.reached_end {
                mark(Progress {
                    state,
                    at,
                    best,
                    last_match,
                });
            }
            let (class, width) = tables.class(bytes, at);
            let terminal = self.winner(tables, state, class, at);
            if terminal != NO_MATCH {
                (best, last_match) = (terminal, (state, at));
            }
            if tables.states[usize::from(state)][3] != 0 {
                let mut reached_end = false;
                let is_settled = |question| {
                    let answer = is_new_block.then(|| self.notes.get(at, question)).flatten();
                    reached_end |= answer.is_some_and(|answer| answer.reached_end);
                    answer.is_some()
                };
                if questions(state).all(is_settled) {
                    self.reached_end |= reached_end;
                    break;
                }
            }
            self.reached_end |= class == tables.end_class;
            match tables.step(state, class) {
                DEAD => break,
                next => (state, at) = (next, at + width),
            }
            is_new_block = at % BLOCK < width;
        }
        let in_vain = match last_match.1 < from.at {
            true => (from.state, from.at),
            false => last_match,
        };
        if at - in_vain.1 > BLOCK {
            let answer = self.answer(false);
            tables.retrace(bytes, in_vain, at, |state, at| {
                questions(state).for_each(|question| self.notes.add(at, question, answer));
            });
        }
        (best, last_match.1)
    }

    /// The first candidate that the state accepts in front of the character at `at`.
    #[inline(always)]
    fn winner(&mut self, tables: &Tables<'_>, state: u16, class: usize, at: usize) -> u16 {
        let accepts = &tables.accepts[tables.states[usize::from(state)][2] as usize..];
        for &[terminal, guard, probes] in accepts {
            if terminal == 0 {
                break;
            }
            if has(self.set, terminal as u16) {
                let holds = &tables.holds[guard as usize..];
                self.reached_end |=
                    class == tables.end_class && holds[class + 1] & self.before != 0;
                let fits = holds[class] & self.before != 0;
                let is_word = |probe| self.probe(tables, probe, at);
                if fits && !tables.list(probes).any(is_word) {
                    return terminal as u16;
                }
            }
        }
        NO_MATCH
    }

    /// Whether a longer word goes on from `start`.
    #[inline(never)]
    fn probe(&mut self, tables: &Tables<'_>, first: u16, start: usize) -> bool {
        let question = |state| Question {
            state,
            terminal: 0,
            before: 0,
        };
        let (mut state, mut at) = (first, start);
        let matches = loop {
            let (class, width) = tables.class(self.bytes, at);
            self.reached_end |= class == tables.end_class;
            match tables.step(state, class) {
                DEAD => break false,
                next if next == tables.found => break true,
                next => (state, at) = (next, at + width),
            }
            let is_new_block = at % BLOCK < width;
            if let Some(answer) = is_new_block
                .then(|| self.notes.get(at, question(state)))
                .flatten()
            {
                self.reached_end |= answer.reached_end;
                break answer.matches;
            }
        };
        if at - start > BLOCK {
            let answer = self.answer(matches);
            tables.retrace(self.bytes, (first, start), at, |state, at| {
                self.notes.add(at, question(state), answer);
            });
        }
        matches
    }

    fn answer(&self, matches: bool) -> Answer {
        Answer {
            matches,
            reached_end: self.reached_end,
        }
    }
}
