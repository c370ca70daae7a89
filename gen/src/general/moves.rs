//! Folds each run of reductions into the shift, call or return that it leads to, so that the parser
//! takes one step for all of it.

use super::automata::{Automata, NodeId};
use super::lookaheads::Lookaheads;
use super::plain::{Plain, ReadingId};
use super::{Tables, Writing};
use crate::runtime::network::{
    CALL, DOUBTFUL, FLAG_BITS, GUARDED, LAST, Move, PEND_FIRST, RETURN, SHIFT, UNWIND,
};
use crate::specialize::{Instances, SkipSetId, TerminalId, TerminalSet};
use crate::tables::comb::SparseRow;
use crate::util::{Id, IdVec, Map, Sorting};

/// Longer runs of forced reductions are left to the next move. A cycle of them would never end.
const FORCED_LIMIT: usize = 64;

/// Turns one set of automata into rows of the tables.
pub(super) struct Folder<'f> {
    instances: &'f Instances<'f>,
    plain: &'f Plain,
    automata: &'f Automata<'f>,
    lookaheads: Lookaheads,
    /// For the quick automata, what stands for each production: the first with the same arm, and
    /// whether that only passes a value on. The full automata keep every reduction as it is.
    stand_ins: Option<&'f IdVec<ReadingId, (ReadingId, bool)>>,
    /// The runtime's number for the first callee.
    first_callee: usize,
    numbers: Map<NodeId, u32>,
    unwritten: Vec<NodeId>,
}

/// A state that some reductions lead to, and the terminals for which they do.
struct Reached {
    node: NodeId,
    terminals: TerminalSet,
    operations: Vec<u32>,
    is_guarded: bool,
}

impl<'f> Folder<'f> {
    pub(super) fn new(
        instances: &'f Instances<'f>,
        (plain, automata): (&'f Plain, &'f Automata<'f>),
        stand_ins: Option<&'f IdVec<ReadingId, (ReadingId, bool)>>,
        first_callee: usize,
    ) -> Self {
        let firsts = automata.callees.iter().map(|(_, node)| *node);
        Self {
            instances,
            plain,
            automata,
            lookaheads: Lookaheads::new(automata, instances.terminals.len()),
            stand_ins,
            first_callee,
            numbers: firsts.clone().zip(first_callee as u32..).collect(),
            unwritten: firsts.collect(),
        }
    }

    pub(super) fn write(mut self, tables: &mut Tables, writing: &mut Writing) {
        let instances = self.instances;
        let skips_of = |callee| self.plain.skips[self.automata.callees[callee].0];
        let own_skips = instances
            .skip_sets
            .entries()
            .filter(|_| instances.skip_sets.len() > 1);
        let after_gaps: Vec<_> = own_skips
            .map(|(id, skips)| {
                let follows = self.lookaheads.follows_from(
                    self.automata,
                    instances.terminals.len(),
                    |callee| skips_of(callee) == id,
                );
                (id, skips, follows)
            })
            .collect();
        while let Some(node) = self.unwritten.pop() {
            let number = self.numbers[&node];
            let mut candidates = self.lookaheads.of(self.automata, node);
            writing.rows[number as usize] = self.row(node, candidates.clone(), tables, writing);
            if after_gaps.is_empty() {
                candidates.add(&instances.skip_sets[SkipSetId(0)]);
            }
            // A gap belongs to the innermost rule that goes on after it.
            for (id, skips, follows) in &after_gaps {
                let (opening, callee) = (
                    &self.lookaheads.openings[node],
                    self.automata.nodes[node].callee,
                );
                let mut remaining = instances.no_terminals();
                if self.plain.skips[self.automata.callees[callee].0] == *id {
                    remaining.add(&opening.first);
                }
                remaining.add_masked(&follows[callee], &opening.passing);
                if !remaining.is_empty() {
                    remaining.add(skips);
                    candidates.add(skips);
                    tables.gaps.push([
                        number,
                        writing.sets.intern((*skips).clone()).0,
                        writing.sets.intern(remaining).0,
                    ]);
                }
            }
            tables.candidates[number as usize] = writing.sets.intern(candidates).0;
        }
    }

    fn row(
        &mut self,
        node: NodeId,
        terminals: TerminalSet,
        tables: &mut Tables,
        writing: &mut Writing,
    ) -> SparseRow {
        let mut moves: Vec<(TerminalId, Move)> = Vec::new();
        let mut doubtful = self.instances.no_terminals();
        let mut seen: Map<NodeId, TerminalSet> = Map::default();
        let mut open = vec![Reached {
            node,
            terminals,
            operations: Vec::new(),
            is_guarded: false,
        }];
        while let Some(mut reached) = open.pop() {
            // Two runs to one state are an ambiguity, perhaps endless. The full automata sort it out.
            if self.stand_ins.is_some() {
                let seen = seen
                    .entry(reached.node)
                    .or_insert_with(|| self.instances.no_terminals());
                doubtful.add_masked(&reached.terminals, seen);
                reached.terminals.subtract(seen);
                seen.add(&reached.terminals);
            }
            self.add_moves(&reached, &mut moves, tables, writing);
            for &(production, node) in &self.automata.nodes[reached.node].reductions {
                let mut terminals = self.lookaheads.of(self.automata, node);
                terminals.keep(&reached.terminals);
                production
                    .refused
                    .iter()
                    .for_each(|refused| terminals.subtract(refused));
                if !terminals.is_empty() {
                    let mut operations = reached.operations.clone();
                    self.add_operations(&production.operations, &mut operations);
                    let is_guarded = reached.is_guarded || production.refused.is_some();
                    open.push(Reached {
                        node,
                        terminals,
                        operations,
                        is_guarded,
                    });
                }
            }
        }
        moves.order_by_key(|(terminal, _)| terminal.0);
        let lists = moves.chunk_by(|a, b| a.0 == b.0).map(|group| {
            let terminal = group[0].0;
            let mut list: Vec<_> = group.iter().map(|(_, step)| *step).collect();
            for (index, step) in list.iter_mut().enumerate() {
                step.0 |= if doubtful.contains(terminal) {
                    DOUBTFUL
                } else {
                    0
                };
                step.0 |= if index + 1 == group.len() { LAST } else { 0 };
            }
            (terminal.0, writing.move_list(list, tables).into())
        });
        lists.collect()
    }

    fn add_moves(
        &mut self,
        reached: &Reached,
        moves: &mut Vec<(TerminalId, Move)>,
        tables: &mut Tables,
        writing: &mut Writing,
    ) {
        let automata = self.automata;
        let node = &automata.nodes[reached.node];
        let mut wanted: Vec<(u32, Option<NodeId>, u32, Vec<TerminalId>)> = Vec::new();
        for &(terminal, target) in node
            .shifts
            .iter()
            .filter(|(terminal, _)| reached.terminals.contains(*terminal))
        {
            wanted.push((SHIFT, Some(target), 0, vec![terminal]));
        }
        for &(callee, after) in &node.calls {
            let opening = &self.lookaheads.openings[automata.callees[callee].1];
            let mut terminals = opening.first.clone();
            terminals.add_masked(&self.lookaheads.of(automata, after), &opening.passing);
            terminals.keep(&reached.terminals);
            wanted.push((
                CALL,
                Some(after),
                (self.first_callee + callee.index()) as u32,
                terminals.iter().collect(),
            ));
        }
        if node.returns {
            let mut terminals = self.lookaheads.follows[node.callee].clone();
            terminals.keep(&reached.terminals);
            wanted.push((RETURN, None, 0, terminals.iter().collect()));
        }
        for (kind, target, callee, terminals) in
            wanted.into_iter().filter(|each| !each.3.is_empty())
        {
            let mut after = Vec::new();
            let target = target.map_or(0, |target| {
                let is_last = kind == SHIFT && terminals[0] == TerminalId::END;
                let target = if is_last {
                    target
                } else {
                    self.after_forced(target, &mut after)
                };
                self.number(target, tables, writing)
            });
            let flags = kind
                | if reached.is_guarded && kind != SHIFT {
                    GUARDED
                } else {
                    0
                };
            let before = writing.operation_list(&reached.operations, tables);
            let step = Move(
                target << FLAG_BITS | flags,
                callee,
                before,
                writing.operation_list(&after, tables),
            );
            moves.extend(terminals.into_iter().map(|terminal| (terminal, step)));
        }
    }

    /// Follows the reductions that need no lookahead, so that fewer states need a row.
    fn after_forced(&self, mut id: NodeId, operations: &mut Vec<u32>) -> NodeId {
        for _ in (0..FORCED_LIMIT).filter(|_| self.stand_ins.is_some()) {
            let node = &self.automata.nodes[id];
            let [(production, next)] = node.reductions[..] else {
                break;
            };
            if node.returns
                || !node.shifts.is_empty()
                || !node.calls.is_empty()
                || production.refused.is_some()
            {
                break;
            }
            self.add_operations(&production.operations, operations);
            id = next;
        }
        id
    }

    fn add_operations(&self, new: &[u32], operations: &mut Vec<u32>) {
        operations.extend(new.iter().filter_map(|&operation| match self.stand_ins {
            Some(stand_ins) if operation != UNWIND => {
                let (stand_in, only_passes) = stand_ins[ReadingId(operation >> 2)];
                let kind = operation & 3;
                (!only_passes || kind == PEND_FIRST)
                    .then_some(super::plain::operation(kind, stand_in))
            }
            _ => Some(operation),
        }));
    }

    fn number(&mut self, node: NodeId, tables: &mut Tables, writing: &mut Writing) -> u32 {
        *self.numbers.entry(node).or_insert_with(|| {
            self.unwritten.push(node);
            tables.candidates.push(0);
            writing.rows.push(Vec::new());
            writing.rows.len() as u32 - 1
        })
    }
}
