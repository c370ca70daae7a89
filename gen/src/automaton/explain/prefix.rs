//! A shortest text for the symbols before a conflict, and how each side derives it.
//!
//! The two sides differ only where instances reduce together, so both are derived in step, by one
//! written alternative at a time. The search goes from right to left, where the token after each
//! alternative is known and its guard can be tested.

use super::costs::{Costs, LONGEST};
use super::example::Event;
use super::frontier::Frontier;
use crate::automaton::decisions::family;
use crate::specialize::{Instances, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::util::{Interner, define_id};

/// Beyond one step for each production, which a long chain of rules needs.
const STEP_LIMIT: usize = 20_000;

define_id!(PendingId);

/// The symbols still to derive, as a list from the right.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pending {
    last: [Symbol; 2],
    before: Option<PendingId>,
    cost: u32,
}

pub(super) fn derive(
    instances: &Instances,
    costs: &Costs,
    symbols: [&[Symbol]; 2],
    next: TerminalId,
) -> Option<[Vec<Event>; 2]> {
    let productions = &instances.rules.productions;
    let mut lists: Interner<PendingId, Pending> = Interner::default();
    let cost_of =
        |lists: &Interner<_, Pending>, list: Option<PendingId>| list.map_or(0, |id| lists[id].cost);
    let append = |lists: &mut Interner<_, _>, mut before, [first, second]: [&[Symbol]; 2]| {
        for (&first, &second) in first.iter().zip(second) {
            let own = costs.of(first).max(costs.of(second));
            before = Some(lists.intern(Pending {
                last: [first, second],
                before,
                cost: own.saturating_add(cost_of(lists, before)),
            }));
        }
        before
    };

    let mut frontier = Frontier::new(1);
    let all = append(&mut lists, None, symbols);
    frontier.push(None, None, (all, next), (0, 0));
    while let Some(visit) = frontier.pop() {
        let (Some(pending), next) = visit.node else {
            let events: Vec<[Event; 2]> = frontier.steps_back(visit).flatten().collect();
            return Some([0, 1].map(|side| events.iter().map(|both| both[side]).collect()));
        };
        let Pending { last, before, cost } = lists[pending];
        let is_too_long = visit.cost.saturating_add(cost) > LONGEST;
        if is_too_long || frontier.steps() > STEP_LIMIT + productions.len() {
            return None;
        }
        match last {
            [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] => {
                for pair in in_step(instances, first, second).into_iter().rev() {
                    let mut guards = pair.iter().flat_map(|&id| &productions[id].refused);
                    if !guards.any(|refused| refused.contains(next)) {
                        let sides = pair.map(|id| &productions[id].rhs[..]);
                        let list = append(&mut lists, before, sides);
                        let step = Some(pair.map(Event::Reduce));
                        frontier.push(Some(visit), step, (list, next), (0, cost_of(&lists, list)));
                    }
                }
            }
            [Symbol::Terminal(id), other] if other == last[0] => {
                let price = (costs.terminals[id], cost_of(&lists, before));
                frontier.push(
                    Some(visit),
                    Some([Event::Shift(id); 2]),
                    (before, id),
                    price,
                );
            }
            _ => {}
        }
    }
    None
}

/// The productions of two nonterminals that could reduce together.
fn in_step(
    instances: &Instances,
    first: NonterminalId,
    second: NonterminalId,
) -> Vec<[ProductionId; 2]> {
    let rules = &instances.rules;
    let firsts = rules.nonterminals[first].productions.iter();
    if first == second {
        return firsts.map(|&id| [id, id]).collect();
    }
    let fit = |(a, b): (&Symbol, &Symbol)| {
        a == b || matches!((a, b), (Symbol::Nonterminal(_), Symbol::Nonterminal(_)))
    };
    let mut pairs = Vec::new();
    for &a in firsts {
        for &b in &rules.nonterminals[second].productions {
            let mut symbols = rules.productions[a]
                .rhs
                .iter()
                .zip(&rules.productions[b].rhs);
            if family(instances, a) == family(instances, b) && symbols.all(fit) {
                pairs.push([a, b]);
            }
        }
    }
    pairs
}
