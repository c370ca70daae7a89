//! Nondeterministic automata, and the subset construction that every operator goes through.

use super::dfa::{Dfa, Edge, Row, push_edge};
use crate::util::{Map, Sorting};

/// The most states that one pattern, and all of a parser's patterns together, may need.
pub(super) const STATE_LIMIT: usize = 30_000;
const NODE_LIMIT: usize = 10 * STATE_LIMIT;
/// Few states can still be slow to build, where each stands for very many nodes.
const WORK_LIMIT: usize = 200 * STATE_LIMIT;

/// A limit was reached. It holds the nodes of the state that was being built, if any.
#[derive(Debug, Default)]
pub(super) struct TooLarge(pub Vec<usize>);

#[derive(Debug, Default)]
pub(super) struct Node {
    pub edges: Vec<Edge>,
    /// The nodes that follow without reading anything.
    pub free: Vec<usize>,
    pub accepts: bool,
}

#[derive(Debug, Default)]
pub(super) struct Nfa {
    pub nodes: Vec<Node>,
}

/// A DFA whose states are sets of nodes.
pub(super) struct Subsets {
    pub rows: Vec<Row>,
    /// Sorted, and without the nodes that only pass on to others.
    pub members: Vec<Vec<usize>>,
}

impl Nfa {
    pub(super) fn add(&mut self, node: Node) -> Result<usize, TooLarge> {
        if self.nodes.len() == NODE_LIMIT {
            return Err(TooLarge::default());
        }
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    pub(super) fn fork(&mut self, free: Vec<usize>) -> Result<usize, TooLarge> {
        self.add(Node {
            free,
            ..Node::default()
        })
    }

    /// Copies a DFA's states to consecutive nodes. Its matches go on to `next`, or else accept.
    pub(super) fn embed(&mut self, dfa: &Dfa, next: Option<usize>) -> Result<usize, TooLarge> {
        let start = self.nodes.len();
        for (state, row) in dfa.rows.iter().enumerate() {
            let mut edges = row.clone();
            for edge in &mut edges {
                edge.target += start;
            }
            self.add(Node {
                edges,
                free: Vec::from_iter(next.filter(|_| dfa.accepts(state))),
                accepts: next.is_none() && dfa.accepts(state),
            })?;
        }
        Ok(start)
    }

    /// With `shortest`, a state that accepts has no edges.
    pub(super) fn subsets(&self, starts: &[usize], shortest: bool) -> Result<Subsets, TooLarge> {
        let mut builder = Builder {
            nodes: &self.nodes,
            members: Vec::new(),
            states: Map::default(),
            visits: vec![0; self.nodes.len()],
            visit: 0,
            work: 0,
        };
        builder.state(starts);
        let mut rows = Vec::new();
        while rows.len() < builder.members.len() {
            let members = builder.members[rows.len()].clone();
            let stops = shortest && members.iter().any(|&node| self.nodes[node].accepts);
            rows.push(builder.row(if stops { &[] } else { &members }));
            if builder.members.len() > STATE_LIMIT || builder.work > WORK_LIMIT {
                return Err(TooLarge(members));
            }
        }
        let members = builder.members;
        Ok(Subsets { rows, members })
    }
}

struct Builder<'a> {
    nodes: &'a [Node],
    members: Vec<Vec<usize>>,
    /// Maps both closed sets and the sets of targets that led to them.
    states: Map<Vec<usize>, usize>,
    visits: Vec<usize>,
    visit: usize,
    work: usize,
}

impl Builder<'_> {
    /// Sweeps over the classes, stopping only where some edge begins or ends.
    ///
    /// The loops index by hand, because this is where an unoptimised build spends its time.
    fn row(&mut self, members: &[usize]) -> Row {
        let edges = |&node: &usize| self.nodes[node].edges.as_slice();
        let mut rests: Vec<&[Edge]> = members.iter().map(edges).collect();
        let rests = rests.as_mut_slice();
        let mut buffer = vec![0; 2 * members.len()];
        let (mut targets, mut previous) = buffer.split_at_mut(members.len());
        let (mut previous_count, mut previous_state) = (0, 0);
        let mut row = Row::new();
        let mut first = 0;
        loop {
            let (mut count, mut end, mut index) = (0, usize::MAX, 0);
            let mut is_same = true;
            while index < rests.len() {
                if let [edge, rest @ ..] = rests[index]
                    && edge.last < first
                {
                    rests[index] = rest;
                }
                if let [edge, ..] = rests[index] {
                    let mut stop = edge.first;
                    if edge.first <= first {
                        stop = edge.last + 1;
                        is_same &= previous[count] == edge.target;
                        targets[count] = edge.target;
                        count += 1;
                    }
                    end = if stop < end { stop } else { end };
                }
                index += 1;
            }
            self.work += rests.len() / 8 + 1;
            if end == usize::MAX || self.work > WORK_LIMIT {
                return row;
            }
            if count > 0 {
                if !is_same || count != previous_count {
                    previous_state = self.state(&targets[..count]);
                    previous_count = count;
                    (targets, previous) = (previous, targets);
                }
                push_edge(&mut row, first, end - 1, previous_state);
            }
            first = end;
        }
    }

    fn state(&mut self, targets: &[usize]) -> usize {
        if let Some(&state) = self.states.get(targets) {
            return state;
        }
        let closed = self.closure(targets);
        let mut state = self.members.len();
        if closed != targets {
            state = *self.states.entry(closed.clone()).or_insert(state);
        }
        if state == self.members.len() {
            self.members.push(closed);
        }
        self.states.insert(targets.to_vec(), state);
        state
    }

    fn closure(&mut self, targets: &[usize]) -> Vec<usize> {
        self.visit += 1;
        let visits = self.visits.as_mut_slice();
        let mut closed = Vec::with_capacity(targets.len());
        let mut pending = targets.to_vec();
        while let Some(index) = pending.pop() {
            self.work += 1;
            if visits[index] != self.visit {
                visits[index] = self.visit;
                let node = &self.nodes[index];
                if node.accepts || !node.edges.is_empty() {
                    closed.push(index);
                }
                if !node.free.is_empty() {
                    pending.extend_from_slice(&node.free);
                }
            }
        }
        closed.reverse();
        closed.order();
        closed
    }
}
