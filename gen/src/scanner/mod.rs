//! Token patterns -> one DFA, and which tokens include, overlap or shadow which.
//!
//! `lower` turns patterns into `Expr`s, `alphabet` groups their characters into classes, and
//! `compile` gives each its smallest DFA. `product` runs those side by side; `order` and `words`
//! decide what each state accepts; the result is a `Machine`.

mod alphabet;
mod assemble;
mod compile;
mod cycles;
mod dfa;
mod expr;
mod guard;
#[cfg(any(test, feature = "interpret"))]
mod interpret;
mod limits;
mod lower;
mod machine;
mod nfa;
mod order;
mod overshoot;
mod product;
mod regex;
mod regex_class;
mod sample;
mod shadows;
mod tables;
#[cfg(test)]
pub(crate) mod tests;
mod tokens;
mod words;

pub(crate) use alphabet::{Alphabet, ranges};
pub(crate) use assemble::{build, check_patterns};
pub(crate) use dfa::step;
pub(crate) use guard::{ANYWHERE, Guard, LINE_BREAK, SAME_LINE, START};
#[cfg(any(test, feature = "interpret"))]
pub(crate) use interpret::Memo;
pub(crate) use machine::Machine;
pub(crate) use tables::{Tables, wide_runs};

use crate::specialize::{TerminalId, TerminalSet};
use crate::util::{IdVec, WholeSet};

/// Two terminals that match the same text, neither of which lies strictly inside the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tie {
    pub first: TerminalId,
    pub second: TerminalId,
    /// A shortest such text. It is empty for two inserted tokens.
    pub example: String,
}

#[derive(Debug)]
pub(crate) struct Scanner {
    pub terminal_count: usize,
    pub alphabet: Alphabet,
    pub machine: Machine,
    /// For each state, whether the scanner can read on without bound there, only to fall back.
    pub overshoots: Vec<bool>,
    /// The `scan` tokens and skips, in the order in which they are asked.
    pub functions: Vec<TerminalId>,
    /// The inserted tokens, winners first.
    pub inserted: Vec<(TerminalId, Guard)>,
    pub skips: TerminalSet,
    ties: Vec<Tie>,
    shadows: IdVec<TerminalId, TerminalSet>,
    nameable: WholeSet<TerminalId>,
    samples: std::sync::OnceLock<sample::Samples>,
    #[cfg(any(test, feature = "interpret"))]
    tables: std::sync::OnceLock<Tables>,
}

impl Scanner {
    pub(crate) fn ties(&self) -> &[Tie] {
        &self.ties
    }

    /// The terminals, inserted ones aside, that could win where `winner` wins, were it no candidate.
    pub(crate) fn shadows(&self, winner: TerminalId) -> &TerminalSet {
        &self.shadows[winner]
    }

    /// For each terminal that never has a text to itself: for each of its texts, the terminals that
    /// take that text from it. Other terminals have no entry.
    pub(crate) fn rivals(&self) -> IdVec<TerminalId, Vec<Vec<TerminalId>>> {
        shadows::rivals(&self.machine, self.terminal_count)
    }

    /// The candidates with which to find the offending text after an error.
    pub(crate) fn nameable(&self) -> &WholeSet<TerminalId> {
        &self.nameable
    }
}
