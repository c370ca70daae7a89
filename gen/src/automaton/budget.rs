//! Bounds the memory and the time that building the states may take.

use super::graph::{Graph, StateId};
use super::lookaheads::Lookaheads;
use crate::diagnostic::{Diagnostic, Kind};
use crate::specialize::Symbol;

/// How many entries, on average, each of the permitted states may hold.
const SIZE_PER_STATE: usize = 20;
/// A set of this many terminals counts as one more entry.
const TERMINALS_PER_ENTRY: usize = 1_024;

/// What is left of `state_limit` for one pass over the states.
pub(super) struct Budget {
    states: usize,
    entries: usize,
}

pub(super) type Spent = Result<(), Box<Diagnostic>>;

impl Budget {
    pub(super) fn new(graph: &Graph) -> Self {
        let states = graph.instances.terms.grammar.limits.states;
        let entries = states.saturating_mul(SIZE_PER_STATE);
        Self { states, entries }
    }

    /// Pays for a state, or for a copy of it.
    pub(super) fn add_state(&mut self, graph: &Graph, id: StateId) -> Spent {
        let left = self.states.checked_sub(1);
        self.states = left.ok_or_else(|| too_large(graph, id))?;
        let state = &graph.states[id];
        let per_set = 2 + graph.instances.terminals.len() / TERMINALS_PER_ENTRY;
        self.spend(graph, id, state.parts.len() * per_set + state.sources.len())
    }

    pub(super) fn spend(&mut self, graph: &Graph, id: StateId, entries: usize) -> Spent {
        let left = self.entries.checked_sub(entries);
        self.entries = left.ok_or_else(|| too_large(graph, id))?;
        Ok(())
    }
}

/// The tables have an entry for each lookahead of a reduction, unless a state can do nothing else.
pub(super) fn check_reductions(graph: &Graph, lookaheads: &Lookaheads) -> Spent {
    let mut budget = Budget::new(graph);
    for (id, state) in graph.states.entries() {
        if state.parts.len() == 1 && state.edges.is_empty() {
            continue;
        }
        for (place, &part) in state.parts.iter().enumerate() {
            if !graph.parts[part].complete.is_empty() {
                budget.spend(graph, id, lookaheads.sets[id][place].len())?;
            }
        }
    }
    Ok(())
}

fn too_large(graph: &Graph, reached: StateId) -> Box<Diagnostic> {
    let instances = graph.instances;
    let limit = instances.terms.grammar.limits.states;
    let nonterminal = graph.parts[graph.states[reached].parts[0]].nonterminal;
    let name = instances.name(Symbol::Nonterminal(nonterminal));
    let error = Diagnostic::new(Kind::Limit, "the parser's tables would be too large")
        .label(
            instances.instance(nonterminal).call,
            format!("the limit is reached in `{name}`"),
        )
        .note(format!(
            "the limit is {limit} states, of {SIZE_PER_STATE} entries on average"
        ))
        .help(format!(
            "if this is meant, raise it: `#![state_limit = {}]`",
            limit.saturating_mul(10)
        ));
    Box::new(error)
}
