//! A grammar as `.plr` text. `Display` gives the plain form, which has no types and no actions.

use crate::grammar::{Arm, Associativity, Expr, Grammar, Parameter, Rule};
use std::fmt;

impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&precedence(self))?;
        for (index, rule) in self.rules.iter().enumerate() {
            let scope = Scope {
                grammar: self,
                rule,
            };
            let arm = |arm: &Arm| attribute(arm) + &scope.choice(&arm.alternatives);
            let arms = join(rule.arms.iter().map(arm), ", ");
            writeln!(out, "{} {{ {arms} }}", header(self, index))?;
        }
        Ok(())
    }
}

pub fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

fn key(key: char) -> String {
    if key.is_ascii_lowercase() {
        format!("\"{key}\"")
    } else {
        format!("Level{key}")
    }
}

pub fn precedence(grammar: &Grammar) -> String {
    let mut text = String::new();
    for block in &grammar.precedence {
        text += "precedence {";
        for level in block {
            let word = match level.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Neither => "nonassoc",
            };
            let keys = join(level.keys.iter().copied().map(key), " ");
            text += &format!(" {word} {keys};");
        }
        text += " }\n";
    }
    text
}

/// All that stands before a rule's type.
pub fn header(grammar: &Grammar, index: usize) -> String {
    let rule = &grammar.rules[index];
    let inline = if rule.is_inline { "#[inline] " } else { "" };
    let start = if rule.is_entry { "start " } else { "" };
    let head = format!("{inline}{start}{}", grammar.name(index));
    if rule.parameters.is_empty() {
        return head;
    }
    let parameters = rule.parameters.iter().enumerate().map(|(index, kind)| {
        let name = rule.parameter_name(index);
        match kind {
            Parameter::Symbol | Parameter::Tokens => name,
            Parameter::Macro => format!("{name}<_>"),
            Parameter::Code => format!("fn {name}(usize) -> usize"),
        }
    });
    format!("{head}<{}>", join(parameters, ", "))
}

pub fn attribute(arm: &Arm) -> String {
    match arm.precedence {
        Some(level) => format!("#[prec({})] ", key(level)),
        None => String::new(),
    }
}

/// The rule in which an expression stands.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    pub rule: &'a Rule,
}

impl Scope<'_> {
    fn choice(self, choices: &[Vec<Expr>]) -> String {
        join(choices.iter().map(|items| self.sequence(items)), " | ")
    }

    pub fn sequence(self, items: &[Expr]) -> String {
        if items.is_empty() {
            return "()".into();
        }
        join(items.iter().map(|item| self.expr(item)), " ")
    }

    pub fn expr(self, expr: &Expr) -> String {
        let parameter = |index: &usize| self.rule.parameter_name(*index);
        match expr {
            Expr::Token(token) => key(*token),
            Expr::Never => "Never".into(),
            Expr::Hole => "_".into(),
            Expr::Parameter(index) => parameter(index),
            Expr::Call(rule, arguments) if arguments.iter().all(|a| *a == Expr::Hole) => {
                self.grammar.name(*rule)
            }
            Expr::Call(rule, arguments) => {
                let arguments = join(arguments.iter().map(|a| self.argument(a)), ", ");
                format!("{}<{arguments}>", self.grammar.name(*rule))
            }
            Expr::Apply(index, inner) => format!("{}<{}>", parameter(index), self.argument(inner)),
            Expr::Code(number, None) => format!("{{ |n| n + {number} }}"),
            Expr::Code(number, Some(inner)) => {
                format!("{{ |n| {}(n) + {number} }}", self.expr(inner))
            }
            Expr::Group(choices) if *choices == [[]] => "()".into(),
            Expr::Group(choices) => format!("({})", self.choice(choices)),
            Expr::Optional(inner) => self.operand(inner) + "?",
            Expr::Star(inner) => self.operand(inner) + "*",
            Expr::Plus(inner) => self.operand(inner) + "+",
            Expr::Guard(inner) => format!("!{}", self.expr(inner)),
        }
    }

    fn argument(self, expr: &Expr) -> String {
        match expr {
            Expr::Group(choices) if expr.unwrapped() == expr => self.choice(choices),
            _ => self.expr(expr),
        }
    }

    fn operand(self, expr: &Expr) -> String {
        match expr {
            Expr::Optional(_) | Expr::Star(_) | Expr::Plus(_) | Expr::Guard(_) => {
                format!("({})", self.expr(expr))
            }
            _ => self.expr(expr),
        }
    }
}
