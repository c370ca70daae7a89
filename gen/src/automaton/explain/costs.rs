//! How long the shortest text of each symbol is, and of the way to each state.
//!
//! These ignore guards at the end of an alternative, so they are lower bounds that steer the searches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::graph::{Graph, Label, StateId};
use crate::automaton::parts::PartId;
use crate::scanner::Scanner;
use crate::specialize::{Instances, NonterminalId, Symbol, TerminalId};
use crate::util::IdVec;

/// Fewer tokens always win. Among as many, short texts do, and those that need no explaining.
const TOKEN: u32 = 1_000;
const WITH_CONDITION: u32 = 20;
const WITHOUT_TEXT: u32 = 50;

/// An example of more tokens than this would help nobody.
pub(super) const LONGEST: u32 = 500 * TOKEN;

pub(super) struct Costs {
    pub terminals: IdVec<TerminalId, u32>,
    nonterminals: IdVec<NonterminalId, u32>,
    /// Of what comes after the dot.
    pub rests: IdVec<PartId, u32>,
    /// From the nearest entry point.
    pub distances: IdVec<StateId, u32>,
}

impl Costs {
    pub(super) fn new(graph: &Graph, scanner: Option<&Scanner>) -> Self {
        let instances = graph.instances;
        let terminals = instances.terminals.ids();
        let mut costs = Self {
            terminals: terminals.map(|id| price(instances, scanner, id)).collect(),
            nonterminals: IdVec::filled(u32::MAX, instances.rules.nonterminals.len()),
            rests: IdVec::default(),
            distances: IdVec::filled(u32::MAX, graph.states.len()),
        };
        costs.find_lengths(instances);
        for (id, part) in graph.parts.parts.entries() {
            let productions = graph.parts.productions(id);
            let rests = productions.map(|id| &instances.rules.productions[id].rhs[part.dot..]);
            let least = rests.map(|rest| costs.of_all(rest)).min();
            costs.rests.push(least.unwrap_or(u32::MAX));
        }
        costs.find_distances(graph);
        costs
    }

    pub(super) fn of(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(id) => self.terminals[id],
            Symbol::Nonterminal(id) => self.nonterminals[id],
        }
    }

    pub(super) fn of_label(&self, graph: &Graph, label: Label) -> u32 {
        match label {
            Label::Shift(id) => self.terminals[id],
            Label::Goto(goto) => {
                let members = graph.gotos[goto].iter();
                members.fold(0, |most, &id| most.max(self.nonterminals[id]))
            }
        }
    }

    fn of_all(&self, symbols: &[Symbol]) -> u32 {
        let each = symbols.iter().map(|&symbol| self.of(symbol));
        each.fold(0, u32::saturating_add)
    }

    /// Knuth's generalisation of Dijkstra's algorithm.
    fn find_lengths(&mut self, instances: &Instances) {
        let productions = &instances.rules.productions;
        let mut users = IdVec::filled(Vec::new(), self.nonterminals.len());
        let mut missing = IdVec::filled(0, productions.len());
        let mut open = BinaryHeap::new();
        for (id, production) in productions.entries() {
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(used) = *symbol {
                    users[used].push(id);
                    missing[id] += 1;
                }
            }
            if missing[id] == 0 {
                open.push(Reverse((self.of_all(&production.rhs), production.lhs)));
            }
        }
        while let Some(Reverse((cost, id))) = open.pop() {
            self.nonterminals[id] = self.nonterminals[id].min(cost);
            for user in std::mem::take(&mut users[id]) {
                missing[user] -= 1;
                if missing[user] == 0 {
                    let production = &productions[user];
                    open.push(Reverse((self.of_all(&production.rhs), production.lhs)));
                }
            }
        }
    }

    fn find_distances(&mut self, graph: &Graph) {
        let mut open = BinaryHeap::new();
        for start in graph.starts() {
            self.distances[start] = 0;
            open.push(Reverse((0u32, start)));
        }
        while let Some(Reverse((cost, id))) = open.pop() {
            if cost > self.distances[id] {
                continue;
            }
            for edge in &graph.states[id].edges {
                let further = cost.saturating_add(self.of_label(graph, edge.label));
                if further < self.distances[edge.target] {
                    self.distances[edge.target] = further;
                    open.push(Reverse((further, edge.target)));
                }
            }
        }
    }
}

fn price(instances: &Instances, scanner: Option<&Scanner>, id: TerminalId) -> u32 {
    let token = instances.terminals[id].token(instances.terms.grammar);
    let has_condition = token.is_some_and(|token| token.condition.is_some());
    let text = scanner.and_then(|scanner| scanner.sample(id));
    // A letter reads better than a digit or a sign.
    let of_text = |text: &[u8]| {
        let is_word = text.iter().all(u8::is_ascii_alphabetic);
        2 * text.len().min(8) as u32 + u32::from(!is_word)
    };
    TOKEN + text.map_or(WITHOUT_TEXT, of_text) + u32::from(has_condition) * WITH_CONDITION
}
