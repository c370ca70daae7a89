//! Stands in for a generated parser before the runtime's drivers.

use std::cell::RefCell;
use std::convert::Infallible;

use super::derivation::{self, Event};
use super::graph::Graph;
use super::module::{Module, Start};
use super::states::{Explorer, ReductionId, StateId, States};
use super::{ParseError, Tree};
use crate::automaton::Candidates;
use crate::runtime::driver::{Actions, NO_REDUCTION};
use crate::runtime::failure::Attempt;
use crate::runtime::general_text::{self, Gaps, ScanSets};
use crate::runtime::lexeme::{Lexeme, NO_MATCH};
use crate::runtime::scan_hooks::Hooks;
use crate::runtime::stack::{Cursor, Symbols};
use crate::runtime::tables::{FIRST_REDUCTION, Step, Tables};
use crate::runtime::{network, sets, text};
use crate::scanner::Memo;
use crate::specialize::{NonterminalId, TerminalId, TerminalSet};

pub(super) struct Machine<'m> {
    module: &'m Module,
    /// The driver takes tables for constant, and these grow.
    explorer: RefCell<Explorer<'m>>,
    input: &'m [u8],
    memo: Memo,
    is_general: bool,
    events: Vec<Event>,
}

impl<'m> Machine<'m> {
    pub(super) fn new(
        module: &'m Module,
        graph: &'m mut Graph,
        states: &'m mut States,
        input: &'m [u8],
    ) -> Self {
        Self {
            explorer: RefCell::new(Explorer {
                module,
                graph,
                states,
                has_met_conflict: false,
            }),
            module,
            input,
            memo: Memo::default(),
            is_general: false,
            events: Vec::new(),
        }
    }

    /// `None` if the input meets a conflict.
    pub(super) fn parse(self, entry: usize) -> Option<Result<Tree, ParseError>> {
        match self.module.entries[entry].start {
            Start::Deterministic(start) => self.parse_deterministic(start),
            Start::General(start) => Some(self.parse_general(start)),
        }
    }

    fn parse_deterministic(mut self, start: NonterminalId) -> Option<Result<Tree, ParseError>> {
        let state = self.explorer.get_mut().start(start);
        let verdict = text::parse(&mut self, state.0).map_err(ParseError::of);
        let explorer = self.explorer.into_inner();
        if explorer.has_met_conflict {
            return None;
        }
        let (rules, recipes) = (&self.module.rules, &self.module.recipes);
        let members = |reduction| &explorer.states.reductions[ReductionId(reduction)][..];
        Some(verdict.map(|()| {
            let decided = derivation::decide(self.events, rules, start, members);
            derivation::tree(recipes, decided, self.input)
        }))
    }

    fn parse_general(mut self, start: network::Start) -> Result<Tree, ParseError> {
        self.is_general = true;
        let tables = &self.module.general;
        let rule_names = Vec::from_iter(tables.rule_names.iter().map(String::as_str));
        general_text::parse(&mut self, &tables.network(&rule_names), start)
            .map_err(ParseError::of)?;
        let decided = self.events.into_iter().rev().map(|event| match event {
            Event::Shift(lexeme) => Event::Shift(lexeme),
            Event::Reduce(production) => Event::Reduce(tables.recipes[production as usize]),
        });
        Ok(derivation::tree(&self.module.recipes, decided, self.input))
    }
}

impl Tables for Machine<'_> {
    fn action(&self, state: u32, terminal: u16) -> Step {
        let mut explorer = self.explorer.borrow_mut();
        explorer.action(StateId(state), TerminalId(terminal.into()))
    }

    fn goto(&self, state: u32, column: u32) -> u32 {
        let mut explorer = self.explorer.borrow_mut();
        explorer.goto(StateId(state), ReductionId(column)).0
    }

    fn length(&self, arm: u32) -> usize {
        let (module, reduction) = (self.module, arm - FIRST_REDUCTION);
        if self.is_general {
            let recipe = module.general.recipes[reduction as usize];
            return module.recipes.recipes[recipe].children.len();
        }
        let member = self.explorer.borrow().states.reductions[ReductionId(reduction)][0];
        module.rules.productions[member].rhs.len()
    }

    fn names(&self) -> &[&'static str] {
        &self.module.display_names
    }

    fn stack_limit(&self) -> usize {
        self.module.stack_limit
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
        Ok(self.length(arm))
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
        let from = at.last_end;
        let Some(mut candidates) = self.explorer.get_mut().candidates(StateId(at.state)) else {
            return Lexeme {
                terminal: NO_MATCH,
                start: from,
                end: from,
            };
        };
        let mut set = candidates.all.clone();
        for &terminal in refused {
            set.remove(TerminalId(terminal.into()));
        }
        let scanner = &self.module.scanner;
        scanner.scan(
            self.input,
            &set,
            from,
            from,
            &mut self.memo,
            &mut candidates,
        )
    }

    fn end_of_any(&mut self, at: Cursor, start: usize) -> usize {
        let (scanner, memo) = (&self.module.scanner, &mut self.memo);
        let any = scanner.scan(
            self.input,
            scanner.nameable(),
            at.last_end,
            start,
            memo,
            &mut (),
        );
        any.end
    }
}

impl ScanSets for Machine<'_> {
    fn text(&self) -> &[u8] {
        self.input
    }

    fn terminal_names(&self) -> &[&'static str] {
        &self.module.display_names
    }

    fn scan_set(&mut self, set: &[u64], gaps: &Gaps<'_>, last_end: usize, from: usize) -> Lexeme {
        let scanner = &self.module.scanner;
        let members = (0..scanner.terminal_count as u16).filter(|&id| sets::has(set, id));
        let members = members.map(|id| TerminalId(id.into()));
        let set = TerminalSet::of(scanner.terminal_count, members);
        let mut hooks = Narrowing(gaps);
        scanner.scan(self.input, &set, last_end, from, &mut self.memo, &mut hooks)
    }

    fn nameable(&self) -> &[u64] {
        self.module.scanner.nameable().words()
    }
}

struct Narrowing<'g>(&'g Gaps<'g>);

impl Hooks for Narrowing<'_> {
    fn narrow(&mut self, set: &mut [u64], skip: u16) {
        sets::narrow(set, skip, self.0);
    }
}

impl Hooks for &Candidates {
    fn narrow(&mut self, set: &mut [u64], skip: u16) {
        let pairs = self.narrowings.iter();
        let pairs = pairs.map(|(skips, rest)| (skips.words(), rest.words()));
        sets::narrow(set, skip, &Vec::from_iter(pairs));
    }
}
