//! The typed form of a grammar. Each action logs that it ran, with its span and with the types
//! and code of its instance, and builds a text that spells out the derivation.

mod evaluate;
pub mod support;
pub(crate) mod types;

pub use evaluate::{Evaluation, Run, evaluate};

use crate::grammar::{Action, Arm, Expr, Grammar, Parameter, Rule};
use crate::print::{self, Scope, join};
use std::collections::BTreeSet;

/// The source of the module that the typed form expects at `crate::support`.
pub const SUPPORT: &str = include_str!("support.rs");

/// The `.plr` text of a grammar that was drawn in [`crate::Form::Typed`].
pub fn print(grammar: &Grammar) -> String {
    let mut text = "use crate::support::{Plain, Show, Tagged, act, label, try_act};\n".to_string();
    text += &print::precedence(grammar);
    for (index, rule) in grammar.rules.iter().enumerate() {
        text += &print::header(grammar, index);
        if let Some(rule_type) = types::rule_type(rule) {
            text += &format!(": {rule_type}{}", bounds(grammar, rule));
        }
        text += " {\n";
        for (number, arm) in rule.arms.iter().enumerate() {
            let name = arm_name(grammar, index, number);
            let body = arm_text(Scope { grammar, rule }, &name, arm);
            text += &format!("    {}{body},\n", print::attribute(arm));
        }
        text += "}\n";
    }
    text
}

fn arm_name(grammar: &Grammar, rule: usize, arm: usize) -> String {
    format!("{}.{arm}", grammar.name(rule))
}

fn bounds(grammar: &Grammar, rule: &Rule) -> String {
    let mut shown = BTreeSet::new();
    for (index, kind) in rule.parameters.iter().enumerate() {
        if matches!(kind, Parameter::Symbol | Parameter::Tokens) {
            shown.insert(rule.parameter_name(index));
        }
    }
    for expr in rule.subterms() {
        if matches!(expr, Expr::Apply(..)) {
            shown.insert(types::type_of(grammar, expr));
        }
    }
    if shown.is_empty() {
        return String::new();
    }
    let bounds = shown.iter().map(|name| format!("{name}: Show"));
    format!(" where {}", join(bounds, ", "))
}

fn arm_text(scope: Scope, name: &str, arm: &Arm) -> String {
    if !types::has_action(scope.grammar, scope.rule, arm) {
        return join(arm.alternatives.iter().map(|a| scope.sequence(a)), " | ");
    }
    let bound = types::bound_positions(scope.grammar, arm);
    let item = |(position, item): (usize, &Expr)| match bound.contains(&position) {
        true => format!("v{position}:{}", scope.expr(item)),
        false => scope.expr(item),
    };
    let alternative = |items: &Vec<Expr>| match items.is_empty() {
        true => scope.sequence(items),
        false => join(items.iter().enumerate().map(item), " "),
    };
    let symbols = join(arm.alternatives.iter().map(alternative), " | ");
    let label = format!("label({name:?}, &[{}], &span)", instance(scope.rule));
    let inputs = join(bound.iter().map(|at| format!("v{at}.show()")), ", ");
    match arm.action {
        Action::Fallible => format!("{symbols} =>? try_act({label}, &[{inputs}], &span)"),
        Action::Logged | Action::Default => format!("{symbols} => act({label}, &[{inputs}])"),
    }
}

/// Rust expressions that tell the instances of a macro apart.
fn instance(rule: &Rule) -> String {
    let marks = rule
        .parameters
        .iter()
        .enumerate()
        .filter_map(|(index, kind)| {
            let name = rule.parameter_name(index);
            match kind {
                Parameter::Symbol | Parameter::Tokens => Some(format!("{name}::name()")),
                Parameter::Code => Some(format!("{name}(0).to_string()")),
                Parameter::Macro => None,
            }
        });
    join(marks, ", ")
}
