//! The type of each expression, spelled as `Show::name` spells it.

use super::support::tuple;
use crate::grammar::{Action, Arm, Expr, Grammar, Rule, Value};

/// A choice has the type of its first sequence; the typed form is drawn so that all agree.
pub fn type_of(grammar: &Grammar, expr: &Expr) -> String {
    match expr {
        Expr::Token(_) => "str".into(),
        Expr::Never => "Never".into(),
        Expr::Guard(_) => tuple(&[]),
        Expr::Parameter(index) => format!("X{index}"),
        Expr::Apply(index, argument) => format!("F{index}<{}>", type_of(grammar, argument)),
        Expr::Call(rule, arguments) => match grammar.rules[*rule].value {
            Value::None => tuple(&[]),
            Value::Plain(number) => format!("Plain<{number}>"),
            Value::Tagged => format!("Tagged<{}>", type_of(grammar, &arguments[0])),
        },
        Expr::Group(choices) => default_type(grammar, &choices[0]),
        Expr::Optional(inner) => format!("Option<{}>", type_of(grammar, inner)),
        Expr::Star(inner) | Expr::Plus(inner) => format!("Vec<{}>", type_of(grammar, inner)),
        Expr::Hole | Expr::Code(..) => panic!("{expr:?} has no value"),
    }
}

fn has_value(grammar: &Grammar, expr: &Expr) -> bool {
    match expr {
        Expr::Guard(_) => false,
        Expr::Call(rule, _) => grammar.rules[*rule].value != Value::None,
        _ => true,
    }
}

/// The type of a sequence that has no action. A literal with only guards beside it is still alone.
pub fn default_type(grammar: &Grammar, items: &[Expr]) -> String {
    let counts = |item: &&Expr| has_value(grammar, item) && !matches!(item, Expr::Token(_));
    let counted = items.iter().filter(counts);
    let mut types: Vec<_> = counted.map(|item| type_of(grammar, item)).collect();
    let symbols = items.iter().filter(|item| !matches!(item, Expr::Guard(_)));
    match symbols.collect::<Vec<_>>()[..] {
        [lone @ Expr::Token(_)] => type_of(grammar, lone),
        _ if types.len() == 1 => types.remove(0),
        _ => tuple(&types),
    }
}

pub fn rule_type(rule: &Rule) -> Option<String> {
    match rule.value {
        Value::None => None,
        Value::Plain(number) => Some(format!("Plain<{number}>")),
        Value::Tagged => Some("Tagged<X0>".into()),
    }
}

pub fn has_action(grammar: &Grammar, rule: &Rule, arm: &Arm) -> bool {
    let Some(rule_type) = rule_type(rule) else {
        return false;
    };
    let fits = |items: &Vec<Expr>| default_type(grammar, items) == rule_type;
    arm.action != Action::Default || !arm.alternatives.iter().all(fits)
}

/// The positions that an action binds: those where all alternatives have a value of one type.
pub fn bound_positions(grammar: &Grammar, arm: &Arm) -> Vec<usize> {
    let first = &arm.alternatives[0];
    let is_bound = |&position: &usize| {
        let fits = |item: &Expr| {
            has_value(grammar, item) && type_of(grammar, item) == type_of(grammar, &first[position])
        };
        let mut items = arm.alternatives.iter().map(|items| items.get(position));
        arm.unbound != Some(position) && items.all(|item| item.is_some_and(fits))
    };
    (0..first.len()).filter(is_bound).collect()
}
