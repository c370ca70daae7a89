//! The grammar as the automata see it: each use of a rule is either built in or a call.

use crate::runtime::network::REDUCE;
use crate::specialize::{
    NonterminalId, Origin, RecipeId, Rules, SkipSetId, Symbol, TerminalId, TerminalSet,
};
use crate::util::{Id, IdVec, Interner, define_id};

define_id!(
    /// A production as the runtime numbers it. The copies of one production share a number.
    ReadingId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Use {
    Terminal(TerminalId),
    Inline(NonterminalId),
    Call(NonterminalId),
}

#[derive(Clone, Debug)]
pub(super) struct Production {
    pub rhs: Vec<Use>,
    pub refused: Option<TerminalSet>,
    /// In the runtime's encoding.
    pub operations: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Plain {
    pub rules: IdVec<NonterminalId, Vec<Production>>,
    /// For the rules of the grammar itself; those added later have none of their own.
    pub skips: IdVec<NonterminalId, SkipSetId>,
}

pub(super) fn operation(kind: u32, reading: ReadingId) -> u32 {
    reading.0 << 2 | kind
}

impl Plain {
    /// With every use built in.
    pub(super) fn new(rules: &Rules, readings: &mut Interner<ReadingId, RecipeId>) -> Self {
        let each = rules.nonterminals.iter().map(|nonterminal| {
            let productions = nonterminal
                .productions
                .iter()
                .map(|&id| &rules.productions[id]);
            let plain = productions.map(|production| {
                let rhs = production.rhs.iter().map(|symbol| match *symbol {
                    Symbol::Terminal(terminal) => Use::Terminal(terminal),
                    Symbol::Nonterminal(used) => Use::Inline(used),
                });
                let reading = (production.origin != Origin::Start)
                    .then(|| readings.intern(production.recipe));
                Production {
                    rhs: rhs.collect(),
                    refused: production.refused.clone(),
                    operations: Vec::from_iter(reading.map(|reading| operation(REDUCE, reading))),
                }
            });
            plain.collect()
        });
        Self {
            rules: each.collect(),
            skips: rules
                .nonterminals
                .iter()
                .map(|nonterminal| nonterminal.skips)
                .collect(),
        }
    }

    /// Turns a use into a call if `is_call` holds of its rule, the used rule, and its place.
    pub(super) fn call_where(
        &mut self,
        mut is_call: impl FnMut(NonterminalId, NonterminalId, Place) -> bool,
    ) {
        for (index, productions) in self.rules.iter_mut().enumerate() {
            for production in productions {
                let length = production.rhs.len();
                for (position, symbol) in production.rhs.iter_mut().enumerate() {
                    if let Use::Inline(used) = *symbol
                        && is_call(NonterminalId::new(index), used, Place::of(position, length))
                    {
                        *symbol = Use::Call(used);
                    }
                }
            }
        }
    }

    /// The rules that are built into `user`, each with its place.
    pub(super) fn inline_uses(
        &self,
        user: NonterminalId,
    ) -> impl Iterator<Item = (NonterminalId, Place)> {
        self.rules[user].iter().flat_map(|production| {
            let numbered = production.rhs.iter().enumerate();
            numbered.filter_map(|(position, symbol)| match *symbol {
                Use::Inline(used) => Some((used, Place::of(position, production.rhs.len()))),
                Use::Terminal(_) | Use::Call(_) => None,
            })
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub is_first: bool,
    pub is_last: bool,
}

impl Place {
    fn of(position: usize, length: usize) -> Self {
        Self {
            is_first: position == 0,
            is_last: position + 1 == length,
        }
    }
}
