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
    let both = [&instances.rules, &instances.general];
    let nonterminals = both.iter().flat_map(|rules| rules.nonterminals.iter());
    let roles = nonterminals.map(|nonterminal| instances.instances[nonterminal.instance].role);
    let productions = both.map(|rules| rules.productions.len().saturating_sub(rules.starts.len()));
    let merged = automaton
        .reductions
        .iter()
        .filter(|each| each.members.len() > 1);
    let sharing = automaton.sharing;
    let mut stats = vec![
        (
            "instances",
            roles.filter(|&role| role == Role::Whole).count(),
        ),
        ("productions", productions.iter().sum()),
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
    ];
    if let Some(general) = parts.general {
        stats.extend([
            ("general_states", general.candidates.len()),
            ("called_rules", general.called_rules),
        ]);
    }
    stats
}
