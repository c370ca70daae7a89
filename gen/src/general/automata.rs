//! Reduction incorporated automata, one for each rule that is called.
//!
//! Johnstone and Scott multiply the items out and then apply the subset construction. The same states
//! come directly as the stacks of an LR(0) parser: a state is the state below it and a set of items,
//! so where a reduction leads is known here and needs no stack later.

use std::rc::Rc;

use super::plain::{Plain, Production, Use};
use crate::specialize::{NonterminalId, TerminalId};
use crate::util::{Id, IdVec, Interner, Map, Set, Sorting, define_id};

define_id!(NodeId);
define_id!(CalleeId);
define_id!(ItemSetId);

/// A rule, one of its productions, and a dot.
type Item = (NonterminalId, u32, u32);

#[derive(Default)]
struct ItemSet {
    /// Sorted.
    moves: Vec<(Use, ItemSetId)>,
    complete: Vec<(NonterminalId, u32)>,
}

#[derive(Debug)]
pub(super) struct Node<'p> {
    pub callee: CalleeId,
    pub shifts: Vec<(TerminalId, NodeId)>,
    /// Each with the state to return to.
    pub calls: Vec<(CalleeId, NodeId)>,
    pub reductions: Vec<(&'p Production, NodeId)>,
    /// The callee's rule has been reduced.
    pub returns: bool,
}

#[derive(Debug, Default)]
pub(super) struct Automata<'p> {
    pub nodes: IdVec<NodeId, Node<'p>>,
    /// Each callee's rule and first state. Those of the entry points come first.
    pub callees: IdVec<CalleeId, (NonterminalId, NodeId)>,
}

/// The callee, the state below, and the items on top. Only a callee's first state has none below.
type Stack = (CalleeId, Option<NodeId>, ItemSetId);

struct Builder<'p> {
    plain: &'p Plain,
    kernels: Interner<ItemSetId, Vec<Item>>,
    item_sets: Map<ItemSetId, Rc<ItemSet>>,
    stacks: Interner<NodeId, Stack>,
    callees: Interner<CalleeId, NonterminalId>,
    automata: Automata<'p>,
}

/// Gives up beyond `budget` states.
pub(super) fn build<'p>(
    plain: &'p Plain,
    starts: &[NonterminalId],
    budget: usize,
) -> Option<Automata<'p>> {
    let mut builder = Builder {
        plain,
        kernels: Interner::default(),
        item_sets: Map::default(),
        stacks: Interner::default(),
        callees: Interner::default(),
        automata: Automata::default(),
    };
    for &start in starts {
        builder.callee(start);
    }
    while builder.automata.nodes.len() < builder.stacks.len() {
        if builder.stacks.len() > budget {
            return None;
        }
        let node = builder.node(NodeId::new(builder.automata.nodes.len()));
        builder.automata.nodes.push(node);
    }
    Some(builder.automata)
}

impl<'p> Builder<'p> {
    fn callee(&mut self, rule: NonterminalId) -> CalleeId {
        let callee = self.callees.intern(rule);
        if self.automata.callees.len() < self.callees.len() {
            let productions = 0..self.plain.rules[rule].len() as u32;
            let items = self
                .kernels
                .intern(productions.map(|index| (rule, index, 0)).collect());
            self.automata
                .callees
                .push((rule, self.stacks.intern((callee, None, items))));
        }
        callee
    }

    fn node(&mut self, id: NodeId) -> Node<'p> {
        let (callee, below, items) = self.stacks[id];
        let mut node = Node {
            callee,
            shifts: Vec::new(),
            calls: Vec::new(),
            reductions: Vec::new(),
            returns: false,
        };
        let items = self.item_set(items);
        for &(symbol, next) in &items.moves {
            match symbol {
                Use::Terminal(terminal) => node
                    .shifts
                    .push((terminal, self.stacks.intern((callee, Some(id), next)))),
                Use::Call(rule) => node.calls.push((
                    self.callee(rule),
                    self.stacks.intern((callee, Some(id), next)),
                )),
                Use::Inline(_) => {}
            }
        }
        for &(rule, index) in &items.complete {
            let production = &self.plain.rules[rule][index as usize];
            let mut origin = id;
            for _ in &production.rhs {
                origin = self.stacks[origin].1.unwrap_or(origin);
            }
            node.reductions.push((production, self.goto(origin, rule)));
        }
        if let Some(below) = below {
            let (rule, first) = self.automata.callees[callee];
            node.returns = below == first && self.goto(first, rule) == id;
        }
        node
    }

    /// Where no item goes on over the callee's own rule, the goto leads to the empty set.
    fn goto(&mut self, origin: NodeId, rule: NonterminalId) -> NodeId {
        let (callee, _, items) = self.stacks[origin];
        let items = self.item_set(items);
        let found = items
            .moves
            .binary_search_by_key(&Use::Inline(rule), |(symbol, _)| *symbol);
        let next = found.map_or_else(
            |_| self.kernels.intern(Vec::new()),
            |index| items.moves[index].1,
        );
        self.stacks.intern((callee, Some(origin), next))
    }

    fn item_set(&mut self, id: ItemSetId) -> Rc<ItemSet> {
        if let Some(known) = self.item_sets.get(&id) {
            return known.clone();
        }
        let mut items = self.kernels[id].clone();
        let mut opened: Set<_> = items
            .iter()
            .filter(|item| item.2 == 0)
            .map(|item| item.0)
            .collect();
        let mut set = ItemSet::default();
        let mut moved = Vec::new();
        let mut next = 0;
        while let Some(&(rule, index, dot)) = items.get(next) {
            match self.plain.rules[rule][index as usize].rhs.get(dot as usize) {
                None => set.complete.push((rule, index)),
                Some(&symbol) => {
                    moved.push((symbol, (rule, index, dot + 1)));
                    if let Use::Inline(used) = symbol
                        && opened.insert(used)
                    {
                        items.extend(
                            (0..self.plain.rules[used].len() as u32).map(|index| (used, index, 0)),
                        );
                    }
                }
            }
            next += 1;
        }
        moved.order();
        for group in moved.chunk_by(|a, b| a.0 == b.0) {
            let kernel = group.iter().map(|(_, item)| *item).collect();
            set.moves.push((group[0].0, self.kernels.intern(kernel)));
        }
        self.item_sets.entry(id).or_insert(Rc::new(set)).clone()
    }
}
