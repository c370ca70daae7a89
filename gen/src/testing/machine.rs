//! Does with data what the generated parser does with code.

use std::convert::Infallible;

use super::Failure;
use crate::automaton::Candidates;
use crate::interpret::derivation::Event;
use crate::runtime::doubts::{DeadEnds, settle};
use crate::runtime::driver::{Actions, NO_REDUCTION};
use crate::runtime::failure::Attempt;
use crate::runtime::lexeme::Lexeme;
use crate::runtime::stack::{Cursor, Entry, Symbols};
use crate::runtime::tables::{self, FIRST_REDUCTION, Step};
use crate::runtime::text;
use crate::scanner::{Memo, Scanner};
use crate::specialize::{Instances, TerminalId, TerminalSet};
use crate::tables::{Dispatch, Packed, Tables};

pub(super) struct Loaded {
    pub tables: Tables,
    lengths: Vec<usize>,
    names: Vec<&'static str>,
}

struct Machine<'m> {
    loaded: &'m Loaded,
    scanner: &'m Scanner,
    input: &'m [u8],
    memo: Memo,
    dead_ends: DeadEnds,
    events: Vec<Event>,
}

impl Loaded {
    pub(super) fn new(instances: &Instances, tables: Tables, dispatch: &Dispatch) -> Self {
        let terminals = instances.terminals.iter().take(tables.terminals);
        let names = terminals.map(|terminal| &*terminal.display(instances.terms.grammar).leak());
        Self {
            names: names.collect(),
            lengths: dispatch.lengths.clone(),
            tables,
        }
    }

    pub(super) fn parse(
        &self,
        scanner: &Scanner,
        entry: usize,
        input: &str,
    ) -> Result<Vec<Event>, Failure> {
        let mut machine = Machine {
            loaded: self,
            scanner,
            input: input.as_bytes(),
            memo: Memo::default(),
            dead_ends: DeadEnds::default(),
            events: Vec::new(),
        };
        text::parse(&mut machine, entry as u32).map_err(|error| Failure {
            offset: error.span().start,
            expected: error.expected().iter().map(ToString::to_string).collect(),
        })?;
        Ok(machine.events)
    }
}

impl tables::Tables for Machine<'_> {
    fn action(&self, state: u32, terminal: u16) -> Step {
        let (state, terminal) = (state as usize, usize::from(terminal));
        let step = match &self.loaded.tables.packed {
            Packed::Matrix { width, cells } => cells[state * width + terminal],
            Packed::Combs {
                actions, defaults, ..
            } => {
                let index = actions.offsets[state] as usize + terminal;
                let is_own = actions.columns[index] == terminal as u64;
                if is_own {
                    actions.values[index]
                } else {
                    defaults[state]
                }
            }
        };
        self.loaded.tables.encoding.decode(step)
    }

    fn goto(&self, state: u32, column: u32) -> u32 {
        let (state, column) = (state as usize, column as usize);
        match &self.loaded.tables.packed {
            Packed::Matrix { width, cells } => {
                cells[state * width + self.loaded.tables.terminals + column] as u32
            }
            Packed::Combs { gotos, .. } => {
                gotos.values[gotos.offsets[state] as usize + column] as u32
            }
        }
    }

    fn length(&self, arm: u32) -> usize {
        self.loaded.lengths[arm as usize]
    }

    fn names(&self) -> &[&'static str] {
        &self.loaded.names
    }

    fn stack_limit(&self) -> usize {
        10_000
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
        let Some(reduction) = arm.checked_sub(FIRST_REDUCTION) else {
            return Ok(NO_REDUCTION);
        };
        self.events.push(Event::Reduce(reduction));
        Ok(self.loaded.lengths[arm as usize])
    }
}

impl<'m> Machine<'m> {
    fn candidates(&self, at: Cursor) -> &'m Candidates {
        let tables = &self.loaded.tables;
        &tables.candidates[tables.candidates_of[at.state as usize]]
    }

    fn scan_among(&mut self, set: &TerminalSet, at: Cursor, from: usize) -> Lexeme {
        let mut hooks = self.candidates(at);
        self.scanner.scan(
            self.input,
            set,
            at.last_end,
            from,
            &mut self.memo,
            &mut hooks,
        )
    }
}

impl text::Scan for Machine<'_> {
    fn bytes(&self) -> &[u8] {
        self.input
    }

    fn scan(&mut self, at: Cursor) -> Lexeme {
        self.rescan(at, &[])
    }

    fn rescan(&mut self, at: Cursor, refused: &[u16]) -> Lexeme {
        let mut set = self.candidates(at).all.clone();
        refused
            .iter()
            .for_each(|&terminal| set.remove(TerminalId(terminal.into())));
        self.scan_among(&set, at, at.last_end)
    }

    fn end_of_any(&mut self, at: Cursor, start: usize) -> usize {
        self.scan_among(self.scanner.nameable(), at, start).end
    }

    fn confirm<P>(&mut self, entries: &mut [Entry<P>], at: Cursor, lexeme: Lexeme) -> Lexeme {
        let (candidates, terminal) = (self.candidates(at), TerminalId(lexeme.terminal.into()));
        let could_insert = || {
            self.scanner
                .inserted_at(self.input, &candidates.all, at.last_end, lexeme.start)
                .is_some()
        };
        if candidates.doubtful.contains(terminal)
            || (candidates.doubtful_if_inserting.contains(terminal) && could_insert())
        {
            return settle(self, |machine| &mut machine.dead_ends, entries, at, lexeme);
        }
        lexeme
    }
}
