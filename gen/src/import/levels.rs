//! Writes precedence so that it decides what it decides in yacc.
//!
//! Parlour passes over a last token that has no level, and yacc does not. So an alternative that
//! has no level in yacc, and is in conflict with a shift, is given one by name.

use std::collections::{BTreeMap, BTreeSet};

use super::Conflicts;
use super::grammar::{AlternativeId, Associativity, TokenId, Yacc};
use super::names::Names;
use super::settle::Settlement;
use crate::util::{BitSet, Map};

pub(super) struct Levels {
    /// The `precedence` blocks.
    pub text: String,
    /// What goes into each `#[prec]`.
    pub marks: Map<AlternativeId, String>,
}

struct Line {
    word: &'static str,
    entries: Vec<String>,
    comment: &'static str,
}

/// `is_declared` holds the tokens that the result has.
pub(super) fn write(
    yacc: &Yacc,
    settlement: &Settlement,
    mode: Conflicts,
    is_declared: &BitSet<TokenId>,
    names: &mut Names,
) -> Levels {
    let mut marks = Map::default();
    let mut is_listed = is_declared.clone();
    for (id, alternative) in yacc.alternatives.entries() {
        if let (Some(token), Some(_), false) =
            (alternative.prec, alternative.level, alternative.is_dropped)
        {
            is_listed.insert(token);
            if !is_declared.contains(token) && names.tokens[token].name.is_none() {
                // A literal that no rule reads would still be a token.
                names.tokens[token].name = Some(names.fresh("Level"));
            }
            marks.insert(id, names.token(token));
        }
    }
    let mut lines = declared_lines(yacc, &is_listed, names);

    let mut unranked = None;
    let mut tightest = BTreeSet::new();
    let mut twins = BTreeMap::new();
    for &(id, token) in &settlement.yielding {
        let alternative = &yacc.alternatives[id];
        match (alternative.level, yacc.tokens[token].level) {
            _ if alternative.is_dropped || !is_declared.contains(token) => continue,
            (None, _) => {
                let stem = if mode == Conflicts::Keep {
                    "NoPrecedence"
                } else {
                    "PreferShift"
                };
                marks.insert(
                    id,
                    unranked.get_or_insert_with(|| names.fresh(stem)).clone(),
                );
            }
            (Some(level), Some(_)) if mode == Conflicts::Keep => {
                let twin = twins
                    .entry(level)
                    .or_insert_with(|| names.fresh("NoAssociativity"));
                marks.insert(id, twin.clone());
            }
            _ => {}
        }
        if mode == Conflicts::Settle && yacc.tokens[token].level.is_none() {
            tightest.insert(token);
        }
    }

    let mut apart = Vec::new();
    for (level, twin) in twins {
        // Between the same neighbours as its level, but neither above nor below it.
        let twin = Line::named(twin, "");
        let (looser, tighter) = (
            lines.range(..level).next_back(),
            lines.range(level + 1..).next(),
        );
        let neighbours = [
            looser.map(|each| each.1),
            Some(&twin),
            tighter.map(|each| each.1),
        ];
        apart.push(block(neighbours.into_iter().flatten()));
    }
    let mut loosest =
        unranked.map(|name| Line::named(name, "for alternatives with no precedence in yacc"));
    if mode == Conflicts::Keep {
        apart.push(block(loosest.take().iter()));
    }
    if !tightest.is_empty() {
        let line = Line {
            word: "right",
            entries: tightest
                .into_iter()
                .map(|token| names.token(token))
                .collect(),
            comment: "these have no precedence in yacc, which shifts them",
        };
        lines.insert(yacc.levels.len(), line);
    }
    Levels {
        text: block(loosest.iter().chain(lines.values())) + &apart.concat(),
        marks,
    }
}

/// By level, without what nothing uses.
fn declared_lines(
    yacc: &Yacc,
    is_listed: &BitSet<TokenId>,
    names: &Names,
) -> BTreeMap<usize, Line> {
    let lines = yacc.levels.iter().map(|level| {
        let (word, comment) = match level.associativity {
            Associativity::Left => ("left", ""),
            Associativity::Right => ("right", ""),
            Associativity::Forbidden => ("nonassoc", ""),
            // On a tie yacc finds a conflict, and shifts.
            Associativity::Unsaid => ("right", "%precedence"),
        };
        let listed = level
            .tokens
            .iter()
            .filter(|&&token| is_listed.contains(token));
        Line {
            word,
            entries: listed.map(|&token| names.token(token)).collect(),
            comment,
        }
    });
    lines
        .enumerate()
        .filter(|(_, line)| !line.entries.is_empty())
        .collect()
}

impl Line {
    fn named(name: String, comment: &'static str) -> Self {
        Self {
            word: "nonassoc",
            entries: vec![name],
            comment,
        }
    }
}

fn block<'l>(lines: impl Iterator<Item = &'l Line>) -> String {
    let lines = lines.map(|line| {
        let slashes = if line.comment.is_empty() { "" } else { " // " };
        let entries = super::layout::fill(&line.entries, "        ");
        format!("    {} {entries};{slashes}{}\n", line.word, line.comment)
    });
    match String::from_iter(lines).as_str() {
        "" => String::new(),
        lines => format!("\nprecedence {{\n{lines}}}\n"),
    }
}
