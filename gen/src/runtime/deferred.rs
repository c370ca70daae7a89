//! Reductions whose action cannot run yet, because the instance is still open.
//!
//! Such a reduction leaves its inputs on the value stacks and records a node. Once a later reduction
//! decides the instance, the values under it are set aside, and taken back one by one as the recorded
//! reductions run in their original order. Each value moves once, and nothing recurses.

use super::alloc::vec::Vec;
use super::driver::Actions;
use super::failure::Attempt;
use super::stack::{Entry, Place, Symbols};
use super::values::{out_of_step, pop};

/// Stands for the start of an empty symbol, until the token after it is taken.
const START_UNKNOWN: usize = usize::MAX;

/// A reduction that may have to wait, or may find that some of its symbols did.
pub struct Plan {
    pub length: usize,
    pub readings: &'static [Reading],
    /// The arm of all readings, if they share one.
    pub arm: Option<u32>,
    /// It has one reading, and that makes a value.
    pub is_decided: bool,
}

/// What the reduction means for one instance.
pub struct Reading {
    pub instance: u32,
    pub steps: &'static [Replay],
}

#[derive(Clone, Copy)]
pub enum Replay {
    /// The next symbol: a value on `stack`, or a node to be read as `instance`.
    Take {
        stack: u32,
        instance: u32,
    },
    Run(u32),
}

pub trait Deferring: Actions {
    fn waiting(&mut self) -> &mut Waiting<Self::Place>;
    /// `Actions::reduce` for an arm that is no plan.
    fn run(&mut self, arm: u32, symbols: Symbols<'_, Self::Place>) -> Attempt<usize, Self::Error>;
    /// Moves the top value of a stack to its twin, or back.
    fn transfer(&mut self, stack: u32, aside: bool);
}

/// Nodes are in postfix order, so those under the top of the stack come last.
pub struct Waiting<P> {
    pub nodes: Vec<Node>,
    pub children: Vec<Child<P>>,
    /// The depth of each symbol on the stack that is a node, and that node.
    pub roots: Vec<(usize, usize)>,
}

pub struct Node {
    pub plan: &'static Plan,
    pub first_child: usize,
}

#[derive(Clone, Copy)]
pub struct Child<P> {
    pub node: Option<usize>,
    place: P,
    end: usize,
}

enum Event<P> {
    Take { stack: u32, place: P, end: usize },
    Run(u32),
}

impl<P> Default for Waiting<P> {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            children: Vec::new(),
            roots: Vec::new(),
        }
    }
}

#[inline(never)]
pub fn reduce<D: Deferring>(
    parser: &mut D,
    plan: &'static Plan,
    symbols: Symbols<'_, D::Place>,
) -> Attempt<usize, D::Error> {
    let base = symbols.depth - plan.length;
    let waiting = parser.waiting();
    let has_nodes = waiting
        .roots
        .last()
        .is_some_and(|&(depth, _)| depth >= base);
    if let (false, Some(arm)) = (has_nodes, plan.arm) {
        return parser.run(arm, symbols);
    }
    let node = waiting.record(plan, symbols);
    if plan.is_decided {
        let events = waiting.unfold(node);
        replay(parser, &events, symbols.span(plan.length, plan.length).end)?;
    } else {
        waiting.roots.push((base, node));
    }
    Ok(plan.length)
}

impl<P: Place> Waiting<P> {
    fn record(&mut self, plan: &'static Plan, symbols: Symbols<'_, P>) -> usize {
        let base = symbols.depth - plan.length;
        let first_child = self.children.len();
        for depth in base..symbols.depth {
            let above = symbols.depth - depth - 1;
            self.children.push(Child {
                node: None,
                place: symbols.entries[depth].place,
                end: symbols.span(above, above).end,
            });
        }
        while self.roots.last().is_some_and(|&(depth, _)| depth >= base) {
            let (depth, node) = pop(&mut self.roots);
            self.children[first_child + depth - base].node = Some(node);
        }
        self.nodes.push(Node { plan, first_child });
        self.nodes.len() - 1
    }

    /// Decides the instance of every node under `root`, and forgets them all.
    fn unfold(&mut self, root: usize) -> Vec<Event<P>> {
        let mut events = Vec::new();
        let mut oldest = root;
        let mut open = Vec::from([(
            self.nodes[root].plan.readings[0].steps,
            self.nodes[root].first_child,
        )]);
        while let Some((steps, next_child)) = open.last_mut() {
            let Some((&step, rest)) = steps.split_first() else {
                open.pop();
                continue;
            };
            *steps = rest;
            let (stack, instance) = match step {
                Replay::Take { stack, instance } => (stack, instance),
                Replay::Run(arm) => {
                    events.push(Event::Run(arm));
                    continue;
                }
            };
            let Child { node, place, end } = self.children[*next_child];
            *next_child += 1;
            let Some(node) = node else {
                events.push(Event::Take { stack, place, end });
                continue;
            };
            oldest = oldest.min(node);
            let Node { plan, first_child } = self.nodes[node];
            match plan
                .readings
                .iter()
                .find(|reading| reading.instance == instance)
            {
                Some(reading) => open.push((reading.steps, first_child)),
                None => out_of_step(),
            }
        }
        self.children.truncate(self.nodes[oldest].first_child);
        self.nodes.truncate(oldest);
        events
    }
}

/// `end` is that of the last token before the events.
fn replay<D: Deferring>(
    parser: &mut D,
    events: &[Event<D::Place>],
    mut end: usize,
) -> Attempt<(), D::Error> {
    for event in events.iter().rev() {
        if let Event::Take { stack, .. } = *event {
            parser.transfer(stack, true);
        }
    }
    let mut entries: Vec<Entry<D::Place>> = Vec::new();
    for event in events {
        match *event {
            Event::Take {
                stack,
                place,
                end: its_end,
            } => {
                parser.transfer(stack, false);
                let empty = entries.iter_mut().rev();
                for entry in empty.take_while(|entry| entry.place.start() == START_UNKNOWN) {
                    entry.place = place;
                }
                entries.push(Entry::new(0, place));
                end = its_end;
            }
            Event::Run(arm) => {
                let depth = entries.len();
                match parser.run(
                    arm,
                    Symbols {
                        entries: &entries,
                        depth,
                        end,
                    },
                )? {
                    0 => entries.push(Entry::new(0, Place::new(START_UNKNOWN, end))),
                    length => entries.truncate(depth - length + 1),
                }
            }
        }
    }
    Ok(())
}
