//! Small containers that every stage uses.

mod bit_set;
mod components;
mod ids;

pub(crate) use bit_set::BitSet;
pub(crate) use components::components;
pub(crate) use ids::{Id, IdVec, Interner, define_id};
pub(crate) use rustc_hash::{FxHashMap as Map, FxHashSet as Set};
