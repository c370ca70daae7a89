//! Rebuilds the derivation from a parse's shifts and reductions.

use super::machine::Event;
use crate::automaton::Automaton;
use crate::specialize::{BuildId, Child, InstanceId, Instances, Origin, Recipe, Step};
use crate::util::IdVec;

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

/// A reduction's instance is only known once its parent's is.
enum Undecided {
    Token(String),
    Reduced(usize, Vec<Undecided>),
}

pub(super) struct Readings {
    of_reduction: Vec<Vec<Recipe>>,
    /// How many operands each build takes, and the rule and arm that it completes.
    builds: IdVec<BuildId, (usize, Option<(String, usize)>)>,
}

impl Readings {
    pub(super) fn new(instances: &Instances, automaton: &Automaton) -> Self {
        let semantics = &instances.semantics;
        let of_reduction = automaton.reductions.iter().map(|reduction| {
            let members = reduction
                .members
                .iter()
                .map(|&id| instances.rules.productions[id].recipe);
            members
                .map(|recipe| semantics.recipes[recipe].clone())
                .collect()
        });
        let builds = semantics.builds.iter().map(|build| {
            let node = match build.origin {
                Some(Origin::Alternative { rule, arm, .. }) => Some((
                    instances.terms.grammar.library.rules[rule].name.clone(),
                    arm,
                )),
                _ => None,
            };
            (build.inputs.len(), node)
        });
        Self {
            of_reduction: of_reduction.collect(),
            builds: builds.collect(),
        }
    }

    pub(super) fn tree(&self, events: Vec<Event>, input: &str) -> Tree {
        let mut stack = Vec::new();
        for event in events {
            let next = match event {
                Event::Shift(lexeme) => Undecided::Token(input[lexeme.start..lexeme.end].into()),
                Event::Reduce(reduction) => {
                    let length = self.of_reduction[reduction as usize][0].children.len();
                    Undecided::Reduced(reduction as usize, stack.split_off(stack.len() - length))
                }
            };
            stack.push(next);
        }
        let mut operands = Vec::new();
        self.decide(stack.remove(0), None, &mut operands);
        operands.remove(0).remove(0)
    }

    fn decide(
        &self,
        undecided: Undecided,
        instance: Option<InstanceId>,
        operands: &mut Vec<Vec<Tree>>,
    ) {
        let (reduction, children) = match undecided {
            Undecided::Token(text) => return operands.push(vec![Tree::Token(text)]),
            Undecided::Reduced(reduction, children) => (reduction, children),
        };
        let mut recipes = self.of_reduction[reduction].iter();
        let recipe = recipes.find(|recipe| instance.is_none_or(|wanted| recipe.instance == wanted));
        let recipe = recipe.expect("a goto followed an instance that was not complete");
        let mut children = children.into_iter().zip(&recipe.children);
        for step in &recipe.steps {
            let Step::Build(build) = step else {
                match children.next().expect("a recipe takes each child once") {
                    (child, Child::Instance(instance)) => {
                        self.decide(child, Some(*instance), operands)
                    }
                    (child, Child::Terminal(_)) => self.decide(child, None, operands),
                }
                continue;
            };
            let (count, node) = self.builds[*build].clone();
            let children = operands.split_off(operands.len() - count).concat();
            operands.push(match node {
                Some((rule, arm)) => vec![Tree::Node {
                    rule,
                    arm,
                    children,
                }],
                None => children,
            });
        }
    }
}
