//! The parser's side of a tree that the grammar derives. `trees` has written the tree's own items.

use super::writer::Writer;
use crate::resolve::{ConstructorId, DerivedTree, Library, TreeKind};
use crate::specialize::{Instances, Terminal};

const ALLOW: &str = "\
#[allow(unused, private_interfaces, unreachable_code, unreachable_pub, unnameable_types, missing_docs)]
#[allow(missing_copy_implementations, missing_debug_implementations, single_use_lifetimes, unused_qualifications)]
#[allow(nonstandard_style, unused_results, variant_size_differences, rustdoc::all)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

pub(super) fn write_module(tree: &DerivedTree, out: &mut Writer) {
    out.line("/// The syntax tree that the parser returns.");
    out.line("#[rustfmt::skip]");
    out.lines(ALLOW);
    out.item("pub mod tree", |out| out.lines(&tree.rust));
}

/// The type that takes the place of a token's text.
pub(super) fn leaf_type(kind: TreeKind) -> &'static str {
    match kind {
        TreeKind::Typed => "super::tree::Token<'input>",
        TreeKind::Lossless => "super::tree::builder::Chain",
    }
}

/// The value of `lexeme`, given an expression for its text.
pub(super) fn leaf(library: &Library, text: &str) -> String {
    match library.tree_kind() {
        None => text.into(),
        Some(TreeKind::Typed) => {
            format!("super::tree::Token {{ text: {text}, span: lexeme.start..lexeme.end }}")
        }
        Some(TreeKind::Lossless) => {
            "self.tree.token(KINDS[lexeme.terminal as usize], lexeme.start..lexeme.end)".into()
        }
    }
}

pub(super) fn node(
    library: &Library,
    id: ConstructorId,
    mut values: Vec<String>,
    span: String,
) -> String {
    if library.is_lossless() {
        values.retain(|value| value != "()");
        values = vec![values.join(", ")];
    } else {
        values.push(span);
    }
    let mut values = values.iter();
    let mut text = String::new();
    for piece in library
        .tree
        .iter()
        .flat_map(|tree| &tree.constructors[id].pieces)
    {
        text += piece;
        text.extend(values.next().map(String::as_str));
    }
    text
}

/// What an entry point returns, given its rule's type.
pub(super) fn result_type(library: &Library, ty: String) -> String {
    match library.is_lossless() {
        true => "super::tree::Tree<'input>".into(),
        false => ty,
    }
}

/// What an entry point returns, given its rule's value.
pub(super) fn result(library: &Library, parser: &str, value: String) -> String {
    if !library.is_lossless() {
        return value;
    }
    format!("{parser}.tree.finish({value}, {parser}.input, &mut {parser}.memo.skips, &KINDS)")
}

/// Must come after all code that uses a stack.
pub(super) fn write_support(instances: &Instances, stacks: usize, out: &mut Writer) {
    let Some(tree) = &instances.terms.grammar.library.tree else {
        return;
    };
    if tree.kind == TreeKind::Typed {
        out.line("// An error can leave deep trees here.");
        out.item("impl Drop for Values<'_>", |out| {
            out.item("fn drop(&mut self)", |out| {
                for stack in 0..stacks {
                    out.line(format!(
                        "super::tree::discard(::core::mem::take(&mut self.stack_{stack}));"
                    ));
                }
            });
        });
        return;
    }
    let count = instances.terminals.len();
    out.open(format!("static KINDS: [super::tree::Kind; {count}] = ["));
    for terminal in instances.terminals.iter() {
        let kind = match terminal {
            Terminal::Token(token) => tree
                .token_kinds
                .get(token)
                .map_or("Skipped", String::as_str),
            Terminal::End | Terminal::NoMatch => "Unknown",
        };
        out.line(format!("super::tree::Kind::{kind},"));
    }
    out.close("];");
    out.line("");
}
