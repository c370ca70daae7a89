//! Finds inputs that show a conflict.
//!
//! Two parsers start from one stack, take the conflict's two actions, and are then fed the same
//! tokens, shortest input first. If both accept, that input has two derivations. Failing that, each
//! finishes on its own.

use super::contexts::{self, Context};
use super::costs::{Costs, LONGEST};
use super::frontier::Frontier;
use super::prefix;
use super::stacks::{Move, PER_NONTERMINAL, StackId, Stacks};
use crate::automaton::graph::Label;
use crate::automaton::inadequacies::Conflict;
use crate::automaton::lanes::{Lanes, Wish};
use crate::specialize::{ProductionId, Symbol, TerminalId};

/// How many ways to the conflict are tried.
const CONTEXTS: usize = 6;
/// For one parser to finish, which it does without a detour unless guards are in its way.
const STEPS_TO_FINISH: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Shift(TerminalId),
    Reduce(ProductionId),
}

/// Two derivations of whole inputs, each as a parser would go through it.
pub(super) struct Example {
    pub sides: [Vec<Event>; 2],
    /// The index of the event at which the sides part.
    pub fork: usize,
}

impl Example {
    pub(super) fn tokens(&self, side: usize) -> impl Iterator<Item = TerminalId> {
        self.sides[side].iter().filter_map(|event| match event {
            Event::Shift(terminal) => Some(*terminal),
            Event::Reduce(_) => None,
        })
    }

    pub(super) fn is_ambiguous(&self) -> bool {
        self.tokens(0).eq(self.tokens(1))
    }
}

/// What a side does at the conflict: reduce, or else shift.
type Choice = Option<ProductionId>;

pub(super) struct Finder<'s> {
    lanes: &'s Lanes<'s, 's>,
    costs: &'s Costs,
    /// With and without regard to precedence.
    parsers: [Stacks<'s>; 2],
    /// The work done so far.
    pub steps: usize,
}

impl<'s> Finder<'s> {
    pub(super) fn new(lanes: &'s Lanes<'s, 's>, costs: &'s Costs) -> Self {
        Self {
            lanes,
            costs,
            parsers: [true, false].map(|obeys| Stacks::new(lanes, costs, obeys)),
            steps: 0,
        }
    }

    /// Roughly how long an example will be.
    pub(super) fn estimate(&mut self, conflict: &Conflict) -> u32 {
        let contexts = self.contexts(conflict, 1);
        let stacks = &mut self.parsers[0];
        let steps_before = stacks.steps;
        let shortest = contexts.first().and_then(|context| {
            let stack = stacks.after(context);
            let moves = first_moves(stacks, stack, Some(conflict.reduce), conflict.terminal);
            let rest = moves.iter().map(|each| stacks.remaining(each.to)).min()?;
            Some(rest.saturating_add(context.cost + self.costs.terminals[conflict.terminal]))
        });
        self.steps += stacks.steps - steps_before;
        shortest.unwrap_or(u32::MAX)
    }

    /// An input with two derivations if `limit` steps find one, or else two inputs. There is none if
    /// all are very long, or if guards leave no way to finish.
    pub(super) fn example(&mut self, conflict: &Conflict, limit: usize) -> Option<Example> {
        let choices = [Some(conflict.reduce), conflict.rival];
        let (graph, terminal) = (self.lanes.graph, conflict.terminal);
        let contexts = self.contexts(conflict, CONTEXTS);

        if let Some((index, ends)) = self.finish(0, &contexts, terminal, choices, limit)
            && let Some(example) = self.assemble(&contexts[index], terminal, ends)
        {
            return Some(example);
        }
        let limit =
            STEPS_TO_FINISH + 2 * PER_NONTERMINAL * graph.instances.rules.nonterminals.len();
        let mut tries = (0..2).flat_map(|parser| contexts.chunks(1).map(move |one| (parser, one)));
        tries.find_map(|(parser, one)| {
            let mut alone = |choice| self.finish(parser, one, terminal, [choice; 2], limit);
            let (_, [first, _]) = alone(choices[0])?;
            let (_, [second, _]) = alone(choices[1])?;
            self.assemble(&one[0], terminal, [first, second])
        })
    }

    /// Up to `count` ways to the conflict.
    fn contexts(&mut self, conflict: &Conflict, count: usize) -> Vec<Context> {
        let wishes = self.wishes(conflict);
        contexts::find(
            self.lanes,
            self.costs,
            conflict.state,
            wishes,
            count,
            &mut self.steps,
        )
    }

    /// The lookaheads that must hold for the conflict to arise.
    fn wishes(&self, conflict: &Conflict) -> [Option<Wish>; 2] {
        let graph = self.lanes.graph;
        [Some(conflict.reduce), conflict.rival].map(|choice| {
            let mut parts = graph.states[conflict.state].parts.iter();
            let production = choice?;
            let place = parts.position(|&id| graph.parts[id].complete.contains(&production))?;
            Some((place, conflict.terminal))
        })
    }

    /// The shortest input that both choices accept: its context's index, and the events from there on.
    fn finish(
        &mut self,
        parser: usize,
        contexts: &[Context],
        terminal: TerminalId,
        choices: [Choice; 2],
        limit: usize,
    ) -> Option<(usize, [Vec<Event>; 2])> {
        let (costs, stacks) = (self.costs, &mut self.parsers[parser]);
        let steps_before = stacks.steps;
        let price = |stacks: &Stacks, [first, second]: [Move; 2], before: u32| {
            let remaining = stacks.remaining(first.to).max(stacks.remaining(second.to));
            (before + costs.terminals[first.terminal], remaining)
        };
        let mut frontier = Frontier::new(1);
        for (index, context) in contexts.iter().enumerate().rev() {
            let stack = stacks.after(context);
            let moves = choices.map(|choice| first_moves(stacks, stack, choice, terminal));
            for both in pairs(&moves[0], &moves[1], choices[0] == choices[1]) {
                let price = price(stacks, both, context.cost);
                frontier.push(None, (index, both), both.map(|each| each.to), price);
            }
        }

        let mut goal = None;
        while let Some(visit) = frontier.pop() {
            let [first, second] = visit.node;
            let remaining = stacks.remaining(first);
            if remaining == 0 {
                goal = Some(visit);
                break;
            }
            let is_too_long = visit.cost.saturating_add(remaining) > LONGEST;
            if is_too_long || frontier.steps() + stacks.steps - steps_before > limit {
                break;
            }
            for both in pairs(&stacks.moves(first), &stacks.moves(second), first == second) {
                let node = both.map(|each| each.to);
                frontier.push(Some(visit), (0, both), node, price(stacks, both, 0));
            }
        }
        self.steps += frontier.steps() + stacks.steps - steps_before;

        let path: Vec<_> = frontier.steps_back(goal?).collect();
        let events = |side: usize| {
            let mut events = Vec::from_iter(choices[side].map(Event::Reduce));
            for (_, both) in path.iter().rev() {
                events.extend(stacks.reductions(both[side]).into_iter().map(Event::Reduce));
                events.push(Event::Shift(both[side].terminal));
            }
            events
        };
        Some((path.last()?.0, [events(0), events(1)]))
    }

    /// Puts a text for the context in front of each side's `ends`.
    fn assemble(
        &self,
        context: &Context,
        terminal: TerminalId,
        mut ends: [Vec<Event>; 2],
    ) -> Option<Example> {
        let graph = self.lanes.graph;
        let start = graph
            .parts
            .productions(graph.states[context.start].parts[0]);
        let accept = start.map(Event::Reduce).next()?;
        ends.iter_mut().for_each(|events| events.push(accept));
        let symbols = [0, 1].map(|side| self.symbols_below(context.edges.len(), &ends[side]));
        let symbols = [&symbols[0][..], &symbols[1][..]];
        let mut sides = prefix::derive(graph.instances, self.costs, symbols, terminal)?;
        let fork = sides[0].len();
        for (side, end) in sides.iter_mut().zip(ends) {
            side.extend(end);
        }
        Some(Example { sides, fork })
    }

    /// What `events` take the `height` entries on their stack to be. A joint goto leaves that open
    /// until the entry is reduced.
    fn symbols_below(&self, mut height: usize, events: &[Event]) -> Vec<Symbol> {
        let mut backwards = Vec::new();
        let mut untouched = height;
        for event in events {
            if let Event::Reduce(id) = *event {
                let rhs = &self.lanes.graph.instances.rules.productions[id].rhs;
                height -= rhs.len();
                backwards.extend(rhs[..untouched.saturating_sub(height)].iter().rev());
                untouched = untouched.min(height);
            }
            height += 1;
        }
        backwards.reverse();
        backwards
    }
}

fn first_moves(
    stacks: &mut Stacks,
    from: StackId,
    choice: Choice,
    terminal: TerminalId,
) -> Vec<Move> {
    let Some(production) = choice else {
        let to = stacks.advance(from, Label::Shift(terminal));
        let trail = None;
        return Vec::from_iter(to.map(|to| Move {
            trail,
            terminal,
            to,
        }));
    };
    let Some(reduced) = stacks.reduce(from, production) else {
        return Vec::new();
    };
    let mut moves = stacks.moves(reduced).to_vec();
    moves.retain(|each| each.terminal == terminal);
    moves
}

/// The moves of both sides over the same token, first token last. Sides that have met stay together.
fn pairs(firsts: &[Move], seconds: &[Move], have_met: bool) -> Vec<[Move; 2]> {
    if have_met {
        return firsts.iter().rev().map(|&each| [each; 2]).collect();
    }
    let mut pairs = Vec::new();
    let mut end = seconds.len();
    for &first in firsts.iter().rev() {
        while end > 0 && seconds[end - 1].terminal.0 > first.terminal.0 {
            end -= 1;
        }
        let before = seconds[..end].iter().rev();
        let alike = before.take_while(|second| second.terminal == first.terminal);
        pairs.extend(alike.map(|&second| [first, second]));
    }
    pairs
}
