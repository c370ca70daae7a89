//! Follows all ways through a network at once, one token at a time.
//!
//! An *item* is a state, the call that it runs in, and a position. There is one call for each
//! automaton and position, and the callers hang on it as a graph, so hidden left recursion and cycles
//! end. That leaves at most n² items and n³ links between them.

use super::alloc::vec::Vec;
use super::network::{CALL, DOUBTFUL, GUARDED, LAST, Move, Network, SHIFT};

pub const NONE: u32 = u32::MAX;
/// Marks a link's child as a terminal.
pub const TOKEN: u32 = 1 << 31;
/// The state of an item that stands for a finished call.
pub const DONE: u32 = (1 << 24) - 1;
/// Above its state, an item has a bit for each tied token that its guards have not refused.
const ANY_TOKEN: u32 = 0xFF << 24;

/// How an item was reached: from `before`, `by` a move, over a `child` that is a token or a `DONE`.
#[derive(Clone, Copy)]
pub struct Link {
    pub before: u32,
    pub by: u32,
    pub child: u32,
}

#[derive(Clone, Copy)]
pub struct Item {
    key: u32,
    pub call: u32,
    /// The previous item of the same call.
    sibling: u32,
    /// It only leads to older items, so following first links always ends.
    pub link: Link,
    /// `NONE` if there is no other link; else the next one, if links are kept.
    pub more: u32,
}

impl Item {
    #[inline(always)]
    pub fn state(&self) -> u32 {
        self.key & DONE
    }
}

#[derive(Clone, Copy)]
pub struct Call {
    key: u32,
    pub position: u32,
    last_item: u32,
    last_caller: u32,
    /// The previous call of the same automaton.
    previous: u32,
}

#[derive(Clone, Copy)]
struct Caller {
    item: u32,
    by: u32,
    previous: u32,
}

pub struct Chart<'n> {
    pub network: &'n Network<'n>,
    pub items: Vec<Item>,
    pub calls: Vec<Call>,
    /// Further links, each with the next of the same item.
    pub links: Vec<(Link, u32)>,
    /// The first item of each position that is settled.
    pub firsts: Vec<u32>,
    keeps_links: bool,
    callers: Vec<Caller>,
    last_calls: Vec<u32>,
    /// The shifts that lead to this position, and those that lead on.
    arrivals: Vec<Link>,
    departures: Vec<Link>,
    start: u32,
    /// How many items, calls, callers and links belong to earlier positions.
    settled: [usize; 4],
}

impl<'n> Chart<'n> {
    pub fn new(network: &'n Network<'n>, start: u32, keeps_links: bool) -> Self {
        Self {
            network,
            items: Vec::new(),
            calls: Vec::new(),
            links: Vec::new(),
            firsts: Vec::new(),
            keeps_links,
            callers: Vec::new(),
            last_calls: super::alloc::vec![NONE; network.callees],
            arrivals: Vec::new(),
            departures: Vec::new(),
            start,
            settled: [0; 4],
        }
    }

    /// The states in which the next token is awaited.
    #[inline(always)]
    pub fn waiting(&self) -> impl Iterator<Item = u32> + '_ {
        let targets = self
            .arrivals
            .iter()
            .map(|link| self.network.moves[link.by as usize].target());
        targets.chain(self.firsts.is_empty().then_some(self.start))
    }

    /// Ids are 31 bits. Memory would nearly always run out first.
    pub fn is_full(&self) -> bool {
        self.items
            .len()
            .max(self.links.len())
            .max(self.callers.len())
            > 1 << 30
    }

    /// Does all that can be done before a token, which may be any of several tied `terminals`.
    /// Returns a bit for each that can be shifted. `commit` or `retract` must follow.
    pub fn attempt(&mut self, terminals: &[u16]) -> u32 {
        if self.firsts.is_empty() {
            self.call(self.start | ANY_TOKEN);
        }
        for index in 0..self.arrivals.len() {
            let link = self.arrivals[index];
            self.advance(link, ANY_TOKEN);
        }
        let mut shifted = 0;
        let mut next = self.settled[0];
        while let Some(&item) = self.items.get(next) {
            if item.state() == DONE {
                self.resume(next as u32, item);
            } else if let [only] = *terminals {
                shifted |= self.follow(next as u32, item, only);
            } else {
                shifted |= self.follow_tied(next as u32, item, terminals);
            }
            next += 1;
        }
        shifted
    }

    #[inline(always)]
    pub fn commit(&mut self) {
        self.firsts.push(self.settled[0] as u32);
        self.settled = [
            self.items.len(),
            self.calls.len(),
            self.callers.len(),
            self.links.len(),
        ];
        core::mem::swap(&mut self.arrivals, &mut self.departures);
        self.departures.clear();
    }

    pub fn retract(&mut self) {
        for item in self.items.drain(self.settled[0]..).rev() {
            self.calls[item.call as usize].last_item = item.sibling;
        }
        for call in self.calls.drain(self.settled[1]..).rev() {
            self.last_calls[(call.key & DONE) as usize] = call.previous;
        }
        self.callers.truncate(self.settled[2]);
        self.links.truncate(self.settled[3]);
        self.departures.clear();
    }

    /// After the end of the input has been shifted: the item that every derivation leads to.
    pub fn finish(&mut self) -> u32 {
        let root = self.items.len() as u32;
        self.attempt(&[]);
        self.commit();
        root
    }

    #[inline(always)]
    fn follow(&mut self, id: u32, item: Item, terminal: u16) -> u32 {
        let mut shifted = 0;
        let mut next = self.network.first_move(item.state(), terminal);
        while let Some(by) = next {
            let step = self.network.moves[by as usize];
            shifted |= u32::from(step.kind() == SHIFT);
            self.make(id, item, (by, step), terminal, ANY_TOKEN);
            next = (!step.is(LAST)).then_some(by + 1);
        }
        shifted
    }

    /// A call or return that several of the terminals lead to is made once.
    #[cold]
    fn follow_tied(&mut self, id: u32, item: Item, terminals: &[u16]) -> u32 {
        let mut shifted = 0;
        let mut shared: Vec<(u32, Move, u32)> = Vec::new();
        for (index, &terminal) in terminals.iter().enumerate() {
            let bit = 1 << (24 + index.min(7));
            let mut next = self
                .network
                .first_move(item.state(), terminal)
                .filter(|_| item.key & bit != 0);
            while let Some(by) = next {
                let step = self.network.moves[by as usize];
                if step.kind() == SHIFT {
                    shifted |= 1 << index.min(31);
                    self.make(id, item, (by, step), terminal, ANY_TOKEN);
                } else if let Some(known) = shared.iter_mut().find(|known| known.1.is_like(step)) {
                    known.2 |= bit;
                } else {
                    shared.push((
                        by,
                        step,
                        if step.is(GUARDED) {
                            bit
                        } else {
                            item.key & ANY_TOKEN
                        },
                    ));
                }
                next = (!step.is(LAST)).then_some(by + 1);
            }
        }
        for (by, step, tokens) in shared {
            self.make(id, item, (by, step), 0, tokens);
        }
        shifted
    }

    #[inline(always)]
    fn make(&mut self, id: u32, item: Item, (by, step): (u32, Move), terminal: u16, tokens: u32) {
        let link = |child| Link {
            before: id,
            by,
            child,
        };
        match step.kind() {
            SHIFT => self.departures.push(link(TOKEN | u32::from(terminal))),
            CALL => {
                let call = self.call(step.1 | tokens) as usize;
                let previous = core::mem::replace(
                    &mut self.calls[call].last_caller,
                    self.callers.len() as u32,
                );
                self.callers.push(Caller {
                    item: id,
                    by,
                    previous,
                });
                // The call may have finished already, on no text. Later items will see this caller.
                let mut other = self.calls[call].last_item;
                while other != NONE {
                    let Item { key, sibling, .. } = self.items[other as usize];
                    if key & DONE == DONE && other < id {
                        self.advance(link(other), key & ANY_TOKEN);
                    }
                    other = sibling;
                }
            }
            _ => self.add(DONE | tokens, item.call, link(NONE), step.is(DOUBTFUL)),
        }
    }

    #[inline(always)]
    fn resume(&mut self, done: u32, item: Item) {
        let mut next = self.calls[item.call as usize].last_caller;
        while next != NONE {
            let Caller {
                item: before,
                by,
                previous,
            } = self.callers[next as usize];
            self.advance(
                Link {
                    before,
                    by,
                    child: done,
                },
                item.key & ANY_TOKEN,
            );
            next = previous;
        }
    }

    #[inline(always)]
    fn advance(&mut self, link: Link, tokens: u32) {
        let step = self.network.moves[link.by as usize];
        let call = self.items[link.before as usize].call;
        self.add(step.target() | tokens, call, link, step.is(DOUBTFUL));
    }

    #[inline(always)]
    fn call(&mut self, key: u32) -> u32 {
        let previous = self.last_calls[(key & DONE) as usize];
        let mut known = previous;
        while known != NONE && known as usize >= self.settled[1] {
            if self.calls[known as usize].key == key {
                return known;
            }
            known = self.calls[known as usize].previous;
        }
        let id = self.calls.len() as u32;
        self.last_calls[(key & DONE) as usize] = id;
        self.calls.push(Call {
            key,
            position: self.firsts.len() as u32,
            last_item: NONE,
            last_caller: NONE,
            previous,
        });
        let nowhere = Link {
            before: NONE,
            by: NONE,
            child: NONE,
        };
        self.add(key, id, nowhere, false);
        id
    }

    /// A call has no more items at one position than its automaton has states, so the search is short.
    #[inline(always)]
    fn add(&mut self, key: u32, call: u32, link: Link, is_doubtful: bool) {
        let sibling = self.calls[call as usize].last_item;
        let mut known = sibling;
        while known != NONE && known as usize >= self.settled[0] {
            let item = &mut self.items[known as usize];
            if item.key == key {
                let more = core::mem::replace(&mut item.more, self.links.len() as u32);
                if self.keeps_links {
                    self.links.push((link, more));
                }
                return;
            }
            known = item.sibling;
        }
        self.calls[call as usize].last_item = self.items.len() as u32;
        let more = if is_doubtful { 0 } else { NONE };
        self.items.push(Item {
            key,
            call,
            sibling,
            link,
            more,
        });
    }

    /// All links of an item of a chart that keeps them.
    pub fn links_of(&self, item: u32) -> impl Iterator<Item = Link> + '_ {
        let Item { link, more, .. } = self.items[item as usize];
        let all = core::iter::successors(Some((link, more)), |(_, next)| {
            self.links.get(*next as usize).copied()
        });
        all.map(|(link, _)| link)
    }

    /// How many tokens come before an item.
    pub fn position(&self, item: u32) -> usize {
        self.firsts.partition_point(|&first| first <= item) - 1
    }

    /// The names of exactly the terminals that can come next, sorted.
    pub fn expected(&mut self, names: &[&'static str]) -> Vec<&'static str> {
        let mut expected = Vec::new();
        for (terminal, &name) in (0..).zip(names) {
            if let (1, Err(place)) = (self.attempt(&[terminal]), expected.binary_search(&name)) {
                expected.insert(place, name);
            }
            self.retract();
        }
        expected.retain(|name| !name.is_empty());
        expected
    }
}
