//! Expressions with C's ten levels of binary operators.

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Number(u64),
    Name(&'a str),
    Negate(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Binary(Op, Box<Expr<'a>>, Box<Expr<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Op {
    #[inline]
    pub fn of<'a>(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        Expr::Binary(self, Box::new(left), Box::new(right))
    }
}

/// The value of an operator in Parlour's `BinOp`.
pub type Combine<'a> = fn(Expr<'a>, Expr<'a>) -> Expr<'a>;
