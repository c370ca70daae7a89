//! Joins copies of a state again wherever that changes no decision.
//!
//! Splitting tells apart every two ways that bring different lookaheads. Two copies can still be one
//! if they never decide differently, where having no action agrees with anything, and if the same
//! holds for all that follows them.

use super::decisions::{Decision, Family};
use super::graph::{Graph, StateId, States};
use super::lanes::Wish;
use super::lookaheads::Lookaheads;
use crate::specialize::TerminalId;
use crate::util::{IdVec, Interner, Map};

/// Joining only saves space, so it may give up.
const STEP_LIMIT: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Shift,
    Reduce(Family),
    Forbid,
}

/// An outcome for each sensitive terminal of the core.
type Outcomes = Vec<Option<Outcome>>;

struct Classes<'s> {
    states: &'s States,
    parent: IdVec<StateId, StateId>,
    outcomes: IdVec<StateId, Outcomes>,
    steps: usize,
}

pub(super) fn join(graph: &Graph, sensitive: &[(StateId, Wish)]) -> States {
    let states = &graph.states;
    let mut classes = Classes {
        states,
        parent: states.ids().collect(),
        outcomes: outcomes(graph, sensitive),
        steps: 0,
    };
    let mut kept: Map<StateId, Vec<StateId>> = Map::default();
    for (id, state) in states.entries() {
        let others = kept.entry(state.core).or_default();
        if classes.root(id) == id && !others.iter().any(|&other| classes.try_join(other, id)) {
            others.push(id);
        }
    }

    let mut numbers: Interner<StateId, StateId> = Interner::default();
    let renumbered: IdVec<StateId, _> = states
        .ids()
        .map(|id| numbers.intern(classes.root(id)))
        .collect();
    let joined = numbers.iter().map(|&root| {
        let mut state = states[root].clone();
        for edge in &mut state.edges {
            edge.target = renumbered[edge.target];
        }
        state
    });
    joined.collect()
}

fn outcomes(graph: &Graph, sensitive: &[(StateId, Wish)]) -> IdVec<StateId, Outcomes> {
    let mut terminals: Map<StateId, Vec<TerminalId>> = Map::default();
    for &(core, (_, terminal)) in sensitive {
        let of_core = terminals.entry(core).or_default();
        if of_core.last() != Some(&terminal) {
            of_core.push(terminal);
        }
    }
    let lookaheads = Lookaheads::possible(graph, |_| true);
    let each = graph.states.entries().map(|(id, state)| {
        let Some(terminals) = terminals.get(&state.core) else {
            return Vec::new();
        };
        let completions = graph.completions(id, &lookaheads.sets[id]);
        let decided =
            terminals
                .iter()
                .map(|&terminal| match graph.decide(id, &completions, terminal) {
                    Decision::Shift => Some(Outcome::Shift),
                    Decision::Reduce(family) => Some(Outcome::Reduce(family)),
                    Decision::Forbid => Some(Outcome::Forbid),
                    Decision::Nothing | Decision::Conflict(_) => None,
                });
        decided.collect()
    });
    each.collect()
}

impl Classes<'_> {
    fn root(&self, mut state: StateId) -> StateId {
        while self.parent[state] != state {
            state = self.parent[state];
        }
        state
    }

    /// Joins both, and their successors pairwise, or changes nothing.
    fn try_join(&mut self, first: StateId, second: StateId) -> bool {
        let mut undo = Vec::new();
        let mut open = vec![(first, second)];
        while let Some((first, second)) = open.pop() {
            self.steps += 1;
            let (first, second) = (self.root(first), self.root(second));
            let (root, joined) = (first.min(second), first.max(second));
            if root == joined {
                continue;
            }
            let pairs = self.outcomes[root].iter().zip(&self.outcomes[joined]);
            let agree = pairs
                .clone()
                .all(|(a, b)| a.is_none() || b.is_none() || a == b);
            if !agree || self.steps > STEP_LIMIT {
                for (root, joined, outcomes) in undo.into_iter().rev() {
                    self.outcomes[root] = outcomes;
                    self.parent[joined] = joined;
                }
                return false;
            }
            let both = pairs.map(|(a, b)| a.or(*b)).collect();
            undo.push((
                root,
                joined,
                std::mem::replace(&mut self.outcomes[root], both),
            ));
            self.parent[joined] = root;
            let edges = self.states[root]
                .edges
                .iter()
                .zip(&self.states[joined].edges);
            open.extend(
                edges
                    .map(|(a, b)| (a.target, b.target))
                    .filter(|(a, b)| a != b),
            );
        }
        true
    }
}
