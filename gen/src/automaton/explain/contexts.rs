//! The shortest ways from an entry point to a state, on which given lookaheads really hold.
//!
//! This walks back as `Lanes::meet` does, so each way is one of canonical LR(1).

use super::costs::{Costs, LONGEST};
use super::frontier::Frontier;
use crate::automaton::graph::StateId;
use crate::automaton::lanes::{Lanes, Wish};

const STEP_LIMIT: usize = 100_000;
/// Once there is one way, more are a luxury.
const STEPS_FOR_MORE: usize = 2_000;

/// Each state from an entry point's on, with the index of the edge that leaves it.
pub(super) struct Context {
    pub start: StateId,
    pub edges: Vec<(StateId, u32)>,
    pub cost: u32,
}

/// Up to `count` ways, shortest first. Adds its work to `steps`.
pub(super) fn find(
    lanes: &Lanes,
    costs: &Costs,
    state: StateId,
    wishes: [Option<Wish>; 2],
    count: usize,
    steps: &mut usize,
) -> Vec<Context> {
    let graph = lanes.graph;
    let mut found = Vec::new();
    let mut frontier = Frontier::new(count);
    frontier.push(None, None, (state, wishes), (0, costs.distances[state]));
    let mut limit = STEP_LIMIT;
    while let Some(visit) = frontier.pop().filter(|_| found.len() < count) {
        let (state, wishes) = visit.node;
        if frontier.steps() > limit || visit.cost.saturating_add(costs.distances[state]) > LONGEST {
            break;
        }
        // A wish that holds on every way here asks nothing more.
        let wishes = wishes.map(|wish| wish.filter(|&wish| !lanes.is_certain(state, wish)));
        if lanes.predecessors(state).is_empty() && wishes == [None, None] {
            found.push(Context {
                start: state,
                edges: frontier.steps_back(visit).flatten().collect(),
                cost: visit.cost,
            });
            limit = limit.min(frontier.steps() + STEPS_FOR_MORE);
        }
        let places = wishes.map(|wish| Some((lanes.kernel_sources(state, wish?), wish?.1)));
        for &(before, index) in lanes.predecessors(state).iter().rev() {
            let from = &graph.states[before];
            let edge = &from.edges[index as usize];
            let step_back = |side: usize| -> Vec<Option<Wish>> {
                let Some((places, terminal)) = &places[side] else {
                    return vec![None];
                };
                let sources = places.iter().map(|&place| from.sources(edge)[place]);
                let wishes = sources.map(|source| (source as usize, *terminal));
                let possible = wishes.filter(|&wish| lanes.is_possible(before, wish));
                possible.map(Some).collect()
            };
            let price = (costs.of_label(graph, edge.label), costs.distances[before]);
            let seconds = step_back(1);
            for first in step_back(0) {
                for &second in &seconds {
                    let node = (before, [first, second]);
                    frontier.push(Some(visit), Some((before, index)), node, price);
                }
            }
        }
    }
    *steps += frontier.steps();
    found
}
