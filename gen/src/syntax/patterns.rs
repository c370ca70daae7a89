//! Tokens, skips and fragments, with their patterns and conditions.

use super::attributes::Attributes;
use super::reader::{Read, Reader, error};
use super::{Condition, Fragment, LexemeKind, Matcher, Pattern, PatternKind, Token, TokenName};
use crate::diagnostic::Diagnostic;

impl Reader<'_> {
    pub(super) fn fragment(&mut self, mut attributes: Attributes) -> Read<()> {
        let is_private = attributes.private.take().is_some();
        attributes.finish("a fragment")?;
        self.at += 1;
        let name = self.name("a name")?;
        self.expect("=")?;
        let pattern = self.pattern()?;
        self.end_of_token()?;
        self.module.fragments.push(Fragment {
            name,
            is_private,
            pattern,
        });
        Ok(())
    }

    /// A `token` or `skip` item.
    pub(super) fn token(&mut self, mut attributes: Attributes) -> Read<()> {
        let start = self.at;
        let is_skip = self.peek() == "skip";
        self.at += 1;
        let name = if is_skip && self.peek_second() != "=" {
            TokenName::Unnamed(self.span_from(start))
        } else if !is_skip && self.kind() == LexemeKind::String {
            TokenName::Literal(self.literal()?)
        } else {
            TokenName::Named(self.name("a name")?)
        };
        let is_named = matches!(name, TokenName::Named(_));
        let docs = std::mem::take(&mut attributes.docs);
        let is_private = is_named && attributes.private.take().is_some();
        let display = attributes.display.take_if(|_| !is_skip);
        attributes.finish(if is_skip { "this skip" } else { "this token" })?;

        let ty = if is_named {
            self.type_after(":")?
        } else {
            None
        };
        let matcher = match name {
            TokenName::Literal(_) => self.literal_matcher(start + 1)?,
            TokenName::Named(_) => self.expect("=").and_then(|()| self.matcher(is_skip))?,
            TokenName::Unnamed(_) => self.matcher(is_skip)?,
        };
        if matches!(matcher, Matcher::Variant(_)) && self.peek() == "if" {
            let label = "only Parlour's own scanner can check this";
            return Err(error(
                self.span(),
                "a `match` token cannot have a condition",
                label,
            ));
        }
        let condition = if self.eat("if") {
            Some(self.condition()?)
        } else {
            None
        };
        if self.peek() == "=>" && (is_skip || !is_named) {
            let label = "only a named token has a value to compute";
            return Err(error(self.span(), "this item cannot have an action", label));
        }
        let action = self.action(false)?.map(|(action, _)| action);
        if let (Some(ty), None, ";") = (ty, &action, self.peek()) {
            let label = "nothing makes a value of this type";
            let help = "add one, such as `=>? text.parse()`; without a type the value is the text";
            let span = self.lexed.rust_span(ty);
            return Err(error(span, "a token with a type needs an action", label).help(help));
        }
        self.end_of_token()?;
        self.module.tokens.push(Token {
            name,
            docs,
            display: display.map(|(_, text)| text),
            is_private,
            is_skip,
            ty,
            matcher,
            condition,
            action,
        });
        Ok(())
    }

    fn end_of_token(&mut self) -> Read<()> {
        self.expect(";").map_err(|error| match self.peek() {
            "{" => error.help(
                "a counted repeat goes inside a regular expression, and an action after `=>`",
            ),
            "-" => error.help("write a difference as `a except b`, and a range as `r\"[a-z]\"`"),
            _ => error,
        })
    }

    /// What `token "..."` matches: its own text, which is at `literal`, or a token of the user's.
    fn literal_matcher(&mut self, literal: usize) -> Read<Matcher> {
        if self.eat("=") {
            if self.peek() != "match" {
                let help = "a literal matches its own text; give any other token a name";
                return Err(self.expected("`match`").help(help));
            }
            return self.matcher(false);
        }
        self.at = literal;
        let kind = PatternKind::Literal(self.literal()?);
        Ok(Matcher::Pattern(self.pattern_from(literal, kind)))
    }

    fn matcher(&mut self, is_skip: bool) -> Read<Matcher> {
        let word = match (self.peek(), self.peek_second()) {
            (word @ "scan", "{") | (word @ "inserted", "if" | ";" | "=>") | (word @ "match", _) => {
                word
            }
            _ => return Ok(Matcher::Pattern(self.pattern()?)),
        };
        if is_skip && word != "scan" {
            let message = format!("a skip cannot be `{word}`");
            return Err(error(
                self.span(),
                message,
                "expected a pattern or `scan { ... }`",
            ));
        }
        self.at += 1;
        Ok(match word {
            "scan" => Matcher::Function(self.block()?),
            "match" => Matcher::Variant(self.variant()?),
            _ => Matcher::Inserted,
        })
    }

    fn pattern_from(&self, start: usize, kind: PatternKind) -> Pattern {
        let span = self.span_from(start);
        Pattern { span, kind }
    }

    /// Operands with `operator` between them. A single one stands for itself.
    fn joined(
        &mut self,
        operator: fn(&mut Self) -> bool,
        operand: fn(&mut Self) -> Read<Pattern>,
        join: fn(Vec<Pattern>) -> PatternKind,
    ) -> Read<Pattern> {
        let start = self.at;
        let mut operands = vec![operand(self)?];
        while operator(self) {
            operands.push(operand(self)?);
        }
        Ok(match operands.len() {
            1 => operands.remove(0),
            _ => self.pattern_from(start, join(operands)),
        })
    }

    fn pattern(&mut self) -> Read<Pattern> {
        let start = self.at;
        let base = self.pattern_choice()?;
        if !self.eat("except") {
            return Ok(base);
        }
        // `a except b except c` is `a except b | c`, which keeps a long chain shallow.
        let excepted = self.joined(
            |reader| reader.eat("except"),
            Self::pattern_choice,
            PatternKind::Choice,
        )?;
        let kind = PatternKind::Except(Box::new(base), Box::new(excepted));
        Ok(self.pattern_from(start, kind))
    }

    fn pattern_choice(&mut self) -> Read<Pattern> {
        self.joined(
            |reader| reader.eat("|"),
            Self::intersection,
            PatternKind::Choice,
        )
    }

    fn intersection(&mut self) -> Read<Pattern> {
        self.joined(
            |reader| reader.eat("&"),
            Self::stretch,
            PatternKind::Intersection,
        )
    }

    fn stretch(&mut self) -> Read<Pattern> {
        let start = self.at;
        let from = self.pattern_sequence()?;
        if !self.eat("..") {
            return Ok(from);
        }
        let to = self.pattern_sequence()?;
        if self.peek() == ".." {
            let error = error(self.span(), "`..` cannot be chained", "a second `..`");
            return Err(error.help("write `(a .. b) .. c`"));
        }
        Ok(self.pattern_from(start, PatternKind::FromTo(Box::new(from), Box::new(to))))
    }

    fn pattern_sequence(&mut self) -> Read<Pattern> {
        let goes_on =
            |reader: &mut Self| reader.at_symbol() && !matches!(reader.peek(), "if" | "except");
        self.joined(goes_on, Self::repetition, PatternKind::Sequence)
    }

    fn repetition(&mut self) -> Read<Pattern> {
        let start = self.at;
        if self.eat("!") {
            let kind = PatternKind::Complement(Box::new(self.nested(Self::repetition)?));
            return Ok(self.pattern_from(start, kind));
        }
        let kind = self.pattern_operand()?;
        let mut pattern = self.pattern_from(start, kind);
        let operand_end = self.at;
        while let Some(operator) = self.postfix(operand_end)? {
            let kind = match operator {
                "?" => PatternKind::Optional(Box::new(pattern)),
                "*" => PatternKind::Star(Box::new(pattern)),
                _ => PatternKind::Plus(Box::new(pattern)),
            };
            pattern = self.pattern_from(start, kind);
        }
        Ok(pattern)
    }

    fn pattern_operand(&mut self) -> Read<PatternKind> {
        match self.kind() {
            LexemeKind::String if self.at_regex() => Ok(self.regex()),
            LexemeKind::String => Ok(PatternKind::Literal(self.literal()?)),
            LexemeKind::Word if !matches!(self.peek(), "if" | "except") => {
                Ok(PatternKind::Name(self.path()?))
            }
            _ if self.eat("(") => {
                if self.eat(")") {
                    return Ok(PatternKind::Sequence(Vec::new()));
                }
                let inner = self.nested(Self::pattern)?;
                self.expect(")")?;
                Ok(inner.kind)
            }
            _ => Err(self.expected("a pattern")),
        }
    }

    fn regex(&mut self) -> PatternKind {
        let text = self.peek();
        let opening = text.find('"').map_or(0, |quote| quote + 1);
        let closing = text.rfind('"').unwrap_or(opening);
        let start = self.span().start + opening as u32;
        self.at += 1;
        PatternKind::Regex {
            source: text[opening..closing].to_owned(),
            start,
            is_byte_string: text.starts_with('b'),
        }
    }

    fn condition(&mut self) -> Read<Condition> {
        let conjunction =
            |reader: &mut Self| reader.conditions("&", Self::simple_condition, Condition::All);
        self.conditions("|", conjunction, Condition::Any)
    }

    /// Operands with a doubled `operator` between them.
    fn conditions(
        &mut self,
        operator: &str,
        operand: fn(&mut Self) -> Read<Condition>,
        join: fn(Vec<Condition>) -> Condition,
    ) -> Read<Condition> {
        let mut operands = vec![operand(self)?];
        while self.peek() == operator {
            if self.peek_second() != operator {
                return Err(self.expected(&format!("`{operator}{operator}`")));
            }
            self.at += 2;
            operands.push(operand(self)?);
        }
        Ok(match operands.len() {
            1 => operands.remove(0),
            _ => join(operands),
        })
    }

    fn simple_condition(&mut self) -> Read<Condition> {
        let word = self.peek();
        if !matches!(word, "!" | "(" | "start" | "end" | "line_break" | "next") {
            return Err(self.no_condition());
        }
        self.at += 1;
        match word {
            "start" => Ok(Condition::Start),
            "end" => Ok(Condition::End),
            "line_break" => Ok(Condition::LineBreak),
            "!" => Ok(Condition::Not(Box::new(
                self.nested(Self::simple_condition)?,
            ))),
            "(" => {
                let inner = self.nested(Self::condition)?;
                self.expect(")").map(|()| inner)
            }
            _ => {
                self.expect("(")?;
                let pattern = self.nested(Self::pattern)?;
                self.expect(")").map(|()| Condition::Next(pattern))
            }
        }
    }

    fn no_condition(&self) -> Diagnostic {
        let note = "the conditions are `start`, `end`, `line_break` and `next(pattern)`";
        self.expected("a condition").note(note)
    }
}
