//! Identities for tokens, instances and productions that outlast an edit and hold across modules.
//!
//! A name only decides which states are shared. No two symbols of a module have the same one, and
//! the graph compares productions, so a name that changes its meaning costs states but does no harm.

use std::path::PathBuf;

use super::graph::{Body, BodyId, Graph};
use crate::diagnostic::FileId;
use crate::resolve::{RuleId, TokenName};
use crate::specialize::{
    Firsts, Instances, NonterminalId, ProductionId, Symbol, Term, TermId, Terminal, TerminalId,
    TerminalSet,
};
use crate::util::{IdVec, Map, define_id};

define_id!(NameId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Name {
    File(PathBuf),
    /// What a grammar writes, with its file and its operands.
    Term(String, Vec<NameId>),
    /// A terminal or a nonterminal, with how many of its module were described alike before it.
    Symbol(Vec<NameId>, usize),
}

/// What one module's symbols and productions are called in the graph.
#[derive(Default)]
pub(super) struct Naming {
    pub terminals: IdVec<TerminalId, NameId>,
    pub nonterminals: IdVec<NonterminalId, NameId>,
    pub bodies: IdVec<ProductionId, BodyId>,
    /// The restriction: the productions of the graph that this module has.
    pub productions: Map<BodyId, ProductionId>,
}

struct Namer<'n, 'a> {
    instances: &'n Instances<'a>,
    files: &'n IdVec<FileId, PathBuf>,
    graph: &'n mut Graph,
    terms: Map<TermId, NameId>,
    repeats: Map<Vec<NameId>, usize>,
}

impl Naming {
    pub(super) fn new(
        instances: &Instances,
        firsts: &Firsts,
        files: &IdVec<FileId, PathBuf>,
        graph: &mut Graph,
    ) -> Self {
        let mut namer = Namer {
            instances,
            files,
            graph,
            terms: Map::default(),
            repeats: Map::default(),
        };
        let mut naming = Self::default();
        for &terminal in instances.terminals.iter() {
            let token = namer.token(terminal);
            naming.terminals.push(namer.symbol(vec![token]));
        }
        naming.nonterminals = namer.nonterminals(firsts, &naming.terminals);

        let mut repeats = Map::default();
        for production in instances.rules.productions.iter() {
            let lhs = naming.nonterminals[production.lhs];
            let rhs = Vec::from_iter(production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Terminal(id) => naming.terminals[id],
                Symbol::Nonterminal(id) => naming.nonterminals[id],
            }));
            let repeat = count(repeats.entry((lhs, rhs.clone())).or_default());
            let body = graph.bodies.intern(Body { lhs, rhs, repeat });
            naming.productions.insert(body, naming.bodies.push(body));
        }
        naming
    }
}

impl Namer<'_, '_> {
    /// The copies of an instance differ in their skips, or in what a guard keeps them from beginning
    /// with.
    fn nonterminals(
        &mut self,
        firsts: &Firsts,
        terminals: &IdVec<TerminalId, NameId>,
    ) -> IdVec<NonterminalId, NameId> {
        let instances = self.instances;
        let nonterminals = &instances.rules.nonterminals;
        let mut unguarded = IdVec::filled(instances.no_terminals(), instances.instances.len());
        for (id, nonterminal) in nonterminals.entries() {
            unguarded[nonterminal.instance].add(&firsts.of(id).first);
        }
        let members = |set: &TerminalSet| Vec::from_iter(set.iter().map(|id| terminals[id]));
        let named = nonterminals.entries().map(|(id, nonterminal)| {
            let instance = &instances.instances[nonterminal.instance];
            let mut refused = unguarded[nonterminal.instance].clone();
            refused.subtract(&firsts.of(id).first);
            // The parser's own skips are set 0. They are left out, since no state depends on them.
            let skips = match nonterminal.skips.0 {
                0 => self.name("default", Vec::new()),
                _ => self.name("skip", members(&instances.skip_sets[nonterminal.skips])),
            };
            let role = self.name(format!("{:?}", instance.role), members(&refused));
            let term = self.term(instance.term);
            self.symbol(vec![term, role, skips])
        });
        named.collect()
    }

    fn symbol(&mut self, description: Vec<NameId>) -> NameId {
        let repeat = count(self.repeats.entry(description.clone()).or_default());
        self.graph.names.intern(Name::Symbol(description, repeat))
    }

    fn name(&mut self, text: impl Into<String>, parts: Vec<NameId>) -> NameId {
        self.graph.names.intern(Name::Term(text.into(), parts))
    }

    fn file(&mut self, file: FileId) -> NameId {
        let path = self.files[file].clone();
        self.graph.names.intern(Name::File(path))
    }

    fn token(&mut self, terminal: Terminal) -> NameId {
        let grammar = self.instances.terms.grammar;
        let token = terminal.token(grammar);
        let named = token.filter(|token| matches!(token.name, TokenName::Named(_)));
        let file = named.map(|token| self.file(token.span.file));
        self.name(terminal.written(grammar), Vec::from_iter(file))
    }

    fn term(&mut self, id: TermId) -> NameId {
        if let Some(&known) = self.terms.get(&id) {
            return known;
        }
        let name = match self.instances.terms.get(id) {
            Term::Token(token) => self.token(Terminal::Token(*token)),
            Term::Call(rule, given) => self.call(*rule, given.iter().copied().map(Some)),
            Term::Partial(rule, given) => self.call(*rule, given.iter().copied()),
            Term::Group(choices) => {
                let choices = choices.iter().map(|each| self.operator("()", &each.terms));
                let choices = choices.collect();
                self.name("|", choices)
            }
            Term::Optional(inner) => self.operator("?", &[*inner]),
            Term::Star(inner) => self.operator("*", &[*inner]),
            Term::Plus(inner) => self.operator("+", &[*inner]),
            Term::Guard(inner) => self.operator("!", &[*inner]),
            // Rust is no part of a name, so editing it costs nothing.
            Term::Code(..) | Term::Typed(_) | Term::Placeholder(..) => self.operator("{}", &[]),
        };
        self.terms.insert(id, name);
        name
    }

    fn operator(&mut self, text: &str, operands: &[TermId]) -> NameId {
        let operands = operands.iter().map(|&term| self.term(term)).collect();
        self.name(text, operands)
    }

    fn call(&mut self, rule: RuleId, arguments: impl Iterator<Item = Option<TermId>>) -> NameId {
        let rule = &self.instances.terms.grammar.library.rules[rule];
        let mut parts = vec![self.file(rule.span.file)];
        for argument in arguments {
            parts.push(match argument {
                Some(term) => self.term(term),
                None => self.operator("_", &[]),
            });
        }
        self.name(&rule.name, parts)
    }
}

/// Counts one more, and returns how many there were.
fn count(counter: &mut usize) -> usize {
    *counter += 1;
    *counter - 1
}
