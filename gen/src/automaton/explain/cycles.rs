//! Tells of rules that can go round without reading any text.

use super::listed;
use super::sites::Sites;
use crate::automaton::loops::Link;
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::specialize::{Instances, Origin, ProductionId, Role, Step, Symbol, TerminalId};
use crate::util::Set;

/// How many alternatives of a loop are shown.
const MOST_LINKS: usize = 6;

pub(in crate::automaton) fn self_derivations(
    instances: &Instances,
    loops: &[Vec<Link>],
) -> Vec<Diagnostic> {
    tell_each(instances, loops, |sites, links| {
        let name = sites.name(links[0].0);
        let message = format!("conflict: `{name}` can derive itself and nothing else");
        let report = trace(sites, links, message, "without reading a token").note(format!(
            "so any text of `{name}` has endlessly many derivations"
        ));
        let empty = listed(&beside(sites, links));
        let origins = || {
            links
                .iter()
                .map(|link| instances.rules.productions[link.0].origin)
        };
        report.help(if origins().any(|origin| origin == Origin::RestOfList) {
            "repeat only what cannot be empty: `X*` in place of `(X?)*` or `(X*)+`".into()
        } else if empty.is_empty() {
            "remove one alternative of the loop, or put a token into it".into()
        } else {
            format!("the loop closes as {empty} can be empty; let one round read a token")
        })
    })
}

pub(in crate::automaton) fn endless_insertions(
    instances: &Instances,
    loops: &[Vec<Link>],
) -> Vec<Diagnostic> {
    tell_each(instances, loops, |sites, links| {
        let name = sites.name(links[0].0);
        let message = format!("conflict: `{name}` could insert tokens without end");
        trace(sites, links, message, "with inserted tokens alone")
            .note(format!(
                "no text is needed for {}",
                listed(&beside(sites, links))
            ))
            .help("let each round read a token that has text")
    })
}

fn tell_each(
    instances: &Instances,
    loops: &[Vec<Link>],
    tell: impl Fn(&Sites, &[Link]) -> Diagnostic,
) -> Vec<Diagnostic> {
    if loops.is_empty() {
        return Vec::new();
    }
    let sites = Sites::new(instances);
    loops.iter().map(|links| tell(&sites, links)).collect()
}

/// Marks the alternatives of the loop, and spells one round out.
fn trace(sites: &Sites, links: &[Link], message: String, how: &str) -> Diagnostic {
    let mut report = Diagnostic::new(Kind::Conflict, message);
    let involved = involved(sites, links);
    if let Some(&(_, span)) = involved.iter().find(|each| sites.is_extension(each.0)) {
        report = report.label(span, "this extension brings in the conflict");
    }
    let mut round = "one round:".to_string();
    let mut marked = Vec::new();
    let shown = links.iter().filter(|link| is_whole(sites, link.0));
    for (count, &(id, _)) in shown.enumerate() {
        if count == MOST_LINKS {
            round += "\n  …";
            break;
        }
        round += &format!("\n  {} = {}", sites.name(id), symbols(sites, id).join(" "));
        let span = sites.of(id);
        if !marked.contains(&span) {
            report = match marked.is_empty() {
                true => report.label(span, format!("this can repeat {how}")),
                false => report.label(span, "by way of this"),
            };
            marked.push(span);
        }
    }
    let is_empty = |origin| {
        sites
            .own(origin)
            .is_some_and(|(_, own)| own.items.is_empty())
    };
    if let Some(&(_, span)) = involved.iter().find(|each| is_empty(each.0)) {
        report = report.label(span, "this reads nothing");
    }
    report = report.note(round);
    report
        .notes
        .extend(links.iter().find_map(|link| sites.macro_note(link.0)));
    report
}

fn is_whole(sites: &Sites, id: ProductionId) -> bool {
    let instances = sites.instances;
    instances.instance(instances.rules.productions[id].lhs).role == Role::Whole
}

fn symbols(sites: &Sites, id: ProductionId) -> Vec<String> {
    let rhs = sites.instances.rules.productions[id].rhs.iter();
    let names = rhs.map(|&symbol| match symbol {
        Symbol::Nonterminal(id) if sites.instances.instance(id).role == Role::Whole => {
            sites.short_name(id)
        }
        _ => sites.instances.name(symbol),
    });
    names.collect()
}

/// The names of what stands beside the loop's own symbols, and so needs no text.
fn beside(sites: &Sites, links: &[Link]) -> Vec<String> {
    let instances = sites.instances;
    let mut names = Vec::new();
    for &(id, position) in links {
        for (at, &symbol) in instances.rules.productions[id].rhs.iter().enumerate() {
            let is_named = match symbol {
                Symbol::Nonterminal(id) => instances.instance(id).role == Role::Whole,
                Symbol::Terminal(_) => true,
            };
            let name = format!("`{}`", instances.name(symbol));
            if at != position && is_named && !names.contains(&name) {
                names.push(name);
            }
        }
    }
    if names.is_empty() && links.iter().any(|link| !is_whole(sites, link.0)) {
        names.push("the optional parts".into());
    }
    names
}

/// The alternatives of the loop, and those that let something beside it be empty.
fn involved(sites: &Sites, links: &[Link]) -> Vec<(Origin, Span)> {
    let (rules, semantics) = (&sites.instances.rules, &sites.instances.semantics);
    let is_inserted = |id: TerminalId| sites.instances.terminals[id].is_inserted(sites.grammar());
    let can_vanish = rules.deriving(is_inserted);
    let vanishes = |symbol: &Symbol| match *symbol {
        Symbol::Nonterminal(id) => can_vanish[id],
        Symbol::Terminal(id) => is_inserted(id),
    };
    let mut suspects: Vec<_> = links.iter().map(|link| link.0).collect();
    let mut seen = Set::default();
    let mut next = 0;
    while let Some(&id) = suspects.get(next) {
        for (at, symbol) in rules.productions[id].rhs.iter().enumerate() {
            if let Symbol::Nonterminal(used) = *symbol
                && links.get(next) != Some(&(id, at))
                && seen.insert(used)
            {
                let all = rules.nonterminals[used].productions.iter();
                suspects.extend(all.filter(|&&id| rules.productions[id].rhs.iter().all(vanishes)));
            }
        }
        next += 1;
    }
    // A recipe also builds the alternatives of inline rules.
    let recipes = suspects.iter().map(|&id| rules.productions[id].recipe);
    let steps = recipes.flat_map(|recipe| &semantics.recipes[recipe].steps);
    let builds = steps.filter_map(|step| match *step {
        Step::Build(build) => Some((
            semantics.builds[build].origin?,
            semantics.builds[build].span,
        )),
        Step::Take => None,
    });
    builds.collect()
}
