//! Where in the author's own files to point.

use crate::diagnostic::Span;
use crate::resolve::{Alternative, Argument, Arm, Callee, Expr, ExprKind, Grammar, RuleId};
use crate::specialize::{Instances, NonterminalId, Origin, ProductionId, Symbol, Term};
use crate::util::{IdVec, Set};

const LONG_NAME: usize = 44;

pub(super) struct Sites<'s> {
    pub instances: &'s Instances<'s>,
    /// For each nonterminal, the first production of another that uses it.
    first_users: IdVec<NonterminalId, Option<ProductionId>>,
}

impl<'s> Sites<'s> {
    pub(super) fn new(instances: &'s Instances<'s>) -> Self {
        let rules = &instances.rules;
        let mut first_users = IdVec::filled(None, rules.nonterminals.len());
        for (id, production) in rules.productions.entries() {
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(used) = *symbol
                    && used != production.lhs
                {
                    first_users[used].get_or_insert(id);
                }
            }
        }
        Self {
            instances,
            first_users,
        }
    }

    pub(super) fn grammar(&self) -> &'s Grammar<'s> {
        self.instances.terms.grammar
    }

    pub(super) fn is_own(&self, span: Span) -> bool {
        !self.grammar().library.files[span.file].is_prelude
    }

    /// The alternative, unless it is the prelude's or stands for a repetition.
    pub(super) fn own(&self, origin: Origin) -> Option<(&'s Arm, &'s Alternative)> {
        let Origin::Alternative {
            rule,
            arm,
            alternative,
        } = origin
        else {
            return None;
        };
        let arm = &self.grammar().library.rules[rule].arms[arm];
        Some((arm, &arm.alternatives[alternative])).filter(|_| self.is_own(arm.span))
    }

    /// Whether the alternative is added to a rule from elsewhere. A library that fills in a rule
    /// which it left empty is only defining it.
    pub(super) fn is_extension(&self, origin: Origin) -> bool {
        let (Origin::Alternative { rule, .. }, Some((arm, _))) = (origin, self.own(origin)) else {
            return false;
        };
        let is_hook = self.grammar().library.rules[rule].arms[0].is_extension;
        arm.is_extension && (!is_hook || arm.span.file == self.grammar().root)
    }

    /// The alternative, or else the author's call that led to it.
    pub(super) fn of(&self, id: ProductionId) -> Span {
        let productions = &self.instances.rules.productions;
        if let Some((_, alternative)) = self.own(productions[id].origin) {
            return alternative.span;
        }
        let mut called = productions[id].lhs;
        let mut seen = Set::default();
        loop {
            let call = self.instances.instance(called).call;
            match self.first_users[called] {
                Some(user) if !self.is_own(call) && seen.insert(user) => {
                    if let Some((_, alternative)) = self.own(productions[user].origin) {
                        return self.call_in(alternative, None).unwrap_or(alternative.span);
                    }
                    called = productions[user].lhs;
                }
                _ => return call,
            }
        }
    }

    /// The only item of `alternative` that uses `origin`'s macro or a repetition, or else any of the
    /// prelude's macros.
    pub(super) fn call_in(
        &self,
        alternative: &Alternative,
        origin: Option<Origin>,
    ) -> Option<Span> {
        let is_meant = |kind: &ExprKind| match (kind, origin) {
            (ExprKind::Call(Callee::Rule(called), _), Some(Origin::Alternative { rule, .. })) => {
                *called == rule
            }
            (ExprKind::Call(Callee::Rule(called), _), None) => {
                !self.is_own(self.grammar().library.rules[*called].span)
            }
            (ExprKind::Star(_) | ExprKind::Plus(_), Some(origin)) => {
                matches!(origin, Origin::FirstOfList | Origin::RestOfList)
            }
            _ => false,
        };
        let mut found = Vec::new();
        let mut open: Vec<&Expr> = alternative.items.iter().map(|item| &item.expr).collect();
        while let Some(expr) = open.pop() {
            match &expr.kind {
                kind if is_meant(kind) => found.push(expr.span),
                ExprKind::Group(choices) => open.extend(choices.iter().flatten()),
                ExprKind::Optional(inner) | ExprKind::Star(inner) | ExprKind::Plus(inner) => {
                    open.push(inner);
                }
                ExprKind::Call(_, arguments) => {
                    open.extend(arguments.iter().filter_map(|argument| match argument {
                        Argument::Symbol(expr) => Some(expr),
                        _ => None,
                    }));
                }
                _ => {}
            }
        }
        found.pop().filter(|_| found.is_empty())
    }

    /// The instance that a production belongs to, whichever copy or piece of it this is.
    pub(super) fn name(&self, id: ProductionId) -> String {
        self.short_name(self.instances.rules.productions[id].lhs)
    }

    /// Where a name is long, its long arguments are left out: `BinOp<"+" …, …>`.
    pub(super) fn short_name(&self, nonterminal: NonterminalId) -> String {
        let (terms, term) = (
            &self.instances.terms,
            self.instances.instance(nonterminal).term,
        );
        let name = terms.name(term);
        let (Term::Call(rule, arguments), true) = (terms.get(term), name.len() > LONG_NAME) else {
            return name;
        };
        let shortened = arguments.iter().map(|&argument| {
            let name = terms.name(argument);
            match terms.get(argument) {
                Term::Group(choices) if choices.len() > 1 && !choices[0].terms.is_empty() => {
                    format!("{} …", terms.name(choices[0].terms[0]))
                }
                _ if name.len() > LONG_NAME / 2 => "…".into(),
                _ => name,
            }
        });
        let head = &self.grammar().library.rules[*rule].name;
        match arguments.is_empty() {
            true => name,
            false => format!("{head}<{}>", shortened.collect::<Vec<_>>().join(", ")),
        }
    }

    /// `None` for a repetition.
    pub(super) fn rule(&self, nonterminal: NonterminalId) -> Option<RuleId> {
        match self
            .instances
            .terms
            .get(self.instances.instance(nonterminal).term)
        {
            Term::Call(rule, _) => Some(*rule),
            _ => None,
        }
    }

    /// Says what a label on a call stands for.
    pub(super) fn macro_note(&self, id: ProductionId) -> Option<String> {
        let production = &self.instances.rules.productions[id];
        let rule = &self.grammar().library.rules[self.rule(production.lhs)?];
        let (name, head) = (self.name(id), &rule.name);
        let note = format!("`{name}` is an instance of the prelude's macro `{head}`");
        (!self.is_own(rule.span)).then_some(note)
    }
}
