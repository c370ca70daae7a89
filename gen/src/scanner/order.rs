//! Which token wins where several match the same text.
//!
//! A condition never depends on the text, so a token's language is the product of its texts and
//! its condition, and the two can be compared apart.

use super::Tie;
use super::alphabet::Alphabet;
use super::guard::Guard;
use super::product::Product;
use super::tokens::{Compiled, Role};
use crate::specialize::TerminalId;
use crate::util::{Set, Sorting};

pub(super) struct Order {
    /// For each pattern, the others whose languages hold its own and more.
    supersets: Vec<Vec<usize>>,
    pub ties: Vec<Tie>,
}

impl Order {
    pub(super) fn new(patterns: &[Compiled], product: &Product, alphabet: &Alphabet) -> Self {
        let always = Guard::always(alphabet);
        let condition = |index: usize| patterns[index].condition.as_ref().unwrap_or(&always);

        // Each set of patterns that match a text, with the state of the shortest such text.
        let mut seen = Set::default();
        let mut groups: Vec<_> = product.matching.iter().enumerate().collect();
        groups.retain(|&(_, group)| seen.insert(group));

        let mut holders: Vec<Option<Vec<usize>>> = vec![None; patterns.len()];
        for &(_, group) in &groups {
            for &index in group {
                let holders = holders[index].get_or_insert_with(|| {
                    let holds = |&other: &usize| {
                        other != index
                            && (patterns[other].condition.is_none()
                                || condition(index).implies(condition(other)))
                    };
                    group.iter().copied().filter(holds).collect()
                });
                holders.retain(|other| group.binary_search(other).is_ok());
            }
        }
        let holders: Vec<_> = holders.into_iter().map(Option::unwrap_or_default).collect();
        let mut supersets = holders.clone();
        for (index, supersets) in supersets.iter_mut().enumerate() {
            supersets.retain(|&other| holders[other].binary_search(&index).is_err());
        }

        let ties = Vec::new();
        let mut order = Self { supersets, ties };
        let mut pairs = Set::default();
        let mut paths = None;
        for (state, group) in groups {
            for (place, &first) in group.iter().enumerate() {
                for &second in &group[place + 1..] {
                    let is_settled = order.is_inside(first, second)
                        || order.is_inside(second, first)
                        || patterns[first].role == Role::Skip
                            && patterns[second].role == Role::Skip
                        || !pairs.insert((first, second))
                        || !condition(first).overlaps(condition(second));
                    if !is_settled {
                        let paths = paths.get_or_insert_with(|| shortest_paths(product, alphabet));
                        order.ties.push(Tie {
                            first: patterns[first].terminal,
                            second: patterns[second].terminal,
                            example: example(paths, state, alphabet),
                        });
                    }
                }
            }
        }
        order
    }

    pub(super) fn is_inside(&self, inner: usize, outer: usize) -> bool {
        self.supersets[inner].binary_search(&outer).is_ok()
    }

    /// Puts winners first. What lies inside another has all the other's supersets, and one more.
    pub(super) fn sort(&self, patterns: &mut [usize]) {
        patterns.order_by_key(|&index| std::cmp::Reverse(self.supersets[index].len()));
    }
}

/// Puts the winners among inserted tokens first, and returns their ties.
pub(super) fn sort_inserted(inserted: &mut [(TerminalId, Guard)]) -> Vec<Tie> {
    let mut ties = Vec::new();
    for (place, (first, one)) in inserted.iter().enumerate() {
        for (second, other) in &inserted[place + 1..] {
            if one.overlaps(other) && one.implies(other) == other.implies(one) {
                ties.push(Tie {
                    first: *first,
                    second: *second,
                    example: String::new(),
                });
            }
        }
    }
    let size = |guard: &Guard| guard.holds.iter().map(|b| b.count_ones()).sum::<u32>();
    inserted.order_by_key(|(_, guard)| size(guard));
    ties
}

/// For each state but the start, the last step of a shortest and plain way there.
fn shortest_paths(product: &Product, alphabet: &Alphabet) -> Vec<Option<(usize, char)>> {
    let mut paths = vec![None; product.rows.len()];
    let plainness = |c: char| (c.is_ascii_alphanumeric(), c.is_ascii_graphic());
    for (state, row) in product.rows.iter().enumerate() {
        for edge in row.iter().filter(|edge| edge.target != 0) {
            for &sample in &alphabet.samples[edge.first..=edge.last] {
                let (source, c) = paths[edge.target].get_or_insert((state, sample));
                if *source == state && plainness(sample) > plainness(*c) {
                    *c = sample;
                }
            }
        }
    }
    paths
}

fn example(paths: &[Option<(usize, char)>], mut state: usize, alphabet: &Alphabet) -> String {
    let mut backwards = Vec::new();
    while let Some((source, c)) = paths[state] {
        backwards.push(c);
        state = source;
    }
    let chars = backwards.into_iter().rev();
    if !alphabet.is_bytes {
        return chars.collect();
    }
    let bytes: Vec<_> = chars.map(|c| c as u8).collect();
    String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().escape_ascii().to_string())
}
