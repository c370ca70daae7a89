//! The bookkeeping of an A* search that is bounded by steps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use crate::util::Map;

/// A node as one path reaches it.
#[derive(Clone, Copy)]
pub(super) struct Visit<Node> {
    pub node: Node,
    pub cost: u32,
    index: usize,
}

pub(super) struct Frontier<Node, Step> {
    /// Each with the step that led to it, and the index of the visit before.
    visits: Vec<(Visit<Node>, Step, Option<usize>)>,
    /// Among equal totals the one closest to its goal comes first, and then the newest.
    open: BinaryHeap<(Reverse<u64>, usize)>,
    times_taken: Map<Node, usize>,
    /// By how many paths a node may be reached.
    paths: usize,
}

impl<Node: Copy + Eq + Hash, Step: Copy> Frontier<Node, Step> {
    pub(super) fn new(paths: usize) -> Self {
        Self {
            visits: Vec::new(),
            open: BinaryHeap::new(),
            times_taken: Map::default(),
            paths,
        }
    }

    /// `price` is that of this step, and `remaining` a lower bound on the rest of the way.
    pub(super) fn push(
        &mut self,
        from: Option<Visit<Node>>,
        step: Step,
        node: Node,
        (price, remaining): (u32, u32),
    ) {
        let cost = from.map_or(0, |from| from.cost).saturating_add(price);
        let index = self.visits.len();
        let rank = u64::from(cost.saturating_add(remaining)) << 32 | u64::from(remaining);
        self.open.push((Reverse(rank), index));
        let visit = Visit { node, cost, index };
        self.visits.push((visit, step, from.map(|from| from.index)));
    }

    pub(super) fn pop(&mut self) -> Option<Visit<Node>> {
        loop {
            let visit = self.visits[self.open.pop()?.1].0;
            let times = self.times_taken.entry(visit.node).or_default();
            *times += 1;
            if *times <= self.paths {
                return Some(visit);
            }
        }
    }

    /// The work done so far.
    pub(super) fn steps(&self) -> usize {
        self.visits.len()
    }

    /// The steps that led to `visit`, last first.
    pub(super) fn steps_back(&self, visit: Visit<Node>) -> impl Iterator<Item = Step> {
        let indices = std::iter::successors(Some(visit.index), |&index| self.visits[index].2);
        indices.map(|index| self.visits[index].1)
    }
}
