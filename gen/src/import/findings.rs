//! Tells the conflicts that yacc settles silently, and what became of them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Conflicts;
use super::grammar::{AlternativeId, TokenId, Yacc};
use super::settle::{Means, Settlement};
use super::verdicts::{Verdict, Winner};
use super::warning;
use crate::diagnostic::Diagnostic;

/// Exactly settled conflicts past this many are only counted.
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
    let with_means = findings.iter().map(|(finding, tokens)| {
        let means = tokens
            .iter()
            .filter_map(|&token| settlement.means.get(&(finding.loser, token)));
        (finding, tokens, means.max().copied())
    });
    let mut all: Vec<_> = with_means.collect();
    let is_inexact = |means| means >= Some(Means::WideGuard);
    all.sort_by_key(|&(finding, _, means)| Reverse(is_inexact(means) || finding.is_spurious));
    let shown = all.iter().take(MOST_SHOWN);
    let mut diagnostics: Vec<_> = shown
        .map(|&(finding, tokens, means)| describe(yacc, finding, tokens, means))
        .collect();
    if !conflicts.is_empty() {
        let mut total = total(conflicts);
        if all.len() > MOST_SHOWN {
            total = total.note(format!(
                "they are of {} kinds, of which {MOST_SHOWN} are shown",
                all.len()
            ));
        }
        let inexact = settlement
            .means
            .values()
            .filter(|&&means| is_inexact(Some(means)));
        diagnostics.push(match (mode, inexact.count()) {
            (Conflicts::Keep, _) => total.help("without `--keep-conflicts`, the result settles them alike"),
            (_, 0) => total.note("the result settles them alike; `--keep-conflicts` leaves them to you"),
            (_, count) => total.note(format!(
                "the result settles them, but not exactly alike for {count} pairs of alternative and token"
            )),
        });
    }
    diagnostics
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
        Some(Means::Copies) => diagnostic
            .note("settled alike, by a guard in a copy of the rule, since elsewhere yacc does reduce it"),
        Some(Means::WideGuard) => diagnostic
            .note("not exact: its guard also holds where yacc does reduce it, so some input that yacc accepts may be refused")
            .help("give the places with the conflict a rule of their own, and keep the guard only there"),
        Some(Means::Inverted) => diagnostic
            .note("not exact: the result reduces the later one, since only that outranks a shift of the token")
            .help("give both alternatives one `%prec`, and import again"),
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
