//! Small containers that every stage uses.
//!
//! Every user compiles this crate, so the stages hash with `Map` and `Set` and sort with `Sorting`:
//! the standard ones would be a third of its machine code.

mod bit_set;
mod components;
mod ids;
mod map;
mod set;
mod slots;
mod sort;

pub(crate) use bit_set::{BitSet, WholeSet};
pub(crate) use components::components;
pub(crate) use ids::{Id, IdVec, Interner, define_id};
pub(crate) use map::Map;
pub(crate) use set::Set;
pub(crate) use sort::Sorting;
