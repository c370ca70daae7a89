//! A text for each token, for examples and repairs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Scanner, step};
use crate::specialize::{TerminalId, TerminalSet};
use crate::util::IdVec;

pub(super) type Samples = IdVec<TerminalId, Option<Vec<u8>>>;

impl Scanner {
    /// A short and plain text that scans as `terminal`: against all other tokens if there is such a
    /// text, and otherwise against as many as can be. The token's own condition must still be met.
    /// `None` if it has no pattern, or can never match. UTF-8, unless the scanner reads bytes.
    pub(crate) fn sample(&self, terminal: TerminalId) -> Option<&[u8]> {
        self.samples.get_or_init(|| self.find_samples())[terminal].as_deref()
    }

    /// Whether one of `skips` matches a single space.
    pub(crate) fn skips_space(&self, skips: &TerminalSet) -> bool {
        let class = self.alphabet.class_of(' '.into());
        step(&self.machine.dfa.rows[0], class).is_some_and(|state| {
            let mut accepts = self.machine.accepts(state).iter();
            accepts.any(|accept| skips.contains(accept.terminal))
        })
    }

    /// Whether `terminal` matches some text that `other` does not.
    pub(crate) fn matches_more(&self, terminal: TerminalId, other: TerminalId) -> bool {
        self.machine.accepts.iter().any(|list| {
            let has = |wanted| list.iter().any(|accept| accept.terminal == wanted);
            has(terminal) && !has(other)
        })
    }

    /// Dijkstra's algorithm over the DFA, so the first state that accepts a token is its plainest.
    fn find_samples(&self) -> Samples {
        let rows = &self.machine.dfa.rows;
        let mut last_steps: Vec<Option<(usize, char)>> = vec![None; rows.len()];
        // For each terminal, how many others come before it in the best state so far.
        let mut best: IdVec<TerminalId, Option<(usize, usize)>> =
            IdVec::filled(None, self.terminal_count);
        let mut open = BinaryHeap::from([Reverse((0, ' ', 0, 0))]);
        while let Some(Reverse((cost, character, state, before))) = open.pop() {
            if last_steps[state].is_some() {
                continue;
            }
            last_steps[state] = Some((before, character));
            for (rivals, accept) in self.machine.accepts(state).iter().enumerate() {
                if best[accept.terminal].is_none_or(|(known, _)| rivals < known) {
                    best[accept.terminal] = Some((rivals, state));
                }
            }
            for edge in &rows[state] {
                if last_steps[edge.target].is_none() {
                    let characters = self.alphabet.samples[edge.first..=edge.last].iter();
                    let plainest = characters.map(|&c| (oddness(c), c)).min();
                    let next = |(more, c)| Reverse((cost + more, c, edge.target, state));
                    open.extend(plainest.map(next));
                }
            }
        }

        let text = |mut state: usize| {
            let mut backwards = Vec::new();
            while let Some((before, character)) = last_steps[state].filter(|_| state != 0) {
                backwards.push(character);
                state = before;
            }
            let characters = backwards.into_iter().rev();
            match self.alphabet.is_bytes {
                true => characters.map(|character| character as u8).collect(),
                false => String::from_iter(characters).into_bytes(),
            }
        };
        let texts = best.iter().map(|best| best.map(|(_, state)| text(state)));
        texts.collect()
    }
}

fn oddness(character: char) -> usize {
    match character {
        'a'..='z' => 10,
        '0'..='9' => 11,
        'A'..='Z' => 12,
        '!'..='~' => 15,
        ' ' => 30,
        _ if character.is_alphanumeric() => 40,
        _ => 100,
    }
}
