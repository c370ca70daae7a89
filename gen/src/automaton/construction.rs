//! Builds the LALR graph, with a goto for each set of instances that reduce together.
//!
//! Which instances are complete together depends on lookaheads, and lookaheads on the gotos, so the
//! two grow in turns. A grammar in which no instances meet needs one turn.

use super::budget::{self, Budget, Spent};
use super::graph::{Call, Edge, GotoId, Graph, Label, State, StateId};
use super::lookaheads::Lookaheads;
use super::parts::{PartId, Parts};
use super::substates::Substates;
use crate::diagnostic::Diagnostic;
use crate::specialize::{Instances, NonterminalId, Symbol, TerminalId};
use crate::util::{Id, IdVec, Interner, Map, Sorting};

/// A part that moves on, and the place that it comes from.
type Moved = (PartId, u32);

struct Builder<'a> {
    graph: Graph<'a>,
    by_kernel: Map<Vec<PartId>, StateId>,
    /// The same for kernels of one part, which most are.
    by_part: IdVec<PartId, Option<StateId>>,
    expanded: usize,
    /// Scratch space for `expand`, empty in between. `moved` is indexed by terminal, then goto.
    places: IdVec<NonterminalId, Option<usize>>,
    moved: Vec<Vec<Moved>>,
}

pub(super) fn build<'a>(
    instances: &'a Instances<'a>,
    substates: &'a mut Substates,
) -> Result<(Graph<'a>, Lookaheads), Box<Diagnostic>> {
    let nonterminals = &instances.rules.nonterminals;
    let parts = Parts::new(instances, substates);
    let mut gotos = Interner::default();
    for id in nonterminals.ids() {
        gotos.intern(vec![id]);
    }
    let mut builder = Builder {
        by_kernel: Map::default(),
        by_part: IdVec::filled(None, parts.parts.len()),
        expanded: 0,
        places: IdVec::filled(None, nonterminals.len()),
        moved: vec![Vec::new(); instances.terminals.len() + nonterminals.len()],
        graph: Graph {
            instances,
            parts,
            gotos,
            states: IdVec::default(),
        },
    };
    for &start in &instances.rules.starts {
        builder.state_for(&[(builder.graph.parts.starts[start], 0)]);
    }
    let mut lookaheads = Lookaheads::default();
    let mut changed = Vec::new();
    let (mut space, mut time) = (Budget::new(&builder.graph), Budget::new(&builder.graph));
    loop {
        builder.expand_new_states(&mut space)?;
        lookaheads.extend(&builder.graph, &changed, |_| true);
        changed = builder.add_joint_gotos(&lookaheads, &mut time)?;
        if changed.is_empty() {
            budget::check_reductions(&builder.graph, &lookaheads)?;
            return Ok((builder.graph, lookaheads));
        }
    }
}

impl Builder<'_> {
    /// `moved` must be sorted.
    fn state_for(&mut self, moved: &[Moved]) -> StateId {
        let single = match moved {
            [(part, _)] if part.index() < self.by_part.len() => Some(*part),
            _ => None,
        };
        if let Some(part) = single
            && let Some(known) = self.by_part[part]
        {
            return known;
        }
        let kernel: Vec<_> = moved.iter().map(|(part, _)| *part).collect();
        if let Some(&known) = self.by_kernel.get(&kernel) {
            return known;
        }
        let id = self.graph.states.push(State {
            core: StateId::new(self.graph.states.len()),
            parts: kernel.clone(),
            kernel_len: kernel.len(),
            calls: Vec::new(),
            edges: Vec::new(),
            sources: Vec::new(),
        });
        match single {
            Some(part) => self.by_part[part] = Some(id),
            None => _ = self.by_kernel.insert(kernel, id),
        }
        id
    }

    fn expand_new_states(&mut self, budget: &mut Budget) -> Spent {
        while self.expanded < self.graph.states.len() {
            let id = StateId::new(self.expanded);
            self.expand(id);
            self.expanded += 1;
            budget.add_state(&self.graph, id)?;
        }
        Ok(())
    }

    fn expand(&mut self, id: StateId) {
        let terminal_count = self.graph.instances.terminals.len();
        let state = &mut self.graph.states[id];
        let mut columns = Vec::new();
        let mut from = 0;
        while from < state.parts.len() {
            for &(symbol, after) in &self.graph.parts[state.parts[from]].moves {
                let column = match symbol {
                    Symbol::Terminal(terminal) => terminal.index(),
                    Symbol::Nonterminal(called) => {
                        let to = *self.places[called].get_or_insert(state.parts.len());
                        if to == state.parts.len() {
                            state.parts.push(self.graph.parts.starts[called]);
                        }
                        state.calls.push(Call { from, to, after });
                        terminal_count + called.index()
                    }
                };
                if self.moved[column].is_empty() {
                    columns.push(column);
                }
                self.moved[column].push((after, from as u32));
            }
            from += 1;
        }
        for &part in &state.parts[state.kernel_len..] {
            self.places[self.graph.parts[part].nonterminal] = None;
        }

        columns.order();
        state.edges.reserve_exact(columns.len());
        for column in columns {
            let label = match column.checked_sub(terminal_count) {
                Some(goto) => Label::Goto(GotoId::new(goto)),
                None => Label::Shift(TerminalId::new(column)),
            };
            let mut moved = std::mem::take(&mut self.moved[column]);
            let edge = self.edge(id, label, &mut moved);
            self.graph.states[id].edges.push(edge);
            moved.clear();
            self.moved[column] = moved;
        }
    }

    fn edge(&mut self, from: StateId, label: Label, moved: &mut [Moved]) -> Edge {
        if moved.len() > 1 {
            moved.order();
        }
        let target = self.state_for(moved);
        let sources = &mut self.graph.states[from].sources;
        let start = sources.len() as u32;
        for (_, place) in moved {
            sources.push(*place);
        }
        Edge {
            label,
            target,
            sources: start..sources.len() as u32,
        }
    }

    /// Returns the states that gained an edge.
    fn add_joint_gotos(
        &mut self,
        lookaheads: &Lookaheads,
        budget: &mut Budget,
    ) -> Result<Vec<StateId>, Box<Diagnostic>> {
        let mut wanted = Vec::new();
        let mut predecessors = None;
        for state in self.graph.states.ids() {
            let size = self.graph.states[state].sources.len();
            budget.spend(&self.graph, state, 1 + size / 16)?;
            for (length, nonterminals) in self.graph.joint_reductions(state, lookaheads, budget)? {
                let predecessors = predecessors.get_or_insert_with(|| self.graph.predecessors());
                let goto = self.graph.gotos.intern(nonterminals);
                let mut origins = vec![state];
                for _ in 0..length {
                    let before = origins.iter().flat_map(|&id| &predecessors[id]);
                    origins = before.map(|(id, _)| *id).collect();
                    budget.spend(&self.graph, state, origins.len())?;
                    origins.order();
                    origins.dedup();
                }
                wanted.extend(origins.into_iter().map(|origin| (origin, goto)));
            }
        }
        let mut changed = Vec::new();
        for (origin, goto) in wanted {
            if self.add_joint_goto(origin, goto) {
                budget.spend(&self.graph, origin, self.graph.states[origin].calls.len())?;
                changed.push(origin);
            }
        }
        Ok(changed)
    }

    /// The goto advances over just the given instances. Advancing over every instance of the macro,
    /// as the paper does, would accept text that only another instance derives.
    fn add_joint_goto(&mut self, origin: StateId, goto: GotoId) -> bool {
        let label = Label::Goto(goto);
        let state = &self.graph.states[origin];
        let Err(index) = state.edges.binary_search_by_key(&label, |edge| edge.label) else {
            return false;
        };
        let mut moved: Vec<Moved> = Vec::new();
        for call in &state.calls {
            let called = self.graph.parts[state.parts[call.to]].nonterminal;
            if self.graph.gotos[goto].binary_search(&called).is_err() {
                continue;
            }
            // The calls of one part are next to each other.
            match moved.last_mut() {
                Some((after, from)) if *from as usize == call.from => {
                    *after = self.graph.parts.union(*after, call.after);
                }
                _ => moved.push((call.after, call.from as u32)),
            }
        }
        let edge = self.edge(origin, label, &mut moved);
        self.graph.states[origin].edges.insert(index, edge);
        true
    }
}
