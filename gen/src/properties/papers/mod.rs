//! The example grammars of Thiemann and Neubauer's two papers, rewritten in our notation.

mod macro_grammars;
mod parameterized_lr;

use crate::diagnostic::Kind;
use crate::testing::{TestParser, Tree, compile};

/// A parser for a grammar in which spaces are skipped.
struct Example(TestParser);

impl Example {
    #[track_caller]
    fn new(grammar: &str) -> Self {
        match compile(&format!("skip \" \";\n{grammar}")) {
            Ok(parser) => Self(parser),
            Err(diagnostics) => panic!("{diagnostics:#?}"),
        }
    }

    #[track_caller]
    fn accepts(&self, inputs: &[&str]) -> &Self {
        for input in inputs {
            assert!(self.0.parse(0, input).is_ok(), "{input:?} is rejected");
        }
        self
    }

    /// In each input, `^` stands before the place of the error.
    #[track_caller]
    fn rejects(&self, inputs: &[&str]) -> &Self {
        for input in inputs {
            let failure = self.0.parse(0, &input.replace('^', "")).err();
            assert_eq!(failure.map(|f| f.offset), input.find('^'), "{input:?}");
        }
        self
    }

    /// `bracketed` is an input with `«` and `»` around each node that has several children.
    #[track_caller]
    fn groups(&self, bracketed: &str) -> &Self {
        let tree = self.0.parse(0, &bracketed.replace(['«', '»'], "")).ok();
        assert_eq!(tree.as_ref().map(bracket).as_deref(), Some(bracketed));
        self
    }
}

fn bracket(tree: &Tree) -> String {
    match tree {
        Tree::Token(text) => text.clone(),
        Tree::Node { children, .. } => {
            let parts: Vec<_> = children.iter().map(bracket).collect();
            match parts.len() {
                0 | 1 => parts.concat(),
                _ => format!("«{}»", parts.join(" ")),
            }
        }
    }
}

#[track_caller]
fn assert_refused(grammar: &str, kind: Kind) {
    let diagnostics = compile(grammar).err().unwrap_or_default();
    assert!(
        diagnostics.iter().any(|d| d.kind == kind),
        "{diagnostics:#?}"
    );
}
