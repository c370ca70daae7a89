//! Groups conflicts by their cause.
//!
//! One wrong alternative can set dozens of innocent ones against each other. What such conflicts
//! share shows only in their examples, so two have one cause if an alternative takes part in both.

use std::cmp::Reverse;

use super::evidence::Evidence;
use super::example::Finder;
use super::reading::Node;
use super::sites::Sites;
use crate::automaton::graph::{Graph, Label};
use crate::automaton::inadequacies::Conflict;
use crate::diagnostic::Span;
use crate::specialize::ProductionId;
use crate::util::{Map, Set, Sorting};

/// How many conflicts get a quick search for an example, the steps for each, and those for all.
const PROBES: usize = 60;
const STEPS_TO_PROBE: usize = 4_000;
const STEPS_FOR_PROBES: usize = 300_000;
/// How many forms of the conflict to report are tried.
const VARIANTS: usize = 8;
/// The steps to look for an ambiguity that is to be reported, and those for all searches together.
const STEPS_TO_PROVE: usize = 120_000;
const STEPS_IN_ALL: usize = 600_000;
/// Beyond this many causes, even a shared chain of rules is taken for a common one.
const FEW_CAUSES: usize = 3;

pub(super) struct Cause {
    pub conflicts: Vec<Conflict>,
    /// The conflict to report.
    pub shown: Case,
    /// In how many examples each alternative takes part.
    pub blame: Map<Span, usize>,
}

pub(super) struct Case {
    pub conflict: Conflict,
    /// A production on the side that does not `reduce`.
    pub other: ProductionId,
    pub evidence: Option<Evidence>,
}

/// In the order of the files.
pub(super) fn group(
    graph: &Graph,
    sites: &Sites,
    finder: &mut Finder,
    conflicts: &[Conflict],
) -> Vec<Cause> {
    let mut links = Links::default();
    let mut site_of: Map<ProductionId, Span> = Map::default();
    let mut site = |id| *site_of.entry(id).or_insert_with(|| sites.of(id));
    let mut seen = Set::default();
    let mut cases = Vec::new();
    for &conflict in conflicts {
        for other in others(graph, &conflict) {
            let pair = [site(conflict.reduce), site(other)];
            if seen.insert(pair) {
                links.join(pair[0], pair[1]);
                cases.push(Case::new(conflict, other));
            }
        }
    }

    // The groups take turns, and within each the extensions go first.
    let is_extension = |id| sites.is_extension(sites.instances.rules.productions[id].origin);
    cases.order_by_key(|case| !is_extension(case.conflict.reduce) && !is_extension(case.other));
    let mut turns: Map<Span, usize> = Map::default();
    cases.order_by_key(|case| {
        let turn = turns
            .entry(links.root(site(case.conflict.reduce)))
            .or_default();
        std::mem::replace(turn, *turn + 1)
    });
    for case in cases.iter_mut().take(PROBES) {
        if finder.steps < STEPS_FOR_PROBES {
            case.search(sites, finder, STEPS_TO_PROBE);
        }
    }

    for with_chains in [false, true] {
        for case in &cases {
            let involved = case.evidence.iter().flat_map(Evidence::involved);
            let counts = |node: &&Node| {
                with_chains || node.passes_on().is_none() || sites.is_extension(node.origin)
            };
            for node in involved.filter(counts) {
                links.join(site(case.conflict.reduce), node.span);
            }
        }
        let roots = cases
            .iter()
            .map(|case| links.root(site(case.conflict.reduce)));
        if roots.collect::<Set<_>>().len() <= FEW_CAUSES {
            break;
        }
    }

    let mut groups: Map<Span, (Vec<Conflict>, Vec<Case>)> = Map::default();
    for conflict in conflicts {
        let root = links.root(site(conflict.reduce));
        groups.entry(root).or_default().0.push(*conflict);
    }
    for case in cases {
        let root = links.root(site(case.conflict.reduce));
        groups.entry(root).or_default().1.push(case);
    }
    let causes = groups.into_values();
    let causes = causes.filter_map(|(conflicts, cases)| Cause::new(sites, conflicts, cases));
    let mut causes: Vec<_> = causes.collect();
    causes.order_by_key(|cause| site(cause.shown.conflict.reduce));
    causes
}

/// The rival, or else the productions that take the token.
fn others(graph: &Graph, conflict: &Conflict) -> Vec<ProductionId> {
    if let Some(rival) = conflict.rival {
        return vec![rival];
    }
    let edge = graph.states[conflict.state].edge(Label::Shift(conflict.terminal));
    let targets = edge.iter().map(|edge| &graph.states[edge.target]);
    let parts = targets.flat_map(|target| &target.parts[..target.kernel_len]);
    parts
        .flat_map(|&part| graph.parts.productions(part))
        .collect()
}

impl Cause {
    fn new(sites: &Sites, conflicts: Vec<Conflict>, cases: Vec<Case>) -> Option<Self> {
        let mut blame: Map<Span, usize> = Map::default();
        for evidence in cases.iter().flat_map(|case| &case.evidence) {
            for span in evidence
                .involved()
                .map(|node| node.span)
                .collect::<Set<_>>()
            {
                *blame.entry(span).or_default() += 1;
            }
        }
        let shown = cases.into_iter().min_by_key(|case| {
            (
                Reverse(case.merit(sites)),
                sites.of(case.conflict.reduce),
                sites.of(case.other),
            )
        })?;
        Some(Self {
            conflicts,
            shown,
            blame,
        })
    }

    /// Looks for a better example, as far as steps are left: among the other tokens and instances
    /// with which the same two alternatives clash, and then further afield.
    pub(super) fn look_harder(&mut self, graph: &Graph, sites: &Sites, finder: &mut Finder) {
        let pair = [self.shown.conflict.reduce, self.shown.other].map(|id| sites.of(id));
        let alike = self
            .conflicts
            .iter()
            .filter(|each| sites.of(each.reduce) == pair[0]);
        let alike = alike.filter_map(|&conflict| {
            let other = others(graph, &conflict)
                .into_iter()
                .find(|&id| sites.of(id) == pair[1])?;
            Some(Case::new(conflict, other))
        });
        let mut alike: Vec<_> = alike.take(2 * PROBES).collect();
        alike.order_by_key(|case| match finder.steps < STEPS_IN_ALL {
            true => finder.estimate(&case.conflict),
            false => u32::MAX,
        });
        for mut case in alike.into_iter().take(VARIANTS) {
            if finder.steps < STEPS_IN_ALL {
                case.search(sites, finder, STEPS_TO_PROBE);
                if case.merit(sites) > self.shown.merit(sites) {
                    self.shown = case;
                }
            }
        }

        let left = STEPS_IN_ALL.saturating_sub(finder.steps);
        let is_settled = |evidence: &Evidence| evidence.is_ambiguous || left == 0;
        if !self.shown.evidence.as_ref().is_some_and(is_settled) {
            let limit = left.clamp(STEPS_TO_PROBE, STEPS_TO_PROVE);
            self.shown.search(sites, finder, limit);
        }
    }
}

impl Case {
    fn new(conflict: Conflict, other: ProductionId) -> Self {
        Self {
            conflict,
            other,
            evidence: None,
        }
    }

    /// The best example shows an extension, is ambiguous, and is short.
    fn merit(&self, sites: &Sites) -> Option<(bool, bool, Reverse<usize>)> {
        let evidence = self.evidence.as_ref()?;
        let has_extension = evidence
            .involved()
            .any(|node| sites.is_extension(node.origin));
        let length = evidence.readings[0].tokens.len();
        Some((has_extension, evidence.is_ambiguous, Reverse(length)))
    }

    fn search(&mut self, sites: &Sites, finder: &mut Finder, limit: usize) {
        let example = finder.example(&self.conflict, limit);
        self.evidence = example.map(|example| Evidence::new(sites, &example));
    }
}

/// Disjoint sets of alternatives.
#[derive(Default)]
struct Links {
    parents: Map<Span, Span>,
}

impl Links {
    fn root(&mut self, mut span: Span) -> Span {
        while let Some(&parent) = self.parents.get(&span) {
            if let Some(&grandparent) = self.parents.get(&parent) {
                self.parents.insert(span, grandparent);
            }
            span = parent;
        }
        span
    }

    fn join(&mut self, first: Span, second: Span) {
        let (first, second) = (self.root(first), self.root(second));
        if first != second {
            self.parents.insert(first.max(second), first.min(second));
        }
    }
}
