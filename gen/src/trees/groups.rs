//! Gives every group a type. `(A | B)` becomes `Choice2<A, B>`, a call of an inline macro, so equal
//! groups stay equal and no conflict is added.

use std::collections::BTreeMap;

use super::strip::{Stripped, rewrite};
use crate::diagnostic::Span;
use crate::resolve::{
    Alternative, Argument, Arm, Binding, Callee, Expr, ExprKind, Grammar, Item, Library, Matcher,
    Parameter, ParameterKind, Rule, RuleId, TokenId,
};

/// Longer tuples lack `Debug` and `PartialEq`.
const LONGEST_TUPLE: usize = 12;
const ORDINALS: [&str; 10] = [
    "First", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth", "Ninth", "Tenth",
];

/// Returns the macros that it has added.
pub(super) fn give_types(grammar: &Grammar, stripped: &mut Stripped) -> Vec<RuleId> {
    let library = &mut stripped.library;
    let prelude = Span {
        file: grammar.files[0],
        start: 0,
        end: 0,
    };
    let mut by_arity = BTreeMap::new();
    for &id in &stripped.rules {
        let mut arms = std::mem::take(&mut library.rules[id].arms);
        let alternatives = arms.iter_mut().flat_map(|arm| &mut arm.alternatives);
        for item in alternatives.flat_map(|each| &mut each.items) {
            rewrite(&mut item.expr, &mut |expr| {
                let ExprKind::Group(choices) = &mut expr.kind else {
                    return;
                };
                let mut parts = split(std::mem::take(choices), expr.span, library);
                if parts.len() == 1 {
                    *expr = parts.remove(0);
                    return;
                }
                let rule = by_arity
                    .entry(parts.len())
                    .or_insert_with(|| library.rules.push(choice_macro(parts.len(), prelude)));
                let arguments = parts.into_iter().map(Argument::Symbol).collect();
                expr.kind = ExprKind::Call(Callee::Rule(*rule), arguments);
            });
        }
        library.rules[id].arms = arms;
    }
    stripped.rules.extend(by_arity.values());
    by_arity.into_values().collect()
}

/// Whether a named token is part of a group's value, as `Terms::token_counts` has it.
pub(super) fn counts(token: TokenId, library: &Library) -> bool {
    let token = &library.tokens[token];
    token.ty.is_some() || matches!(token.matcher, Matcher::Pattern(_) | Matcher::Function(_))
}

/// A group for each choice. Those that are one token have one type, and stay together.
fn split(choices: Vec<Vec<Expr>>, span: Span, library: &Library) -> Vec<Expr> {
    let mut parts: Vec<Vec<Vec<Expr>>> = Vec::new();
    let mut tokens = None;
    for choice in choices {
        let is_token = matches!(&choice[..], [only] if match only.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Token(token) => counts(token, library),
            _ => false,
        });
        let place = match is_token {
            true => *tokens.get_or_insert(parts.len()),
            false => parts.len(),
        };
        if place == parts.len() {
            parts.push(Vec::new());
        }
        parts[place].push(nested(choice, span));
    }
    parts.into_iter().map(|part| group(part, span)).collect()
}

fn nested(mut sequence: Vec<Expr>, span: Span) -> Vec<Expr> {
    let may_count = |expr: &&Expr| !matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Guard(_));
    while sequence.iter().filter(may_count).count() > LONGEST_TUPLE {
        let chunks = sequence.chunks(LONGEST_TUPLE);
        sequence = chunks
            .map(|chunk| group(vec![chunk.to_vec()], span))
            .collect();
    }
    sequence
}

fn group(choices: Vec<Vec<Expr>>, span: Span) -> Expr {
    let kind = ExprKind::Group(choices);
    Expr { span, kind }
}

/// `#[inline] Choice2<First, Second> { First @ value:First, Second @ value:Second }`
fn choice_macro(arity: usize, span: Span) -> Rule {
    let name = |index: usize| match ORDINALS.get(index) {
        Some(&ordinal) => ordinal.to_owned(),
        None => format!("Nth{}", index + 1),
    };
    let parameter = |index| Parameter {
        name: name(index),
        span,
        kind: ParameterKind::Symbol { pinned: None },
    };
    let alternative = |index| Alternative {
        span,
        label: Some((name(index), span)),
        items: vec![Item {
            binding: Some(Binding {
                pattern: "value".into(),
                names: vec!["value".into()],
            }),
            expr: Expr {
                span,
                kind: ExprKind::Parameter(index),
            },
        }],
    };
    Rule {
        name: format!("Choice{arity}"),
        span,
        docs: vec![format!(" A group with {arity} choices.")],
        parameters: (0..arity).map(parameter).collect(),
        ty: None,
        bounds: None,
        portable_bounds: None,
        arms: vec![Arm {
            span,
            is_extension: false,
            precedence: None,
            is_preferred: false,
            alternatives: (0..arity).map(alternative).collect(),
            action: None,
        }],
        is_inline: true,
        is_push: false,
        recovers: false,
        is_general: false,
        is_specific: false,
        skips: None,
    }
}
