//! The data and code for reductions that wait. A grammar without any has none of this.

use super::values::Values;
use super::writer::{Writer, comma_list};
use crate::specialize::Types;
use crate::tables::{Plan, Program, Replay, arm_number};

/// Stands for no stack, and for no instance.
const NONE: u32 = u32::MAX;

/// The body of `Actions::reduce`, given the call for an arm that is no plan.
pub(super) fn dispatch(program: &Program, run: &str, out: &mut Writer) {
    let first = program.dispatch.lengths.len() - program.plans.len();
    out.open(format!("match arm.checked_sub({first}) {{"));
    out.line("Some(plan) => deferred::reduce(self, &PLANS[plan as usize], symbols),");
    out.line(format!("None => {run},"));
    out.close("}");
}

/// Must come after all other code that uses a stack.
pub(super) fn write(program: &Program, parser: &str, values: &mut Values, out: &mut Writer) {
    out.line("use deferred::{Plan, Reading, Replay::{Run, Take}};");
    out.open(format!("static PLANS: [Plan; {}] = [", program.plans.len()));
    for each in &program.plans {
        plan(each, values, out);
    }
    out.close("];");
    out.line("");
    out.item(
        format!("impl<'input> deferred::Deferring for {parser}"),
        |out| {
            out.item(
                "fn waiting(&mut self) -> &mut deferred::Waiting<Place>",
                |out| out.line("&mut self.waiting"),
            );
            out.line("#[inline(never)]");
            out.item(
                "fn run(&mut self, arm: u32, symbols: Symbols<'_, Place>) -> Attempt<usize, Error>",
                |out| {
                    out.line("self.run_arm::<true, true>(arm, symbols)");
                },
            );
            out.item("fn transfer(&mut self, stack: u32, aside: bool)", |out| {
                out.line("let (values, twins) = (&mut self.values, &mut self.aside);");
                out.line("let (from, to) = if aside { (values, twins) } else { (twins, values) };");
                out.open("match stack {");
                for number in 0..values.stacks.len() {
                    out.line(format!(
                        "{number} => to.stack_{number}.push(pop(&mut from.stack_{number})),"
                    ));
                }
                out.line("_ => {}");
                out.close("}");
            });
        },
    );
}

fn plan(plan: &Plan, values: &mut Values, out: &mut Writer) {
    let Plan {
        length, is_decided, ..
    } = plan;
    let arm = plan.arm.map(arm_number);
    out.open(format!(
        "Plan {{ length: {length}, arm: {arm:?}, is_decided: {is_decided}, readings: &["
    ));
    for (instance, steps) in &plan.readings {
        let steps = steps.iter().map(|step| match *step {
            Replay::Run(arm) => format!("Run({})", arm_number(arm)),
            Replay::Take(ty, instance) => {
                let stack = if ty == Types::UNIT {
                    NONE
                } else {
                    values.stacks.intern(ty).0
                };
                format!(
                    "Take {{ stack: {stack}, instance: {} }}",
                    instance.map_or(NONE, |id| id.0)
                )
            }
        });
        out.line(format!(
            "Reading {{ instance: {}, steps: &[{}] }},",
            instance.0,
            comma_list(steps)
        ));
    }
    out.close("] },");
}
