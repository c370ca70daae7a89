//! Regular expressions -> `Expr`.
//!
//! This reads regex-syntax's AST, because its HIR has forgotten the places of errors, whether a
//! class was written as a literal, and which characters came from folding case.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::utf8::Utf8Sequences;

use super::expr::{Chars, Expr, ExprId, Exprs};
use super::regex_class::{Class, Mode, single};

const NEST_LIMIT: u32 = 100;

#[derive(Debug)]
pub(super) struct Fault {
    /// Offsets in the regular expression.
    pub place: Range<usize>,
    pub message: String,
    pub help: Option<&'static str>,
}

impl Fault {
    pub(super) fn new(span: &ast::Span, message: impl ToString) -> Self {
        Self {
            place: span.start.offset..span.end.offset,
            message: message.to_string(),
            help: None,
        }
    }

    fn help(self, help: &'static str) -> Self {
        let help = Some(help);
        Self { help, ..self }
    }
}

const LOOK_HELP: &str = "a condition after the pattern looks at what surrounds a match, as in \
                         `if !next(r\"\\w\")`, `if start`, `if end` or `if line_break`";
const LAZY_HELP: &str = "a token always takes its longest match; to stop at the first closing \
                         text, write `\"/*\" .. \"*/\"`";

pub(super) fn parse(source: &str, is_bytes: bool, exprs: &mut Exprs) -> Result<ExprId, Fault> {
    let mut parser = ast::parse::ParserBuilder::new()
        .nest_limit(NEST_LIMIT)
        .build();
    let ast = parser.parse(source).map_err(|error| {
        let fault = Fault::new(error.span(), error.kind());
        match error.kind() {
            ast::ErrorKind::UnsupportedLookAround => fault.help(LOOK_HELP),
            _ => fault,
        }
    })?;
    let mut reader = Reader {
        exprs,
        is_bytes,
        mode: Mode {
            is_unicode: !is_bytes,
            ..Mode::default()
        },
    };
    reader.read(&ast)
}

struct Reader<'a> {
    exprs: &'a mut Exprs,
    is_bytes: bool,
    mode: Mode,
}

impl Reader<'_> {
    fn read(&mut self, ast: &Ast) -> Result<ExprId, Fault> {
        let expr = match ast {
            Ast::Empty(_) => Expr::Sequence(Vec::new()),
            Ast::Flags(set) => {
                self.set_flags(&set.flags);
                Expr::Sequence(Vec::new())
            }
            Ast::Literal(literal) => return self.literal(literal),
            Ast::Dot(span) => return self.class(span, &self.mode.dot()),
            Ast::ClassUnicode(class) => return self.class(&class.span, &self.mode.unicode(class)?),
            Ast::ClassPerl(class) => return self.class(&class.span, &self.mode.perl(class)?),
            Ast::ClassBracketed(class) => {
                return self.class(&class.span, &self.mode.bracketed(class)?);
            }
            Ast::Assertion(assertion) => {
                let message = "assertions such as `^`, `$` and `\\b` are not supported";
                return Err(Fault::new(&assertion.span, message).help(LOOK_HELP));
            }
            Ast::Repetition(repetition) => self.repetition(repetition)?,
            Ast::Group(group) => {
                let outer = self.mode;
                if let Some(flags) = group.flags() {
                    self.set_flags(flags);
                }
                let inner = self.read(&group.ast);
                self.mode = outer;
                return inner;
            }
            Ast::Alternation(choice) => Expr::Choice(self.read_all(&choice.asts)?),
            Ast::Concat(sequence) => Expr::Sequence(self.read_all(&sequence.asts)?),
        };
        Ok(self.exprs.add(expr))
    }

    fn read_all(&mut self, asts: &[Ast]) -> Result<Vec<ExprId>, Fault> {
        let mut parts = Vec::with_capacity(asts.len());
        for ast in asts {
            parts.push(self.read(ast)?);
        }
        Ok(parts)
    }

    fn set_flags(&mut self, flags: &ast::Flags) {
        let mode = &mut self.mode;
        for (flag, value) in [
            (Flag::CaseInsensitive, &mut mode.folds_case),
            (Flag::DotMatchesNewLine, &mut mode.dot_is_any),
            (Flag::CRLF, &mut mode.is_crlf),
            (Flag::Unicode, &mut mode.is_unicode),
            (Flag::SwapGreed, &mut mode.swaps_greed),
        ] {
            *value = flags.flag_state(flag).unwrap_or(*value);
        }
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Expr, Fault> {
        if repetition.greedy == self.mode.swaps_greed {
            let message = "lazy repetition is not supported";
            return Err(Fault::new(&repetition.op.span, message).help(LAZY_HELP));
        }
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let body = self.read(&repetition.ast)?;
        Ok(Expr::Repeat { body, min, max })
    }

    fn literal(&mut self, literal: &ast::Literal) -> Result<ExprId, Fault> {
        let c = literal.c;
        if c.is_ascii() && self.mode.folds_case {
            let (upper, lower) = (c.to_ascii_uppercase(), c.to_ascii_lowercase());
            return Ok(self.exprs.literal(upper.into(), lower.into()));
        }
        if c.is_ascii() {
            return Ok(self.exprs.literal(c.into(), c.into()));
        }
        if !self.mode.is_unicode && literal.byte().is_some() {
            self.demand_bytes(&literal.span)?;
            return Ok(self.exprs.literal(c.into(), c.into()));
        }
        let cases = self.mode.folded(single(c));
        if !self.is_bytes {
            let chars = self.exprs.chars.intern(chars_of(&cases));
            return Ok(self.exprs.add(Expr::Literal(chars)));
        }
        let cases = cases.iter().flat_map(|range| range.start()..=range.end());
        let texts = cases.map(|case| self.exprs.text(case.to_string().bytes().map(u32::from)));
        let texts = texts.collect();
        Ok(self.exprs.add(Expr::Choice(texts)))
    }

    fn class(&mut self, span: &ast::Span, class: &Class) -> Result<ExprId, Fault> {
        if !class.is_ascii() {
            if !self.mode.is_unicode {
                self.demand_bytes(span)?;
            } else if self.is_bytes {
                return Ok(self.encoded(class));
            }
        }
        Ok(self.exprs.class(chars_of(class)))
    }

    /// The UTF-8 of the class's characters, as a pattern over bytes.
    fn encoded(&mut self, class: &Class) -> ExprId {
        let mut choices = Vec::new();
        for range in class.iter() {
            for sequence in Utf8Sequences::new(range.start(), range.end()) {
                let bytes = sequence.as_slice().iter();
                let parts = bytes.map(|b| self.exprs.class(vec![(b.start.into(), b.end.into())]));
                let parts = parts.collect();
                choices.push(self.exprs.add(Expr::Sequence(parts)));
            }
        }
        self.exprs.add(Expr::Choice(choices))
    }

    fn demand_bytes(&self, span: &ast::Span) -> Result<(), Fault> {
        if self.is_bytes {
            return Ok(());
        }
        let help = "remove `(?-u)`, or declare `input bytes;` to parse bytes instead of text";
        Err(Fault::new(span, "this can match invalid UTF-8").help(help))
    }
}

fn chars_of(class: &Class) -> Chars {
    let ranges = class.iter();
    ranges
        .map(|range| (range.start().into(), range.end().into()))
        .collect()
}
