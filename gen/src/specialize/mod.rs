//! Grammar -> Instances: termination, expansion, inlining, pruning.

mod terminals;

pub(crate) use terminals::{Terminal, TerminalId, TerminalSet, Terminals};
