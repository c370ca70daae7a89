//! Lays sparse rows over each other in one vector, each at an offset where its entries find room.

use std::cmp::Reverse;

use crate::util::{Map, Sorting};

/// Sorted columns and their values.
pub(crate) type SparseRow = Vec<(u32, u64)>;

/// After this many words without room, a row looks no further back than the last one of its size.
const PATIENCE: usize = 64;

#[derive(Debug, Default)]
pub(crate) struct Comb {
    /// For each row. Rows have the same offset only if they are equal.
    pub offsets: Vec<u64>,
    pub values: Vec<u64>,
    /// The column that each value belongs to, or `width` where there is none.
    pub columns: Vec<u64>,
}

/// A bit vector without end.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn set(&mut self, index: usize) {
        if self.0.len() < index / 64 + 1 {
            self.0.resize(index / 64 + 1, 0);
        }
        self.0[index / 64] |= 1 << (index % 64);
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        if index < self.0.len() {
            self.0.as_slice()[index]
        } else {
            0
        }
    }

    /// The 64 bits from `start` on.
    #[inline(always)]
    fn window(&self, start: usize) -> u64 {
        let both = (self.word(start / 64 + 1) as u128) << 64 | self.word(start / 64) as u128;
        (both >> (start % 64)) as u64
    }
}

/// Every offset has room for `width` columns behind it.
pub(crate) fn pack(rows: &[SparseRow], width: usize) -> Comb {
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.order_by_key(|&index| Reverse(rows[index].len()));
    let mut comb = Comb::default();
    comb.offsets.resize(rows.len(), 0);
    let mut placed: Map<&SparseRow, usize> = Map::default();
    let (mut filled, mut taken) = (Bits::default(), Bits::default());
    let (mut size, mut first_word) = (0, 0);
    for index in order {
        let row = &rows[index];
        if row.len() != size {
            (size, first_word) = (row.len(), 0);
        }
        let offset = *placed.entry(row).or_insert_with(|| {
            let offset = find_room(row, &filled, &taken, first_word);
            first_word = first_word.max((offset / 64).saturating_sub(PATIENCE));
            taken.set(offset);
            if comb.values.len() < offset + width {
                comb.values.resize(offset + width, 0);
                comb.columns.resize(offset + width, width as u64);
            }
            for &(column, value) in row {
                filled.set(offset + column as usize);
                comb.values[offset + column as usize] = value;
                comb.columns[offset + column as usize] = column.into();
            }
            offset
        });
        comb.offsets[index] = offset as u64;
    }
    comb
}

/// Tries 64 offsets at a time.
fn find_room(row: &[(u32, u64)], filled: &Bits, taken: &Bits, mut word: usize) -> usize {
    loop {
        let mut free = !taken.word(word);
        let mut next = 0;
        while free != 0 && next < row.len() {
            free &= !filled.window(word * 64 + row[next].0 as usize);
            next += 1;
        }
        if free != 0 {
            return word * 64 + free.trailing_zeros() as usize;
        }
        word += 1;
    }
}
