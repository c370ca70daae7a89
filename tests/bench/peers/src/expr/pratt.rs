//! A Pratt parser that reads bytes directly, and each operator only once.

use trees::expr::{Expr, Op};

const DEPTH_LIMIT: usize = 1000;

struct Parser<'a> {
    input: &'a str,
    at: usize,
    /// The operator after the last operand, and its binding power, which is 0 if there is none.
    operator: (Op, u8),
}

pub fn pratt(input: &str) -> Option<Vec<Expr<'_>>> {
    let mut parser = Parser {
        input,
        at: 0,
        operator: (Op::Or, 0),
    };
    let mut statements = Vec::new();
    while parser.after_spaces().is_some() {
        statements.push(parser.expression(0, DEPTH_LIMIT)?);
        parser.expect(b';')?;
    }
    Some(statements)
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<u8> {
        self.input.as_bytes().get(self.at).copied()
    }

    fn after_spaces(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.peek()? == byte).then(|| self.at += 1)
    }

    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let start = self.at;
        self.at += 1;
        while self.peek().is_some_and(&belongs) {
            self.at += 1;
        }
        &self.input[start..self.at]
    }

    fn expression(&mut self, floor: u8, depth: usize) -> Option<Expr<'a>> {
        let mut left = self.operand(depth)?;
        self.read_operator();
        while self.operator.1 > floor {
            let (op, power) = self.operator;
            left = op.of(left, self.expression(power, depth)?);
        }
        Some(left)
    }

    fn operand(&mut self, depth: usize) -> Option<Expr<'a>> {
        Some(match self.after_spaces()? {
            b'0'..=b'9' => Expr::Number(self.run(|byte| byte.is_ascii_digit()).parse().ok()?),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                Expr::Name(self.run(|byte| byte.is_ascii_alphanumeric() || byte == b'_'))
            }
            b'-' => Expr::Negate(self.prefixed(depth)?),
            b'!' => Expr::Not(self.prefixed(depth)?),
            b'(' => {
                self.at += 1;
                let inner = self.expression(0, depth.checked_sub(1)?)?;
                self.expect(b')')?;
                inner
            }
            _ => return None,
        })
    }

    fn prefixed(&mut self, depth: usize) -> Option<Box<Expr<'a>>> {
        self.at += 1;
        self.operand(depth.checked_sub(1)?).map(Box::new)
    }

    fn read_operator(&mut self) {
        self.after_spaces();
        let (op, power, length) = match self.input.as_bytes()[self.at..] {
            [b'|', b'|', ..] => (Op::Or, 1, 2),
            [b'&', b'&', ..] => (Op::And, 2, 2),
            [b'|', ..] => (Op::BitOr, 3, 1),
            [b'^', ..] => (Op::BitXor, 4, 1),
            [b'&', ..] => (Op::BitAnd, 5, 1),
            [b'=', b'=', ..] => (Op::Equal, 6, 2),
            [b'!', b'=', ..] => (Op::Unequal, 6, 2),
            [b'<', b'=', ..] => (Op::AtMost, 7, 2),
            [b'>', b'=', ..] => (Op::AtLeast, 7, 2),
            [b'<', b'<', ..] => (Op::ShiftLeft, 8, 2),
            [b'>', b'>', ..] => (Op::ShiftRight, 8, 2),
            [b'<', ..] => (Op::Less, 7, 1),
            [b'>', ..] => (Op::Greater, 7, 1),
            [b'+', ..] => (Op::Add, 9, 1),
            [b'-', ..] => (Op::Subtract, 9, 1),
            [b'*', ..] => (Op::Multiply, 10, 1),
            [b'/', ..] => (Op::Divide, 10, 1),
            [b'%', ..] => (Op::Remainder, 10, 1),
            _ => (Op::Or, 0, 0),
        };
        self.at += length;
        self.operator = (op, power);
    }
}
