//! Gives every rule a hidden parameter, and copies it for each value that reaches it.

use std::hash::Hash;

use super::{Nonterminal, NonterminalId, Production, Rules, Symbol};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::resolve::Grammar;
use crate::util::{Id, IdVec, Interner, define_id};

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

/// How many symbols, on average, the copies of each of the permitted instances may hold.
const SYMBOLS_PER_INSTANCE: usize = 5;

/// Stops the copying once it has passed its limit: keys that are sets can be exponentially many.
pub(super) struct Allowance {
    limit: usize,
    left: usize,
    passed_at: Option<Span>,
}

impl Allowance {
    pub(super) fn new(rules: &Rules, grammar: &Grammar) -> Self {
        let limit = grammar.limits.instances;
        let original = rules.productions.iter().map(|each| each.rhs.len() + 1);
        let more = limit.saturating_mul(SYMBOLS_PER_INSTANCE);
        Self {
            limit,
            left: original.fold(more, usize::saturating_add),
            passed_at: None,
        }
    }

    /// `None` if the production may not be copied.
    pub(super) fn spend(&mut self, production: &Production) -> Option<()> {
        let left = self.left.checked_sub(production.rhs.len() + 1);
        self.left = left.unwrap_or(0);
        if left.is_none() {
            self.passed_at.get_or_insert(production.span);
        }
        left.map(drop)
    }

    pub(super) fn excess(&self) -> Option<Diagnostic> {
        let message = "guards and skips call for too many copies of the rules";
        let raised = self.limit.saturating_mul(10);
        let error = Diagnostic::new(Kind::Limit, message)
            .label(self.passed_at?, "the limit is reached here")
            .note("a rule is copied for each combination of guards, and of skips, that reaches it")
            .help(format!(
                "if this is meant, raise the limit: `#![instance_limit = {raised}]`"
            ));
        Some(error)
    }
}

define_id!(ClassId);

impl Rules {
    /// `by_key`, and then without what derives nothing.
    pub(crate) fn copied<Key: Clone + Eq + Hash>(
        &self,
        start_key: Key,
        rewrite: impl FnMut(&Production, &Key) -> Option<(Production, Vec<Key>)>,
    ) -> Self {
        super::pruning::prune(&by_key(self, start_key, rewrite).0)
    }

    /// What some of the entry points reach.
    pub(crate) fn reached_by(&mut self, is_wanted: impl Fn(usize) -> bool) -> Self {
        let numbered = self.starts.iter().enumerate();
        let wanted = numbered
            .filter(|(entry, _)| is_wanted(*entry))
            .map(|(_, &start)| start)
            .collect();
        let all = std::mem::replace(&mut self.starts, wanted);
        let reached = super::pruning::prune(self);
        self.starts = all;
        reached
    }

    /// Joins the copies of an instance that nothing tells apart.
    pub(crate) fn without_duplicates(mut self) -> Self {
        let mut classes: IdVec<NonterminalId, ClassId> =
            IdVec::filled(ClassId(0), self.nonterminals.len());
        let mut count = 1;
        loop {
            let mut signatures = Interner::default();
            let refined = self.nonterminals.iter().map(|nonterminal| {
                let productions = nonterminal.productions.iter().map(|&id| {
                    let production = &self.productions[id];
                    let used = production.rhs.iter().filter_map(|symbol| match symbol {
                        Symbol::Nonterminal(used) => Some(classes[*used]),
                        Symbol::Terminal(_) => None,
                    });
                    (production.recipe, &production.refused, Vec::from_iter(used))
                });
                signatures.intern((
                    nonterminal.instance,
                    nonterminal.skips,
                    Vec::from_iter(productions),
                ))
            });
            classes = refined.collect();
            if std::mem::replace(&mut count, signatures.len()) == count {
                break;
            }
        }
        let mut firsts = IdVec::filled(None, count);
        let first_alike: IdVec<NonterminalId, _> = classes
            .entries()
            .map(|(id, &class)| *firsts[class].get_or_insert(id))
            .collect();
        for symbol in self
            .productions
            .iter_mut()
            .flat_map(|production| &mut production.rhs)
        {
            if let Symbol::Nonterminal(used) = symbol {
                *used = first_alike[*used];
            }
        }
        super::pruning::prune(&self)
    }
}
