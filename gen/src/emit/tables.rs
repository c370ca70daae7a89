//! The parse tables as static arrays, and the code that reads them.

use super::writer::Writer;
use crate::specialize::Instances;
use crate::tables::{Dispatch, Packed, Tables};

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
    let mut arrays = vec![("LENGTHS", &lengths)];
    match &tables.packed {
        Packed::Matrix { cells, .. } => arrays.push(("CELLS", cells)),
        Packed::Combs {
            actions,
            defaults,
            gotos,
        } => arrays.extend([
            ("ACTION_OFFSETS", &actions.offsets),
            ("ACTION_TERMINALS", &actions.columns),
            ("ACTIONS", &actions.values),
            ("DEFAULTS", defaults),
            ("GOTO_OFFSETS", &gotos.offsets),
            ("GOTOS", &gotos.values),
        ]),
    }
    let bytes = arrays
        .iter()
        .map(|(name, numbers)| out.numbers(name, numbers))
        .sum();

    out.open(format!("static NAMES: [&str; {}] = [", tables.terminals));
    for terminal in instances.terminals.iter().take(tables.terminals) {
        out.line(format!("{:?},", terminal.display(instances.terms.grammar)));
    }
    out.close("];");
    out.line("");
    bytes
}

/// The methods of `runtime::tables::Tables`.
pub(super) fn methods(instances: &Instances, tables: &Tables, out: &mut Writer) {
    let terminals = tables.terminals;
    let (action, goto) = match tables.packed {
        Packed::Matrix { width, .. } => (
            format!("let step = CELLS[state as usize * {width} + terminal as usize] as u64;"),
            format!("CELLS[state as usize * {width} + {terminals} + column as usize] as u32"),
        ),
        Packed::Combs { .. } => (
            "let index = ACTION_OFFSETS[state as usize] as usize + terminal as usize;\n\
             let (own, default) = (ACTIONS[index] as u64, DEFAULTS[state as usize] as u64);\n\
             let step = if ACTION_TERMINALS[index] as u16 == terminal { own } else { default };"
                .into(),
            "GOTOS[GOTO_OFFSETS[state as usize] as usize + column as usize] as u32".into(),
        ),
    };
    let bits = tables.encoding.arm_bits;
    let (mask, target_shift) = ((1u64 << bits) - 1, bits + 1);
    out.line("#[inline(always)]");
    out.item("fn action(&self, state: u32, terminal: u16) -> Step", |out| {
        out.lines(&action);
        out.line(format!(
            "Step {{ shifts: step & 1 == 1, arm: (step >> 1 & {mask}) as u32, target: (step >> {target_shift}) as u32 }}"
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
