//! Groups the characters that no pattern tells apart into classes.

use super::expr::{Chars, CharsId};
use crate::util::{BitSet, Id, IdVec, Sorting, define_id};

define_id!(ClassId);

/// Classes, with room for `Alphabet::end`.
pub(crate) type ClassSet = BitSet<ClassId>;

const SURROGATES: u32 = 0xD800;
const AFTER_SURROGATES: u32 = 0xE000;

/// Every character with the White_Space property lies at or below this one.
const LAST_SPACE: u32 = 0x3000;

/// Classes are numbered in the order of their first characters, and none holds both ASCII and
/// other characters.
#[derive(Debug)]
pub(crate) struct Alphabet {
    pub is_bytes: bool,
    /// Runs of characters, as (first, class). Each ends where the next begins.
    pub runs: Vec<(u32, usize)>,
    /// One character of each class, as plain to read as can be.
    pub samples: Vec<char>,
    /// Whether some character of each class is white space.
    pub(super) has_space: Vec<bool>,
    /// Whether some character of each class is a letter.
    pub(super) has_letter: Vec<bool>,
    /// The classes that make up each set, as inclusive ranges.
    pub(super) members: IdVec<CharsId, Vec<(usize, usize)>>,
}

impl Alphabet {
    /// `None` if that takes more than `limit` classes.
    pub(super) fn new(sets: &[Chars], is_bytes: bool, limit: usize) -> Option<Self> {
        let bound = if is_bytes { 0x100 } else { 0x11_0000 };
        let mut cuts = vec![0, 0x80, bound];
        for &(first, last) in sets.iter().flatten() {
            cuts.extend([first, after(last)]);
        }
        cuts.order();
        cuts.dedup();

        // Each set splits the groups that it touches into an inside and an outside.
        let pieces: Vec<_> = sets.iter().map(|set| pieces_of(set, &cuts)).collect();
        let firsts = &cuts[..cuts.len() - 1];
        let mut groups: Vec<_> = firsts.iter().map(|&cut| usize::from(cut >= 0x80)).collect();
        let mut inside = vec![0, 0];
        for pieces in &pieces {
            let first_new = inside.len();
            for &piece in pieces {
                let group = groups[piece];
                if inside[group] < first_new {
                    inside[group] = inside.len();
                    inside.push(0);
                }
                groups[piece] = inside[group];
            }
        }

        let mut alphabet = Self {
            is_bytes,
            runs: Vec::new(),
            samples: Vec::new(),
            has_space: Vec::new(),
            has_letter: Vec::new(),
            members: IdVec::default(),
        };
        let mut classes = vec![None; inside.len()];
        for (piece, &group) in groups.iter().enumerate() {
            let class = *classes[group].get_or_insert(alphabet.len());
            alphabet.add_run(cuts[piece], cuts[piece + 1], class);
        }
        if alphabet.len() > limit {
            return None;
        }
        for pieces in &pieces {
            let classes = pieces.iter().map(|&piece| alphabet.runs[piece].1);
            let mut classes: Vec<_> = classes.collect();
            classes.order();
            classes.dedup();
            alphabet.members.push(ranges(classes));
        }
        alphabet.runs.dedup_by_key(|run| run.1);
        Some(alphabet)
    }

    fn add_run(&mut self, first: u32, end: u32, class: usize) {
        self.runs.push((first, class));
        let chars = (first..end).filter_map(char::from_u32);
        if class == self.len() {
            self.samples.extend(chars.clone().next());
            self.has_space.push(false);
            self.has_letter.push(false);
        }
        if first < 0x80 {
            let plainness = |c: &char| (c.is_ascii_alphanumeric(), c.is_ascii_graphic(), *c == ' ');
            for c in chars.clone() {
                if plainness(&c) > plainness(&self.samples[class]) {
                    self.samples[class] = c;
                }
            }
        } else if self.is_bytes {
            return;
        }
        let mut low = chars.clone().take_while(|&c| u32::from(c) <= LAST_SPACE);
        self.has_space[class] = self.has_space[class] || low.any(char::is_whitespace);
        // A long run that holds a letter has one near its start, in all but contrived classes.
        self.has_letter[class] = self.has_letter[class] || chars.take(128).any(char::is_alphabetic);
    }

    pub(crate) fn len(&self) -> usize {
        self.samples.len()
    }

    /// A class of its own that stands for the end of the input.
    pub(crate) fn end(&self) -> usize {
        self.len()
    }

    pub(crate) fn class_of(&self, unit: u32) -> usize {
        self.runs[self.runs.partition_point(|run| run.0 <= unit) - 1].1
    }

    /// Whether the class's characters take several bytes.
    pub(crate) fn is_wide(&self, class: usize) -> bool {
        !self.is_bytes && class < self.len() && !self.samples[class].is_ascii()
    }

    pub(crate) fn wide_classes(&self) -> std::ops::Range<usize> {
        match self.is_bytes {
            true => 0..0,
            false => self.class_of(0x80)..self.len(),
        }
    }

    /// The runs of the characters that are one byte, as (first, last, class).
    pub(crate) fn byte_runs(&self) -> impl Iterator<Item = (u8, u8, usize)> {
        let bound = if self.is_bytes { 0x100 } else { 0x80 };
        let runs = self.spans().take_while(move |run| run.0 < bound);
        runs.map(|(first, last, class)| (first as u8, last as u8, class))
    }

    /// The first bytes, in UTF-8, of the characters beyond ASCII in some classes.
    pub(crate) fn lead_bytes(&self, is_meant: impl Fn(usize) -> bool) -> Vec<u8> {
        let lead = |unit: u32| match unit {
            ..0x800 => 0xC0 | (unit >> 6) as u8,
            0x800..0x1_0000 => 0xE0 | (unit >> 12) as u8,
            _ => 0xF0 | (unit >> 18) as u8,
        };
        let runs = self.spans().filter(|run| run.0 >= 0x80 && is_meant(run.2));
        let mut leads: Vec<_> = runs.flat_map(|run| lead(run.0)..=lead(run.1)).collect();
        leads.dedup();
        leads
    }

    fn spans(&self) -> impl Iterator<Item = (u32, u32, usize)> {
        let bound = if self.is_bytes { 0x100 } else { 0x11_0000 };
        self.runs
            .iter()
            .enumerate()
            .map(move |(index, &(first, class))| {
                let end = self.runs.get(index + 1).map_or(bound, |next| next.0);
                (first, end - 1, class)
            })
    }

    pub(crate) fn set_of(&self, classes: impl IntoIterator<Item = usize>) -> ClassSet {
        ClassSet::of(self.len() + 1, classes.into_iter().map(ClassId::new))
    }
}

fn after(unit: u32) -> u32 {
    match unit + 1 {
        SURROGATES => AFTER_SURROGATES,
        next => next,
    }
}

/// The indices of the stretches between cuts that make up a set.
fn pieces_of(set: &Chars, cuts: &[u32]) -> Vec<usize> {
    let mut pieces = Vec::new();
    let Some(&(lowest, _)) = set.first() else {
        return pieces;
    };
    let mut piece = cuts.partition_point(|&cut| cut < lowest);
    for &(first, last) in set {
        while cuts[piece] <= last {
            if cuts[piece] >= first {
                pieces.push(piece);
            }
            piece += 1;
        }
    }
    pieces
}

/// Joins ascending numbers into inclusive ranges.
pub(crate) fn ranges(numbers: impl IntoIterator<Item = usize>) -> Vec<(usize, usize)> {
    let mut ranges: Vec<(usize, usize)> = Vec::new();
    for number in numbers {
        match ranges.last_mut() {
            Some(range) if range.1 + 1 == number => range.1 = number,
            _ => ranges.push((number, number)),
        }
    }
    ranges
}
