//! Sets of small ids.
//!
//! The loops index by hand: iterator adapters cost ten times as much in an unoptimised build script.

use std::marker::PhantomData;

use super::Id;

/// A set of ids below a fixed bound. Sets that are combined must have the same bound.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BitSet<I> {
    words: Box<[u64]>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    pub(crate) fn empty(bound: usize) -> Self {
        Self {
            words: vec![0; bound.div_ceil(64)].into(),
            id: PhantomData,
        }
    }

    pub(crate) fn full(bound: usize) -> Self {
        Self::of(bound, (0..bound).map(I::new))
    }

    pub(crate) fn of(bound: usize, members: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::empty(bound);
        for member in members {
            set.insert(member);
        }
        set
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline(always)]
    pub(crate) fn contains(&self, id: I) -> bool {
        self.words[id.index() / 64] >> (id.index() % 64) & 1 == 1
    }

    /// Returns whether the id is new.
    pub(crate) fn insert(&mut self, id: I) -> bool {
        let is_new = !self.contains(id);
        self.words[id.index() / 64] |= 1 << (id.index() % 64);
        is_new
    }

    pub(crate) fn remove(&mut self, id: I) {
        self.words[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    pub(crate) fn len(&self) -> usize {
        let counts = self.words.iter().map(|word| word.count_ones() as usize);
        counts.sum()
    }

    pub(crate) fn intersects(&self, other: &Self) -> bool {
        let mut index = 0;
        while index < self.words.len() {
            if self.words[index] & other.words[index] != 0 {
                return true;
            }
            index += 1;
        }
        false
    }

    /// Adds the members of `other`, and returns whether any was new.
    pub(crate) fn add(&mut self, other: &Self) -> bool {
        self.add_masked(other, other)
    }

    /// Adds the members of `other` that are in `mask`, and returns whether any was new.
    pub(crate) fn add_masked(&mut self, other: &Self, mask: &Self) -> bool {
        let mut new = 0;
        let mut index = 0;
        while index < self.words.len() {
            let added = other.words[index] & mask.words[index];
            new |= added & !self.words[index];
            self.words[index] |= added;
            index += 1;
        }
        new != 0
    }

    /// Keeps only the members of `other`, and returns whether any was lost.
    pub(crate) fn keep(&mut self, other: &Self) -> bool {
        let mut lost = 0;
        let mut index = 0;
        while index < self.words.len() {
            lost |= self.words[index] & !other.words[index];
            self.words[index] &= other.words[index];
            index += 1;
        }
        lost != 0
    }

    pub(crate) fn subtract(&mut self, other: &Self) {
        let mut index = 0;
        while index < self.words.len() {
            self.words[index] &= !other.words[index];
            index += 1;
        }
    }

    /// The members, in ascending order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = I> {
        let mut next_word = 0;
        let mut rest = 0u64;
        std::iter::from_fn(move || {
            while rest == 0 {
                if next_word == self.words.len() {
                    return None;
                }
                rest = self.words[next_word];
                next_word += 1;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }
}
