//! Guards that keep a match from splitting a word.
//!
//! A keyword is off where the base of one of its identifier tokens matches a longer text, and
//! `A except B` is off where `A` does. The next character nearly always settles that. Where it
//! does not, a *probe* follows the base further.

use super::alphabet::Alphabet;
use super::cycles::Cycles;
use super::dfa::{Row, push_edge, step};
use super::guard::{ALWAYS, Guard, GuardId};
use super::product::{Match, Product};
use super::tokens::{Compiled, Role};
use crate::util::{IdVec, Interner, Map};

/// The state in which a probe has found a longer match.
pub(crate) const FOUND: usize = 0;

/// A base that can go on with one of these is no plain identifier, so only letters, digits and
/// `_` continue its words.
pub(super) const PUNCTUATION: &str = "\"'(),;[]{}";

/// A match that is off if this base matches a longer text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Blocker {
    base: Match,
    is_for_keyword: bool,
    /// False where a longer match that takes several more characters would win anyway.
    probes: bool,
}

pub(super) struct Words<'a> {
    patterns: &'a [Compiled<'a>],
    product: &'a Product,
    alphabet: &'a Alphabet,
    /// For each pattern with an outermost `except`, the states from which a removed text is ahead.
    removed_ahead: Vec<Vec<bool>>,
    guards: Interner<GuardId, Guard>,
    known: Map<(Option<usize>, Vec<Blocker>), GuardId>,
    probes: Vec<Row>,
    probe_of: Map<Match, usize>,
    /// Whether a guard asked if a character beyond ASCII is alphanumeric.
    pub reads_wide_letters: bool,
}

impl<'a> Words<'a> {
    pub(super) fn new(
        patterns: &'a [Compiled<'a>],
        product: &'a Product,
        alphabet: &'a Alphabet,
    ) -> Self {
        let mut cycles = None;
        let mut removed_ahead = vec![Vec::new(); patterns.len()];
        for (index, Compiled { forms, .. }) in patterns.iter().enumerate() {
            if forms.whole != forms.own {
                let (whole, own) = (product.part_of[&forms.whole], product.part_of[&forms.own]);
                let matches = |state, part| product.match_of(state, part).is_some();
                let is_removed = |state| matches(state, whole) && !matches(state, own);
                let removed = (0..product.rows.len()).map(is_removed).collect();
                let cycles = cycles.get_or_insert_with(|| Cycles::new(&product.rows, |_| true));
                removed_ahead[index] = cycles.gather(&product.rows, removed, |a, b| *a |= b);
            }
        }
        let mut guards = Interner::default();
        guards.intern(Guard::always(alphabet));
        Self {
            patterns,
            product,
            alphabet,
            removed_ahead,
            guards,
            known: Map::default(),
            probes: vec![Row::new()],
            probe_of: Map::default(),
            reads_wide_letters: false,
        }
    }

    /// The guard of a pattern that matches in a state of the product, unless it can never hold.
    pub(super) fn guard(&mut self, state: usize, index: usize) -> Option<GuardId> {
        let condition = &self.patterns[index].condition;
        let blockers = self.blockers(state, index);
        if condition.is_none() && blockers.is_empty() {
            return Some(ALWAYS);
        }
        let key = (condition.is_some().then_some(index), blockers);
        let id = self.known.get(&key).copied().unwrap_or_else(|| {
            let mut guard = condition.as_ref().unwrap_or(&self.guards[ALWAYS]).clone();
            for &blocker in &key.1 {
                self.block(&mut guard, blocker);
            }
            let id = self.guards.intern(guard);
            self.known.insert(key, id);
            id
        });
        let mut holds = self.guards[id].holds.iter().rev();
        holds.any(|&befores| befores != 0).then_some(id)
    }

    pub(super) fn finish(self) -> (IdVec<GuardId, Guard>, Vec<Row>) {
        (self.guards.into_values(), self.probes)
    }

    fn blockers(&self, state: usize, index: usize) -> Vec<Blocker> {
        let (pattern, product) = (&self.patterns[index], self.product);
        if pattern.role == Role::Keyword {
            let matches = product.matches[state].iter();
            let bases = matches.filter(|base| product.parts[base.part].is_word);
            let blocker = |&base| Blocker {
                base,
                is_for_keyword: true,
                probes: true,
            };
            return bases.map(blocker).collect();
        }
        if pattern.forms.whole == pattern.forms.own {
            return Vec::new();
        }
        // Without a condition or a removed text ahead, a longer match of the base is the token's.
        let whole = product.part_of[&pattern.forms.whole];
        let (mut matters, mut probes) = (false, false);
        for edge in &product.rows[state] {
            if pattern.condition.is_some() || self.removed_ahead[index][edge.target] {
                matters = true;
                probes |= product.match_of(edge.target, whole).is_none();
            }
        }
        let base = product.match_of(state, whole).filter(|_| matters);
        Vec::from_iter(base.map(|base| Blocker {
            base,
            is_for_keyword: false,
            probes,
        }))
    }

    fn block(&mut self, guard: &mut Guard, blocker: Blocker) {
        let (alphabet, part) = (self.alphabet, blocker.base.part);
        let dfa = &self.product.parts[part].dfa;
        let row = &dfa.rows[blocker.base.state];
        let goes_on = |c: char| step(row, alphabet.class_of(c.into())).is_some();
        let is_loose = blocker.is_for_keyword && PUNCTUATION.chars().any(goes_on);
        let mut start = Row::new();
        for edge in row {
            for class in edge.first..=edge.last {
                if is_loose && !self.is_word_character(class) {
                    continue;
                }
                if dfa.accepts(edge.target) {
                    guard.holds[class] = 0;
                } else if blocker.probes {
                    let state = edge.target;
                    push_edge(&mut start, class, class, self.probe(Match { part, state }));
                }
            }
        }
        if !start.is_empty() {
            let known = self.probes.iter().position(|row| *row == start);
            let probe = known.unwrap_or_else(|| {
                self.probes.push(start);
                self.probes.len() - 1
            });
            guard.probes.push(probe);
        }
    }

    fn is_word_character(&mut self, class: usize) -> bool {
        let sample = self.alphabet.samples[class];
        if self.alphabet.is_wide(class) {
            self.reads_wide_letters = true;
            return sample.is_alphanumeric();
        }
        sample.is_ascii_alphanumeric() || sample == '_'
    }

    /// Copies the states of a base that lie between `first` and its next matches.
    fn probe(&mut self, first: Match) -> usize {
        let dfa = &self.product.parts[first.part].dfa;
        let mut pending = Vec::new();
        let start = self.probe_state(first, &mut pending);
        while let Some((state, copy)) = pending.pop() {
            for edge in &dfa.rows[state] {
                let (part, state) = (first.part, edge.target);
                let target = match dfa.accepts(state) {
                    true => FOUND,
                    false => self.probe_state(Match { part, state }, &mut pending),
                };
                push_edge(&mut self.probes[copy], edge.first, edge.last, target);
            }
        }
        start
    }

    fn probe_state(&mut self, original: Match, pending: &mut Vec<(usize, usize)>) -> usize {
        *self.probe_of.entry(original).or_insert_with(|| {
            pending.push((original.state, self.probes.len()));
            self.probes.push(Row::new());
            self.probes.len() - 1
        })
    }
}
