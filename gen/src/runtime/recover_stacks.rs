//! The two stacks of a recovering parser. The scout has states alone, and runs ahead. The builder
//! runs the actions, on words that the scout has found to fit, so it never has to undo one.

use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::driver::{Actions, Halt, NO_REDUCTION, advance};
use super::failure::{Attempt, Failure};
use super::lexeme::Lexeme;
use super::recover_source::{ErrorOf, Recover, Source, Word};
use super::stack::{Cursor, Entry, Place, Stack, Symbols};
use super::tables::{FIRST_REDUCTION, SHIFT, Step, Tables};

pub struct Scout {
    pub stack: Stack<()>,
    /// Its `last_end` is a position.
    pub at: Cursor,
    /// So many entries have stayed as they were when it last joined the builder.
    shared: usize,
}

/// A parser without its actions.
struct Idle<'i, T> {
    tables: &'i T,
    lowest: usize,
}

impl Scout {
    pub fn new(start: u32, limit: usize) -> Self {
        Self {
            stack: Stack::new(limit),
            at: Cursor::new(start),
            shared: 0,
        }
    }

    #[inline(always)]
    pub fn take(&mut self, tables: &impl Tables, word: Word) -> Result<(), Halt<()>> {
        if !word.is_deletion() {
            let lowest = self.shared;
            let mut idle = Idle { tables, lowest };
            let next = advance(&mut idle, &mut self.stack, self.at, word.lexeme);
            self.shared = idle.lowest;
            self.at = next?;
        }
        self.at.last_end = word.next;
        Ok(())
    }

    /// Goes back to where the builder is. Returns how many entries that took.
    pub fn join<P>(&mut self, builder: &Builder<P>) -> usize {
        let changed = self.shared.min(builder.at.depth)..builder.at.depth;
        for depth in changed.clone() {
            let entry = Entry::new(builder.stack.entries[depth].state, ());
            self.stack.put(depth, entry);
        }
        self.shared = builder.at.depth;
        self.at = Cursor {
            last_end: builder.position,
            ..builder.at
        };
        changed.len()
    }
}

impl<T: Tables> Tables for Idle<'_, T> {
    #[inline(always)]
    fn action(&self, state: u32, terminal: u16) -> Step {
        self.tables.action(state, terminal)
    }

    #[inline(always)]
    fn goto(&self, state: u32, column: u32) -> u32 {
        self.tables.goto(state, column)
    }

    fn length(&self, arm: u32) -> usize {
        self.tables.length(arm)
    }

    fn names(&self) -> &[&'static str] {
        self.tables.names()
    }

    fn stack_limit(&self) -> usize {
        self.tables.stack_limit()
    }
}

impl<T: Tables> Actions for Idle<'_, T> {
    type Place = ();
    type Error = ();
    const HAS_EMPTY_TOKENS: bool = false;

    #[inline(always)]
    fn shift(&mut self, _: Lexeme) -> Attempt<(), ()> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, arm: u32, symbols: Symbols<'_, ()>) -> Attempt<usize, ()> {
        if arm < FIRST_REDUCTION {
            return Ok(NO_REDUCTION);
        }
        let length = self.tables.length(arm);
        self.lowest = self.lowest.min(symbols.depth - length);
        Ok(length)
    }
}

pub struct Builder<P> {
    pub stack: Stack<P>,
    /// Its `last_end` is an offset, for spans.
    pub at: Cursor,
    pub position: usize,
    /// The stack of each value, as of the last `rewind`.
    ledger: Vec<u32>,
    /// For each entry that `is_noted`, how much of the ledger belongs to the symbols below it.
    marks: Vec<usize>,
    /// How often each stack is in the ledger.
    lengths: Vec<usize>,
}

/// Why parsing cannot simply go on.
pub enum Stop<E> {
    Accepted,
    GivenUp,
    Failed(Box<Fault<E>>),
}

/// An action that failed. The builder is left under its symbols, and must `rewind` to there.
pub struct Fault<E> {
    pub failure: Box<Failure<E>>,
    pub word: Word,
    /// It is the word's own action.
    pub is_token: bool,
    /// Where the text starts that has lost its value.
    pub start: usize,
    /// As in `Halt::FailedEarly`.
    pub early: Option<Cursor>,
}

impl<P: Place> Builder<P> {
    pub fn new(start: u32, limit: usize) -> Self {
        Self {
            stack: Stack::new(limit),
            at: Cursor::new(start),
            position: 0,
            ledger: Vec::new(),
            marks: Vec::new(),
            lengths: Vec::new(),
        }
    }

    /// `driver::advance`, for a word that fits, within the stack's limit.
    #[inline(always)]
    pub fn take<S>(&mut self, source: &mut S, word: Word) -> Result<(), Stop<ErrorOf<S>>>
    where
        S: Source<Parser: Actions<Place = P>>,
    {
        let (lexeme, mut at) = (word.lexeme, self.at);
        let mut is_shifted = word.is_deletion();
        while !is_shifted {
            let step = source.parser().action(at.state, lexeme.terminal);
            let entry = Entry::new(at.state, P::new(lexeme.start, at.last_end));
            is_shifted = step.shifts;
            if is_shifted {
                if let Err(failure) = source.shift(word) {
                    (self.at, self.position) = (at, word.next);
                    return Err(Stop::Failed(Fault::of_token(failure, word)));
                }
                self.stack.put(at.depth, entry);
                at.depth += 1;
                if lexeme.start < lexeme.end {
                    at.last_end = lexeme.end;
                }
                if step.arm == SHIFT {
                    at.state = step.target;
                    break;
                }
            }
            let symbols = Symbols {
                entries: &self.stack.entries,
                depth: at.depth,
                end: at.last_end,
            };
            match source.parser().reduce(step.arm, symbols) {
                Ok(NO_REDUCTION) => return Err(Stop::Accepted),
                Ok(0) => {
                    self.stack.put(at.depth, entry);
                    at.depth += 1;
                }
                Ok(length) => at.depth -= length - 1,
                Err(failure) => return Err(self.failed(source.parser(), at, step, word, failure)),
            }
            let below = self.stack.entries[at.depth - 1].state;
            at.state = source.parser().goto(below, step.target);
        }
        (self.at, self.position) = (at, word.next);
        Ok(())
    }

    #[cold]
    fn failed<E>(
        &mut self,
        tables: &impl Tables,
        mut at: Cursor,
        step: Step,
        word: Word,
        failure: Box<Failure<E>>,
    ) -> Stop<E> {
        let (length, mut start) = (tables.length(step.arm), at.last_end);
        if length > 0 {
            at.depth -= length;
            let first = self.stack.entries[at.depth];
            (at.state, start) = (first.state, first.place.start().min(start));
        }
        self.at = at;
        self.position = if step.shifts { word.next } else { word.from };
        let early = step.shifts.then(|| Cursor {
            state: tables.goto(at.state, step.target),
            depth: at.depth + 1,
            ..at
        });
        Stop::Failed(Box::new(Fault {
            failure,
            word,
            is_token: false,
            start,
            early,
        }))
    }

    /// Drops every value that does not belong to a symbol under the cursor. Only the symbols that
    /// are new since the last call are counted; returns how many values they have.
    pub fn rewind(&mut self, parser: &mut impl Recover) -> usize {
        let entries = &mut self.stack.entries[..self.at.depth];
        let known = entries.iter().rposition(|entry| entry.is_noted == 1);
        let (known, counted) = known.map_or((0, 0), |depth| (depth, self.marks[depth]));
        self.marks.truncate(known);
        for stack in self.ledger.drain(counted..) {
            self.lengths[stack as usize] -= 1;
        }
        for depth in known..entries.len() {
            entries[depth].is_noted = 1;
            self.marks.push(self.ledger.len());
            let above = entries.get(depth + 1);
            let state = above.map_or(self.at.state, |entry| entry.state);
            parser.values_of(depth, state, &mut self.ledger);
        }
        for &stack in &self.ledger[counted..] {
            let stack = stack as usize;
            self.lengths.resize(self.lengths.len().max(stack + 1), 0);
            self.lengths[stack] += 1;
        }
        let length = |stack: usize| self.lengths.get(stack).copied().unwrap_or(0);
        parser.keep_only(self.at.depth, length);
        self.ledger.len() - counted
    }
}

impl<E> Fault<E> {
    #[cold]
    fn of_token(failure: Box<Failure<E>>, word: Word) -> Box<Self> {
        Box::new(Self {
            failure,
            word,
            is_token: true,
            start: word.lexeme.start,
            early: None,
        })
    }
}
