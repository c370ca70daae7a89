//! The public ways into a parser. Each kind of entry point has a file here.
//!
//! A kind writes its items into the machine module, and tells `Machine` what to `export` and which
//! runtime modules it must `require`. So a parser holds only the code that its entry points use.

mod forest;
mod push;
mod recover;
mod whole;

use super::machine::Machine;
use super::tree;
use super::writer::Writer;
use crate::resolve::Rule;
use crate::specialize::{Instances, TyId, Types};

/// A `start` rule.
struct EntryPoint<'a> {
    rule: &'a Rule,
    /// `parse_` and the rule's name.
    function: String,
    /// The state in which it starts, or its number among the general entry points.
    state: usize,
    ty: TyId,
}

pub(super) fn write(machine: &mut Machine, out: &mut Writer) {
    let entries = entry_points(machine.parts.instances);
    for entry in &entries {
        whole::write(machine, entry, out);
    }
    let pushed: Vec<_> = entries.iter().filter(|entry| entry.rule.is_push).collect();
    if !pushed.is_empty() {
        push::write(machine, &pushed, out);
    }
}

/// The entry points that must know of every value stack.
pub(super) fn write_last(machine: &mut Machine, out: &mut Writer) {
    let mut entries = entry_points(machine.parts.instances);
    entries.retain(|entry| entry.rule.recovers);
    if !entries.is_empty() {
        recover::write(machine, &entries, out);
    }
}

fn entry_points<'a>(instances: &Instances<'a>) -> Vec<EntryPoint<'a>> {
    let grammar = instances.terms.grammar;
    let mut counts = [0, 0];
    let entries = grammar
        .entries
        .iter()
        .zip(&instances.entries)
        .map(|(entry, &instance)| {
            let rule = &grammar.library.rules[entry.rule];
            let state = counts[usize::from(rule.is_general)];
            counts[usize::from(rule.is_general)] += 1;
            EntryPoint {
                rule,
                function: format!("parse_{}", entry.function),
                state,
                ty: instances.instances[instance].ty,
            }
        });
    entries.collect()
}

impl EntryPoint<'_> {
    /// The type of a whole parse.
    fn result(&self, machine: &mut Machine) -> String {
        let library = machine.parts.instances.terms.grammar.library;
        let ty = tree::result_type(library, machine.values.types.name(self.ty));
        format!("Result<{ty}, ParseError<Error>>")
    }

    /// The result, once `parser` has accepted.
    fn value(&self, machine: &mut Machine, parser: &str) -> String {
        match self.ty {
            Types::UNIT => "Ok(())".into(),
            ty => {
                let library = machine.parts.instances.terms.grammar.library;
                let value = format!("pop(&mut {parser}.{})", machine.values.stack(ty));
                format!("Ok({})", tree::result(library, parser, value))
            }
        }
    }
}
