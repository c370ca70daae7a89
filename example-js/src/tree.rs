//! The syntax tree.
//!
//! Nodes are `Copy` and point into an [`Arena`](crate::Arena) and the source, so dropping a tree
//! visits none of them. Parentheses leave no node.

use std::ops::Range;

pub use crate::literals::{Number, Regex, Str};
pub use crate::operators::{AssignOp, BinaryOp, UnaryOp, UpdateOp};

/// A node's place in the source, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl From<Range<usize>> for Span {
    /// Loses nothing in a parser's actions, since longer sources are refused.
    fn from(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start as usize..span.end as usize
    }
}

/// Something with a place. Its `Debug` prints ESTree, so that no depth overflows the stack.
#[derive(Clone, Copy)]
pub struct Node<Kind> {
    pub span: Span,
    pub kind: Kind,
}

/// An expression.
pub type Expr<'a> = &'a Node<ExprKind<'a>>;

/// A statement or declaration.
pub type Stmt<'a> = &'a Node<StmtKind<'a>>;

/// The forms of an expression.
#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    /// A name, with its escapes resolved.
    Identifier(&'a str),
    This,
    Null,
    Boolean(bool),
    Number(Number<'a>),
    Str(Str<'a>),
    Regex(Regex<'a>),
    /// A hole, as in `[a, , b]`, is `None`.
    Array(&'a [Option<Expr<'a>>]),
    Object(&'a [Property<'a>]),
    Function(&'a Function<'a>),
    /// `object.name`
    Member {
        object: Expr<'a>,
        name: &'a Name<'a>,
    },
    /// `object[index]`
    Index {
        object: Expr<'a>,
        index: Expr<'a>,
    },
    Call {
        callee: Expr<'a>,
        arguments: &'a [Expr<'a>],
    },
    New {
        callee: Expr<'a>,
        arguments: &'a [Expr<'a>],
    },
    Update {
        op: UpdateOp,
        prefix: bool,
        target: Expr<'a>,
    },
    Unary {
        op: UnaryOp,
        operand: Expr<'a>,
    },
    Binary {
        op: BinaryOp,
        left: Expr<'a>,
        right: Expr<'a>,
    },
    Conditional {
        test: Expr<'a>,
        then: Expr<'a>,
        otherwise: Expr<'a>,
    },
    Assign {
        op: AssignOp,
        target: Expr<'a>,
        value: Expr<'a>,
    },
    /// Two or more expressions with commas between them.
    Sequence(&'a [Expr<'a>]),
}

/// The forms of a statement.
#[derive(Clone, Copy, Debug)]
pub enum StmtKind<'a> {
    /// Statements in braces.
    Compound(&'a [Stmt<'a>]),
    Variables(&'a [Declarator<'a>]),
    Empty,
    Expression(Expr<'a>),
    If {
        test: Expr<'a>,
        then: Stmt<'a>,
        otherwise: Option<Stmt<'a>>,
    },
    Switch {
        value: Expr<'a>,
        cases: &'a [Case<'a>],
    },
    DoWhile {
        body: Stmt<'a>,
        test: Expr<'a>,
    },
    While {
        test: Expr<'a>,
        body: Stmt<'a>,
    },
    For {
        init: Option<Head<'a>>,
        test: Option<Expr<'a>>,
        update: Option<Expr<'a>>,
        body: Stmt<'a>,
    },
    ForIn {
        each: Head<'a>,
        object: Expr<'a>,
        body: Stmt<'a>,
    },
    Continue(Option<Name<'a>>),
    Break(Option<Name<'a>>),
    Return(Option<Expr<'a>>),
    Throw(Expr<'a>),
    Try(&'a Try<'a>),
    With {
        object: Expr<'a>,
        body: Stmt<'a>,
    },
    Labeled {
        label: Name<'a>,
        body: Stmt<'a>,
    },
    Debugger,
    Function(&'a Function<'a>),
}

/// The name of a variable, property or label, with its escapes resolved.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub span: Span,
    pub text: &'a str,
}

/// A whole program, or the braces of a function or `try`.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub span: Span,
    pub statements: &'a [Stmt<'a>],
}

/// A function declaration or expression, a getter or a setter.
#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub name: Option<Name<'a>>,
    pub parameters: &'a [Name<'a>],
    pub body: Block<'a>,
}

/// An entry of an object literal.
#[derive(Clone, Copy, Debug)]
pub struct Property<'a> {
    pub span: Span,
    pub kind: PropertyKind,
    /// An identifier, a number or a string.
    pub key: Expr<'a>,
    /// For a getter or setter, its function.
    pub value: Expr<'a>,
}

/// Whether a property is a plain value, a getter or a setter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PropertyKind {
    Init,
    Get,
    Set,
}

/// One variable of a `var`.
#[derive(Clone, Copy, Debug)]
pub struct Declarator<'a> {
    pub span: Span,
    pub name: Name<'a>,
    pub value: Option<Expr<'a>>,
}

/// What comes first in the parentheses of a `for`.
#[derive(Clone, Copy, Debug)]
pub enum Head<'a> {
    /// Always a [`StmtKind::Variables`].
    Variables(Stmt<'a>),
    Expression(Expr<'a>),
}

/// A clause of a `switch`.
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    pub span: Span,
    /// `None` for `default`.
    pub test: Option<Expr<'a>>,
    pub body: &'a [Stmt<'a>],
}

/// A `try`, with a `catch`, a `finally` or both.
#[derive(Clone, Copy, Debug)]
pub struct Try<'a> {
    pub body: Block<'a>,
    pub catch: Option<Catch<'a>>,
    pub finally: Option<Block<'a>>,
}

/// The `catch` of a `try`.
#[derive(Clone, Copy, Debug)]
pub struct Catch<'a> {
    pub span: Span,
    pub name: Name<'a>,
    pub body: Block<'a>,
}
