//! The one automaton that scans all of a parser's patterns.

use super::alphabet::Alphabet;
use super::cycles::Cycles;
use super::dfa::{Dfa, Edge, Row};
use super::guard::{ANYWHERE, Guard, GuardId};
use super::order::Order;
use super::product::Product;
use super::tokens::Compiled;
use super::words::Words;
use crate::specialize::{TerminalId, TerminalSet};
use crate::util::{Id, IdVec, Interner, define_id};

define_id!(Label);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Accept {
    pub terminal: TerminalId,
    pub guard: GuardId,
}

#[derive(Debug)]
pub(crate) struct Machine {
    /// Its labels index `accepts`.
    pub dfa: Dfa,
    /// The first of a list that is a candidate, and whose guard holds, wins.
    pub accepts: Vec<Vec<Accept>>,
    pub guards: IdVec<GuardId, Guard>,
    /// The states of the automata that guards run ahead of a match.
    pub probes: Vec<Row>,
    pub cycles: Cycles,
    /// The terminals that each state accepts or leads to.
    pub live: Vec<TerminalSet>,
    /// Whether the guards are only right if the alphabet tells all letters and digits from the rest.
    pub(super) reads_wide_letters: bool,
    sure_befores: IdVec<GuardId, u8>,
}

impl Machine {
    pub(super) fn new(
        patterns: &[Compiled],
        product: Product,
        order: &Order,
        alphabet: &Alphabet,
        terminal_count: usize,
    ) -> Self {
        let mut words = Words::new(patterns, &product, alphabet);
        let mut lists: Interner<Label, Vec<Accept>> = Interner::default();
        lists.intern(Vec::new());
        let mut labels = Vec::with_capacity(product.rows.len());
        for (state, matching) in product.matching.iter().enumerate() {
            let mut matching = matching.clone();
            order.sort(&mut matching);
            let mut list = Vec::new();
            for index in matching {
                let terminal = patterns[index].terminal;
                let guard = words.guard(state, index);
                list.extend(guard.map(|guard| Accept { terminal, guard }));
            }
            labels.push(lists.intern(list).index());
        }
        let reads_wide_letters = words.reads_wide_letters;
        let (guards, probes) = words.finish();
        let accepts = lists.into_values().to_vec();

        // A product of smallest automata is the smallest, unless something was left out of it.
        let is_complete =
            |(matching, &label): (&Vec<_>, &usize)| matching.len() == accepts[label].len();
        let is_smallest = product.parts.iter().all(|part| !part.owners.is_empty())
            && product.matching.iter().zip(&labels).all(is_complete);
        let rows = product.rows;
        let mut dfa = Dfa { rows, labels };
        if !is_smallest {
            dfa = dfa.minimized();
        }

        let cycles = Cycles::new(&dfa.rows, |_| true);
        let terminals = |list: &Vec<Accept>| {
            TerminalSet::of(terminal_count, list.iter().map(|accept| accept.terminal))
        };
        let accepted: Vec<_> = accepts.iter().map(terminals).collect();
        let accepted = dfa.labels.iter().map(|&label| accepted[label].clone());
        let live = cycles.gather(&dfa.rows, accepted.collect(), |all, more| {
            all.add(more);
        });
        Self {
            dfa,
            accepts,
            sure_befores: guards.iter().map(Guard::sure_befores).collect(),
            guards,
            probes,
            cycles,
            live,
            reads_wide_letters,
        }
    }

    pub(crate) fn accepts(&self, state: usize) -> &[Accept] {
        &self.accepts[self.dfa.labels[state]]
    }

    /// What may come before a match that ends in `state`, for it to count whatever follows.
    pub(crate) fn sure_befores(&self, state: usize, terminal: TerminalId) -> u8 {
        for accept in self.accepts(state) {
            if accept.terminal.0 == terminal.0 {
                return self.sure_befores[accept.guard];
            }
        }
        0
    }

    /// What may come before a match for it to count, although the text goes on along `edge`.
    /// A match that is sure to be replaced by a longer one of its own does not count.
    pub(crate) fn lasting_befores(&self, accept: Accept, edge: &Edge) -> u8 {
        let holds = self.guards[accept.guard].holds.as_slice();
        let (mut befores, mut class) = (0, edge.first);
        while class <= edge.last && befores != ANYWHERE {
            befores |= holds[class];
            class += 1;
        }
        match befores {
            0 => 0,
            _ => befores & !self.sure_befores(edge.target, accept.terminal),
        }
    }
}
