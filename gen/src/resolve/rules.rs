//! Rules and macros with their names bound.

use super::{Action, Code, PrecedenceKeyId, TokenId, Type};
use crate::diagnostic::Span;
use crate::util::define_id;

define_id!(RuleId);
define_id!(CodeId);

/// A rule, or a macro if it has parameters.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub name: String,
    /// The name, where it is defined.
    pub span: Span,
    pub docs: Vec<String>,
    pub parameters: Vec<Parameter>,
    /// `None` for a rule that has no value.
    pub ty: Option<Type>,
    /// The predicates after `where`.
    pub bounds: Option<Code>,
    /// The same with this file's imports spelled out, for the arms of extensions.
    pub portable_bounds: Option<Code>,
    /// Its own arms, then those of every extension in the build.
    pub arms: Vec<Arm>,
    /// `#[recover]`, on an entry point.
    pub recovers: bool,
    pub is_inline: bool,
    /// `#[push]`, on an entry point.
    pub is_push: bool,
    /// `#[general]`, on an entry point.
    pub is_general: bool,
    /// `#[specific]`
    pub is_specific: bool,
    /// `#[skip(...)]`
    pub skips: Option<SkipSet>,
}

/// `#[skip()]`, `#[skip(Space, Comment)]`, `#[skip(default, Newline)]`
#[derive(Clone, Debug)]
pub(crate) struct SkipSet {
    pub span: Span,
    /// `default`: the parser's unnamed skips.
    pub with_default: bool,
    pub named: Vec<TokenId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub span: Span,
    pub kind: ParameterKind,
}

#[derive(Clone, Debug)]
pub(crate) enum ParameterKind {
    /// `X`, or pinned to a type: `X: i64`.
    Symbol { pinned: Option<Type> },
    /// `F<_, _>`. What stands in the holes is checked when `F` is applied.
    Macro { arity: usize },
    /// `fn step(i64, Item) -> i64`
    Code { inputs: Vec<Type>, output: Type },
}

/// Or-alternatives and the action that they share.
#[derive(Clone, Debug)]
pub(crate) struct Arm {
    /// Its file decides the Rust scope of the action.
    pub span: Span,
    pub is_extension: bool,
    pub precedence: Option<PrecedenceKeyId>,
    /// `#[prefer]`
    pub is_preferred: bool,
    pub alternatives: Vec<Alternative>,
    pub action: Option<Action>,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub span: Span,
    /// `Add @ ...`, and where it stands. Within one parser, no rule has a label twice.
    pub label: Option<(String, Span)>,
    /// Empty for `()`. An unbound `()` among other symbols is dropped.
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub binding: Option<Binding>,
    pub expr: Expr,
}

/// The Rust pattern before a `:`. All or-alternatives of an arm bind the same names.
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub pattern: String,
    pub names: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    /// A bare literal. Equal texts have one id in the whole build.
    Literal(TokenId),
    Token(TokenId),
    /// A parameter of kind `Symbol`, by position.
    Parameter(usize),
    /// A rule, or a macro with one argument of the right kind for each parameter and no hole.
    Call(Callee, Vec<Argument>),
    /// A choice of sequences. `()` is one empty sequence.
    Group(Vec<Vec<Expr>>),
    Optional(Box<Expr>),
    Star(Box<Expr>),
    Plus(Box<Expr>),
    /// The operand is made of literals, tokens, parameters and choices between them.
    Guard(Box<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee {
    Rule(RuleId),
    /// A parameter of kind `Macro`.
    Parameter(usize),
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    /// A sequence or choice is a `Group`. A group around a single symbol is unwrapped.
    Symbol(Expr),
    /// A macro with at least one hole (`None`). A bare name `F` stands for `F<_, ...>`.
    Partial {
        span: Span,
        callee: Callee,
        arguments: Vec<Option<Argument>>,
    },
    Code(CodeId),
    /// A parameter of kind `Code`, passed on.
    CodeParameter {
        span: Span,
        index: usize,
    },
}

/// `{ |a, b| a + b }`. It is only ever an argument of a `Callee::Rule`.
#[derive(Clone, Debug)]
pub(crate) struct CodeArgument {
    /// With its braces.
    pub code: Code,
    /// The code parameters of the enclosing macro that it mentions.
    pub captures: Vec<usize>,
}
