//! Rules, macros and extensions, down to their alternatives.

use super::attributes::Attributes;
use super::reader::{Read, Reader, error};
use super::symbols::is_empty_group;
use super::{
    Alternative, Arm, Extension, MAX_PARAMETERS, Parameter, ParameterKind, PrecedenceEntry, Rule,
    Rust, SymbolKind, habits,
};
use crate::diagnostic::{Diagnostic, Kind};

impl Reader<'_> {
    pub(super) fn rule(&mut self, mut attributes: Attributes, is_start: bool) -> Read<()> {
        self.at += usize::from(is_start);
        let name = self.name(if is_start { "a name" } else { "an item" })?;
        if is_start && self.peek() == ";" {
            let help = "write `start` before the rule's definition, as in `start Name = ...;`";
            return Err(self.expected("the rule's definition").help(help));
        }
        let parameters = self.parameters()?;
        if is_start && !parameters.is_empty() {
            let help = "call the macro from a `start` rule without parameters";
            let message = "an entry point cannot be a macro";
            return Err(error(name.span, message, "it has parameters").help(help));
        }
        if let (Some(inline), Some((skips, _))) = (attributes.inline, &attributes.skips) {
            let message = "an `#[inline]` rule cannot have skips of its own";
            let label = "its tokens become part of the rule that uses it";
            return Err(error(*skips, message, "remove one of these").label(inline, label));
        }
        if let (Some(general), Some(push)) = (attributes.general, attributes.push) {
            let message = "a `#[general]` entry point cannot be `#[push]`";
            let label = "its actions wait until all of the input is read";
            return Err(error(push, message, "remove one of these").label(general, label));
        }
        if let (Some(general), Some(recover)) = (attributes.general, attributes.recover) {
            let message = "a `#[general]` entry point cannot be `#[recover]`";
            let label = "repairs need a deterministic parser";
            return Err(error(recover, message, "remove one of these").label(general, label));
        }
        if let (Some(inline), Some(specific)) = (attributes.inline, attributes.specific) {
            let message = "an `#[inline]` rule cannot be `#[specific]`";
            let label = "its alternatives become those of the rule that uses it";
            return Err(error(specific, message, "remove one of these").label(inline, label));
        }
        let mut rule = Rule {
            name,
            docs: std::mem::take(&mut attributes.docs),
            is_private: attributes.private.take().is_some(),
            is_start,
            recovers: is_start && attributes.recover.take().is_some(),
            is_inline: attributes.inline.take().is_some(),
            is_push: is_start && attributes.push.take().is_some(),
            is_general: is_start && attributes.general.take().is_some(),
            is_specific: attributes.specific.take().is_some(),
            skips: attributes.skips.take(),
            parameters,
            ty: None,
            bounds: None,
            arms: Vec::new(),
        };
        attributes.finish("this rule")?;
        let header = self.at;
        if let Err(error) = self.rule_header(&mut rule) {
            return Err(match habits::in_rule_type(self.lexed, header) {
                Some(help) => Diagnostic {
                    helps: vec![help.to_owned()],
                    ..error
                },
                None => error,
            });
        }
        rule.arms = self.arms()?;
        self.module.rules.push(rule);
        Ok(())
    }

    fn rule_header(&mut self, rule: &mut Rule) -> Read<()> {
        if self.peek_second() != "=" && self.eat(":") {
            rule.ty = Some(self.ty()?);
        }
        if self.peek() == "where" {
            if rule.parameters.is_empty() {
                let message = "only a macro can have a `where` clause";
                return Err(error(self.span(), message, "this rule has no parameters"));
            }
            rule.bounds = self.bounds()?;
        }
        match self.peek() {
            "{" if self.lexed.text(self.lexed.after(self.at)) == "|" => Err(self.expected("`=`")),
            "=" | "{" => Ok(()),
            _ if rule.ty.is_some() => Err(self.expected("`=` or `{`")),
            _ => Err(self.expected("`:`, `=` or `{`")),
        }
    }

    pub(super) fn extension(&mut self) -> Read<()> {
        self.at += 1;
        let target = self.path()?;
        let parameters = self.parameters()?;
        if matches!(self.peek(), ":" | "where") {
            let help = "an extension has the type and bounds of the rule that it extends";
            return Err(self.expected("`{`").help(help));
        }
        let arms = self.arms()?;
        self.module.extensions.push(Extension {
            target,
            parameters,
            arms,
        });
        Ok(())
    }

    fn parameters(&mut self) -> Read<Vec<Parameter>> {
        if self.peek_second() == "-" || !self.eat("<") {
            return Ok(Vec::new());
        }
        if self.peek() == ">" {
            return Err(self.expected("a parameter"));
        }
        let parameters = self.list(">", Self::parameter)?;
        if let Some(extra) = parameters.get(MAX_PARAMETERS) {
            let message = format!("a macro has more than the limit of {MAX_PARAMETERS} parameters");
            let error = Diagnostic::new(Kind::Limit, message);
            return Err(error.label(extra.name.span, "one too many"));
        }
        Ok(parameters)
    }

    fn parameter(&mut self) -> Read<Parameter> {
        let is_code = self.eat("fn");
        let name = self.rust_name("a parameter")?;
        let kind = if is_code {
            self.expect("(")?;
            let inputs = self.list(")", Self::ty)?;
            let output = self.type_after("->")?;
            ParameterKind::Code { inputs, output }
        } else if self.eat("<") {
            if self.peek() == ">" {
                return Err(self.expected("`_`"));
            }
            let arity = self.list(">", |reader| reader.expect("_"))?.len();
            ParameterKind::Macro { arity }
        } else {
            let pinned = self.type_after(":")?;
            ParameterKind::Symbol { pinned }
        };
        Ok(Parameter { name, kind })
    }

    pub(super) fn type_after(&mut self, mark: &str) -> Read<Option<Rust>> {
        if self.eat(mark) {
            self.ty().map(Some)
        } else {
            Ok(None)
        }
    }

    /// `= arm;` or `{ arm, arm }`
    fn arms(&mut self) -> Read<Vec<Arm>> {
        if self.eat("=") {
            if self.peek() == "{" {
                let help = "several arms go in braces, without `=` or `;`: `Name: Type { a, b }`";
                return Err(self.expected("a symbol").help(help));
            }
            let (arm, _) = self.arm(false)?;
            if !self.eat(";") {
                return Err(self.after_arm(&arm, "`;`"));
            }
            return Ok(vec![arm]);
        }
        self.expect("{")?;
        let mut arms = Vec::new();
        while !self.eat("}") {
            let (arm, ends_in_block) = self.arm(true)?;
            if !self.eat(",") && !ends_in_block && !self.at_end() {
                return Err(self.after_arm(&arm, "`,` or `}`"));
            }
            arms.push(arm);
        }
        if self.peek() == ";" {
            let message = "a rule in braces does not end in `;`";
            return Err(error(self.span(), message, "remove this"));
        }
        Ok(arms)
    }

    /// Explains why an arm is not followed by what should end it.
    fn after_arm(&self, arm: &Arm, expected: &str) -> Diagnostic {
        let mut error = self.expected(expected);
        if let Some(action) = &arm.action {
            error.helps.clear();
            let bars = self.lexed.swallowed_bars(action.code);
            let bar = bars
                .last()
                .copied()
                .or((self.peek() == "|").then_some(self.at));
            if let Some(bar) = bar {
                let help = "arms with actions of their own are written `Name { a => x, b => y }`";
                let label = "after `=>`, this is Rust's operator";
                return error.label(self.lexed.span(bar), label).help(help);
            }
        }
        match self.peek() {
            "{" if arm.action.is_none() => {
                error.help("an action follows `=>`, as in `a b => { ... }`")
            }
            "->" => {
                error.helps.clear();
                error.help("an action follows `=>`")
            }
            "," => error.help("several arms go in braces: `Name { a, b }`"),
            ";" => error.help("commas separate the arms in braces"),
            _ => error,
        }
    }

    /// The arm, and whether its action is block-like, so that it needs no comma.
    fn arm(&mut self, is_in_braces: bool) -> Read<(Arm, bool)> {
        let start = self.at;
        let is_preferred = self.eat_prefer();
        let precedence = self.arm_precedence()?;
        let is_preferred = is_preferred || self.eat_prefer();
        let mut alternatives = vec![self.alternative()?];
        while self.eat("|") {
            alternatives.push(self.alternative()?);
        }
        let (action, ends_in_block) = self.action(is_in_braces)?.unzip();
        let arm = Arm {
            span: self.span_from(start),
            precedence,
            is_preferred,
            alternatives,
            action,
        };
        Ok((arm, ends_in_block == Some(true)))
    }

    fn eat_prefer(&mut self) -> bool {
        let mut parts = (self.at..).zip(["#", "[", "prefer", "]"]);
        let is_there = parts.all(|(at, part)| self.lexed.text(at) == part);
        self.at += if is_there { 4 } else { 0 };
        is_there
    }

    fn arm_precedence(&mut self) -> Read<Option<PrecedenceEntry>> {
        if !self.eat("#") {
            return Ok(None);
        }
        self.expect("[")?;
        if !self.eat("prec") {
            let help = "list levels in `precedence { left \"+\"; left \"*\"; }`; an arm takes the \
                        level of its last token, or that in `#[prec(Name)]`";
            return Err(self.expected("`prec` or `prefer`").help(help));
        }
        self.expect("(")?;
        let entry = self.precedence_entry()?;
        self.expect(")")?;
        self.expect("]")?;
        Ok(Some(entry))
    }

    fn alternative(&mut self) -> Read<Alternative> {
        let mut label = None;
        if self.peek_second() == "@" {
            label = Some(self.name("a label")?);
            self.at += 1;
        }
        let start = self.at;
        let mut items = Vec::new();
        while self.at == start || self.at_symbol() || self.at_binding() {
            let binding = if self.at_binding() {
                Some(self.binding()?)
            } else {
                None
            };
            let symbol = self.symbol()?;
            if binding.is_some() && matches!(symbol.kind, SymbolKind::Guard(_)) {
                let label = "a guard consumes nothing";
                return Err(error(symbol.span, "a guard has no value to bind", label));
            }
            if binding.is_some() || !is_empty_group(&symbol) {
                items.push((binding, symbol));
            }
        }
        let span = self.span_from(start);
        Ok(Alternative { span, label, items })
    }

    fn at_binding(&self) -> bool {
        let lexed = self.lexed;
        if self.peek() == "mut" && lexed.is_word(self.at + 1) {
            return lexed.text(self.at + 2) == ":";
        }
        lexed.text(lexed.after(self.at)) == ":"
            && (lexed.is_word(self.at) || matches!(self.peek(), "(" | "["))
    }
}
