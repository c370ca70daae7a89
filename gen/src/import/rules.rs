//! Reads the section of rules.

use super::lexer::Kind;
use super::reader::{Element, Reader, Word, WrittenAlternative, WrittenRule, is_symbol};
use super::{Fallible, mistake};
use crate::diagnostic::Span;

impl<'l> Reader<'l, '_> {
    pub(super) fn rules(&mut self) -> Fallible<()> {
        while self.peek().kind != Kind::End || self.written.rules.is_empty() {
            match self.peek().kind {
                Kind::Directive => self.directive()?,
                Kind::Prologue => self.at += 1,
                Kind::Name => self.rule()?,
                _ if self.eat_mark(";") => {}
                _ => return Err(self.expected("a rule", None)),
            }
        }
        Ok(())
    }

    fn rule(&mut self) -> Fallible<()> {
        let name = self.take();
        self.eat(&Kind::Label);
        if !self.eat_mark(":") {
            return Err(self.expected(&format!("`:` after `{}`", name.text), None));
        }
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat_mark("|") {
            alternatives.push(self.alternative()?);
            // A `|` may go on with a rule even after its `;`.
            while self.eat_mark(";") {}
        }
        self.written.rules.push(WrittenRule { name, alternatives });
        Ok(())
    }

    fn alternative(&mut self) -> Fallible<WrittenAlternative<'l>> {
        let first = self.at;
        let mut alternative = WrittenAlternative {
            span: self.word(first - 1).span,
            elements: Vec::new(),
            prec: None,
            remarks: Vec::new(),
        };
        let mut empty = None;
        loop {
            let next = self.peek();
            match next.text {
                "%empty" => empty = Some(self.take()),
                "%prec" | "%=" => self.prec(&mut alternative)?,
                "%dprec" | "%expect" | "%expect-rr" => {
                    alternative
                        .remarks
                        .push(self.remark(&Kind::Number, "a number")?);
                }
                "%merge" => alternative
                    .remarks
                    .push(self.remark(&Kind::Tag, "`<function>`")?),
                // The oldest way to write an action.
                "=" if self.word(self.at + 1).kind == Kind::Code => self.at += 1,
                "|" | ";" => break,
                _ if self.at_symbol() || matches!(next.kind, Kind::Code | Kind::Tag) => {
                    alternative.elements.push(self.element()?);
                }
                _ if matches!(next.kind, Kind::Name | Kind::Directive | Kind::End) => break,
                _ => return Err(self.expected("a symbol, an action, `|` or `;`", None)),
            }
        }

        let elements = &alternative.elements;
        let mut symbols = elements.iter().filter(|each| is_symbol(each.word));
        if let Some(first) = symbols.next() {
            if let Some(empty) = empty {
                let message = "`%empty` in an alternative that is not empty";
                return Err(mistake(empty.span, message, "remove this"));
            }
            let end = symbols.next_back().unwrap_or(first).word.span.end;
            alternative.span = Span {
                end,
                ..first.word.span
            };
        } else if let Some(empty) = empty {
            alternative.span = empty.span;
        }
        // Comments before the name of the next rule are that rule's.
        let last = self.at + usize::from(self.peek().kind == Kind::Mark);
        let comments = (first..last).flat_map(|at| &self.word(at).comments);
        let comments = comments.map(|&comment| comment.to_owned());
        alternative.remarks.splice(0..0, comments);
        Ok(alternative)
    }

    fn element(&mut self) -> Fallible<Element<'l>> {
        let tag = self.eat(&Kind::Tag).map(|tag| tag.text);
        if tag.is_some() && self.peek().kind != Kind::Code {
            return Err(self.expected("an action after its type", None));
        }
        let word = self.take();
        let label = self.eat(&Kind::Label).map(|label| label.text);
        Ok(Element { word, tag, label })
    }

    fn prec(&mut self, alternative: &mut WrittenAlternative<'l>) -> Fallible<()> {
        let directive = self.take();
        if !self.at_symbol() {
            return Err(self.expected("a token after `%prec`", None));
        }
        match alternative.prec.replace(self.take()) {
            None => Ok(()),
            Some(_) => Err(mistake(
                directive.span,
                "an alternative has two `%prec`",
                "the second",
            )),
        }
    }

    fn remark(&mut self, argument: &Kind, what: &str) -> Fallible<String> {
        let directive: Word = self.take();
        match self.eat(argument) {
            Some(argument) => Ok(format!("{} {}", directive.text, argument.text)),
            None => Err(self.expected(&format!("{what} after `{}`", directive.text), None)),
        }
    }
}
