//! What a parser's files define, in an order that the other files of the build cannot change.

use crate::diagnostic::Span;
use crate::resolve::{Argument, Grammar, Library, Matcher, RuleId, Token, TokenId, WrittenTypeId};
use crate::util::{Id, IdVec, Map, Sorting};

impl Grammar<'_> {
    pub(crate) fn rules(&self) -> Vec<RuleId> {
        self.in_order(&self.library.rules, |rule| rule.span)
    }

    /// Bare literals are among them only if they were first used in one of these files.
    pub(crate) fn tokens(&self) -> Vec<TokenId> {
        self.in_order(&self.library.tokens, |token| token.span)
    }

    pub(crate) fn written_types(&self) -> Vec<WrittenTypeId> {
        self.in_order(&self.library.types, |ty| ty.span)
    }

    fn in_order<I: Id, T>(&self, all: &IdVec<I, T>, span: impl Fn(&T) -> Span) -> Vec<I> {
        let places: Map<_, _> = self.files.iter().zip(0..).collect();
        let placed = all.entries().filter_map(|(id, item)| {
            let span = span(item);
            Some((*places.get(&span.file)?, span.start, id.index()))
        });
        let mut placed: Vec<(usize, u32, usize)> = placed.collect();
        placed.order();
        placed
            .into_iter()
            .map(|(_, _, index)| I::new(index))
            .collect()
    }
}

impl Argument {
    pub(crate) fn span(&self, library: &Library) -> Span {
        match self {
            Argument::Symbol(expr) => expr.span,
            Argument::Partial { span, .. } | Argument::CodeParameter { span, .. } => *span,
            Argument::Code(code) => library.code_arguments[*code].code.span,
        }
    }
}

impl Token {
    pub(crate) fn has_rust(&self) -> bool {
        self.action.is_some() || matches!(self.matcher, Matcher::Function(_) | Matcher::Variant(_))
    }
}
