//! The closed abstract transition graph of Thiemann and Neubauer, "Macros for Context-Free
//! Grammars", sections 5 and 6. Their lemma 6.4 lets it do without the multisets.

use crate::grammar::{Expr, Grammar};
use std::collections::BTreeSet;

/// What an argument is made of, in terms of the caller's parameters.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Empty,
    Copied(usize),
    Built(BTreeSet<usize>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Transition {
    from: usize,
    to: usize,
    arguments: Vec<Term>,
}

/// Whether a chain of calls leads from a macro to itself with a parameter strictly inside the
/// argument for that same parameter. Calls of higher-order parameters are not followed.
pub fn has_self_embedding(grammar: &Grammar) -> bool {
    let primitive = primitive_transitions(grammar);
    let mut closed = BTreeSet::new();
    let mut waiting = primitive.clone();
    while let Some(transition) = waiting.pop() {
        if closed.insert(transition.clone()) {
            let onward = primitive.iter().filter(|next| next.from == transition.to);
            waiting.extend(onward.map(|next| transition.then(next)));
        }
    }
    closed.iter().any(Transition::is_self_embedding)
}

fn primitive_transitions(grammar: &Grammar) -> Vec<Transition> {
    let mut transitions = Vec::new();
    for (from, rule) in grammar.rules.iter().enumerate() {
        for expr in rule.subterms() {
            if let Expr::Call(to, arguments) = expr {
                transitions.push(Transition {
                    from,
                    to: *to,
                    arguments: arguments.iter().map(abstraction).collect(),
                });
            }
        }
    }
    transitions
}

fn abstraction(argument: &Expr) -> Term {
    let mentioned = |expr: &Expr| match expr {
        Expr::Parameter(index) | Expr::Apply(index, _) => Some(*index),
        _ => None,
    };
    match argument.unwrapped() {
        Expr::Group(choices) if *choices == [[]] => Term::Empty,
        Expr::Parameter(index) => Term::Copied(*index),
        other => Term::Built(other.subterms().into_iter().filter_map(mentioned).collect()),
    }
}

impl Term {
    fn parameters(&self) -> BTreeSet<usize> {
        match self {
            Self::Empty => BTreeSet::new(),
            Self::Copied(index) => BTreeSet::from([*index]),
            Self::Built(indices) => indices.clone(),
        }
    }
}

impl Transition {
    fn then(&self, next: &Self) -> Self {
        let compose = |term: &Term| match term {
            Term::Empty => Term::Empty,
            Term::Copied(index) => self.arguments[*index].clone(),
            Term::Built(indices) => {
                let parts = indices.iter().map(|&index| &self.arguments[index]);
                Term::Built(parts.flat_map(Term::parameters).collect())
            }
        };
        Self {
            from: self.from,
            to: next.to,
            arguments: next.arguments.iter().map(compose).collect(),
        }
    }

    fn is_self_embedding(&self) -> bool {
        let embeds = |(index, term): (usize, &Term)| match term {
            Term::Built(indices) => indices.contains(&index),
            Term::Empty | Term::Copied(_) => false,
        };
        self.from == self.to && self.arguments.iter().enumerate().any(embeds)
    }
}
