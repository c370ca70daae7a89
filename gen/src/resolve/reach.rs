//! What can be reached by name, before any macro is expanded.

use super::names::Definition;
use super::{
    Argument, Arm, Callee, Condition, Expr, ExprKind, Library, Matcher, Pattern, PrecedenceKeyId,
    RuleId, TokenId,
};
use crate::diagnostic::{FileId, Span};
use crate::util::{BitSet, Set};

pub(super) struct Reach<'a> {
    library: &'a Library,
    /// The files whose arms count.
    files: &'a BitSet<FileId>,
    pending: Vec<Definition>,
    pub definitions: Set<Definition>,
    /// The tokens that alternatives use, each with its first use, in order.
    pub terminals: Vec<(TokenId, Span)>,
    /// Each `#[prec]`, with its arm.
    pub precedence_keys: Vec<(PrecedenceKeyId, Span)>,
    is_terminal: Set<TokenId>,
}

impl<'a> Reach<'a> {
    pub(super) fn new(library: &'a Library, files: &'a BitSet<FileId>) -> Self {
        Self {
            library,
            files,
            pending: Vec::new(),
            definitions: Set::default(),
            terminals: Vec::new(),
            precedence_keys: Vec::new(),
            is_terminal: Set::default(),
        }
    }

    /// Adds a definition and all that it leads to.
    pub(super) fn add(&mut self, definition: Definition) {
        let library = self.library;
        self.note(definition);
        while let Some(definition) = self.pending.pop() {
            match definition {
                Definition::Rule(rule) => self.rule(rule),
                Definition::Fragment(fragment) => {
                    self.pattern(&library.fragments[fragment].pattern)
                }
                Definition::Token(token) => {
                    let token = &library.tokens[token];
                    if let Matcher::Pattern(pattern) = &token.matcher {
                        self.pattern(pattern);
                    }
                    if let Some(condition) = &token.condition {
                        self.condition(condition);
                    }
                }
            }
        }
    }

    fn note(&mut self, definition: Definition) {
        if self.definitions.insert(definition) {
            self.pending.push(definition);
        }
    }

    fn rule(&mut self, rule: RuleId) {
        let rule = &self.library.rules[rule];
        for &skip in rule.skips.iter().flat_map(|set| &set.named) {
            self.note(Definition::Token(skip));
        }
        for arm in &rule.arms {
            if self.files.contains(arm.span.file) {
                self.arm(arm);
            }
        }
    }

    fn arm(&mut self, arm: &Arm) {
        self.precedence_keys
            .extend(arm.precedence.map(|key| (key, arm.span)));
        for alternative in &arm.alternatives {
            for item in &alternative.items {
                self.expr(&item.expr);
            }
        }
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            &(ExprKind::Literal(token) | ExprKind::Token(token)) => {
                if self.is_terminal.insert(token) {
                    self.terminals.push((token, expr.span));
                    self.note(Definition::Token(token));
                }
            }
            ExprKind::Parameter(_) => {}
            ExprKind::Call(callee, arguments) => self.call(*callee, &mut arguments.iter()),
            ExprKind::Group(choice) => choice.iter().flatten().for_each(|part| self.expr(part)),
            ExprKind::Optional(inner)
            | ExprKind::Star(inner)
            | ExprKind::Plus(inner)
            | ExprKind::Guard(inner) => self.expr(inner),
        }
    }

    fn call(&mut self, callee: Callee, arguments: &mut dyn Iterator<Item = &Argument>) {
        if let Callee::Rule(rule) = callee {
            self.note(Definition::Rule(rule));
        }
        for argument in arguments {
            match argument {
                Argument::Symbol(expr) => self.expr(expr),
                Argument::Partial {
                    callee, arguments, ..
                } => self.call(*callee, &mut arguments.iter().flatten()),
                Argument::Code(_) | Argument::CodeParameter { .. } => {}
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        if let Some(definition) = pattern.reference() {
            self.note(definition);
        }
        for part in pattern.parts() {
            self.pattern(part);
        }
    }

    fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Start | Condition::End | Condition::LineBreak => {}
            Condition::Next(pattern) => self.pattern(pattern),
            Condition::Not(inner) => self.condition(inner),
            Condition::All(all) | Condition::Any(all) => {
                all.iter().for_each(|one| self.condition(one))
            }
        }
    }
}
