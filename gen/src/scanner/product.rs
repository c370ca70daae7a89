//! All patterns run side by side, with the bases that decide where words end.

use std::rc::Rc;

use super::compile::Compiler;
use super::dfa::{Dfa, Row};
use super::expr::ExprId;
use super::lower::Outcome;
use super::nfa::{Nfa, TooLarge};
use super::tokens::{self, Compiled, Role};
use crate::util::{Map, Sorting};

/// One of the automata that run side by side. Equal patterns share one.
pub(super) struct Part {
    pub dfa: Rc<Dfa>,
    /// The indices of the patterns whose own automaton this is.
    pub owners: Vec<usize>,
    /// Whether it is the base of a `Role::Word`.
    pub is_word: bool,
    /// The pattern that it was added for.
    cause: usize,
}

/// A state of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Match {
    pub part: usize,
    pub state: usize,
}

pub(super) struct Product {
    pub parts: Vec<Part>,
    pub part_of: Map<ExprId, usize>,
    /// In breadth-first order.
    pub rows: Vec<Row>,
    /// For each state, those of its parts that accept.
    pub matches: Vec<Vec<Match>>,
    /// For each state, the indices of the patterns that match its texts, in ascending order.
    pub matching: Vec<Vec<usize>>,
}

impl Product {
    pub(super) fn new(patterns: &[Compiled], compiler: &mut Compiler) -> Outcome<Self> {
        let mut product = Self {
            parts: Vec::new(),
            part_of: Map::default(),
            rows: Vec::new(),
            matches: Vec::new(),
            matching: Vec::new(),
        };
        let has_keywords = !compiler.keywords.is_empty();
        for (index, pattern) in patterns.iter().enumerate() {
            let mut part = |form| product.part(form, index, pattern, compiler);
            let own = part(pattern.forms.own)?;
            part(pattern.forms.whole)?;
            if has_keywords && pattern.role == Role::Word {
                let base = part(pattern.forms.base)?;
                product.parts[base].is_word = true;
            }
            product.parts[own].owners.push(index);
        }
        match product.run() {
            Ok(()) => Ok(product),
            Err(TooLarge(parts)) if parts.is_empty() => Err(tokens::too_large(patterns.iter())),
            Err(TooLarge(parts)) => {
                let mut causes: Vec<_> = parts.iter().map(|&p| product.parts[p].cause).collect();
                causes.dedup();
                Err(tokens::too_large(causes.iter().map(|&c| &patterns[c])))
            }
        }
    }

    fn part(
        &mut self,
        form: ExprId,
        cause: usize,
        pattern: &Compiled,
        compiler: &mut Compiler,
    ) -> Outcome<usize> {
        let part = *self.part_of.entry(form).or_insert(self.parts.len());
        if part == self.parts.len() {
            self.parts.push(Part {
                dfa: tokens::dfa_of(pattern.token, form, compiler)?,
                owners: Vec::new(),
                is_word: false,
                cause,
            });
        }
        Ok(part)
    }

    /// A failure holds parts instead of nodes.
    fn run(&mut self) -> Result<(), TooLarge> {
        let mut nfa = Nfa::default();
        let mut starts = Vec::new();
        let mut part_of_node = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            starts.push(nfa.embed(&part.dfa, None)?);
            part_of_node.resize(nfa.nodes.len(), index);
        }
        let subsets = nfa.subsets(&starts, false).map_err(|TooLarge(nodes)| {
            TooLarge(nodes.iter().map(|&node| part_of_node[node]).collect())
        })?;
        self.rows = subsets.rows;
        for members in subsets.members {
            let (mut matches, mut matching) = (Vec::new(), Vec::new());
            for node in members {
                if nfa.nodes[node].accepts {
                    let part = part_of_node[node];
                    let state = node - starts[part];
                    matches.push(Match { part, state });
                    matching.extend_from_slice(&self.parts[part].owners);
                }
            }
            matching.order();
            self.matches.push(matches);
            self.matching.push(matching);
        }
        Ok(())
    }

    pub(super) fn match_of(&self, state: usize, part: usize) -> Option<Match> {
        self.matches[state].iter().find(|m| m.part == part).copied()
    }
}
