//! Tells conflicts and ties in the author's own rules.

use super::graph::{Graph, Label, StateId};
use super::inadequacies::Conflict;
use super::parts::PartId;
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::scanner::Tie;
use crate::specialize::{ProductionId, Symbol};
use crate::util::{IdVec, Set};

const REPORT_LIMIT: usize = 10;

pub(super) fn conflicts(graph: &Graph, conflicts: &[Conflict]) -> Vec<Diagnostic> {
    let productions = &graph.instances.rules.productions;
    let mut seen = Set::default();
    let distinct = conflicts
        .iter()
        .filter(|each| seen.insert(productions[each.reduce].origin));
    distinct
        .take(REPORT_LIMIT)
        .map(|each| conflict(graph, each))
        .collect()
}

fn conflict(graph: &Graph, conflict: &Conflict) -> Diagnostic {
    let instances = graph.instances;
    let productions = &instances.rules.productions;
    let name = |id: ProductionId| instances.name(Symbol::Nonterminal(productions[id].lhs));
    let next = Symbol::Terminal(conflict.terminal);
    let message = format!(
        "conflict {}, before {}",
        situation(graph, conflict.state),
        instances.name(next)
    );
    let error = Diagnostic::new(Kind::Conflict, message).label(
        productions[conflict.reduce].span,
        format!("`{}` could end here", name(conflict.reduce)),
    );
    if let Some(rival) = conflict.rival {
        return error.label(
            productions[rival].span,
            format!("and so could `{}`", name(rival)),
        );
    }
    let parts = graph.states[conflict.state].parts.iter();
    let mut items = parts.flat_map(|&part| graph.parts.productions(part).map(move |id| (id, part)));
    match items.find(|&(id, part)| productions[id].rhs.get(graph.parts[part].dot) == Some(&next)) {
        Some((id, _)) => error.label(
            productions[id].span,
            format!("but `{}` could go on", name(id)),
        ),
        None => error,
    }
}

pub(super) fn tie(graph: &Graph, state: StateId, tie: &Tie) -> Diagnostic {
    let instances = graph.instances;
    let [first, second] = [tie.first, tie.second].map(|id| instances.name(Symbol::Terminal(id)));
    let message = format!(
        "tokens `{first}` and `{second}` both match {:?}",
        tie.example
    );
    let mut error = Diagnostic::new(Kind::TokenTie, message);
    for id in [tie.first, tie.second] {
        if let Some(token) = instances.terminals[id].token(instances.terms.grammar) {
            error = error.label(token.span, format!("this matches {:?}", tie.example));
        }
    }
    error
        .note(format!(
            "both are possible {}, and neither lies strictly inside the other",
            situation(graph, state)
        ))
        .help("take the shared text out of one of them with `except`")
}

pub(super) fn part_span(graph: &Graph, part: PartId) -> Span {
    let instances = graph.instances;
    match graph.parts.productions(part).next() {
        Some(production) => instances.rules.productions[production].span,
        None => instances.instance(graph.parts[part].nonterminal).call,
    }
}

/// A shortest run of symbols that leads to the state.
fn situation(graph: &Graph, target: StateId) -> String {
    let mut reached_by = IdVec::filled(None, graph.states.len());
    for (id, state) in graph.states.entries() {
        for edge in &state.edges {
            reached_by[edge.target].get_or_insert((id, edge.label));
        }
    }
    let mut names = Vec::new();
    let mut state = target;
    while let Some((before, label)) = reached_by[state].take() {
        names.push(graph.instances.name(match label {
            Label::Shift(terminal) => Symbol::Terminal(terminal),
            Label::Goto(goto) => Symbol::Nonterminal(graph.gotos[goto][0]),
        }));
        state = before;
    }
    names.reverse();
    match names.is_empty() {
        true => "at the start".into(),
        false => format!("after `{}`", names.join(" ")),
    }
}
