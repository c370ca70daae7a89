//! Leaves a grammar whose only recursion, calls aside, is left recursion. The stack of an LR parser
//! is bounded for such a grammar, so each stack can be a state.

use super::plain::{Plain, Production, Use};
use crate::runtime::network::{PEND, PEND_FIRST, UNWIND};
use crate::specialize::{NonterminalId, TerminalSet};
use crate::util::{Id, IdVec, Map, Set, components};

/// Past this, loops are no longer worth their copies, and right recursion becomes calls.
const COPY_LIMIT: usize = 20_000;

/// The groups of rules that are built into each other.
struct Cycles {
    group: Vec<usize>,
    /// The groups in which a use has symbols after it, and those where one has symbols before it.
    grows_left: Set<usize>,
    grows_right: Set<usize>,
}

impl Cycles {
    fn of(plain: &Plain) -> Self {
        let used = |user| {
            plain
                .inline_uses(user)
                .map(|(used, _)| used.index())
                .collect()
        };
        let mut cycles = Self {
            group: components(&Vec::from_iter(plain.rules.ids().map(used))),
            grows_left: Set::default(),
            grows_right: Set::default(),
        };
        for user in plain.rules.ids() {
            let group = cycles.group[user.index()];
            for (_, place) in plain
                .inline_uses(user)
                .filter(|(used, _)| cycles.group[used.index()] == group)
            {
                cycles.grows_left.extend((!place.is_last).then_some(group));
                cycles
                    .grows_right
                    .extend((!place.is_first).then_some(group));
            }
        }
        cycles
    }

    fn shared(&self, user: NonterminalId, used: NonterminalId) -> Option<usize> {
        Some(self.group[user.index()]).filter(|&group| group == self.group[used.index()])
    }
}

/// A rule embeds itself through a use in the middle of a production, or through a cycle that grows on
/// both sides. Only those uses become calls.
pub(super) fn call_where_embedded(plain: &mut Plain) {
    let cycles = Cycles::of(plain);
    plain.call_where(|user, used, place| {
        !place.is_first && !place.is_last && cycles.shared(user, used).is_some()
    });
    let cycles = Cycles::of(plain);
    plain.call_where(|user, used, place| {
        !place.is_first
            && cycles
                .shared(user, used)
                .is_some_and(|group| cycles.grows_left.contains(&group))
    });
}

/// Rewrites `A { "x" A, "y" }` as `A { "y", P "y" }` with `P { "x", P "x" }`. The reductions of the
/// first alternative are piled up on the way, and run when `A` ends.
pub(super) fn loop_right_recursion(plain: &mut Plain) {
    let cycles = Cycles::of(plain);
    let is_looped = |rule: NonterminalId| cycles.grows_right.contains(&cycles.group[rule.index()]);
    let mut is_entered = IdVec::filled(false, plain.rules.len());
    for (user, productions) in plain.rules.entries() {
        for symbol in productions.iter().flat_map(|production| &production.rhs) {
            match *symbol {
                Use::Call(used) => is_entered[used] = true,
                Use::Inline(used) => is_entered[used] |= cycles.shared(user, used).is_none(),
                Use::Terminal(_) => {}
            }
        }
    }
    let mut looped = plain.clone();
    for entry in plain
        .rules
        .ids()
        .filter(|&rule| is_looped(rule) && is_entered[rule])
    {
        if !loop_from(entry, plain, &cycles, &mut looped) {
            return plain.call_where(|user, used, place| {
                !place.is_first && cycles.shared(user, used).is_some()
            });
        }
    }
    *plain = looped;
}

fn loop_from(entry: NonterminalId, plain: &Plain, cycles: &Cycles, looped: &mut Plain) -> bool {
    // A prefix derives what comes before some rule of the cycle. The guards of the piled productions
    // all apply where the entry ends, so a prefix is also known by what they refuse.
    let mut prefixes: Map<(NonterminalId, Option<TerminalSet>), NonterminalId> = Map::default();
    let mut open = vec![(None, entry, None::<TerminalSet>)];
    looped.rules[entry].clear();
    while let Some((prefix, rule, inherited)) = open.pop() {
        for production in &plain.rules[rule] {
            let mut refused = inherited.clone().or_else(|| production.refused.clone());
            if let (Some(all), Some(own)) = (&mut refused, &production.refused) {
                all.add(own);
            }
            let mut rhs = Vec::from_iter(
                prefix
                    .map(Use::Inline)
                    .into_iter()
                    .chain(production.rhs.iter().copied()),
            );
            let mut operations = production.operations.clone();
            match production.rhs.last() {
                Some(&Use::Inline(next)) if cycles.shared(rule, next).is_some() => {
                    rhs.pop();
                    operations[0] =
                        operations[0] & !3 | if prefix.is_some() { PEND } else { PEND_FIRST };
                    let longer = *prefixes.entry((next, refused.clone())).or_insert_with(|| {
                        let longer = looped.rules.push(Vec::new());
                        open.push((Some(longer), next, refused));
                        longer
                    });
                    looped.rules[longer].push(Production {
                        rhs,
                        refused: None,
                        operations,
                    });
                }
                _ => {
                    operations.extend(prefix.map(|_| UNWIND));
                    looped.rules[entry].push(Production {
                        rhs,
                        refused,
                        operations,
                    });
                }
            }
        }
        if looped.rules.len() > plain.rules.len() + COPY_LIMIT {
            return false;
        }
    }
    true
}

/// Turns into calls the uses, other than at the front of a production, of rules with more than
/// `limit` states. Each such use would copy them all.
pub(super) fn call_large_rules(plain: &mut Plain, limit: usize) {
    let mut sizes = IdVec::filled(None, plain.rules.len());
    for rule in plain.rules.ids().rev() {
        estimate(plain, rule, limit, &mut sizes);
    }
    plain.call_where(|_, used, place| !place.is_first && sizes[used] > Some(limit));
}

fn estimate(
    plain: &Plain,
    rule: NonterminalId,
    limit: usize,
    sizes: &mut IdVec<NonterminalId, Option<usize>>,
) {
    let mut open = vec![(rule, false)];
    while let Some((rule, are_parts_known)) = open.pop() {
        if are_parts_known {
            let mut size: usize = plain.rules[rule]
                .iter()
                .map(|production| production.rhs.len())
                .sum();
            let mut fronts = Set::default();
            for (used, place) in plain.inline_uses(rule) {
                let part = sizes[used].unwrap_or(0);
                let is_copied = if place.is_first {
                    fronts.insert(used)
                } else {
                    part <= limit
                };
                if is_copied {
                    size = size.saturating_add(part);
                }
            }
            sizes[rule] = Some(size);
        } else if sizes[rule].is_none() {
            // Left recursion adds nothing.
            sizes[rule] = Some(0);
            open.push((rule, true));
            open.extend(plain.inline_uses(rule).map(|(used, _)| (used, false)));
        }
    }
}
