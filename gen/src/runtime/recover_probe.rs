//! Tries tokens out for a repair. Unlike a `Sketch`, a `Guess` is copied in constant time, and every
//! step is paid for.

use super::alloc::vec::Vec;
use super::lexeme::NO_MATCH;
use super::recover_source::{PlaceOf, Source, Word};
use super::sketch::Verdict;
use super::stack::{Cursor, Entry};
use super::tables::{ACCEPT, ERROR, FORBIDDEN, SHIFT, Tables};

/// Scanning this many bytes costs as much as one step.
const BYTES_PER_STEP: usize = 16;

/// A stack that is the first `depth` real entries, and then a chain of links.
#[derive(Clone, Copy)]
pub struct Guess {
    pub state: u32,
    pub depth: usize,
    /// 0 for none.
    top: usize,
}

impl Guess {
    pub fn new(state: u32, depth: usize) -> Self {
        Self {
            state,
            depth,
            top: 0,
        }
    }

    pub fn at(cursor: Cursor) -> Self {
        Self::new(cursor.state, cursor.depth)
    }
}

#[derive(Clone, Copy, Default)]
struct Link {
    state: u32,
    below: usize,
    /// Both are of the chain that ends here.
    length: usize,
    hash: u64,
}

pub struct Probe<'p, S: Source> {
    pub source: &'p mut S,
    pub entries: &'p [Entry<PlaceOf<S>>],
    /// The steps that are left. Without any, no token fits.
    pub fuel: usize,
    links: Vec<Link>,
    refused: Vec<u16>,
}

pub fn mix(hash: u64, more: u64) -> u64 {
    let product = (hash.wrapping_add(1) ^ more.rotate_left(32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ product >> 29
}

impl<'p, S: Source> Probe<'p, S> {
    pub fn new(source: &'p mut S, entries: &'p [Entry<PlaceOf<S>>]) -> Self {
        Self {
            source,
            entries,
            fuel: usize::MAX,
            links: Vec::from([Link::default()]),
            refused: Vec::new(),
        }
    }

    /// Runs `work` on at most so much of the fuel.
    pub fn within<T>(&mut self, fuel: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let held_back = self.fuel.saturating_sub(fuel);
        self.fuel -= held_back;
        let result = work(self);
        self.fuel += held_back;
        result
    }

    /// The steps taken since it was made.
    pub fn spent(&self) -> usize {
        usize::MAX - self.fuel
    }

    pub fn mark(&self) -> usize {
        self.links.len()
    }

    /// The guesses made since the mark must not be used again.
    pub fn release(&mut self, mark: usize) {
        self.links.truncate(mark);
    }

    pub fn height(&self, guess: Guess) -> usize {
        guess.depth + self.links[guess.top].length
    }

    /// A collision would only cost the search one candidate.
    pub fn key(&self, guess: Guess, position: usize) -> u64 {
        let stack = mix(self.links[guess.top].hash, guess.state.into());
        mix(mix(stack, guess.depth as u64), position as u64)
    }

    /// The stack without its last symbol.
    pub fn below(&self, guess: Guess) -> Option<Guess> {
        if guess.top == 0 {
            let depth = guess.depth.checked_sub(1)?;
            return Some(Guess::new(self.entries[depth].state, depth));
        }
        let Link { state, below, .. } = self.links[guess.top];
        Some(Guess {
            state,
            top: below,
            ..guess
        })
    }

    fn push(&mut self, guess: &mut Guess) {
        let below = self.links[guess.top];
        self.links.push(Link {
            state: guess.state,
            below: guess.top,
            length: below.length + 1,
            hash: mix(below.hash, guess.state.into()),
        });
        guess.top = self.links.len() - 1;
    }

    /// The stack after `terminal`, if that is shifted.
    pub fn feed(&mut self, mut guess: Guess, terminal: u16) -> Result<Guess, Verdict> {
        let (mark, limit) = (self.mark(), self.source.parser().stack_limit());
        let verdict = loop {
            if self.fuel == 0 || self.links[guess.top].length > limit {
                break Verdict::Dead;
            }
            self.fuel -= 1;
            let step = self.source.parser().action(guess.state, terminal);
            match step.arm {
                ERROR => break Verdict::Dead,
                FORBIDDEN => break Verdict::Forbidden,
                ACCEPT => break Verdict::Accepted,
                SHIFT => {
                    self.push(&mut guess);
                    guess.state = step.target;
                    return Ok(guess);
                }
                _ => {}
            }
            let length = self.source.parser().length(step.arm);
            for _ in usize::from(step.shifts)..length {
                guess = self.below(guess).unwrap_or(guess);
            }
            self.push(&mut guess);
            guess.state = self.source.parser().goto(guess.state, step.target);
            if step.shifts {
                return Ok(guess);
            }
        };
        self.release(mark);
        Err(verdict)
    }

    /// Scans with the exact set of candidates, and feeds the result.
    pub fn read(&mut self, guess: Guess, position: usize) -> (Word, Result<Guess, Verdict>) {
        self.refused.clear();
        loop {
            let word = self.source.read(guess.state, position, &self.refused);
            let (terminal, scanned) = (word.lexeme.terminal, self.source.scanned(word));
            let fed = self.feed(guess, terminal);
            self.fuel = self.fuel.saturating_sub(scanned / BYTES_PER_STEP);
            if terminal == NO_MATCH || !matches!(fed, Err(Verdict::Dead)) {
                return (word, fed);
            }
            self.refused.push(terminal);
        }
    }

    /// Whether the input goes on from here for so many tokens, or to a good end.
    pub fn fits(&mut self, mut guess: Guess, mut position: usize, mut tokens: usize) -> bool {
        let mark = self.mark();
        let fits = loop {
            match self.read(guess, position) {
                (word, Ok(next)) => {
                    (guess, position) = (next, word.next);
                    tokens -= usize::from(word.takes_input());
                }
                (_, Err(verdict)) => break verdict == Verdict::Accepted,
            }
            if tokens == 0 {
                break true;
            }
        };
        self.release(mark);
        fits
    }

    pub fn deletion(&mut self, guess: Guess, position: usize) -> Option<Word> {
        let mark = self.mark();
        let (word, _) = self.read(guess, position);
        self.release(mark);
        self.source.deletion(guess.state, word)
    }

    pub fn insertion(&self, terminal: u16, position: usize) -> Word {
        let offset = self.source.offset(position);
        Word::made(terminal, offset..offset, position, position)
    }

    /// As `Sketch::expected`.
    pub fn expected(&mut self, guess: Guess) -> Vec<&'static str> {
        let (mark, mut expected) = (self.mark(), Vec::new());
        for terminal in 0..self.source.parser().names().len() {
            let name = self.source.parser().names()[terminal];
            let fed = self.feed(guess, terminal as u16);
            self.release(mark);
            let is_welcome = !name.is_empty() && matches!(fed, Ok(_) | Err(Verdict::Accepted));
            if let (true, Err(place)) = (is_welcome, expected.binary_search(&name)) {
                expected.insert(place, name);
            }
        }
        expected
    }
}
