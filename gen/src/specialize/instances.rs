//! A plain context-free grammar that remembers which macro each rule came from.

use super::{Child, Operand, RecipeId, Types};
use super::{Semantics, TermId, Terminal, TerminalId, TerminalSet, Terminals, Terms, TyId};
use crate::diagnostic::Span;
use crate::resolve::{LevelId, RuleId};
use crate::util::{IdVec, define_id};

define_id!(
    /// A rule, a macro with its arguments, a repetition, or the tail of a long alternative.
    InstanceId
);
define_id!(
    /// An instance under one guard and one set of skips.
    NonterminalId
);
define_id!(ProductionId);
define_id!(SkipSetId);

/// The specialized grammar. Every nonterminal is reachable and derives some text.
#[derive(Debug)]
pub(crate) struct Instances<'a> {
    pub terms: Terms<'a>,
    pub semantics: Semantics<'a>,
    pub instances: IdVec<InstanceId, Instance>,
    /// The instance of each entry point.
    pub entries: Vec<InstanceId>,
    pub terminals: Terminals,
    pub skip_sets: IdVec<SkipSetId, TerminalSet>,
    pub rules: Rules,
    /// What the `#[general]` entry points reach, once `general::separate` has taken it out of `rules`.
    pub general: Rules,
}

#[derive(Debug, Default)]
pub(crate) struct Rules {
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub productions: IdVec<ProductionId, Production>,
    /// For each entry point, the nonterminal that derives it and then the end of the input.
    pub starts: Vec<NonterminalId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    /// A `Call` or a `Plus`.
    pub term: TermId,
    pub role: Role,
    /// Where it was first asked for.
    pub call: Span,
    /// What it leaves on the value stacks.
    pub ty: TyId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Whole,
    /// What is left of one of the term's alternatives, from a choice on.
    Tail,
    /// The term and then the end of the input.
    Start,
}

#[derive(Clone, Debug)]
pub(crate) struct Nonterminal {
    pub instance: InstanceId,
    /// What may be skipped between its symbols.
    pub skips: SkipSetId,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// A guard at the end: terminals that must not follow.
    pub refused: Option<TerminalSet>,
    pub level: Option<LevelId>,
    pub origin: Origin,
    pub span: Span,
    /// Shared by the copies that guards and skips make.
    pub recipe: RecipeId,
}

/// The alternative as it was written. Productions of one origin can reduce together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Alternative {
        rule: RuleId,
        arm: usize,
        alternative: usize,
    },
    FirstOfList,
    RestOfList,
    Start,
}

impl Instances<'_> {
    pub(crate) fn no_terminals(&self) -> TerminalSet {
        TerminalSet::empty(self.terminals.len())
    }

    pub(crate) fn instance(&self, nonterminal: NonterminalId) -> &Instance {
        &self.instances[self.rules.nonterminals[nonterminal].instance]
    }

    /// As a grammar would write it, shortened if it is very long.
    pub(crate) fn name(&self, symbol: Symbol) -> String {
        let instance = match symbol {
            Symbol::Terminal(id) => return self.terminals[id].written(self.terms.grammar),
            Symbol::Nonterminal(id) => self.instance(id),
        };
        match instance.role {
            Role::Whole | Role::Start => self.terms.name(instance.term),
            Role::Tail => "…".into(),
        }
    }

    /// What an operand has left on the value stacks.
    pub(crate) fn stored_type(&self, operand: Operand) -> TyId {
        match operand {
            Operand::Built(ty) => ty,
            Operand::Symbol(Child::Instance(id)) => self.instances[id].ty,
            Operand::Symbol(Child::Terminal(Terminal::Token(token))) => *self
                .semantics
                .read_tokens
                .get(&token)
                .unwrap_or(&Types::UNIT),
            Operand::Symbol(Child::Terminal(_)) => Types::UNIT,
        }
    }

    pub(crate) fn level(&self, terminal: TerminalId) -> Option<LevelId> {
        let Terminal::Token(token) = self.terminals[terminal] else {
            return None;
        };
        self.terms.grammar.precedence.of_token.get(&token).copied()
    }
}
