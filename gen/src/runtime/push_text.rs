//! Recognises a text that grows, without running actions.
//!
//! A token is *settled* if no further input could change it or any token before it. Settled tokens
//! go on the stack for good. The others are tried out on a sketch, as if the input ended there.

use super::alloc::vec::Vec;
use super::error::ParseError;
use super::lexeme::{Lexeme, NO_MATCH};
use super::push::{Shortcuts, Status};
use super::push_scan::{Lexicon, Stream};
use super::sets;
use super::sketch::{Sketch, Verdict};
use super::stack::{Cursor, Entry};
use super::text::token_or_character;

pub struct Recognizer<L: Lexicon> {
    pub status: Status,
    stream: Stream<L>,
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
            stream: Stream::default(),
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
        self.stream.next_round();
        let result = self.read(input, before.depth);
        if result.is_err() {
            self.entries.truncate(before.depth - self.lifted.len());
            let lifted = self.lifted.iter().rev();
            self.entries
                .extend(lifted.map(|&state| Entry::new(state, ())));
            (self.at, self.stream) = (before, Stream::default());
        }
        result.map_err(|error| error.located(input.as_ref()))
    }

    pub fn expected(&self) -> Vec<&'static str> {
        let name = |&terminal: &u16| self.stream.lexicon.names()[usize::from(terminal)];
        let mut expected: Vec<_> = self.welcome.iter().map(name).collect();
        expected.retain(|name| !name.is_empty());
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
                    let limit = self.stream.lexicon.stack_limit();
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
        let verdict = (self.shortcuts).feed(&self.stream.lexicon, entries, &mut next, terminal);
        (verdict, next)
    }

    /// What the exact candidates give. Those of a merged state will do if their winner fits.
    fn scan(&mut self, input: &L::Input, sketch: &Sketch, at: Cursor) -> Scanned {
        let mut set = self.stream.lexicon.candidates(at.state);
        let (mut lexeme, mut is_open) = self.stream.scan(input, set, at);
        let mut hope = None;
        if is_open || self.try_out(sketch, lexeme.terminal).0 == Some(Verdict::Dead) {
            let (mut welcome, mut forbidden) = (Vec::new(), Vec::new());
            for terminal in 0..self.stream.lexicon.names().len() as u16 {
                match self.try_out(sketch, terminal).0 {
                    Some(Verdict::Dead) => set = sets::without(set, &[terminal]),
                    Some(Verdict::Forbidden) => forbidden.push(terminal),
                    _ => welcome.push(terminal),
                }
            }
            (lexeme, is_open) = self.stream.scan(input, set, at);
            // A token that `nonassoc` rules out is scanned, but gives no hope.
            let mut allowed_may_come = || {
                let allowed = sets::without(set, &forbidden);
                let (other, is_open) = self.stream.scan(input, allowed, at);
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
        let expected = sketch.expected(&self.stream.lexicon, &self.entries);
        let end = self.stream.end_of_any(input, at, start);
        let span = token_or_character(input.as_ref(), start, end);
        ParseError::unexpected_text(span, expected, input.as_ref())
    }
}
