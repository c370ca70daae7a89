//! The counts that `parlour stats` prints.

use crate::automaton::Automaton;
use crate::emit::{Output, Parts};
use crate::specialize::Role;

pub(crate) fn gather(
    parts: &Parts,
    automaton: &Automaton,
    output: &Output,
) -> Vec<(&'static str, usize)> {
    let instances = parts.instances;
    let rules = &instances.rules;
    let roles = rules
        .nonterminals
        .ids()
        .map(|id| instances.instance(id).role);
    let merged = automaton
        .reductions
        .iter()
        .filter(|each| each.members.len() > 1);
    let sharing = automaton.sharing;
    vec![
        (
            "instances",
            roles.filter(|&role| role == Role::Whole).count(),
        ),
        ("productions", rules.productions.len() - rules.starts.len()),
        // The end of the input and unknown text are terminals, but no tokens.
        ("tokens", parts.tables.terminals - 2),
        ("states", sharing.states),
        ("split_states", sharing.split_states),
        ("substate_uses", sharing.substate_uses),
        ("substates", sharing.substates),
        ("merged_reductions", merged.count()),
        ("functions", output.functions),
        ("reduce_arms", parts.program.arms.arms.len()),
        ("table_rows", parts.tables.rows),
        ("table_bytes", output.table_bytes),
        ("output_bytes", output.rust.len()),
    ]
}
