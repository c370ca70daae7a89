//! Makes a tree of a parse's shifts and reductions, without recursion.
//!
//! Read backwards, they give each node before its children. That is the order in which instances are
//! decided, and in which the pieces of a long alternative come together again.

use std::sync::Arc;

use super::tree::{Cell, Kind, Tree};
use crate::resolve::TokenName;
use crate::runtime::lexeme::Lexeme;
use crate::specialize::{
    BuildId, InstanceId, Instances, NonterminalId, Origin, ProductionId, Recipe, RecipeId, Role,
    Rules, Step, Symbol, Term, TerminalId,
};
use crate::util::IdVec;

#[derive(Clone, Copy)]
pub(crate) enum Event<Reduction = u32> {
    Shift(Lexeme),
    Reduce(Reduction),
}

/// What trees need to know of a grammar. Its ids are those of the `Instances`.
pub(crate) struct Recipes {
    pub recipes: IdVec<RecipeId, Recipe>,
    pub builds: IdVec<BuildId, Shape>,
    /// As a grammar writes each, and whether it is a literal.
    pub tokens: IdVec<TerminalId, (String, bool)>,
    pub instances: IdVec<InstanceId, String>,
}

pub(crate) struct Shape {
    /// One for each written item that is no guard.
    operands: usize,
    /// `None` for a group, an option or a repetition.
    pub alternative: Option<Alternative>,
}

pub(crate) struct Alternative {
    #[cfg(test)]
    pub origin: Origin,
    pub rule: String,
    pub label: Option<String>,
    /// Whether it stands in place, and so belongs to no instance of its own.
    pub is_inline: bool,
    /// `None` in the prelude.
    #[cfg(feature = "cli")]
    pub span: Option<crate::diagnostic::Span>,
}

impl Recipes {
    pub(crate) fn new(instances: &Instances) -> Self {
        let grammar = instances.terms.grammar;
        let builds = instances.semantics.builds.iter().map(|build| Shape {
            operands: build.inputs.len(),
            alternative: build.origin.and_then(|origin| {
                let Origin::Alternative {
                    rule,
                    arm,
                    alternative,
                } = origin
                else {
                    return None;
                };
                let rule = &grammar.library.rules[rule];
                let written = &rule.arms[arm].alternatives[alternative];
                Some(Alternative {
                    #[cfg(test)]
                    origin,
                    rule: rule.name.clone(),
                    label: written.label.as_ref().map(|(label, _)| label.clone()),
                    is_inline: rule.is_inline,
                    #[cfg(feature = "cli")]
                    span: Some(written.span)
                        .filter(|span| !grammar.library.files[span.file].is_prelude),
                })
            }),
        });
        let tokens = instances.terminals.iter().map(|terminal| {
            let name = terminal.token(grammar).map(|token| &token.name);
            let is_literal = matches!(name, Some(TokenName::Literal(_)));
            (terminal.written(grammar), is_literal)
        });
        // No node is ever of a repetition or a start, and naming is not free.
        let names = instances.instances.iter().map(|instance| {
            match (instance.role, instances.terms.get(instance.term)) {
                (Role::Whole | Role::Tail, Term::Call(..)) => instances.terms.name(instance.term),
                _ => String::new(),
            }
        });
        Self {
            recipes: instances.semantics.recipes.clone(),
            builds: builds.collect(),
            tokens: tokens.collect(),
            instances: names.collect(),
        }
    }
}

/// The events backwards, each reduction with the one of its `members` that its parent asks for.
pub(crate) fn decide<'r>(
    events: Vec<Event>,
    rules: &'r Rules,
    start: NonterminalId,
    members: impl Fn(u32) -> &'r [ProductionId],
) -> impl Iterator<Item = Event<RecipeId>> {
    let whole = &rules.productions[rules.nonterminals[start].productions[0]];
    let mut wanted = vec![whole.rhs[0]];
    events.into_iter().rev().map(move |event| {
        let symbol = wanted.pop();
        let reduction = match event {
            Event::Shift(lexeme) => return Event::Shift(lexeme),
            Event::Reduce(reduction) => reduction,
        };
        let mut productions = members(reduction).iter().map(|&id| &rules.productions[id]);
        let production = productions
            .find(|each| Some(Symbol::Nonterminal(each.lhs)) == symbol)
            .expect("a goto only follows instances that were complete");
        wanted.extend(&production.rhs);
        Event::Reduce(production.recipe)
    })
}

/// `backwards` must be the events of a whole parse, last first.
pub(crate) fn tree(
    recipes: &Arc<Recipes>,
    mut backwards: impl Iterator<Item = Event<RecipeId>>,
    input: &[u8],
) -> Tree {
    // What the recipes make, in postfix order and backwards.
    let mut made = Vec::new();
    let mut steps = vec![(Step::Take, InstanceId(0))];
    while let Some((step, instance)) = steps.pop() {
        match step {
            Step::Build(build) => made.push(Event::Reduce((build, instance))),
            Step::Take => match backwards.next().expect("each symbol has its event") {
                Event::Shift(lexeme) => made.push(Event::Shift(lexeme)),
                Event::Reduce(recipe) => {
                    let recipe = &recipes.recipes[recipe];
                    steps.extend(recipe.steps.iter().map(|&step| (step, recipe.instance)));
                }
            },
        }
    }

    let (mut cells, mut children) = (Vec::new(), Vec::new());
    // Each with the start of its first token, if it has one.
    let mut operands: Vec<(usize, Option<usize>)> = Vec::new();
    let mut end = 0;
    for event in made.into_iter().rev() {
        let first_child = children.len();
        let (kind, start) = match event {
            Event::Shift(lexeme) => {
                if lexeme.start < lexeme.end {
                    end = lexeme.end;
                }
                let terminal = TerminalId(lexeme.terminal.into());
                (Kind::Token(terminal), Some(lexeme.start))
            }
            Event::Reduce((build, instance)) => {
                let mut start = None;
                let first = operands.len() - recipes.builds[build].operands;
                for (child, its_start) in operands.drain(first..) {
                    children.push(child);
                    start = start.or(its_start);
                }
                (Kind::Built(build, instance), start)
            }
        };
        operands.push((cells.len(), start));
        cells.push(Cell {
            kind,
            span: start.map_or(end, |start| start.min(end))..end,
            children: first_child..children.len(),
        });
    }
    Tree {
        recipes: recipes.clone(),
        input: input.into(),
        cells,
        children,
    }
}
