//! Makes an instance for each macro call that the entry points lead to.

use super::cuts::LaidOut;
use super::layout::Layout;
use super::signatures::{Signatures, Signer};
use super::terms::Fallible;
use super::{
    Child, Instance, InstanceId, Origin, Recipe, RecipeId, Role, Semantics, Term, TermId, Terminal,
    Terms, Types,
};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::resolve::{LevelId, RuleId, TokenId};
use crate::util::{Id, IdVec, Map, Set};

/// How many symbols, on average, each of the permitted instances may hold.
const SYMBOLS_PER_INSTANCE: usize = 20;

/// A production before pruning, its guards still in place. Its symbols are in its recipe.
#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub recipe: RecipeId,
    /// The tokens refused before the symbol at each position, or at the end.
    pub guards: Vec<(usize, Vec<TokenId>)>,
    pub level: Option<LevelId>,
    pub origin: Origin,
    pub span: Span,
}

pub(super) struct Expansion<'a> {
    pub terms: Terms<'a>,
    pub semantics: Semantics<'a>,
    pub signatures: Signatures<'a>,
    pub instances: IdVec<InstanceId, Instance>,
    pub drafts: IdVec<InstanceId, Vec<Draft>>,
    pub entries: Vec<InstanceId>,
    pub starts: Vec<InstanceId>,
    by_term: Map<TermId, InstanceId>,
    /// Last in, first out, so that endless growth soon meets the limit on depth.
    open: Vec<InstanceId>,
    /// The inline rules being expanded.
    pub inlining: Set<TermId>,
    size: usize,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(terms: Terms<'a>) -> Self {
        Self {
            terms,
            semantics: Semantics::default(),
            signatures: Signatures::default(),
            instances: IdVec::default(),
            drafts: IdVec::default(),
            entries: Vec::new(),
            starts: Vec::new(),
            by_term: Map::default(),
            open: Vec::new(),
            inlining: Set::default(),
            size: 0,
        }
    }

    pub(super) fn signer(&mut self) -> Signer<'_, 'a> {
        Signer {
            terms: &mut self.terms,
            semantics: &mut self.semantics,
            signatures: &mut self.signatures,
        }
    }

    pub(super) fn run(&mut self) -> Fallible<()> {
        for entry in &self.terms.grammar.entries {
            self.add_start(entry.rule)?;
        }
        let mut laid_out: Vec<Vec<LaidOut>> = Vec::new();
        while let Some(instance) = self.open.pop() {
            let mut own = Vec::new();
            let Instance { term, call, ty, .. } = self.instances[instance];
            match *self.terms.get(term) {
                Term::Call(rule, _) => own = self.expand_rule(instance, rule, term)?,
                Term::Plus(element) => {
                    for origin in [Origin::FirstOfList, Origin::RestOfList] {
                        let mut layout = Layout::default();
                        let list = (origin == Origin::RestOfList).then_some(instance);
                        self.lay_out_list(list, element, ty, call, &mut layout)?;
                        own.push(LaidOut {
                            instance,
                            layout,
                            origin,
                            span: call,
                        });
                    }
                }
                _ => {}
            }
            laid_out.resize_with(self.instances.len(), Vec::new);
            laid_out[instance.index()] = own;
        }
        let laid_out: Vec<_> = laid_out.into_iter().flatten().collect();
        for (each, cut) in laid_out.iter().zip(self.cuts(&laid_out)) {
            self.add_productions(each, cut)?;
        }
        Ok(())
    }

    fn add_start(&mut self, rule: RuleId) -> Fallible<()> {
        let span = self.terms.grammar.library.rules[rule].span;
        let term = self.terms.intern(Term::Call(rule, Vec::new()));
        let entry = self.instance_for(term, true, span)?;
        let start = self.add_instance(term, Role::Start, span)?;
        let recipe = self.semantics.recipes.push(Recipe {
            instance: start,
            children: vec![Child::Instance(entry), Child::Terminal(Terminal::End)],
            steps: Vec::new(),
            is_piece: false,
            branches: Vec::new(),
        });
        self.drafts[start].push(Draft {
            recipe,
            guards: Vec::new(),
            level: None,
            origin: Origin::Start,
            span,
        });
        self.entries.push(entry);
        self.starts.push(start);
        Ok(())
    }

    fn expand_rule(
        &mut self,
        instance: InstanceId,
        rule: RuleId,
        term: TermId,
    ) -> Fallible<Vec<LaidOut>> {
        let mut laid_out = Vec::new();
        for (arm, written) in self.terms.grammar.arms(rule) {
            for (alternative, each) in written.alternatives.iter().enumerate() {
                let mut layout = Layout::default();
                self.lay_out_alternative(term, rule, (arm, alternative), true, &mut layout)?;
                let origin = Origin::Alternative {
                    rule,
                    arm,
                    alternative,
                };
                laid_out.push(LaidOut {
                    instance,
                    layout,
                    origin,
                    span: each.span,
                });
            }
        }
        Ok(laid_out)
    }

    /// A repetition builds its list only once some production `is_read`ing it.
    pub(super) fn instance_for(
        &mut self,
        term: TermId,
        is_read: bool,
        call: Span,
    ) -> Fallible<InstanceId> {
        let known = self.by_term.get(&term).copied();
        let instance = match known {
            Some(known) => known,
            None => self.add_instance(term, Role::Whole, call)?,
        };
        let old_type = self.instances[instance].ty;
        if is_read || matches!(self.terms.get(term), Term::Call(..)) {
            self.instances[instance].ty = self.terms.type_of(term, call)?;
        }
        if known.is_none() || self.instances[instance].ty != old_type {
            self.by_term.insert(term, instance);
            self.open.push(instance);
        }
        Ok(instance)
    }

    pub(super) fn add_instance(
        &mut self,
        term: TermId,
        role: Role,
        call: Span,
    ) -> Fallible<InstanceId> {
        let limit = self.terms.grammar.limits.instances;
        if self.instances.len() >= limit {
            return Err(self.too_large(format!("more than {limit} instances"), term, call));
        }
        self.drafts.push(Vec::new());
        Ok(self.instances.push(Instance {
            term,
            role,
            call,
            ty: Types::UNIT,
        }))
    }

    /// Accounts for the work of laying out or copying `symbols` more symbols of `term`.
    pub(super) fn grow(&mut self, symbols: usize, term: TermId, span: Span) -> Fallible<()> {
        self.size += symbols;
        let limit = self
            .terms
            .grammar
            .limits
            .instances
            .saturating_mul(SYMBOLS_PER_INSTANCE);
        if self.size > limit {
            return Err(self.too_large(format!("more than {limit} symbols"), term, span));
        }
        Ok(())
    }

    /// Blames the macro with the most instances, or else the term that was being expanded.
    fn too_large(&self, excess: String, term: TermId, span: Span) -> Box<Diagnostic> {
        let mut counts: Map<RuleId, usize> = Map::default();
        let mut most = (1, term, span);
        for instance in self.instances.iter() {
            if let Term::Call(rule, _) = self.terms.get(instance.term) {
                let count = counts.entry(*rule).or_default();
                *count += usize::from(instance.role == Role::Whole);
                if *count > most.0 {
                    most = (*count, instance.term, instance.call);
                }
            }
        }
        let (count, term, span) = most;
        let name = self.terms.head(term);
        let text = match count {
            1 => "the limit is reached here".into(),
            _ => format!("`{name}` has {count} instances so far"),
        };
        let limit = self.terms.grammar.limits.instances;
        let error = Diagnostic::new(Kind::Limit, format!("expanding `{name}` gives {excess}"))
            .label(span, text)
            .note(format!(
                "the expansion had reached `{}`",
                self.terms.name(term)
            ))
            .help(format!(
                "if this is meant, raise the limit: `#![instance_limit = {}]`",
                limit.saturating_mul(10)
            ));
        Box::new(error)
    }
}
