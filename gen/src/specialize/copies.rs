//! Gives every rule a hidden parameter, and copies it for each value that reaches it.

use std::hash::Hash;

use super::{Nonterminal, NonterminalId, Production, Rules, Symbol};
use crate::util::{Id, IdVec, Interner};

/// Copies what the starts reach. `rewrite` is given a production and the key of its rule's copy. It
/// drops the production, or returns it with a key for each symbol. Also returns each copy's key.
pub(super) fn by_key<Key: Clone + Eq + Hash>(
    rules: &Rules,
    start_key: Key,
    mut rewrite: impl FnMut(&Production, &Key) -> Option<(Production, Vec<Key>)>,
) -> (Rules, IdVec<NonterminalId, Key>) {
    let mut copies: Interner<NonterminalId, (NonterminalId, Key)> = Interner::default();
    let mut new = Rules::default();
    for &start in &rules.starts {
        new.starts.push(copies.intern((start, start_key.clone())));
    }
    while new.nonterminals.len() < copies.len() {
        let lhs = NonterminalId::new(new.nonterminals.len());
        let (original, key) = copies[lhs].clone();
        let original = &rules.nonterminals[original];
        let mut productions = Vec::new();
        for &id in &original.productions {
            let Some((mut production, keys)) = rewrite(&rules.productions[id], &key) else {
                continue;
            };
            production.lhs = lhs;
            for (symbol, key) in production.rhs.iter_mut().zip(keys) {
                if let Symbol::Nonterminal(used) = symbol {
                    *used = copies.intern((*used, key));
                }
            }
            productions.push(new.productions.push(production));
        }
        new.nonterminals.push(Nonterminal {
            productions,
            ..*original
        });
    }
    (new, copies.iter().map(|(_, key)| key.clone()).collect())
}
