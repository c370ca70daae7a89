//! Skips runs of reductions that only pass a value on.
//!
//! Under ten levels of precedence, an operand is reduced up to ten times before anything happens.
//! How far it goes depends only on the state below it and the lookahead. So a goto can lead to a line
//! that does, for each terminal, what the end of the run would do.

use std::cmp::Reverse;

use super::lines::{ColumnId, Line, LineId, Lines, halt};
use crate::runtime::tables::{ERROR, FIRST_REDUCTION, Step};
use crate::specialize::TerminalId;
use crate::util::{IdVec, Interner, Map, Set, Sorting, define_id};

/// The new lines hold about this many entries at most. The longest runs come first.
const ENTRY_BUDGET: usize = 24_000;
/// Skipping only saves time, so it may give up.
const STEP_LIMIT: usize = 500_000;

define_id!(ChainId);

/// A line, and where each of its passing reductions leads over one particular state below.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Chain {
    line: LineId,
    next: Vec<(ColumnId, ChainId)>,
}

struct Chains<'l> {
    lines: &'l Lines,
    passing_arm: u32,
    lengths: &'l [usize],
    chains: Interner<ChainId, Chain>,
    depths: IdVec<ChainId, usize>,
    /// The chain behind each goto of each line.
    of_goto: IdVec<LineId, Vec<ChainId>>,
    steps: usize,
}

/// A line whose gotos still lead to chains.
struct Shortcut {
    actions: Vec<(TerminalId, Step)>,
    gotos: Map<ColumnId, ChainId>,
}

pub(super) fn skip(lines: &mut Lines, passing_arm: u32, lengths: &[usize]) {
    let mut chains = Chains {
        lines,
        passing_arm,
        lengths,
        chains: Interner::default(),
        depths: IdVec::default(),
        of_goto: IdVec::default(),
        steps: 0,
    };
    chains.find();
    let mut shortcuts = Vec::new();
    let mut entries = 0;
    for chain in chains.worth_skipping() {
        if entries > ENTRY_BUDGET || chains.steps > STEP_LIMIT {
            break;
        }
        let shortcut = chains.shortcut(chain);
        entries += shortcut.actions.len() + shortcut.gotos.len();
        shortcuts.push((chain, shortcut));
    }

    let Chains {
        chains, of_goto, ..
    } = chains;
    let mut line_of: IdVec<ChainId, LineId> = chains.iter().map(|chain| chain.line).collect();
    for (index, (chain, _)) in shortcuts.iter().enumerate() {
        line_of[*chain] = LineId((lines.len() + index) as u32);
    }
    for (line, chains) in lines.iter_mut().zip(of_goto.iter()) {
        for ((_, target), &chain) in line.gotos.iter_mut().zip(chains) {
            *target = line_of[chain];
        }
    }
    for (chain, Shortcut { actions, gotos }) in shortcuts {
        let mut gotos: Vec<_> = gotos
            .into_iter()
            .map(|(column, to)| (column, line_of[to]))
            .collect();
        gotos.order();
        let state = lines[chains[chain].line].state;
        lines.push(Line {
            state,
            actions,
            gotos,
        });
    }
}

impl Chains<'_> {
    fn passes(&self, step: Step) -> bool {
        step.arm == self.passing_arm && !step.shifts
    }

    fn find(&mut self) {
        let passes_to = self.lines.iter().map(|line| {
            let mut columns = Vec::new();
            for &(_, step) in &line.actions {
                if self.passes(step) && !columns.contains(&ColumnId(step.target)) {
                    columns.push(ColumnId(step.target));
                }
            }
            columns
        });
        let passes_to: IdVec<LineId, _> = passes_to.collect();
        for below in self.lines.iter() {
            let mut found = vec![None; below.gotos.len()];
            // No rule derives itself, so the gotos that wait here never wait for each other.
            let mut open: Vec<_> = (0..below.gotos.len()).collect();
            while let Some(&goto) = open.last() {
                let line = below.gotos[goto].1;
                let waiting = open.len();
                let mut next = Vec::new();
                for &column in passes_to[line].iter().filter(|_| found[goto].is_none()) {
                    match below.goto(column).map(|later| (later, found[later])) {
                        Some((_, Some(chain))) => next.push((column, chain)),
                        Some((later, None)) => open.push(later),
                        None => {}
                    }
                }
                if open.len() == waiting {
                    found[goto].get_or_insert_with(|| self.intern(Chain { line, next }));
                    open.pop();
                }
            }
            self.of_goto.push(found.into_iter().flatten().collect());
        }
    }

    fn intern(&mut self, chain: Chain) -> ChainId {
        let depth = chain
            .next
            .iter()
            .map(|(_, next)| self.depths[*next] + 1)
            .max();
        let id = self.chains.intern(chain);
        if self.depths.len() < self.chains.len() {
            self.depths.push(depth.unwrap_or(0));
        }
        id
    }

    /// The chains that some reduction enters other than by passing, longest first.
    fn worth_skipping(&self) -> Vec<ChainId> {
        let mut is_entered = Set::default();
        for line in self.lines.iter() {
            let mut previous = halt(ERROR);
            for &(_, step) in &line.actions {
                if step != previous && step.arm >= FIRST_REDUCTION && !self.passes(step) {
                    is_entered.insert(ColumnId(step.target));
                }
                previous = step;
            }
        }
        let mut chains = Vec::new();
        for (line, behind) in self.lines.iter().zip(self.of_goto.iter()) {
            for ((column, _), &chain) in line.gotos.iter().zip(behind) {
                if self.depths[chain] > 0 && is_entered.contains(column) {
                    chains.push(chain);
                }
            }
        }
        chains.order_by_key(|&chain| (Reverse(self.depths[chain]), chain));
        chains.dedup();
        chains
    }

    fn shortcut(&mut self, start: ChainId) -> Shortcut {
        let first = self.chains[start].line;
        let mut shortcut = Shortcut {
            actions: Vec::new(),
            gotos: Map::default(),
        };
        let mut adopted = Map::default();
        adopted.insert(first, self.adopt_gotos(first, &mut shortcut));
        let mut passed = Vec::from([first]);
        for &(terminal, own) in &self.lines[first].actions {
            let (mut chain, mut step) = (start, own);
            while self.passes(step) {
                let mut next = self.chains[chain].next.iter();
                let Some(&(_, next)) = next.find(|(column, _)| column.0 == step.target) else {
                    break;
                };
                chain = next;
                passed.push(self.chains[chain].line);
                step = self.lines[self.chains[chain].line]
                    .action(terminal)
                    .unwrap_or(halt(ERROR));
                self.steps += 1;
            }
            // A step that pushes leaves the new line on the stack, in place of the run's last.
            let last = self.chains[chain].line;
            let pushes = step.shifts
                || (step.arm >= FIRST_REDUCTION && self.lengths[step.arm as usize] == 0);
            let fits = !pushes
                || *adopted
                    .entry(last)
                    .or_insert_with(|| self.adopt_gotos(last, &mut shortcut));
            if step.arm != ERROR || own.arm == ERROR {
                shortcut
                    .actions
                    .push((terminal, if fits { step } else { own }));
            }
        }
        self.keep_refusals(passed, &mut shortcut);
        shortcut
    }

    /// Fails, and changes nothing, if the shortcut already has another goto in one of the columns.
    fn adopt_gotos(&self, line: LineId, shortcut: &mut Shortcut) -> bool {
        let columns = self.lines[line].gotos.iter().map(|(column, _)| *column);
        let gotos = columns.zip(self.of_goto[line].iter().copied());
        let fits = gotos
            .clone()
            .all(|(column, to)| shortcut.gotos.get(&column).is_none_or(|&known| known == to));
        if fits {
            shortcut.gotos.extend(gotos);
        }
        fits
    }

    /// A default reduction must not carry a terminal past a guard anywhere in the run.
    fn keep_refusals(&self, mut passed: Vec<LineId>, shortcut: &mut Shortcut) {
        passed.order();
        passed.dedup();
        let all = passed.iter().flat_map(|&line| &self.lines[line].actions);
        shortcut
            .actions
            .extend(all.filter(|(_, step)| step.arm == ERROR));
        shortcut.actions.order_by_key(|(terminal, _)| terminal.0);
        shortcut.actions.dedup_by_key(|(terminal, _)| *terminal);
    }
}
