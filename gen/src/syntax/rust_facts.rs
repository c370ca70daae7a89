//! The few things that later stages need to know about the user's Rust.

use syn::{Expr, Pat, UseTree};

use super::Use;

/// Whether edition 2021 or 2024 reserves the word.
#[rustfmt::skip]
pub(crate) fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const" | "continue"
            | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final" | "fn" | "for"
            | "gen" | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match" | "mod" | "move"
            | "mut" | "override" | "priv" | "pub" | "ref" | "return" | "self" | "Self" | "static"
            | "struct" | "super" | "trait" | "true" | "try" | "type" | "typeof" | "unsafe"
            | "unsized" | "use" | "virtual" | "where" | "while" | "yield"
    )
}

/// The variables of a pattern, from left to right.
pub(super) fn bound_names(pattern: &Pat) -> Vec<String> {
    match pattern {
        Pat::Ident(binding) => {
            let inner = binding
                .subpat
                .iter()
                .flat_map(|(_, inner)| bound_names(inner));
            std::iter::once(binding.ident.to_string())
                .chain(inner)
                .collect()
        }
        Pat::Or(or) => or.cases.iter().take(1).flat_map(bound_names).collect(),
        Pat::Paren(inner) => bound_names(&inner.pat),
        Pat::Reference(inner) => bound_names(&inner.pat),
        Pat::Slice(slice) => slice.elems.iter().flat_map(bound_names).collect(),
        Pat::Tuple(tuple) => tuple.elems.iter().flat_map(bound_names).collect(),
        Pat::TupleStruct(tuple) => tuple.elems.iter().flat_map(bound_names).collect(),
        Pat::Struct(record) => {
            let fields = record.fields.iter();
            fields.flat_map(|field| bound_names(&field.pat)).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the arm of a `match` could end in this without a comma.
pub(super) fn is_block_like(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Block(_)
            | Expr::Const(_)
            | Expr::ForLoop(_)
            | Expr::If(_)
            | Expr::Loop(_)
            | Expr::Match(_)
            | Expr::Unsafe(_)
            | Expr::While(_)
    )
}

/// Whether an operator goes on from a block-like expression at the very start.
pub(super) fn continues_block(expr: &Expr) -> bool {
    let first = match expr {
        Expr::Assign(inner) => &inner.left,
        Expr::Binary(inner) => &inner.left,
        Expr::Call(inner) => &inner.func,
        Expr::Cast(inner) => &inner.expr,
        Expr::Index(inner) => &inner.expr,
        Expr::Range(syn::ExprRange {
            start: Some(start), ..
        }) => start,
        Expr::Await(inner) => return continues_block(&inner.base),
        Expr::Field(inner) => return continues_block(&inner.base),
        Expr::MethodCall(inner) => return continues_block(&inner.receiver),
        Expr::Try(inner) => return continues_block(&inner.expr),
        _ => return false,
    };
    is_block_like(first) || continues_block(first)
}

/// Adds the names and globs of a `use` tree that lies below `prefix`.
pub(super) fn collect_imports(tree: &UseTree, prefix: &mut Vec<String>, found: &mut Use) {
    let (last, rename) = match tree {
        UseTree::Path(path) => {
            prefix.push(path.ident.to_string());
            collect_imports(&path.tree, prefix, found);
            prefix.pop();
            return;
        }
        UseTree::Group(group) => {
            for tree in &group.items {
                collect_imports(tree, prefix, found);
            }
            return;
        }
        UseTree::Glob(_) => return found.globs.push(prefix.clone()),
        UseTree::Name(name) => (&name.ident, None),
        UseTree::Rename(renamed) => (&renamed.ident, Some(renamed.rename.to_string())),
    };
    let mut path = prefix.clone();
    if last != "self" {
        path.push(last.to_string());
    }
    if let Some(own_name) = path.last() {
        found
            .names
            .push((rename.unwrap_or_else(|| own_name.clone()), path));
    }
}
