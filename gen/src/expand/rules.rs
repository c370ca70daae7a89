//! A rule for each instance, with groups and repetitions as they were written.

use super::Printer;
use super::names::{Named, stem};
use crate::resolve::{Alternative, Arm, RuleId, TokenName};
use crate::specialize::{Fallible, Term, TermId};
use crate::util::{Map, Set};

/// Which terms can derive text in this parser.
struct Live {
    instances: Set<TermId>,
    known: Map<TermId, bool>,
}

impl Printer<'_> {
    pub(super) fn typed_rules(&mut self) -> Fallible<String> {
        let kept = self.instances.rules.nonterminals.ids();
        let mut live = Live {
            instances: kept.map(|id| self.instances.instance(id).term).collect(),
            known: Map::default(),
        };
        for entry in &self.grammar.entries {
            let term = self
                .instances
                .terms
                .intern(Term::Call(entry.rule, Vec::new()));
            self.rule_name(term);
        }
        let mut rules = Vec::new();
        let mut next = 0;
        while let Some(&named) = self.names.wanted.get(next) {
            if let Named::Term(term) = named
                && let Term::Call(rule, arguments) = self.instances.terms.get(term).clone()
            {
                rules.push(self.rule(term, rule, &arguments, &mut live)?);
            }
            next += 1;
        }
        Ok(rules.join("\n"))
    }

    fn rule_name(&mut self, term: TermId) -> String {
        self.names
            .of(Named::Term(term), || stem(&self.instances.terms, term))
    }

    fn rule(
        &mut self,
        term: TermId,
        id: RuleId,
        arguments: &[TermId],
        live: &mut Live,
    ) -> Fallible<String> {
        let rule = &self.grammar.library.rules[id];
        let mut text = String::new();
        if !arguments.is_empty() {
            text += &format!("// {}\n", self.instances.terms.name(term));
        }
        if rule.recovers && self.grammar.entries.iter().any(|entry| entry.rule == id) {
            text += "#[recover]\n";
        }
        if rule.is_inline {
            text += "#[inline]\n";
        }
        if rule.is_specific {
            text += "#[specific]\n";
        }
        if let Some(skips) = &rule.skips {
            text += &self.skip_attribute(skips.with_default, &skips.named);
        }
        if self.grammar.entries.iter().any(|entry| entry.rule == id) {
            text += if rule.is_general {
                "#[general]\nstart "
            } else if rule.is_push {
                "#[push]\nstart "
            } else {
                "start "
            };
        }
        text += &self.rule_name(term);
        if let Some(ty) = &rule.ty {
            text += &format!(
                ": {}",
                self.written_type(ty, Some((id, arguments)), rule.span)?
            );
        }
        let mut arms = String::new();
        for (_, arm) in self.grammar.arms(id) {
            arms.extend(self.arm(arm, id, arguments, live)?);
        }
        Ok(format!(
            "{text} {{{}{arms}}}\n",
            if arms.is_empty() { "" } else { "\n" }
        ))
    }

    fn arm(
        &mut self,
        arm: &Arm,
        rule: RuleId,
        arguments: &[TermId],
        live: &mut Live,
    ) -> Fallible<Option<String>> {
        let needs_default = arm.action.is_none() && self.grammar.library.rules[rule].ty.is_some();
        let mut alternatives = Vec::new();
        for alternative in &arm.alternatives {
            let terms = self.terms_of(alternative, arguments)?;
            if self.all_live(&terms, live)? {
                alternatives.push(self.alternative(alternative, &terms, needs_default, live)?);
            }
        }
        if alternatives.is_empty() {
            return Ok(None);
        }
        let level = arm.precedence.map_or(String::new(), |key| {
            format!("#[prec({})] ", self.precedence_key(key))
        });
        let level = if arm.is_preferred {
            "#[prefer] ".to_string() + &level
        } else {
            level
        };
        let action = self.action(arm.action.as_ref(), Some((rule, arguments)))?;
        Ok(Some(format!(
            "    {level}{}{action},\n",
            alternatives.join(" | ")
        )))
    }

    fn terms_of(
        &mut self,
        alternative: &Alternative,
        arguments: &[TermId],
    ) -> Fallible<Vec<TermId>> {
        let items = alternative.items.iter();
        items
            .map(|item| self.instances.terms.of_expr(&item.expr, arguments))
            .collect()
    }

    fn alternative(
        &mut self,
        alternative: &Alternative,
        terms: &[TermId],
        needs_default: bool,
        live: &mut Live,
    ) -> Fallible<String> {
        let symbols = alternative
            .items
            .iter()
            .map(|item| (&item.expr, item.binding.is_some()));
        let valued = needs_default.then(|| self.instances.terms.valued_positions(symbols));
        let mut symbols = self.sequence(terms, valued.as_deref(), live)?;
        for (symbol, item) in symbols.iter_mut().zip(&alternative.items) {
            if let Some(binding) = &item.binding {
                let value = if symbol.starts_with('!') {
                    format!("({symbol})")
                } else {
                    symbol.clone()
                };
                *symbol = format!("{}:{value}", binding.pattern);
            }
        }
        let label = alternative
            .label
            .as_ref()
            .map_or(String::new(), |(label, _)| format!("{label} @ "));
        Ok(label + &joined(&symbols))
    }

    /// A parameter counts towards a default value even where its argument would not. A group does too.
    fn sequence(
        &mut self,
        terms: &[TermId],
        valued: Option<&[usize]>,
        live: &mut Live,
    ) -> Fallible<Vec<String>> {
        let mut symbols = Vec::new();
        for (position, &term) in terms.iter().enumerate() {
            let symbol = self.symbol(term, live)?;
            let is_lone_literal = terms.len() == 1 && symbol.ends_with('"');
            let must_count = valued.is_some_and(|valued| valued.contains(&position));
            let needs_group = must_count && !is_lone_literal && !self.counts(term);
            symbols.push(if needs_group {
                format!("({symbol})")
            } else {
                symbol
            });
        }
        Ok(symbols)
    }

    fn counts(&self, term: TermId) -> bool {
        let terms = &self.instances.terms;
        match terms.get(term) {
            Term::Token(token) => {
                matches!(self.grammar.token(*token).name, TokenName::Named(_))
                    && terms.token_counts(*token)
            }
            Term::Call(rule, _) => self.grammar.library.rules[*rule].ty.is_some(),
            Term::Group(choices) => !matches!(&choices[..], [only] if only.terms.is_empty()),
            Term::Guard(_) => false,
            _ => true,
        }
    }

    fn symbol(&mut self, term: TermId, live: &mut Live) -> Fallible<String> {
        Ok(match self.instances.terms.get(term).clone() {
            Term::Token(token) => self.token_name(token),
            Term::Optional(inner) => self.operand(inner, live)? + "?",
            Term::Star(inner) => self.operand(inner, live)? + "*",
            Term::Plus(inner) => self.operand(inner, live)? + "+",
            Term::Guard(inner) => {
                let mut refused = Vec::new();
                self.collect_refused(inner, &mut refused);
                match &refused[..] {
                    [] => "()".into(),
                    [only] => format!("!{only}"),
                    _ => format!("!({})", refused.join(" | ")),
                }
            }
            Term::Group(mut choices) => {
                let is_live = choices
                    .iter()
                    .map(|choice| self.all_live(&choice.terms, live));
                let is_live = is_live.collect::<Fallible<Vec<_>>>()?;
                if is_live.contains(&true) {
                    let mut is_live = is_live.into_iter();
                    choices.retain(|_| is_live.next() == Some(true));
                }
                let mut texts = Vec::new();
                for choice in &choices {
                    texts.push(joined(&self.sequence(
                        &choice.terms,
                        Some(&choice.valued),
                        live,
                    )?));
                }
                match &texts[..] {
                    [only] if only == "()" => "()".into(),
                    _ => format!("({})", texts.join(" | ")),
                }
            }
            _ => self.rule_name(term),
        })
    }

    fn operand(&mut self, term: TermId, live: &mut Live) -> Fallible<String> {
        let text = self.symbol(term, live)?;
        Ok(match self.instances.terms.get(term) {
            Term::Token(_) | Term::Call(..) | Term::Group(_) => text,
            _ => format!("({text})"),
        })
    }

    fn collect_refused(&mut self, term: TermId, refused: &mut Vec<String>) {
        match self.instances.terms.get(term).clone() {
            Term::Token(token) => refused.push(self.token_name(token)),
            Term::Group(choices) => {
                for &inner in choices.iter().flat_map(|choice| &choice.terms) {
                    self.collect_refused(inner, refused);
                }
            }
            _ => {}
        }
    }

    fn all_live(&mut self, terms: &[TermId], live: &mut Live) -> Fallible<bool> {
        for &term in terms {
            if !self.is_live(term, live)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_live(&mut self, term: TermId, live: &mut Live) -> Fallible<bool> {
        if let Some(&known) = live.known.get(&term) {
            return Ok(known);
        }
        let choices = match self.instances.terms.get(term).clone() {
            Term::Group(choices) => choices.into_iter().map(|choice| choice.terms).collect(),
            Term::Call(rule, arguments) if self.grammar.library.rules[rule].is_inline => {
                let arms = self.grammar.arms(rule);
                let alternatives = arms.iter().flat_map(|(_, arm)| &arm.alternatives);
                alternatives
                    .map(|each| self.terms_of(each, &arguments))
                    .collect::<Fallible<Vec<_>>>()?
            }
            Term::Call(..) | Term::Plus(_) => return Ok(live.instances.contains(&term)),
            _ => return Ok(true),
        };
        let mut is_live = false;
        for choice in choices {
            is_live = is_live || self.all_live(&choice, live)?;
        }
        live.known.insert(term, is_live);
        Ok(is_live)
    }
}

pub(super) fn joined(symbols: &[String]) -> String {
    if symbols.is_empty() {
        "()".into()
    } else {
        symbols.join(" ")
    }
}
