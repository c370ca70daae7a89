//! The parse tables as static arrays, and the code that reads them.

use super::writer::Writer;
use crate::specialize::Instances;
use crate::tables::comb::Comb;
use crate::tables::{Dispatch, Packed, Tables};
use crate::util::Map;

/// Few of a comb's entries differ, so it holds only their numbers, which halves its size.
#[derive(Default)]
struct SharedEntries {
    numbers: Vec<u64>,
    /// Each is a step, and below that the terminal that it is for.
    entries: Vec<u64>,
}

impl SharedEntries {
    fn new(actions: &Comb, terminals: usize) -> Self {
        let (mut shared, mut known) = (Self::default(), Map::default());
        // The gaps are the commonest, so they get the shortest number.
        let gap = terminals as u64;
        shared.entries.push(gap);
        known.insert(gap, 0);
        let bits = terminal_bits(terminals);
        for (step, terminal) in actions.values.iter().zip(&actions.columns) {
            let entry = step << bits | terminal;
            let number = *known.entry(entry).or_insert_with(|| {
                shared.entries.push(entry);
                shared.entries.len() as u64 - 1
            });
            shared.numbers.push(number);
        }
        shared
    }
}

/// Whole bytes, with room for the number after the last terminal, which marks a gap.
fn terminal_bits(terminals: usize) -> u32 {
    (terminals.ilog2() + 1).next_multiple_of(8)
}

/// Returns how many bytes the arrays take.
pub(super) fn arrays(
    instances: &Instances,
    tables: &Tables,
    dispatch: &Dispatch,
    out: &mut Writer,
) -> usize {
    let lengths: Vec<_> = dispatch
        .lengths
        .iter()
        .map(|&length| length as u64)
        .collect();
    let shared;
    let mut arrays = vec![("LENGTHS", &lengths)];
    match &tables.packed {
        Packed::Matrix { cells, .. } => arrays.push(("CELLS", cells)),
        Packed::Combs {
            actions,
            defaults,
            gotos,
        } => {
            shared = SharedEntries::new(actions, tables.terminals);
            arrays.extend([
                ("ACTION_OFFSETS", &actions.offsets),
                ("ACTIONS", &shared.numbers),
                ("ENTRIES", &shared.entries),
                ("DEFAULTS", defaults),
                ("GOTO_OFFSETS", &gotos.offsets),
                ("GOTOS", &gotos.values),
            ]);
        }
    }
    let bytes = arrays
        .iter()
        .map(|(name, numbers)| out.numbers(name, numbers))
        .sum();

    out.open(format!("static NAMES: [&str; {}] = [", tables.terminals));
    for terminal in instances.terminals.iter().take(tables.terminals) {
        match terminal.is_error_symbol(instances.terms.grammar) {
            true => out.line("\"\","),
            false => out.line(format!("{:?},", terminal.display(instances.terms.grammar))),
        }
    }
    out.close("];");
    out.line("");
    bytes
}

/// The methods of `runtime::tables::Tables`.
pub(super) fn methods(instances: &Instances, tables: &Tables, out: &mut Writer) {
    let terminals = tables.terminals;
    let terminal_bits = terminal_bits(terminals);
    let terminal_mask = (1u64 << terminal_bits) - 1;
    let (action, goto) = match tables.packed {
        Packed::Matrix { width, .. } => (
            format!("let step = CELLS[state as usize * {width} + terminal as usize] as u64;"),
            format!("CELLS[state as usize * {width} + {terminals} + column as usize] as u32"),
        ),
        Packed::Combs { .. } => (
            format!(
                "let index = ACTION_OFFSETS[state as usize] as usize + terminal as usize;\n\
             let entry = ENTRIES[ACTIONS[index] as usize] as u64;\n\
             let is_own = entry & {terminal_mask} == terminal as u64;\n\
             let step = if is_own {{ entry >> {terminal_bits} }} else {{ DEFAULTS[state as usize] as u64 }};"
            ),
            "GOTOS[GOTO_OFFSETS[state as usize] as usize + column as usize] as u32".into(),
        ),
    };
    let bits = tables.encoding.arm_bits;
    let (mask, target_shift) = ((1u64 << bits) - 1, bits + 1);
    out.line("#[inline(always)]");
    out.item("fn action(&self, state: u32, terminal: u16) -> Step", |out| {
        out.lines(&action);
        out.line(format!(
            "Step {{ shifts: step >> {bits} & 1 == 1, arm: (step & {mask}) as u32, target: (step >> {target_shift}) as u32 }}"
        ));
    });
    out.line("#[inline(always)]");
    out.item("fn goto(&self, state: u32, column: u32) -> u32", |out| {
        out.line(goto)
    });
    out.item("fn length(&self, arm: u32) -> usize", |out| {
        out.line("LENGTHS[arm as usize] as usize")
    });
    out.item("fn names(&self) -> &[&'static str]", |out| {
        out.line("&NAMES")
    });
    let limit = instances.terms.grammar.limits.stack;
    out.item("fn stack_limit(&self) -> usize", |out| {
        out.line(format!(
            "usize::try_from({limit}_u64).unwrap_or(usize::MAX)"
        ));
    });
}
