//! Earley's algorithm over sorts, so that a parse can start at any sort and take gaps of any sort.
//! Items carry their edges, by which guards and precedence drop the wrong readings.

use super::edges::Edges;
use super::side::Side;
use super::sorts::Kind;
use crate::specialize::TerminalSet;
use crate::util::{Interner, Map, define_id};

define_id!(EdgesId);

/// In place of a shape: the whole template.
const WHOLE: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub shape: usize,
    dot: usize,
    origin: usize,
    edges: EdgesId,
}

#[derive(Clone, Copy)]
pub(super) enum Child {
    /// The token or gap at this position.
    Leaf(usize),
    Item(usize),
}

pub(super) struct Entry {
    pub item: Item,
    /// The entry with one child less, and that child.
    pub previous: Option<(usize, Child)>,
    pub is_ambiguous: bool,
}

#[derive(Default)]
struct Column {
    first: usize,
    waiting: Map<usize, Vec<usize>>,
}

pub(super) struct Chart<'c> {
    side: &'c Side<'c>,
    root: [usize; 1],
    pub entries: Vec<Entry>,
    columns: Vec<Column>,
    edges: Interner<EdgesId, Edges>,
    no_edges: EdgesId,
    /// The last column's items, and its finished empty nodes.
    seen: Map<Item, usize>,
    empties: Map<usize, Vec<(usize, EdgesId)>>,
    /// For each sort that the last column waits for, the terminals that may start it there.
    allowed: Map<usize, TerminalSet>,
}

impl<'c> Chart<'c> {
    pub(super) fn new(side: &'c Side<'c>, root: usize) -> Self {
        let mut edges = Interner::default();
        let mut chart = Self {
            side,
            root: [root],
            entries: Vec::new(),
            columns: vec![Column::default()],
            no_edges: edges.intern(Edges::empty(side)),
            edges,
            seen: Map::default(),
            empties: Map::default(),
            allowed: Map::default(),
        };
        chart.predict(WHOLE);
        chart.close();
        chart
    }

    fn children(&self, shape: usize) -> &[usize] {
        let shape = self.side.sorts.shapes.get(shape);
        shape.map_or(&self.root, |shape| &shape.children)
    }

    fn position(&self) -> usize {
        self.columns.len() - 1
    }

    fn current(&self) -> impl Iterator<Item = (usize, Item)> {
        let first = self.columns[self.position()].first;
        (first..self.entries.len()).map(|index| (index, self.entries[index].item))
    }

    /// The tokens that can come next, and the skips that can come before them.
    pub(super) fn expected(&self) -> (TerminalSet, TerminalSet) {
        let sorts = &self.side.sorts;
        let mut tokens = self.side.instances.no_terminals();
        let mut skips = tokens.clone();
        for (_, item) in self.current() {
            let next = self.children(item.shape).get(item.dot);
            let terminal = next.and_then(|&sort| sorts.terminal(sort));
            if let Some(terminal) = terminal.filter(|&id| self.allowed_after(item).contains(id)) {
                tokens.insert(terminal);
            }
            if item.shape == WHOLE {
                skips.add(&sorts.all[self.root[0]].skips);
            } else if item.dot > 0 && next.is_some() {
                skips.add(&sorts.all[sorts.shapes[item.shape].sort].skips);
            }
        }
        (tokens, skips)
    }

    /// The entries that wait for a sort that passes the test. With `in_list`, only as an element.
    pub(super) fn takers(&self, in_list: bool, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let sorts = &self.side.sorts;
        let takes = |&(_, item): &(usize, Item)| {
            let children = self.children(item.shape);
            let is_element = item.shape != WHOLE
                && sorts.all[sorts.shapes[item.shape].sort].kind == Kind::Plus
                && item.dot + 1 == children.len();
            let is_allowed = |id| self.allowed_after(item).contains(id);
            let fits = |&sort: &usize| test(sort) && sorts.terminal(sort).is_none_or(is_allowed);
            (is_element || !in_list) && children.get(item.dot).is_some_and(fits)
        };
        self.current()
            .filter(takes)
            .map(|(index, _)| index)
            .collect()
    }

    pub(super) fn awaited(&self, entry: usize) -> usize {
        let item = self.entries[entry].item;
        self.children(item.shape)[item.dot]
    }

    /// Moves over a token or a gap.
    pub(super) fn take(&mut self, takers: &[usize]) {
        let (leaf, first) = (Child::Leaf(self.position()), self.entries.len());
        self.columns.push(Column {
            first,
            ..Column::default()
        });
        self.seen.clear();
        self.empties.clear();
        for &taker in takers {
            let edges = Edges::of_sort(self.side, self.awaited(taker)).moved(true);
            let edges = self.edges.intern(edges);
            self.advance(taker, leaf, edges);
        }
        self.close();
    }

    /// The readings of all that has been taken.
    pub(super) fn finished(&self) -> Vec<usize> {
        let whole = self
            .current()
            .filter(|(_, item)| item.shape == WHOLE && item.dot == 1);
        whole.map(|(index, _)| index).collect()
    }

    fn predict(&mut self, shape: usize) {
        let item = Item {
            shape,
            dot: 0,
            origin: self.position(),
            edges: self.no_edges,
        };
        self.add(item, None);
    }

    fn advance(&mut self, entry: usize, child: Child, edges: EdgesId) {
        let mut item = self.entries[entry].item;
        if let Ok(edges) = self.edges[item.edges].then(&self.edges[edges]) {
            (item.dot, item.edges) = (item.dot + 1, self.edges.intern(edges));
            self.add(item, Some((entry, child)));
        }
    }

    fn add(&mut self, mut item: Item, previous: Option<(usize, Child)>) {
        let shape = self.side.sorts.shapes.get(item.shape);
        if let Some(shape) = shape.filter(|shape| !shape.guards.is_empty()) {
            let mut edges = self.edges[item.edges].clone();
            edges.guard(shape, item.dot, true);
            item.edges = self.edges.intern(edges);
        }
        if let Some(&known) = self.seen.get(&item) {
            self.entries[known].is_ambiguous = true;
            return;
        }
        self.seen.insert(item, self.entries.len());
        self.entries.push(Entry {
            item,
            previous,
            is_ambiguous: false,
        });
    }

    fn close(&mut self) {
        let (sorts, position) = (&self.side.sorts, self.position());
        let mut index = self.columns[position].first;
        while let Some(&Entry { item, .. }) = self.entries.get(index) {
            if let Some(&sort) = self.children(item.shape).get(item.dot) {
                let waiting = self.columns[position].waiting.entry(sort).or_default();
                waiting.push(index);
                if waiting.len() == 1 && sorts.terminal(sort).is_none() {
                    let shapes = sorts.all[sort].shapes.clone();
                    let live = shapes.filter(|&shape| sorts.shapes[shape].is_live);
                    live.for_each(|shape| self.predict(shape));
                }
                for (empty, edges) in self.empties.get(&sort).cloned().unwrap_or_default() {
                    self.advance(index, Child::Item(empty), edges);
                }
            } else if let Some(shape) = sorts.shapes.get(item.shape)
                && let Ok(edges) = self.edges[item.edges].clone().close(self.side, shape, true)
            {
                let edges = self.edges.intern(edges);
                if item.origin == position {
                    self.empties
                        .entry(shape.sort)
                        .or_default()
                        .push((index, edges));
                }
                let waiting = self.columns[item.origin].waiting.get(&shape.sort);
                for parent in waiting.cloned().unwrap_or_default() {
                    self.advance(parent, Child::Item(index), edges);
                }
            }
            index += 1;
        }
        self.hand_down_refusals();
    }

    fn allowed_after(&self, item: Item) -> TerminalSet {
        let count = self.side.instances.terminals.len();
        let shape = self.side.sorts.shapes.get(item.shape);
        let mut allowed = match shape.filter(|_| item.origin == self.position()) {
            Some(shape) => self
                .allowed
                .get(&shape.sort)
                .cloned()
                .unwrap_or(TerminalSet::empty(count)),
            None => TerminalSet::full(count),
        };
        allowed.subtract(self.edges[item.edges].refused());
        allowed
    }

    /// A token that is ruled out must not be scanned for, or it could hide the right one.
    fn hand_down_refusals(&mut self) {
        self.allowed.clear();
        let items = Vec::from_iter(self.current().map(|(_, item)| item));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &item in &items {
                if let Some(&sort) = self.children(item.shape).get(item.dot) {
                    let (allowed, none) =
                        (self.allowed_after(item), self.side.instances.no_terminals());
                    has_changed |= self.allowed.entry(sort).or_insert(none).add(&allowed);
                }
            }
        }
    }
}
