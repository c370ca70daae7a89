//! Trees as ESTree JSON, in the shape that acorn gives for `ecmaVersion: 5`.

mod json;
mod opener;
mod shapes;
mod value;

use std::{fmt, io};

use crate::tree::{Block, ExprKind, Node, StmtKind};
use opener::{Opener, Step};
use value::Value;

/// Writes a program as one line of JSON. `start` and `end` count bytes.
///
/// This makes many small writes, so `out` should be buffered.
///
/// # Errors
///
/// Fails only if `out` does.
pub fn write(program: &Block<'_>, out: &mut impl io::Write) -> io::Result<()> {
    write!(out, "{}", Value::Program(program))
}

impl fmt::Display for Value<'_> {
    /// A long sum is a deep tree, so what is still to be written waits on the heap.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![Step::Value(*self)];
        while let Some(step) = pending.pop() {
            let waiting = pending.len();
            let steps = &mut pending;
            match step {
                Step::Text(text) => out.write_str(text)?,
                Step::Field(name, value) => {
                    write!(out, ",\"{name}\":")?;
                    Opener { out, steps }.value(value)?;
                }
                Step::Value(value) => Opener { out, steps }.value(value)?,
            }
            pending[waiting..].reverse();
        }
        Ok(())
    }
}

impl fmt::Debug for Node<ExprKind<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Value::Expr(self))
    }
}

impl fmt::Debug for Node<StmtKind<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Value::Stmt(self))
    }
}
