//! Counts the derivations of an input, by trying every split until nothing changes.

use crate::expand::expand;
use crate::flat::Symbol;
use crate::grammar::Grammar;
use crate::tokens::END;

/// The most derivations that any one entry point has for `input`: 0, 1, or 2 for more than one.
/// Precedence is ignored.
///
/// # Panics
/// If the grammar is too large to expand.
pub fn count_derivations(grammar: &Grammar, input: &str) -> usize {
    let Ok(flat) = expand(grammar) else {
        panic!("the grammar is too large");
    };
    let flat = flat.pruned();
    let tokens: Vec<_> = input.chars().chain([END]).collect();
    let places = tokens.len() + 1;
    // By start, rule and end. A start depends only on itself and on later ones.
    let mut counts = vec![vec![vec![0; places]; flat.rule_count]; places];
    for start in (0..tokens.len()).rev() {
        loop {
            let mut found = vec![vec![0; places]; flat.rule_count];
            for production in &flat.productions {
                let mut ways = vec![0; places];
                ways[start] = 1;
                for &symbol in &production.right {
                    ways = advance(&ways, symbol, &tokens, &counts);
                }
                for (total, more) in found[production.left].iter_mut().zip(ways) {
                    *total = 2.min(*total + more);
                }
            }
            if found == counts[start] {
                break;
            }
            counts[start] = found;
        }
    }
    let each = flat
        .starts
        .iter()
        .map(|&rule| counts[0][rule][tokens.len()]);
    each.max().unwrap_or(0)
}

/// From the number of ways to reach each place, the same after one more symbol.
fn advance(
    ways: &[usize],
    symbol: Symbol,
    tokens: &[char],
    counts: &[Vec<Vec<usize>>],
) -> Vec<usize> {
    let mut next = vec![0; ways.len()];
    for (at, &token) in tokens.iter().enumerate().filter(|(at, _)| ways[*at] > 0) {
        match symbol {
            Symbol::Token(wanted) if wanted == token => next[at + 1] = ways[at],
            Symbol::Guard(refused) if !refused.contains(token) => next[at] = ways[at],
            Symbol::Rule(rule) => {
                for (total, count) in next.iter_mut().zip(&counts[at][rule]) {
                    *total = 2.min(*total + ways[at] * count);
                }
            }
            Symbol::Token(_) | Symbol::Guard(_) => {}
        }
    }
    next
}
