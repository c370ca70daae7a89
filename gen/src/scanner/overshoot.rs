//! Where the scanner can read without bound past the end of the token that it returns.
//!
//! Only there can scanning take more than linear time, so only there is a memo consulted. The
//! scanner enters a cycle only if a candidate is live in it. So a cycle does no harm if one of its
//! states is sure to accept all that is live, or if failing in it ends the parse.

use super::cycles::Cycles;
use super::guard::ANYWHERE;
use super::machine::Machine;
use crate::specialize::TerminalSet;

/// For each state, whether its component holds such a cycle. With `survives_failure`, scanning
/// can go on even where nothing matches.
pub(super) fn overshooting(machine: &Machine, survives_failure: bool) -> Vec<bool> {
    let rows = &machine.dfa.rows;
    let can_fail = |state: usize| {
        let mut live = machine.live[state].iter();
        machine.cycles.is_cyclic[state] && live.any(|t| machine.sure_befores(state, t) != ANYWHERE)
    };
    let mut risky: Vec<_> = (0..rows.len()).map(can_fail).collect();
    if !survives_failure {
        let relevant = machine.cycles.gather(rows, risky.clone(), |a, b| *a |= b);
        for (risky, earlier) in risky.iter_mut().zip(fallbacks(machine, &relevant)) {
            *risky = *risky && !earlier.is_empty();
        }
    }
    let mut components = vec![false; rows.len()];
    let on_cycles = Cycles::new(rows, |state| risky[state]).is_cyclic;
    for (&component, is_on_cycle) in machine.cycles.component.iter().zip(on_cycles) {
        components[component] |= is_on_cycle;
    }
    let of_states = machine.cycles.component.iter();
    of_states.map(|&component| components[component]).collect()
}

/// For each relevant state, the terminals whose shorter matches the scanner can fall back to.
fn fallbacks(machine: &Machine, relevant: &[bool]) -> Vec<TerminalSet> {
    let mut empty = machine.live[0].clone();
    empty.subtract(&machine.live[0]);
    let mut fallbacks = vec![empty; relevant.len()];
    let mut pending = machine.cycles.order.clone();
    pending.retain(|&state| relevant[state]);
    while let Some(state) = pending.pop() {
        for edge in machine.dfa.rows[state]
            .iter()
            .filter(|e| relevant[e.target])
        {
            let mut carried = fallbacks[state].clone();
            for &accept in machine.accepts(state) {
                if machine.lasting_befores(accept, edge) != 0 {
                    carried.insert(accept.terminal);
                }
            }
            for accept in machine.accepts(edge.target) {
                if machine.sure_befores(edge.target, accept.terminal) == ANYWHERE {
                    carried.remove(accept.terminal);
                }
            }
            if fallbacks[edge.target].add(&carried) {
                pending.push(edge.target);
            }
        }
    }
    fallbacks
}
