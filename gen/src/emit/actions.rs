//! The parser's side of `runtime::driver::Actions`.

use std::ops::Range;

use super::machine::{Machine, Source};
use super::writer::{INLINE_IN_RELEASE, Writer};
use super::{plans, runtime, values};
use crate::runtime::tables::FIRST_REDUCTION;

/// rustc's time grows faster than a function does, so more arms than this are run in batches.
const MOST_ARMS: usize = 1_000;
const BATCH: usize = 128;

const SIGNATURE: &str =
    "(&mut self, arm: u32, symbols: Symbols<'_, Place>) -> Attempt<usize, Error>";

/// The methods that reduce, and whether each serves the steps before and after a shift.
const REDUCERS: [(&str, &str); 3] = [
    ("reduce", "true, true"),
    ("reduce_before_shift", "true, false"),
    ("reduce_after_shift", "false, true"),
];

pub(super) fn write(machine: &mut Machine, out: &mut Writer) {
    let (program, parser) = (machine.parts.program, machine.parser);
    let has_empty_tokens = match machine.source {
        Source::Scanner(scanning) => scanning.has_empty_tokens(),
        Source::Lexer(_) => true,
    };
    out.item(
        format!("impl<'input> driver::Actions for {parser}"),
        |out| {
            out.lines("type Place = Place;\ntype Error = Error;");
            out.line(format!(
                "const HAS_EMPTY_TOKENS: bool = {has_empty_tokens};"
            ));
            out.line("");
            out.line("#[inline(always)]");
            out.item(
                "fn shift(&mut self, lexeme: Lexeme) -> Attempt<(), Error>",
                |out| machine.values.shift(values::TEXT, |_| true, out),
            );
            for (name, steps) in REDUCERS {
                out.line("#[inline(always)]");
                out.item(format!("fn {name}{SIGNATURE}"), |out| {
                    let run = format!("self.run_arm::<{steps}>(arm, symbols)");
                    match machine.defers() {
                        true => plans::dispatch(program, &run, out),
                        false => out.line(run),
                    }
                });
            }
        },
    );
    out.item(format!("impl<'input> {parser}"), |out| {
        let count = program.arms.arms.len();
        out.line(INLINE_IN_RELEASE);
        let head = format!("fn run_arm<const BEFORE: bool, const AFTER: bool>{SIGNATURE}");
        out.item(head, |out| match count > MOST_ARMS {
            true => choose_batch(count, out),
            false => machine.values.arms(machine.parts, 0..count, out),
        });
        for (batch, arms) in batches(count).filter(|_| count > MOST_ARMS) {
            out.line("#[inline(never)]");
            out.item(format!("fn run_batch_{batch}{SIGNATURE}"), |out| {
                out.lines("const BEFORE: bool = true;\nconst AFTER: bool = true;");
                machine.values.arms(machine.parts, arms, out);
            });
        }
    });
    if machine.defers() {
        machine.require(&[runtime::DEFERRED]);
        plans::write(program, parser, &mut machine.values, out);
    }
}

fn batches(count: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    let starts = (0..count).step_by(BATCH);
    starts
        .map(move |start| start..count.min(start + BATCH))
        .enumerate()
}

fn choose_batch(count: usize, out: &mut Writer) {
    out.open(format!(
        "match arm.saturating_sub({FIRST_REDUCTION}) / {BATCH} {{"
    ));
    for (batch, arms) in batches(count) {
        let pattern = if arms.end == count {
            "_".into()
        } else {
            batch.to_string()
        };
        out.line(format!(
            "{pattern} => self.run_batch_{batch}(arm, symbols),"
        ));
    }
    out.close("}");
}

/// The least that the stack must remember for the spans that actions use.
pub(super) fn place(machine: &Machine) -> &'static str {
    let arms = machine.parts.program.arms.arms.iter();
    let operations = arms.flat_map(|arm| &arm.operations);
    let mut extents = operations
        .filter_map(|operation| operation.extent)
        .peekable();
    let instances = machine.parts.instances;
    let mut terminals = instances.terminals.iter();
    let has_error_symbol = terminals.any(|each| each.is_error_symbol(instances.terms.grammar));
    if extents.peek().is_none() && !has_error_symbol {
        "()"
    } else if !machine.defers() && extents.all(|(_, above)| above == 0) {
        "usize"
    } else {
        "(usize, usize)"
    }
}
