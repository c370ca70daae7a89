//! Sets of small ids.
//!
//! The loops index by hand: iterator adapters cost ten times as much in an unoptimised build script.

use std::borrow::Cow;
use std::marker::PhantomData;

use super::Id;

/// Under a bound of up to this many words, a set holds all of them.
const NARROW: usize = 16;

/// A set of ids below a fixed bound. Sets that are combined must have the same bound.
///
/// A wide set holds only the words from its first member to its last, since a parser with thousands
/// of tokens has several sets for each state and few members in most.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BitSet<I> {
    words: Box<[u64]>,
    /// The range of words that is held; `0..0` for an empty wide set.
    start: usize,
    end: usize,
    /// How many words the bound takes.
    width: usize,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    pub(crate) fn empty(bound: usize) -> Self {
        let width = bound.div_ceil(64);
        let end = if width <= NARROW { width } else { 0 };
        Self {
            words: vec![0; end].into(),
            start: 0,
            end,
            width,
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

    /// A bit for each id below the bound.
    pub(crate) fn words(&self) -> Cow<'_, [u64]> {
        if self.end - self.start == self.width {
            return Cow::Borrowed(&self.words);
        }
        let mut all = vec![0; self.width];
        all[self.start..self.end].copy_from_slice(&self.words);
        Cow::Owned(all)
    }

    /// The words that have a member, each with its index.
    pub(crate) fn filled_words(&self) -> impl Iterator<Item = (usize, u64)> {
        let mut next = self.start;
        std::iter::from_fn(move || {
            while next < self.end && self.words[next - self.start] == 0 {
                next += 1;
            }
            next += 1;
            (next <= self.end).then(|| (next - 1, self.words[next - 1 - self.start]))
        })
    }

    #[inline(always)]
    pub(crate) fn contains(&self, id: I) -> bool {
        let index = id.index();
        let word = index / 64;
        word >= self.start
            && word < self.end
            && self.words[word - self.start] >> (index % 64) & 1 == 1
    }

    /// Returns whether the id is new.
    pub(crate) fn insert(&mut self, id: I) -> bool {
        let (word, bit) = (id.index() / 64, 1 << (id.index() % 64));
        if word < self.start || word >= self.end {
            self.widen(word, word + 1);
        }
        let word = &mut self.words[word - self.start];
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    pub(crate) fn remove(&mut self, id: I) {
        if self.contains(id) {
            self.words[id.index() / 64 - self.start] &= !(1 << (id.index() % 64));
            self.trim();
        }
    }

    pub(crate) fn clear(&mut self) {
        if self.width <= NARROW {
            self.words.fill(0);
        } else {
            *self = Self::empty(self.width * 64);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    pub(crate) fn len(&self) -> usize {
        let counts = self.words.iter().map(|word| word.count_ones() as usize);
        counts.sum()
    }

    pub(crate) fn intersects(&self, other: &Self) -> bool {
        let (mut index, end) = self.overlap(other);
        while index < end {
            if self.words[index - self.start] & other.words[index - other.start] != 0 {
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
        let (mut index, end) = other.overlap(mask);
        let widens = index < end && (index < self.start || end > self.end);
        if widens {
            self.widen(index, end);
        }
        let mut new = 0;
        while index < end {
            let added = other.words[index - other.start] & mask.words[index - mask.start];
            let word = &mut self.words[index - self.start];
            new |= added & !*word;
            *word |= added;
            index += 1;
        }
        if widens {
            self.trim();
        }
        new != 0
    }

    /// Keeps only the members of `other`, and returns whether any was lost.
    pub(crate) fn keep(&mut self, other: &Self) -> bool {
        let (mut index, end) = self.overlap(other);
        // The outermost words of a wide set have members.
        let is_cut = self.start < self.end && (index > self.start || end < self.end);
        if is_cut && index >= end {
            self.clear();
            return true;
        }
        if is_cut {
            self.hold(index, end);
        }
        let mut lost = 0;
        while index < end {
            let (word, kept) = (
                &mut self.words[index - self.start],
                other.words[index - other.start],
            );
            lost |= *word & !kept;
            *word &= kept;
            index += 1;
        }
        self.trim();
        is_cut || lost != 0
    }

    pub(crate) fn subtract(&mut self, other: &Self) {
        let (mut index, end) = self.overlap(other);
        while index < end {
            self.words[index - self.start] &= !other.words[index - other.start];
            index += 1;
        }
        self.trim();
    }

    /// The members, in ascending order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = I> {
        let mut next_word = self.start;
        let mut rest = 0u64;
        std::iter::from_fn(move || {
            while rest == 0 {
                if next_word == self.end {
                    return None;
                }
                rest = self.words[next_word - self.start];
                next_word += 1;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }

    /// The words that both hold. The start may lie beyond the end.
    #[inline(always)]
    fn overlap(&self, other: &Self) -> (usize, usize) {
        let start = if self.start > other.start {
            self.start
        } else {
            other.start
        };
        let end = if self.end < other.end {
            self.end
        } else {
            other.end
        };
        (start, end)
    }

    fn widen(&mut self, start: usize, end: usize) {
        assert!(end <= self.width, "an id beyond the set's bound");
        if self.start == self.end {
            (self.start, self.end) = (start, start);
        }
        let (start, end) = (start.min(self.start), end.max(self.end));
        let mut words = vec![0; end - start];
        words[self.start - start..self.end - start].copy_from_slice(&self.words);
        (self.words, self.start, self.end) = (words.into(), start, end);
    }

    /// Drops all words but these, which it must hold.
    fn hold(&mut self, start: usize, end: usize) {
        self.words = self.words[start - self.start..end - self.start].into();
        (self.start, self.end) = (start, end);
    }

    /// Equal sets must hold the same words.
    #[inline(always)]
    fn trim(&mut self) {
        if self.width <= NARROW {
            return;
        }
        let (mut start, mut end) = (self.start, self.end);
        while start < end && self.words[start - self.start] == 0 {
            start += 1;
        }
        while start < end && self.words[end - 1 - self.start] == 0 {
            end -= 1;
        }
        if start == end {
            self.clear();
        } else if end - start < self.end - self.start {
            self.hold(start, end);
        }
    }
}

/// A set that can lend all its words, whatever its width.
#[derive(Debug)]
pub(crate) struct WholeSet<I> {
    set: BitSet<I>,
    words: Vec<u64>,
}

impl<I: Id> WholeSet<I> {
    pub(crate) fn new(set: BitSet<I>) -> Self {
        let words = set.words().into_owned();
        Self { set, words }
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }
}

impl<I> std::ops::Deref for WholeSet<I> {
    type Target = BitSet<I>;

    fn deref(&self) -> &BitSet<I> {
        &self.set
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::diagnostic::FileId;

    type Plain = BTreeSet<usize>;

    #[test]
    fn narrow_and_wide_sets_agree_with_plain_ones() {
        for bound in [200, 64 * NARROW + 200] {
            let ids = [0, 70, 71, bound / 2, bound - 1];
            let subset = |bits: usize| {
                (0..5)
                    .filter(|i| bits >> i & 1 == 1)
                    .map(|i| ids[i])
                    .collect()
            };
            let all: Vec<Plain> = (0..32).map(subset).collect();
            let of = |plain: &Plain| BitSet::of(bound, plain.iter().map(|&id| FileId::new(id)));
            for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
                assert_eq!(of(a).intersects(&of(b)), !a.is_disjoint(b));
                let [mut kept, mut subtracted, mut removed] = [of(a), of(a), of(a)];
                assert_eq!(kept.keep(&of(b)), !a.is_subset(b));
                subtracted.subtract(&of(b));
                of(b).iter().for_each(|id| removed.remove(id));
                assert_eq!(
                    [kept, subtracted, removed],
                    [of(&(a & b)), of(&(a - b)), of(&(a - b))]
                );
                for mask in &all {
                    let mut set = of(a);
                    assert_eq!(set.add_masked(&of(b), &of(mask)), !(b & mask).is_subset(a));
                    assert_eq!(set, of(&(a | &(b & mask))));
                }
            }
            for plain in &all {
                let (set, words) = (of(plain), of(plain).words().into_owned());
                assert_eq!(&Plain::from_iter(set.iter().map(FileId::index)), plain);
                assert!(
                    (0..bound)
                        .all(|id| (words[id / 64] >> (id % 64) & 1 == 1) == plain.contains(&id))
                );
                let filled = words
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|(_, word)| *word != 0);
                assert!(filled.eq(set.filled_words()));
            }
        }
    }
}
