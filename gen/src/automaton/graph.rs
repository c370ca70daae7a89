//! States and the edges between them, without lookaheads.

use std::ops::Range;

use super::parts::{PartId, Parts};
use crate::specialize::{Instances, NonterminalId, TerminalId};
use crate::util::{Id, IdVec, Interner, define_id};

define_id!(StateId);
define_id!(
    /// A set of nonterminals that a goto advances over. A single one has its own number.
    GotoId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    Shift(TerminalId),
    Goto(GotoId),
}

/// Within a state, a part is known by its *place* in `parts`. Each place has its own lookaheads.
#[derive(Clone, Debug)]
pub(super) struct State {
    /// The LALR state of which this is a copy, or the state itself.
    pub core: StateId,
    /// The kernel, sorted, and then the start of each nonterminal that may begin here.
    pub parts: Vec<PartId>,
    pub kernel_len: usize,
    pub calls: Vec<Call>,
    /// Sorted by label.
    pub edges: Vec<Edge>,
    /// For each edge and each place in its target's kernel, the place here that moves there.
    pub sources: Vec<u32>,
}

/// The part at `from` has the nonterminal that starts at `to` after its dot, and goes on as `after`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub from: usize,
    pub to: usize,
    pub after: PartId,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub label: Label,
    pub target: StateId,
    pub sources: Range<u32>,
}

impl State {
    pub(super) fn edge(&self, label: Label) -> Option<&Edge> {
        let found = self.edges.binary_search_by_key(&label, |edge| edge.label);
        found.ok().map(|index| &self.edges[index])
    }

    #[inline(always)]
    pub(super) fn sources(&self, edge: &Edge) -> &[u32] {
        &self.sources[edge.sources.start as usize..edge.sources.end as usize]
    }

    pub(super) fn shifts(&self) -> impl Iterator<Item = (TerminalId, StateId)> {
        self.edges.iter().map_while(|edge| match edge.label {
            Label::Shift(terminal) => Some((terminal, edge.target)),
            Label::Goto(_) => None,
        })
    }
}

/// The first states are those of the entry points, in order.
pub(super) type States = IdVec<StateId, State>;

pub(super) struct Graph<'a> {
    pub instances: &'a Instances<'a>,
    pub parts: Parts<'a>,
    pub gotos: Interner<GotoId, Vec<NonterminalId>>,
    pub states: States,
}

impl Graph<'_> {
    pub(super) fn starts(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.instances.rules.starts.len()).map(StateId::new)
    }

    /// For each state, the states that lead to it, each with the index of its edge.
    pub(super) fn predecessors(&self) -> IdVec<StateId, Vec<(StateId, u32)>> {
        let mut predecessors = IdVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.entries() {
            for (index, edge) in state.edges.iter().enumerate() {
                predecessors[edge.target].push((id, index as u32));
            }
        }
        predecessors
    }
}
