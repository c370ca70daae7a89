//! The automaton as lines of a table. A state that can only reduce what was just shifted has no line:
//! the shift that leads to it reduces as well.

use super::{Dispatch, Timing};
use crate::automaton::{Automaton, GotoId, ReductionId, Row, StateId};
use crate::runtime::tables::{ACCEPT, ERROR, FORBIDDEN, SHIFT, Step};
use crate::specialize::TerminalId;
use crate::util::{Id, IdVec, Interner, Sorting, define_id};

define_id!(LineId);
define_id!(ColumnId);

#[derive(Clone, Debug)]
pub(super) struct Line {
    /// The state whose candidates the scanner is given here.
    pub state: StateId,
    /// Sorted. The errors among them must not give way to a default reduction.
    pub actions: Vec<(TerminalId, Step)>,
    /// Sorted.
    pub gotos: Vec<(ColumnId, LineId)>,
}

pub(super) type Lines = IdVec<LineId, Line>;

pub(super) const fn halt(arm: u32) -> Step {
    Step {
        shifts: false,
        arm,
        target: 0,
    }
}

impl Line {
    pub(super) fn action(&self, terminal: TerminalId) -> Option<Step> {
        let found = self
            .actions
            .binary_search_by_key(&terminal, |(key, _)| *key);
        found.ok().map(|index| self.actions[index].1)
    }

    pub(super) fn goto(&self, column: ColumnId) -> Option<usize> {
        self.gotos
            .binary_search_by_key(&column, |(key, _)| *key)
            .ok()
    }
}

/// Returns the lines, the entry points' first, and how many goto columns there are.
pub(super) fn from_automaton(
    automaton: &Automaton,
    dispatch: &Dispatch,
    entries: usize,
) -> (Lines, usize) {
    let mut columns: Interner<ColumnId, GotoId> = Interner::default();
    let reduce: IdVec<ReductionId, Step> = (automaton.reductions.entries())
        .map(|(id, reduction)| Step {
            shifts: false,
            arm: dispatch.arms[id],
            target: columns.intern(reduction.goto).0,
        })
        .collect();
    let fused = |row: &Row| {
        let [(only, _)] = row.reductions[..] else {
            return None;
        };
        let is_plain = row.shifts.is_empty() && row.forbidden.is_empty() && row.refused.is_empty();
        let step = Step {
            shifts: true,
            ..reduce[only]
        };
        (is_plain && dispatch.lengths[step.arm as usize] > 0).then_some(step)
    };
    let fused: IdVec<StateId, _> = automaton.rows.iter().map(fused).collect();

    let mut states: IdVec<LineId, StateId> = (0..entries).map(StateId::new).collect();
    let mut line_of = IdVec::filled(None, automaton.rows.len());
    let mut lines = Lines::default();
    while lines.len() < states.len() {
        let state = states[LineId::new(lines.len())];
        let row = &automaton.rows[state];
        let mut line = |state: StateId| *line_of[state].get_or_insert_with(|| states.push(state));
        let mut actions = Vec::with_capacity(row.shifts.len());
        for &(terminal, target) in &row.shifts {
            let step = match fused[target] {
                _ if terminal == TerminalId::END => halt(ACCEPT),
                Some(step) => step,
                None => Step {
                    shifts: true,
                    arm: SHIFT,
                    target: line(target).0,
                },
            };
            actions.push((terminal, step));
        }
        for (reduction, terminals) in &row.reductions {
            actions.extend(
                terminals
                    .iter()
                    .map(|terminal| (terminal, reduce[*reduction])),
            );
        }
        actions.extend(
            row.forbidden
                .iter()
                .map(|terminal| (terminal, halt(FORBIDDEN))),
        );
        actions.extend(row.refused.iter().map(|terminal| (terminal, halt(ERROR))));
        actions.order_by_key(|(terminal, _)| terminal.0);

        let taken = row
            .gotos
            .iter()
            .filter(|(_, target)| automaton.is_reachable[*target]);
        let gotos = taken.filter_map(|(goto, target)| Some((columns.find(goto)?, line(*target))));
        let mut gotos: Vec<_> = gotos.collect();
        gotos.order();
        lines.push(Line {
            state,
            actions,
            gotos,
        });
    }
    (lines, columns.len())
}

/// A shift whose reduction only passes the token on can go straight to where that leads.
pub(super) fn shift_past_passing(lines: &mut Lines, passing_arm: u32) {
    for Line { actions, gotos, .. } in lines.iter_mut() {
        for (_, step) in actions {
            if step.shifts
                && step.arm == passing_arm
                && let Ok(goto) = gotos.binary_search_by_key(&step.target, |(column, _)| column.0)
            {
                (step.arm, step.target) = (SHIFT, gotos[goto].1.0);
            }
        }
    }
}

/// For each of so many arms, the kinds of step that run it.
pub(super) fn timings(lines: &Lines, arms: usize) -> Vec<Timing> {
    let mut timings = vec![Timing::default(); arms];
    for line in lines.iter() {
        for (_, step) in &line.actions {
            let timing = &mut timings[step.arm as usize];
            timing.before_shift |= !step.shifts;
            timing.after_shift |= step.shifts;
        }
    }
    timings
}

/// Drops the lines that the first `entries` do not lead to.
pub(super) fn without_unreachable(mut old: Lines, entries: usize) -> Lines {
    let mut kept: IdVec<LineId, LineId> = (0..entries).map(LineId::new).collect();
    let mut new_id = IdVec::filled(None, old.len());
    let mut lines = Lines::default();
    while lines.len() < kept.len() {
        let line = &mut old[kept[LineId::new(lines.len())]];
        let mut renumber = |id: LineId| *new_id[id].get_or_insert_with(|| kept.push(id));
        for (_, step) in line
            .actions
            .iter_mut()
            .filter(|(_, step)| step.arm == SHIFT)
        {
            step.target = renumber(LineId(step.target)).0;
        }
        for (_, target) in &mut line.gotos {
            *target = renumber(*target);
        }
        lines.push(Line {
            state: line.state,
            actions: std::mem::take(&mut line.actions),
            gotos: std::mem::take(&mut line.gotos),
        });
    }
    lines
}
