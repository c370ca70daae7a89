//! Sets of LR(1) items: their closure and their successors.

use super::Label;
use crate::flat::{Flat, Symbol};
use crate::tokens::{END, TokenSet};
use std::collections::BTreeMap;

/// The lookaheads of each production and dot.
pub type Items = BTreeMap<(usize, usize), TokenSet>;

pub struct Closer<'a> {
    flat: &'a Flat,
    by_rule: Vec<Vec<usize>>,
    /// The tokens that each rule can begin with.
    first: Vec<TokenSet>,
    /// The tokens before which each rule can match nothing: all or none, but for guards.
    vanishes_before: Vec<TokenSet>,
}

impl<'a> Closer<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        let mut closer = Self {
            flat,
            by_rule: flat.by_rule(),
            first: vec![TokenSet::NONE; flat.rule_count],
            vanishes_before: vec![TokenSet::NONE; flat.rule_count],
        };
        loop {
            let before = (closer.first.clone(), closer.vanishes_before.clone());
            for production in &flat.productions {
                let (left, right) = (production.left, &production.right);
                closer.first[left] = closer.first[left] | closer.first_of(right, TokenSet::NONE);
                closer.vanishes_before[left] =
                    closer.vanishes_before[left] | closer.vanishes(right);
            }
            if before.0 == closer.first && before.1 == closer.vanishes_before {
                return closer;
            }
        }
    }

    /// The tokens that can come first in `symbols` followed by one of `after`.
    fn first_of(&self, symbols: &[Symbol], after: TokenSet) -> TokenSet {
        symbols.iter().rfold(after, |after, &symbol| match symbol {
            Symbol::Token(token) => TokenSet::of(token),
            Symbol::Guard(refused) => after - refused,
            Symbol::Rule(rule) => self.first[rule] | (after & self.vanishes_before[rule]),
        })
    }

    fn vanishes(&self, symbols: &[Symbol]) -> TokenSet {
        let narrow = |tokens, &symbol| match symbol {
            Symbol::Token(_) => TokenSet::NONE,
            Symbol::Guard(refused) => tokens - refused,
            Symbol::Rule(rule) => tokens & self.vanishes_before[rule],
        };
        symbols.iter().fold(TokenSet::ALL, narrow)
    }

    pub fn first_kernel(&self, start: usize) -> Items {
        Items::from([((self.by_rule[start][0], 0), TokenSet::of(END))])
    }

    /// An item stays even if guards leave it no lookahead.
    pub fn close(&self, mut items: Items) -> Items {
        let mut waiting: Vec<_> = items.keys().copied().collect();
        while let Some((production, dot)) = waiting.pop() {
            let right = &self.flat.productions[production].right;
            let Some(&Symbol::Rule(rule)) = right.get(dot) else {
                continue;
            };
            let lookaheads = self.first_of(&right[dot + 1..], items[&(production, dot)]);
            for &predicted in &self.by_rule[rule] {
                let old = items.get(&(predicted, 0)).copied();
                let new = old.unwrap_or_default() | lookaheads;
                if old != Some(new) {
                    items.insert((predicted, 0), new);
                    waiting.push((predicted, 0));
                }
            }
        }
        items
    }
}

/// The kernel after a label. This is the repaired goto: it moves the dot over the instances that
/// were complete, and not over the other instances of their macro.
pub fn advance(flat: &Flat, items: &Items, label: &Label) -> Items {
    let mut kernel = Items::new();
    for (&(production, dot), &lookaheads) in items {
        let next = flat.productions[production].right.get(dot);
        if next.is_some_and(|symbol| label.contains(symbol)) {
            kernel.insert((production, dot + 1), lookaheads);
        }
    }
    kernel
}

pub fn shifted(flat: &Flat, items: &Items) -> TokenSet {
    let token =
        |&(production, dot): &(usize, usize)| match flat.productions[production].right.get(dot) {
            Some(Symbol::Token(token)) => Some(*token),
            _ => None,
        };
    items.keys().filter_map(token).collect()
}

/// The complete productions, each with the tokens that may follow it.
pub fn complete(flat: &Flat, items: &Items) -> Vec<(usize, TokenSet)> {
    let mut found = Vec::new();
    for (&(index, dot), &lookaheads) in items {
        let production = &flat.productions[index];
        match production.right[dot..] {
            _ if flat.starts.contains(&production.left) => {}
            [] => found.push((index, lookaheads)),
            [Symbol::Guard(refused)] => found.push((index, lookaheads - refused)),
            _ => {}
        }
    }
    found
}

/// The complete productions for each token that may follow them.
pub fn complete_before(flat: &Flat, items: &Items) -> BTreeMap<char, Vec<usize>> {
    let mut found: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (production, tokens) in complete(flat, items) {
        for token in tokens.iter() {
            found.entry(token).or_default().push(production);
        }
    }
    found
}
