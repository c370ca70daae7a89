//! What yacc does where several items of a state want one token.

use std::cmp::Ordering;

use super::grammar::{AlternativeId, Associativity, Symbol, TokenId, Yacc};
use super::table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Winner {
    Shift,
    Reduce(AlternativeId),
    /// `%nonassoc` between the token and this alternative.
    Error(AlternativeId),
}

#[derive(Debug)]
pub(super) struct Verdict {
    pub state: usize,
    pub token: TokenId,
    pub can_shift: bool,
    pub rivals: Vec<AlternativeId>,
    /// Whether two rivals would want the token at once even if no states were merged.
    pub do_rivals_meet: bool,
    /// The rivals that precedence leaves standing.
    pub standing: Vec<AlternativeId>,
    pub winner: Winner,
}

/// What precedence says about reducing the alternative or shifting the token.
pub(super) fn weigh(yacc: &Yacc, alternative: AlternativeId, token: TokenId) -> Option<Winner> {
    let level = yacc.tokens[token].level?;
    let order = yacc.alternatives[alternative].level?.cmp(&level);
    match (order, yacc.levels[level].associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Greater, _) | (_, Associativity::Left) => Some(Winner::Reduce(alternative)),
        (_, Associativity::Forbidden) => Some(Winner::Error(alternative)),
        (_, Associativity::Unsaid) => None,
    }
}

/// In the order of the states.
pub(super) fn judge(yacc: &Yacc, table: &Table) -> Vec<Verdict> {
    let mut verdicts = Vec::new();
    for (index, state) in table.states.iter().enumerate() {
        for &(token, do_rivals_meet) in &state.contested {
            let wanting = state
                .reductions
                .iter()
                .filter(|each| each.1.contains(token));
            let rivals: Vec<_> = wanting.map(|each| each.0).collect();
            let can_shift = state.target(Symbol::Token(token)).is_some();
            let (standing, winner) = decide(yacc, token, can_shift, &rivals);
            verdicts.push(Verdict {
                state: index,
                token,
                can_shift,
                rivals,
                do_rivals_meet,
                standing,
                winner,
            });
        }
    }
    verdicts
}

/// Each rival in turn is weighed against the shift, for as long as that stands. Of what is then
/// left, the shift wins, or else the earliest alternative.
pub(super) fn decide(
    yacc: &Yacc,
    token: TokenId,
    can_shift: bool,
    rivals: &[AlternativeId],
) -> (Vec<AlternativeId>, Winner) {
    let mut shift_stands = can_shift;
    let mut error = None;
    let mut standing = Vec::new();
    for &rival in rivals {
        match weigh(yacc, rival, token).filter(|_| shift_stands) {
            None => standing.push(rival),
            Some(Winner::Shift) => {}
            Some(Winner::Reduce(_)) => {
                shift_stands = false;
                standing.push(rival);
            }
            forbidden => (shift_stands, error) = (false, forbidden),
        }
    }
    let first = standing.first().filter(|_| !shift_stands);
    let winner = error.or(first.map(|&first| Winner::Reduce(first)));
    (standing, winner.unwrap_or(Winner::Shift))
}

/// The verdicts that precedence did not make, in the states that precedence has not cut off.
pub(super) fn conflicts<'v>(
    table: &Table,
    starts: usize,
    verdicts: &'v [Verdict],
) -> Vec<&'v Verdict> {
    let mut is_reached = vec![false; table.states.len()];
    let mut open: Vec<_> = (0..starts).collect();
    while let Some(state) = open.pop() {
        if std::mem::replace(&mut is_reached[state], true) {
            continue;
        }
        let from = verdicts.partition_point(|each| each.state < state);
        let here = verdicts[from..]
            .iter()
            .take_while(|each| each.state == state);
        let cut = here.filter(|each| each.winner != Winner::Shift);
        let cut: Vec<_> = cut.map(|each| Symbol::Token(each.token)).collect();
        let edges = table.states[state].edges.iter();
        let new = edges.filter(|(symbol, target)| !is_reached[*target] && !cut.contains(symbol));
        open.extend(new.map(|edge| edge.1));
    }
    let is_conflict = |each: &&Verdict| {
        is_reached[each.state] && each.standing.len() > usize::from(each.winner != Winner::Shift)
    };
    verdicts.iter().filter(is_conflict).collect()
}
