//! Automaton -> the arms and the compact tables that the runtime drives.

mod arms;
mod chains;
pub(crate) mod comb;
mod lines;
mod packing;
mod plans;
mod stored;

pub(crate) use arms::{Arm, Kind, Operation, Value};
pub(crate) use packing::{Encoding, Packed};
pub(crate) use plans::{Plan, Program, Replay, arm_number, plan};

use crate::automaton::{Automaton, Candidates, ReductionId};
use crate::specialize::{Instances, Symbol, TyId};
use crate::util::{Id, IdVec, Interner, components, define_id};
use packing::Packer;

define_id!(CandidatesId);

/// Which arm each reduction runs, by the runtime's numbers.
#[derive(Debug)]
pub(crate) struct Dispatch {
    pub arms: IdVec<ReductionId, u32>,
    pub lengths: Vec<usize>,
    /// The arm that reduces one symbol and does nothing else.
    pub passing_arm: Option<u32>,
}

/// The runtime's states are the lines of these tables. The first are those of the entry points.
#[derive(Debug)]
pub(crate) struct Tables {
    pub packed: Packed,
    pub encoding: Encoding,
    pub rows: usize,
    /// For each arm, by the runtime's numbers.
    pub timings: Vec<Timing>,
    /// How many terminals are no skips.
    pub terminals: usize,
    pub candidates: IdVec<CandidatesId, Candidates>,
    /// For each state; empty if the user's own lexer supplies the tokens.
    pub candidates_of: Vec<CandidatesId>,
    /// For each state, what the symbol that leads to it left on the value stacks. Only for recovery.
    pub stored: Vec<TyId>,
}

/// Whether an arm runs in steps that only reduce, and in steps that shift first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timing {
    pub before_shift: bool,
    pub after_shift: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    BySize,
    /// So that tests can try combs on small grammars.
    #[cfg(test)]
    Combs,
}

pub(crate) fn build(
    instances: &Instances,
    automaton: &Automaton,
    dispatch: &Dispatch,
    shape: Shape,
) -> Tables {
    let entries = instances.rules.starts.len();
    let (mut lines, columns) = lines::from_automaton(automaton, dispatch, entries);
    if let Some(passing_arm) = dispatch.passing_arm {
        chains::skip(&mut lines, passing_arm, &dispatch.lengths);
        lines::shift_past_passing(&mut lines, passing_arm);
        lines = lines::without_unreachable(lines, entries);
    }

    let tokens = instances
        .terminals
        .iter()
        .map(|terminal| terminal.token(instances.terms.grammar));
    let packer = Packer {
        encoding: Encoding::new(dispatch.lengths.len(), lines.len().max(columns)),
        terminals: tokens
            .filter(|token| !token.is_some_and(|token| token.is_skip))
            .count(),
        columns,
        lengths: &dispatch.lengths,
        allows_empty_defaults: !has_hidden_left_recursion(instances),
    };
    let packed = if shape == Shape::BySize && packer.fits_matrix(&lines) {
        packer.matrix(&lines)
    } else {
        packer.combs(&lines)
    };

    let mut candidates = Interner::default();
    let of_lines = lines
        .iter()
        .filter_map(|line| automaton.candidates.get(line.state.index()));
    let candidates_of = of_lines
        .map(|each| candidates.intern(each.clone()))
        .collect();
    Tables {
        packed,
        encoding: packer.encoding,
        rows: lines.len(),
        timings: lines::timings(&lines, dispatch.lengths.len()),
        terminals: packer.terminals,
        candidates: candidates.into_values(),
        candidates_of,
        stored: stored::types(instances, automaton, &lines),
    }
}

/// Precedence can let such a grammar through. Empty reductions by default would then never end.
fn has_hidden_left_recursion(instances: &Instances) -> bool {
    let rules = &instances.rules;
    let is_nullable = rules.deriving(|_| false);
    let mut successors = vec![Vec::new(); rules.nonterminals.len()];
    let mut hidden = Vec::new();
    for production in rules.productions.iter() {
        for (position, symbol) in production.rhs.iter().enumerate() {
            let Symbol::Nonterminal(used) = *symbol else {
                break;
            };
            successors[production.lhs.index()].push(used.index());
            if position > 0 {
                hidden.push((production.lhs.index(), used.index()));
            }
            if !is_nullable[used] {
                break;
            }
        }
    }
    let component = components(&successors);
    hidden
        .iter()
        .any(|&(user, used)| component[user] == component[used])
}
