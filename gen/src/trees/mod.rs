//! Grammar -> Grammar: under `#![tree(...)]`, a copy whose values are the nodes of a syntax tree.
//!
//! The copy has the same language and the same conflicts. Its alternatives have constructors in
//! place of actions, and those are ordinary values to the later stages, so every kind of entry
//! point can return a tree.

mod groups;
mod lossless;
mod model;
mod naming;
mod shapes;
mod spelling;
mod strip;
mod typed;

use crate::diagnostic::{Diagnostic, Kind, Sources, Span};
use crate::resolve::{DerivedTree, Grammar, Input, Library, TreeKind};

type Fallible<T> = Result<T, Box<Diagnostic>>;

/// The library of one parser that returns a tree.
pub(crate) struct Derived(Library);

pub(crate) fn derive(
    grammar: &Grammar,
    (kind, setting): (TreeKind, Span),
    sources: &Sources,
) -> Fallible<Derived> {
    if matches!(grammar.input, Input::Tokens(_)) {
        let error = Diagnostic::new(Kind::Declaration, "a derived tree needs the input's text")
            .label(setting, "the tokens come from your own lexer")
            .help("build the tree in actions, or let the grammar's own patterns scan the text");
        return Err(Box::new(error));
    }
    let mut stripped = strip::strip(grammar, kind);
    let mut tree = DerivedTree {
        kind,
        rust: format!(
            "extern crate alloc;\n\ntype Text = {};\n\n",
            match grammar.input {
                Input::Bytes => "[::core::primitive::u8]",
                _ => "::core::primitive::str",
            }
        ),
        constructors: Default::default(),
        of_alternative: Default::default(),
        token_kinds: Default::default(),
        choices: Vec::new(),
    };
    match kind {
        TreeKind::Typed => {
            tree.choices = groups::give_types(grammar, &mut stripped);
            let model = model::build(&mut stripped, sources)?;
            typed::write(&model, &stripped.library, &mut tree);
        }
        TreeKind::Lossless => lossless::write(grammar, &stripped, sources, &mut tree),
    }
    stripped.library.tree = Some(tree);
    Ok(Derived(stripped.library))
}

impl Derived {
    pub(crate) fn grammar<'a>(&'a self, original: &Grammar<'a>) -> Grammar<'a> {
        let root = &self.0.files[original.root];
        Grammar {
            library: &self.0,
            context: root.context.clone(),
            error: original.error.clone().filter(|_| root.has_typed_error),
            ..original.clone()
        }
    }
}

/// A file of `runtime/tree` as a module of the output, with no comments but its documentation.
fn module(head: &str, source: &str) -> String {
    let is_kept = |line: &&str| {
        let line = line.trim_start();
        !line.starts_with("//") || line.starts_with("///")
    };
    let lines = source.lines().filter(is_kept);
    let lines = lines.skip_while(|line| line.is_empty());
    let lines = lines.map(|line| format!("    {line}").trim_end().to_owned() + "\n");
    format!("{head} {{\n{}}}\n\n", String::from_iter(lines))
}

/// Doc comments as attributes.
fn docs(lines: &[String], indent: &str) -> String {
    let lines = lines
        .iter()
        .map(|line| format!("{indent}#[doc = {line:?}]\n"));
    lines.collect()
}
