//! The lines as arrays of numbers: a plain matrix while that is small, and combs beyond.

use super::comb::{self, Comb, SparseRow};
use super::lines::{Lines, halt};
use crate::runtime::tables::{ERROR, FIRST_REDUCTION, Step};
use crate::util::Id;

/// A matrix of up to this many cells is worth its size, for it takes one load a step.
const MATRIX_LIMIT: usize = 32_000;

#[derive(Debug)]
pub(crate) enum Packed {
    /// Each line has a cell for each terminal, then one for each goto column.
    Matrix { width: usize, cells: Vec<u64> },
    Combs {
        actions: Comb,
        /// Each line's step for the terminals that `actions` lacks.
        defaults: Vec<u64>,
        gotos: Comb,
    },
}

/// A step is `target`, `shifts` and `arm`, from the highest bits down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    pub arm_bits: u32,
}

pub(super) struct Packer<'p> {
    pub encoding: Encoding,
    pub terminals: usize,
    pub columns: usize,
    pub lengths: &'p [usize],
    pub allows_empty_defaults: bool,
}

impl Encoding {
    /// Targets are below `target_count`. Where that takes no wider cells, a target starts at the
    /// second byte, which makes it cheaper to take a step apart.
    pub(super) fn new(arm_count: usize, target_count: usize) -> Self {
        let bits = |count: usize| count.next_power_of_two().ilog2();
        let cell_bits = |arm_bits: u32| (bits(target_count) + 1 + arm_bits).next_power_of_two();
        let least = bits(arm_count);
        let is_free = least < 7 && cell_bits(7) <= cell_bits(least).max(16);
        Self {
            arm_bits: if is_free { 7 } else { least },
        }
    }

    fn encode(self, step: Step) -> u64 {
        (u64::from(step.target) << 1 | u64::from(step.shifts)) << self.arm_bits
            | u64::from(step.arm)
    }

    #[cfg(test)]
    pub(crate) fn decode(self, cell: u64) -> Step {
        Step {
            shifts: cell >> self.arm_bits & 1 == 1,
            arm: cell as u32 & ((1 << self.arm_bits) - 1),
            target: (cell >> (self.arm_bits + 1)) as u32,
        }
    }
}

impl Packer<'_> {
    pub(super) fn fits_matrix(&self, lines: &Lines) -> bool {
        lines.len() * (self.terminals + self.columns) <= MATRIX_LIMIT
    }

    pub(super) fn matrix(&self, lines: &Lines) -> Packed {
        let width = self.terminals + self.columns;
        let mut cells = vec![self.encoding.encode(halt(ERROR)); lines.len() * width];
        for (line, cells) in lines.iter().zip(cells.chunks_mut(width)) {
            for &(terminal, step) in &line.actions {
                cells[terminal.index()] = self.encoding.encode(step);
            }
            for &(column, target) in &line.gotos {
                cells[self.terminals + column.index()] = target.0.into();
            }
        }
        Packed::Matrix { width, cells }
    }

    pub(super) fn combs(&self, lines: &Lines) -> Packed {
        let mut defaults = Vec::new();
        let mut actions: Vec<SparseRow> = Vec::new();
        let mut gotos: Vec<SparseRow> = Vec::new();
        for line in lines.iter() {
            let default = self.commonest_reduction(line.actions.iter().map(|(_, step)| *step));
            defaults.push(self.encoding.encode(default));
            let others = line.actions.iter().filter(|(_, step)| *step != default);
            actions.push(
                others
                    .map(|&(terminal, step)| (terminal.0, self.encoding.encode(step)))
                    .collect(),
            );
            gotos.push(
                line.gotos
                    .iter()
                    .map(|(column, target)| (column.0, target.0.into()))
                    .collect(),
            );
        }
        Packed::Combs {
            actions: comb::pack(&actions, self.terminals),
            defaults,
            gotos: comb::pack(&gotos, self.columns),
        }
    }

    /// Reducing before a terminal that cannot come only puts off the error: it is never shifted.
    fn commonest_reduction(&self, steps: impl Iterator<Item = Step>) -> Step {
        let mut counts: Vec<(Step, usize)> = Vec::new();
        for step in steps.filter(|step| !step.shifts && step.arm >= FIRST_REDUCTION) {
            match counts.iter_mut().find(|(known, _)| *known == step) {
                Some((_, count)) => *count += 1,
                None => counts.push((step, 1)),
            }
        }
        counts
            .retain(|(step, _)| self.allows_empty_defaults || self.lengths[step.arm as usize] > 0);
        let commonest = counts.into_iter().max_by_key(|(_, count)| *count);
        commonest.map_or(halt(ERROR), |(step, _)| step)
    }
}
