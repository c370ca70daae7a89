//! Hands a rule's own skips down to the rules that it uses.
//!
//! The gap between two tokens belongs to the innermost rule that holds both. A rule that can end its
//! user is also copied for the skips that may follow it, so that no state mixes two surroundings.

use super::terminals::Numbering;
use super::{
    Instance, InstanceId, NonterminalId, Rules, SkipSetId, Symbol, Term, TerminalSet, Terms, copies,
};
use crate::resolve::{SkipSet, TokenId};
use crate::util::{IdVec, Interner, Sorting};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Scope {
    inside: SkipSetId,
    /// The other sets that can apply right after the rule, sorted.
    after: Vec<SkipSetId>,
}

pub(super) struct Skips<'s, 'a> {
    pub terms: &'s Terms<'a>,
    pub instances: &'s IdVec<InstanceId, Instance>,
}

impl<'a> Skips<'_, 'a> {
    fn own(&self, rules: &Rules, nonterminal: NonterminalId) -> Option<&'a SkipSet> {
        let instance = &self.instances[rules.nonterminals[nonterminal].instance];
        match self.terms.get(instance.term) {
            Term::Call(rule, _) => self.terms.grammar.library.rules[*rule].skips.as_ref(),
            _ => None,
        }
    }

    /// The unnamed skips, and the named ones that some rule asks for.
    pub(super) fn used(&self, rules: &Rules) -> Vec<TokenId> {
        let own = rules
            .nonterminals
            .ids()
            .filter_map(|id| self.own(rules, id));
        let named = own.flat_map(|set| &set.named);
        self.terms
            .grammar
            .skips
            .iter()
            .chain(named)
            .copied()
            .collect()
    }

    pub(super) fn hand_down(
        &self,
        rules: Rules,
        numbering: &Numbering,
        allowance: &mut copies::Allowance,
    ) -> (Rules, IdVec<SkipSetId, TerminalSet>) {
        let default = numbering.set(&self.terms.grammar.skips);
        let mut sets = Interner::default();
        let default_id = sets.intern(default.clone());
        let own = rules.nonterminals.ids().map(|id| {
            let own = self.own(&rules, id)?;
            let mut set = numbering.set(&own.named);
            if own.with_default {
                set.add(&default);
            }
            Some(sets.intern(set))
        });
        let own: IdVec<NonterminalId, _> = own.collect();
        if sets.len() == 1 {
            return (rules, sets.into_values());
        }

        let is_nullable = rules.deriving(|_| false);
        let top = Scope {
            inside: default_id,
            after: Vec::new(),
        };
        let (mut copied, scopes) = copies::by_key(&rules, top, |production, scope| {
            allowance.spend(production)?;
            let inside = own[production.lhs].unwrap_or(scope.inside);
            let mut after = scope.after.clone();
            let mut scopes = Vec::new();
            for symbol in production.rhs.iter().rev() {
                let used = match *symbol {
                    Symbol::Nonterminal(used) => Some(used),
                    Symbol::Terminal(_) => None,
                };
                scopes.push(Scope::new(
                    used.and_then(|id| own[id]).unwrap_or(inside),
                    &after,
                ));
                if !used.is_some_and(|id| is_nullable[id]) {
                    after.clear();
                }
                after.push(inside);
            }
            scopes.reverse();
            Some((production.clone(), scopes))
        });
        for (id, scope) in scopes.entries() {
            copied.nonterminals[id].skips = scope.inside;
        }
        for (&new, &old) in copied.starts.iter().zip(&rules.starts) {
            copied.nonterminals[new].skips = own[old].unwrap_or(default_id);
        }
        (copied, sets.into_values())
    }
}

impl Scope {
    fn new(inside: SkipSetId, after: &[SkipSetId]) -> Self {
        let mut after: Vec<_> = after.iter().copied().filter(|&set| set != inside).collect();
        after.order();
        after.dedup();
        Self { inside, after }
    }
}
