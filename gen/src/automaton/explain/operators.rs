//! Spells out the precedence that would settle a conflict between operators.

use super::causes::Cause;
use super::drawing::Pen;
use super::listed;
use super::sites::Sites;
use crate::diagnostic::Diagnostic;
use crate::resolve::{Associativity, LevelId, PrecedenceKey};
use crate::specialize::{Symbol, TerminalId};
use crate::util::Sorting;

/// A longer block is cut short.
const MOST_LINES: usize = 12;

/// Adds nothing where the author could not give a level to the alternative that ends.
pub(super) fn advise(report: Diagnostic, sites: &Sites, pen: Pen, cause: &Cause) -> Diagnostic {
    let (instances, conflict) = (sites.instances, cause.shown.conflict);
    let ending = &instances.rules.productions[conflict.reduce];
    if let (Some(own), Some(next)) = (ending.level, instances.level(conflict.terminal)) {
        return unordered(report, sites, pen, [own, next]);
    }

    let tokens = without_level(sites, cause);
    let mut lines = usual_levels(tokens.iter().map(|&id| pen.name(id)).collect());
    if ending.level.is_none() && last_token(&ending.rhs).is_none() {
        if sites.own(ending.origin).is_none() {
            return report;
        }
        let mut names: Vec<_> = tokens.iter().map(|&id| pen.name(id)).collect();
        if names.len() > MOST_LINES {
            names.splice(MOST_LINES.., ["…".to_string()]);
        }
        let looser = if names.is_empty() {
            String::new()
        } else {
            format!("left {}; ", names.join(" "))
        };
        return report.help(format!(
            "the alternative has no token to take a level from: write `#[prec(Join)]` before its \
             arm, and add `precedence {{ {looser}left Join; }}`"
        ));
    }
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES.., ["…".to_string()]);
    }
    let lines = lines.join(" ");
    let order = match tokens.len() {
        1 => "`right` groups to the right, and `nonassoc` refuses such an input",
        _ => "put the loosest first, and operators of one level on one line",
    };
    let Some(known) = ending.level.or(instances.level(conflict.terminal)) else {
        return report.help(format!("add `precedence {{ {lines} }}`; {order}"));
    };
    let names: Vec<_> = tokens.iter().map(|&id| pen.quoted(id)).collect();
    let help = format!(
        "no level is given for {}: add `{lines}` to the precedence block, which goes from \
         loosest to tightest",
        listed(&names)
    );
    let line = sites.grammar().precedence.levels[known].span;
    report.label(line, "the other operator's level").help(help)
}

/// Lines of a precedence block, with familiar operators on their usual levels.
fn usual_levels(mut names: Vec<String>) -> Vec<String> {
    const USUAL: [&str; 6] = ["|| or", "&& and", "== !=", "< <= > >=", "+ -", "* / %"];
    let level = |name: &String| {
        let text = name.trim_matches('"');
        USUAL
            .iter()
            .position(|all| all.split(' ').any(|each| each == text))
    };
    names.order_by_key(|name| level(name).unwrap_or(USUAL.len()));
    let lines = names.chunk_by(|a, b| level(a).is_some() && level(a) == level(b));
    lines
        .map(|line| format!("left {};", line.join(" ")))
        .collect()
}

fn unordered(mut report: Diagnostic, sites: &Sites, pen: Pen, both: [LevelId; 2]) -> Diagnostic {
    let levels = &sites.grammar().precedence.levels;
    let mut lines = Vec::new();
    for (level, text) in both
        .into_iter()
        .zip(["this level", "and this one are not ordered"])
    {
        report = report.label(levels[level].span, text);
        let word = match levels[level].associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "nonassoc",
        };
        lines.extend(member(sites, pen, level).map(|name| format!("{word} {name};")));
    }
    report.help(format!(
        "no block orders the two levels: add one that names both, loosest first, such as \
         `precedence {{ {} }}`",
        lines.join(" ")
    ))
}

/// A token or a name by which a block can speak of the level.
fn member(sites: &Sites, pen: Pen, level: LevelId) -> Option<String> {
    let (instances, grammar) = (sites.instances, sites.grammar());
    let mut terminals = instances.terminals.ids();
    if let Some(terminal) = terminals.find(|&id| instances.level(id) == Some(level)) {
        return Some(pen.name(terminal));
    }
    let mut keys = grammar.library.precedence_keys.entries();
    keys.find_map(|(id, key)| match key {
        PrecedenceKey::Name(name) if grammar.precedence.of_key.get(&id) == Some(&level) => {
            Some(name.clone())
        }
        _ => None,
    })
}

/// The tokens that need a level for all of the cause's conflicts, in the order of their alternatives.
fn without_level(sites: &Sites, cause: &Cause) -> Vec<TerminalId> {
    let instances = sites.instances;
    let mut conflicts: Vec<_> = cause
        .conflicts
        .iter()
        .filter(|each| each.rival.is_none())
        .collect();
    conflicts.order_by_key(|each| each.reduce);
    let endings = conflicts
        .iter()
        .map(|each| &instances.rules.productions[each.reduce]);
    let own = endings.filter(|ending| ending.level.is_none());
    let own = own.filter_map(|ending| last_token(&ending.rhs));
    let mut seen = instances.no_terminals();
    let all = own.chain(conflicts.iter().map(|each| each.terminal));
    all.filter(|&id| id != TerminalId::END && instances.level(id).is_none() && seen.insert(id))
        .collect()
}

fn last_token(symbols: &[Symbol]) -> Option<TerminalId> {
    symbols.iter().rev().find_map(|symbol| match *symbol {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Nonterminal(_) => None,
    })
}
