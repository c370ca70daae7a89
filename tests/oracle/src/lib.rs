//! Random macro grammars, and naive algorithms that say what Parlour must do with them.
//!
//! Nothing here is shared with the generator, and everything is written to be plainly right
//! rather than fast. `gen/src/properties` holds the two against each other.
//!
//! [`draw`] makes a [`Grammar`], which prints as `.plr`. [`judge`] says whether it must be
//! refused, and otherwise gives a [`Reference`] that parses with canonical LR(1) tables and
//! checks each answer with Earley's algorithm.

mod counting;
mod derivation;
mod draw;
mod earley;
mod expand;
mod flat;
mod grammar;
mod guards;
mod inputs;
#[cfg(test)]
mod known_answers;
mod lr;
mod print;
mod random;
mod shrink;
pub mod termination;
mod tokens;
pub mod typed;
mod verdict;

pub use counting::count_derivations;
pub use derivation::{Derivation, Tree};
pub use draw::{Form, draw, draw_recursive};
pub use grammar::{Expr, Grammar};
pub use random::Random;
pub use shrink::shrink;
pub use verdict::{Outcome, Reference, Rejection, Verdict, judge};
