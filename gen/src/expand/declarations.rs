//! All of an expanded grammar that is no rule: settings, tokens and precedence.

use super::names::Named;
use super::{Form, Printer};
use crate::resolve::{
    Associativity, Condition, Input, LevelId, Limits, Matcher, Pattern, PatternKind, PrecedenceKey,
    PrecedenceKeyId, TokenId, TokenName, Type,
};
use crate::specialize::{Fallible, Terminal};

impl Printer<'_> {
    /// Warnings belong to the grammar as it was written.
    pub(super) fn settings(&self) -> String {
        let (own, default) = (self.grammar.limits, Limits::default());
        let limits = [
            ("stack_limit", own.stack, default.stack),
            ("instance_limit", own.instances, default.instances),
            ("state_limit", own.states, default.states),
        ];
        let changed = limits
            .into_iter()
            .filter(|(_, own, default)| own != default);
        let lines = changed.map(|(name, value, _)| format!("#![{name} = {value}]\n"));
        let tree = self.grammar.library.files[self.grammar.root].tree;
        let tree = tree.map(|(kind, _)| format!("#![tree({kind:?})]\n").to_lowercase());
        let rest = tree.into_iter().chain(["#![allow(warnings)]\n".into()]);
        lines.chain(rest).collect()
    }

    pub(super) fn declarations(&mut self) -> Fallible<String> {
        let grammar = self.grammar;
        let mut typed = Vec::new();
        let mut text = String::new();
        match &grammar.input {
            Input::Text => {}
            Input::Bytes => text += "input bytes;\n",
            Input::Tokens(ty) => typed.push(("input".to_string(), ty)),
        }
        typed.extend(
            grammar
                .context
                .iter()
                .map(|context| (format!("context {}:", context.name), &context.ty)),
        );
        typed.extend(grammar.error.iter().map(|ty| ("error".to_string(), ty)));
        for (head, ty) in typed {
            text += &format!("{head} {};\n", self.declared_type(ty)?);
        }
        Ok(text)
    }

    fn declared_type(&mut self, ty: &Type) -> Fallible<String> {
        match ty {
            Type::Written(id, _) => {
                self.written_type(ty, None, self.grammar.library.types[*id].span)
            }
            _ => Ok("()".into()),
        }
    }

    pub(super) fn token_name(&mut self, id: TokenId) -> String {
        let written = Terminal::Token(id).written(self.grammar);
        if Terminal::Token(id).is_error_symbol(self.grammar) {
            return written;
        }
        if matches!(self.grammar.token(id).name, TokenName::Named(_)) {
            return self.names.of(Named::Token(id), || written);
        }
        if self.grammar.declared_literals.contains_key(&id) {
            self.names.of(Named::Token(id), || written.clone());
        }
        written
    }

    pub(super) fn skip_attribute(&mut self, with_default: bool, named: &[TokenId]) -> String {
        let default = with_default.then(|| "default".to_string());
        let names = default
            .into_iter()
            .chain(named.iter().map(|&skip| self.token_name(skip)));
        format!("#[skip({})]\n", Vec::from_iter(names).join(", "))
    }

    /// Must come after all that names a token.
    pub(super) fn tokens(&mut self) -> Fallible<String> {
        let mut text = String::new();
        for &skip in &self.grammar.skips {
            text += &self.token(skip)?;
        }
        let mut next = 0;
        while let Some(&named) = self.names.wanted.get(next) {
            match named {
                Named::Token(token) => text += &self.token(token)?,
                Named::Fragment(id) => {
                    let fragment = &self.grammar.library.fragments[id];
                    let name = self.names.of(named, || fragment.name.clone());
                    text += &format!("fragment {name} = {};\n", self.pattern(&fragment.pattern));
                }
                Named::Term(_) => {}
            }
            next += 1;
        }
        Ok(text)
    }

    fn token(&mut self, id: TokenId) -> Fallible<String> {
        let token = self.grammar.token(id);
        let (name, shown) = (
            self.token_name(id),
            Terminal::Token(id).display(self.grammar),
        );
        let is_renamed =
            matches!(&token.name, TokenName::Named(old) if *old != name && !token.is_skip);
        let mut text = String::new();
        if token.display.is_some() || is_renamed {
            text += &format!("#[display({shown:?})] ");
        }
        text += if token.is_skip { "skip" } else { "token" };
        if token.name != TokenName::Unnamed {
            text += &format!(" {name}");
        }
        let is_typed = self.form == Form::Typed || matches!(token.matcher, Matcher::Variant(_));
        if let Some(ty) = token.ty.as_ref().filter(|_| is_typed) {
            text += &format!(": {}", self.declared_type(ty)?);
        }
        let matcher = match &token.matcher {
            Matcher::Pattern(_) if matches!(token.name, TokenName::Literal(_)) => None,
            Matcher::Pattern(pattern) => Some(self.pattern(pattern)),
            Matcher::Inserted | Matcher::Error => Some("inserted".into()),
            Matcher::Function(code) => Some(format!("scan {}", self.code(code, None)?)),
            Matcher::Variant(code) => Some(format!("match {}", self.code(code, None)?)),
        };
        if let Some(matcher) = matcher {
            text += if token.name == TokenName::Unnamed {
                " "
            } else {
                " = "
            };
            text += &matcher;
        }
        if let Some(condition) = &token.condition {
            text += &format!(" if {}", self.condition(condition));
        }
        Ok(text + &self.action(token.action.as_ref().filter(|_| is_typed), None)? + ";\n")
    }

    fn pattern(&mut self, pattern: &Pattern) -> String {
        let mut join = |patterns: &[Pattern], between: &str| {
            Vec::from_iter(patterns.iter().map(|each| self.inner_pattern(each))).join(between)
        };
        let one = std::slice::from_ref::<Pattern>;
        match &pattern.kind {
            PatternKind::Sequence(all) => join(all, " "),
            PatternKind::Choice(all) => join(all, " | "),
            PatternKind::Intersection(all) => join(all, " & "),
            PatternKind::Complement(inner) => format!("!{}", join(one(inner), "")),
            PatternKind::Optional(inner) => join(one(inner), "") + "?",
            PatternKind::Star(inner) => join(one(inner), "") + "*",
            PatternKind::Plus(inner) => join(one(inner), "") + "+",
            PatternKind::FromTo(from, to) => join(one(from), "") + " .. " + &join(one(to), ""),
            PatternKind::Except(base, without) => {
                join(one(base), "") + " except " + &self.pattern(without)
            }
            PatternKind::Keywords => "keywords".into(),
            PatternKind::Token(token) => self.token_name(*token),
            PatternKind::Fragment(id) => {
                let name = &self.grammar.library.fragments[*id].name;
                self.names.of(Named::Fragment(*id), || name.clone())
            }
            PatternKind::Literal(text) => match str::from_utf8(text) {
                Ok(text) => format!("{text:?}"),
                Err(_) => format!("b\"{}\"", text.escape_ascii()),
            },
            PatternKind::Regex { source, .. } => {
                let runs = source
                    .split('"')
                    .skip(1)
                    .map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
                let hashes = "#".repeat(runs.max().unwrap_or(0));
                format!("r{hashes}\"{source}\"{hashes}")
            }
        }
    }

    fn inner_pattern(&mut self, pattern: &Pattern) -> String {
        let text = self.pattern(pattern);
        match pattern.kind {
            PatternKind::Literal(_)
            | PatternKind::Regex { .. }
            | PatternKind::Token(_)
            | PatternKind::Fragment(_)
            | PatternKind::Keywords => text,
            _ => format!("({text})"),
        }
    }

    fn condition(&mut self, condition: &Condition) -> String {
        let mut inner = |condition: &Condition| match condition {
            Condition::All(_) | Condition::Any(_) => format!("({})", self.condition(condition)),
            _ => self.condition(condition),
        };
        match condition {
            Condition::Start => "start".into(),
            Condition::End => "end".into(),
            Condition::LineBreak => "line_break".into(),
            Condition::Not(negated) => format!("!{}", inner(negated)),
            Condition::All(all) => Vec::from_iter(all.iter().map(inner)).join(" && "),
            Condition::Any(all) => Vec::from_iter(all.iter().map(inner)).join(" || "),
            Condition::Next(pattern) => format!("next({})", self.pattern(pattern)),
        }
    }

    pub(super) fn precedence_key(&mut self, key: PrecedenceKeyId) -> String {
        match &self.grammar.library.precedence_keys[key] {
            PrecedenceKey::Token(token) => self.token_name(*token),
            // The suffix keeps it apart from a rule that another file has under this name.
            PrecedenceKey::Name(name) => format!("{name}_Level"),
        }
    }

    pub(super) fn keys_of(&mut self, level: LevelId) -> Vec<String> {
        let all = self.grammar.precedence.of_key.iter();
        let mut keys: Vec<_> = all
            .filter(|(_, own)| **own == level)
            .map(|(key, _)| *key)
            .collect();
        keys.sort_unstable();
        keys.into_iter()
            .map(|key| self.precedence_key(key))
            .collect()
    }

    /// Chains of levels that together give the same partial order.
    pub(super) fn precedence(&mut self) -> String {
        let levels = &self.grammar.precedence.levels;
        let mut order: Vec<_> = levels.ids().collect();
        order.sort_by_key(|&level| levels[level].looser.len());
        let mut chains: Vec<Vec<LevelId>> = Vec::new();
        for level in order {
            let mut next_looser = levels[level].looser.clone();
            for looser in levels[level].looser.iter() {
                next_looser.subtract(&levels[looser].looser);
            }
            if next_looser.is_empty() {
                chains.push(vec![level]);
            }
            for looser in next_looser.iter() {
                match chains
                    .iter_mut()
                    .find(|chain| chain.last() == Some(&looser))
                {
                    Some(chain) => chain.push(level),
                    None => chains.push(vec![looser, level]),
                }
            }
        }
        let mut text = String::new();
        for chain in chains {
            text += "precedence {\n";
            for level in chain {
                let word = match levels[level].associativity {
                    Associativity::Left => "left",
                    Associativity::Right => "right",
                    Associativity::None => "nonassoc",
                };
                text += &format!("    {word} {};\n", self.keys_of(level).join(" "));
            }
            text += "}\n";
        }
        text
    }
}
