//! A parse's derivation, in a form that tests can compare.

use std::sync::Arc;

use crate::automaton::Automaton;
use crate::interpret::Node;
use crate::interpret::derivation::{self, Event, Recipes};
use crate::specialize::{Instances, Origin, ProductionId, Rules};

/// Groups, options and repetitions leave no node of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Tree {
    Token(String),
    Node {
        rule: String,
        arm: usize,
        children: Vec<Tree>,
    },
}

impl Tree {
    pub(crate) fn of(node: Node) -> Self {
        match node.alternative().map(|written| written.origin) {
            Some(Origin::Alternative { arm, .. }) => Self::Node {
                rule: node.name().into(),
                arm,
                children: node.children().map(Self::of).collect(),
            },
            _ => Self::Token(String::from_utf8_lossy(node.bytes()).into()),
        }
    }
}

pub(super) struct Readings {
    recipes: Arc<Recipes>,
    rules: Rules,
    /// The productions of each reduction.
    members: Vec<Vec<ProductionId>>,
}

impl Readings {
    pub(super) fn new(instances: Instances, automaton: &Automaton) -> Self {
        let reductions = automaton.reductions.iter();
        Self {
            recipes: Arc::new(Recipes::new(&instances)),
            rules: instances.rules,
            members: reductions.map(|each| each.members.clone()).collect(),
        }
    }

    pub(super) fn tree(&self, events: Vec<Event>, entry: usize, input: &str) -> Tree {
        let members = |reduction: u32| &self.members[reduction as usize][..];
        let decided = derivation::decide(events, &self.rules, self.rules.starts[entry], members);
        Tree::of(derivation::tree(&self.recipes, decided, input.as_bytes()).root())
    }
}
