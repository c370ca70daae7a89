//! How an input was derived, in terms of the grammar as written.

use crate::grammar::{Expr, Grammar};
use std::rc::Rc;

/// One variant for each way in which an expression can match. A production keeps one as a
/// template, with a [`Derivation::Hole`] for each of its symbols.
#[derive(Clone, Debug, PartialEq)]
pub enum Derivation {
    Hole,
    Token(char),
    Guard,
    /// The chosen sequence of a group.
    Group(Vec<Derivation>),
    /// Holds one element or none.
    Optional(Vec<Derivation>),
    List(Vec<Derivation>),
    /// Only in templates: a list, and one more element.
    Append(Box<Derivation>, Box<Derivation>),
    Rule {
        rule: usize,
        arguments: Rc<[Expr]>,
        arm: usize,
        items: Vec<Derivation>,
    },
}

/// A derivation with groups, options and repetitions flattened into their parents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Token(String),
    Node {
        rule: String,
        arm: usize,
        children: Vec<Tree>,
    },
}

impl Derivation {
    /// Fills the holes of a template from left to right.
    pub(crate) fn fill(&self, children: &mut impl Iterator<Item = Self>) -> Self {
        let mut all = |items: &[Self]| items.iter().map(|item| item.fill(children)).collect();
        match self {
            Self::Token(_) | Self::Guard => self.clone(),
            Self::Group(items) => Self::Group(all(items)),
            Self::Optional(items) => Self::Optional(all(items)),
            Self::List(items) => Self::List(all(items)),
            Self::Rule {
                rule,
                arguments,
                arm,
                items,
            } => Self::Rule {
                rule: *rule,
                arguments: arguments.clone(),
                arm: *arm,
                items: all(items),
            },
            Self::Hole => children.next().expect("a child for each hole"),
            Self::Append(list, last) => {
                let Self::List(mut elements) = list.fill(children) else {
                    panic!("only a list can be appended to");
                };
                elements.push(last.fill(children));
                Self::List(elements)
            }
        }
    }

    /// The tree of a rule's derivation.
    pub fn tree(&self, grammar: &Grammar) -> Tree {
        self.trees(grammar).remove(0)
    }

    fn trees(&self, grammar: &Grammar) -> Vec<Tree> {
        let all = |items: &[Self]| items.iter().flat_map(|item| item.trees(grammar)).collect();
        match self {
            Self::Token(token) => vec![Tree::Token(token.to_string())],
            Self::Guard => Vec::new(),
            Self::Group(items) | Self::Optional(items) | Self::List(items) => all(items),
            Self::Rule {
                rule, arm, items, ..
            } => vec![Tree::Node {
                rule: grammar.name(*rule),
                arm: *arm,
                children: all(items),
            }],
            Self::Hole | Self::Append(..) => panic!("a template has no tree"),
        }
    }
}
