//! A *part* is a substate as one instance uses it. States are made of parts.

use super::substates::{SubstateId, Substates};
use crate::specialize::{Firsts, Instances, NonterminalId, Opening, ProductionId, Symbol};
use crate::util::{Id, IdVec, Interner, Map, define_id};

define_id!(PartId);
define_id!(SlotId);

#[derive(Debug)]
pub(super) struct Part {
    pub nonterminal: NonterminalId,
    pub substate: SubstateId,
    pub dot: usize,
    /// What can come after the dot.
    pub opening: Opening,
    pub complete: Vec<ProductionId>,
    pub moves: Vec<(Symbol, PartId)>,
}

pub(super) struct Parts<'a> {
    instances: &'a Instances<'a>,
    substates: &'a mut Substates,
    firsts: Firsts,
    /// What each slot of a nonterminal's shape stands for.
    slots: IdVec<NonterminalId, IdVec<SlotId, Symbol>>,
    ids: Map<(NonterminalId, SubstateId), PartId>,
    pub parts: IdVec<PartId, Part>,
    pub starts: IdVec<NonterminalId, PartId>,
}

impl<'a> Parts<'a> {
    pub(super) fn new(instances: &'a Instances<'a>, substates: &'a mut Substates) -> Self {
        let rules = &instances.rules;
        let mut parts = Self {
            instances,
            substates,
            firsts: Firsts::new(rules, instances.terminals.len()),
            slots: IdVec::default(),
            ids: Map::default(),
            parts: IdVec::default(),
            starts: IdVec::default(),
        };
        for (id, nonterminal) in rules.nonterminals.entries() {
            let mut slots: Interner<SlotId, Symbol> = Interner::default();
            let shape = nonterminal.productions.iter().map(|&production| {
                let symbols = rules.productions[production].rhs.iter();
                symbols.map(|&symbol| slots.intern(symbol).0).collect()
            });
            let substate = parts.substates.start(shape.collect());
            parts.slots.push(slots.into_values());
            let start = parts.with_successors(id, substate);
            parts.starts.push(start);
        }
        parts
    }

    /// Two parts of one nonterminal with the same dot, as one.
    pub(super) fn union(&mut self, first: PartId, second: PartId) -> PartId {
        let (first, second) = (&self.parts[first], &self.parts[second]);
        let union = self.substates.union(first.substate, second.substate);
        self.with_successors(first.nonterminal, union)
    }

    /// The productions that a part holds.
    pub(super) fn productions(&self, part: PartId) -> impl Iterator<Item = ProductionId> {
        let part = &self.parts[part];
        let all = &self.instances.rules.nonterminals[part.nonterminal].productions;
        let held = self.substates.get(part.substate).productions.iter();
        held.map(|&index| all[index])
    }

    fn with_successors(&mut self, nonterminal: NonterminalId, substate: SubstateId) -> PartId {
        let known = self.parts.len();
        let mut next = known;
        let first = self.intern(nonterminal, substate);
        while next < self.parts.len() {
            let id = PartId::new(next);
            let prospects = self.substates.prospects(self.parts[id].substate);
            for &(slot, beyond) in &prospects.moves {
                let symbol = self.slots[nonterminal][SlotId(slot)];
                let target = self.intern(nonterminal, beyond);
                self.parts[id].moves.push((symbol, target));
            }
            let all = &self.instances.rules.nonterminals[nonterminal].productions;
            self.parts[id].complete = prospects.complete.iter().map(|&index| all[index]).collect();
            next += 1;
        }
        // A new part leads only to older parts, and to new ones that come after it.
        for id in (known..next).rev().map(PartId::new) {
            self.parts[id].opening = self.opening(&self.parts[id]);
        }
        first
    }

    fn opening(&self, part: &Part) -> Opening {
        let mut opening = Opening::of_nothing(self.instances.terminals.len());
        for &id in &part.complete {
            let production = &self.instances.rules.productions[id];
            self.firsts.add_rest(production, part.dot, &mut opening);
        }
        for &(symbol, after) in &part.moves {
            match symbol {
                Symbol::Terminal(terminal) => _ = opening.first.insert(terminal),
                Symbol::Nonterminal(called) => {
                    let (own, rest) = (self.firsts.of(called), &self.parts[after].opening);
                    opening.first.add(&own.first);
                    opening.first.add_masked(&rest.first, &own.passing);
                    opening.passing.add_masked(&rest.passing, &own.passing);
                }
            }
        }
        opening
    }

    fn intern(&mut self, nonterminal: NonterminalId, substate: SubstateId) -> PartId {
        if let Some(&known) = self.ids.get(&(nonterminal, substate)) {
            return known;
        }
        let id = self.parts.push(Part {
            nonterminal,
            substate,
            dot: self.substates.get(substate).dot,
            opening: Opening::of_nothing(self.instances.terminals.len()),
            complete: Vec::new(),
            moves: Vec::new(),
        });
        self.ids.insert((nonterminal, substate), id);
        id
    }
}

impl std::ops::Index<PartId> for Parts<'_> {
    type Output = Part;

    #[inline(always)]
    fn index(&self, id: PartId) -> &Part {
        &self.parts[id]
    }
}
