//! Scans and parses one of a transformation's languages from its data.

use core::convert::Infallible;

use super::alloc::vec::Vec;
use super::doubts::{DeadEnds, settle};
use super::driver::{Actions, NO_REDUCTION};
use super::failure::Attempt;
use super::lexeme::{END, Lexeme, NO_MATCH};
use super::scan_lines::Lines;
use super::scan_notes::Notes;
use super::scan_tables::{self, Search};
use super::sets::{has, narrow, without};
use super::stack::{Cursor, Entry, Symbols};
use super::tables::{FIRST_REDUCTION, Step, Tables};
use super::text::Scan;
use super::transform_data::{Bits, Candidates, Language, Lexicon, Table};

/// What keeps the scans of one text linear.
#[derive(Default)]
pub struct Memo {
    lines: Lines,
    notes: Notes,
}

impl Lexicon {
    fn tables(&self) -> scan_tables::Tables<'_> {
        scan_tables::Tables {
            byte_classes: &self.byte_classes,
            wide_firsts: &self.wide_firsts,
            wide_classes: &self.wide_classes,
            end_class: self.end_class,
            found: self.found,
            states: &self.states,
            cells: &self.cells,
            rows: &self.rows,
            lists: &self.lists,
            accepts: &self.accepts,
            holds: &self.holds,
        }
    }

    /// Passes over skips from `start`, and scans one of `set`.
    pub fn scan(
        &self,
        text: &[u8],
        mut set: Vec<u64>,
        narrowings: &[(Bits, Bits)],
        (last_end, mut start): (usize, usize),
        memo: &mut Memo,
    ) -> Lexeme {
        let tables = self.tables();
        loop {
            let before = memo.lines.before(text, last_end, start);
            let mut search = Search::new(text, &set, before, &mut memo.notes);
            let (terminal, end) = match search.longest(&tables, start) {
                (NO_MATCH, _) if start == text.len() && has(&set, END) => (END, start),
                (NO_MATCH, _) => {
                    let inserted = self.insertion(text, &set, (last_end, start), memo);
                    (inserted.unwrap_or(NO_MATCH), start)
                }
                found => found,
            };
            if !has(&self.skips, terminal) {
                return Lexeme {
                    terminal,
                    start,
                    end,
                };
            }
            narrow(&mut set, terminal, narrowings);
            start = end;
        }
    }

    /// The inserted token of `set` that would go in at `at`.
    pub fn insertion(
        &self,
        text: &[u8],
        set: &[u64],
        (last_end, at): (usize, usize),
        memo: &mut Memo,
    ) -> Option<u16> {
        let before = memo.lines.before(text, last_end, at);
        let (class, _) = self.tables().class(text, at);
        let mut inserted = self.inserted.iter();
        let fitting = inserted.find(|(id, holds)| has(set, *id) && holds[class] & before != 0);
        fitting.map(|(terminal, _)| *terminal)
    }
}

pub enum Event {
    Shift(Lexeme),
    Reduce(usize),
}

pub struct Machine<'a> {
    language: &'a Language,
    pub text: Vec<u8>,
    pub memo: Memo,
    pub events: Vec<Event>,
    dead_ends: DeadEnds,
}

impl<'a> Machine<'a> {
    pub fn new(language: &'a Language, text: Vec<u8>) -> Self {
        Self {
            language,
            text,
            memo: Memo::default(),
            events: Vec::new(),
            dead_ends: DeadEnds::default(),
        }
    }

    fn candidates(&self, at: Cursor) -> &'a Candidates {
        let language = self.language;
        &language.candidates[language.candidates_of[at.state as usize] as usize]
    }

    fn scan_among(&mut self, set: Vec<u64>, at: Cursor, start: usize) -> Lexeme {
        let (lexicon, narrowings) = (&self.language.lexicon, &self.candidates(at).narrowings);
        let place = (at.last_end, start);
        lexicon.scan(&self.text, set, narrowings, place, &mut self.memo)
    }
}

impl Tables for Machine<'_> {
    fn action(&self, state: u32, terminal: u16) -> Step {
        let (state, terminal) = (state as usize, usize::from(terminal));
        let step = match &self.language.table {
            Table::Matrix { width, cells } => cells[state * width + terminal],
            Table::Combs {
                offsets,
                terminals,
                actions,
                defaults,
                ..
            } => match offsets[state] as usize + terminal {
                index if terminals[index] == terminal as u64 => actions[index],
                _ => defaults[state],
            },
        };
        let bits = self.language.arm_bits;
        Step {
            shifts: step >> bits & 1 == 1,
            arm: step as u32 & ((1 << bits) - 1),
            target: (step >> (bits + 1)) as u32,
        }
    }

    fn goto(&self, state: u32, column: u32) -> u32 {
        let (state, column) = (state as usize, column as usize);
        match &self.language.table {
            Table::Matrix { width, cells } => {
                cells[state * width + self.language.names.len() + column] as u32
            }
            Table::Combs {
                goto_offsets,
                gotos,
                ..
            } => gotos[goto_offsets[state] as usize + column] as u32,
        }
    }

    fn length(&self, arm: u32) -> usize {
        self.language.lengths[arm as usize]
    }

    fn names(&self) -> &[&'static str] {
        &self.language.names
    }

    fn stack_limit(&self) -> usize {
        usize::try_from(self.language.stack_limit).unwrap_or(usize::MAX)
    }
}

impl Actions for Machine<'_> {
    type Place = ();
    type Error = Infallible;
    const HAS_EMPTY_TOKENS: bool = true;

    fn shift(&mut self, lexeme: Lexeme) -> Attempt<(), Infallible> {
        self.events.push(Event::Shift(lexeme));
        Ok(())
    }

    fn reduce(&mut self, arm: u32, _: Symbols<'_, ()>) -> Attempt<usize, Infallible> {
        if arm < FIRST_REDUCTION {
            return Ok(NO_REDUCTION);
        }
        self.events.push(Event::Reduce(arm as usize));
        Ok(self.length(arm))
    }
}

impl Scan for Machine<'_> {
    fn bytes(&self) -> &[u8] {
        &self.text
    }

    fn scan(&mut self, at: Cursor) -> Lexeme {
        self.rescan(at, &[])
    }

    fn rescan(&mut self, at: Cursor, refused: &[u16]) -> Lexeme {
        let set = without(self.candidates(at).all.to_vec(), refused);
        self.scan_among(set, at, at.last_end)
    }

    fn end_of_any(&mut self, at: Cursor, start: usize) -> usize {
        let set = self.language.lexicon.nameable.to_vec();
        self.scan_among(set, at, start).end
    }

    fn confirm<P>(&mut self, entries: &mut [Entry<P>], at: Cursor, lexeme: Lexeme) -> Lexeme {
        let (lexicon, candidates) = (&self.language.lexicon, self.candidates(at));
        let place = (at.last_end, lexeme.start);
        let is_doubtful = has(&candidates.doubtful, lexeme.terminal)
            || has(&candidates.doubtful_if_inserting, lexeme.terminal)
                && lexicon
                    .insertion(&self.text, &candidates.all, place, &mut self.memo)
                    .is_some();
        if is_doubtful {
            return settle(self, |machine| &mut machine.dead_ends, entries, at, lexeme);
        }
        lexeme
    }
}
