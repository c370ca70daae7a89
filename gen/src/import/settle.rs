//! Makes Parlour decide as yacc does.
//!
//! A guard takes a token from an alternative's lookaheads in every state, so it is exact where the
//! alternative wins that token nowhere. Precedence acts only where the token could be shifted, so
//! it is always exact for a shift. What is left needs a guard in some states and not in others,
//! and gets copies of rules.

use std::collections::{BTreeMap, BTreeSet};

use super::contexts::{self, Local};
use super::grammar::{AlternativeId, TokenId, Yacc};
use super::table::Table;
use super::verdicts::{Verdict, Winner, decide, weigh};
use crate::util::{BitSet, IdVec, Map};

/// More tokens than this read better as precedence.
const LONGEST_GUARD: usize = 4;

/// How an alternative is made to give up a token. The later ones need more explaining.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Means {
    Guard,
    Precedence,
    Copies,
    /// A guard, although the alternative wins the token elsewhere.
    WideGuard,
    /// It is not made to, since its rival could not overrule the shift.
    Inverted,
}

#[derive(Default)]
pub(super) struct Settlement {
    pub means: Map<(AlternativeId, TokenId), Means>,
    /// Alternatives and tokens whose conflict with a shift is left to precedence.
    pub yielding: BTreeSet<(AlternativeId, TokenId)>,
}

/// Adds guards and copies to the grammar.
pub(super) fn settle(yacc: &mut Yacc, table: &Table, verdicts: &[Verdict]) -> Settlement {
    let mut settlement = Settlement::default();
    let mut to_shift: BTreeMap<AlternativeId, BTreeSet<TokenId>> = BTreeMap::new();
    let mut to_rival = Vec::new();
    let mut won: Vec<_> = table
        .states
        .iter()
        .map(|each| each.reductions.clone())
        .collect();
    for verdict in verdicts {
        let token = verdict.token;
        for &rival in &verdict.rivals {
            match winner_against(yacc, verdict, rival) {
                Winner::Reduce(winner) | Winner::Error(winner) if winner == rival => {
                    if verdict.do_rivals_meet && verdict.winner != Winner::Reduce(rival) {
                        let is_inverted = matches!(verdict.winner, Winner::Reduce(_));
                        let entry = is_inverted.then_some(((rival, token), Means::Inverted));
                        settlement.means.extend(entry);
                    }
                    continue;
                }
                Winner::Shift if weigh(yacc, rival, token).is_some() => {}
                Winner::Shift => _ = to_shift.entry(rival).or_default().insert(token),
                _ => to_rival.push((verdict.state, rival, token)),
            }
            let here = won[verdict.state].iter_mut();
            here.filter(|each| each.0 == rival)
                .for_each(|each| each.1.remove(token));
        }
    }
    let mut ever_won = IdVec::filled(BitSet::empty(yacc.tokens.len()), yacc.alternatives.len());
    for (alternative, tokens) in won.iter().flatten() {
        ever_won[*alternative].add(tokens);
    }

    for (alternative, tokens) in to_shift {
        let is_exact = tokens
            .iter()
            .all(|&each| !ever_won[alternative].contains(each));
        for &token in &tokens {
            if is_exact && tokens.len() <= LONGEST_GUARD {
                settlement.guard(yacc, alternative, token, Means::Guard);
            } else {
                settlement.yielding.insert((alternative, token));
                settlement.record(alternative, token, Means::Precedence);
            }
        }
    }
    let mut locals: Map<_, Local> = Map::default();
    to_rival.retain(|&(state, alternative, token)| {
        let is_local = ever_won[alternative].contains(token);
        match is_local {
            true => locals
                .entry((state, alternative))
                .or_default()
                .guard
                .push(token),
            false => settlement.guard(yacc, alternative, token, Means::Guard),
        }
        is_local
    });
    if table.has_loop {
        drop_idle_alternatives(yacc, &won, &mut locals);
    }
    let copies = contexts::copy_rules(yacc, table, &locals);
    for (_, alternative, token) in to_rival {
        match copies {
            Some(_) => settlement.record(alternative, token, Means::Copies),
            None => settlement.guard(yacc, alternative, token, Means::WideGuard),
        }
    }
    for (original, copy) in copies.into_iter().flatten() {
        let pairs = (original, TokenId(0))..=(original, TokenId(u32::MAX));
        let tokens: Vec<_> = settlement
            .yielding
            .range(pairs)
            .map(|each| each.1)
            .collect();
        settlement
            .yielding
            .extend(tokens.into_iter().map(|token| (copy, token)));
    }
    settlement
}

/// Settles nothing: Parlour is to find the conflicts that yacc finds.
pub(super) fn keep(yacc: &Yacc, verdicts: &[Verdict]) -> Settlement {
    let with_shift = verdicts.iter().filter(|each| each.can_shift);
    let pairs = with_shift.flat_map(|each| each.rivals.iter().map(|&rival| (rival, each.token)));
    Settlement {
        yielding: pairs
            .filter(|&(rival, token)| weigh(yacc, rival, token).is_none())
            .collect(),
        means: Map::default(),
    }
}

/// The winner as far as Parlour can follow yacc, among those that `rival` truly meets.
fn winner_against(yacc: &Yacc, verdict: &Verdict, rival: AlternativeId) -> Winner {
    if !verdict.do_rivals_meet {
        return decide(yacc, verdict.token, verdict.can_shift, &[rival]).1;
    }
    match verdict.winner {
        // In yacc, one alternative can remove the shift and then lose to another.
        Winner::Reduce(_) if verdict.can_shift => {
            let weighed = verdict.standing.iter();
            let mut weighed = weighed.filter_map(|&each| weigh(yacc, each, verdict.token));
            weighed
                .find(|each| matches!(each, Winner::Reduce(_)))
                .unwrap_or(verdict.winner)
        }
        winner => winner,
    }
}

/// Parlour refuses a rule that derives itself, whatever its guards. yacc gets by if some step of the
/// loop is never reduced, and a step of a loop reads no token.
fn drop_idle_alternatives(
    yacc: &Yacc,
    won: &[Vec<(AlternativeId, BitSet<TokenId>)>],
    locals: &mut Map<(usize, AlternativeId), Local>,
) {
    for (state, reductions) in won.iter().enumerate() {
        for (alternative, tokens) in reductions {
            if tokens.is_empty() && yacc.alternatives[*alternative].tokens().next().is_none() {
                let dropped = Local {
                    guard: Vec::new(),
                    is_dropped: true,
                };
                locals.insert((state, *alternative), dropped);
            }
        }
    }
}

impl Settlement {
    fn record(&mut self, alternative: AlternativeId, token: TokenId, means: Means) {
        let known = self.means.entry((alternative, token)).or_insert(means);
        *known = means.max(*known);
    }

    fn guard(&mut self, yacc: &mut Yacc, alternative: AlternativeId, token: TokenId, means: Means) {
        let guard = &mut yacc.alternatives[alternative].guard;
        if !guard.contains(&token) {
            guard.push(token);
        }
        self.record(alternative, token, means);
    }
}
