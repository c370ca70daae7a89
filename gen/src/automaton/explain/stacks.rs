//! A parser that tries every action, over stacks that share their lower parts.
//!
//! It reduces by one production at a time, and only before a token that the production's guard
//! allows. So whatever it accepts has a true derivation, however the states were merged.

use std::collections::VecDeque;
use std::rc::Rc;

use super::contexts::Context;
use super::costs::Costs;
use crate::automaton::decisions::Decision;
use crate::automaton::graph::{Edge, GotoId, Label, StateId};
use crate::automaton::lanes::Lanes;
use crate::specialize::{ProductionId, TerminalId, TerminalSet};
use crate::util::{IdVec, Map, Sorting, define_id};

/// How many reductions may be tried before one token, and how many more for each nonterminal: every
/// entry of the stack may go through a long chain of rules.
const REDUCTION_LIMIT: usize = 300;
pub(super) const PER_NONTERMINAL: usize = 8;

define_id!(StackId);
define_id!(TrailId);

/// Some reductions and then a shift.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub trail: Option<TrailId>,
    pub terminal: TerminalId,
    pub to: StackId,
}

struct Stack {
    state: StateId,
    below: Option<StackId>,
    /// For each place, what it costs to finish the input once that place's rule has ended. Those
    /// beyond the kernel are added when something is first pushed on this stack.
    exits: Vec<u32>,
    remaining: u32,
    moves: Option<Rc<[Move]>>,
}

struct Actions {
    shifts: TerminalSet,
    reductions: Vec<(ProductionId, TerminalSet)>,
}

pub(super) struct Stacks<'s> {
    lanes: &'s Lanes<'s, 's>,
    costs: &'s Costs,
    obeys_precedence: bool,
    stacks: IdVec<StackId, Stack>,
    ids: Map<(Option<StackId>, StateId), StackId>,
    /// A reduction, and those before it.
    trails: IdVec<TrailId, (ProductionId, Option<TrailId>)>,
    actions: Map<StateId, Rc<Actions>>,
    /// The work done so far.
    pub steps: usize,
}

impl<'s> Stacks<'s> {
    pub(super) fn new(lanes: &'s Lanes<'s, 's>, costs: &'s Costs, obeys_precedence: bool) -> Self {
        Self {
            lanes,
            costs,
            obeys_precedence,
            stacks: IdVec::default(),
            ids: Map::default(),
            trails: IdVec::default(),
            actions: Map::default(),
            steps: 0,
        }
    }

    /// A lower bound on what it costs to finish the input. Zero once it is accepted.
    pub(super) fn remaining(&self, stack: StackId) -> u32 {
        self.stacks[stack].remaining
    }

    /// The reductions of a move, in order.
    pub(super) fn reductions(&self, of: Move) -> Vec<ProductionId> {
        let trail = std::iter::successors(of.trail, |&id| self.trails[id].1);
        let mut reductions: Vec<_> = trail.map(|id| self.trails[id].0).collect();
        reductions.reverse();
        reductions
    }

    pub(super) fn state(&self, stack: StackId) -> StateId {
        self.stacks[stack].state
    }

    pub(super) fn after(&mut self, context: &Context) -> StackId {
        let mut stack = match self.ids.get(&(None, context.start)) {
            Some(&known) => known,
            None => self.add(None, context.start, vec![0]),
        };
        for &(state, edge) in &context.edges {
            stack = self.push(stack, &self.lanes.graph.states[state].edges[edge as usize]);
        }
        stack
    }

    fn push(&mut self, below: StackId, edge: &Edge) -> StackId {
        self.steps += 1;
        if let Some(&known) = self.ids.get(&(Some(below), edge.target)) {
            return known;
        }
        self.close(below);
        let stack = &self.stacks[below];
        let sources = self.lanes.graph.states[stack.state].sources(edge).iter();
        let exits = sources.map(|&place| stack.exits[place as usize]).collect();
        self.add(Some(below), edge.target, exits)
    }

    pub(super) fn advance(&mut self, stack: StackId, label: Label) -> Option<StackId> {
        let edge = self.lanes.graph.states[self.stacks[stack].state].edge(label)?;
        Some(self.push(stack, edge))
    }

    pub(super) fn reduce(&mut self, mut stack: StackId, by: ProductionId) -> Option<StackId> {
        let production = &self.lanes.graph.instances.rules.productions[by];
        for _ in &production.rhs {
            stack = self.stacks[stack].below?;
        }
        self.advance(stack, Label::Goto(GotoId(production.lhs.0)))
    }

    /// Every way to take one more token, sorted by token.
    pub(super) fn moves(&mut self, from: StackId) -> Rc<[Move]> {
        if let Some(known) = &self.stacks[from].moves {
            return known.clone();
        }
        let graph = self.lanes.graph;
        let mut moves = Vec::new();
        let mut seen: Map<StackId, TerminalSet> = Map::default();
        let all = TerminalSet::full(graph.instances.terminals.len());
        let mut open = VecDeque::from([(from, None, all)]);
        // Empty rules can pile up without end.
        for _ in 0..REDUCTION_LIMIT + PER_NONTERMINAL * graph.instances.rules.nonterminals.len() {
            let Some((stack, trail, mut terminals)) = open.pop_front() else {
                break;
            };
            let actions = self.actions(self.stacks[stack].state);
            for (production, wanted) in &actions.reductions {
                if !wanted.intersects(&terminals) {
                    continue;
                }
                let Some(reduced) = self.reduce(stack, *production) else {
                    continue;
                };
                let mut new = wanted.clone();
                new.keep(&terminals);
                let known = seen.entry(reduced);
                let known = known.or_insert_with(|| graph.instances.no_terminals());
                new.subtract(known);
                if known.add(&new) {
                    open.push_back((reduced, Some(self.trails.push((*production, trail))), new));
                }
            }
            terminals.keep(&actions.shifts);
            for terminal in terminals.iter() {
                let to = self.advance(stack, Label::Shift(terminal));
                moves.extend(to.map(|to| Move {
                    trail,
                    terminal,
                    to,
                }));
            }
        }
        moves.order_by_key(|each| each.terminal);
        self.stacks[from].moves.insert(moves.into()).clone()
    }

    fn add(&mut self, below: Option<StackId>, state: StateId, exits: Vec<u32>) -> StackId {
        let mut remaining = u32::MAX;
        for (exit, &part) in exits.iter().zip(&self.lanes.graph.states[state].parts) {
            remaining = remaining.min(exit.saturating_add(self.costs.rests[part]));
        }
        self.steps += exits.len() / 4;
        let id = self.stacks.push(Stack {
            state,
            below,
            exits,
            remaining,
            moves: None,
        });
        self.ids.insert((below, state), id);
        id
    }

    fn close(&mut self, id: StackId) {
        let Stack { state, exits, .. } = &mut self.stacks[id];
        let state = &self.lanes.graph.states[*state];
        let mut is_settled = exits.len() == state.parts.len();
        exits.resize(state.parts.len(), u32::MAX);
        while !is_settled {
            is_settled = true;
            self.steps += state.calls.len() / 32;
            for call in &state.calls {
                let exit = exits[call.from].saturating_add(self.costs.rests[call.after]);
                if exit < exits[call.to] {
                    exits[call.to] = exit;
                    // Calls are ordered by caller.
                    is_settled &= call.to > call.from;
                }
            }
        }
    }

    fn actions(&mut self, state: StateId) -> Rc<Actions> {
        if let Some(known) = self.actions.get(&state) {
            return known.clone();
        }
        let graph = self.lanes.graph;
        let completions = graph.completions(state, &self.lanes.possible.sets[state]);
        let mut shifts = graph.shifted(state);
        let mut unreduced = graph.instances.no_terminals();
        let contested = graph.contested(state, &completions);
        self.steps += completions.len() * (1 + contested.len());
        for terminal in contested.iter().filter(|_| self.obeys_precedence) {
            let decision = graph.decide(state, &completions, terminal);
            if matches!(decision, Decision::Reduce(_) | Decision::Forbid) {
                shifts.remove(terminal);
            }
            if matches!(decision, Decision::Shift | Decision::Forbid) {
                unreduced.insert(terminal);
            }
        }
        let reductions = completions.into_iter().map(|mut completion| {
            completion.terminals.subtract(&unreduced);
            (completion.production, completion.terminals)
        });
        let reductions = reductions.collect();
        let actions = Rc::new(Actions { shifts, reductions });
        self.actions.insert(state, actions.clone());
        actions
    }
}
