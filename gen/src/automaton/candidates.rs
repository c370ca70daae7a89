//! What the scanner may look for in each state.
//!
//! A merged state offers more terminals than canonical LR(1) would. That is harmless where the one
//! that wins was truly acceptable, or where nothing else would have matched. The rest are *doubtful*:
//! the parser looks down its stack before it believes them, and scans again without them if need be.
//! So the tables keep LALR's size, however many tokens overlap.

use super::graph::{Graph, StateId};
use super::lanes::Lanes;
use super::lookaheads::Lookaheads;
use super::parts::PartId;
use crate::diagnostic::{Diagnostic, Kind};
use crate::scanner::{Scanner, Tie};
use crate::specialize::{SkipSetId, Symbol, TerminalId, TerminalSet};
use crate::util::{IdVec, Set, Sorting};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Candidates {
    /// Tokens and skips.
    pub all: TerminalSet,
    /// Uncertain, and able to hide another candidate.
    pub doubtful: TerminalSet,
    /// Uncertain, where a token might be inserted in their stead.
    pub doubtful_if_inserting: TerminalSet,
    /// Where rules with different skips meet: each set of skips, and what remains after one of them.
    pub narrowings: Vec<(TerminalSet, TerminalSet)>,
}

pub(super) struct Finder<'l, 'g, 'a> {
    lanes: &'l Lanes<'g, 'a>,
    scanner: &'l Scanner,
    inserted: TerminalSet,
    /// The terminals that can hide any other.
    hiding: TerminalSet,
    /// With several sets of skips: the lookaheads that come after a gap of each.
    after_gap: IdVec<SkipSetId, Lookaheads>,
}

impl<'l, 'g, 'a> Finder<'l, 'g, 'a> {
    pub(super) fn new(lanes: &'l Lanes<'g, 'a>, scanner: &'l Scanner) -> Self {
        let graph = lanes.graph;
        let instances = graph.instances;
        let those = |test: &dyn Fn(TerminalId) -> bool| {
            TerminalSet::of(
                instances.terminals.len(),
                instances.terminals.ids().filter(|&id| test(id)),
            )
        };
        let skip_sets = instances
            .skip_sets
            .ids()
            .filter(|_| instances.skip_sets.len() > 1);
        let after_gap =
            skip_sets.map(|set| Lookaheads::possible(graph, |part| skips(graph, part) == set));
        Self {
            lanes,
            scanner,
            inserted: those(&|id| instances.terminals[id].is_inserted(instances.terms.grammar)),
            hiding: those(&|id| !scanner.shadows(id).is_empty()),
            after_gap: after_gap.collect(),
        }
    }

    pub(super) fn candidates(&self, state: StateId) -> Candidates {
        let instances = self.lanes.graph.instances;
        let mut all = self.tokens(state, self.lanes.possible);
        let mut uncertain = all.clone();
        if all.intersects(&self.hiding) || all.intersects(&self.inserted) {
            uncertain.subtract(&self.tokens(state, self.lanes.certain()));
        }

        let mut narrowings = self.narrowings(state);
        if self.after_gap.is_empty() {
            all.add(&instances.skip_sets[SkipSetId(0)]);
        }
        for (skips, _) in &narrowings {
            all.add(skips);
        }
        if narrowings.len() == 1 {
            narrowings.clear();
        }

        let mut inserted = self.inserted.clone();
        inserted.keep(&all);
        let mut doubtful = instances.no_terminals();
        for terminal in uncertain.iter() {
            let hides_inserted = inserted.contains(terminal) && inserted.len() > 1;
            if hides_inserted || self.scanner.shadows(terminal).intersects(&all) {
                doubtful.insert(terminal);
            }
        }
        uncertain.subtract(&doubtful);
        uncertain.subtract(&inserted);
        if inserted.is_empty() {
            uncertain.clear();
        }
        Candidates {
            all,
            doubtful,
            doubtful_if_inserting: uncertain,
            narrowings,
        }
    }

    fn tokens(&self, state: StateId, lookaheads: &Lookaheads) -> TerminalSet {
        let graph = self.lanes.graph;
        let mut tokens = graph.shifted(state);
        for completion in graph.completions(state, &lookaheads.sets[state]) {
            tokens.add(&completion.terminals);
        }
        tokens
    }

    fn narrowings(&self, id: StateId) -> Vec<(TerminalSet, TerminalSet)> {
        let graph = self.lanes.graph;
        let state = &graph.states[id];
        let mut narrowings = Vec::new();
        for (set, lookaheads) in self.after_gap.entries() {
            let mut remaining = graph.instances.no_terminals();
            for (place, &part) in state.parts[..state.kernel_len].iter().enumerate() {
                let opening = &graph.parts[part].opening;
                if skips(graph, part) == set {
                    remaining.add(&opening.first);
                }
                remaining.add_masked(&lookaheads.sets[id][place], &opening.passing);
            }
            if !remaining.is_empty() {
                remaining.add(&graph.instances.skip_sets[set]);
                narrowings.push((graph.instances.skip_sets[set].clone(), remaining));
            }
        }
        narrowings
    }

    /// Ties between terminals that can be candidates at once, and gaps with two owners.
    pub(super) fn errors(&self, candidates: &IdVec<StateId, Candidates>) -> Vec<Diagnostic> {
        let graph = self.lanes.graph;
        let mut scanning: Vec<_> = graph.starts().collect();
        if !self.scanner.ties().is_empty() {
            scanning.extend(
                graph
                    .states
                    .iter()
                    .flat_map(|state| state.shifts())
                    .map(|(_, to)| to),
            );
            scanning.order();
            scanning.dedup();
        }
        let ties = self.scanner.ties().iter().filter_map(|tie| {
            let meeting = scanning.iter().find(|&&state| {
                let all = &candidates[state].all;
                all.contains(tie.first) && all.contains(tie.second) && self.meet(state, tie)
            });
            meeting.map(|&state| (state, tie))
        });
        let ties: Vec<_> = ties.take(20).collect();
        let mut errors = super::explain::ties(self.lanes, self.scanner, &ties);
        errors.extend(self.disputed_gaps());
        errors
    }

    fn meet(&self, state: StateId, tie: &Tie) -> bool {
        let graph = self.lanes.graph;
        let completions = graph.completions(state, &self.lanes.possible.sets[state]);
        let wishes = |terminal| -> Vec<_> {
            let wanting = super::decisions::wanting(&completions, terminal).into_iter();
            wanting
                .map(|completion| (completion.place, terminal))
                .collect()
        };
        let (firsts, seconds) = (wishes(tie.first), wishes(tie.second));
        let shifted = graph.shifted(state);
        // A candidate that no reduction wants is shifted or skipped on every way here.
        firsts.is_empty()
            || seconds.is_empty()
            || shifted.contains(tie.first)
            || shifted.contains(tie.second)
            || firsts
                .iter()
                .any(|&a| seconds.iter().any(|&b| self.lanes.meet(state, a, b)))
    }

    /// Skipped text narrows the tokens, not the items, so it cannot choose between two rules.
    fn disputed_gaps(&self) -> Vec<Diagnostic> {
        let graph = self.lanes.graph;
        let instances = graph.instances;
        let mut errors = Vec::new();
        let mut seen = Set::default();
        for state in graph.states.iter().filter(|_| !self.after_gap.is_empty()) {
            let kernel = &state.parts[..state.kernel_len];
            for (&first, &second) in kernel
                .iter()
                .flat_map(|a| kernel.iter().map(move |b| (a, b)))
            {
                let mut shared = graph.parts[first].opening.first.clone();
                shared.keep(&graph.parts[second].opening.first);
                let Some(terminal) = shared.iter().next() else {
                    continue;
                };
                let spans = [first, second].map(|part| super::explain::part_span(graph, part));
                if skips(graph, first) < skips(graph, second) && seen.insert(spans) {
                    let name = instances.name(Symbol::Terminal(terminal));
                    let message =
                        format!("conflict: it is unclear what may be skipped before {name}");
                    let error = Diagnostic::new(Kind::Conflict, message)
                        .label(spans[1], "this has one set of skips")
                        .label(spans[0], "this begins alike and has another")
                        .help(
                            "give both the same `#[skip]`, or let them differ in an earlier token",
                        );
                    errors.push(error);
                }
            }
        }
        errors
    }
}

fn skips(graph: &Graph, part: PartId) -> SkipSetId {
    graph.instances.rules.nonterminals[graph.parts[part].nonterminal].skips
}
