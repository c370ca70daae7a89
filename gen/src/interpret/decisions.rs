//! What a canonical state scans for, and what it does on each terminal.

use super::module::Module;
use super::states::Follow;
use crate::automaton::{Candidates, Winner, weigh};
use crate::specialize::{Opening, ProductionId, SkipSetId, Symbol, TerminalId, TerminalSet};
use crate::util::Set;

pub(super) struct Row {
    shifted: TerminalSet,
    completions: Vec<(ProductionId, TerminalSet)>,
    /// `None` if two of them tie, or if it is unclear what may be skipped.
    pub candidates: Option<Candidates>,
}

pub(super) enum Decision {
    Nothing,
    Shift,
    Reduce(Vec<ProductionId>),
    /// `nonassoc`
    Forbid,
    Conflict,
}

/// An item of the kernel: its rule's skips, what can come after its dot, and after its end.
type KernelItem<'k> = (SkipSetId, Opening, &'k Follow);

impl Row {
    pub(super) fn new(module: &Module) -> Self {
        Self {
            shifted: module.no_terminals(),
            completions: Vec::new(),
            candidates: None,
        }
    }

    pub(super) fn add_item(
        &mut self,
        module: &Module,
        id: ProductionId,
        dot: usize,
        follow: &Follow,
    ) {
        let production = &module.rules.productions[id];
        match production.rhs.get(dot) {
            Some(&Symbol::Terminal(terminal)) => _ = self.shifted.insert(terminal),
            Some(Symbol::Nonterminal(_)) => {}
            None => {
                let mut terminals = module.no_terminals();
                for set in follow.iter() {
                    terminals.add(set);
                }
                if let Some(refused) = &production.refused {
                    terminals.subtract(refused);
                }
                self.completions.push((id, terminals));
            }
        }
    }

    /// `kernel` is only needed if rules differ in their skips.
    pub(super) fn find_candidates(&mut self, module: &Module, kernel: &[KernelItem]) {
        let mut all = self.shifted.clone();
        for (_, terminals) in &self.completions {
            all.add(terminals);
        }
        if let [only] = &*module.skip_sets {
            all.add(only);
        }
        let mut narrowings = narrowings(module, kernel);
        for (skips, _) in &narrowings {
            all.add(skips);
        }
        if narrowings.len() == 1 {
            narrowings.clear();
        }
        let mut ties = module.scanner.ties().iter();
        let has_tie = ties.any(|tie| all.contains(tie.first) && all.contains(tie.second));
        self.candidates = (!has_tie && !has_disputed_gap(kernel)).then(|| Candidates {
            all,
            doubtful: module.no_terminals(),
            doubtful_if_inserting: module.no_terminals(),
            narrowings,
        });
    }

    pub(super) fn decide(&self, module: &Module, terminal: TerminalId) -> Decision {
        let can_shift = self.shifted.contains(terminal);
        let completions = self.completions.iter();
        let wanting = completions.filter(|(_, terminals)| terminals.contains(terminal));
        let members = Vec::from_iter(wanting.map(|(id, _)| *id));
        let mut winners = members.iter().map(|&id| {
            if !can_shift {
                return Some(Winner::Reduce);
            }
            let reduce = module.rules.productions[id].level?;
            weigh(&module.levels, reduce, module.terminal_levels[terminal]?)
        });
        let Some(first) = winners.next() else {
            return match can_shift {
                true => Decision::Shift,
                false => Decision::Nothing,
            };
        };
        match first.filter(|_| winners.all(|other| other == first)) {
            Some(Winner::Shift) => Decision::Shift,
            Some(Winner::Neither) => Decision::Forbid,
            Some(Winner::Reduce) if reduce_together(module, &members) => Decision::Reduce(members),
            _ => Decision::Conflict,
        }
    }
}

/// They must be one written alternative, of one length, and each of another nonterminal.
fn reduce_together(module: &Module, members: &[ProductionId]) -> bool {
    let productions = &module.rules.productions;
    let first = &productions[members[0]];
    let mut sides = Set::default();
    members.iter().map(|&id| &productions[id]).all(|each| {
        each.origin == first.origin && each.rhs.len() == first.rhs.len() && sides.insert(each.lhs)
    })
}

/// Each set of skips that can apply here, and what remains after one of them.
fn narrowings(module: &Module, kernel: &[KernelItem]) -> Vec<(TerminalSet, TerminalSet)> {
    let mut narrowings = Vec::new();
    for (set, skips) in module.skip_sets.entries() {
        let mut remaining = module.no_terminals();
        for (own, opening, follow) in kernel {
            if *own == set {
                remaining.add(&opening.first);
            }
            remaining.add_masked(&follow[set], &opening.passing);
        }
        if !remaining.is_empty() {
            remaining.add(skips);
            narrowings.push((skips.clone(), remaining));
        }
    }
    narrowings
}

fn has_disputed_gap(kernel: &[KernelItem]) -> bool {
    kernel.iter().any(|(skips, opening, _)| {
        let mut others = kernel.iter().filter(|other| other.0 < *skips);
        others.any(|other| other.1.first.intersects(&opening.first))
    })
}
