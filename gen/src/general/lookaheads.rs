//! For each state, the terminals that can be shifted next, whoever has called.

use super::automata::{Automata, CalleeId, NodeId};
use crate::specialize::{Opening, TerminalSet};
use crate::util::IdVec;

pub(super) struct Lookaheads {
    /// What each state can shift before it returns, and before what it can return without a shift.
    pub openings: IdVec<NodeId, Opening>,
    /// What can come after each callee.
    pub follows: IdVec<CalleeId, TerminalSet>,
}

impl Lookaheads {
    pub(super) fn new(automata: &Automata, terminal_count: usize) -> Self {
        let mut lookaheads = Self {
            openings: openings(automata, terminal_count),
            follows: IdVec::default(),
        };
        lookaheads.follows = lookaheads.follows_from(automata, terminal_count, |_| true);
        lookaheads
    }

    /// What can come after each callee, as far as it is shifted by a caller that `is_source`.
    pub(super) fn follows_from(
        &self,
        automata: &Automata,
        terminal_count: usize,
        is_source: impl Fn(CalleeId) -> bool,
    ) -> IdVec<CalleeId, TerminalSet> {
        let mut follows = IdVec::filled(TerminalSet::empty(terminal_count), automata.callees.len());
        let mut endings = IdVec::filled(Vec::new(), automata.callees.len());
        for node in automata.nodes.iter() {
            for &(callee, after) in &node.calls {
                if is_source(node.callee) {
                    follows[callee].add(&self.openings[after].first);
                }
                if !self.openings[after].passing.is_empty() {
                    endings[node.callee].push((callee, after));
                }
            }
        }
        let mut open: Vec<_> = automata.callees.ids().rev().collect();
        while let Some(caller) = open.pop() {
            let inherited = follows[caller].clone();
            for &(callee, after) in &endings[caller] {
                if follows[callee].add_masked(&inherited, &self.openings[after].passing) {
                    open.push(callee);
                }
            }
        }
        follows
    }

    pub(super) fn of(&self, automata: &Automata, node: NodeId) -> TerminalSet {
        let opening = &self.openings[node];
        let mut all = opening.first.clone();
        all.add_masked(&self.follows[automata.nodes[node].callee], &opening.passing);
        all
    }
}

fn openings(automata: &Automata, terminal_count: usize) -> IdVec<NodeId, Opening> {
    let nodes = &automata.nodes;
    let mut openings = IdVec::filled(Opening::of_nothing(terminal_count), nodes.len());
    let mut users = IdVec::filled(Vec::new(), nodes.len());
    for (id, node) in nodes.entries() {
        let called = node
            .calls
            .iter()
            .flat_map(|&(callee, after)| [automata.callees[callee].1, after]);
        for used in called.chain(node.reductions.iter().map(|(_, target)| *target)) {
            users[used].push(id);
        }
    }
    let all = TerminalSet::full(terminal_count);
    let mut open: Vec<_> = nodes.ids().collect();
    let mut is_open = IdVec::filled(true, nodes.len());
    while let Some(id) = open.pop() {
        is_open[id] = false;
        let node = &nodes[id];
        let mut found = Opening::of_nothing(terminal_count);
        if node.returns {
            found.passing.add(&all);
        }
        for &(terminal, _) in &node.shifts {
            found.first.insert(terminal);
        }
        let mut go_on = |target: NodeId, passing: &TerminalSet| {
            found.first.add_masked(&openings[target].first, passing);
            found.passing.add_masked(&openings[target].passing, passing);
        };
        for (production, target) in &node.reductions {
            match &production.refused {
                None => go_on(*target, &all),
                Some(refused) => {
                    let mut passing = all.clone();
                    passing.subtract(refused);
                    go_on(*target, &passing);
                }
            }
        }
        for &(callee, after) in &node.calls {
            go_on(after, &openings[automata.callees[callee].1].passing);
        }
        for &(callee, _) in &node.calls {
            found.first.add(&openings[automata.callees[callee].1].first);
        }
        let known = &mut openings[id];
        if known.first.add(&found.first) | known.passing.add(&found.passing) {
            open.extend(
                users[id]
                    .iter()
                    .filter(|&&user| !std::mem::replace(&mut is_open[user], true)),
            );
        }
    }
    openings
}
