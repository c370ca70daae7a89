//! A derivation as the author would see it: inline rules back in, and the generator's own rules out.

use std::ops::Range;

use super::example::Event;
use super::sites::Sites;
use crate::diagnostic::Span;
use crate::specialize::{BuildId, Origin, ProductionId, Role, SkipSetId, Step, TerminalId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Child {
    /// By its position in the input.
    Token(usize),
    Node(usize),
}

/// One use of an alternative.
pub(super) struct Node {
    pub name: String,
    pub origin: Origin,
    /// `None` for an inline rule. Of an alternative in pieces, the first.
    pub production: Option<ProductionId>,
    pub tokens: Range<usize>,
    pub children: Vec<Child>,
    pub parent: Option<usize>,
    /// The alternative, or the author's call that led to it.
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Reading {
    /// Children come before their parents, so the entry point is last.
    pub nodes: Vec<Node>,
    /// Each with the skips that apply before it. The end of the input is last.
    pub tokens: Vec<(TerminalId, SkipSetId)>,
    /// How many tokens come before the conflict.
    pub point: usize,
    /// The node that ends at the conflict or takes its token. `None` if the input itself ends.
    pub chosen: Option<usize>,
}

/// A step of a recipe, held back until all pieces of its alternative are there.
enum Deed {
    Take(Child, usize),
    Build(BuildId),
    Choose,
}

impl Reading {
    pub(super) fn new(sites: &Sites, events: &[Event], fork: usize) -> Self {
        let mut reading = Self::default();
        // For each symbol, where it starts and what it does for its parent.
        let mut stack: Vec<(usize, Vec<Deed>)> = Vec::new();
        for (index, &event) in events.iter().enumerate() {
            let at = reading.tokens.len();
            let mut deeds = Vec::new();
            if index == fork {
                reading.point = at;
                deeds.push(Deed::Choose);
            }
            let id = match event {
                Event::Reduce(id) => id,
                Event::Shift(terminal) => {
                    reading.tokens.push((terminal, SkipSetId(0)));
                    deeds.push(Deed::Take(Child::Token(at), at + 1));
                    stack.push((at, deeds));
                    continue;
                }
            };
            let instances = sites.instances;
            let production = &instances.rules.productions[id];
            let children = stack.split_off(stack.len() - production.rhs.len());
            let start = children.first().map_or(at, |child| child.0);
            for (gap, _) in children
                .iter()
                .filter(|child| start < child.0 && child.0 < at)
            {
                reading.tokens[*gap].1 = instances.rules.nonterminals[production.lhs].skips;
            }
            let mut children = children.into_iter();
            for step in &instances.semantics.recipes[production.recipe].steps {
                match step {
                    Step::Build(build) => deeds.push(Deed::Build(*build)),
                    Step::Take => deeds.extend(children.next().into_iter().flat_map(|each| each.1)),
                }
            }
            if instances.instance(production.lhs).role == Role::Whole {
                let node = reading.add_alternative(sites, id, start, deeds);
                deeds = vec![Deed::Take(Child::Node(node), at)];
            }
            stack.push((start, deeds));
        }
        reading.mark_calls(sites);
        reading.choose_inline_rule(sites, events.get(fork));
        reading
    }

    fn add_alternative(
        &mut self,
        sites: &Sites,
        id: ProductionId,
        start: usize,
        deeds: Vec<Deed>,
    ) -> usize {
        let origin = sites.instances.rules.productions[id].origin;
        let mut operands: Vec<(usize, Vec<Child>)> = Vec::new();
        let (mut at, mut is_chosen) = (start, false);
        for deed in deeds {
            match deed {
                Deed::Choose => is_chosen = true,
                Deed::Take(child, end) => {
                    operands.push((at, vec![child]));
                    at = end;
                }
                Deed::Build(build) => {
                    let build = &sites.instances.semantics.builds[build];
                    let inputs = operands.split_off(operands.len() - build.inputs.len());
                    let from = inputs.first().map_or(at, |input| input.0);
                    let mut children = inputs.into_iter().flat_map(|input| input.1).collect();
                    if let Some(origin @ Origin::Alternative { rule, .. }) = build.origin {
                        let name = sites.grammar().library.rules[rule].name.clone();
                        let node = self.add(name, origin, from..at, children, build.span);
                        children = vec![Child::Node(node)];
                    }
                    operands.push((from, children));
                }
            }
        }
        // A written alternative has just been built; a repetition has left its elements.
        if !matches!(origin, Origin::Alternative { .. }) {
            let children = operands.into_iter().flat_map(|operand| operand.1).collect();
            self.add(String::new(), origin, start..at, children, sites.of(id));
        }
        let index = self.nodes.len() - 1;
        let node = &mut self.nodes[index];
        (node.name, node.production, node.span) = (sites.name(id), Some(id), sites.of(id));
        if is_chosen {
            self.chosen = Some(index);
        }
        index
    }

    fn add(
        &mut self,
        name: String,
        origin: Origin,
        tokens: Range<usize>,
        children: Vec<Child>,
        span: Span,
    ) -> usize {
        let index = self.nodes.len();
        for child in &children {
            if let Child::Node(child) = *child {
                self.nodes[child].parent = Some(index);
            }
        }
        self.nodes.push(Node {
            name,
            origin,
            production: None,
            tokens,
            children,
            parent: None,
            span,
        });
        index
    }

    /// An instance only knows its first call, which may not be the one in this derivation.
    fn mark_calls(&mut self, sites: &Sites) {
        for index in (0..self.nodes.len()).rev() {
            let node = &self.nodes[index];
            let Some(parent) = node.parent.filter(|_| sites.own(node.origin).is_none()) else {
                continue;
            };
            let outer = self.nodes[parent].span;
            let is_inside =
                node.span.file == outer.file && (outer.start..outer.end).contains(&node.span.start);
            self.nodes[index].span = match sites.own(self.nodes[parent].origin) {
                _ if is_inside => node.span,
                Some((_, caller)) => sites.call_in(caller, Some(node.origin)).unwrap_or(outer),
                None => outer,
            };
        }
    }

    /// The author's inline rules are closer to the conflict than the rule that holds them.
    fn choose_inline_rule(&mut self, sites: &Sites, at_fork: Option<&Event>) {
        let is_own_inline = |&index: &usize| {
            self.nodes[index].production.is_none() && sites.own(self.nodes[index].origin).is_some()
        };
        let inner = match at_fork {
            Some(Event::Shift(_)) => self.owner(self.point).filter(is_own_inline),
            _ => {
                let next = |&index: &usize| self.nodes[index].passes_on().filter(is_own_inline);
                std::iter::successors(self.chosen, next).last()
            }
        };
        self.chosen = inner.or(self.chosen);
    }

    /// The node and those above it.
    pub(super) fn upwards(&self, from: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(from, |&index| self.nodes[index].parent)
    }

    /// The node that has the token at this position as a child.
    pub(super) fn owner(&self, position: usize) -> Option<usize> {
        let mut nodes = self.nodes.iter();
        nodes.position(|node| node.children.contains(&Child::Token(position)))
    }

    /// The lowest node from the chosen one up that has the conflict's token in it.
    pub(super) fn follower(&self) -> Option<usize> {
        let mut above = self.upwards(self.chosen);
        above.find(|&index| self.nodes[index].tokens.end > self.point)
    }
}

impl Node {
    /// Its only child, if that is another rule.
    pub(super) fn passes_on(&self) -> Option<usize> {
        match self.children[..] {
            [Child::Node(only)] => Some(only),
            _ => None,
        }
    }
}
