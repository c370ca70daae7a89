//! Deterministic automata over character classes.

use crate::util::{Map, Sorting};

/// A move on the classes from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub first: usize,
    pub last: usize,
    pub target: usize,
}

/// A state's edges, sorted and disjoint.
pub(crate) type Row = Vec<Edge>;

/// Appends an edge, joined to the last one if it can be.
pub(super) fn push_edge(row: &mut Row, first: usize, last: usize, target: usize) {
    match row.last_mut() {
        Some(edge) if edge.target == target && edge.last + 1 == first => edge.last = last,
        _ => row.push(Edge {
            first,
            last,
            target,
        }),
    }
}

pub(crate) fn step(row: &[Edge], class: usize) -> Option<usize> {
    let mut index = 0;
    while index < row.len() && row[index].last < class {
        index += 1;
    }
    (index < row.len() && row[index].first <= class).then(|| row[index].target)
}

/// The start is state 0.
#[derive(Clone, Debug)]
pub(crate) struct Dfa {
    pub rows: Vec<Row>,
    /// What each state accepts. 0 is nothing.
    pub labels: Vec<usize>,
}

impl Dfa {
    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn accepts(&self, state: usize) -> bool {
        self.labels[state] != 0
    }

    /// Every state that can be reached from `starts` along the edges that `follows` allows.
    pub(crate) fn reach(
        &self,
        starts: impl IntoIterator<Item = usize>,
        follows: impl Fn(&Edge) -> bool,
    ) -> Vec<usize> {
        let mut seen = vec![false; self.len()];
        let mut is_new = |state: usize| !std::mem::replace(&mut seen[state], true);
        let mut found: Vec<_> = starts.into_iter().filter(|&state| is_new(state)).collect();
        let mut next = 0;
        while next < found.len() {
            for edge in &self.rows[found[next]] {
                if follows(edge) && is_new(edge.target) {
                    found.push(edge.target);
                }
            }
            next += 1;
        }
        found
    }

    /// Whether each state leads only to the one after it, as those of a literal do.
    pub(super) fn is_chain(&self) -> bool {
        let mut rows = self.rows.iter().enumerate();
        rows.all(|(state, row)| row.iter().all(|edge| edge.target == state + 1))
    }

    /// The smallest equivalent automaton. Only its start can fail to lead to acceptance.
    pub(super) fn minimized(self) -> Self {
        if self.accepts(self.len() - 1) && self.is_chain() {
            return self;
        }
        let sources = sources(&self.rows);
        let blocks = self.equivalence(&sources);
        let mut numbers = vec![None; self.len() + 1];
        numbers[blocks[0]] = Some(0);
        let mut kept = vec![0];
        let mut rows = Vec::new();
        while rows.len() < kept.len() {
            let mut row = Row::new();
            for edge in &self.rows[kept[rows.len()]] {
                if blocks[edge.target] != USELESS {
                    let number = numbers[blocks[edge.target]].get_or_insert_with(|| {
                        kept.push(edge.target);
                        kept.len() - 1
                    });
                    push_edge(&mut row, edge.first, edge.last, *number);
                }
            }
            rows.push(row);
        }
        let labels = kept.iter().map(|&state| self.labels[state]).collect();
        Self { rows, labels }
    }

    /// Numbers the states so that equivalent ones have the same number.
    ///
    /// All start in `USELESS` but those that accept. A state is looked at again only when a target
    /// of it has moved to a new block, and then differs from all of its block that were not.
    fn equivalence(&self, sources: &[Vec<usize>]) -> Vec<usize> {
        let mut blocks = vec![USELESS; self.len()];
        // `USELESS` also holds the dead state, so it never passes to another group.
        let mut sizes = vec![self.len() + 1];
        let mut dirty: Vec<_> = (0..self.len()).filter(|&s| self.accepts(s)).collect();
        let mut is_dirty = vec![false; self.len()];
        while !dirty.is_empty() {
            let mut groups = self.group(&dirty, &blocks);
            for state in dirty.drain(..) {
                is_dirty[state] = false;
            }
            // The largest group of a block comes last, and stays if nothing else is left.
            groups.order_by_key(Vec::len);
            for group in groups {
                let old = blocks[group[0]];
                if sizes[old] == group.len() {
                    continue;
                }
                sizes[old] -= group.len();
                sizes.push(group.len());
                for state in group {
                    blocks[state] = sizes.len() - 1;
                    for &source in &sources[state] {
                        if !std::mem::replace(&mut is_dirty[source], true) {
                            dirty.push(source);
                        }
                    }
                }
            }
        }
        blocks
    }

    /// Groups states by their block, their label and the blocks that their edges lead to.
    fn group(&self, states: &[usize], blocks: &[usize]) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut numbers: Map<Vec<usize>, usize> = Map::default();
        for &state in states {
            let row = self.rows[state].as_slice();
            let mut key = Vec::with_capacity(2 + 3 * row.len());
            key.extend_from_slice(&[blocks[state], self.labels[state]]);
            let mut open = (USELESS, 0);
            for edge in row {
                let block = blocks[edge.target];
                if block == USELESS {
                    continue;
                }
                if open == (block, edge.first) {
                    key.pop();
                    key.push(edge.last);
                } else {
                    key.extend_from_slice(&[block, edge.first, edge.last]);
                }
                open = (block, edge.last + 1);
            }
            let number = *numbers.entry(key).or_insert(groups.len());
            if number == groups.len() {
                groups.push(Vec::new());
            }
            groups[number].push(state);
        }
        groups
    }
}

/// The block of the states from which nothing is accepted.
const USELESS: usize = 0;

/// For each state, those with an edge to it.
pub(super) fn sources(rows: &[Row]) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); rows.len()];
    let mut latest = vec![usize::MAX; rows.len()];
    let latest = latest.as_mut_slice();
    for (state, row) in rows.iter().enumerate() {
        for edge in row {
            if latest[edge.target] != state {
                latest[edge.target] = state;
                sources[edge.target].push(state);
            }
        }
    }
    sources
}
