//! Instances -> parameterized LR(1) states with LALR's size and canonical LR(1)'s behaviour.
//!
//! `docs/construction.md` walks through an example.

mod budget;
mod candidates;
mod construction;
mod decisions;
mod explain;
mod filter;
mod graph;
mod idle;
mod inadequacies;
mod joining;
mod lanes;
mod lookaheads;
mod loops;
mod parts;
mod rows;
mod splitting;
mod substates;
#[cfg(feature = "cli")]
pub(crate) mod survey;

pub(crate) use candidates::Candidates;
#[cfg(any(test, feature = "interpret"))]
pub(crate) use decisions::{Winner, weigh};
pub(crate) use filter::apply_precedence;
pub(crate) use graph::{GotoId, StateId};
#[cfg(any(test, feature = "interpret"))]
pub(crate) use loops::check as check_loops;
pub(crate) use rows::{Automaton, ReductionId, Row};
pub(crate) use substates::Substates;

use crate::diagnostic::{Report, Reported};
use crate::scanner::Scanner;
use crate::specialize::Instances;
use crate::util::IdVec;
use lanes::Lanes;
use lookaheads::Lookaheads;

/// `substates` is shared by all parsers of a build. There is no `scanner` for a user's own lexer.
pub(crate) fn build(
    instances: &Instances,
    scanner: Option<&Scanner>,
    substates: &mut Substates,
    report: &mut Report,
) -> Result<Automaton, Reported> {
    report.errors(loops::check(instances))?;
    let built = construction::build(instances, substates);
    let (mut graph, lalr) = built.map_err(|error| report.error(*error))?;

    let lanes = Lanes::new(&graph, &lalr);
    let found = inadequacies::find(&lanes);
    report.errors(explain::conflicts(&lanes, scanner, &found.conflicts))?;
    if found.sensitive.is_empty() {
        return finish(&lanes, &lalr, scanner, report);
    }
    let split = splitting::split(&lanes, &found.sensitive);
    graph.states = split.map_err(|error| report.error(*error))?;
    graph.states = joining::join(&graph, &found.sensitive);
    let lookaheads = Lookaheads::possible(&graph, |_| true);
    finish(&Lanes::new(&graph, &lookaheads), &lalr, scanner, report)
}

fn finish(
    lanes: &Lanes,
    lalr: &Lookaheads,
    scanner: Option<&Scanner>,
    report: &mut Report,
) -> Result<Automaton, Reported> {
    let mut candidates = IdVec::default();
    if let Some(scanner) = scanner {
        let finder = candidates::Finder::new(lanes, scanner);
        candidates = lanes
            .graph
            .states
            .ids()
            .map(|id| finder.candidates(id))
            .collect();
        report.errors(finder.errors(&candidates))?;
        report.warnings(idle::tokens(lanes, scanner, &candidates));
    }
    report.warnings(idle::levels(lanes));
    Ok(rows::finish(lanes.graph, lanes.possible, lalr, candidates))
}
