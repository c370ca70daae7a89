//! Tells conflicts, loops and ties in the author's own rules. `docs/conflicts.md` shows the result.
//!
//! `causes` groups the conflicts. For each group `example` searches for inputs, with the help of
//! `contexts`, `stacks` and `prefix`; `evidence` restates them as the author's alternatives; and
//! `report` writes them up, with `drawing` and `advice`. Every search is bounded by steps.

mod advice;
mod causes;
mod contexts;
mod costs;
mod cycles;
mod drawing;
mod evidence;
mod example;
mod frontier;
mod operators;
mod prefix;
mod reading;
mod report;
mod sites;
mod stacks;
#[cfg(test)]
mod tests;
mod ties;

pub(super) use cycles::{endless_insertions, self_derivations};
pub(super) use ties::ties;

use super::graph::Graph;
use super::inadequacies::{CONFLICT_LIMIT, Conflict};
use super::lanes::Lanes;
use super::parts::PartId;
use crate::diagnostic::{Diagnostic, Span};
use crate::scanner::Scanner;
use costs::Costs;
use drawing::Pen;
use example::Finder;
use sites::Sites;

const REPORT_LIMIT: usize = 10;

pub(super) fn conflicts(
    lanes: &Lanes,
    scanner: Option<&Scanner>,
    conflicts: &[Conflict],
) -> Vec<Diagnostic> {
    if conflicts.is_empty() {
        return Vec::new();
    }
    let instances = lanes.graph.instances;
    let (costs, sites) = (Costs::new(lanes.graph, scanner), Sites::new(instances));
    let mut finder = Finder::new(lanes, &costs);
    let mut causes = causes::group(lanes.graph, &sites, &mut finder, conflicts);
    let untold = causes.split_off(causes.len().min(REPORT_LIMIT));

    let mut reports = Vec::new();
    for cause in &mut causes {
        cause.look_harder(lanes.graph, &sites, &mut finder);
        reports.push(report::write(&sites, Pen { instances, scanner }, cause));
    }
    if let Some(last) = reports.last_mut() {
        if !untold.is_empty() {
            let count = untold.len();
            last.notes
                .push(format!("further causes of conflicts, not shown: {count}"));
        }
        if conflicts.len() == CONFLICT_LIMIT {
            last.notes
                .push(format!("the search stopped at {CONFLICT_LIMIT} conflicts"));
        }
        let way_out =
            "to parse the grammar as it is, more slowly, write `#[general]` before `start`";
        last.helps.push(way_out.into());
    }
    reports
}

pub(super) fn part_span(graph: &Graph, part: PartId) -> Span {
    let instances = graph.instances;
    match graph.parts.productions(part).next() {
        Some(production) => instances.rules.productions[production].span,
        None => instances.instance(graph.parts[part].nonterminal).call,
    }
}

/// "a", "a and b", "a, b and c", or the first few and a count.
fn listed(items: &[String]) -> String {
    const MOST: usize = 6;
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > MOST + 1 => {
            format!(
                "{} and {} more",
                items[..MOST].join(", "),
                items.len() - MOST
            )
        }
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}
