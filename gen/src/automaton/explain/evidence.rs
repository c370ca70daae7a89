//! An example in the author's terms, and the alternatives that take part in it.

use std::ops::Range;

use super::example::Example;
use super::reading::{Child, Node, Reading};
use super::sites::Sites;
use crate::specialize::Origin;
use crate::util::{Set, Sorting};

pub(super) struct Evidence {
    pub is_ambiguous: bool,
    pub readings: [Reading; 2],
    /// For each reading, the nodes that set it apart, from the top down and from left to right.
    pub telling: [Vec<usize>; 2],
}

impl Evidence {
    pub(super) fn new(sites: &Sites, example: &Example) -> Self {
        let readings = [0, 1].map(|side| Reading::new(sites, &example.sides[side], example.fork));
        let is_ambiguous = example.is_ambiguous();
        let telling = [0, 1].map(|side| {
            let (own, other) = (&readings[side], &readings[1 - side]);
            // Two inputs can only be compared up to the conflict.
            let horizon = if is_ambiguous { usize::MAX } else { own.point };
            let others = other.nodes.iter().map(|node| shape(other, node, horizon));
            let others: Set<_> = others.collect();
            let mut telling: Vec<_> = (0..own.nodes.len()).collect();
            let follower = own.follower();
            telling.retain(|&index| {
                let node = &own.nodes[index];
                let is_central = [own.chosen, follower].contains(&Some(index));
                let is_seen = node.tokens.start <= horizon;
                is_central || (is_seen && !others.contains(&shape(own, node, horizon)))
            });
            telling.order_by_key(|&index| {
                let tokens = &own.nodes[index].tokens;
                (tokens.start, std::cmp::Reverse((tokens.end, index)))
            });
            telling
        });
        Self {
            is_ambiguous,
            readings,
            telling,
        }
    }

    pub(super) fn involved(&self) -> impl Iterator<Item = &Node> {
        self.telling(0).chain(self.telling(1))
    }

    pub(super) fn telling(&self, side: usize) -> impl DoubleEndedIterator<Item = &Node> {
        let indices = self.telling[side].iter();
        indices.map(move |&index| &self.readings[side].nodes[index])
    }

    /// The innermost alternative that ends at the conflict in the first reading, and whose last
    /// symbol goes on in the second.
    pub(super) fn open_ended(&self) -> Option<&Node> {
        let point = self.readings[0].point;
        let goes_on = |node: &Node| {
            self.telling(1).any(|other| {
                let last = other.children.last();
                (other.origin, other.tokens.start) == (node.origin, node.tokens.start)
                    && matches!(last, Some(&Child::Node(last)) if {
                        let tokens = &self.readings[1].nodes[last].tokens;
                        tokens.start < point && point < tokens.end
                    })
            })
        };
        let mut ending = self.telling(0).filter(|node| node.tokens.end == point);
        ending.rfind(|node| node.children.len() > 1 && goes_on(node))
    }

    pub(super) fn chosen(&self, side: usize) -> Option<&Node> {
        let reading = &self.readings[side];
        reading.chosen.map(|index| &reading.nodes[index])
    }
}

type Piece<'r> = (Option<&'r str>, Range<usize>);

/// What a node looks like, as far as the token at `horizon`.
fn shape<'r>(reading: &'r Reading, node: &'r Node, horizon: usize) -> (Origin, Vec<Piece<'r>>) {
    let seen = |tokens: &Range<usize>| tokens.start..tokens.end.min(horizon.saturating_add(1));
    let of_node = |node: &'r Node| (Some(node.name.as_str()), seen(&node.tokens));
    let children = node.children.iter().map(|child| match *child {
        Child::Token(at) => (None, at..at + 1),
        Child::Node(index) => of_node(&reading.nodes[index]),
    });
    let children = children.filter(|(_, tokens)| tokens.start <= horizon);
    (node.origin, children.chain([of_node(node)]).collect())
}
