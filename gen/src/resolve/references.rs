//! The rules and tokens that an alternative names.

use super::{Alternative, Argument, Callee, Expr, ExprKind, RuleId, TokenId};
use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reference {
    Rule(RuleId),
    Token(TokenId),
}

impl Alternative {
    /// From left to right. A call's span includes its arguments.
    pub(crate) fn references(&self) -> Vec<(Reference, Span)> {
        let mut found = Vec::new();
        for item in &self.items {
            in_expr(&item.expr, &mut found);
        }
        found
    }
}

fn in_expr(expr: &Expr, found: &mut Vec<(Reference, Span)>) {
    match &expr.kind {
        ExprKind::Literal(token) | ExprKind::Token(token) => {
            found.push((Reference::Token(*token), expr.span));
        }
        ExprKind::Parameter(_) => {}
        ExprKind::Call(callee, arguments) => {
            in_call(*callee, expr.span, &mut arguments.iter(), found);
        }
        ExprKind::Group(choices) => {
            for part in choices.iter().flatten() {
                in_expr(part, found);
            }
        }
        ExprKind::Optional(inner)
        | ExprKind::Star(inner)
        | ExprKind::Plus(inner)
        | ExprKind::Guard(inner) => in_expr(inner, found),
    }
}

fn in_call(
    callee: Callee,
    span: Span,
    arguments: &mut dyn Iterator<Item = &Argument>,
    found: &mut Vec<(Reference, Span)>,
) {
    if let Callee::Rule(rule) = callee {
        found.push((Reference::Rule(rule), span));
    }
    for argument in arguments {
        match argument {
            Argument::Symbol(expr) => in_expr(expr, found),
            Argument::Partial {
                span,
                callee,
                arguments,
            } => in_call(*callee, *span, &mut arguments.iter().flatten(), found),
            Argument::Code(_) | Argument::CodeParameter { .. } => {}
        }
    }
}
