//! Copies the library without the user's types and actions, and without the rules that are not used.

use super::shapes::Container;
use crate::diagnostic::Span;
use crate::resolve::{
    Argument, Code, CodePiece, Expr, ExprKind, Grammar, Library, Matcher, ParameterKind, Reference,
    RuleId, TokenId, TreeKind, Type, TypePiece,
};
use crate::util::{Map, Set};

pub(super) struct Stripped {
    pub library: Library,
    /// The rules that have nodes. Those of the listed file come first, and so choose names first.
    pub rules: Vec<RuleId>,
    /// The prelude's macros that only arrange their arguments, and have no nodes.
    pub containers: Map<RuleId, Container>,
    /// The tokens and named skips that the rules use, in the same order.
    pub tokens: Vec<TokenId>,
}

pub(super) fn strip(grammar: &Grammar, kind: TreeKind) -> Stripped {
    let mut library = grammar.library.clone();
    let reached = reached(grammar);
    let containers = containers(grammar);
    let mut rules = Vec::new();
    for id in grammar.rules() {
        let is_container = containers.contains_key(&id);
        if is_container && kind == TreeKind::Typed {
            continue;
        }
        let rule = &mut library.rules[id];
        (rule.ty, rule.bounds, rule.portable_bounds) = (None, None, None);
        for parameter in &mut rule.parameters {
            if !matches!(parameter.kind, ParameterKind::Macro { .. }) {
                parameter.kind = ParameterKind::Symbol { pinned: None };
            }
        }
        rule.arms.clear();
        if !reached.contains(&id) {
            continue;
        }
        rule.arms
            .extend(grammar.arms(id).into_iter().map(|(_, arm)| arm.clone()));
        for arm in &mut rule.arms {
            arm.action = None;
            for item in arm.alternatives.iter_mut().flat_map(|each| &mut each.items) {
                rewrite(&mut item.expr, &mut |expr| drop_code(expr, grammar.library));
            }
        }
        if !is_container {
            rules.push(id);
        }
    }
    let places: Map<_, _> = grammar.files.iter().rev().zip(0..).collect();
    rules.sort_by_key(|&rule| places[&library.rules[rule].span.file]);
    strip_rust(grammar, kind, &mut library);
    Stripped {
        tokens: tokens(&library, &rules),
        library,
        rules,
        containers,
    }
}

fn reached(grammar: &Grammar) -> Set<RuleId> {
    let mut open: Vec<_> = grammar.entries.iter().map(|entry| entry.rule).collect();
    let mut reached = Set::from_iter(open.clone());
    while let Some(rule) = open.pop() {
        for (_, arm) in grammar.arms(rule) {
            for (reference, _) in arm.alternatives.iter().flat_map(|each| each.references()) {
                if let Reference::Rule(used) = reference
                    && reached.insert(used)
                {
                    open.push(used);
                }
            }
        }
    }
    reached
}

/// They build on each other, so if one is extended, all get nodes like any other macro.
fn containers(grammar: &Grammar) -> Map<RuleId, Container> {
    let library = grammar.library;
    let rules = library.rules.entries();
    let prelude = rules.filter(|(_, rule)| library.files[rule.span.file].is_prelude);
    let mut containers: Map<_, _> = prelude
        .filter_map(|(id, rule)| Some((id, Container::named(&rule.name)?)))
        .collect();
    let is_extended = |&rule: &RuleId| grammar.arms(rule).iter().any(|(_, arm)| arm.is_extension);
    if containers.keys().any(is_extended) {
        containers.clear();
    }
    containers
}

fn tokens(library: &Library, rules: &[RuleId]) -> Vec<TokenId> {
    let mut tokens = Vec::new();
    for rule in rules.iter().map(|&rule| &library.rules[rule]) {
        tokens.extend(rule.skips.iter().flat_map(|set| &set.named));
        let alternatives = rule.arms.iter().flat_map(|arm| &arm.alternatives);
        for (reference, _) in alternatives.flat_map(|each| each.references()) {
            if let Reference::Token(token) = reference {
                tokens.push(token);
            }
        }
    }
    let mut seen = Set::default();
    tokens.retain(|&token| seen.insert(token));
    tokens
}

/// Changes each part of `expr` and then `expr` itself. Guards stay as they are.
pub(super) fn rewrite(expr: &mut Expr, change: &mut dyn FnMut(&mut Expr)) {
    match &mut expr.kind {
        ExprKind::Literal(_) | ExprKind::Token(_) | ExprKind::Parameter(_) | ExprKind::Guard(_) => {
        }
        ExprKind::Optional(inner) | ExprKind::Star(inner) | ExprKind::Plus(inner) => {
            rewrite(inner, change);
        }
        ExprKind::Group(choices) => {
            for part in choices.iter_mut().flatten() {
                rewrite(part, change);
            }
        }
        ExprKind::Call(_, arguments) => {
            for argument in plain_arguments(arguments) {
                if let Argument::Symbol(inner) = argument {
                    rewrite(inner, change);
                }
            }
        }
    }
    change(expr);
}

/// The arguments, with those of a partial application in its place.
fn plain_arguments(arguments: &mut [Argument]) -> Vec<&mut Argument> {
    let mut open: Vec<_> = arguments.iter_mut().collect();
    let mut plain = Vec::new();
    while let Some(argument) = open.pop() {
        match argument {
            Argument::Partial { arguments, .. } => open.extend(arguments.iter_mut().flatten()),
            _ => plain.push(argument),
        }
    }
    plain
}

/// Code parameters have become symbols that nothing uses, and are given `()`.
fn drop_code(expr: &mut Expr, library: &Library) {
    let ExprKind::Call(_, arguments) = &mut expr.kind else {
        return;
    };
    for argument in plain_arguments(arguments) {
        if !matches!(argument, Argument::Symbol(_)) {
            *argument = Argument::Symbol(Expr {
                span: argument.span(library),
                kind: ExprKind::Group(vec![Vec::new()]),
            });
        }
    }
}

/// Keeps only the Rust that scanning needs: `scan` functions and, if one of them reads the context,
/// the tokens' actions that can change it.
fn strip_rust(grammar: &Grammar, kind: TreeKind, library: &mut Library) {
    let original = grammar.library;
    let uses_context = |code: &Code| {
        let context = original.files[code.span.file].context.as_ref();
        context.is_some_and(|context| code.mentions(&context.name))
    };
    let tokens = grammar.tokens();
    let functions = tokens
        .iter()
        .filter_map(|&id| match &original.tokens[id].matcher {
            Matcher::Function(code) => Some(code),
            _ => None,
        });
    let has_context = functions.clone().any(uses_context);
    let mut code: Vec<Span> = functions.map(|code| code.span).collect();
    let mut types = Vec::new();
    let mut can_fail = false;
    for &id in &tokens {
        let token = &mut library.tokens[id];
        match &token.action {
            Some(action) if has_context && uses_context(&action.code) => {
                can_fail |= action.is_fallible;
                code.push(token.span);
                types.extend(token.ty.clone());
            }
            _ => (token.ty, token.action) = (None, None),
        }
    }
    types.extend(grammar.error.clone().filter(|_| can_fail));
    for &id in &grammar.files {
        let file = &mut library.files[id];
        file.has_typed_error &= can_fail;
        file.context = file.context.take().filter(|_| has_context);
        types.extend(file.context.iter().map(|context| context.ty.clone()));
    }

    for id in grammar.written_types() {
        let written = &mut library.types[id];
        let is_prelude = original.files[written.span.file].is_prelude;
        if types.contains(&Type::Written(id, Vec::new())) || (is_prelude && kind == TreeKind::Typed)
        {
            code.push(written.span);
        } else {
            written.pieces = vec![TypePiece::Text("()".into())];
        }
    }
    for &id in &grammar.files {
        let uses = &mut library.files[id].uses;
        if !code.iter().any(|span| span.file == id) {
            uses.clear();
        }
        for item in uses {
            let allow = CodePiece::Text("#[allow(unused_imports)] ".into());
            item.pieces.insert(0, allow);
        }
    }
}
