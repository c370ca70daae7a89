//! Drops the instances that derive nothing or that no entry point reaches.

use super::expansion::Expansion;
use super::terminals::Numbering;
use super::{Child, Nonterminal, NonterminalId, Production, RecipeId, Rules, SkipSetId, Symbol};
use super::{ProductionId, Role, Term};
use super::{Terminal, TerminalId, TerminalSet, copies};
use crate::diagnostic::{Diagnostic, Kind, Lint};
use crate::resolve::TokenId;
use crate::util::{Id, IdVec, Interner, Map, components};

const WARNING_LIMIT: usize = 20;

/// For each recipe that has guards, the terminals refused at each position.
pub(super) type Guards = Map<RecipeId, Vec<(usize, TerminalSet)>>;

/// The drafts as rules. Their terminals are numbered as they came, until `renumber` is called.
pub(super) fn draft_rules(expansion: &Expansion) -> (Rules, IdVec<TerminalId, Terminal>) {
    let mut terminals = Interner::default();
    let mut rules = Rules::default();
    for (instance, drafts) in expansion.drafts.entries() {
        let lhs = NonterminalId::new(instance.index());
        let mut productions = Vec::new();
        for draft in drafts {
            let children = expansion.semantics.recipes[draft.recipe].children.iter();
            let rhs = children.map(|child| match *child {
                Child::Terminal(terminal) => Symbol::Terminal(terminals.intern(terminal)),
                Child::Instance(id) => Symbol::Nonterminal(NonterminalId::new(id.index())),
            });
            productions.push(rules.productions.push(Production {
                lhs,
                rhs: rhs.collect(),
                refused: None,
                level: draft.level,
                origin: draft.origin,
                span: draft.span,
                recipe: draft.recipe,
            }));
        }
        rules.nonterminals.push(Nonterminal {
            instance,
            skips: SkipSetId(0),
            productions,
        });
    }
    let starts = expansion.starts.iter();
    rules.starts = starts
        .map(|start| NonterminalId::new(start.index()))
        .collect();
    (rules, terminals.into_values())
}

pub(super) fn tokens_used(rules: &Rules, terminals: &IdVec<TerminalId, Terminal>) -> Vec<TokenId> {
    let symbols = rules
        .productions
        .iter()
        .flat_map(|production| &production.rhs);
    let tokens = symbols.filter_map(|symbol| match *symbol {
        Symbol::Terminal(id) => match terminals[id] {
            Terminal::Token(token) => Some(token),
            Terminal::End | Terminal::NoMatch => None,
        },
        Symbol::Nonterminal(_) => None,
    });
    tokens.collect()
}

pub(super) fn renumber(rules: &mut Rules, old: &IdVec<TerminalId, Terminal>, new: &Numbering) {
    for symbol in rules
        .productions
        .iter_mut()
        .flat_map(|production| &mut production.rhs)
    {
        if let Symbol::Terminal(id) = symbol {
            *id = new.id(old[*id]);
        }
    }
}

pub(super) fn guards(expansion: &Expansion, numbering: &Numbering) -> Guards {
    let drafts = expansion.drafts.iter().flatten();
    let guarded = drafts
        .filter(|draft| !draft.guards.is_empty())
        .map(|draft| {
            let sets = draft
                .guards
                .iter()
                .map(|(at, tokens)| (*at, numbering.set(tokens)));
            (draft.recipe, sets.collect())
        });
    guarded.collect()
}

/// Warns of plain rules that vanish because each of their alternatives recurses. That is seldom
/// meant, unlike a rule or instance that is switched off by `Never`.
pub(super) fn endless_rules(expansion: &Expansion, drafts: &Rules) -> Vec<Diagnostic> {
    let is_productive = drafts.deriving(|_| true);
    let barren_uses = |production: &ProductionId| {
        let symbols = drafts.productions[*production].rhs.iter();
        symbols.filter_map(|symbol| match *symbol {
            Symbol::Nonterminal(used) if !is_productive[used] => Some(used.index()),
            _ => None,
        })
    };
    let successors = (drafts.nonterminals.iter())
        .map(|each| each.productions.iter().flat_map(barren_uses).collect());
    let cycle = components(&Vec::from_iter(successors));
    let endless = drafts.nonterminals.entries().filter_map(|(id, each)| {
        let instance = &expansion.instances[each.instance];
        let Term::Call(rule, arguments) = expansion.terms.get(instance.term) else {
            return None;
        };
        let recurses =
            |production| barren_uses(production).any(|used| cycle[used] == cycle[id.index()]);
        let is_plain = instance.role == Role::Whole && arguments.is_empty();
        (is_plain && !each.productions.is_empty() && each.productions.iter().all(recurses))
            .then_some(*rule)
    });
    let warnings = endless.take(WARNING_LIMIT).map(|rule| {
        let rule = &expansion.terms.grammar.library.rules[rule];
        let message = format!("rule `{}` derives no text", rule.name);
        Diagnostic::new(Kind::Warning(Lint::EndlessRules), message)
            .label(rule.span, "each of its alternatives leads back to it")
            .note("so the alternatives that use it never match")
            .help("add an alternative that ends the recursion")
    });
    warnings.collect()
}

/// A start that derives nothing stays, without productions.
pub(super) fn prune(rules: &Rules) -> Rules {
    let is_productive = rules.deriving(|_| true);
    copies::by_key(rules, (), |production, ()| {
        let is_useful = production.rhs.iter().all(|symbol| match symbol {
            Symbol::Terminal(_) => true,
            Symbol::Nonterminal(id) => is_productive[*id],
        });
        is_useful.then(|| (production.clone(), vec![(); production.rhs.len()]))
    })
    .0
}

impl Rules {
    /// Which nonterminals derive some text made of `is_allowed` terminals alone. Linear time.
    pub(crate) fn deriving(
        &self,
        is_allowed: impl Fn(TerminalId) -> bool,
    ) -> IdVec<NonterminalId, bool> {
        let mut users = IdVec::filled(Vec::new(), self.nonterminals.len());
        let mut missing = IdVec::filled(0, self.productions.len());
        let mut ready = Vec::new();
        for (id, production) in self.productions.entries() {
            for symbol in &production.rhs {
                match *symbol {
                    Symbol::Terminal(terminal) if is_allowed(terminal) => continue,
                    Symbol::Terminal(_) => {}
                    Symbol::Nonterminal(used) => users[used].push(id),
                }
                missing[id] += 1;
            }
            if missing[id] == 0 {
                ready.push(production.lhs);
            }
        }
        let mut derives = IdVec::filled(false, self.nonterminals.len());
        while let Some(nonterminal) = ready.pop() {
            derives[nonterminal] = true;
            for user in std::mem::take(&mut users[nonterminal]) {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(self.productions[user].lhs);
                }
            }
        }
        derives
    }
}
