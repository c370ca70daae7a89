//! The finished automaton: one action for each state and terminal.

use super::candidates::Candidates;
use super::decisions::Decision;
use super::graph::{GotoId, Graph, Label, StateId};
use super::lookaheads::Lookaheads;
use crate::specialize::{ProductionId, TerminalId, TerminalSet};
use crate::util::{Id, IdVec, Interner, Set, define_id};

define_id!(ReductionId);

#[derive(Debug)]
pub(crate) struct Automaton {
    /// The first are those of the entry points. Some may be unreachable.
    pub rows: IdVec<StateId, Row>,
    pub reductions: IdVec<ReductionId, Reduction>,
    /// Empty if the user's own lexer supplies the tokens.
    pub candidates: IdVec<StateId, Candidates>,
    pub is_reachable: IdVec<StateId, bool>,
    pub sharing: Sharing,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sharing {
    pub states: usize,
    /// The states beyond those of LALR.
    pub split_states: usize,
    pub substates: usize,
    pub substate_uses: usize,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub shifts: Vec<(TerminalId, StateId)>,
    pub reductions: Vec<(ReductionId, TerminalSet)>,
    /// Errors by `nonassoc`.
    pub forbidden: TerminalSet,
    /// Errors by a guard. Any other error would still be found after reducing.
    pub refused: TerminalSet,
    pub gotos: Vec<(GotoId, StateId)>,
}

/// One alternative, complete under one or more instances.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reduction {
    pub members: Vec<ProductionId>,
    pub goto: GotoId,
}

/// `joint` holds the lookaheads of the LALR graph, for which the gotos were made. They may keep an
/// instance in a reduction that `lookaheads` would drop; the terminal then drops it one step later.
pub(super) fn finish(
    graph: &Graph,
    lookaheads: &Lookaheads,
    joint: &Lookaheads,
    candidates: IdVec<StateId, Candidates>,
) -> Automaton {
    let mut reductions = Interner::default();
    let rows = graph
        .states
        .ids()
        .map(|id| row(graph, id, lookaheads, joint, &mut reductions));
    let rows: IdVec<_, _> = rows.collect();
    let reductions = reductions.into_values();
    let is_reachable = reachable(graph, &rows, &reductions);

    let mut sharing = Sharing::default();
    let mut cores = Set::default();
    let mut substates = Set::default();
    for (_, state) in graph.states.entries().filter(|(id, _)| is_reachable[*id]) {
        sharing.states += 1;
        sharing.split_states += usize::from(!cores.insert(state.core));
        sharing.substate_uses += state.parts.len();
        substates.extend(state.parts.iter().map(|&part| graph.parts[part].substate));
    }
    sharing.substates = substates.len();
    Automaton {
        rows,
        reductions,
        candidates,
        is_reachable,
        sharing,
    }
}

fn row(
    graph: &Graph,
    id: StateId,
    lookaheads: &Lookaheads,
    joint: &Lookaheads,
    reductions: &mut Interner<ReductionId, Reduction>,
) -> Row {
    let (instances, state) = (graph.instances, &graph.states[id]);
    let gotos = state.edges.iter().filter_map(|edge| match edge.label {
        Label::Goto(goto) => Some((goto, edge.target)),
        Label::Shift(_) => None,
    });
    let mut row = Row {
        shifts: state.shifts().collect(),
        reductions: Vec::new(),
        forbidden: instances.no_terminals(),
        refused: instances.no_terminals(),
        gotos: gotos.collect(),
    };
    let completions = graph.completions(id, &lookaheads.sets[id]);
    if completions.is_empty() {
        return row;
    }
    let merged = graph.completions(id, &joint.sets[state.core]);
    let contested = graph.contested(id, &merged);
    let mut reduce = |members: Vec<ProductionId>, terminals: TerminalSet| {
        let Some(goto) = graph.gotos.find(&graph.left_sides(&members)) else {
            return;
        };
        let reduction = reductions.intern(Reduction { members, goto });
        match row
            .reductions
            .iter_mut()
            .find(|(known, _)| *known == reduction)
        {
            Some((_, known)) => _ = known.add(&terminals),
            None => row.reductions.push((reduction, terminals)),
        }
    };

    let mut wanted = graph.shifted(id);
    for completion in &completions {
        wanted.add(&completion.terminals);
        if let Some(refused) = &instances.rules.productions[completion.production].refused {
            row.refused.add(refused);
        }
        let mut alone = completion.terminals.clone();
        alone.subtract(&contested);
        if !alone.is_empty() {
            reduce(vec![completion.production], alone);
        }
    }
    row.refused.subtract(&wanted);
    let mut overruled = instances.no_terminals();
    for terminal in contested.iter() {
        match graph.decide(id, &completions, terminal) {
            Decision::Reduce(of) => {
                let only = TerminalSet::of(instances.terminals.len(), [terminal]);
                reduce(graph.members(&merged, terminal, of), only);
            }
            Decision::Forbid => _ = row.forbidden.insert(terminal),
            Decision::Shift | Decision::Nothing | Decision::Conflict(_) => continue,
        }
        overruled.insert(terminal);
    }
    row.shifts
        .retain(|(terminal, _)| !overruled.contains(*terminal));
    row
}

/// Precedence cuts shifts, and a goto is only taken if some reachable state reduces to it.
fn reachable(
    graph: &Graph,
    rows: &IdVec<StateId, Row>,
    reductions: &IdVec<ReductionId, Reduction>,
) -> IdVec<StateId, bool> {
    let mut is_reachable = IdVec::filled(false, rows.len());
    // `None` once the goto is known to be taken.
    let mut waiting = vec![Some(Vec::new()); graph.gotos.len()];
    let mut open: Vec<_> = graph.starts().collect();
    while let Some(id) = open.pop() {
        if std::mem::replace(&mut is_reachable[id], true) {
            continue;
        }
        let targets = rows[id].shifts.iter().map(|(_, target)| *target);
        open.extend(targets.filter(|&target| !is_reachable[target]));
        for (reduction, _) in &rows[id].reductions {
            open.extend(
                waiting[reductions[*reduction].goto.index()]
                    .take()
                    .unwrap_or_default(),
            );
        }
        for &(goto, target) in &rows[id].gotos {
            waiting[goto.index()]
                .as_mut()
                .unwrap_or(&mut open)
                .push(target);
        }
    }
    is_reachable
}
