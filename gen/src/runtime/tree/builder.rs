//! Makes a lossless tree. While the parser runs, a value is a chain of linked siblings, so the order
//! of the reductions does not matter, and a value that is dropped leaves no trace.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::lossless::{Element, Role, Tree};
use super::{Kind, Label, Text};

const NONE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub struct Chain {
    first: usize,
    last: usize,
    /// Of its first token with text, or `NONE`.
    start: usize,
}

struct Link {
    kind: Kind,
    label: Option<Label>,
    /// As in `Chain`.
    start: usize,
    body: Body,
    next: usize,
}

enum Body {
    Token { end: usize },
    Node { first_child: usize },
}

#[derive(Default)]
pub struct Builder {
    links: Vec<Link>,
}

/// A match of a skip: its start, its end and its terminal.
pub type Skip = (usize, usize, u16);

impl Builder {
    #[inline]
    pub fn token(&mut self, kind: Kind, span: Range<usize>) -> Chain {
        let start = if span.is_empty() { NONE } else { span.start };
        self.add(kind, None, start, Body::Token { end: span.end })
    }

    #[inline]
    pub fn node(&mut self, kind: Kind, label: Option<Label>, parts: &[Chain]) -> Chain {
        let children = self.join(parts);
        let first_child = children.first;
        self.add(kind, label, children.start, Body::Node { first_child })
    }

    #[inline]
    pub fn join(&mut self, parts: &[Chain]) -> Chain {
        let (mut first, mut last, mut start) = (NONE, NONE, NONE);
        for part in parts.iter().filter(|part| part.first != NONE) {
            match last {
                NONE => first = part.first,
                _ => self.links[last].next = part.first,
            }
            last = part.last;
            start = start.min(part.start);
        }
        Chain { first, last, start }
    }

    fn add(&mut self, kind: Kind, label: Option<Label>, start: usize, body: Body) -> Chain {
        let (first, last) = (self.links.len(), self.links.len());
        self.links.push(Link {
            kind,
            label,
            start,
            body,
            next: NONE,
        });
        Chain { first, last, start }
    }

    /// Lays the root's tree out in preorder. Skipped text goes in just before whatever starts with
    /// the token after it, which is into the lowest node that has tokens on both of its sides.
    pub fn finish<'input>(
        &self,
        root: Chain,
        input: &'input Text,
        skips: &mut [Skip],
        kinds: &[Kind],
    ) -> Tree<'input> {
        skips.sort_by_key(|&(start, ..)| start);
        let mut out = Layout {
            elements: Vec::with_capacity(self.links.len() + skips.len()),
            open: Vec::new(),
            at: 0,
            skips,
            kinds,
        };
        let mut next = root.first;
        loop {
            let Some(link) = self.links.get(next) else {
                if out.open.len() == 1 {
                    out.skip_to(input.len());
                }
                let Some((node, after)) = out.open.pop() else {
                    let elements = out.elements;
                    return Tree { input, elements };
                };
                out.elements[node].after = out.elements.len();
                out.elements[node].span.end = out.at;
                next = after;
                continue;
            };
            if link.start != NONE && !out.open.is_empty() {
                out.skip_to(link.start);
            }
            next = match link.body {
                Body::Token { end } => {
                    let end = if link.start == NONE { out.at } else { end };
                    out.add(link.kind, None, Role::Token, end.max(out.at));
                    link.next
                }
                Body::Node { first_child } => {
                    out.add(link.kind, link.label, Role::Node, out.at);
                    out.open.push((out.elements.len() - 1, link.next));
                    first_child
                }
            };
        }
    }
}

struct Layout<'a> {
    elements: Vec<Element>,
    /// The nodes that are not yet closed, each with the link after it.
    open: Vec<(usize, usize)>,
    /// The elements cover the input up to here.
    at: usize,
    /// Sorted. Text that was scanned again is here again, and the later match counts.
    skips: &'a [Skip],
    kinds: &'a [Kind],
}

impl Layout<'_> {
    fn add(&mut self, kind: Kind, label: Option<Label>, role: Role, end: usize) {
        self.elements.push(Element {
            kind,
            label,
            role,
            span: self.at..end,
            parent: self.open.last().map_or(0, |&(node, _)| node),
            after: self.elements.len() + 1,
        });
        self.at = end;
    }

    /// What no skip accounts for is kept all the same.
    fn skip_to(&mut self, goal: usize) {
        while self.at < goal {
            let mut found = None;
            while let [(start, end, terminal), rest @ ..] = self.skips {
                if *start > self.at {
                    break;
                }
                if *start == self.at && *end <= goal {
                    found = Some((self.kinds[usize::from(*terminal)], *end));
                }
                self.skips = rest;
            }
            let next_skip = self.skips.first().map_or(goal, |&(start, ..)| start);
            let (kind, end) = found.unwrap_or((Kind::Unknown, next_skip.min(goal)));
            self.add(kind, None, Role::Skipped, end);
        }
    }
}
