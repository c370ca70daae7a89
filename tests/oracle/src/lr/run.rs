//! Runs the canonical automaton.

use super::decide::Action;
use super::{Automaton, Label, left_sides};
use crate::derivation::Derivation;
use crate::flat::Symbol;
use crate::tokens::{END, TokenSet};
use crate::verdict::{Outcome, Rejection};
use std::collections::BTreeMap;

/// Precedence can favour an empty reduction for ever. No honest run grows by this much on one token.
const GROWTH_LIMIT: usize = 200;

enum Step<'a> {
    /// After these reductions.
    Shifted(Vec<&'a [usize]>),
    Refused,
    Endless,
}

impl Automaton {
    pub fn parse(&self, entry: usize, input: &str) -> Outcome {
        let mut states = vec![entry];
        // Instances that reduce together each keep a derivation of their own.
        let mut values: Vec<BTreeMap<Symbol, Derivation>> = Vec::new();
        let mut merged = false;
        for (offset, token) in input.chars().chain([END]).enumerate() {
            let before = states.clone();
            let reductions = match self.step(&mut states, token) {
                Step::Shifted(reductions) => reductions,
                Step::Endless => return Outcome::Endless,
                Step::Refused => {
                    let expected = self.expected(&before);
                    return Outcome::Rejected(Rejection { offset, expected });
                }
            };
            for together in reductions {
                merged |= together.len() > 1;
                let length = self.flat.productions[together[0]].length();
                let popped = values.split_off(values.len() - length);
                values.push(together.iter().map(|&p| self.derive(p, &popped)).collect());
            }
            values.push([(Symbol::Token(token), Derivation::Token(token))].into());
        }
        let start = self.flat.by_rule()[self.flat.starts[entry]][0];
        let (_, derivation) = self.derive(start, &values);
        Outcome::Accepted { derivation, merged }
    }

    fn derive(
        &self,
        production: usize,
        values: &[BTreeMap<Symbol, Derivation>],
    ) -> (Symbol, Derivation) {
        let production = &self.flat.productions[production];
        let pairs = values.iter().zip(&production.right);
        let mut children = pairs.map(|(value, symbol)| value[symbol].clone());
        let derivation = production.template.fill(&mut children);
        (Symbol::Rule(production.left), derivation)
    }

    fn step(&self, states: &mut Vec<usize>, token: char) -> Step<'_> {
        let limit = states.len() + GROWTH_LIMIT;
        let mut reductions = Vec::new();
        while states.len() < limit {
            match self.states[states[states.len() - 1]].actions.get(&token) {
                None | Some(Action::Refuse) => return Step::Refused,
                Some(Action::Shift) => {
                    self.follow(states, &Label::from([Symbol::Token(token)]));
                    return Step::Shifted(reductions);
                }
                Some(Action::Reduce(together)) => {
                    states.truncate(states.len() - self.flat.productions[together[0]].length());
                    self.follow(states, &left_sides(&self.flat, together));
                    reductions.push(together.as_slice());
                }
            }
        }
        Step::Endless
    }

    fn follow(&self, states: &mut Vec<usize>, label: &Label) {
        states.push(self.states[states[states.len() - 1]].successors[label]);
    }

    fn expected(&self, states: &[usize]) -> TokenSet {
        let is_shifted = |&t: &char| matches!(self.step(&mut states.to_vec(), t), Step::Shifted(_));
        let candidates = self.states[states[states.len() - 1]].actions.keys();
        candidates.copied().filter(is_shifted).collect()
    }

    /// The tokens that would be shifted after a prefix, all of which is shifted.
    pub fn continuations(&self, entry: usize, prefix: &str) -> TokenSet {
        let mut states = vec![entry];
        for token in prefix.chars() {
            self.step(&mut states, token);
        }
        self.expected(&states)
    }
}
