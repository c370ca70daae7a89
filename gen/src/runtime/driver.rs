//! The LR loop: all reductions that one token calls for, then its shift.

use super::alloc::boxed::Box;
use super::failure::{Attempt, Failure};
use super::lexeme::Lexeme;
use super::sketch::{Sketch, Verdict};
use super::stack::{Cursor, Entry, Place, Stack, Symbols};
use super::tables::{ACCEPT, SHIFT, Tables};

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

    /// `reduce` for a step that does not shift. Few arms occur in both kinds of step, so each kind
    /// can have its own jump table at little cost in code.
    #[inline(always)]
    fn reduce_before_shift(
        &mut self,
        arm: u32,
        symbols: Symbols<'_, Self::Place>,
    ) -> Attempt<usize, Self::Error> {
        self.reduce(arm, symbols)
    }

    /// `reduce` for a step that has just shifted.
    #[inline(always)]
    fn reduce_after_shift(
        &mut self,
        arm: u32,
        symbols: Symbols<'_, Self::Place>,
    ) -> Attempt<usize, Self::Error> {
        self.reduce(arm, symbols)
    }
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
    let entry = |at: Cursor| Entry::new(at.state, Place::new(lexeme.start, at.last_end));
    let step = loop {
        let step = actions.action(at.state, lexeme.terminal);
        if step.shifts {
            break step;
        }
        match actions.reduce_before_shift(step.arm, stack.symbols(at)) {
            Ok(0) => {
                if at.depth < from.depth {
                    stack.note_overwrite(at.depth, has_overwritten);
                    has_overwritten = true;
                }
                if !stack.put(at.depth, entry(at)) {
                    return Err(Halt::TooDeep);
                }
                at.depth += 1;
            }
            Ok(NO_REDUCTION) if step.arm == ACCEPT => return Err(Halt::Accepted),
            refusal @ (Ok(NO_REDUCTION) | Err(_)) => {
                if has_overwritten {
                    stack.undo_overwrites();
                }
                return Err(match refusal {
                    Ok(_) => Halt::Stuck,
                    Err(failure) => failed_before(actions, stack, from, lexeme.terminal, failure),
                });
            }
            Ok(length) => at.depth -= length - 1,
        }
        at.state = actions.goto(stack.entries[at.depth - 1].state, step.target);
    };

    if !stack.put(at.depth, entry(at)) {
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
    match actions.reduce_after_shift(step.arm, stack.symbols(at)) {
        Ok(1) => {
            at.state = actions.goto(at.state, step.target);
            Ok(at)
        }
        Ok(length) => {
            at.depth -= length - 1;
            at.state = actions.goto(stack.entries[at.depth - 1].state, step.target);
            Ok(at)
        }
        Err(failure) => {
            at.depth -= actions.length(step.arm) - 1;
            at.state = actions.goto(stack.entries[at.depth - 1].state, step.target);
            Err(Halt::FailedEarly(failure, at))
        }
    }
}

/// Merged states reduce before some tokens that canonical LR(1) refuses at once. An action that
/// fails there must not hide the syntax error.
#[inline(always)]
pub fn failed_before<A: Actions>(
    actions: &A,
    stack: &Stack<A::Place>,
    at: Cursor,
    terminal: u16,
    failure: Box<Failure<A::Error>>,
) -> Halt<A::Error> {
    match is_dead(actions, stack, at.detached(), terminal) {
        true => Halt::Stuck,
        false => Halt::Failed(failure),
    }
}

#[cold]
#[inline(never)]
fn is_dead<A: Actions>(actions: &A, stack: &Stack<A::Place>, at: Cursor, terminal: u16) -> bool {
    Sketch::new(at).feed(actions, &stack.entries, terminal) == Verdict::Dead
}
