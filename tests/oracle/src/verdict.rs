//! What must become of a grammar whose expansion ends, and of each input.

use crate::derivation::Derivation;
use crate::flat::{Flat, Symbol, Written};
use crate::grammar::Grammar;
use crate::lr::{Automaton, Unfit};
use crate::tokens::{END, TokenSet};
use crate::{earley, expand, guards, inputs};
use std::collections::{BTreeMap, BTreeSet};

pub enum Verdict {
    /// No verdict: the naive algorithms gave up.
    TooLarge,
    /// An entry point derives nothing.
    DerivesNothing,
    /// A rule derives itself by way of this alternative.
    Cycle(Written),
    /// Some of the alternatives that take part.
    Conflict(Vec<Written>),
    Deterministic(Reference),
}

/// The parser that a grammar stands for.
pub struct Reference {
    flat: Flat,
    automaton: Automaton,
    many_combinations: BTreeSet<Written>,
}

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Accepted {
        derivation: Derivation,
        /// Whether instances reduced together on the way.
        merged: bool,
    },
    Rejected(Rejection),
    /// Precedence makes the parser reduce for ever, so any error will do.
    Endless,
}

#[derive(Debug, PartialEq)]
pub struct Rejection {
    pub offset: usize,
    pub(crate) expected: TokenSet,
}

pub fn judge(grammar: &Grammar) -> Verdict {
    let Ok(flat) = expand::expand(grammar) else {
        return Verdict::TooLarge;
    };
    let many_combinations = with_many_combinations(&flat);
    let flat = flat.pruned();
    let guarded = guards::push_guards_down(&flat).pruned();
    if guarded.has_barren_entry() {
        return Verdict::DerivesNothing;
    }
    if let Some(alternative) = guarded.cycle() {
        return Verdict::Cycle(alternative);
    }
    match Automaton::new(grammar, &guarded) {
        Ok(automaton) => Verdict::Deterministic(Reference {
            flat,
            automaton,
            many_combinations,
        }),
        Err(Unfit::Conflict(alternatives)) => Verdict::Conflict(alternatives),
        Err(Unfit::TooLarge) => Verdict::TooLarge,
    }
}

impl Reference {
    /// The answer of the canonical tables.
    ///
    /// # Panics
    /// If Earley's algorithm contradicts it.
    pub fn parse(&self, entry: usize, input: &str) -> Outcome {
        let outcome = self.automaton.parse(entry, input);
        let general = earley::parse(&self.flat, entry, input);
        // Precedence removes derivations, and the tables see some guards coming before Earley does.
        let is_consistent = match (&outcome, &general) {
            (Outcome::Accepted { .. }, Err(_)) => false,
            _ if self.uses_precedence() => true,
            (Outcome::Accepted { derivation, .. }, Ok(other)) => derivation == other,
            (Outcome::Rejected(own), Err(other)) if self.has_guards() => own.offset <= other.offset,
            (Outcome::Rejected(own), Err(other)) => own == other,
            (Outcome::Rejected(_), Ok(_)) => false,
            (Outcome::Endless, general) => self.has_guards() && general.is_err(),
        };
        assert!(
            is_consistent,
            "the oracles disagree on {input:?}: {outcome:?} against {general:?}"
        );
        outcome
    }

    /// Sentences, their prefixes and near misses.
    pub fn inputs(&self, entry: usize, seed: u64) -> Vec<String> {
        inputs::inputs(&self.flat, &self.automaton, entry, seed)
    }

    pub fn canonical_states(&self) -> usize {
        self.automaton.state_count()
    }

    /// Whether the grammar would have a conflict if instances did not reduce together.
    pub fn needs_merging(&self) -> bool {
        !self.automaton.merged_alternatives().is_empty()
    }

    /// Whether LALR(1) tables would have a conflict or behave differently.
    pub fn needs_splitting(&self) -> bool {
        self.automaton.is_beyond_lalr()
    }

    pub fn uses_precedence(&self) -> bool {
        self.automaton.uses_precedence
    }

    pub fn has_guards(&self) -> bool {
        let mut symbols = self.flat.productions.iter().flat_map(|p| &p.right);
        symbols.any(|symbol| matches!(symbol, Symbol::Guard(_)))
    }

    /// Whether one alternative of one instance has more than 32 expansions.
    pub fn has_many_combinations(&self) -> bool {
        !self.many_combinations.is_empty()
    }

    /// Whether instances of such an alternative reduce together.
    pub fn merges_many_combinations(&self) -> bool {
        let merged = self.automaton.merged_alternatives();
        !merged.is_disjoint(&self.many_combinations)
    }
}

fn with_many_combinations(flat: &Flat) -> BTreeSet<Written> {
    let mut counts = BTreeMap::new();
    for production in &flat.productions {
        *counts
            .entry((production.left, production.written))
            .or_insert(0) += 1;
    }
    counts.retain(|_, count| *count > 32);
    counts.into_keys().map(|(_, written)| written).collect()
}

impl Rejection {
    /// As `ParseError::expected` has them.
    pub fn expected(&self) -> Vec<String> {
        let name = |token| match token {
            END => "end of input".to_string(),
            _ => format!("`{token}`"),
        };
        self.expected.iter().map(name).collect()
    }
}
