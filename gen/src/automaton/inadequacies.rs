//! Sorts the contested terminals of the LALR graph into true conflicts, and decisions that merging
//! may have changed.

use super::decisions::{Clash, Completion, Decision, wanting};
use super::graph::{Label, StateId};
use super::lanes::{Lanes, Wish};
use crate::specialize::{ProductionId, TerminalId};
use crate::util::Set;

/// Rules that all clash with each other have the square of their number. No real grammar comes near.
pub(super) const CONFLICT_LIMIT: usize = 20_000;

/// A conflict that canonical LR(1) has too. It is plain data: `explain` does the telling.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conflict {
    pub state: StateId,
    pub terminal: TerminalId,
    pub reduce: ProductionId,
    /// Another reduction, or else a shift.
    pub rival: Option<ProductionId>,
}

#[derive(Debug, Default)]
pub(super) struct Inadequacies {
    /// One for each pair of productions, or production and shifted terminal, up to the limit.
    pub conflicts: Vec<Conflict>,
    /// Lookaheads on which a decision hangs, and that depend on the way to the state.
    pub sensitive: Vec<(StateId, Wish)>,
}

pub(super) fn find(lanes: &Lanes) -> Inadequacies {
    let graph = lanes.graph;
    let mut found = Inadequacies::default();
    let mut causes = Set::default();
    for state in graph.states.ids() {
        let completions = graph.completions(state, &lanes.possible.sets[state]);
        for terminal in graph.contested(state, &completions).iter() {
            let wish = |completion: &Completion| (completion.place, terminal);
            let wishes = wanting(&completions, terminal).into_iter().map(wish);
            let clashes = match graph.decide(state, &completions, terminal) {
                Decision::Conflict(clashes) => clashes,
                Decision::Nothing | Decision::Shift => continue,
                // Where the reductions' lookahead is absent, canonical LR(1) would shift.
                Decision::Reduce(_) | Decision::Forbid => {
                    let can_shift = graph.states[state].edge(Label::Shift(terminal)).is_some();
                    if !can_shift || wishes.clone().any(|wish| lanes.is_certain(state, wish)) {
                        continue;
                    }
                    Vec::new()
                }
            };
            for clash in clashes {
                let (first, second) = match clash {
                    Clash::WithShift(first) => (first, None),
                    Clash::Between(first, second) => (first, Some(second)),
                };
                let rival = second.map(|second| second.production);
                let cause = (first.production, rival.ok_or(terminal));
                let is_real =
                    || second.is_none_or(|second| lanes.meet(state, wish(first), wish(second)));
                if !causes.contains(&cause) && is_real() {
                    causes.insert(cause);
                    found.conflicts.push(Conflict {
                        state,
                        terminal,
                        reduce: first.production,
                        rival,
                    });
                }
                if found.conflicts.len() == CONFLICT_LIMIT {
                    return found;
                }
            }
            found.sensitive.extend(wishes.map(|wish| (state, wish)));
        }
    }
    found
}
