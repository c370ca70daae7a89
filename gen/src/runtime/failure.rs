//! The errors of `=>?` actions.

use core::fmt::Display;
use core::ops::Range;

use super::alloc::boxed::Box;
use super::alloc::string::{String, ToString};

pub struct Failure<E> {
    pub span: Range<usize>,
    pub message: String,
    pub user: Option<E>,
}

pub type Attempt<T, E> = Result<T, Box<Failure<E>>>;

/// Any error that can be displayed, so that `?` works in an action.
pub struct Message(String);

impl<E: Display> From<E> for Message {
    #[cold]
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// Stands around each result of an action that has an error type of its own.
#[inline(always)]
pub fn converted<T, Own: Into<Wanted>, Wanted>(result: Result<T, Own>) -> Result<T, Wanted> {
    result.map_err(Into::into)
}

#[cold]
pub fn described<E>(span: Range<usize>, Message(message): Message) -> Box<Failure<E>> {
    Box::new(Failure {
        span,
        message,
        user: None,
    })
}

#[cold]
pub fn typed<E: Display>(span: Range<usize>, error: E) -> Box<Failure<E>> {
    Box::new(Failure {
        span,
        message: error.to_string(),
        user: Some(error),
    })
}
