//! Knuth's canonical LR(1) construction, with precedence and with instances that reduce together.

mod decide;
mod items;
mod run;

use crate::flat::{Flat, Symbol, Written};
use crate::grammar::Grammar;
use decide::{Action, decide, reductions};
use items::{Closer, Items};
use std::collections::{BTreeMap, BTreeSet};

const STATE_LIMIT: usize = 2500;

pub enum Unfit {
    /// Alternatives that take part in the first conflict found.
    Conflict(Vec<Written>),
    TooLarge,
}

/// One token, or the rules that one reduction has completed together.
type Label = BTreeSet<Symbol>;

struct State {
    items: Items,
    actions: BTreeMap<char, Action>,
    successors: BTreeMap<Label, usize>,
    predecessors: BTreeSet<usize>,
}

/// State `n` is the first state of entry point `n`.
pub struct Automaton {
    flat: Flat,
    states: Vec<State>,
    /// Whether precedence settled a conflict.
    pub uses_precedence: bool,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    flat: &'a Flat,
    closer: Closer<'a>,
    states: Vec<State>,
    by_kernel: BTreeMap<Items, usize>,
    uses_precedence: bool,
}

impl Automaton {
    /// `flat` has guards only at the ends of its productions.
    pub fn new(grammar: &Grammar, flat: &Flat) -> Result<Self, Unfit> {
        let mut builder = Builder {
            grammar,
            flat,
            closer: Closer::new(flat),
            states: Vec::new(),
            by_kernel: BTreeMap::new(),
            uses_precedence: false,
        };
        for &start in &flat.starts {
            builder.state(builder.closer.first_kernel(start))?;
        }
        while builder.add_transitions()? {}
        Ok(Self {
            flat: flat.clone(),
            states: builder.states,
            uses_precedence: builder.uses_precedence,
        })
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The alternatives of which one reduction completes several instances.
    pub fn merged_alternatives(&self) -> BTreeSet<Written> {
        let actions = self.states.iter().flat_map(|state| state.actions.values());
        let merged = |action: &Action| match action {
            Action::Reduce(together) if together.len() > 1 => {
                Some(self.flat.productions[together[0]].written)
            }
            _ => None,
        };
        actions.filter_map(merged).collect()
    }

    /// Whether two states that LALR(1) would unite do different things on one token.
    pub fn is_beyond_lalr(&self) -> bool {
        let mut united = BTreeMap::new();
        self.states.iter().any(|state| {
            let core: Vec<_> = state.items.keys().collect();
            let actions: &mut BTreeMap<_, _> = united.entry(core).or_default();
            let mut own = state.actions.iter();
            own.any(|(token, action)| *actions.entry(token).or_insert(action) != action)
        })
    }
}

impl Builder<'_> {
    fn state(&mut self, kernel: Items) -> Result<usize, Unfit> {
        if let Some(&known) = self.by_kernel.get(&kernel) {
            return Ok(known);
        }
        if self.states.len() == STATE_LIMIT {
            return Err(Unfit::TooLarge);
        }
        let items = self.closer.close(kernel.clone());
        let decided = decide(self.grammar, self.flat, &items).map_err(Unfit::Conflict)?;
        self.uses_precedence |= decided.uses_precedence;
        self.by_kernel.insert(kernel, self.states.len());
        self.states.push(State {
            items,
            actions: decided.actions,
            successors: BTreeMap::new(),
            predecessors: BTreeSet::new(),
        });
        Ok(self.states.len() - 1)
    }

    /// One pass over all states, which tells whether it found anything new. It follows every
    /// shift and reduction, also those that precedence rules out, since their conflicts count.
    fn add_transitions(&mut self) -> Result<bool, Unfit> {
        let mut found = false;
        let mut state = 0;
        while state < self.states.len() {
            let items = &self.states[state].items;
            let (shifted, reductions) = (
                items::shifted(self.flat, items),
                reductions(self.flat, items),
            );
            for token in shifted.iter() {
                found |= self.connect(state, Label::from([Symbol::Token(token)]))?;
            }
            for together in reductions {
                let length = self.flat.productions[together[0]].length();
                for origin in self.steps_back(state, length) {
                    found |= self.connect(origin, left_sides(self.flat, &together))?;
                }
            }
            state += 1;
        }
        Ok(found)
    }

    fn connect(&mut self, from: usize, label: Label) -> Result<bool, Unfit> {
        if self.states[from].successors.contains_key(&label) {
            return Ok(false);
        }
        let to = self.state(items::advance(self.flat, &self.states[from].items, &label))?;
        self.states[from].successors.insert(label, to);
        self.states[to].predecessors.insert(from);
        Ok(true)
    }

    fn steps_back(&self, state: usize, steps: usize) -> BTreeSet<usize> {
        let mut states = BTreeSet::from([state]);
        for _ in 0..steps {
            let before = states.iter().flat_map(|&s| &self.states[s].predecessors);
            states = before.copied().collect();
        }
        states
    }
}

fn left_sides(flat: &Flat, productions: &[usize]) -> Label {
    let left = |&production: &usize| Symbol::Rule(flat.productions[production].left);
    productions.iter().map(left).collect()
}
