//! The type and the fields that ESTree gives each node.

use std::fmt::{Formatter, Result};

use super::json;
use crate::tree::{
    BinaryOp, Block, Case, Catch, Declarator, Expr, ExprKind, Function, Head, Name, Number,
    Property, PropertyKind, Regex, Span, Stmt, StmtKind, Str,
};

/// Something that is still to be written.
pub enum Step<'a> {
    Text(&'static str),
    Field(&'static str, Value<'a>),
    Value(Value<'a>),
}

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

struct Opener<'a, 'b, 'f> {
    out: &'b mut Formatter<'f>,
    steps: &'b mut Vec<Step<'a>>,
}

impl<'a> Value<'a> {
    /// Writes the start of the value, and appends the rest to `steps` in reading order.
    pub fn begin(self, out: &mut Formatter<'_>, steps: &mut Vec<Step<'a>>) -> Result {
        Opener { out, steps }.value(self)
    }
}

/// `node!(opener, span, Type { field: value })`
macro_rules! node {
    ($opener:expr, $span:expr, $kind:ident { $($field:ident: $value:expr),* $(,)? }) => {
        $opener.node($span, stringify!($kind), &[$((stringify!($field), Value::from($value))),*])
    };
}

impl<'a> Opener<'a, '_, '_> {
    fn node(&mut self, span: Span, kind: &str, fields: &[(&'static str, Value<'a>)]) -> Result {
        let fields = fields.iter().map(|&(name, value)| Step::Field(name, value));
        self.steps.extend(fields.chain([Step::Text("}")]));
        let Span { start, end } = span;
        write!(self.out, r#"{{"type":"{kind}","start":{start},"end":{end}"#)
    }

    fn array(&mut self, items: impl Iterator<Item = impl Into<Value<'a>>>) -> Result {
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.steps.push(Step::Text(","));
            }
            self.steps.push(Step::Value(item.into()));
        }
        self.steps.push(Step::Text("]"));
        self.out.write_str("[")
    }

    fn list(&mut self, list: List<'a>) -> Result {
        match list {
            List::Exprs(items) => self.array(items.iter().copied()),
            List::Elements(items) => self.array(items.iter().copied()),
            List::Stmts(items) => self.array(items.iter().copied()),
            List::Body(items) => {
                let directives = || items.iter().copied().map_while(directive);
                let others = items[directives().count()..].iter().copied();
                self.array(directives().chain(others.map(Value::Stmt)))
            }
            List::Names(items) => self.array(items.iter()),
            List::Properties(items) => self.array(items.iter().map(Value::Property)),
            List::Declarators(items) => self.array(items.iter().map(Value::Declarator)),
            List::Cases(items) => self.array(items.iter().map(Value::Case)),
        }
    }

    fn value(&mut self, value: Value<'a>) -> Result {
        match value {
            Value::Null => self.out.write_str("null"),
            Value::Bool(value) => write!(self.out, "{value}"),
            Value::Text(text) => json::string(self.out, text.encode_utf16()),
            Value::Number(number) => json::number(self.out, number.value()),
            Value::Str(string) => json::string(self.out, string.value()),
            Value::EmptyObject => self.out.write_str("{}"),
            Value::Regex(regex) => {
                let (pattern, flags) = (Value::Text(regex.pattern()), Value::Text(regex.flags()));
                write!(self.out, r#"{{"pattern":{pattern},"flags":{flags}}}"#)
            }
            Value::List(list) => self.list(list),
            Value::Expr(expr) => self.expr(expr),
            Value::Stmt(stmt) => self.stmt(stmt),
            Value::Program(Block { span, statements }) => node!(
                self,
                *span,
                Program {
                    body: List::Body(statements),
                    sourceType: "script"
                }
            ),
            Value::Block(Block { span, statements }) => node!(
                self,
                *span,
                BlockStatement {
                    body: List::Stmts(statements)
                }
            ),
            Value::FunctionBody(Block { span, statements }) => node!(
                self,
                *span,
                BlockStatement {
                    body: List::Body(statements)
                }
            ),
            Value::Directive(span, expression, string) => node!(
                self,
                span,
                ExpressionStatement {
                    expression: expression,
                    directive: string.inside()
                }
            ),
            Value::Name(name) => node!(self, name.span, Identifier { name: name.text }),
            Value::Property(&Property {
                span,
                kind,
                key,
                value,
            }) => node!(
                self,
                span,
                Property {
                    key: key,
                    value: value,
                    kind: kind
                }
            ),
            Value::Declarator(Declarator { span, name, value }) => node!(
                self,
                *span,
                VariableDeclarator {
                    id: name,
                    init: *value
                }
            ),
            Value::Case(&Case { span, test, body }) => node!(
                self,
                span,
                SwitchCase {
                    consequent: List::Stmts(body),
                    test: test
                }
            ),
            Value::Catch(Catch { span, name, body }) => node!(
                self,
                *span,
                CatchClause {
                    param: name,
                    body: body
                }
            ),
        }
    }

    fn expr(&mut self, expr: Expr<'a>) -> Result {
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

    fn stmt(&mut self, stmt: Stmt<'a>) -> Result {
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

/// A statement that is just a string, without parentheses.
fn directive(stmt: Stmt<'_>) -> Option<Value<'_>> {
    match stmt.kind {
        StmtKind::Expression(expr) if expr.span.start == stmt.span.start => match expr.kind {
            ExprKind::Str(string) => Some(Value::Directive(stmt.span, expr, string)),
            _ => None,
        },
        _ => None,
    }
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
