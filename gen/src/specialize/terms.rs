//! Grammar expressions with their parameters replaced. Equal terms have one id, so that a macro
//! has one instance for each list of arguments, wherever it is called.

use super::places::Place;
use super::{Ty, TyId, Types};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::resolve::{
    Argument, Callee, CodeId, Expr, ExprKind, Grammar, Input, Matcher, ParameterKind, RuleId,
    TokenId,
};
use crate::util::{IdVec, Interner, Map, define_id};

/// Higher-order growth is stopped here. Everything that recurses over a term relies on it.
const DEPTH_LIMIT: usize = 2_000;

define_id!(TermId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Token(TokenId),
    Call(RuleId, Vec<TermId>),
    Group(Vec<Sequence>),
    Optional(TermId),
    Star(TermId),
    Plus(TermId),
    Guard(TermId),
    Partial(RuleId, Vec<Option<TermId>>),
    /// A code argument, with as much of the enclosing macro's arguments as it can observe.
    Code(CodeId, Vec<TermId>),
    /// Any symbol of this type. It occurs only while types are worked out.
    Typed(TyId),
    /// A parameter that stands for itself, while a macro is looked at without arguments. One of kind
    /// `Macro` has an entry for each of its own arguments.
    Placeholder(RuleId, usize, Vec<Option<TermId>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sequence {
    pub terms: Vec<TermId>,
    /// The positions that make up the default value.
    pub valued: Vec<usize>,
}

pub(crate) type Fallible<T> = Result<T, Box<Diagnostic>>;

#[derive(Debug)]
pub(crate) struct Terms<'a> {
    pub grammar: &'a Grammar<'a>,
    pub types: Types,
    terms: Interner<TermId, Term>,
    depths: IdVec<TermId, usize>,
    outlines: Map<TermId, TermId>,
    pub(super) known_types: Map<TermId, TyId>,
    pub(super) typing_depth: usize,
    pub(super) places: Map<TermId, Place>,
    /// The instance whose body is being read.
    pub(super) expanding: Option<TermId>,
}

impl<'a> Terms<'a> {
    pub(super) fn new(grammar: &'a Grammar<'a>) -> Self {
        Self {
            grammar,
            types: Types::new(grammar),
            terms: Interner::default(),
            depths: IdVec::default(),
            outlines: Map::default(),
            known_types: Map::default(),
            typing_depth: 0,
            places: Map::default(),
            expanding: None,
        }
    }

    pub(crate) fn get(&self, term: TermId) -> &Term {
        &self.terms[term]
    }

    pub(crate) fn arguments(&self, term: TermId) -> &[TermId] {
        match self.get(term) {
            Term::Call(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub(crate) fn intern(&mut self, term: Term) -> TermId {
        let id = self.terms.intern(term);
        if self.depths.len() < self.terms.len() {
            let children = self.terms[id].children().into_iter();
            let deepest = children.map(|child| self.depths[child]).max();
            self.depths.push(deepest.unwrap_or(0) + 1);
        }
        id
    }

    /// Arguments under which a macro's body is seen generically.
    pub(crate) fn placeholders(&mut self, rule: RuleId) -> Vec<TermId> {
        let parameters = self.grammar.library.rules[rule].parameters.iter();
        let placeholders = parameters.enumerate().map(|(index, parameter)| {
            let holes = match parameter.kind {
                ParameterKind::Macro { arity } => arity,
                _ => 0,
            };
            self.intern(Term::Placeholder(rule, index, vec![None; holes]))
        });
        placeholders.collect()
    }

    /// `expr`, with the enclosing macro's parameters replaced by `arguments`.
    pub(crate) fn of_expr(&mut self, expr: &Expr, arguments: &[TermId]) -> Fallible<TermId> {
        let term = match &expr.kind {
            ExprKind::Literal(token) | ExprKind::Token(token) => Term::Token(*token),
            ExprKind::Parameter(index) => return Ok(arguments[*index]),
            ExprKind::Optional(inner) => Term::Optional(self.of_expr(inner, arguments)?),
            ExprKind::Star(inner) => Term::Star(self.of_expr(inner, arguments)?),
            ExprKind::Plus(inner) => Term::Plus(self.of_expr(inner, arguments)?),
            ExprKind::Guard(inner) => {
                let guard = Term::Guard(self.of_expr(inner, arguments)?);
                let guard = self.intern(guard);
                self.note_place(guard, expr.span, Vec::new());
                return Ok(guard);
            }
            ExprKind::Group(choices) => return self.of_group(choices, arguments, expr.span),
            ExprKind::Call(callee, given) => {
                let given = given.iter().map(Some);
                return self.of_call(*callee, given, arguments, expr.span);
            }
        };
        Ok(self.intern(term))
    }

    fn of_group(
        &mut self,
        choices: &[Vec<Expr>],
        arguments: &[TermId],
        span: Span,
    ) -> Fallible<TermId> {
        let mut sequences = Vec::new();
        for choice in choices {
            let terms = choice.iter().map(|expr| self.of_expr(expr, arguments));
            let terms = terms.collect::<Fallible<Vec<_>>>()?;
            let valued = self.valued_positions(choice.iter().map(|expr| (expr, false)));
            sequences.push(Sequence { terms, valued });
        }
        if let [only] = &sequences[..]
            && let [term] = only.terms[..]
        {
            return Ok(term);
        }
        let group = self.intern(Term::Group(sequences));
        if choices.len() > 1 {
            self.note_place(group, span, Vec::new());
        }
        Ok(group)
    }

    /// Which of a sequence's symbols, each with whether it is bound, make up its default value.
    pub(crate) fn valued_positions<'e>(
        &self,
        symbols: impl Iterator<Item = (&'e Expr, bool)>,
    ) -> Vec<usize> {
        let mut counted = Vec::new();
        let mut literals = Vec::new();
        // Guards and `()` match no text, so a literal is still alone beside them.
        let mut has_company = false;
        for (position, (expr, is_bound)) in symbols.enumerate() {
            if is_bound || self.counts(expr) {
                counted.push(position);
            } else if matches!(expr.kind, ExprKind::Literal(_)) {
                literals.push(position);
            } else if !matches!(expr.kind, ExprKind::Guard(_) | ExprKind::Group(_)) {
                has_company = true;
            }
        }
        if counted.is_empty() && literals.len() == 1 && !has_company {
            return literals;
        }
        counted
    }

    fn counts(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Guard(_) => false,
            ExprKind::Token(token) => self.token_counts(*token),
            ExprKind::Call(Callee::Rule(rule), _) => self.grammar.library.rules[*rule].ty.is_some(),
            ExprKind::Group(choices) => !matches!(&choices[..], [only] if only.is_empty()),
            _ => true,
        }
    }

    /// Whether a named token is part of a default value.
    pub(crate) fn token_counts(&self, token: TokenId) -> bool {
        let token = self.grammar.token(token);
        let has_text = !matches!(token.matcher, Matcher::Inserted | Matcher::Error)
            && !matches!(self.grammar.input, Input::Tokens(_));
        token.ty.is_some() || has_text
    }

    fn of_call<'e>(
        &mut self,
        callee: Callee,
        given: impl Iterator<Item = Option<&'e Argument>>,
        arguments: &[TermId],
        span: Span,
    ) -> Fallible<TermId> {
        let mut filling = Vec::new();
        let mut placed = Vec::new();
        for argument in given {
            let term = argument.map(|argument| self.of_argument(argument, arguments));
            let term = term.transpose()?;
            filling.push(term);
            if let Some(Argument::Symbol(Expr { span, .. }) | Argument::Partial { span, .. }) =
                argument
            {
                placed.extend(term.map(|term| (term, *span)));
            }
        }
        let has_arguments = !filling.is_empty();
        let term = match callee {
            Callee::Rule(rule) => self.application(rule, filling),
            Callee::Parameter(index) => self.apply(arguments[index], &filling, span)?,
        };
        if self.depths[term] > DEPTH_LIMIT {
            return Err(self.too_deep(term, span));
        }
        if has_arguments {
            self.note_place(term, span, placed);
        }
        Ok(term)
    }

    pub(super) fn of_argument(
        &mut self,
        argument: &Argument,
        arguments: &[TermId],
    ) -> Fallible<TermId> {
        match argument {
            Argument::Symbol(expr) => self.of_expr(expr, arguments),
            Argument::CodeParameter { index, .. } => Ok(arguments[*index]),
            Argument::Partial {
                span,
                callee,
                arguments: given,
            } => self.of_call(*callee, given.iter().map(Option::as_ref), arguments, *span),
            Argument::Code(code) => {
                let written = &self.grammar.library.code_arguments[*code];
                let mut observed = Vec::new();
                for (index, &argument) in arguments.iter().enumerate() {
                    observed.push(match self.get(argument) {
                        Term::Code(..) if !written.captures.contains(&index) => {
                            self.typed(Types::UNIT)
                        }
                        Term::Code(..) => argument,
                        _ => self.outline(argument, written.code.span)?,
                    });
                }
                Ok(self.intern(Term::Code(*code, observed)))
            }
        }
    }

    pub(super) fn typed(&mut self, ty: TyId) -> TermId {
        self.intern(Term::Typed(ty))
    }

    /// Forgets all of a symbol but its type. Macros and code stay as they are.
    pub(super) fn erased(&mut self, term: TermId, span: Span) -> Fallible<TermId> {
        if self.holes(term) > 0 || matches!(self.get(term), Term::Code(..)) {
            return Ok(term);
        }
        let ty = self.type_of(term, span)?;
        Ok(self.typed(ty))
    }

    /// All of an argument that types can depend on. Code inside it forgets what it observed, or
    /// else passing `M<_, {..}>` on in a cycle would nest each round's code in the next one's.
    fn outline(&mut self, term: TermId, span: Span) -> Fallible<TermId> {
        if let Some(&known) = self.outlines.get(&term) {
            return Ok(known);
        }
        let outline = match self.get(term).clone() {
            Term::Code(code, _) => self.intern(Term::Code(code, Vec::new())),
            Term::Partial(rule, mut given) => {
                for argument in given.iter_mut().flatten() {
                    *argument = self.outline(*argument, span)?;
                }
                self.intern(Term::Partial(rule, given))
            }
            _ => self.erased(term, span)?,
        };
        self.outlines.insert(term, outline);
        Ok(outline)
    }

    pub(super) fn application(&mut self, rule: RuleId, given: Vec<Option<TermId>>) -> TermId {
        match given.iter().copied().collect() {
            Some(all) => self.intern(Term::Call(rule, all)),
            None => self.intern(Term::Partial(rule, given)),
        }
    }

    fn holes(&self, term: TermId) -> usize {
        match self.get(term) {
            Term::Partial(_, given) | Term::Placeholder(_, _, given) => {
                given.iter().filter(|argument| argument.is_none()).count()
            }
            _ => 0,
        }
    }

    /// Fills the holes of `function`, left to right.
    pub(super) fn apply(
        &mut self,
        function: TermId,
        filling: &[Option<TermId>],
        span: Span,
    ) -> Fallible<TermId> {
        let mut rest = filling.iter().copied();
        let mut fill = |given: &[Option<TermId>]| -> Vec<_> {
            let filled = given
                .iter()
                .map(|old| old.or_else(|| rest.next().flatten()));
            filled.collect()
        };
        match self.get(function) {
            Term::Placeholder(rule, index, given) => {
                let applied = Term::Placeholder(*rule, *index, fill(given));
                Ok(self.intern(applied))
            }
            Term::Partial(rule, given) => {
                let (rule, filled) = (*rule, fill(given));
                self.check_kinds(rule, &filled, span).map_err(|error| {
                    let text = "this does not fit how the macro uses it".into();
                    Box::new(self.blame_argument(*error, function, self.expanding, text))
                })?;
                Ok(self.application(rule, filled))
            }
            // `check_kinds` and name resolution give a higher-order parameter nothing else.
            _ => Ok(function),
        }
    }

    /// What fills the hole of a higher-order parameter is only known to fit once it is applied.
    fn check_kinds(&self, rule: RuleId, given: &[Option<TermId>], span: Span) -> Fallible<()> {
        let rule = &self.grammar.library.rules[rule];
        for (parameter, argument) in rule.parameters.iter().zip(given) {
            let Some(argument) = *argument else { continue };
            let is_code = match self.get(argument) {
                Term::Code(..) => true,
                Term::Placeholder(owner, index, _) => {
                    let parameter = &self.grammar.library.rules[*owner].parameters[*index];
                    matches!(parameter.kind, ParameterKind::Code { .. })
                }
                Term::Typed(ty) if matches!(self.types.get(*ty), Ty::Generic(_)) => continue,
                _ => false,
            };
            let wanted = match parameter.kind {
                ParameterKind::Symbol { .. } if is_code || self.holes(argument) > 0 => {
                    "a symbol".into()
                }
                ParameterKind::Macro { arity } if self.holes(argument) != arity => {
                    let ending = if arity == 1 { "" } else { "s" };
                    format!("a macro that takes {arity} argument{ending}")
                }
                ParameterKind::Code { .. } if !is_code => "code".into(),
                _ => continue,
            };
            let message = format!("`{}` is given the wrong kind of argument", rule.name);
            let error = Diagnostic::new(Kind::Arguments, message)
                .label(span, format!("this passes `{}`", self.name(argument)))
                .label(parameter.span, format!("this must be {wanted}"));
            return Err(Box::new(error));
        }
        Ok(())
    }

    fn too_deep(&self, term: TermId, span: Span) -> Box<Diagnostic> {
        let message = format!("the arguments of `{}` keep growing", self.head(term));
        let error = Diagnostic::new(Kind::Limit, message)
            .label(span, format!("nested more than {DEPTH_LIMIT} deep"))
            .note(format!("the expansion had reached `{}`", self.name(term)))
            .note("a higher-order macro that passes on ever larger arguments never ends");
        Box::new(error)
    }
}

impl Term {
    pub(super) fn children(&self) -> Vec<TermId> {
        match self {
            Term::Token(_) | Term::Typed(_) => Vec::new(),
            Term::Call(_, terms) | Term::Code(_, terms) => terms.clone(),
            Term::Group(choices) => choices
                .iter()
                .flat_map(|each| &each.terms)
                .copied()
                .collect(),
            Term::Optional(inner) | Term::Star(inner) | Term::Plus(inner) | Term::Guard(inner) => {
                vec![*inner]
            }
            Term::Partial(_, given) | Term::Placeholder(_, _, given) => {
                given.iter().flatten().copied().collect()
            }
        }
    }
}
