//! The LR loop: all reductions that one token calls for, then its shift.

use super::alloc::boxed::Box;
use super::failure::{Attempt, Failure};
use super::lexeme::Lexeme;
use super::sketch::{Sketch, Verdict};
use super::stack::{Cursor, Entry, Place, Stack, Symbols};
use super::tables::{ACCEPT, SHIFT, Step, Tables};

/// What `Actions::reduce` returns for an arm that is no reduction.
pub const NO_REDUCTION: usize = usize::MAX;

pub trait Actions: Tables {
    type Place: Place;
    type Error;
    /// Whether some token can have no text. Such a token ends no span.
    const HAS_EMPTY_TOKENS: bool;

    /// Pushes the token's value, if any action reads it.
    fn shift(&mut self, lexeme: Lexeme) -> Attempt<(), Self::Error>;
    /// Runs an arm, and returns how many symbols it reduced.
    fn reduce(
        &mut self,
        arm: u32,
        symbols: Symbols<'_, Self::Place>,
    ) -> Attempt<usize, Self::Error>;
}

pub enum Halt<E> {
    Accepted,
    /// The token cannot come here. The states are as they were before it, though the values are not.
    Stuck,
    TooDeep,
    Failed(Box<Failure<E>>),
    /// An action failed that ran before the next token was read. Canonical LR(1) would first have
    /// checked that token at this cursor.
    FailedEarly(Box<Failure<E>>, Cursor),
}

#[inline(always)]
pub fn advance<A: Actions>(
    actions: &mut A,
    stack: &mut Stack<A::Place>,
    from: Cursor,
    lexeme: Lexeme,
) -> Result<Cursor, Halt<A::Error>> {
    let mut at = from;
    let mut has_overwritten = false;
    loop {
        let step = actions.action(at.state, lexeme.terminal);
        let entry = Entry::new(at.state, Place::new(lexeme.start, at.last_end));
        if step.shifts {
            if !stack.put(at.depth, entry) {
                return Err(Halt::TooDeep);
            }
            at.depth += 1;
            actions.shift(lexeme).map_err(Halt::Failed)?;
            if !A::HAS_EMPTY_TOKENS || lexeme.start < lexeme.end {
                at.last_end = lexeme.end;
            }
            if step.arm == SHIFT {
                at.state = step.target;
                return Ok(at);
            }
        }
        let symbols = Symbols {
            entries: &stack.entries,
            depth: at.depth,
            end: at.last_end,
        };
        match actions.reduce(step.arm, symbols) {
            Ok(0) => {
                if at.depth < from.depth {
                    if !has_overwritten {
                        stack.overwritten.clear();
                    }
                    has_overwritten = true;
                    stack
                        .overwritten
                        .push((at.depth, stack.entries[at.depth].state));
                }
                if !stack.put(at.depth, entry) {
                    return Err(Halt::TooDeep);
                }
                at.depth += 1;
            }
            Ok(NO_REDUCTION) if step.arm == ACCEPT => return Err(Halt::Accepted),
            Ok(NO_REDUCTION) => {
                if has_overwritten {
                    stack.undo_overwrites();
                }
                return Err(Halt::Stuck);
            }
            Ok(length) => at.depth -= length - 1,
            Err(failure) if step.shifts => {
                return Err(failed_early(actions, stack, at, step, failure));
            }
            Err(failure) => {
                if has_overwritten {
                    stack.undo_overwrites();
                }
                return Err(failed_before(
                    actions,
                    stack,
                    from,
                    lexeme.terminal,
                    failure,
                ));
            }
        }
        at.state = actions.goto(stack.entries[at.depth - 1].state, step.target);
        if step.shifts {
            return Ok(at);
        }
    }
}

#[cold]
fn failed_early<A: Actions>(
    actions: &A,
    stack: &Stack<A::Place>,
    mut at: Cursor,
    step: Step,
    failure: Box<Failure<A::Error>>,
) -> Halt<A::Error> {
    at.depth -= actions.length(step.arm) - 1;
    at.state = actions.goto(stack.entries[at.depth - 1].state, step.target);
    Halt::FailedEarly(failure, at)
}

/// Merged states reduce before some tokens that canonical LR(1) refuses at once. An action that
/// fails there must not hide the syntax error.
#[cold]
pub fn failed_before<A: Actions>(
    actions: &A,
    stack: &Stack<A::Place>,
    at: Cursor,
    terminal: u16,
    failure: Box<Failure<A::Error>>,
) -> Halt<A::Error> {
    match Sketch::new(at).feed(actions, &stack.entries, terminal) {
        Verdict::Dead => Halt::Stuck,
        _ => Halt::Failed(failure),
    }
}
