//! What a state does on a terminal that more than one of its items wants.

use super::budget::Budget;
use super::graph::{Graph, Label, StateId};
use super::lookaheads::Lookaheads;
use crate::diagnostic::Diagnostic;
use crate::resolve::{Associativity, Level, LevelId};
use crate::specialize::{Instances, NonterminalId, Origin, ProductionId, TerminalId, TerminalSet};
use crate::util::{IdVec, Sorting};

/// A production that is complete in a state.
#[derive(Clone, Debug)]
pub(super) struct Completion {
    pub place: usize,
    pub production: ProductionId,
    pub terminals: TerminalSet,
}

/// Productions reduce together if they have one written alternative and pop as many symbols.
pub(super) type Family = (Origin, usize);

#[derive(Debug)]
pub(super) enum Decision<'c> {
    Nothing,
    Shift,
    /// With all completions that want the terminal.
    Reduce(Family),
    /// `nonassoc`
    Forbid,
    Conflict(Vec<Clash<'c>>),
}

/// Items that cannot all have their way, if they ever want the terminal at once.
#[derive(Clone, Copy, Debug)]
pub(super) enum Clash<'c> {
    WithShift(&'c Completion),
    Between(&'c Completion, &'c Completion),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Winner {
    Shift,
    Reduce,
    Neither,
}

pub(super) fn family(instances: &Instances, production: ProductionId) -> Family {
    let production = &instances.rules.productions[production];
    (production.origin, production.rhs.len())
}

pub(super) fn wanting(completions: &[Completion], terminal: TerminalId) -> Vec<&Completion> {
    let all = completions.iter();
    all.filter(|each| each.terminals.contains(terminal))
        .collect()
}

impl Graph<'_> {
    /// `sets` are the lookaheads of the state's places.
    pub(super) fn completions(&self, state: StateId, sets: &[TerminalSet]) -> Vec<Completion> {
        let mut completions = Vec::new();
        for (place, &part) in self.states[state].parts.iter().enumerate() {
            for &production in &self.parts[part].complete {
                let mut terminals = sets[place].clone();
                if let Some(refused) = &self.instances.rules.productions[production].refused {
                    terminals.subtract(refused);
                }
                completions.push(Completion {
                    place,
                    production,
                    terminals,
                });
            }
        }
        completions
    }

    pub(super) fn shifted(&self, state: StateId) -> TerminalSet {
        let shifts = self.states[state].shifts().map(|(terminal, _)| terminal);
        TerminalSet::of(self.instances.terminals.len(), shifts)
    }

    /// The terminals that several items want.
    pub(super) fn contested(&self, state: StateId, completions: &[Completion]) -> TerminalSet {
        let mut contested = self.instances.no_terminals();
        if !completions.is_empty() {
            let mut wanted = self.shifted(state);
            for completion in completions {
                contested.add_masked(&completion.terminals, &wanted);
                wanted.add(&completion.terminals);
            }
        }
        contested
    }

    /// The sets of several nonterminals that the state may reduce to, each with its length.
    pub(super) fn joint_reductions(
        &self,
        state: StateId,
        lookaheads: &Lookaheads,
        budget: &mut Budget,
    ) -> Result<Vec<(usize, Vec<NonterminalId>)>, Box<Diagnostic>> {
        let parts = self.states[state].parts.iter();
        let complete: usize = parts.map(|&part| self.parts[part].complete.len()).sum();
        let mut found = Vec::new();
        if complete < 2 {
            return Ok(found);
        }
        let completions = self.completions(state, &lookaheads.sets[state]);
        for terminal in self.contested(state, &completions).iter() {
            let mut families = Vec::new();
            let wanting = wanting(&completions, terminal);
            // Here and in `decide`, each of these is held against each other completion.
            budget.spend(self, state, 1 + wanting.len() * complete / 2)?;
            for completion in wanting {
                let family = family(self.instances, completion.production);
                if !families.contains(&family) {
                    families.push(family);
                    let members = self.members(&completions, terminal, family);
                    let joint = (family.1, self.left_sides(&members));
                    if joint.1.len() > 1 && !found.contains(&joint) {
                        found.push(joint);
                    }
                }
            }
        }
        Ok(found)
    }

    pub(super) fn members(
        &self,
        completions: &[Completion],
        terminal: TerminalId,
        of: Family,
    ) -> Vec<ProductionId> {
        let all = wanting(completions, terminal)
            .into_iter()
            .map(|each| each.production);
        all.filter(|&production| family(self.instances, production) == of)
            .collect()
    }

    pub(super) fn left_sides(&self, members: &[ProductionId]) -> Vec<NonterminalId> {
        let productions = &self.instances.rules.productions;
        let mut sides: Vec<_> = members
            .iter()
            .map(|&member| productions[member].lhs)
            .collect();
        sides.order();
        sides.dedup();
        sides
    }

    pub(super) fn decide<'c>(
        &self,
        state: StateId,
        completions: &'c [Completion],
        terminal: TerminalId,
    ) -> Decision<'c> {
        let can_shift = self.states[state].edge(Label::Shift(terminal)).is_some();
        let mut clashes = Vec::new();
        let mut weighed: Vec<(&Completion, Winner)> = Vec::new();
        for completion in wanting(completions, terminal) {
            let winner = match can_shift {
                true => self.weigh(completion.production, terminal),
                false => Some(Winner::Reduce),
            };
            let Some(winner) = winner else {
                clashes.push(Clash::WithShift(completion));
                continue;
            };
            for &(earlier, its_winner) in &weighed {
                let agree = winner == its_winner
                    && (winner != Winner::Reduce || self.reduce_together(earlier, completion));
                if !agree {
                    clashes.push(Clash::Between(earlier, completion));
                }
            }
            weighed.push((completion, winner));
        }
        match weighed.first() {
            _ if !clashes.is_empty() => Decision::Conflict(clashes),
            Some((first, Winner::Reduce)) => {
                Decision::Reduce(family(self.instances, first.production))
            }
            Some((_, Winner::Neither)) => Decision::Forbid,
            _ if can_shift => Decision::Shift,
            _ => Decision::Nothing,
        }
    }

    /// Two readings of one instance could never be told apart later.
    fn reduce_together(&self, first: &Completion, second: &Completion) -> bool {
        first.place != second.place
            && family(self.instances, first.production) == family(self.instances, second.production)
    }

    pub(super) fn weigh(&self, production: ProductionId, terminal: TerminalId) -> Option<Winner> {
        let levels = &self.instances.terms.grammar.precedence.levels;
        let reduce = self.instances.rules.productions[production].level?;
        let shift = self.instances.level(terminal)?;
        weigh(levels, reduce, shift)
    }
}

/// `None` if precedence does not order the two levels.
pub(crate) fn weigh(
    levels: &IdVec<LevelId, Level>,
    reduce: LevelId,
    shift: LevelId,
) -> Option<Winner> {
    if reduce == shift {
        Some(match levels[reduce].associativity {
            Associativity::Left => Winner::Reduce,
            Associativity::Right => Winner::Shift,
            Associativity::None => Winner::Neither,
        })
    } else if levels[reduce].looser.contains(shift) {
        Some(Winner::Reduce)
    } else {
        levels[shift]
            .looser
            .contains(reduce)
            .then_some(Winner::Shift)
    }
}
