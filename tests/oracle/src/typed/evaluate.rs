//! What the actions of the typed form make of a derivation.

use super::support::{fails, label, tuple};
use super::{arm_name, types};
use crate::derivation::Derivation;
use crate::grammar::{Action, Expr, Grammar, Parameter, Value};
use std::ops::Range;

/// One run of an action.
#[derive(Debug)]
pub struct Run {
    pub label: String,
    pub span: Range<usize>,
    pub fails: bool,
    /// Such an action may wait for the alternative that it was expanded into.
    pub is_inline: bool,
}

#[derive(Debug)]
pub struct Evaluation {
    /// If no action fails.
    pub value: String,
    /// Children before their parents, from left to right.
    pub runs: Vec<Run>,
}

pub fn evaluate(grammar: &Grammar, derivation: &Derivation) -> Evaluation {
    let mut evaluator = Evaluator {
        grammar,
        offset: 0,
        runs: Vec::new(),
    };
    Evaluation {
        value: evaluator.value(derivation),
        runs: evaluator.runs,
    }
}

struct Evaluator<'a> {
    grammar: &'a Grammar,
    offset: usize,
    runs: Vec<Run>,
}

impl Evaluator<'_> {
    fn values(&mut self, items: &[Derivation]) -> Vec<String> {
        items.iter().map(|item| self.value(item)).collect()
    }

    fn value(&mut self, derivation: &Derivation) -> String {
        match derivation {
            Derivation::Token(token) => {
                self.offset += 1;
                token.to_string()
            }
            Derivation::Guard => tuple(&[]),
            Derivation::Group(items) => self.default_value(items),
            Derivation::Optional(items) => format!("{{{}}}", self.values(items).concat()),
            Derivation::List(items) => format!("[{}]", self.values(items).join(" ")),
            Derivation::Rule {
                rule,
                arguments,
                arm,
                items,
            } => self.arm_value(*rule, arguments, *arm, items),
            Derivation::Hole | Derivation::Append(..) => panic!("a template has no value"),
        }
    }

    fn default_value(&mut self, items: &[Derivation]) -> String {
        let symbols = items
            .iter()
            .filter(|item| **item != Derivation::Guard)
            .count();
        let mut counted = Vec::new();
        for item in items {
            let value = self.value(item);
            let counts = match item {
                Derivation::Token(_) => symbols == 1,
                Derivation::Guard => false,
                Derivation::Rule { rule, .. } => self.grammar.rules[*rule].value != Value::None,
                _ => true,
            };
            counted.extend(counts.then_some(value));
        }
        match counted.len() {
            1 => counted.remove(0),
            _ => tuple(&counted),
        }
    }

    fn arm_value(
        &mut self,
        index: usize,
        arguments: &[Expr],
        number: usize,
        items: &[Derivation],
    ) -> String {
        let grammar = self.grammar;
        let rule = &grammar.rules[index];
        let arm = &rule.arms[number];
        if rule.value == Value::None {
            self.values(items);
            return tuple(&[]);
        }
        if !types::has_action(grammar, rule, arm) {
            return self.default_value(items);
        }
        let start = self.offset;
        let values = self.values(items);
        let span = start..self.offset;
        let mark = |(kind, argument): (&Parameter, &Expr)| match kind {
            Parameter::Symbol | Parameter::Tokens => Some(types::type_of(grammar, argument)),
            Parameter::Code => Some(result_of(argument).to_string()),
            Parameter::Macro => None,
        };
        let instance: Vec<_> = rule
            .parameters
            .iter()
            .zip(arguments)
            .filter_map(mark)
            .collect();
        let label = label(&arm_name(grammar, index, number), &instance, &span);
        let bound = types::bound_positions(grammar, arm).into_iter();
        let inputs: Vec<_> = bound.map(|position| values[position].as_str()).collect();
        let value = format!("{label}({})", inputs.join(" "));
        self.runs.push(Run {
            label,
            fails: arm.action == Action::Fallible && fails(&span),
            span,
            is_inline: rule.is_inline,
        });
        value
    }
}

/// What a code argument returns for zero.
fn result_of(code: &Expr) -> usize {
    match code {
        Expr::Code(number, inner) => number + inner.as_deref().map_or(0, result_of),
        other => panic!("{other:?} is no code"),
    }
}
