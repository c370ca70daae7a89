//! The terminals of one parser.

use crate::resolve::TokenId;
use crate::util::{BitSet, IdVec, define_id};

define_id!(TerminalId);

pub(crate) type TerminalSet = BitSet<TerminalId>;

/// `End`, `NoMatch`, the reachable tokens by name, then the skips.
pub(crate) type Terminals = IdVec<TerminalId, Terminal>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Terminal {
    End,
    /// What the scanner returns where nothing fits. No rule uses it.
    NoMatch,
    Token(TokenId),
}

impl TerminalId {
    pub(crate) const END: Self = Self(0);
    pub(crate) const NO_MATCH: Self = Self(1);
}
