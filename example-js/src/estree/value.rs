//! JSON values that stand for parts of a tree.

use crate::tree::{
    Block, Case, Catch, Declarator, Expr, Head, Name, Number, Property, PropertyKind, Regex, Span,
    Stmt, Str,
};

/// A JSON value, of which only the top has been looked at.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Text(&'a str),
    Number(Number<'a>),
    Str(Str<'a>),
    EmptyObject,
    Regex(Regex<'a>),
    Program(&'a Block<'a>),
    Block(&'a Block<'a>),
    FunctionBody(&'a Block<'a>),
    Expr(Expr<'a>),
    Stmt(Stmt<'a>),
    Directive(Span, Expr<'a>, Str<'a>),
    Name(&'a Name<'a>),
    Property(&'a Property<'a>),
    Declarator(&'a Declarator<'a>),
    Case(&'a Case<'a>),
    Catch(&'a Catch<'a>),
    List(List<'a>),
}

#[derive(Clone, Copy)]
pub enum List<'a> {
    Exprs(&'a [Expr<'a>]),
    Elements(&'a [Option<Expr<'a>>]),
    Stmts(&'a [Stmt<'a>]),
    /// Statements that may start with directives.
    Body(&'a [Stmt<'a>]),
    Names(&'a [Name<'a>]),
    Properties(&'a [Property<'a>]),
    Declarators(&'a [Declarator<'a>]),
    Cases(&'a [Case<'a>]),
}

macro_rules! conversions {
    ($($source:ty => $variant:ident,)*) => {$(
        impl<'a> From<$source> for Value<'a> {
            fn from(value: $source) -> Self {
                Self::$variant(value)
            }
        }
    )*};
}

conversions! {
    bool => Bool,
    &'a str => Text,
    Expr<'a> => Expr,
    Stmt<'a> => Stmt,
    &'a Name<'a> => Name,
    &'a Block<'a> => Block,
    List<'a> => List,
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<'a> From<Head<'a>> for Value<'a> {
    fn from(head: Head<'a>) -> Self {
        match head {
            Head::Variables(variables) => Self::Stmt(variables),
            Head::Expression(expr) => Self::Expr(expr),
        }
    }
}

impl From<PropertyKind> for Value<'_> {
    fn from(kind: PropertyKind) -> Self {
        Self::Text(match kind {
            PropertyKind::Init => "init",
            PropertyKind::Get => "get",
            PropertyKind::Set => "set",
        })
    }
}
