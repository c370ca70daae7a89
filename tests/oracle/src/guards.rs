//! Turns guards into hidden parameters, so that they are left only at the ends of productions.

use crate::flat::{Flat, Production, Symbol};
use crate::tokens::TokenSet;

/// A guard before a token is decided at once. A guard before a rule calls a copy of the rule
/// whose productions all begin with that guard.
pub fn push_guards_down(flat: &Flat) -> Flat {
    let by_rule = flat.by_rule();
    let starts = flat.starts.iter();
    let mut copies: Vec<_> = starts.map(|&rule| (rule, TokenSet::NONE)).collect();
    let mut productions = Vec::new();
    let mut left = 0;
    while let Some(&(rule, refused)) = copies.get(left) {
        for &index in &by_rule[rule] {
            let production = &flat.productions[index];
            if let Some(right) = guarded(&production.right, refused, &mut copies) {
                productions.push(Production {
                    left,
                    right,
                    ..production.clone()
                });
            }
        }
        left += 1;
    }
    Flat {
        rule_count: copies.len(),
        productions,
        starts: (0..flat.starts.len()).collect(),
    }
}

fn guarded(
    symbols: &[Symbol],
    mut refused: TokenSet,
    copies: &mut Vec<(usize, TokenSet)>,
) -> Option<Vec<Symbol>> {
    let mut right = Vec::new();
    for &symbol in symbols {
        match symbol {
            Symbol::Guard(tokens) => {
                refused = refused | tokens;
                continue;
            }
            Symbol::Token(token) if refused.contains(token) => return None,
            Symbol::Token(_) => right.push(symbol),
            Symbol::Rule(rule) => {
                let known = copies.iter().position(|&copy| copy == (rule, refused));
                right.push(Symbol::Rule(known.unwrap_or(copies.len())));
                if known.is_none() {
                    copies.push((rule, refused));
                }
            }
        }
        refused = TokenSet::NONE;
    }
    if refused != TokenSet::NONE {
        right.push(Symbol::Guard(refused));
    }
    Some(right)
}
