//! Concrete syntax trees. They are flat, so nothing about them recurses.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::derivation::{Alternative, Recipes};
use crate::specialize::{BuildId, InstanceId, TerminalId};

/// The concrete syntax tree of one input, with a copy of that input.
///
/// `Display` gives indented text with a node on each line, as `parlour parse` prints it.
#[derive(Clone)]
pub struct Tree {
    pub(crate) recipes: Arc<Recipes>,
    pub(crate) input: Box<[u8]>,
    /// Children come before their parent.
    pub(crate) cells: Vec<Cell>,
    pub(crate) children: Vec<usize>,
}

/// A node, or one of the groups, options and repetitions that a `Node` looks through.
#[derive(Clone)]
pub(crate) struct Cell {
    pub kind: Kind,
    pub span: Range<usize>,
    /// Its stretch of `Tree::children`: a cell for each input of the `Build`.
    pub children: Range<usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Token(TerminalId),
    /// With the instance whose production holds it.
    Built(BuildId, InstanceId),
}

/// A token, or one use of a rule. Groups, `?`, `*` and `+` have no node of their own.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    pub(crate) index: usize,
}

/// Some of a node's children, in the order of the input.
#[derive(Clone, Debug)]
pub struct Children<'t> {
    tree: &'t Tree,
    /// The next is the last.
    open: Vec<usize>,
}

impl Tree {
    /// The node of the entry point.
    pub fn root(&self) -> Node<'_> {
        Node {
            tree: self,
            index: self.cells.len() - 1,
        }
    }

    /// The tree as JSON, on one line, as `parlour parse --json` prints it.
    pub fn json(&self) -> impl fmt::Display + '_ {
        super::print::Json(self)
    }

    fn operands(&self, index: usize) -> &[usize] {
        &self.children[self.cells[index].children.clone()]
    }
}

impl<'t> Node<'t> {
    /// Whether this is a token and not a rule.
    pub fn is_token(self) -> bool {
        matches!(self.cell().kind, Kind::Token(_))
    }

    /// The name of the rule, macro or token. That of a literal is the literal, with its quotes.
    pub fn name(self) -> &'t str {
        match self.cell().kind {
            Kind::Token(terminal) => &self.tree.recipes.tokens[terminal].0,
            Kind::Built(..) => self.alternative().map_or("", |written| &written.rule),
        }
    }

    /// The label of the alternative that was used: `Add` for `Add @ a:E "+" b:E`.
    pub fn label(self) -> Option<&'t str> {
        self.alternative()?.label.as_deref()
    }

    /// The rule with its arguments, such as `SepList<",", Num>`, shortened if it is very long.
    /// `None` for a token and for an `#[inline]` rule.
    pub fn instance(self) -> Option<&'t str> {
        let Kind::Built(_, instance) = self.cell().kind else {
            return None;
        };
        (!self.alternative()?.is_inline).then(|| &*self.tree.recipes.instances[instance])
    }

    /// Byte offsets, from the first token to the last. Without text, it is the end of the text before.
    pub fn span(self) -> Range<usize> {
        self.cell().span.clone()
    }

    /// The input that the span covers.
    pub fn bytes(self) -> &'t [u8] {
        &self.tree.input[self.span()]
    }

    /// The same as text. Only a grammar with `input bytes;` can give `None`.
    pub fn text(self) -> Option<&'t str> {
        str::from_utf8(self.bytes()).ok()
    }

    /// All children. Skipped text is in none of them.
    pub fn children(self) -> Children<'t> {
        let operands = self.tree.operands(self.index).iter();
        Children {
            tree: self.tree,
            open: operands.rev().copied().collect(),
        }
    }

    /// The children by what the alternative writes, guards left out: `"(" Arg* ")"` has three items,
    /// of which the second holds any number of children.
    pub fn items(self) -> impl ExactSizeIterator<Item = Children<'t>> {
        let tree = self.tree;
        tree.operands(self.index).iter().map(move |&item| Children {
            tree,
            open: vec![item],
        })
    }

    pub(crate) fn alternative(self) -> Option<&'t Alternative> {
        match self.cell().kind {
            Kind::Token(_) => None,
            Kind::Built(build, _) => self.tree.recipes.builds[build].alternative.as_ref(),
        }
    }

    pub(super) fn is_literal(self) -> bool {
        matches!(self.cell().kind, Kind::Token(terminal) if self.tree.recipes.tokens[terminal].1)
    }

    fn cell(self) -> &'t Cell {
        &self.tree.cells[self.index]
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        loop {
            let (tree, index) = (self.tree, self.open.pop()?);
            let node = Node { tree, index };
            if node.is_token() || node.alternative().is_some() {
                return Some(node);
            }
            self.open.extend(tree.operands(index).iter().rev());
        }
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tree").field(&self.root()).finish()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", super::print::Heading(*self), self.span())
    }
}
