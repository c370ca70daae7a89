//! The type of a term's value.

use super::terms::Fallible;
use super::{Sequence, Term, TermId, Terms, Ty, TyId, Types};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::resolve::{Input, ParameterKind, RuleId, TokenId, TokenName, Type};

/// Higher-order macros can apply each other in their types without end.
const APPLICATION_LIMIT: usize = 5_000;
/// Nested macros can double a type at each level, and rustc works on it as written out in full.
const SIZE_LIMIT: usize = 10_000;

impl Terms<'_> {
    pub(crate) fn type_of(&mut self, term: TermId, span: Span) -> Fallible<TyId> {
        if let Some(&known) = self.known_types.get(&term) {
            return Ok(known);
        }
        if self.typing_depth == APPLICATION_LIMIT {
            let message = format!("the type of `{}` never ends", self.head(term));
            let text = format!("more than {APPLICATION_LIMIT} nested applications");
            return Err(Box::new(
                Diagnostic::new(Kind::Limit, message).label(span, text),
            ));
        }
        self.typing_depth += 1;
        let ty = self.work_out_type(term, span);
        self.typing_depth -= 1;
        let ty = ty?;
        if self.types.size(ty) > SIZE_LIMIT {
            let message = format!("the type of `{}` is too large", self.head(term));
            let text = format!("written out, it has more than the limit of {SIZE_LIMIT} parts");
            let help = "give the inner part a rule of its own, whose type is a struct or an enum";
            let error = Diagnostic::new(Kind::Limit, message).label(span, text);
            return Err(Box::new(error.help(help)));
        }
        self.known_types.insert(term, ty);
        Ok(ty)
    }

    fn work_out_type(&mut self, term: TermId, span: Span) -> Fallible<TyId> {
        if self.grammar.library.is_lossless() {
            return Ok(Types::TEXT);
        }
        let ty = match self.get(term).clone() {
            Term::Typed(ty) => return Ok(ty),
            Term::Token(token) => return self.token_type(token, span),
            Term::Guard(_) | Term::Partial(..) | Term::Code(..) => Ty::Unit,
            Term::Optional(inner) => Ty::Option(self.type_of(inner, span)?),
            Term::Star(inner) | Term::Plus(inner) => Ty::Vec(self.type_of(inner, span)?),
            Term::Group(choices) => return self.group_type(&choices, span),
            Term::Call(rule, arguments) => match &self.grammar.library.rules[rule].ty {
                Some(ty) => return self.evaluate(ty, Some(rule), &arguments, span),
                None => Ty::Unit,
            },
            Term::Placeholder(rule, index, given) => {
                let parameter = &self.grammar.library.rules[rule].parameters[index];
                if let ParameterKind::Symbol { pinned: Some(ty) } = &parameter.kind {
                    let arguments = self.placeholders(rule);
                    return self.evaluate(ty, None, &arguments, span);
                }
                // `F<A>` and `F<B>` have one type if `A` and `B` do.
                let mut erased = Vec::new();
                for argument in given {
                    erased.push(argument.map(|term| self.erased(term, span)).transpose()?);
                }
                Ty::Generic(self.intern(Term::Placeholder(rule, index, erased)))
            }
        };
        Ok(self.make(ty))
    }

    fn make(&mut self, ty: Ty) -> TyId {
        self.types.intern(ty, self.grammar.library)
    }

    pub(super) fn token_type(&mut self, token: TokenId, span: Span) -> Fallible<TyId> {
        let token = self.grammar.token(token);
        match (&token.ty, &token.name, &self.grammar.input) {
            _ if self.grammar.library.tree.is_some() => Ok(Types::TEXT),
            (Some(ty), _, _) => self.evaluate(ty, None, &[], span),
            (None, TokenName::Named(_), Input::Tokens(_)) => Ok(Types::UNIT),
            (None, _, _) => Ok(Types::TEXT),
        }
    }

    /// rustc holds the other choices to the type of the one taken here. A choice that may turn out
    /// to be `Never` must not be that one.
    fn group_type(&mut self, choices: &[Sequence], span: Span) -> Fallible<TyId> {
        let mut generic = None;
        for choice in choices {
            if choice.terms.iter().any(|&term| self.has_no_arms(term)) {
                continue;
            }
            let ty = self.default_type(choice, span)?;
            if !self.types.is_generic(ty) {
                return Ok(ty);
            }
            generic.get_or_insert(ty);
        }
        match (generic, choices.first()) {
            (Some(ty), _) => Ok(ty),
            (None, Some(first)) => self.default_type(first, span),
            (None, None) => Ok(Types::UNIT),
        }
    }

    pub(super) fn has_no_arms(&self, term: TermId) -> bool {
        let Term::Call(rule, _) = self.get(term) else {
            return false;
        };
        let mut arms = self.grammar.library.rules[*rule].arms.iter();
        !arms.any(|arm| self.grammar.file_set.contains(arm.span.file))
    }

    pub(super) fn default_type(&mut self, sequence: &Sequence, span: Span) -> Fallible<TyId> {
        let mut fields = Vec::new();
        for &position in &sequence.valued {
            fields.push(self.type_of(sequence.terms[position], span)?);
        }
        Ok(match fields[..] {
            [] => Types::UNIT,
            [only] => only,
            _ => self.make(Ty::Tuple(fields)),
        })
    }

    /// A written type under a macro's arguments. A parameter that `owner` pins has that type.
    pub(crate) fn evaluate(
        &mut self,
        ty: &Type,
        owner: Option<RuleId>,
        arguments: &[TermId],
        span: Span,
    ) -> Fallible<TyId> {
        let mut evaluate_all = |types: &[Type]| -> Fallible<Vec<TyId>> {
            let each = types
                .iter()
                .map(|ty| self.evaluate(ty, owner, arguments, span));
            each.collect()
        };
        match ty {
            Type::Unit => Ok(Types::UNIT),
            Type::Written(written, holes) => {
                let holes = evaluate_all(holes)?;
                Ok(self.make(Ty::Written(*written, holes)))
            }
            Type::Applied(index, given) => {
                let given = evaluate_all(given)?.into_iter();
                let filling: Vec<_> = given.map(|ty| Some(self.typed(ty))).collect();
                let applied = self.apply(arguments[*index], &filling, span)?;
                self.type_of(applied, span)
            }
            Type::Parameter(index) => {
                let rules = &self.grammar.library.rules;
                match owner.map(|rule| &rules[rule].parameters[*index].kind) {
                    Some(ParameterKind::Symbol { pinned: Some(ty) }) => {
                        self.evaluate(ty, None, arguments, span)
                    }
                    _ => self.type_of(arguments[*index], span),
                }
            }
        }
    }

    /// A type from a macro's generic signature, under the arguments of one instance.
    pub(super) fn substitute(
        &mut self,
        ty: TyId,
        arguments: &[TermId],
        span: Span,
    ) -> Fallible<TyId> {
        if !self.types.is_generic(ty) {
            return Ok(ty);
        }
        let old = self.types.get(ty).clone();
        let parts = old
            .parts()
            .iter()
            .map(|&part| self.substitute(part, arguments, span));
        let parts = parts.collect::<Fallible<Vec<_>>>()?;
        let new = match old {
            Ty::Generic(term) => {
                let term = self.substitute_term(term, arguments, span)?;
                return self.type_of(term, span);
            }
            Ty::Unit | Ty::Text => old,
            Ty::Option(_) => Ty::Option(parts[0]),
            Ty::Vec(_) => Ty::Vec(parts[0]),
            Ty::Tuple(_) => Ty::Tuple(parts),
            Ty::Written(written, _) => Ty::Written(written, parts),
        };
        Ok(self.make(new))
    }

    /// The result is good for its type alone.
    fn substitute_term(
        &mut self,
        term: TermId,
        arguments: &[TermId],
        span: Span,
    ) -> Fallible<TermId> {
        let old = self.get(term).clone();
        let mut filling = Vec::new();
        if let Term::Placeholder(_, _, given) | Term::Partial(_, given) = &old {
            for inner in given {
                let inner = inner.map(|inner| self.substitute_term(inner, arguments, span));
                filling.push(inner.transpose()?);
            }
        }
        match old {
            Term::Placeholder(_, index, _) if filling.is_empty() => Ok(arguments[index]),
            Term::Placeholder(_, index, _) => self.apply(arguments[index], &filling, span),
            Term::Partial(rule, _) => Ok(self.application(rule, filling)),
            Term::Code(..) => Ok(term),
            _ => {
                let generic = self.type_of(term, span)?;
                let ty = self.substitute(generic, arguments, span)?;
                Ok(self.typed(ty))
            }
        }
    }
}
