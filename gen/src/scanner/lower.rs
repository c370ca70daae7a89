//! Patterns and conditions as written -> `Expr`.

use super::expr::{Expr, ExprId, Exprs};
use super::regex;
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::resolve::{Condition, Grammar, Input, Matcher, Pattern, PatternKind};
use crate::util::Map;

/// How deep a pattern may nest, counting the patterns that it names.
const DEPTH_LIMIT: usize = 250;

pub(super) type Outcome<T> = Result<T, Box<Diagnostic>>;

/// A condition whose patterns are lowered.
#[derive(Debug)]
pub(super) enum Test {
    Start,
    End,
    LineBreak,
    Next(ExprId, Span),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

pub(super) struct Lowering<'a> {
    grammar: &'a Grammar<'a>,
    pub is_bytes: bool,
    pub exprs: Exprs,
    /// The patterns of fragments and tokens, by address, so that each is lowered once.
    definitions: Map<*const Pattern, Outcome<ExprId>>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(grammar: &'a Grammar<'a>) -> Self {
        Self {
            grammar,
            is_bytes: matches!(grammar.input, Input::Bytes),
            exprs: Exprs::default(),
            definitions: Map::default(),
        }
    }

    pub(super) fn definition(&mut self, pattern: &'a Pattern) -> Outcome<ExprId> {
        self.named(pattern, 0)
    }

    pub(super) fn condition(&mut self, condition: &'a Condition) -> Outcome<Test> {
        let mut all = |parts: &'a [Condition]| -> Outcome<Vec<Test>> {
            parts.iter().map(|part| self.condition(part)).collect()
        };
        Ok(match condition {
            Condition::Start => Test::Start,
            Condition::End => Test::End,
            Condition::LineBreak => Test::LineBreak,
            Condition::All(parts) => Test::All(all(parts)?),
            Condition::Any(parts) => Test::Any(all(parts)?),
            Condition::Next(pattern) => Test::Next(self.pattern(pattern, 0)?, pattern.span),
            Condition::Not(inner) => Test::Not(Box::new(self.condition(inner)?)),
        })
    }

    pub(super) fn regex(&mut self, source: &str) -> Result<ExprId, regex::Fault> {
        regex::parse(source, self.is_bytes, &mut self.exprs)
    }

    fn named(&mut self, pattern: &'a Pattern, depth: usize) -> Outcome<ExprId> {
        let key = std::ptr::from_ref(pattern);
        if let Some(known) = self.definitions.get(&key) {
            return known.clone();
        }
        let outcome = self.pattern(pattern, depth);
        self.definitions.insert(key, outcome.clone());
        outcome
    }

    fn pattern(&mut self, pattern: &'a Pattern, depth: usize) -> Outcome<ExprId> {
        if depth > DEPTH_LIMIT {
            return Err(too_deep(pattern.span));
        }
        let library = self.grammar.library;
        let depth = depth + 1;
        let id = match &pattern.kind {
            PatternKind::Literal(bytes) => self.literal(bytes, pattern.span)?,
            PatternKind::Regex { source, start } => self
                .regex(source)
                .map_err(|fault| bad_regex(fault, pattern.span, *start))?,
            PatternKind::Fragment(id) => self.named(&library.fragments[*id].pattern, depth)?,
            PatternKind::Token(id) => match &library.tokens[*id].matcher {
                Matcher::Pattern(named) => self.named(named, depth)?,
                _ => return Err(fault(pattern.span, "this token has no pattern to use here")),
            },
            PatternKind::Sequence(parts) => self.list(Expr::Sequence, parts, depth)?,
            PatternKind::Choice(parts) => self.list(Expr::Choice, parts, depth)?,
            PatternKind::Intersection(parts) => self.list(Expr::Intersection, parts, depth)?,
            PatternKind::Optional(body) => self.repeat(body, 0, Some(1), depth)?,
            PatternKind::Star(body) => self.repeat(body, 0, None, depth)?,
            PatternKind::Plus(body) => self.repeat(body, 1, None, depth)?,
            PatternKind::Complement(body) => {
                let body = self.pattern(body, depth)?;
                self.exprs.add(Expr::Complement(body))
            }
            PatternKind::FromTo(from, to) => {
                let (from, to) = (self.pattern(from, depth)?, self.pattern(to, depth)?);
                let rest = self.exprs.add(Expr::UpTo(to));
                self.exprs.add(Expr::Sequence(vec![from, rest]))
            }
            PatternKind::Except(kept, removed) => {
                let (kept, removed) = (self.pattern(kept, depth)?, self.pattern(removed, depth)?);
                self.exprs.add(Expr::Except(kept, removed))
            }
            PatternKind::Keywords => self.exprs.add(Expr::Keywords),
        };
        if self.exprs.facts[id].depth > DEPTH_LIMIT {
            return Err(too_deep(pattern.span));
        }
        Ok(id)
    }

    fn list(
        &mut self,
        join: fn(Vec<ExprId>) -> Expr,
        parts: &'a [Pattern],
        depth: usize,
    ) -> Outcome<ExprId> {
        let mut lowered = Vec::with_capacity(parts.len());
        for part in parts {
            lowered.push(self.pattern(part, depth)?);
        }
        Ok(self.exprs.add(join(lowered)))
    }

    fn repeat(
        &mut self,
        body: &'a Pattern,
        min: u32,
        max: Option<u32>,
        depth: usize,
    ) -> Outcome<ExprId> {
        let body = self.pattern(body, depth)?;
        Ok(self.exprs.add(Expr::Repeat { body, min, max }))
    }

    fn literal(&mut self, bytes: &[u8], span: Span) -> Outcome<ExprId> {
        if self.is_bytes {
            return Ok(self.exprs.text(bytes.iter().map(|&byte| byte.into())));
        }
        let message = "this literal is not UTF-8, so it needs `input bytes;`";
        let text = str::from_utf8(bytes).map_err(|_| fault(span, message))?;
        Ok(self.exprs.text(text.chars().map(u32::from)))
    }
}

fn fault(span: Span, message: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Kind::Pattern, message).label(span, ""))
}

fn bad_regex(fault: regex::Fault, whole: Span, start: u32) -> Box<Diagnostic> {
    let span = Span {
        file: whole.file,
        start: start + fault.place.start as u32,
        end: start + fault.place.end as u32,
    };
    let message = format!("invalid regular expression: {}", fault.message);
    let mut diagnostic = Diagnostic::new(Kind::Pattern, message).label(span, "");
    diagnostic.helps.extend(fault.help.map(String::from));
    Box::new(diagnostic)
}

fn too_deep(span: Span) -> Box<Diagnostic> {
    let message = format!("patterns nest deeper than the limit of {DEPTH_LIMIT} levels");
    let diagnostic = Diagnostic::new(Kind::Limit, message).label(span, "reached here");
    Box::new(
        diagnostic.note("the levels of the fragments and tokens that a pattern names count too"),
    )
}
