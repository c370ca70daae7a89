//! Which terminals can come next when a rule, or the rest of a production, is about to be parsed.

use super::{NonterminalId, Production, Rules, Symbol, TerminalSet};
use crate::util::IdVec;

#[derive(Clone, Debug)]
pub(crate) struct Opening {
    /// The terminals that it can begin with.
    pub first: TerminalSet,
    /// The terminals before which it can be empty: all or none, but for guards.
    pub passing: TerminalSet,
}

impl Opening {
    pub(crate) fn of_nothing(terminal_count: usize) -> Self {
        Self {
            first: TerminalSet::empty(terminal_count),
            passing: TerminalSet::empty(terminal_count),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Firsts {
    openings: IdVec<NonterminalId, Opening>,
    all: TerminalSet,
}

impl Firsts {
    pub(crate) fn new(rules: &Rules, terminal_count: usize) -> Self {
        let nothing = Opening::of_nothing(terminal_count);
        let mut firsts = Self {
            openings: IdVec::filled(nothing.clone(), rules.nonterminals.len()),
            all: TerminalSet::full(terminal_count),
        };
        let is_nullable = rules.deriving(|_| false);
        let mut users = IdVec::filled(Vec::new(), rules.nonterminals.len());
        for (id, production) in rules.productions.entries() {
            for symbol in &production.rhs {
                let Symbol::Nonterminal(used) = *symbol else {
                    break;
                };
                users[used].push(id);
                if !is_nullable[used] {
                    break;
                }
            }
        }
        // Rules come before those they use, so the last are settled first.
        let mut open: Vec<_> = rules.productions.ids().collect();
        let mut is_open = IdVec::filled(true, open.len());
        while let Some(id) = open.pop() {
            is_open[id] = false;
            let production = &rules.productions[id];
            let mut found = nothing.clone();
            firsts.add_rest(production, 0, &mut found);
            let known = &mut firsts.openings[production.lhs];
            if known.first.add(&found.first) | known.passing.add(&found.passing) {
                for &user in &users[production.lhs] {
                    if !std::mem::replace(&mut is_open[user], true) {
                        open.push(user);
                    }
                }
            }
        }
        firsts
    }

    pub(crate) fn of(&self, nonterminal: NonterminalId) -> &Opening {
        &self.openings[nonterminal]
    }

    /// Adds the opening of what follows the first `dot` symbols of `production`.
    pub(crate) fn add_rest(&self, production: &Production, dot: usize, opening: &mut Opening) {
        let mut passing = self.all.clone();
        for symbol in &production.rhs[dot..] {
            match *symbol {
                Symbol::Terminal(terminal) => {
                    if passing.contains(terminal) {
                        opening.first.insert(terminal);
                    }
                    return;
                }
                Symbol::Nonterminal(id) => {
                    opening.first.add_masked(&self.openings[id].first, &passing);
                    passing.keep(&self.openings[id].passing);
                    if passing.is_empty() {
                        return;
                    }
                }
            }
        }
        if let Some(refused) = &production.refused {
            passing.subtract(refused);
        }
        opening.passing.add(&passing);
    }
}
