//! Recognises a text that grows, without running actions.
//!
//! A token is *settled* if no further input could change it or any token before it. Settled tokens
//! go on the stack for good. The others are tried out on a sketch, as if the input ended there.

use super::alloc::vec::Vec;
use super::error::ParseError;
use super::lexeme::{Lexeme, NO_MATCH};
use super::push::{Shortcuts, Status};
use super::sets;
use super::sketch::{Sketch, Verdict};
use super::stack::{Cursor, Entry};
use super::tables::Tables;
use super::text::token_or_character;

/// The tables and the scanner. The default value remembers nothing of any input.
pub trait Lexicon: Tables + Default {
    type Input: AsRef<[u8]> + ?Sized;
    type Set: AsMut<[u64]> + Copy;

    fn candidates(&self, state: u32) -> Self::Set;
    fn nameable(&self) -> Self::Set;
    /// The next lexeme after `from`, and whether more input could have changed it.
    fn scan(
        &mut self,
        input: &Self::Input,
        set: &Self::Set,
        at: Cursor,
        from: usize,
    ) -> (Lexeme, bool);
}

pub struct Recognizer<L> {
    pub status: Status,
    lexicon: L,
    /// The stack after the settled tokens, with no entry to spare.
    entries: Vec<Entry<()>>,
    at: Cursor,
    shortcuts: Shortcuts,
    /// The terminals that can come next.
    welcome: Vec<u16>,
    /// The states that this feed has taken off the stack as it found it, top first.
    lifted: Vec<u32>,
}

struct Scanned {
    lexeme: Lexeme,
    is_open: bool,
    /// If more input could bring a token that fits here: the terminals that fit.
    hope: Option<Vec<u16>>,
}

impl<L: Lexicon> Recognizer<L> {
    pub fn new(start: u32, empty: &L::Input) -> Self {
        let mut recognizer = Self {
            status: Status::Incomplete,
            lexicon: L::default(),
            entries: Vec::new(),
            at: Cursor::new(start),
            shortcuts: Shortcuts::default(),
            welcome: Vec::new(),
            lifted: Vec::new(),
        };
        // No input at all is a prefix of every sentence.
        _ = recognizer.feed::<()>(empty);
        recognizer
    }

    /// `input` goes on from the last one that was not refused. After an error all is as it was.
    pub fn feed<E>(&mut self, input: &L::Input) -> Result<Status, ParseError<E>> {
        let before = self.at;
        self.lifted.clear();
        let result = self.read(input, before.depth);
        if result.is_err() {
            self.entries.truncate(before.depth - self.lifted.len());
            let lifted = self.lifted.iter().rev();
            self.entries
                .extend(lifted.map(|&state| Entry::new(state, ())));
            (self.at, self.lexicon) = (before, L::default());
        }
        result.map_err(|error| error.located(input.as_ref()))
    }

    pub fn expected(&self) -> Vec<&'static str> {
        let name = |&terminal: &u16| self.lexicon.names()[usize::from(terminal)];
        let mut expected: Vec<_> = self.welcome.iter().map(name).collect();
        expected.sort_unstable();
        expected.dedup();
        expected
    }

    fn read<E>(&mut self, input: &L::Input, first_depth: usize) -> Result<Status, ParseError<E>> {
        let (mut sketch, mut at) = (Sketch::new(self.at), self.at);
        let (mut is_settled, mut has_ended, mut hope) = (true, false, None);
        let status = loop {
            let scanned = self.scan(input, &sketch, at);
            let lexeme = scanned.lexeme;
            is_settled &= !scanned.is_open;
            // Tokens that are inserted at the very end do not narrow what may be fed next.
            if !has_ended {
                hope = scanned.hope.or(hope);
            }
            has_ended = lexeme.start == input.as_ref().len();
            match self.try_out(&sketch, lexeme.terminal) {
                (Some(Verdict::Shifted), next) => sketch = next,
                (Some(Verdict::Accepted), _) => break Status::Complete,
                _ if hope.is_some() => break Status::Incomplete,
                (Some(_), _) => return Err(self.unexpected(input, &sketch, at, lexeme.start)),
                (None, _) => {
                    let limit = self.lexicon.stack_limit();
                    return Err(ParseError::too_deep(lexeme.start..lexeme.end, limit));
                }
            }
            at.state = sketch.state;
            if lexeme.start < lexeme.end {
                at.last_end = lexeme.end;
            }
            if is_settled {
                self.settle(&mut sketch, first_depth);
                at.depth = sketch.depth;
                self.at = at;
            }
        };
        (self.status, self.welcome) = (status, hope.unwrap_or_default());
        Ok(status)
    }

    fn settle(&mut self, sketch: &mut Sketch, first_depth: usize) {
        let untouched = first_depth - self.lifted.len();
        let lost = self.entries[sketch.depth.min(untouched)..untouched].iter();
        self.lifted.extend(lost.rev().map(|entry| entry.state));
        self.entries.truncate(sketch.depth);
        let above = sketch.above.drain(..);
        self.entries
            .extend(above.map(|state| Entry::new(state, ())));
        sketch.depth = self.entries.len();
    }

    fn try_out(&mut self, sketch: &Sketch, terminal: u16) -> (Option<Verdict>, Sketch) {
        let (entries, mut next) = (&mut self.entries, sketch.clone());
        let verdict = (self.shortcuts).feed(&self.lexicon, entries, &mut next, terminal);
        (verdict, next)
    }

    /// What the exact candidates give. Those of a merged state will do if their winner fits.
    fn scan(&mut self, input: &L::Input, sketch: &Sketch, at: Cursor) -> Scanned {
        let mut set = self.lexicon.candidates(at.state);
        let (mut lexeme, mut is_open) = self.lexicon.scan(input, &set, at, at.last_end);
        let mut hope = None;
        if is_open || self.try_out(sketch, lexeme.terminal).0 == Some(Verdict::Dead) {
            let (mut welcome, mut forbidden) = (Vec::new(), Vec::new());
            for terminal in 0..self.lexicon.names().len() as u16 {
                match self.try_out(sketch, terminal).0 {
                    Some(Verdict::Dead) => set = sets::without(set, &[terminal]),
                    Some(Verdict::Forbidden) => forbidden.push(terminal),
                    _ => welcome.push(terminal),
                }
            }
            (lexeme, is_open) = self.lexicon.scan(input, &set, at, at.last_end);
            // A token that `nonassoc` rules out is scanned, but gives no hope.
            let mut allowed_may_come = || {
                let allowed = sets::without(set, &forbidden);
                let (other, is_open) = self.lexicon.scan(input, &allowed, at, at.last_end);
                is_open || other.terminal != NO_MATCH
            };
            hope = (is_open && (forbidden.is_empty() || allowed_may_come())).then_some(welcome);
        }
        Scanned {
            lexeme,
            is_open,
            hope,
        }
    }

    #[cold]
    fn unexpected<E>(
        &mut self,
        input: &L::Input,
        sketch: &Sketch,
        at: Cursor,
        start: usize,
    ) -> ParseError<E> {
        let expected = sketch.expected(&self.lexicon, &self.entries);
        let nameable = self.lexicon.nameable();
        let (any, _) = self.lexicon.scan(input, &nameable, at, start);
        let span = token_or_character(input.as_ref(), start, any.end);
        ParseError::unexpected_text(span, expected, input.as_ref())
    }
}
