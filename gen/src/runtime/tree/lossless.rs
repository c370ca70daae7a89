//! A lossless tree: one vector of elements in preorder, so that nothing here recurses.

use core::ops::Range;
use core::{fmt, iter, ptr};

use super::alloc::{format, vec::Vec};
use super::{Kind, Label, Text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Node,
    Token,
    Skipped,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Element {
    pub kind: Kind,
    pub label: Option<Label>,
    pub role: Role,
    pub span: Range<usize>,
    /// The root is its own parent.
    pub parent: usize,
    /// The first element that is not inside this one.
    pub after: usize,
}

/// A syntax tree in which each byte of the input belongs to exactly one token.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'input> {
    pub(super) input: &'input Text,
    pub(super) elements: Vec<Element>,
}

/// A rule's match, a token or a piece of skipped text. Two are equal if they are the same one.
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input> {
    tree: &'tree Tree<'input>,
    index: usize,
}

impl<'input> Tree<'input> {
    /// The entry point's node, which spans the whole input.
    pub fn root(&self) -> Node<'_, 'input> {
        let (tree, index) = (self, 0);
        Node { tree, index }
    }

    /// The token or skipped text that holds the byte at this offset.
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, 'input>> {
        let count = self
            .elements
            .partition_point(|each| each.span.start <= offset);
        let last = self.root().at(count - 1);
        last.span().contains(&offset).then_some(last)
    }
}

impl<'tree, 'input> Node<'tree, 'input> {
    fn element(self) -> &'tree Element {
        &self.tree.elements[self.index]
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// Its rule or token.
    pub fn kind(self) -> Kind {
        self.element().kind
    }

    /// The label of its alternative.
    pub fn label(self) -> Option<Label> {
        self.element().label
    }

    /// Whether it is a token or skipped text, and not a rule's match.
    pub fn is_token(self) -> bool {
        self.element().role != Role::Node
    }

    /// Whether it is text that no rule saw.
    pub fn is_skipped(self) -> bool {
        self.element().role == Role::Skipped
    }

    /// Its place in the input, in bytes.
    pub fn span(self) -> Range<usize> {
        self.element().span.clone()
    }

    /// Its part of the input.
    pub fn text(self) -> &'input Text {
        &self.tree.input[self.span()]
    }

    /// The node that holds it.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.at(self.element().parent))
    }

    /// Its parent, that node's parent, and so on.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        iter::successors(self.parent(), |node| node.parent())
    }

    /// Its parent's next child.
    pub fn next_sibling(self) -> Option<Self> {
        let next = self.element().after;
        (next < self.parent()?.element().after).then(|| self.at(next))
    }

    /// Its parent's previous child. This takes a step for each level at that child's end.
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        let before = self.at(self.index - 1);
        let upwards = iter::once(before).chain(before.ancestors());
        upwards.take_while(|&node| node != parent).last()
    }

    /// Its nodes, tokens and skipped text, in order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        iter::successors(self.descendants().nth(1), |node| node.next_sibling())
    }

    /// Itself and all that is below it, each node before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        (self.index..self.element().after).map(move |index| self.at(index))
    }

    /// The tokens and skipped text that make up its text.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Self> {
        self.descendants().filter(|node| node.is_token())
    }

    fn write_head(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The text is formatted apart, because `#` would spread bytes over many lines.
        let name = self.kind().name();
        match self.label() {
            Some(label) => write!(f, "{name}::{label:?}"),
            None if !self.is_token() || name.ends_with('"') => f.write_str(name),
            None => f.write_str(&format!("{name}:{:?}", self.text())),
        }
    }
}

impl PartialEq for Node<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && ptr::eq(self.tree, other.tree)
    }
}

impl Eq for Node<'_, '_> {}

/// One line with parentheses, or with `{:#?}` a line for each node.
impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_indented = f.alternate();
        let mut open = Vec::new();
        for node in self.descendants() {
            if is_indented && node != *self {
                f.write_str("\n")?;
                open.iter().try_for_each(|_| f.write_str("  "))?;
            } else if node.index > node.element().parent + 1 && node != *self {
                f.write_str(" ")?;
            }
            node.write_head(f)?;
            if is_indented {
                write!(f, " {}..{}", node.span().start, node.span().end)?;
            }
            if !node.is_token() {
                open.push(node.element().after);
                f.write_str(if is_indented { "" } else { "(" })?;
            }
            while open.last() == Some(&(node.index + 1)) {
                open.pop();
                f.write_str(if is_indented { "" } else { ")" })?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
