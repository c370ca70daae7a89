//! Modules -> Grammar: names bound, extensions attached, macros intact.

mod grammar;
mod rules;
mod rust;
mod tokens;

pub(crate) use grammar::*;
pub(crate) use rules::*;
pub(crate) use rust::*;
pub(crate) use tokens::*;
