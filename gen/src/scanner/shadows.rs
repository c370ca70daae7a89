//! Which terminals a winner keeps from winning, and which can never win.

use super::dfa::{Edge, step};
use super::guard::{ANYWHERE, Guard, GuardId};
use super::machine::{Accept, Machine};
use super::order::Order;
use super::tokens::{self, Compiled};
use super::words::FOUND;
use crate::diagnostic::{Diagnostic, Kind, Lint};
use crate::resolve::TokenName;
use crate::specialize::{TerminalId, TerminalSet};
use crate::util::{IdVec, Map, Set};

/// For each terminal with a pattern, those that could win where it wins, were it no candidate.
pub(super) fn shadows(
    machine: &Machine,
    patterns: &[Compiled],
    order: &Order,
    terminal_count: usize,
) -> IdVec<TerminalId, TerminalSet> {
    let empty = TerminalSet::empty(terminal_count);
    let mut index_of = IdVec::filled(0, terminal_count);
    // For each combination of what comes before, the terminals that can match after some of it.
    let mut possible = vec![empty.clone(); usize::from(ANYWHERE) + 1];
    for (index, pattern) in patterns.iter().enumerate() {
        index_of[pattern.terminal] = index;
        let own = pattern.condition.as_ref().map_or(ANYWHERE, Guard::befores);
        for befores in (0..=ANYWHERE).filter(|befores| befores & own != 0) {
            possible[usize::from(befores)].insert(pattern.terminal);
        }
    }

    let mut winners: IdVec<TerminalId, _> = IdVec::filled(empty.clone(), terminal_count);
    let mut probed = Map::default();
    let mut seen = Set::default();
    for (state, row) in machine.dfa.rows.iter().enumerate() {
        for &loser in machine.accepts(state) {
            let winners = &mut winners[loser.terminal];
            let mut pending = Vec::new();
            for edge in row {
                let befores = machine.lasting_befores(loser, edge);
                if befores != 0 && machine.guards[loser.guard].probes.is_empty() {
                    pending.push((edge.target, befores));
                } else if befores != 0 {
                    let longer = probed
                        .entry((loser.guard, edge.first, edge.last, edge.target))
                        .or_insert_with(|| unblocked(machine, loser.guard, edge, &empty));
                    winners.add_masked(longer, &possible[usize::from(befores)]);
                }
            }
            // The search ends where the loser matches again, as that match is then the one to beat.
            while let Some((state, befores)) = pending.pop() {
                let befores = befores & !machine.sure_befores(state, loser.terminal);
                let possible = &possible[usize::from(befores)];
                if !machine.live[state].contains(loser.terminal) {
                    winners.add_masked(&machine.live[state], possible);
                } else if befores != 0 && seen.insert((loser.terminal, state, befores)) {
                    for winner in machine.accepts(state) {
                        if possible.contains(winner.terminal) {
                            winners.insert(winner.terminal);
                        }
                    }
                    let row = machine.dfa.rows[state].iter();
                    pending.extend(row.map(|edge| (edge.target, befores)));
                }
            }
        }
    }
    for list in &machine.accepts {
        for loser in list {
            for winner in list {
                if !order.is_inside(index_of[loser.terminal], index_of[winner.terminal])
                    && machine.guards[loser.guard].overlaps(&machine.guards[winner.guard])
                {
                    winners[loser.terminal].insert(winner.terminal);
                }
            }
        }
    }

    let mut shadows = IdVec::filled(empty, terminal_count);
    for (loser, winners) in winners.entries() {
        for winner in winners.iter().filter(|&winner| winner != loser) {
            shadows[winner].insert(loser);
        }
    }
    shadows
}

/// The terminals that can match beyond `edge` while a guard's probes find nothing.
fn unblocked(machine: &Machine, guard: GuardId, edge: &Edge, empty: &TerminalSet) -> TerminalSet {
    let guard = &machine.guards[guard];
    let mut common = machine.live[edge.target].clone();
    for &probe in &guard.probes {
        let classes = (edge.first..=edge.last).filter(|&class| guard.holds[class] != 0);
        let pair = |class| (edge.target, step(&machine.probes[probe], class));
        let mut pending: Vec<_> = classes.map(pair).collect();
        let mut seen = Set::default();
        let mut found = empty.clone();
        while let Some((state, probe)) = pending.pop() {
            if probe == Some(FOUND) || !seen.insert((state, probe)) {
                continue;
            }
            let Some(probe) = probe else {
                found.add(&machine.live[state]);
                continue;
            };
            for accept in machine.accepts(state) {
                found.insert(accept.terminal);
            }
            for edge in &machine.dfa.rows[state] {
                let pair = |class| (edge.target, step(&machine.probes[probe], class));
                pending.extend((edge.first..=edge.last).map(pair));
            }
        }
        common.keep(&found);
    }
    common
}

pub(super) fn rivals(
    machine: &Machine,
    terminal_count: usize,
) -> IdVec<TerminalId, Vec<Vec<TerminalId>>> {
    let mut rivals: IdVec<TerminalId, Vec<_>> = IdVec::filled(Vec::new(), terminal_count);
    let mut is_unrivalled = TerminalSet::empty(terminal_count);
    for list in &machine.accepts {
        for (place, own) in list.iter().enumerate() {
            if is_unrivalled.contains(own.terminal) {
                continue;
            }
            let always_wins = |rival: &&Accept| {
                let guard = &machine.guards[rival.guard];
                rival.guard == own.guard
                    || (guard.probes.is_empty() && machine.guards[own.guard].implies(guard))
            };
            let earlier = list[..place].iter().filter(always_wins);
            let group: Vec<_> = earlier.map(|rival| rival.terminal).collect();
            if group.is_empty() {
                is_unrivalled.insert(own.terminal);
                rivals[own.terminal].clear();
            } else {
                rivals[own.terminal].push(group);
            }
        }
    }
    rivals
}

/// Warnings for the terminals that never match, or only where an unnamed skip matches more.
pub(super) fn never_winning(machine: &Machine, patterns: &[Compiled]) -> Vec<Diagnostic> {
    let is_default_skip = |pattern: &&Compiled| pattern.token.name == TokenName::Unnamed;
    let skips: Vec<_> = patterns.iter().filter(is_default_skip).collect();
    let mut winners = Set::default();
    let mut beaten_by = Map::default();
    for (state, row) in machine.dfa.rows.iter().enumerate() {
        for &Accept { terminal, guard } in machine.accepts(state) {
            let holds = machine.guards[guard].holds.iter().enumerate().rev();
            let mut nexts = holds.filter(|(_, befores)| **befores != 0);
            let is_beaten = |(class, &befores): (usize, &u8)| {
                let skip = step(row, class).and_then(|target| {
                    skips.iter().find(|skip| {
                        skip.terminal != terminal
                            && befores & !machine.sure_befores(target, skip.terminal) == 0
                    })
                });
                beaten_by.extend(skip.map(|skip| (terminal, skip.token.span)));
                skip.is_some()
            };
            if !nexts.all(is_beaten) {
                winners.insert(terminal);
            }
        }
    }
    let losers = patterns.iter().filter(|p| !winners.contains(&p.terminal));
    let warning = |pattern: &Compiled| {
        let (name, span) = (tokens::name(pattern.token), pattern.token.span);
        match beaten_by.get(&pattern.terminal) {
            Some(&skip) => never(format!("{name} can never win"))
                .label(span, "wherever this matches")
                .label(skip, "this skip matches a longer text"),
            None if pattern.dfa.rows[0].is_empty() => never(format!("{name} can never match"))
                .label(tokens::pattern_span(pattern.token), "no text matches this"),
            None => never(format!("{name} can never match"))
                .label(span, "its condition never holds at the end of a whole word"),
        }
    };
    losers.map(warning).collect()
}

pub(super) fn never(message: String) -> Diagnostic {
    Diagnostic::new(Kind::Warning(Lint::ShadowedTokens), message)
}
