//! Builds the instantiation graph until it is complete or an instance is too large to be true.

use crate::grammar::{Expr, Grammar};
use std::collections::HashSet;

/// Both are far above what a drawn grammar reaches if its expansion ends.
const DEPTH_BOUND: usize = 40;
const SIZE_BOUND: usize = 3000;

/// Expands every rule and first-order macro. Calls inside arguments count, as in the paper,
/// whether or not the argument is ever used.
pub fn outgrows_bound(grammar: &Grammar) -> bool {
    let mut waiting = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        if !rule.is_higher_order() {
            waiting.push((index, vec![Expr::Never; rule.parameters.len()]));
        }
    }
    let mut seen = HashSet::new();
    while let Some((rule, arguments)) = waiting.pop() {
        let is_too_large = |e: &Expr| e.depth() > DEPTH_BOUND || e.subterms().len() > SIZE_BOUND;
        if arguments.iter().any(is_too_large) {
            return true;
        }
        if !seen.insert((rule, arguments.clone())) {
            continue;
        }
        for written in grammar.rules[rule].subterms() {
            if matches!(written, Expr::Call(..) | Expr::Apply(..))
                && let Expr::Call(callee, given) = written.substitute(&arguments).unwrapped()
                && !given.contains(&Expr::Hole)
            {
                waiting.push((*callee, given.clone()));
            }
        }
    }
    false
}
