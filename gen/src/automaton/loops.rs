//! Refuses rules that can go round without reading any text. Precedence could hide such a loop from
//! the search for conflicts, and the parser would never return.

use std::collections::VecDeque;

use super::explain;
use crate::diagnostic::Diagnostic;
use crate::specialize::{Instances, ProductionId, Symbol, TerminalId};
use crate::util::{Id, Set, components};

/// A production, and the position of the symbol by which the loop goes on.
pub(super) type Link = (ProductionId, usize);

const REPORT_LIMIT: usize = 10;

pub(crate) fn check(instances: &Instances) -> Vec<Diagnostic> {
    let mut errors = explain::self_derivations(instances, &find_loops(instances, |_| false));
    let grammar = instances.terms.grammar;
    let is_inserted = |id: TerminalId| instances.terminals[id].is_inserted(grammar);
    if errors.is_empty() && instances.terminals.ids().any(is_inserted) {
        errors = explain::endless_insertions(instances, &find_loops(instances, is_inserted));
    }
    // The instances of a macro all go round in the same place.
    let mut seen = Set::default();
    errors.retain(|error| seen.insert(error.labels[0].span));
    errors
}

/// Ways in which a rule derives itself between terminals that are all `is_empty`: a shortest one
/// for each knot of rules.
fn find_loops(instances: &Instances, is_empty: impl Fn(TerminalId) -> bool) -> Vec<Vec<Link>> {
    let rules = &instances.rules;
    let can_vanish = rules.deriving(&is_empty);
    let stays = |symbol: &&Symbol| match **symbol {
        Symbol::Terminal(terminal) => !is_empty(terminal),
        Symbol::Nonterminal(nonterminal) => !can_vanish[nonterminal],
    };
    let mut successors = vec![Vec::new(); rules.nonterminals.len()];
    let mut links = vec![Vec::new(); rules.nonterminals.len()];
    for (id, production) in rules.productions.entries() {
        let staying = production.rhs.iter().filter(stays).count();
        for (position, symbol) in production.rhs.iter().enumerate() {
            if let Symbol::Nonterminal(used) = symbol
                && staying == usize::from(stays(&symbol))
            {
                successors[production.lhs.index()].push(used.index());
                links[production.lhs.index()].push((id, position));
            }
        }
    }

    let component = components(&successors);
    let mut seen = Set::default();
    let on_loops = (0..successors.len()).filter(|&rule| {
        let mut next = successors[rule].iter();
        next.any(|&used| component[used] == component[rule]) && seen.insert(component[rule])
    });
    on_loops
        .take(REPORT_LIMIT)
        .map(|rule| way_back(rule, &successors, &links))
        .collect()
}

/// A shortest way from `start` to itself, which must have one.
fn way_back(start: usize, successors: &[Vec<usize>], links: &[Vec<Link>]) -> Vec<Link> {
    let mut reached_by = vec![None; successors.len()];
    let mut open = VecDeque::from([start]);
    while let Some(rule) = open.pop_front() {
        for (&used, &link) in successors[rule].iter().zip(&links[rule]) {
            if reached_by[used].is_none() {
                reached_by[used] = Some((rule, link));
                open.push_back(used);
            }
        }
    }
    let mut way = Vec::new();
    let mut rule = start;
    while let Some((before, link)) = reached_by[rule].take() {
        way.push(link);
        rule = before;
    }
    way.reverse();
    // `start` is the outermost rule, so the link back to it is the likeliest mistake.
    way.rotate_right(1);
    way
}
