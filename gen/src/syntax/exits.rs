//! Where a `=>?` action gives its result.
//!
//! The action's function has one error type, so that `?` converts to it. Each result that may have
//! another error type is converted where it stands, which leaves rustc's inference as the user knows it.

use std::ops::Range;

use proc_macro2::Span;
use syn::{Block, Expr, Stmt};

/// The results to convert, as bytes of the text that syn read. They never overlap in part.
pub(super) fn to_convert(action: &Expr) -> Vec<Range<usize>> {
    let mut exits = Vec::new();
    visit(action, true, &mut exits);
    exits
}

/// Closures, `async` blocks and nested items return for themselves, so they are passed over.
fn visit(expr: &Expr, is_result: bool, exits: &mut Vec<Range<usize>>) {
    let mut parts: Vec<&Expr> = Vec::new();
    match expr {
        Expr::Paren(inner) => return visit(&inner.expr, is_result, exits),
        Expr::Block(inner) => return visit_block(&inner.block, is_result, exits),
        Expr::Return(exit) => return exit.expr.iter().for_each(|value| visit(value, true, exits)),
        Expr::If(choice) => {
            visit(&choice.cond, false, exits);
            visit_block(&choice.then_branch, is_result, exits);
            return choice
                .else_branch
                .iter()
                .for_each(|(_, branch)| visit(branch, is_result, exits));
        }
        Expr::Match(choice) => {
            visit(&choice.expr, false, exits);
            return choice
                .arms
                .iter()
                .for_each(|arm| visit(&arm.body, is_result, exits));
        }
        Expr::Loop(inner) => visit_block(&inner.body, false, exits),
        Expr::While(inner) => visit_block(&inner.body, false, exits),
        Expr::ForLoop(inner) => visit_block(&inner.body, false, exits),
        Expr::Call(call) => parts.extend(&call.args),
        Expr::MethodCall(call) => parts.extend(call.args.iter().chain([&*call.receiver])),
        Expr::Assign(inner) => parts.push(&inner.right),
        Expr::Binary(inner) => parts.extend([&*inner.left, &*inner.right]),
        Expr::Let(inner) => parts.push(&inner.expr),
        Expr::Try(inner) => parts.push(&inner.expr),
        Expr::Tuple(tuple) => parts.extend(&tuple.elems),
        Expr::Struct(record) => parts.extend(record.fields.iter().map(|field| &field.expr)),
        _ => {}
    }
    parts.into_iter().for_each(|part| visit(part, false, exits));
    if is_result && !takes_any_error_type(expr) {
        let ends = first_token(expr).zip(last_token(expr));
        exits.extend(ends.map(|(first, last)| first.byte_range().start..last.byte_range().end));
    }
}

fn visit_block(block: &Block, is_result: bool, exits: &mut Vec<Range<usize>>) {
    for (index, statement) in block.stmts.iter().enumerate() {
        match statement {
            Stmt::Expr(expr, semicolon) => {
                let is_tail = semicolon.is_none() && index + 1 == block.stmts.len();
                visit(expr, is_result && is_tail, exits);
            }
            Stmt::Local(local) => {
                let Some(init) = &local.init else { continue };
                visit(&init.expr, false, exits);
                init.diverge
                    .iter()
                    .for_each(|(_, otherwise)| visit(otherwise, false, exits));
            }
            _ => {}
        }
    }
}

/// Converting such a result would leave rustc no type to infer.
fn takes_any_error_type(expr: &Expr) -> bool {
    match expr {
        Expr::Call(call) if names(&call.func, "Ok") => true,
        Expr::Call(call) if names(&call.func, "Err") => call.args.first().is_some_and(converts),
        Expr::MethodCall(call) => {
            let makes_error = ["map_err", "ok_or", "ok_or_else"]
                .iter()
                .any(|name| call.method == name);
            makes_error && call.args.first().is_some_and(converts)
        }
        _ => false,
    }
}

/// `e.into()`, `Into::into`, `From::from(e)`, or a closure that ends so.
fn converts(expr: &Expr) -> bool {
    match expr {
        Expr::MethodCall(call) => call.method == "into",
        Expr::Call(call) => converts(&call.func),
        Expr::Closure(closure) => converts(&closure.body),
        Expr::Path(path) => {
            let first = path.path.segments.first();
            first.is_some_and(|first| {
                ["Into", "From", "Default"]
                    .iter()
                    .any(|name| first.ident == name)
            })
        }
        _ => false,
    }
}

/// With no type arguments, which would fix the error type.
fn names(expr: &Expr, name: &str) -> bool {
    matches!(expr, Expr::Path(path) if path.path.is_ident(name))
}

fn first_token(expr: &Expr) -> Option<Span> {
    let of_path = |path: &syn::Path| match &path.leading_colon {
        Some(colons) => Some(colons.spans[0]),
        None => path.segments.first().map(|first| first.ident.span()),
    };
    match expr {
        Expr::Call(inner) => first_token(&inner.func),
        Expr::MethodCall(inner) => first_token(&inner.receiver),
        Expr::Field(inner) => first_token(&inner.base),
        Expr::Index(inner) => first_token(&inner.expr),
        Expr::Try(inner) => first_token(&inner.expr),
        Expr::Path(syn::ExprPath {
            qself: Some(qualifier),
            ..
        }) => Some(qualifier.lt_token.span),
        Expr::Path(inner) => of_path(&inner.path),
        Expr::Macro(inner) => of_path(&inner.mac.path),
        Expr::Struct(inner) => of_path(&inner.path),
        Expr::Lit(inner) => Some(inner.lit.span()),
        Expr::Paren(inner) => Some(inner.paren_token.span.open()),
        Expr::Tuple(inner) => Some(inner.paren_token.span.open()),
        Expr::Array(inner) => Some(inner.bracket_token.span.open()),
        Expr::Block(inner) => Some(inner.block.brace_token.span.open()),
        Expr::If(inner) => Some(inner.if_token.span),
        Expr::Match(inner) => Some(inner.match_token.span),
        Expr::Unary(syn::ExprUnary {
            op: syn::UnOp::Deref(star),
            ..
        }) => Some(star.span),
        _ => None,
    }
}

/// `None` for what seldom has a `Result` of its own, such as a loop or `panic!()`.
fn last_token(expr: &Expr) -> Option<Span> {
    const NEVER_RETURN: [&str; 5] = ["bail", "panic", "todo", "unimplemented", "unreachable"];
    match expr {
        Expr::Call(inner) => Some(inner.paren_token.span.close()),
        Expr::MethodCall(inner) => Some(inner.paren_token.span.close()),
        Expr::Index(inner) => Some(inner.bracket_token.span.close()),
        Expr::Try(inner) => Some(inner.question_token.span),
        Expr::Unary(inner) => last_token(&inner.expr),
        Expr::Path(inner) => inner.path.segments.last().map(|last| last.ident.span()),
        Expr::Field(inner) => Some(match &inner.member {
            syn::Member::Named(name) => name.span(),
            syn::Member::Unnamed(index) => index.span,
        }),
        Expr::Macro(inner) => {
            let name = &inner.mac.path.segments.last()?.ident;
            (!NEVER_RETURN.iter().any(|never| name == never))
                .then(|| inner.mac.delimiter.span().close())
        }
        _ => None,
    }
}
