//! Warns of tokens and precedence levels that the finished states show to have no effect.

use super::candidates::Candidates;
use super::graph::StateId;
use super::lanes::Lanes;
use crate::diagnostic::{Diagnostic, Kind, Lint};
use crate::resolve::Level;
use crate::scanner::Scanner;
use crate::specialize::{Symbol, TerminalId};
use crate::util::{BitSet, IdVec, Set};

const MOST_WARNINGS: usize = 100;
const MOST_RIVALS_SHOWN: usize = 4;

/// Tokens whose every text goes to another token, wherever they are candidates.
pub(super) fn tokens(
    lanes: &Lanes,
    scanner: &Scanner,
    candidates: &IdVec<StateId, Candidates>,
) -> Vec<Diagnostic> {
    let graph = lanes.graph;
    let instances = graph.instances;
    let rivals = scanner.rivals();
    let contested = rivals.entries().filter(|(_, groups)| !groups.is_empty());
    let mut suspects = BitSet::of(instances.terminals.len(), contested.map(|(id, _)| id));
    if suspects.is_empty() {
        return Vec::new();
    }
    let shifts = graph.states.iter().flat_map(|state| state.shifts());
    let scanning = graph.starts().chain(shifts.map(|(_, target)| target));
    let mut met = instances.no_terminals();
    for state in BitSet::of(graph.states.len(), scanning).iter() {
        let here = &candidates[state];
        let is_sure = |&rival: &TerminalId| {
            here.all.contains(rival) && !here.doubtful.contains(rival) && here.narrowings.is_empty()
        };
        let mut present = here.all.clone();
        present.keep(&suspects);
        met.add(&present);
        for terminal in present.iter() {
            let mut groups = rivals[terminal].iter();
            if !groups.all(|group| group.iter().any(is_sure)) {
                suspects.remove(terminal);
            }
        }
    }
    suspects.keep(&met);

    let place = |id: TerminalId| Some(instances.terminals[id].token(instances.terms.grammar)?.span);
    let warning = |loser: TerminalId| {
        let name = instances.name(Symbol::Terminal(loser));
        let kind = Kind::Warning(Lint::ShadowedTokens);
        let mut warning = Diagnostic::new(kind, format!("`{name}` can never win"))
            .label(place(loser)?, "each text of this goes to a narrower token")
            .note(
                "of two tokens that match the same text, the one that lies inside the other wins",
            );
        let mut seen = Set::default();
        let winners = rivals[loser].iter().map(|group| group[0]);
        for winner in winners
            .filter(|&id| seen.insert(id))
            .take(MOST_RIVALS_SHOWN)
        {
            warning = warning.label(place(winner)?, "this wins");
        }
        Some(warning)
    };
    let losers = suspects.iter().take(MOST_WARNINGS);
    losers.filter_map(warning).collect()
}

/// Levels of the listed file that some alternative has, and that never choose between a shift and a
/// reduction. A library's levels may matter to other parsers.
pub(super) fn levels(lanes: &Lanes) -> Vec<Diagnostic> {
    let graph = lanes.graph;
    let instances = graph.instances;
    let grammar = instances.terms.grammar;
    let (levels, productions) = (&grammar.precedence.levels, &instances.rules.productions);
    let of_tokens = instances.terminals.ids().map(|id| instances.level(id));
    let used = productions.iter().map(|each| each.level).chain(of_tokens);
    let own = used
        .flatten()
        .filter(|&id| levels[id].span.file == grammar.root);
    let mut idle = BitSet::of(levels.len(), own);
    for (id, state) in graph.states.entries() {
        if idle.is_empty() {
            break;
        }
        if state.shifts().next().is_none() {
            continue;
        }
        for mut completion in graph.completions(id, &lanes.possible.sets[id]) {
            let Some(reduce) = productions[completion.production].level else {
                continue;
            };
            completion.terminals.keep(&graph.shifted(id));
            for terminal in completion.terminals.iter() {
                idle.remove(reduce);
                if let Some(shift) = instances.level(terminal) {
                    idle.remove(shift);
                }
            }
        }
    }
    let warning = |level: &Level| {
        let kind = Kind::Warning(Lint::UnusedPrecedence);
        Diagnostic::new(kind, "this precedence level settles no conflict")
            .label(level.span, "the parser is the same without it")
    };
    let idle = idle.iter().take(MOST_WARNINGS);
    idle.map(|id| warning(&levels[id])).collect()
}
