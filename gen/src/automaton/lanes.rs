//! Asks of a merged state what only the canonical automaton would know: whether two of its possible
//! lookaheads ever hold at once. The search walks back along the paths that bring them.

use std::cell::OnceCell;

use super::graph::{Graph, StateId};
use super::lookaheads::Lookaheads;
use crate::specialize::TerminalId;
use crate::util::{IdVec, Set};

/// A place in a state, and a terminal that is possible there.
pub(super) type Wish = (usize, TerminalId);

pub(super) struct Lanes<'g, 'a> {
    pub graph: &'g Graph<'a>,
    pub possible: &'g Lookaheads,
    certain: OnceCell<Lookaheads>,
    predecessors: OnceCell<IdVec<StateId, Vec<(StateId, u32)>>>,
}

impl<'g, 'a> Lanes<'g, 'a> {
    pub(super) fn new(graph: &'g Graph<'a>, possible: &'g Lookaheads) -> Self {
        Self {
            graph,
            possible,
            certain: OnceCell::new(),
            predecessors: OnceCell::new(),
        }
    }

    pub(super) fn certain(&self) -> &Lookaheads {
        self.certain
            .get_or_init(|| self.possible.certain(self.graph))
    }

    pub(super) fn predecessors(&self, state: StateId) -> &[(StateId, u32)] {
        &self.predecessors.get_or_init(|| self.graph.predecessors())[state]
    }

    pub(super) fn is_certain(&self, state: StateId, (place, terminal): Wish) -> bool {
        self.certain().sets[state][place].contains(terminal)
    }

    pub(super) fn is_possible(&self, state: StateId, (place, terminal): Wish) -> bool {
        self.possible.sets[state][place].contains(terminal)
    }

    /// Whether some input leads to `state` with both wishes granted.
    pub(super) fn meet(&self, state: StateId, first: Wish, second: Wish) -> bool {
        let mut open = vec![(state, first, second)];
        let mut seen = Set::default();
        while let Some((state, first, second)) = open.pop() {
            // Each is possible here, so one that holds on every path holds on the other's.
            if first == second || self.is_certain(state, first) || self.is_certain(state, second) {
                return true;
            }
            let firsts = self.kernel_sources(state, first);
            let seconds = self.kernel_sources(state, second);
            for &(before, edge) in self.predecessors(state) {
                let from = &self.graph.states[before];
                let sources = from.sources(&from.edges[edge as usize]);
                let step_back = |places: &[usize], terminal| -> Vec<Wish> {
                    let wishes = places
                        .iter()
                        .map(|&place| (sources[place] as usize, terminal));
                    wishes
                        .filter(|&wish| self.is_possible(before, wish))
                        .collect()
                };
                let seconds = step_back(&seconds, second.1);
                for first in step_back(&firsts, first.1) {
                    let pairs = seconds.iter().map(|&second| (before, first, second));
                    open.extend(pairs.filter(|&pair| seen.insert(pair)));
                }
            }
        }
        false
    }

    /// The kernel places that hand the terminal on to the wish's place.
    pub(super) fn kernel_sources(&self, id: StateId, (place, terminal): Wish) -> Vec<usize> {
        let state = &self.graph.states[id];
        let mut places = vec![place];
        let mut next = 0;
        while let Some(&callee) = places.get(next) {
            for call in state.calls.iter().filter(|call| call.to == callee) {
                let passes = self.graph.parts[call.after]
                    .opening
                    .passing
                    .contains(terminal);
                if passes
                    && self.is_possible(id, (call.from, terminal))
                    && !places.contains(&call.from)
                {
                    places.push(call.from);
                }
            }
            next += 1;
        }
        places.retain(|&place| place < state.kernel_len);
        places
    }
}
