//! The type and the fields that ESTree gives each expression and statement.

use std::fmt::Result;

use super::opener::{Opener, node};
use super::value::{List, Value};
use crate::tree::{BinaryOp, Expr, ExprKind, Function, Span, Stmt, StmtKind};

impl<'a> Opener<'a, '_, '_> {
    pub fn expr(&mut self, expr: Expr<'a>) -> Result {
        let span = expr.span;
        match expr.kind {
            ExprKind::Identifier(name) => node!(self, span, Identifier { name: name }),
            ExprKind::This => node!(self, span, ThisExpression {}),
            ExprKind::Null => node!(
                self,
                span,
                Literal {
                    value: Value::Null,
                    raw: "null"
                }
            ),
            ExprKind::Boolean(true) => node!(
                self,
                span,
                Literal {
                    value: true,
                    raw: "true"
                }
            ),
            ExprKind::Boolean(false) => node!(
                self,
                span,
                Literal {
                    value: false,
                    raw: "false"
                }
            ),
            ExprKind::Number(number) => node!(
                self,
                span,
                Literal {
                    value: Value::Number(number),
                    raw: number.raw()
                }
            ),
            ExprKind::Str(string) => node!(
                self,
                span,
                Literal {
                    value: Value::Str(string),
                    raw: string.raw()
                }
            ),
            ExprKind::Regex(regex) => node!(
                self,
                span,
                Literal {
                    value: Value::EmptyObject,
                    raw: regex.raw(),
                    regex: Value::Regex(regex)
                }
            ),
            ExprKind::Array(elements) => node!(
                self,
                span,
                ArrayExpression {
                    elements: List::Elements(elements)
                }
            ),
            ExprKind::Object(properties) => node!(
                self,
                span,
                ObjectExpression {
                    properties: List::Properties(properties)
                }
            ),
            ExprKind::Function(function) => self.function(span, "FunctionExpression", function),
            ExprKind::Member { object, name } => node!(
                self,
                span,
                MemberExpression {
                    object: object,
                    property: name,
                    computed: false
                }
            ),
            ExprKind::Index { object, index } => node!(
                self,
                span,
                MemberExpression {
                    object: object,
                    property: index,
                    computed: true
                }
            ),
            ExprKind::Call { callee, arguments } => node!(
                self,
                span,
                CallExpression {
                    callee: callee,
                    arguments: List::Exprs(arguments)
                }
            ),
            ExprKind::New { callee, arguments } => node!(
                self,
                span,
                NewExpression {
                    callee: callee,
                    arguments: List::Exprs(arguments)
                }
            ),
            ExprKind::Update { op, prefix, target } => node!(
                self,
                span,
                UpdateExpression {
                    operator: op.text(),
                    prefix: prefix,
                    argument: target
                }
            ),
            ExprKind::Unary { op, operand } => node!(
                self,
                span,
                UnaryExpression {
                    operator: op.text(),
                    prefix: true,
                    argument: operand
                }
            ),
            ExprKind::Binary {
                op: op @ (BinaryOp::And | BinaryOp::Or),
                left,
                right,
            } => node!(
                self,
                span,
                LogicalExpression {
                    left: left,
                    operator: op.text(),
                    right: right
                }
            ),
            ExprKind::Binary { op, left, right } => node!(
                self,
                span,
                BinaryExpression {
                    left: left,
                    operator: op.text(),
                    right: right
                }
            ),
            ExprKind::Conditional {
                test,
                then,
                otherwise,
            } => node!(
                self,
                span,
                ConditionalExpression {
                    test: test,
                    consequent: then,
                    alternate: otherwise
                }
            ),
            ExprKind::Assign { op, target, value } => node!(
                self,
                span,
                AssignmentExpression {
                    operator: op.text(),
                    left: target,
                    right: value
                }
            ),
            ExprKind::Sequence(expressions) => node!(
                self,
                span,
                SequenceExpression {
                    expressions: List::Exprs(expressions)
                }
            ),
        }
    }

    pub fn stmt(&mut self, stmt: Stmt<'a>) -> Result {
        let span = stmt.span;
        match stmt.kind {
            StmtKind::Compound(body) => node!(
                self,
                span,
                BlockStatement {
                    body: List::Stmts(body)
                }
            ),
            StmtKind::Variables(list) => node!(
                self,
                span,
                VariableDeclaration {
                    declarations: List::Declarators(list),
                    kind: "var"
                }
            ),
            StmtKind::Empty => node!(self, span, EmptyStatement {}),
            StmtKind::Expression(value) => {
                node!(self, span, ExpressionStatement { expression: value })
            }
            StmtKind::If {
                test,
                then,
                otherwise,
            } => node!(
                self,
                span,
                IfStatement {
                    test: test,
                    consequent: then,
                    alternate: otherwise
                }
            ),
            StmtKind::Switch { value, cases } => node!(
                self,
                span,
                SwitchStatement {
                    discriminant: value,
                    cases: List::Cases(cases)
                }
            ),
            StmtKind::DoWhile { body, test } => node!(
                self,
                span,
                DoWhileStatement {
                    body: body,
                    test: test
                }
            ),
            StmtKind::While { test, body } => node!(
                self,
                span,
                WhileStatement {
                    test: test,
                    body: body
                }
            ),
            StmtKind::For {
                init,
                test,
                update,
                body,
            } => node!(
                self,
                span,
                ForStatement {
                    init: init,
                    test: test,
                    update: update,
                    body: body
                }
            ),
            StmtKind::ForIn { each, object, body } => node!(
                self,
                span,
                ForInStatement {
                    left: each,
                    right: object,
                    body: body
                }
            ),
            StmtKind::Continue(ref label) => node!(
                self,
                span,
                ContinueStatement {
                    label: label.as_ref()
                }
            ),
            StmtKind::Break(ref label) => node!(
                self,
                span,
                BreakStatement {
                    label: label.as_ref()
                }
            ),
            StmtKind::Return(value) => node!(self, span, ReturnStatement { argument: value }),
            StmtKind::Throw(value) => node!(self, span, ThrowStatement { argument: value }),
            StmtKind::Try(parts) => node!(
                self,
                span,
                TryStatement {
                    block: &parts.body,
                    handler: parts.catch.as_ref().map(Value::Catch),
                    finalizer: parts.finally.as_ref(),
                }
            ),
            StmtKind::With { object, body } => node!(
                self,
                span,
                WithStatement {
                    object: object,
                    body: body
                }
            ),
            StmtKind::Labeled { ref label, body } => node!(
                self,
                span,
                LabeledStatement {
                    body: body,
                    label: label
                }
            ),
            StmtKind::Debugger => node!(self, span, DebuggerStatement {}),
            StmtKind::Function(function) => self.function(span, "FunctionDeclaration", function),
        }
    }

    fn function(&mut self, span: Span, kind: &str, function: &'a Function<'a>) -> Result {
        let fields = [
            ("id", function.name.as_ref().into()),
            ("params", List::Names(function.parameters).into()),
            ("body", Value::FunctionBody(&function.body)),
            ("expression", false.into()),
        ];
        self.node(span, kind, &fields)
    }
}
