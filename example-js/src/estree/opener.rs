//! Writing the top of a value, and queueing what lies below it.

use std::fmt::{Formatter, Result};

use super::json;
use super::value::{List, Value};
use crate::tree::{
    Block, Case, Catch, Declarator, ExprKind, Number, Property, Span, Stmt, StmtKind,
};

/// Something that is still to be written.
pub enum Step<'a> {
    Text(&'static str),
    Field(&'static str, Value<'a>),
    Value(Value<'a>),
}

/// Writes the start of a value, and appends the rest to `steps` in reading order.
pub struct Opener<'a, 'b, 'f> {
    pub out: &'b mut Formatter<'f>,
    pub steps: &'b mut Vec<Step<'a>>,
}

/// `node!(opener, span, Type { field: value })`
macro_rules! node {
    ($opener:expr, $span:expr, $kind:ident { $($field:ident: $value:expr),* $(,)? }) => {
        $opener.node($span, stringify!($kind), &[$((stringify!($field), Value::from($value))),*])
    };
}
pub(super) use node;

impl<'a> Opener<'a, '_, '_> {
    pub fn node(&mut self, span: Span, kind: &str, fields: &[(&'static str, Value<'a>)]) -> Result {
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

    pub fn value(&mut self, value: Value<'a>) -> Result {
        match value {
            Value::Null => self.out.write_str("null"),
            Value::Bool(value) => write!(self.out, "{value}"),
            Value::Text(text) => json::string(self.out, text.encode_utf16()),
            Value::Number(number) => json::number(self.out, as_acorn_reads(number)),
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

/// acorn rounds after each hexadecimal digit, which above 2^53 can change the last bit.
fn as_acorn_reads(number: Number<'_>) -> f64 {
    match number.raw().split_once(['x', 'X']) {
        Some((_, digits)) => (digits.chars().filter_map(|digit| digit.to_digit(16)))
            .fold(0.0, |value, digit| value * 16.0 + f64::from(digit)),
        None => number.value(),
    }
}
