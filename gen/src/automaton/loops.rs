//! Refuses rules that can go round without reading any text. Precedence could hide such a loop from
//! the search for conflicts, and the parser would never return.

use crate::diagnostic::{Diagnostic, Kind};
use crate::specialize::{Instances, Production, Symbol, TerminalId};
use crate::util::{Id, components};

pub(super) fn check(instances: &Instances) -> Option<Diagnostic> {
    let name = |production: &Production| instances.name(Symbol::Nonterminal(production.lhs));
    if let Some(production) = find_loop(instances, |_| false) {
        let message = format!(
            "conflict: `{}` can derive itself and nothing else",
            name(production)
        );
        let error = Diagnostic::new(Kind::Conflict, message)
            .label(production.span, "this can repeat without reading a token")
            .note("so the same text has endlessly many readings")
            .help("do not repeat something that can be empty, and let each cycle of rules read a token");
        return Some(error);
    }
    let grammar = instances.terms.grammar;
    let is_inserted = |id: TerminalId| instances.terminals[id].is_inserted(grammar);
    if !instances.terminals.ids().any(is_inserted) {
        return None;
    }
    let production = find_loop(instances, is_inserted)?;
    let message = format!(
        "conflict: `{}` could insert tokens without end",
        name(production)
    );
    let error = Diagnostic::new(Kind::Conflict, message)
        .label(
            production.span,
            "this can repeat with inserted tokens alone",
        )
        .help("let each round read a token that has text");
    Some(error)
}

/// A production by which a rule derives itself between terminals that are all `is_empty`.
fn find_loop<'i>(
    instances: &'i Instances,
    is_empty: impl Fn(TerminalId) -> bool,
) -> Option<&'i Production> {
    let rules = &instances.rules;
    let can_vanish = rules.deriving(&is_empty);
    let stays = |symbol: &&Symbol| match **symbol {
        Symbol::Terminal(terminal) => !is_empty(terminal),
        Symbol::Nonterminal(nonterminal) => !can_vanish[nonterminal],
    };
    let mut successors = vec![Vec::new(); rules.nonterminals.len()];
    let mut edges = Vec::new();
    for production in rules.productions.iter() {
        let staying = production.rhs.iter().filter(stays).count();
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(used) = symbol
                && staying == usize::from(stays(&symbol))
            {
                successors[production.lhs.index()].push(used.index());
                edges.push((production, used.index()));
            }
        }
    }
    let component = components(&successors);
    let on_cycle = |(production, used): &(&Production, usize)| {
        component[production.lhs.index()] == component[*used]
    };
    edges
        .into_iter()
        .find(on_cycle)
        .map(|(production, _)| production)
}
