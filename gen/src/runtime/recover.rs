//! Parses on after errors.
//!
//! The actions run some words behind the scanner. So a bad token never causes one to run, and a
//! repair may still change the words between. Work is counted in steps of the tables, and the sum
//! for all errors is linear in the length of the input.

use super::alloc::vec::Vec;
use super::driver::Halt;
use super::error::ParseError;
use super::recover_closing::{Closer, Closings, resume};
use super::recover_probe::{Guess, Probe};
use super::recover_report::Recovered;
use super::recover_search::search;
use super::recover_source::{ErrorOf, PlaceOf, Recover, Source, Word};
use super::recover_stacks::{Builder, Fault, Scout, Stop};
use super::sketch::Verdict;
use super::stack::Place;
use super::tables::Tables;

/// How many words before an error a repair can change.
const LAG: usize = 128;
/// The search at one error gets a quarter of the spare steps, within these bounds.
const FEWEST_STEPS: usize = 2_000;
const MOST_STEPS: usize = 4_000_000;
/// The steps for all else that errors cause, such as walks down a deep stack.
const UPKEEP: usize = 50_000_000;
/// What each position of the input adds to the spare steps, and to the upkeep.
const STEPS_PER_POSITION: usize = 256;
/// After so many repairs in one place, the next must delete input.
const STRIKES: usize = 3;

type Outcome<S> = Result<(), Stop<ErrorOf<S>>>;

struct Recovery<S: Source> {
    source: S,
    scout: Scout,
    builder: Builder<PlaceOf<S>>,
    /// The words that the scout has taken and the builder has not.
    queue: Vec<Word>,
    errors: Vec<ParseError<ErrorOf<S>>>,
    /// A terminal is taken out once its action refuses its sample.
    insertable: Vec<u16>,
    closings: Closings,
    spare: usize,
    /// The position up to which input has added to `spare`.
    credited: usize,
    upkeep: usize,
    /// The builder's position at the last error, its least depth there, and the repairs in vain.
    streak: Option<(usize, usize, usize)>,
    /// The position of the last syntax error.
    reported: Option<usize>,
    /// An action that starts before this offset is given repaired input, so its failure is no news.
    repaired: usize,
}

/// A way past an error.
struct Mend {
    /// For the `error` symbol, the part of the stack that stays.
    kept: Option<Guess>,
    words: Vec<Word>,
}

/// With a value, the entry point's own is on top of its stack.
pub fn parse<S: Source>(mut source: S, start: u32) -> Recovered<(), ErrorOf<S>> {
    let limit = source.parser().stack_limit();
    let mut recovery = Recovery {
        scout: Scout::new(start, limit),
        builder: Builder::new(start, limit),
        queue: Vec::new(),
        errors: Vec::new(),
        insertable: S::Parser::INSERTABLE.into(),
        closings: Closings::new(),
        spare: 4 * MOST_STEPS,
        credited: 0,
        upkeep: (source.length().saturating_mul(STEPS_PER_POSITION)).saturating_add(UPKEEP),
        streak: None,
        reported: None,
        repaired: 0,
        source,
    };
    let mut outcome = Ok(());
    let value = loop {
        outcome = match outcome {
            Ok(()) => recovery.read_on(),
            Err(Stop::Failed(fault)) => recovery.after_failure(*fault),
            Err(Stop::Accepted) => break Some(()),
            Err(Stop::GivenUp) => break None,
        };
    };
    let mut errors = recovery.errors;
    errors.sort_by_key(|error| error.0.span.start);
    Recovered { value, errors }
}

impl<S: Source> Recovery<S> {
    fn read_on(&mut self) -> Outcome<S> {
        let lag = if S::Parser::SCANS_WITH_CONTEXT {
            0
        } else {
            LAG
        };
        loop {
            let word = (self.source).next(&mut self.scout.stack.entries, self.scout.at);
            if self.source.is_stalled(word) {
                return self.after_syntax_error(word, false);
            }
            match self.scout.take(self.source.parser(), word) {
                Ok(()) => self.queue.push(word),
                Err(Halt::Stuck) => return self.after_syntax_error(word, true),
                Err(Halt::Accepted) => {
                    self.queue.push(word);
                    return self.build(self.queue.len());
                }
                Err(_) => return self.too_deep(word),
            }
            if self.queue.len() > 4 * lag {
                self.build(self.queue.len() - lag)?;
            }
        }
    }

    /// Runs the actions of the first words of the queue.
    #[inline(never)]
    fn build(&mut self, count: usize) -> Outcome<S> {
        for word in self.queue.drain(..count) {
            self.builder.take(&mut self.source, word)?;
            if let (true, Some(error)) = (word.is_made, self.errors.last_mut()) {
                let name = self.source.parser().names()[usize::from(word.lexeme.terminal)];
                let span = word.lexeme.start..word.lexeme.end;
                (error.0.edits).push((span, (!word.is_deletion()).then_some(name)));
            }
        }
        Ok(())
    }

    #[cold]
    fn too_deep(&mut self, word: Word) -> Outcome<S> {
        self.build(self.queue.len())?;
        let (span, limit) = (
            word.lexeme.start..word.lexeme.end,
            self.source.parser().stack_limit(),
        );
        self.errors.push(ParseError::too_deep(span, limit));
        Err(Stop::GivenUp)
    }

    #[cold]
    fn after_syntax_error(&mut self, word: Word, may_go_on: bool) -> Outcome<S> {
        let is_repeated = self
            .streak
            .is_some_and(|streak| streak.0 == self.builder.position);
        let keeps_all = is_repeated || S::Parser::ERROR_SYMBOL.is_some();
        let changeable = if keeps_all { 0 } else { LAG };
        self.build(self.queue.len().saturating_sub(changeable))?;

        let mut probe = Probe::new(&mut self.source, &self.builder.stack.entries);
        let mut queued = self.queue.iter();
        let top = queued.try_fold(Guess::at(self.builder.at), |guess, word| {
            probe.feed(guess, word.lexeme.terminal)
        });
        let expected = top.map(|top| probe.expected(top)).unwrap_or_default();
        self.upkeep = self.upkeep.saturating_sub(probe.spent());

        let mend = match may_go_on {
            true => self.find_mend(word.from, None)?,
            false => self.build(self.queue.len()).map(|()| None)?,
        };
        self.report(self.scout.at.state, word, expected);
        self.make(mend)
    }

    fn report(&mut self, state: u32, word: Word, expected: Vec<&'static str>) {
        if Some(word.from) > self.reported {
            self.reported = Some(word.from);
            let error = self.source.unexpected(state, word, expected);
            self.errors.push(error);
        }
    }

    /// What the action was given has no value any more, so it counts as deleted.
    #[cold]
    fn after_failure(&mut self, fault: Fault<ErrorOf<S>>) -> Outcome<S> {
        self.queue.clear();
        let (word, position) = (fault.word, self.builder.position);
        let is_bad_token = fault.is_token && !word.is_made && word.takes_input();
        if fault.is_token && word.is_made {
            self.insertable.retain(|&each| each != word.lexeme.terminal);
        } else if is_bad_token || fault.failure.span.start >= self.repaired {
            let hidden = fault
                .early
                .is_some_and(|next| self.is_refused(Guess::at(next)));
            if !hidden {
                self.errors.push(ParseError::failed(*fault.failure));
            }
        }
        self.rewind();

        let end = self.source.offset(position);
        let lost = fault.start.min(end)..end;
        let mut mend = self.find_mend(position, Some(lost.start))?;
        if mend.as_ref().is_none_or(|mend| mend.kept.is_none()) {
            let terminal = word.lexeme.terminal;
            if is_bad_token && self.insertable.contains(&terminal) {
                let words = Vec::from([word.replaced_by(terminal)]);
                mend = Some(Mend { kept: None, words });
            } else if let (false, Some(error)) = (lost.is_empty(), self.errors.last_mut()) {
                error.0.edits.push((lost.clone(), None));
            }
        }
        self.repaired = self.repaired.max(end + usize::from(lost.is_empty()));
        self.make(mend)
    }

    /// Reports the next token if it cannot come. Canonical LR(1) would not have run the action.
    fn is_refused(&mut self, guess: Guess) -> bool {
        let mut probe = Probe::new(&mut self.source, &self.builder.stack.entries);
        let (word, fed) = probe.read(guess, self.builder.position);
        let is_refused = matches!(fed, Err(Verdict::Dead | Verdict::Forbidden));
        let expected = is_refused.then(|| probe.expected(guess));
        self.upkeep = self.upkeep.saturating_sub(probe.spent());
        if let Some(expected) = expected {
            self.report(guess.state, word, expected);
        }
        is_refused
    }

    fn rewind(&mut self) {
        let work = self.builder.rewind(self.source.parser());
        self.upkeep = self.upkeep.saturating_sub(work);
    }

    /// Counts one more repair, and tells whether too many have been made here.
    fn must_delete(&mut self) -> bool {
        let (position, depth) = (self.builder.position, self.builder.at.depth);
        let (lowest, strikes) = match self.streak {
            Some((last, lowest, strikes)) if last == position => {
                (lowest.min(depth), strikes + usize::from(depth >= lowest))
            }
            _ => (depth, 0),
        };
        self.streak = Some((position, lowest, strikes));
        strikes >= STRIKES
    }

    /// `lost` is where the text of a failed action starts. The builder takes the words that stay,
    /// and if an action fails there, the error is met again or goes with that action's text.
    fn find_mend(
        &mut self,
        position: usize,
        lost: Option<usize>,
    ) -> Result<Option<Mend>, Stop<ErrorOf<S>>> {
        let must_delete = self.must_delete();
        let found = self.find_near(position, lost, must_delete);
        self.build(found.as_ref().map_or(self.queue.len(), |found| found.0))?;
        let mend = found.map(|found| found.1).or_else(|| {
            let mut closer = Closer {
                insertable: &self.insertable,
                known: &mut self.closings,
            };
            let top = Guess::at(self.builder.at);
            let mut probe = Probe::new(&mut self.source, &self.builder.stack.entries);
            let words = probe.within(self.upkeep, |probe| {
                closer.skip(probe, top, position, must_delete)
            });
            self.upkeep = self.upkeep.saturating_sub(probe.spent());
            words.map(|words| Mend { kept: None, words })
        });
        Ok(mend.filter(|_| self.upkeep > 0))
    }

    /// The `error` symbol or a short repair, and how many words of the queue stay before it.
    fn find_near(
        &mut self,
        position: usize,
        lost: Option<usize>,
        must_delete: bool,
    ) -> Option<(usize, Mend)> {
        let earned = position
            .saturating_sub(self.credited)
            .saturating_mul(STEPS_PER_POSITION);
        self.spare = self.spare.saturating_add(earned);
        self.credited = self.credited.max(position);
        let steps = (self.spare / 4).clamp(FEWEST_STEPS, MOST_STEPS);

        let mut probe = Probe::new(&mut self.source, &self.builder.stack.entries);
        let mut top = Guess::at(self.builder.at);
        let mut roots = Vec::new();
        for word in &self.queue {
            roots.push((top, word.from));
            top = probe.feed(top, word.lexeme.terminal).ok()?;
        }
        roots.push((top, position));

        let mut found = probe.within(steps, |probe| {
            let (kept, mut word) = resume(probe, top, position, must_delete)?;
            word.lexeme.start = word.lexeme.start.min(lost.unwrap_or(usize::MAX));
            let (kept, words) = (Some(kept), Vec::from([word]));
            Some((0, Mend { kept, words }))
        });
        if found.is_none() && !must_delete {
            let repair = probe.within(steps, |probe| search(probe, &self.insertable, &roots));
            found = repair.map(|(root, words)| (root, Mend { kept: None, words }));
        }
        self.spare = self.spare.saturating_sub(probe.spent());
        found
    }

    fn make(&mut self, mend: Option<Mend>) -> Outcome<S> {
        let mend = mend.ok_or(Stop::GivenUp)?;
        self.queue.clear();
        if let Some(kept) = mend.kept.filter(|kept| kept.depth < self.builder.at.depth) {
            let at = &mut self.builder.at;
            let before = self.builder.stack.entries[kept.depth].place.before();
            (at.state, at.depth, at.last_end) = (kept.state, kept.depth, before.min(at.last_end));
            self.rewind();
        }
        self.upkeep = self.upkeep.saturating_sub(self.scout.join(&self.builder));
        for word in mend.words {
            if word.is_made {
                self.repaired = self
                    .repaired
                    .max(word.lexeme.end.max(word.lexeme.start + 1));
            }
            if self.scout.take(self.source.parser(), word).is_err() {
                return self.too_deep(word);
            }
            self.queue.push(word);
        }
        self.build(self.queue.len())
    }
}
