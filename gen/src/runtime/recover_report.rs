//! What a recovering parser returns.

use core::fmt;
use core::ops::Range;

use super::alloc::vec::Vec;
use super::error::ParseError;

/// What a parser that goes on after errors makes of its input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Recovered<T, E> {
    /// The value of the input as repaired, or `None` if the parser had to give up.
    pub value: Option<T>,
    /// In the order of the input. There are none if, and only if, the input is correct.
    pub errors: Vec<ParseError<E>>,
}

/// One change that recovery made to the input. Tokens are named as in `ParseError::expected`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edit {
    /// A token was put in.
    Insert {
        /// The end of the token before it.
        at: usize,
        /// Its name.
        token: &'static str,
    },
    /// Text was left out.
    Delete {
        /// The text.
        span: Range<usize>,
    },
    /// Text was taken for another token.
    Replace {
        /// The text.
        span: Range<usize>,
        /// The name of the token.
        token: &'static str,
    },
    /// Text was taken for the grammar's `error` symbol.
    Skip {
        /// The text, which may be empty.
        span: Range<usize>,
    },
}

impl Edit {
    /// The text that it is about. That of an insertion is empty.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Insert { at, .. } => *at..*at,
            Self::Delete { span } | Self::Replace { span, .. } | Self::Skip { span } => {
                span.clone()
            }
        }
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Insert { at, token } => write!(f, "inserted {token} at {at}"),
            Self::Delete { span } => write!(f, "deleted {span:?}"),
            Self::Replace { span, token } => write!(f, "replaced {span:?} by {token}"),
            Self::Skip { span } => write!(f, "skipped {span:?}"),
        }
    }
}

impl<E> ParseError<E> {
    /// What recovery did to get past this error, in the order in which it was done.
    pub fn repair(&self) -> impl ExactSizeIterator<Item = Edit> + '_ {
        self.0.edits.iter().cloned().map(|edit| match edit {
            (span, None) => Edit::Delete { span },
            (span, Some("")) => Edit::Skip { span },
            (span, Some(token)) if span.is_empty() => Edit::Insert {
                at: span.start,
                token,
            },
            (span, Some(token)) => Edit::Replace { span, token },
        })
    }
}
