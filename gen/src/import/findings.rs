//! Tells the conflicts that yacc settles silently, and what became of them.

use std::collections::{BTreeMap, BTreeSet};

use super::Conflicts;
use super::grammar::{AlternativeId, TokenId, Yacc};
use super::settle::{Means, Settlement};
use super::verdicts::{Verdict, Winner};
use super::warning;
use crate::diagnostic::Diagnostic;

/// Findings past this many are only counted.
const MOST_SHOWN: usize = 20;
const MOST_TOKENS: usize = 6;

/// The conflicts that one alternative loses to one winner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Finding {
    loser: AlternativeId,
    winner: Winner,
    /// Whether only LALR's merging of states brings the two together.
    is_spurious: bool,
}

pub(super) fn report(
    yacc: &Yacc,
    conflicts: &[&Verdict],
    settlement: &Settlement,
    mode: Conflicts,
) -> Vec<Diagnostic> {
    let mut findings: BTreeMap<Finding, BTreeSet<TokenId>> = BTreeMap::new();
    for conflict in conflicts {
        let winner = conflict.winner;
        for &loser in conflict
            .standing
            .iter()
            .filter(|&&each| winner != Winner::Reduce(each))
        {
            let finding = Finding {
                loser,
                winner,
                is_spurious: winner != Winner::Shift && !conflict.do_rivals_meet,
            };
            findings.entry(finding).or_default().insert(conflict.token);
        }
    }
    let mut findings = Vec::from_iter(findings);
    findings.sort_by_key(|(finding, _)| !finding.is_spurious);
    let shown = findings.iter().take(MOST_SHOWN).map(|(finding, tokens)| {
        let means = |&token| settlement.means.get(&(finding.loser, token)).copied();
        describe(yacc, finding, tokens, tokens.iter().filter_map(means).max())
    });
    let mut diagnostics = Vec::from_iter(shown);
    let departures = departures(yacc, settlement);
    if !conflicts.is_empty() {
        let mut total = total(conflicts);
        if findings.len() > MOST_SHOWN {
            let kinds = findings.len();
            total = total.note(format!(
                "they are of {kinds} kinds, of which {MOST_SHOWN} are shown"
            ));
        }
        diagnostics.push(match mode {
            Conflicts::Keep => {
                total.help("without `--keep-conflicts`, the result settles them alike")
            }
            _ if !departures.is_empty() => {
                total.note("the result settles them alike, except as follows")
            }
            _ => total.note("the result settles them alike; `--keep-conflicts` leaves them to you"),
        });
    }
    diagnostics.extend(departures);
    diagnostics
}

/// Where the result does not decide as yacc does.
fn departures(yacc: &Yacc, settlement: &Settlement) -> Vec<Diagnostic> {
    let mut inexact: BTreeMap<_, BTreeSet<TokenId>> = BTreeMap::new();
    for (&(alternative, token), &means) in &settlement.means {
        if matches!(means, Means::WideGuard | Means::Inverted) {
            inexact
                .entry((alternative, means))
                .or_default()
                .insert(token);
        }
    }
    let departures = inexact.into_iter().map(|((alternative, means), tokens)| {
        let span = yacc.alternatives[alternative].span;
        let departure = warning(format!("the result is not exact before {}", list(yacc, &tokens)));
        match means {
            Means::Inverted => departure
                .label(span, "this is reduced, where yacc reduces an earlier alternative")
                .note("only this one outranks a shift of the token")
                .help("give both alternatives one `%prec`, and import again"),
            _ => departure
                .label(span, "its guard also holds in places where yacc reduces it")
                .note("telling those apart would take too many copies of rules, so some input may be refused")
                .help("give the places with the conflict a rule of their own, and guard only that"),
        }
    });
    let dropped = yacc.alternatives.iter().filter(|each| each.is_dropped);
    let dropped = BTreeSet::from_iter(dropped.map(|each| each.span));
    let omission = (!dropped.is_empty()).then(|| {
        let omission = warning("alternatives are left out where yacc never reduces them")
            .note("some rule derives itself and nothing else, which Parlour refuses")
            .note("the result may accept more, where they led yacc into a dead end");
        dropped
            .into_iter()
            .fold(omission, |all, span| all.label(span, ""))
    });
    departures.chain(omission).collect()
}

/// Counted as Bison counts them.
fn total(conflicts: &[&Verdict]) -> Diagnostic {
    let shifts = conflicts
        .iter()
        .filter(|each| each.winner == Winner::Shift)
        .count();
    let reductions: usize = conflicts.iter().map(|each| each.standing.len() - 1).sum();
    warning(format!(
        "conflicts that yacc settles by default: {shifts} shift/reduce, {reductions} reduce/reduce"
    ))
}

fn describe(
    yacc: &Yacc,
    finding: &Finding,
    tokens: &BTreeSet<TokenId>,
    means: Option<Means>,
) -> Diagnostic {
    let (span, tokens) = (yacc.alternatives[finding.loser].span, list(yacc, tokens));
    let diagnostic = match finding.winner {
        Winner::Shift => warning(format!("shift/reduce conflict before {tokens}"))
            .label(span, "yacc shifts, and does not reduce this"),
        Winner::Reduce(winner) | Winner::Error(winner) => {
            let reason = match finding.winner {
                Winner::Reduce(_) => "because this comes earlier",
                _ => "because `%nonassoc` makes an error of this",
            };
            warning(format!("reduce/reduce conflict before {tokens}"))
                .label(span, "yacc does not reduce this")
                .label(yacc.alternatives[winner].span, reason)
        }
    };
    match means {
        _ if finding.is_spurious => diagnostic.note(
            "only LALR(1) has this conflict; Parlour tells the two apart, so it may accept more",
        ),
        None if finding.winner == Winner::Shift => diagnostic
            .help("to shift, end the alternative with a guard `!token`, or give both a precedence"),
        None => diagnostic.help("to choose alike, end the later alternative with a guard `!token`"),
        Some(Means::Guard) => diagnostic.note("settled alike, by a guard at the alternative's end"),
        Some(Means::Precedence) => diagnostic.note("settled alike, by precedence"),
        Some(Means::Copies) => diagnostic.note(
            "settled alike, by a guard in a copy of the rule, since elsewhere yacc does reduce it",
        ),
        Some(Means::WideGuard | Means::Inverted) => diagnostic,
    }
}

fn list(yacc: &Yacc, tokens: &BTreeSet<TokenId>) -> String {
    let shown = tokens.iter().take(MOST_TOKENS).map(|&token| match token {
        TokenId::END => "the end of the input".into(),
        _ => format!("`{}`", yacc.tokens[token].shown()),
    });
    let shown = Vec::from_iter(shown).join(", ");
    match tokens.len().saturating_sub(MOST_TOKENS) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
