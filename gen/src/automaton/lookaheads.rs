//! The terminals that can follow each part of each state.
//!
//! A state stands for all the canonical LR(1) states that were merged into it. The *possible*
//! lookaheads are their union, and the *certain* ones their intersection. Only a terminal that is
//! possible but not certain can show that a merge happened.

use std::collections::VecDeque;
use std::mem::{replace, take};

use super::graph::{Graph, State, StateId};
use super::parts::{PartId, Parts};
use crate::specialize::TerminalSet;
use crate::util::{Id, IdVec};

/// A set for each place of each state.
#[derive(Clone, Debug, Default)]
pub(super) struct Lookaheads {
    pub sets: IdVec<StateId, Vec<TerminalSet>>,
}

/// States to look at again, each at most once at a time.
pub(super) struct Queue {
    waiting: VecDeque<StateId>,
    is_waiting: IdVec<StateId, bool>,
}

impl Queue {
    pub(super) fn new(state_count: usize, states: impl IntoIterator<Item = StateId>) -> Self {
        let mut queue = Self {
            waiting: VecDeque::new(),
            is_waiting: IdVec::filled(false, state_count),
        };
        states.into_iter().for_each(|state| queue.push(state));
        queue
    }

    pub(super) fn push(&mut self, state: StateId) {
        if !replace(&mut self.is_waiting[state], true) {
            self.waiting.push_back(state);
        }
    }

    pub(super) fn pop(&mut self) -> Option<StateId> {
        let state = self.waiting.pop_front()?;
        self.is_waiting[state] = false;
        Some(state)
    }
}

impl Lookaheads {
    /// The lookaheads that begin the rest of some part for which `is_source` holds.
    pub(super) fn possible(graph: &Graph, is_source: impl Fn(PartId) -> bool) -> Self {
        let mut lookaheads = Self::default();
        lookaheads.extend(graph, &[], is_source);
        lookaheads
    }

    /// Catches up with a graph that has new states, and new edges from the `changed` ones.
    pub(super) fn extend(
        &mut self,
        graph: &Graph,
        changed: &[StateId],
        is_source: impl Fn(PartId) -> bool,
    ) {
        let states = &graph.states;
        let new = (self.sets.len()..states.len()).map(StateId::new);
        for id in new.clone() {
            let mut sets = vec![graph.instances.no_terminals(); states[id].parts.len()];
            add_firsts(&states[id], &graph.parts, &mut sets, &is_source);
            self.sets.push(sets);
        }
        let mut queue = Queue::new(states.len(), changed.iter().copied().chain(new));
        while let Some(id) = queue.pop() {
            pass_on(&states[id], &graph.parts, &mut self.sets[id]);
            self.follow_edges(id, &states[id], TerminalSet::add, &mut queue);
        }
    }

    pub(super) fn certain(&self, graph: &Graph) -> Self {
        let mut certain = self.clone();
        let mut queue = Queue::new(graph.states.len(), graph.states.ids());
        while let Some(id) = queue.pop() {
            close(&graph.states[id], &graph.parts, &mut certain.sets[id]);
            certain.follow_edges(id, &graph.states[id], TerminalSet::keep, &mut queue);
        }
        certain
    }

    /// `combine`s each set into those that it moves to, and queues the states that change.
    fn follow_edges(
        &mut self,
        id: StateId,
        state: &State,
        combine: impl Fn(&mut TerminalSet, &TerminalSet) -> bool,
        queue: &mut Queue,
    ) {
        let mut here = take(&mut self.sets[id]);
        for edge in &state.edges {
            let sources = state.sources(edge);
            let mut place = 0;
            while place < sources.len() {
                let source = sources[place] as usize;
                let has_changed = if edge.target == id {
                    let moved = here[source].clone();
                    combine(&mut here[place], &moved)
                } else {
                    combine(&mut self.sets[edge.target][place], &here[source])
                };
                if has_changed {
                    queue.push(edge.target);
                }
                place += 1;
            }
        }
        self.sets[id] = here;
    }
}

/// Works out the sets beyond the kernel from those of the kernel.
pub(super) fn close(state: &State, parts: &Parts, sets: &mut [TerminalSet]) {
    for set in &mut sets[state.kernel_len..] {
        set.clear();
    }
    add_firsts(state, parts, sets, |_| true);
    pass_on(state, parts, sets);
}

fn add_firsts(
    state: &State,
    parts: &Parts,
    sets: &mut [TerminalSet],
    is_source: impl Fn(PartId) -> bool,
) {
    for call in &state.calls {
        if is_source(call.after) {
            sets[call.to].add(&parts[call.after].opening.first);
        }
    }
}

/// Where a call can end its caller, what follows the caller follows the callee.
fn pass_on(state: &State, parts: &Parts, sets: &mut [TerminalSet]) {
    // Calls are ordered by caller, so only a change further back needs another round.
    let mut is_settled = false;
    while !is_settled {
        is_settled = true;
        for call in &state.calls {
            let passing = &parts[call.after].opening.passing;
            if call.from < call.to {
                let (callers, callees) = sets.split_at_mut(call.to);
                callees[0].add_masked(&callers[call.from], passing);
            } else if call.to < call.from {
                let (callees, callers) = sets.split_at_mut(call.from);
                is_settled &= !callees[call.to].add_masked(&callers[0], passing);
            }
        }
    }
}
