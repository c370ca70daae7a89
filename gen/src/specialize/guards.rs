//! Removes the guards that stand before a symbol.
//!
//! A guard is a hidden parameter of the symbol after it. The guarded copy of a rule hands it to the
//! first symbol of each production; one that begins with a refused token vanishes. Where there is no
//! symbol to hand it to, the guard restricts the lookahead of the reduction, which is the next token.

use super::pruning::Guards;
use super::{Firsts, Rules, Symbol, TerminalSet, copies};

pub(super) fn push_down(
    rules: &Rules,
    guards: &Guards,
    terminal_count: usize,
    allowance: &mut copies::Allowance,
) -> Rules {
    let firsts = Firsts::new(rules, terminal_count);
    let no_guard = TerminalSet::empty(terminal_count);
    let copied = copies::by_key(rules, no_guard.clone(), |production, inherited| {
        allowance.spend(production)?;
        let mut refused = vec![no_guard.clone(); production.rhs.len() + 1];
        refused[0].add(inherited);
        for (position, set) in guards.get(&production.recipe).into_iter().flatten() {
            refused[*position].add(set);
        }
        for (symbol, refused) in production.rhs.iter().zip(&mut refused) {
            match *symbol {
                Symbol::Terminal(terminal) if refused.contains(terminal) => return None,
                // Forgetting what cannot come first anyway saves copies.
                Symbol::Nonterminal(id) if firsts.of(id).passing.is_empty() => {
                    refused.keep(&firsts.of(id).first);
                }
                _ => {}
            }
        }
        let mut production = production.clone();
        production.refused = refused.pop().filter(|set| !set.is_empty());
        Some((production, refused))
    });
    copied.0
}
