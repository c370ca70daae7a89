//! The ways on that skip input: to the grammar's `error` symbol, or, where no short repair is found,
//! to a place that fits once some open constructs are closed.

use super::alloc::collections::{BTreeMap, BTreeSet};
use super::alloc::vec::Vec;
use super::lexeme::{END, NO_MATCH};
use super::recover_probe::{Guess, Probe};
use super::recover_source::{Recover, Source, Word};
use super::sketch::Verdict;
use super::stack::Place;

/// Before the end of the input, at most so many constructs are closed, in at most so many steps.
const NEAR_CLOSINGS: usize = 12;
const NEAR_STEPS: usize = 200_000;
/// The stacks that are looked at to close one construct.
const CLOSING_BREADTH: usize = 5_000;
/// So many of the innermost places for `error` are tried, within so many symbols of each other.
const ERROR_PLACES: usize = 8;
const ERROR_DISTANCE: usize = 1_000;

/// What last closed a construct, by the three states on top of the stack.
pub type Closings = BTreeMap<[Option<u32>; 3], Vec<u16>>;

pub struct Closer<'c> {
    pub insertable: &'c [u16],
    pub known: &'c mut Closings,
}

/// Deletes the least input after which one of `guesses` fits for so many tokens. Returns the first
/// that does, or `None` at the end of the input, and the deletion.
fn skip_until<S: Source>(
    probe: &mut Probe<'_, S>,
    guesses: &[Guess],
    from: usize,
    tokens: usize,
    must_delete: bool,
) -> (Option<usize>, Option<Word>) {
    let mut deleted: Option<Word> = None;
    while probe.fuel > 0 {
        let position = deleted.map_or(from, |word| word.next);
        if deleted.is_some() || !must_delete {
            let mut all = guesses.iter();
            if let Some(found) = all.position(|&guess| probe.fits(guess, position, tokens)) {
                return (Some(found), deleted);
            }
        }
        let Some(more) = probe.deletion(guesses[0], position) else {
            break;
        };
        let start = deleted.unwrap_or(more).lexeme.start;
        deleted = Some(Word::made(
            NO_MATCH,
            start..more.lexeme.end,
            from,
            more.next,
        ));
    }
    (None, deleted)
}

/// The part of the stack that stays under `error`, and that symbol. `top` has real entries alone.
pub fn resume<S: Source>(
    probe: &mut Probe<'_, S>,
    top: Guess,
    from: usize,
    must_delete: bool,
) -> Option<(Guess, Word)> {
    let symbol = S::Parser::ERROR_SYMBOL?;
    let (mut places, mut shifted) = (Vec::<Guess>::new(), Vec::new());
    let mut next = Some(top);
    while let Some(place) = next.filter(|_| places.len() < ERROR_PLACES && probe.fuel > 0) {
        if (places.last()).is_some_and(|last| last.depth - place.depth > ERROR_DISTANCE) {
            break;
        }
        let is_new = places.iter().all(|known| known.state != place.state);
        if let (true, Ok(after)) = (is_new, probe.feed(place, symbol)) {
            places.push(place);
            shifted.push(after);
        }
        next = probe.below(place);
    }
    places.first()?;
    let (found, deleted) = skip_until(probe, &shifted, from, 1, must_delete);
    let kept = places[found?];
    let mut word = deleted.map_or(probe.insertion(symbol, from), |word| {
        word.replaced_by(symbol)
    });
    if let Some(dropped) = probe.entries[kept.depth..top.depth].first() {
        word.lexeme.start = word.lexeme.start.min(dropped.place.start());
    }
    Some((kept, word))
}

impl Closer<'_> {
    /// `top` has real entries alone. Fails if the input ends, and no insertions complete it.
    pub fn skip<S: Source>(
        &mut self,
        probe: &mut Probe<'_, S>,
        top: Guess,
        from: usize,
        must_delete: bool,
    ) -> Option<Vec<Word>> {
        let (mut terminals, mut guesses) = (Vec::new(), Vec::from([top]));
        probe.within(NEAR_STEPS, |probe| {
            self.close(probe, &mut terminals, &mut guesses, NEAR_CLOSINGS)
        });
        let (found, deleted) =
            skip_until(probe, &guesses, from, S::Parser::ENOUGH_TOKENS, must_delete);
        match found {
            Some(count) => terminals.truncate(count),
            None if must_delete && deleted.is_none() => return None,
            None => self.close(probe, &mut terminals, &mut guesses, usize::MAX)?,
        }
        let inserted = terminals.iter().map(|&each| probe.insertion(each, from));
        Some(inserted.chain(deleted).collect())
    }

    /// Adds terminals, and the stack after each, until the input could end.
    fn close<S: Source>(
        &mut self,
        probe: &mut Probe<'_, S>,
        terminals: &mut Vec<u16>,
        guesses: &mut Vec<Guess>,
        constructs: usize,
    ) -> Option<()> {
        for _ in 0..constructs {
            let mut guess = *guesses.last()?;
            if is_complete(probe, guess) {
                return Some(());
            }
            for &terminal in self.closing(probe, guess)? {
                guess = probe.feed(guess, terminal).ok()?;
                terminals.push(terminal);
                guesses.push(guess);
            }
        }
        None
    }

    /// Terminals that complete the input, or reduce some more of the real stack.
    fn closing<S: Source>(&mut self, probe: &mut Probe<'_, S>, guess: Guess) -> Option<&[u16]> {
        let below = probe.below(guess);
        let top = [
            Some(guess),
            below,
            below.and_then(|below| probe.below(below)),
        ];
        let key = top.map(|each| each.map(|guess| guess.state));
        let mark = probe.mark();
        let still_closes = self.known.get(&key).is_some_and(|terminals| {
            let after = (terminals.iter()).try_fold(guess, |at, &each| probe.feed(at, each));
            after.is_ok_and(|after| after.depth < guess.depth || is_complete(probe, after))
        });
        if !still_closes {
            let found = self.shortest_closing(probe, guess)?;
            self.known.insert(key, found);
        }
        probe.release(mark);
        self.known.get(&key).map(Vec::as_slice)
    }

    /// Breadth first. Stacks of one height that agree in their last two states count as one.
    fn shortest_closing<S: Source>(
        &self,
        probe: &mut Probe<'_, S>,
        start: Guess,
    ) -> Option<Vec<u16>> {
        let mut nodes = Vec::from([(start, 0, END)]);
        let mut seen = BTreeSet::new();
        let (mut level, mut best) = (0..1, None);
        while best.is_none() && !level.is_empty() && nodes.len() < CLOSING_BREADTH {
            let next_level = nodes.len();
            for before in level {
                for &terminal in self.insertable {
                    let Ok(after) = probe.feed(nodes[before].0, terminal) else {
                        continue;
                    };
                    let height = probe.height(after);
                    let below = probe.below(after).map(|below| below.state);
                    if !seen.insert((after.state, below, after.depth, height)) {
                        continue;
                    }
                    if after.depth < start.depth || is_complete(probe, after) {
                        let rank = (self.lowest_next(probe, after), height, nodes.len());
                        best = Some(best.map_or(rank, |best| rank.min(best)));
                    }
                    nodes.push((after, before, terminal));
                }
            }
            level = next_level..nodes.len();
        }
        let (_, _, mut node) = best?;
        let mut terminals = Vec::new();
        while node > 0 {
            terminals.push(nodes[node].2);
            node = nodes[node].1;
        }
        terminals.reverse();
        Some(terminals)
    }

    /// How little of the real stack one more token can leave; `None` if the input could end. An
    /// operator reduces as much as a closing bracket does, and only this tells them apart.
    fn lowest_next<S: Source>(&self, probe: &mut Probe<'_, S>, guess: Guess) -> Option<usize> {
        if is_complete(probe, guess) {
            return None;
        }
        let fed = self.insertable.iter().map(|&each| probe.feed(guess, each));
        Some(
            fed.flatten()
                .fold(guess.depth, |lowest, after| lowest.min(after.depth)),
        )
    }
}

fn is_complete<S: Source>(probe: &mut Probe<'_, S>, guess: Guess) -> bool {
    matches!(probe.feed(guess, END), Err(Verdict::Accepted))
}
