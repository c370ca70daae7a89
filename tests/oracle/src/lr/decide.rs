//! What a state does on each token, or why that cannot be decided.

use super::items::{Items, complete, complete_before, shifted};
use super::left_sides;
use crate::flat::{Flat, Written};
use crate::grammar::{Associativity, Grammar};
use crate::tokens::TokenSet;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Shift,
    /// These productions, together.
    Reduce(Vec<usize>),
    /// `nonassoc`
    Refuse,
}

pub struct Decided {
    pub actions: BTreeMap<char, Action>,
    pub uses_precedence: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Winner {
    Shift,
    Reduction,
    Neither,
}

pub fn decide(grammar: &Grammar, flat: &Flat, items: &Items) -> Result<Decided, Vec<Written>> {
    let shifted = shifted(flat, items);
    let mut decided = Decided {
        actions: shifted.iter().map(|token| (token, Action::Shift)).collect(),
        uses_precedence: false,
    };
    for (token, productions) in complete_before(flat, items) {
        let winner = if shifted.contains(token) {
            decided.uses_precedence = true;
            common_winner(grammar, flat, &productions, token)
        } else {
            Some(Winner::Reduction)
        };
        let action = match winner {
            Some(Winner::Shift) => Action::Shift,
            Some(Winner::Neither) => Action::Refuse,
            Some(Winner::Reduction) if reduce_together(flat, &productions) => {
                Action::Reduce(productions)
            }
            _ => {
                let written = |&index: &usize| flat.productions[index].written;
                return Err(productions.iter().map(written).collect());
            }
        };
        decided.actions.insert(token, action);
    }
    Ok(decided)
}

/// Each reduction meets the shift on its own. `None` is a conflict.
fn common_winner(
    grammar: &Grammar,
    flat: &Flat,
    productions: &[usize],
    token: char,
) -> Option<Winner> {
    let mut winners = Vec::new();
    for &production in productions {
        winners.push(winner(
            grammar,
            flat.productions[production].precedence?,
            token,
        )?);
    }
    winners
        .iter()
        .all(|&w| w == winners[0])
        .then_some(winners[0])
}

fn winner(grammar: &Grammar, reduction: char, token: char) -> Option<Winner> {
    let (block, reduction_level) = grammar.level(reduction)?;
    let (token_block, level) = grammar.level(token)?;
    (block == token_block).then(|| match reduction_level.cmp(&level) {
        Ordering::Less => Winner::Shift,
        Ordering::Greater => Winner::Reduction,
        Ordering::Equal => match grammar.precedence[block][level].associativity {
            Associativity::Left => Winner::Reduction,
            Associativity::Right => Winner::Shift,
            Associativity::Neither => Winner::Neither,
        },
    })
}

fn shape(flat: &Flat, production: usize) -> (Written, usize) {
    let production = &flat.productions[production];
    (production.written, production.length())
}

fn reduce_together(flat: &Flat, productions: &[usize]) -> bool {
    let first = shape(flat, productions[0]);
    productions.iter().all(|&other| shape(flat, other) == first)
        && left_sides(flat, productions).len() == productions.len()
}

/// Every set of productions that the state would reduce at once if there were no precedence.
/// One that guards leave no lookahead stands alone, so that the conflicts behind it count too.
pub fn reductions(flat: &Flat, items: &Items) -> BTreeSet<Vec<usize>> {
    let mut found = BTreeSet::new();
    for (production, tokens) in complete(flat, items) {
        found.extend((tokens == TokenSet::NONE).then(|| vec![production]));
    }
    for productions in complete_before(flat, items).into_values() {
        let mut by_shape: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for production in productions {
            let together = by_shape.entry(shape(flat, production)).or_default();
            together.push(production);
        }
        found.extend(by_shape.into_values());
    }
    found
}
