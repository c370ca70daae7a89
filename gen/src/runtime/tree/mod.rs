//! The fixed parts of the output's `mod tree`. The items here stand in for those that each grammar
//! has of its own, so that the parts are compiled and linted.

mod builder;
mod lossless;
mod support;

use super::alloc;

type Text = str;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Unknown,
}

impl Kind {
    fn name(self) -> &'static str {
        "unknown"
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Any,
}

pub trait Visitor<'input> {
    fn visit_token(&mut self, token: &'input support::Token<'input>);
}
