//! The LR(0) states of the union of all loaded modules, after Rekers's *Modular Parser Generation*.
//!
//! A state is known by its kernel, and is *expanded* when a parse first stands in it. The expansion
//! depends on nothing but the rules that it calls, so a change to any other rule leaves it alone.

use std::ops::Range;

use super::names::{Name, NameId};
use crate::util::{IdVec, Interner, Map, Set, define_id};

define_id!(BodyId);
define_id!(CoreId);

/// A production, in names that mean the same in every module and after every edit.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Body {
    pub lhs: NameId,
    pub rhs: Vec<NameId>,
    /// How many equal productions its module has before it.
    pub repeat: usize,
}

/// A production and its dot.
type Kernel = Vec<(BodyId, usize)>;

pub(super) struct Item {
    pub body: BodyId,
    pub dot: usize,
    /// Items of one place have the same lookaheads.
    pub place: usize,
    /// The place of the rule after the dot.
    pub callee: Option<usize>,
}

pub(super) struct Expansion {
    pub items: Vec<Item>,
    /// The items of each place: one place for each item of the kernel, then one for each rule called.
    pub places: Vec<Range<usize>>,
    called: Vec<NameId>,
    edges: Map<Vec<NameId>, Edge>,
}

pub(super) struct Edge {
    pub target: CoreId,
    /// For each item of the target's kernel, the item that moves there.
    pub sources: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Graph {
    pub names: Interner<NameId, Name>,
    pub bodies: Interner<BodyId, Body>,
    /// How many modules hold each production that any does.
    holders: Map<BodyId, usize>,
    rules: Map<NameId, Vec<BodyId>>,
    kernels: Interner<CoreId, Kernel>,
    expansions: IdVec<CoreId, Option<Expansion>>,
    /// How many expansions have ever been made, and dropped.
    pub built: usize,
    pub discarded: usize,
}

impl Graph {
    /// Exchanges one module's productions, and discards the expansions that this touches.
    pub(super) fn replace(&mut self, old: &[BodyId], new: &[BodyId]) {
        let mut changed = Set::default();
        for &body in new {
            let holders = self.holders.entry(body).or_default();
            *holders += 1;
            if *holders == 1 {
                let lhs = self.bodies[body].lhs;
                self.rules.entry(lhs).or_default().push(body);
                changed.insert(lhs);
            }
        }
        for &body in old {
            let holders = self.holders.entry(body).or_default();
            *holders -= 1;
            if *holders == 0 {
                self.holders.remove(&body);
                changed.insert(self.bodies[body].lhs);
            }
        }
        let is_held = |body: &BodyId| self.holders.contains_key(body);
        for name in &changed {
            self.rules.entry(*name).or_default().retain(is_held);
        }
        for (kernel, expansion) in self.kernels.iter().zip(self.expansions.iter_mut()) {
            let is_touched = |expansion: &mut Expansion| {
                expansion.called.iter().any(|name| changed.contains(name))
                    || !kernel.iter().all(|(body, _)| is_held(body))
            };
            self.discarded += usize::from(expansion.take_if(is_touched).is_some());
        }
    }

    pub(super) fn start(&mut self, body: BodyId) -> CoreId {
        self.core(vec![(body, 0)])
    }

    pub(super) fn expansion(&mut self, core: CoreId) -> &Expansion {
        let expansion = self.take_expansion(core);
        self.expansions[core].insert(expansion)
    }

    /// The way over any one of `symbols`: a token, or the instances that were reduced together.
    pub(super) fn edge(&mut self, core: CoreId, symbols: Vec<NameId>) -> (&Expansion, &Edge) {
        let mut expansion = self.take_expansion(core);
        if !expansion.edges.contains_key(&symbols) {
            let mut moved = Vec::new();
            for (index, item) in expansion.items.iter().enumerate() {
                let next = self.bodies[item.body].rhs.get(item.dot);
                if next.is_some_and(|next| symbols.contains(next)) {
                    moved.push(((item.body, item.dot + 1), index));
                }
            }
            moved.sort_unstable();
            let (kernel, sources) = moved.into_iter().unzip();
            let target = self.core(kernel);
            let edge = Edge { target, sources };
            expansion.edges.insert(symbols.clone(), edge);
        }
        let expansion = self.expansions[core].insert(expansion);
        (expansion, &expansion.edges[&symbols])
    }

    fn core(&mut self, kernel: Kernel) -> CoreId {
        let core = self.kernels.intern(kernel);
        if self.expansions.len() < self.kernels.len() {
            self.expansions.push(None);
        }
        core
    }

    fn take_expansion(&mut self, core: CoreId) -> Expansion {
        let known = self.expansions[core].take();
        self.built += usize::from(known.is_none());
        known.unwrap_or_else(|| self.expand(core))
    }

    fn expand(&self, core: CoreId) -> Expansion {
        let item = |body, dot, place| Item {
            body,
            dot,
            place,
            callee: None,
        };
        let (mut items, mut places, mut called) = (Vec::new(), Vec::new(), Vec::new());
        for (place, &(body, dot)) in self.kernels[core].iter().enumerate() {
            items.push(item(body, dot, place));
            places.push(place..place + 1);
        }
        let mut callees: Map<NameId, usize> = Map::default();
        let mut index = 0;
        while let Some(&Item { body, dot, .. }) = items.get(index) {
            if let Some(&next) = self.bodies[body].rhs.get(dot)
                && let Some(bodies) = self.rules.get(&next)
            {
                let place = *callees.entry(next).or_insert(places.len());
                if place == places.len() {
                    called.push(next);
                    places.push(items.len()..items.len() + bodies.len());
                    items.extend(bodies.iter().map(|&body| item(body, 0, place)));
                }
                items[index].callee = Some(place);
            }
            index += 1;
        }
        Expansion {
            items,
            places,
            called,
            edges: Map::default(),
        }
    }
}
