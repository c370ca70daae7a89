//! The shared packed forest of an input: the chart of the full automata.
//!
//! A `DONE` item is a rule over a stretch of the input, with a link for each production. The items
//! behind it have a link for each place where the production's last symbol so far can begin.

use super::alloc::vec;
use super::alloc::vec::Vec;
use super::chart::{Chart, DONE, Link, NONE, TOKEN};
use super::derivation::{Derivation, Tokens};
use super::error::{ErrorKind, ParseError};
use super::network::Network;

pub struct Forest<'n> {
    pub chart: Chart<'n>,
    pub root: u32,
    pub tokens: Tokens,
    /// The last reading's choices, each with how many there were; `None` before the first.
    choices: Option<Vec<(usize, usize)>>,
}

/// Runs `chart` over known tokens. Fails at the first that cannot come, with its position.
pub fn read(chart: &mut Chart<'_>, tokens: &Tokens) -> Result<u32, usize> {
    let mut ties = tokens.ties.iter().peekable();
    let mut terminals = Vec::new();
    for (position, lexeme) in tokens.lexemes.iter().enumerate() {
        terminals.clear();
        terminals.push(lexeme.terminal);
        while let Some((_, tied)) = ties.next_if(|(at, _)| *at == position) {
            terminals.push(*tied);
        }
        if chart.is_full() || chart.attempt(&terminals) == 0 {
            chart.retract();
            return Err(position);
        }
        chart.commit();
    }
    Ok(chart.finish())
}

pub fn too_large<E>(span: core::ops::Range<usize>) -> ParseError<E> {
    ParseError::new(
        ErrorKind::TooDeep,
        span,
        "the input has too many partial readings".into(),
    )
}

impl<'n> Forest<'n> {
    /// The tokens must be a sentence, so this fails only if the chart gets too large.
    pub fn new<E>(
        network: &'n Network<'n>,
        start: u32,
        tokens: Tokens,
    ) -> Result<Self, ParseError<E>> {
        let mut chart = Chart::new(network, start, true);
        let root = read(&mut chart, &tokens)
            .map_err(|at| too_large(tokens.lexemes[at].start..tokens.lexemes[at].end))?;
        let mut forest = Self {
            chart,
            root,
            tokens,
            choices: None,
        };
        forest.apply_preferences();
        Ok(forest)
    }

    /// Rules that derive themselves have no preferences, so a finite derivation always remains.
    fn apply_preferences(&mut self) {
        let chart = &mut self.chart;
        let network = chart.network;
        let beats = |winner: &Link, loser: &Link| {
            let pair = (network.completed(winner.by), network.completed(loser.by));
            let ranks =
                [pair.0, pair.1].map(|production| network.productions[production as usize].2);
            ranks[0] > ranks[1]
                || (ranks[0] == ranks[1] && network.beats.binary_search(&pair).is_ok())
        };
        let (mut all, mut kept) = (Vec::new(), Vec::new());
        for id in 0..chart.items.len() {
            if chart.items[id].more == NONE || chart.items[id].state() != DONE {
                continue;
            }
            all.clear();
            all.extend(chart.links_of(id as u32));
            kept.clear();
            kept.extend(
                all.iter()
                    .filter(|link| !all.iter().any(|other| beats(other, link))),
            );
            if let (Some((&first, rest)), true) = (kept.split_first(), kept.len() < all.len()) {
                let item = &mut chart.items[id];
                (item.link, item.more) = (first, NONE);
                for &link in rest {
                    let more = core::mem::replace(&mut item.more, chart.links.len() as u32);
                    chart.links.push((link, more));
                }
            }
        }
    }

    /// The items that a link joins.
    pub fn parts(link: Link) -> impl Iterator<Item = u32> {
        [link.before, link.child]
            .into_iter()
            .filter(|&part| part & TOKEN == 0)
    }

    /// `None` if there are endlessly many readings, or more than the type holds.
    pub fn count(&self) -> Option<u128> {
        const OPEN: u128 = u128::MAX;
        // Every item has a derivation, so 0 is free to mean that it has not been seen.
        let mut counts = vec![0u128; self.chart.items.len()];
        let mut open = vec![(self.root, false)];
        while let Some((id, are_parts_counted)) = open.pop() {
            if are_parts_counted {
                let mut sum = 0u128;
                for link in self.chart.links_of(id) {
                    let product = Self::parts(link)
                        .try_fold(1u128, |all, part| all.checked_mul(counts[part as usize]));
                    sum = sum.checked_add(product?).filter(|&sum| sum != OPEN)?;
                }
                counts[id as usize] = sum;
            } else if counts[id as usize] == OPEN {
                return None;
            } else if counts[id as usize] == 0 {
                counts[id as usize] = OPEN;
                open.push((id, true));
                let parts = self.chart.links_of(id).flat_map(Self::parts);
                open.extend(parts.map(|part| (part, false)));
            }
        }
        Some(counts[self.root as usize])
    }

    pub fn only_reading(&self) -> Option<Derivation> {
        Derivation::of(&self.chart, self.root, |_| None)
    }

    /// Counts through the choices like an odometer. New choices take the first link, so each ends.
    pub fn next_reading(&mut self) -> Option<Derivation> {
        let is_first = self.choices.is_none();
        let choices = self.choices.get_or_insert_with(Vec::new);
        if !is_first {
            while choices.last()?.0 + 1 == choices.last()?.1 {
                choices.pop();
            }
            choices.last_mut()?.0 += 1;
        }
        let mut next = 0;
        let chart = &self.chart;
        Derivation::of(chart, self.root, |id| {
            if next == choices.len() {
                choices.push((0, chart.links_of(id).count()));
            }
            next += 1;
            chart.links_of(id).nth(choices[next - 1].0)
        })
    }
}
