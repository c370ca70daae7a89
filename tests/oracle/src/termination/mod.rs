//! Two unrelated ways to tell whether the expansion of some macro, used or not, never ends.

mod bounded;
mod closure;

pub use bounded::outgrows_bound;
pub use closure::has_self_embedding;
