//! Sets of items that know nothing of a macro's arguments.
//!
//! A *shape* is a rule's productions with each distinct symbol replaced by a *slot*, numbered by
//! first appearance: every instance of `BinOp` is `0 | 1 2 0`. A *substate* is a set of a shape's
//! productions with a dot. Where it leads and what it completes is worked out once, for all
//! instances and all parsers of a build.

use std::rc::Rc;

use crate::util::{IdVec, Interner, Map, Sorting, define_id};

define_id!(ShapeId);
define_id!(SubstateId);

pub(super) type Shape = Vec<Vec<u32>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Substate {
    pub shape: ShapeId,
    pub dot: usize,
    /// Indices into the shape, ascending.
    pub productions: Vec<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Prospects {
    /// For each slot that stands after the dot, the substate beyond it.
    pub moves: Vec<(u32, SubstateId)>,
    /// The productions whose dot is at the end.
    pub complete: Vec<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Substates {
    shapes: Interner<ShapeId, Shape>,
    substates: Interner<SubstateId, Substate>,
    prospects: IdVec<SubstateId, Option<Rc<Prospects>>>,
}

impl Substates {
    pub(super) fn get(&self, id: SubstateId) -> &Substate {
        &self.substates[id]
    }

    /// All of a shape's productions, with the dot in front.
    pub(super) fn start(&mut self, shape: Shape) -> SubstateId {
        let productions = (0..shape.len()).collect();
        let shape = self.shapes.intern(shape);
        self.intern(Substate {
            shape,
            dot: 0,
            productions,
        })
    }

    /// Both must have the same shape and dot.
    pub(super) fn union(&mut self, first: SubstateId, second: SubstateId) -> SubstateId {
        let mut union = self.substates[first].clone();
        union
            .productions
            .extend(&self.substates[second].productions);
        union.productions.order();
        union.productions.dedup();
        self.intern(union)
    }

    pub(super) fn prospects(&mut self, id: SubstateId) -> Rc<Prospects> {
        if let Some(known) = &self.prospects[id] {
            return known.clone();
        }
        let Substate { shape, dot, .. } = self.substates[id];
        let mut prospects = Prospects::default();
        let mut by_slot: Map<u32, Vec<usize>> = Map::default();
        for &production in &self.substates[id].productions {
            match self.shapes[shape][production].get(dot) {
                Some(&slot) => by_slot.entry(slot).or_default().push(production),
                None => prospects.complete.push(production),
            }
        }
        let mut by_slot: Vec<_> = by_slot.into_iter().collect();
        by_slot.order();
        for (slot, productions) in by_slot {
            let beyond = Substate {
                shape,
                dot: dot + 1,
                productions,
            };
            prospects.moves.push((slot, self.intern(beyond)));
        }
        self.prospects[id].insert(Rc::new(prospects)).clone()
    }

    fn intern(&mut self, substate: Substate) -> SubstateId {
        let id = self.substates.intern(substate);
        if self.prospects.len() < self.substates.len() {
            self.prospects.push(None);
        }
        id
    }
}
