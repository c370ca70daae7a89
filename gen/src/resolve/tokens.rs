//! Tokens, skips and their patterns, with names bound.

use super::{Action, Code, Type};
use crate::diagnostic::Span;
use crate::util::define_id;

define_id!(TokenId);
define_id!(FragmentId);

/// A named token, a bare literal, a `token "..."` item or a skip.
#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub name: TokenName,
    /// Its name, or a bare literal's first use.
    pub span: Span,
    pub docs: Vec<String>,
    /// `#[display("a number")]`
    pub display: Option<String>,
    pub is_skip: bool,
    pub matcher: Matcher,
    /// After `if`.
    pub condition: Option<Condition>,
    /// `None`: the value is the text, or nothing for a token of the user's own lexer.
    pub ty: Option<Type>,
    pub action: Option<Action>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TokenName {
    Named(String),
    /// UTF-8, unless it was written `b"..."`.
    Literal(Vec<u8>),
    /// A skip without a name.
    Unnamed,
}

#[derive(Clone, Debug)]
pub(crate) enum Matcher {
    Pattern(Pattern),
    /// `inserted`: no text, and only where no other token fits.
    Inserted,
    /// `scan { ... }`: a Rust block, with its braces, that gives the length of the match.
    Function(Code),
    /// `match Token::Plus`: a Rust pattern over the tokens of the user's own lexer.
    Variant(Code),
    /// The prelude's `error`, which only recovery shifts.
    Error,
}

#[derive(Clone, Debug)]
pub(crate) struct Fragment {
    pub name: String,
    pub span: Span,
    pub pattern: Pattern,
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

/// References never form a cycle, and a referenced token has a `Matcher::Pattern`.
#[derive(Clone, Debug)]
pub(crate) enum PatternKind {
    Literal(Vec<u8>),
    /// Not yet parsed. `start` is the offset in the file of its first character.
    Regex {
        source: String,
        start: u32,
    },
    Fragment(FragmentId),
    Token(TokenId),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    /// `a & b`
    Intersection(Vec<Pattern>),
    /// `!a`
    Complement(Box<Pattern>),
    Optional(Box<Pattern>),
    Star(Box<Pattern>),
    Plus(Box<Pattern>),
    /// `a .. b`
    FromTo(Box<Pattern>, Box<Pattern>),
    /// `a except b`
    Except(Box<Pattern>, Box<Pattern>),
    /// `keywords`. It only stands after `except`, alone or in a choice.
    Keywords,
}

/// What must hold around a match.
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// `start`: it is at offset 0.
    Start,
    /// `end`: nothing follows it.
    End,
    /// `line_break`: no token with text comes before it on its line.
    LineBreak,
    /// `next(p)`: the character after it matches `p`.
    Next(Pattern),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}
