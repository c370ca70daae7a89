//! Lays an alternative out with its groups, options, arguments and inline rules in place.
//!
//! A rule of their own would force the parser to choose at their end, and add conflicts that the
//! grammar as written out by hand does not have.

use super::expansion::Expansion;
use super::terms::Fallible;
use super::{
    Build, BuildId, Calls, Child, InstanceId, Make, Operand, Origin, Positions, Sequence, Term,
    TermId, Terminal, TyId, Types,
};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::resolve::{ConstructorId, LevelId, RuleId, TokenId};

/// Bounds the recursion over inline rules and arguments.
const NESTING_LIMIT: usize = 25_000;
/// Laying out an inline rule takes as long as this many symbols do.
const INLINING_COST: usize = 5;

/// All ways through an alternative. Each mark leads to the next, unless it says otherwise, and
/// always forwards.
#[derive(Debug, Default)]
pub(super) struct Layout {
    pub marks: Vec<Mark>,
    nesting: usize,
}

#[derive(Debug)]
pub(super) enum Mark {
    Symbol(Child),
    Guard(Vec<TokenId>),
    Level(LevelId),
    Build(BuildId),
    /// Goes on at any one of these marks.
    Fork(Vec<usize>),
    Jump(usize),
}

impl Expansion<'_> {
    /// Lays out one alternative of `term`, which is an instance of `rule`. Its default value is
    /// only made if it `is_read`; an action always runs.
    pub(super) fn lay_out_alternative(
        &mut self,
        term: TermId,
        rule: RuleId,
        (arm_index, index): (usize, usize),
        is_read: bool,
        layout: &mut Layout,
    ) -> Fallible<Operand> {
        let grammar = self.terms.grammar;
        let arm = &grammar.library.rules[rule].arms[arm_index];
        let alternative = &arm.alternatives[index];
        let arguments = self.terms.arguments(term).to_vec();
        let mut signature = self.signatures.get(rule, arm_index, index).clone();
        let mut output = self.terms.type_of(term, alternative.span)?;
        if !is_read && arm.action.is_none() {
            signature.positions.clear();
            signature.function = None;
            output = Types::UNIT;
        }

        let mut items = Vec::new();
        self.terms.expanding = Some(term);
        for item in &alternative.items {
            items.push((self.terms.of_expr(&item.expr, &arguments)?, item.expr.span));
        }
        let (inputs, positions) = self.lay_out_items(&items, &signature.positions, layout)?;
        let call = signature
            .function
            .map(|id| self.signer().call(id, &arguments));
        let node = grammar.library.constructor((rule, arm_index, index));
        let make = match (call.transpose()?, &arm.action, node) {
            (_, _, Some((constructor, _))) => Make::Node {
                positions,
                constructor,
            },
            (Some(call), Some(_), None) => Make::Action { positions, call },
            (check, ..) => Make::Default { positions, check },
        };
        if let Some(key) = arm.precedence {
            let level = grammar.precedence.of_key.get(&key);
            layout.marks.extend(level.copied().map(Mark::Level));
        }
        let origin = Origin::Alternative {
            rule,
            arm: arm_index,
            alternative: index,
        };
        let build = Build {
            inputs,
            output,
            make,
            span: alternative.span,
            origin: Some(origin),
            calls: self.terms.calls(term),
        };
        Ok(self.mark(build, layout))
    }

    /// Lays out `list` and then one more element. The list is built unless `ty` is `()`.
    pub(super) fn lay_out_list(
        &mut self,
        list: Option<InstanceId>,
        element: TermId,
        ty: TyId,
        span: Span,
        layout: &mut Layout,
    ) -> Fallible<()> {
        let mut inputs = Vec::new();
        if let Some(list) = list {
            layout.marks.push(Mark::Symbol(Child::Instance(list)));
            inputs.push(Operand::Symbol(Child::Instance(list)));
        }
        inputs.push(self.lay_out_value(element, ty != Types::UNIT, span, layout)?);
        let make = if list.is_some() {
            Make::Append
        } else {
            Make::NewList
        };
        self.build(inputs, ty, make, span, layout);
        Ok(())
    }

    /// Returns the operands, and the place among them of each item that is `read`.
    fn lay_out_items(
        &mut self,
        items: &[(TermId, Span)],
        read: &[usize],
        layout: &mut Layout,
    ) -> Fallible<(Vec<Operand>, Positions)> {
        let mut inputs = Vec::new();
        let mut is_read = vec![false; items.len()];
        for &position in read {
            is_read[position] = true;
        }
        let mut places = Vec::new();
        for (&(term, span), is_read) in items.iter().zip(is_read) {
            let operand = self.lay_out(term, is_read, span, layout)?;
            places.push(operand.map(|_| inputs.len()));
            inputs.extend(operand);
        }
        Ok((
            inputs,
            read.iter().map(|&position| places[position]).collect(),
        ))
    }

    /// Like `lay_out`, with `()` for a guard.
    fn lay_out_value(
        &mut self,
        term: TermId,
        is_read: bool,
        span: Span,
        layout: &mut Layout,
    ) -> Fallible<Operand> {
        let operand = self.lay_out(term, is_read, span, layout)?;
        Ok(operand.unwrap_or_else(|| self.discard(Vec::new(), span, layout)))
    }

    /// Returns the one operand that every way through `term` leaves. A guard leaves none.
    fn lay_out(
        &mut self,
        term: TermId,
        is_read: bool,
        span: Span,
        layout: &mut Layout,
    ) -> Fallible<Option<Operand>> {
        self.grow(1, term, span)?;
        let is_read = is_read || self.terms.grammar.library.is_lossless();
        let symbol = match *self.terms.get(term) {
            Term::Guard(inner) => {
                let mut refused = Vec::new();
                self.collect_guarded(term, inner, span, &mut refused)?;
                layout.marks.push(Mark::Guard(refused));
                return Ok(None);
            }
            Term::Token(token) => {
                if is_read {
                    let ty = self.terms.type_of(term, span)?;
                    self.semantics.read_tokens.insert(token, ty);
                }
                let level = self.terms.grammar.precedence.of_token.get(&token);
                layout.marks.extend(level.copied().map(Mark::Level));
                Child::Terminal(Terminal::Token(token))
            }
            Term::Plus(_) => Child::Instance(self.instance_for(term, is_read, span)?),
            Term::Call(rule, _) if !self.terms.grammar.library.rules[rule].is_inline => {
                Child::Instance(self.instance_for(term, is_read, span)?)
            }
            _ => {
                layout.nesting += 1;
                if layout.nesting > NESTING_LIMIT {
                    let message = "inline rules and arguments are nested too deeply";
                    let text = format!("more than {NESTING_LIMIT} levels");
                    return Err(Box::new(
                        Diagnostic::new(Kind::Limit, message).label(span, text),
                    ));
                }
                let operand = self.lay_out_in_place(term, is_read, span, layout)?;
                layout.nesting -= 1;
                return Ok(Some(operand));
            }
        };
        layout.marks.push(Mark::Symbol(symbol));
        Ok(Some(Operand::Symbol(symbol)))
    }

    fn lay_out_in_place(
        &mut self,
        term: TermId,
        is_read: bool,
        span: Span,
        layout: &mut Layout,
    ) -> Fallible<Operand> {
        let ty = if is_read {
            self.terms.type_of(term, span)?
        } else {
            Types::UNIT
        };
        match self.terms.get(term).clone() {
            Term::Group(choices) => self.fork(choices.len(), layout, |this, index, layout| {
                this.lay_out_choice(&choices[index], ty, span, this.terms.calls(term), layout)
            })?,
            Term::Optional(inner) => self.fork(2, layout, |this, index, layout| {
                if index == 0 {
                    this.build(Vec::new(), ty, Make::None, span, layout);
                } else {
                    let inner = this.lay_out_value(inner, is_read, span, layout)?;
                    this.build(vec![inner], ty, Make::Some, span, layout);
                }
                Ok(())
            })?,
            Term::Star(element) => self.fork(2, layout, |this, index, layout| {
                if index == 0 {
                    this.build(Vec::new(), ty, Make::EmptyList, span, layout);
                    return Ok(());
                }
                let terms = vec![this.terms.intern(Term::Plus(element))];
                this.lay_out_choice(
                    &Sequence {
                        terms,
                        valued: vec![0],
                    },
                    ty,
                    span,
                    None,
                    layout,
                )
            })?,
            Term::Call(rule, _) => self.lay_out_inline(term, rule, ty, span, layout)?,
            // Kinds are checked, so nothing else is ever used as a symbol.
            _ => layout.marks.push(Mark::Fork(Vec::new())),
        }
        Ok(Operand::Built(ty))
    }

    fn lay_out_choice(
        &mut self,
        choice: &Sequence,
        ty: TyId,
        span: Span,
        calls: Option<Calls>,
        layout: &mut Layout,
    ) -> Fallible<()> {
        let items: Vec<_> = choice.terms.iter().map(|&term| (term, span)).collect();
        let read = if ty == Types::UNIT {
            &[]
        } else {
            &choice.valued[..]
        };
        let (inputs, positions) = self.lay_out_items(&items, read, layout)?;
        let check = None;
        let build = Build {
            inputs,
            output: ty,
            make: Make::Default { positions, check },
            span,
            origin: None,
            calls,
        };
        self.mark(build, layout);
        Ok(())
    }

    fn lay_out_inline(
        &mut self,
        term: TermId,
        rule: RuleId,
        ty: TyId,
        span: Span,
        layout: &mut Layout,
    ) -> Fallible<()> {
        let grammar = self.terms.grammar;
        if !self.inlining.insert(term) {
            let rule = &grammar.library.rules[rule];
            let message = format!("inline rule `{}` is recursive", rule.name);
            let error = Diagnostic::new(Kind::Declaration, message)
                .label(span, "it would be expanded inside itself here")
                .label(rule.span, "this is `#[inline]`")
                .help("remove `#[inline]` from one rule of the cycle");
            return Err(Box::new(error));
        }
        let mut alternatives = Vec::new();
        for (index, arm) in grammar.arms(rule) {
            alternatives.extend((0..arm.alternatives.len()).map(|each| (index, each)));
        }
        self.fork(alternatives.len(), layout, |this, index, layout| {
            this.grow(INLINING_COST, term, span)?;
            let is_read = ty != Types::UNIT;
            let made =
                this.lay_out_alternative(term, rule, alternatives[index], is_read, layout)?;
            if made != Operand::Built(ty) {
                this.discard(vec![made], span, layout);
            }
            Ok(())
        })?;
        self.inlining.remove(&term);
        Ok(())
    }

    fn fork(
        &mut self,
        branches: usize,
        layout: &mut Layout,
        mut lay_out_branch: impl FnMut(&mut Self, usize, &mut Layout) -> Fallible<()>,
    ) -> Fallible<()> {
        if branches == 1 {
            return lay_out_branch(self, 0, layout);
        }
        let fork = layout.marks.len();
        layout.marks.push(Mark::Fork(Vec::new()));
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        for index in 0..branches {
            starts.push(layout.marks.len());
            lay_out_branch(self, index, layout)?;
            ends.push(layout.marks.len());
            layout.marks.push(Mark::Jump(0));
        }
        layout.marks[fork] = Mark::Fork(starts);
        for end in ends {
            layout.marks[end] = Mark::Jump(layout.marks.len());
        }
        Ok(())
    }

    fn discard(&mut self, inputs: Vec<Operand>, span: Span, layout: &mut Layout) -> Operand {
        self.build(inputs, Types::UNIT, Make::UNIT, span, layout)
    }

    fn build(
        &mut self,
        inputs: Vec<Operand>,
        output: TyId,
        make: Make,
        span: Span,
        layout: &mut Layout,
    ) -> Operand {
        self.mark(
            Build {
                inputs,
                output,
                make,
                span,
                origin: None,
                calls: None,
            },
            layout,
        )
    }

    /// Where the output is `()`, only an action is worth running. A lossless tree keeps all inputs.
    fn mark(&mut self, mut build: Build, layout: &mut Layout) -> Operand {
        let output = build.output;
        if output == Types::UNIT && !matches!(build.make, Make::Action { .. }) {
            build.make = Make::UNIT;
        } else if self.terms.grammar.library.is_lossless() {
            build.make = Make::Node {
                positions: (0..build.inputs.len()).map(Some).collect(),
                constructor: match build.make {
                    Make::Node { constructor, .. } => constructor,
                    _ => ConstructorId::JOIN,
                },
            };
        }
        layout
            .marks
            .push(Mark::Build(self.semantics.builds.intern(build)));
        Operand::Built(output)
    }

    fn collect_guarded(
        &mut self,
        guard: TermId,
        term: TermId,
        span: Span,
        refused: &mut Vec<TokenId>,
    ) -> Fallible<()> {
        self.grow(1, term, span)?;
        match self.terms.get(term).clone() {
            Term::Token(token) => refused.push(token),
            Term::Group(choices) if choices.iter().all(|choice| choice.terms.len() == 1) => {
                for choice in choices {
                    self.collect_guarded(guard, choice.terms[0], span, refused)?;
                }
            }
            Term::Call(rule, choices) if self.terms.grammar.library.is_choice(rule) => {
                for choice in choices {
                    self.collect_guarded(guard, choice, span, refused)?;
                }
            }
            _ if self.terms.has_no_arms(term) => {}
            _ => {
                let (span, instance) = self.terms.written(guard).unwrap_or((span, None));
                let text = format!("this guard is given `{}`", self.terms.name(term));
                let error = Diagnostic::new(Kind::Arguments, "a guard can only refuse tokens")
                    .label(span, text)
                    .help("give it literals or tokens, as in `\"{\" | Name`");
                let text = "this is not a token".into();
                let error = self.terms.blame_argument(error, term, instance, text);
                return Err(Box::new(error));
            }
        }
        Ok(())
    }
}
