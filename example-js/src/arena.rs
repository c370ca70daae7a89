//! Where trees live, and the constructors that the grammar's actions call.

use std::ops::Range;

use bumpalo::Bump;

use crate::tree::{
    AssignOp, BinaryOp, Block, Case, Catch, Expr, ExprKind, Function, Name, Node, Property,
    PropertyKind, Stmt, StmtKind, Try, UnaryOp, UpdateOp,
};

type Place = Range<usize>;

/// The memory of any number of trees, which is freed all at once.
#[derive(Debug, Default)]
pub struct Arena(Bump);

impl Arena {
    /// An empty arena.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets the trees, and keeps memory for the next ones.
    pub fn reset(&mut self) {
        self.0.reset();
    }

    // `Copy` here and below, because the arena runs no destructors.
    #[inline]
    pub(crate) fn alloc<T: Copy>(&self, value: T) -> &T {
        self.0.alloc(value)
    }

    #[inline]
    pub(crate) fn list<T: Copy>(&self, items: &[T]) -> &[T] {
        self.0.alloc_slice_copy(items)
    }

    pub(crate) fn text(&self, text: &str) -> &str {
        self.0.alloc_str(text)
    }

    #[inline]
    pub(crate) fn expr<'a>(&'a self, span: Place, kind: ExprKind<'a>) -> Expr<'a> {
        let span = span.into();
        self.alloc(Node { span, kind })
    }

    #[inline]
    pub(crate) fn stmt<'a>(&'a self, span: Place, kind: StmtKind<'a>) -> Stmt<'a> {
        let span = span.into();
        self.alloc(Node { span, kind })
    }

    pub(crate) fn sequence<'a>(
        &'a self,
        span: Place,
        first: Expr<'a>,
        mut rest: Vec<Expr<'a>>,
    ) -> Expr<'a> {
        rest.insert(0, first);
        self.expr(span, ExprKind::Sequence(self.list(&rest)))
    }

    pub(crate) fn assignment<'a>(
        &'a self,
        span: Place,
        target: Expr<'a>,
        op: &str,
        value: Expr<'a>,
    ) -> Result<Expr<'a>, &'static str> {
        let (op, target) = (AssignOp::spelled(op), target.assignable()?);
        Ok(self.expr(span, ExprKind::Assign { op, target, value }))
    }

    pub(crate) fn binary<'a>(
        &'a self,
        span: Place,
        left: Expr<'a>,
        op: &str,
        right: Expr<'a>,
    ) -> Expr<'a> {
        let op = BinaryOp::spelled(op);
        self.expr(span, ExprKind::Binary { op, left, right })
    }

    pub(crate) fn unary<'a>(&'a self, span: Place, op: &str, operand: Expr<'a>) -> Expr<'a> {
        let op = UnaryOp::spelled(op);
        self.expr(span, ExprKind::Unary { op, operand })
    }

    pub(crate) fn update<'a>(
        &'a self,
        span: Place,
        op: &str,
        target: Expr<'a>,
        prefix: bool,
    ) -> Result<Expr<'a>, &'static str> {
        let (op, target) = (UpdateOp::spelled(op), target.assignable()?);
        Ok(self.expr(span, ExprKind::Update { op, prefix, target }))
    }

    #[inline]
    pub(crate) fn member<'a>(&'a self, span: Place, object: Expr<'a>, name: Name<'a>) -> Expr<'a> {
        let name = self.alloc(name);
        self.expr(span, ExprKind::Member { object, name })
    }

    /// Takes what stands between the commas. Nothing after the last comma is no hole.
    pub(crate) fn array<'a>(&'a self, span: Place, slots: &[Option<Expr<'a>>]) -> Expr<'a> {
        let elements = match slots {
            [elements @ .., None] => elements,
            elements => elements,
        };
        self.expr(span, ExprKind::Array(self.list(elements)))
    }

    pub(crate) fn accessor<'a>(
        &'a self,
        span: Place,
        parameters: &[Name<'a>],
        body: Block<'a>,
    ) -> Expr<'a> {
        let function = self.alloc(Function {
            name: None,
            parameters: self.list(parameters),
            body,
        });
        self.expr(span, ExprKind::Function(function))
    }

    pub(crate) fn cases<'a>(
        &'a self,
        mut cases: Vec<Case<'a>>,
        from_default: Option<(Case<'a>, Vec<Case<'a>>)>,
    ) -> &'a [Case<'a>] {
        if let Some((default, after)) = from_default {
            cases.push(default);
            cases.extend(after);
        }
        self.list(&cases)
    }

    pub(crate) fn attempt<'a>(
        &'a self,
        body: Block<'a>,
        catch: Option<Catch<'a>>,
        finally: Option<Block<'a>>,
    ) -> StmtKind<'a> {
        StmtKind::Try(self.alloc(Try {
            body,
            catch,
            finally,
        }))
    }
}

impl Node<ExprKind<'_>> {
    pub(crate) fn assignable(&self) -> Result<&Self, &'static str> {
        match self.kind {
            ExprKind::Identifier(_) | ExprKind::Member { .. } | ExprKind::Index { .. } => Ok(self),
            _ => Err("only a variable or a property can be assigned to"),
        }
    }
}

impl PropertyKind {
    pub(crate) fn of<'a>(self, span: Place, key: Expr<'a>, value: Expr<'a>) -> Property<'a> {
        Property {
            span: span.into(),
            kind: self,
            key,
            value,
        }
    }
}
