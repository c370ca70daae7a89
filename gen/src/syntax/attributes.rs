//! `#![settings]` of a file, and `#[attributes]` of an item.

use super::reader::{Read, Reader, error};
use super::{LexemeKind, LintLevel, Name, Path, Setting, TreeKind};
use crate::diagnostic::{Diagnostic, Lint, Span, suggest};

const LINTS: [(&str, Option<Lint>); 8] = [
    ("warnings", None),
    ("endless_rules", Some(Lint::EndlessRules)),
    ("unused_rules", Some(Lint::UnusedRules)),
    ("unused_tokens", Some(Lint::UnusedTokens)),
    ("unused_imports", Some(Lint::UnusedImports)),
    ("unused_precedence", Some(Lint::UnusedPrecedence)),
    ("shadowed_tokens", Some(Lint::ShadowedTokens)),
    ("swallowed_alternative", Some(Lint::SwallowedAlternative)),
];
const SETTINGS: [&str; 7] = [
    "stack_limit",
    "instance_limit",
    "state_limit",
    "tree",
    "allow",
    "warn",
    "deny",
];
const ATTRIBUTES: [&str; 7] = [
    "inline", "push", "recover", "skip", "display", "general", "specific",
];

/// What stands before an item. The item takes what suits it, and `finish` refuses the rest.
#[derive(Default)]
pub(super) struct Attributes {
    pub docs: Vec<String>,
    pub private: Option<Span>,
    pub recover: Option<Span>,
    pub inline: Option<Span>,
    pub push: Option<Span>,
    pub general: Option<Span>,
    pub specific: Option<Span>,
    pub skips: Option<(Span, Vec<Path>)>,
    pub display: Option<(Span, String)>,
}

impl Attributes {
    pub(super) fn finish(self, item: &str) -> Read<()> {
        let left_over = [
            (self.recover, "#[recover]", "a `start` rule"),
            (
                self.private,
                "private",
                "a rule, token, fragment or named skip",
            ),
            (
                self.inline,
                "#[inline]",
                "the definition of a rule or macro",
            ),
            (self.push, "#[push]", "a `start` rule"),
            (self.general, "#[general]", "a `start` rule"),
            (
                self.specific,
                "#[specific]",
                "the definition of a rule or macro",
            ),
            (
                self.skips.map(|(span, _)| span),
                "#[skip]",
                "the definition of a rule or macro",
            ),
            (self.display.map(|(span, _)| span), "#[display]", "a token"),
        ];
        for (span, name, place) in left_over {
            if let Some(span) = span {
                let message = format!("`{name}` does not apply to {item}");
                return Err(error(span, message, &format!("it goes before {place}")));
            }
        }
        Ok(())
    }
}

fn unknown(what: &str, name: &Name, known: &[&str]) -> Diagnostic {
    let message = format!("unknown {what} `{}`", name.text);
    let error = error(name.span, message, "not known");
    match suggest(&name.text, known.iter().copied()) {
        Some(near) => error.help(format!("did you mean `{near}`?")),
        None => error.note(format!("the {what}s are `{}`", known.join("`, `"))),
    }
}

impl Reader<'_> {
    /// What follows `#!`.
    pub(super) fn setting(&mut self) -> Read<()> {
        self.expect("[")?;
        let name = self.name("the name of a setting")?;
        match name.text.as_str() {
            "stack_limit" => self.limit(Setting::StackLimit)?,
            "instance_limit" => self.limit(Setting::InstanceLimit)?,
            "state_limit" => self.limit(Setting::StateLimit)?,
            "tree" => self.tree()?,
            "allow" => self.lints(LintLevel::Allow)?,
            "warn" => self.lints(LintLevel::Warn)?,
            "deny" => self.lints(LintLevel::Deny)?,
            _ => return Err(unknown("setting", &name, &SETTINGS)),
        }
        self.expect("]")
    }

    fn limit(&mut self, setting: fn(usize) -> Setting) -> Read<()> {
        self.expect("=")?;
        if self.kind() != LexemeKind::Number {
            return Err(self.expected("a number"));
        }
        let number = syn::parse_str::<syn::LitInt>(self.peek()).ok();
        let number = number.and_then(|number| number.base10_parse::<u32>().ok());
        let Some(limit @ 1..) = number else {
            let message = format!("a limit is a whole number from 1 to {}", u32::MAX);
            return Err(error(self.span(), message, "out of range"));
        };
        self.at += 1;
        self.module.settings.push(setting(limit as usize));
        Ok(())
    }

    fn tree(&mut self) -> Read<()> {
        self.expect("(")?;
        let name = self.name("`typed` or `lossless`")?;
        let kind = match name.text.as_str() {
            "typed" => TreeKind::Typed,
            "lossless" => TreeKind::Lossless,
            _ => return Err(unknown("tree", &name, &["typed", "lossless"])),
        };
        let mut settings = self.module.settings.iter();
        if settings.any(|setting| matches!(setting, Setting::Tree(..))) {
            let error = error(name.span, "a parser returns one tree", "this is the second");
            return Err(error.help("for both, list two files that import one grammar"));
        }
        self.module.settings.push(Setting::Tree(kind, name.span));
        self.expect(")")
    }

    fn lints(&mut self, level: LintLevel) -> Read<()> {
        self.expect("(")?;
        for name in self.list(")", |reader| reader.name("the name of a warning"))? {
            let Some(&(_, lint)) = LINTS.iter().find(|(known, _)| *known == name.text) else {
                return Err(unknown("warning", &name, &LINTS.map(|(known, _)| known)));
            };
            self.module.settings.push(Setting::Lint(lint, level));
        }
        Ok(())
    }

    pub(super) fn attributes(&mut self) -> Read<Attributes> {
        let start = self.at;
        let mut attributes = Attributes::default();
        while self.peek() == "#" {
            self.attribute(&mut attributes)?;
        }
        attributes.docs = self.docs_since(start);
        if self.peek() == "private" && self.lexed.is_word(self.at + 1) {
            attributes.private = Some(self.span());
            self.at += 1;
        }
        Ok(attributes)
    }

    fn attribute(&mut self, attributes: &mut Attributes) -> Read<()> {
        let span = self.lexed.span_of(self.at, self.lexed.after(self.at + 1));
        self.at += 1;
        if !self.eat("[") {
            return Err(self.expected("`[`").help("a comment starts with `//`"));
        }
        let name = self.name("the name of an attribute")?;
        let is_repeated = match name.text.as_str() {
            "inline" => attributes.inline.replace(span).is_some(),
            "recover" => attributes.recover.replace(span).is_some(),
            "push" => attributes.push.replace(span).is_some(),
            "skip" => {
                self.expect("(")?;
                let names = self.list(")", Self::path)?;
                attributes.skips.replace((span, names)).is_some()
            }
            "display" => {
                self.expect("(")?;
                let text = self.string("a name in double quotes")?;
                self.expect(")")?;
                attributes.display.replace((span, text)).is_some()
            }
            "general" => attributes.general.replace(span).is_some(),
            "specific" => attributes.specific.replace(span).is_some(),
            other => {
                let error = unknown("attribute", &name, &ATTRIBUTES);
                return Err(match other {
                    "prec" => error.help("`#[prec(...)]` goes before an arm, inside the rule"),
                    "prefer" => error.help("`#[prefer]` goes before an arm, inside the rule"),
                    _ if SETTINGS.contains(&other) => error.help(format!(
                        "`{other}` is set for a whole file: write `#![` for `#[`"
                    )),
                    _ => error,
                });
            }
        };
        if is_repeated {
            let message = format!("`#[{}]` is given twice", name.text);
            return Err(error(span, message, "the second time"));
        }
        self.expect("]")
    }
}
