//! Copies states until every decision is the one that canonical LR(1) would make.
//!
//! Walking back from the sensitive lookaheads marks those that can change a decision further on.
//! Walking forward is then the canonical construction, blind to all other lookaheads, so it copies
//! only the states along those lanes.

use super::budget::Budget;
use super::graph::{StateId, States};
use super::lanes::{Lanes, Wish};
use super::lookaheads::{Lookaheads, Queue, close};
use crate::diagnostic::Diagnostic;
use crate::specialize::TerminalSet;
use crate::util::{Id, Interner};

pub(super) fn split(
    lanes: &Lanes,
    sensitive: &[(StateId, Wish)],
) -> Result<States, Box<Diagnostic>> {
    let graph = lanes.graph;
    let relevant = relevant_lookaheads(lanes, sensitive);
    let has_relevant: Vec<_> = (graph.states.iter().zip(relevant.sets.iter()))
        .map(|(state, sets)| sets[..state.kernel_len].iter().any(|set| !set.is_empty()))
        .collect();

    // A copy is its core and the relevant lookaheads of its kernel, if there are any.
    let mut copies: Interner<StateId, (StateId, Vec<TerminalSet>)> = Interner::default();
    for start in graph.starts() {
        copies.intern((start, Vec::new()));
    }
    let mut states = States::default();
    let mut budget = Budget::new(graph);
    while states.len() < copies.len() {
        let (core, kernel) = copies[StateId::new(states.len())].clone();
        budget.add_state(graph, core)?;
        let original = &graph.states[core];
        let mut sets = Vec::new();
        if original
            .edges
            .iter()
            .any(|edge| has_relevant[edge.target.index()])
        {
            sets = lanes.certain().sets[core].clone();
            for (set, known) in sets.iter_mut().zip(&kernel) {
                set.add(known);
            }
            close(original, &graph.parts, &mut sets);
        }
        let mut state = original.clone();
        for edge in &mut state.edges {
            let mut kernel = Vec::new();
            if has_relevant[edge.target.index()] {
                for (&source, wanted) in original
                    .sources(edge)
                    .iter()
                    .zip(&relevant.sets[edge.target])
                {
                    let mut set = sets[source as usize].clone();
                    set.keep(wanted);
                    kernel.push(set);
                }
            }
            edge.target = copies.intern((edge.target, kernel));
        }
        states.push(state);
    }
    Ok(states)
}

/// The uncertain lookaheads that flow into a sensitive one.
fn relevant_lookaheads(lanes: &Lanes, sensitive: &[(StateId, Wish)]) -> Lookaheads {
    let graph = lanes.graph;
    let mut uncertain = lanes.possible.clone();
    let mut relevant = lanes.possible.clone();
    for id in graph.states.ids() {
        for (place, certain) in lanes.certain().sets[id].iter().enumerate() {
            uncertain.sets[id][place].subtract(certain);
            relevant.sets[id][place].clear();
        }
    }
    for &(id, (place, terminal)) in sensitive {
        if uncertain.sets[id][place].contains(terminal) {
            relevant.sets[id][place].insert(terminal);
        }
    }

    let mut queue = Queue::new(graph.states.len(), sensitive.iter().map(|(id, _)| *id));
    while let Some(id) = queue.pop() {
        let state = &graph.states[id];
        let sets = &mut relevant.sets[id];
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            for call in state.calls.iter().rev() {
                let mut passed = sets[call.to].clone();
                passed.keep(&graph.parts[call.after].opening.passing);
                is_settled &= !sets[call.from].add_masked(&passed, &uncertain.sets[id][call.from]);
            }
        }
        let kernel = sets[..state.kernel_len].to_vec();
        for &(before, edge) in lanes.predecessors(id) {
            let from = &graph.states[before];
            for (&source, wanted) in from.sources(&from.edges[edge as usize]).iter().zip(&kernel) {
                let source = source as usize;
                if relevant.sets[before][source].add_masked(wanted, &uncertain.sets[before][source])
                {
                    queue.push(before);
                }
            }
        }
    }
    relevant
}
