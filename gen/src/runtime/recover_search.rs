//! The cheapest edits that let parsing go on, after CPCT+ (Diekmann and Tratt, 2020).
//!
//! Inserting, deleting and replacing a token cost one each. Of the cheapest repairs, the one after
//! which parsing gets furthest wins, and of those the first that is tried. A single edit may also lie
//! some tokens before the error, as with Burke and Fisher. Candidates that come to the same stack at
//! the same position are one.

use super::alloc::collections::BTreeSet;
use super::alloc::vec::Vec;
use super::recover_probe::{Guess, Probe, mix};
use super::recover_source::{Recover, Source, Word};
use super::sketch::Verdict;

const COST_LIMIT: usize = 6;
/// The steps for all repairs of more than one edit. Their number grows too fast for more to pay.
const BREADTH: usize = 100_000;
/// A long run looks whether it has met another at one in so many positions.
const MEETING_PLACES: u64 = 8;

#[derive(Clone, Copy)]
struct Node {
    /// The node before it and the word between them, or `None` for a root.
    link: Option<(usize, Word)>,
    guess: Guess,
    position: usize,
}

struct Search<'s, 'p, S: Source> {
    probe: &'s mut Probe<'p, S>,
    insertable: &'s [u16],
    /// The position of the error.
    trouble: usize,
    nodes: Vec<Node>,
    seen: BTreeSet<u64>,
    /// The nodes that are to be given one more edit.
    open: Vec<usize>,
    /// How far parsing got, and from which node.
    best: Option<(usize, usize)>,
}

/// `roots` are the stacks and positions before the last few words, and then at the error. Returns
/// the root at which the repair starts, and its words.
pub fn search<S: Source>(
    probe: &mut Probe<'_, S>,
    insertable: &[u16],
    roots: &[(Guess, usize)],
) -> Option<(usize, Vec<Word>)> {
    let &(top, trouble) = roots.last()?;
    // After a failed action, the input may go on as it is.
    if probe.fits(top, trouble, S::Parser::ENOUGH_TOKENS) {
        return Some((roots.len() - 1, Vec::new()));
    }
    let nodes = roots.iter().map(|&(guess, position)| Node {
        link: None,
        guess,
        position,
    });
    let keys = roots.iter().map(|&(guess, at)| probe.key(guess, at));
    let mut search = Search {
        trouble,
        insertable,
        nodes: nodes.collect(),
        seen: keys.collect(),
        open: Vec::new(),
        best: None,
        probe,
    };
    for (root, &(_, position)) in roots.iter().enumerate().rev() {
        search.expand(root, position == trouble);
    }
    search.deepen();

    let (_, mut node) = search.best?;
    let mut words = Vec::new();
    while let Some((before, word)) = search.nodes[node].link {
        words.push(word);
        node = before;
    }
    words.reverse();
    Some((node, words))
}

impl<S: Source> Search<'_, '_, S> {
    fn deepen(&mut self) {
        let reserve = self.probe.fuel.saturating_sub(BREADTH);
        for _ in 1..COST_LIMIT {
            if self.best.is_some() {
                return;
            }
            let mut level = core::mem::take(&mut self.open);
            // If the steps run out, let it be among the repairs that open more than they close.
            level.sort_by_key(|&node| self.probe.height(self.nodes[node].guess));
            for node in level {
                if self.probe.fuel <= reserve {
                    return;
                }
                self.expand(node, true);
            }
        }
    }

    /// Tries each single edit. Those that keep the most of the user's text and meaning come first.
    fn expand(&mut self, node: usize, may_go_on: bool) {
        if self.probe.fuel == 0 || self.is_settled() {
            return;
        }
        let Node {
            guess, position, ..
        } = self.nodes[node];
        let punctuation = &S::Parser::INSERTABLE[..S::Parser::PUNCTUATION];
        let mut fitting = Vec::new();
        for &terminal in self.insertable {
            if let Ok(next) = self.probe.feed(guess, terminal) {
                fitting.push((!punctuation.contains(&terminal), terminal, next));
            }
        }
        fitting.sort_by_key(|&(is_other, _, next)| (is_other, self.probe.height(next)));
        let (first, others) = fitting.split_at(fitting.partition_point(|each| !each.0));

        let deletion = self.probe.deletion(guess, position);
        let insert = |&(_, terminal, next): &(bool, u16, Guess)| {
            (self.probe.insertion(terminal, position), next)
        };
        let mut edits: Vec<_> = first.iter().map(insert).collect();
        edits.extend(deletion.map(|word| (word, guess)));
        edits.extend(others.iter().map(insert));
        if let Some(word) = deletion {
            let replace =
                |&(_, terminal, next): &(_, u16, Guess)| (word.replaced_by(terminal), next);
            edits.extend(fitting.iter().map(replace));
        }
        for (word, next) in edits {
            if !self.is_settled() && self.seen.insert(self.probe.key(next, word.next)) {
                let child = self.add(node, word, next, may_go_on);
                // Words between two edits would be scanned with a context that is out of date.
                self.run(child, may_go_on && !S::Parser::SCANS_WITH_CONTEXT);
            }
        }
    }

    fn is_settled(&self) -> bool {
        self.best.is_some_and(|(reach, _)| reach == usize::MAX)
    }

    fn add(&mut self, before: usize, word: Word, guess: Guess, is_open: bool) -> usize {
        let node = self.nodes.len();
        self.nodes.push(Node {
            link: Some((before, word)),
            guess,
            position: word.next,
        });
        self.open.extend(is_open.then_some(node));
        node
    }

    /// Parses on from a node. If that fails soon, and it `may_go_on`, edits can follow on its way.
    fn run(&mut self, node: usize, may_go_on: bool) {
        let Node {
            mut guess,
            mut position,
            ..
        } = self.nodes[node];
        let (mark, open) = (self.probe.mark(), self.open.len());
        let (mut last, mut fitted) = (node, 0);
        let reach = loop {
            let word = match self.probe.read(guess, position) {
                (word, Ok(next)) => {
                    (guess, position) = (next, word.next);
                    word
                }
                (_, Err(Verdict::Accepted)) => break Some(usize::MAX),
                (_, Err(_)) => break (fitted >= S::Parser::ENOUGH_TOKENS).then_some(position),
            };
            fitted += usize::from(word.takes_input() && position > self.trouble);
            let is_near = fitted < S::Parser::ENOUGH_TOKENS;
            let looks = is_near || mix(0, position as u64) < u64::MAX / MEETING_PLACES;
            if looks && !self.seen.insert(self.probe.key(guess, position)) {
                break None;
            }
            if is_near && may_go_on {
                last = self.add(last, word, guess, true);
            }
        };
        if last == node || fitted >= S::Parser::ENOUGH_TOKENS {
            self.open.truncate(open);
            self.probe.release(mark);
        }
        if reach > self.best.map(|(reach, _)| reach) {
            self.best = reach.map(|reach| (reach, node));
        }
    }
}
