//! Writes the grammar in Parlour's notation.

use std::collections::BTreeSet;

use super::Conflicts;
use super::grammar::{AlternativeId, RuleId, Source, Symbol, TokenId, Yacc};
use super::layout::{comment, fill, remark};
use super::levels::{self, Levels};
use super::names::Names;
use super::settle::Settlement;
use crate::util::{BitSet, IdVec};

const INDENT: &str = "    ";

/// How the end of the input is written, if a rule or a guard names it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Inserted,
    Placeholder,
}

struct Writer<'y> {
    yacc: &'y Yacc,
    names: Names,
    levels: Levels,
    is_declared: BitSet<TokenId>,
    text: String,
}

/// The tokens that the result needs, among them the end of the input if precedence weighs it.
pub(super) fn needed_tokens(yacc: &Yacc, weighs_end: bool) -> BitSet<TokenId> {
    let kept = yacc.alternatives.iter().filter(|each| !each.is_dropped);
    let tokens = kept.flat_map(|each| each.tokens().chain(each.guard.iter().copied()));
    BitSet::of(
        yacc.tokens.len(),
        tokens.chain(weighs_end.then_some(TokenId::END)),
    )
}

pub(super) fn write(
    yacc: &Yacc,
    settlement: &Settlement,
    is_declared: &BitSet<TokenId>,
    (mode, end): (Conflicts, End),
) -> String {
    let mut names = Names::new(yacc);
    let mut writer = Writer {
        levels: levels::write(yacc, settlement, mode, is_declared, &mut names),
        yacc,
        names,
        is_declared: is_declared.clone(),
        text: yacc.header.iter().map(|each| remark(each, "")).collect(),
    };
    writer.skip();
    writer.tokens();
    if is_declared.contains(TokenId::END) {
        writer.end(end);
    }
    writer.text += &writer.levels.text;
    writer.rules();
    writer.text.trim_start().into()
}

impl Writer<'_> {
    /// White space that begins a token is not skipped.
    fn skip(&mut self) {
        let texts = Vec::from_iter(
            self.is_declared
                .iter()
                .map(|id| &self.names.tokens[id].text),
        );
        let is_free = |space: &char| !texts.iter().any(|text| text.starts_with(*space));
        let spaces = " \t\r\n".chars().filter(is_free);
        let class: String = spaces.flat_map(char::escape_default).collect();
        if !class.is_empty() {
            self.text += &format!("\nskip r\"[{class}]+\";\n");
        }
    }

    fn tokens(&mut self) {
        let spellings = &self.names.tokens;
        let texts = self
            .is_declared
            .iter()
            .map(|id| spellings[id].text.as_str());
        let texts: BTreeSet<_> = texts.collect();
        let [mut spelt, mut placeholders] = [String::new(), String::new()];
        // Parlour has both of these built in.
        for id in self
            .is_declared
            .iter()
            .filter(|&id| id != TokenId::END && id != TokenId::ERROR)
        {
            let (token, spelling) = (&self.yacc.tokens[id], &spellings[id]);
            let Some(name) = &spelling.name else { continue };
            let mut condition = "";
            let section = if spelling.is_placeholder {
                if let Some(alias) = token.text.as_ref().filter(|alias| !alias.is_empty()) {
                    placeholders += &format!("#[display({alias:?})]\n");
                }
                if could_split_another(&spelling.text, &texts) {
                    condition = " if !next(r\"[0-9A-Za-z_]\")";
                }
                &mut placeholders
            } else {
                &mut spelt
            };
            *section += &format!("token {name} = {:?}{condition};", spelling.text);
            *section += &token
                .tag
                .as_ref()
                .map_or("\n".into(), |tag| comment(tag, " "));
        }
        if !spelt.is_empty() {
            self.text += &format!("\n// Spelt as their aliases.\n{spelt}");
        }
        if !placeholders.is_empty() {
            self.text += "\n// Placeholders: a yacc file does not say how these are spelt.\n";
            self.text += &placeholders;
        }
    }

    fn end(&mut self, end: End) {
        let name = self.names.token(TokenId::END);
        self.text += "\n// The end of the input, which yacc reads as a token.\n";
        self.text += &match end {
            End::Inserted => {
                format!("#[display(\"end of input\")]\ntoken {name} = inserted if end;\n")
            }
            End::Placeholder => format!(
                "token {name} = {:?};\n",
                self.names.tokens[TokenId::END].text
            ),
        };
        // The entry point keeps the rule's name, and so the name of its function.
        for &start in &self.yacc.starts {
            let inner = self
                .names
                .fresh(&format!("{}_body", self.names.rules[start]));
            self.text += &format!("start {} = {inner} {name};\n", self.names.rules[start]);
            self.names.rules[start] = inner;
        }
    }

    /// Each written rule is followed by those that were made from it.
    fn rules(&mut self) {
        let rules = &self.yacc.rules;
        let mut followers = IdVec::filled(Vec::new(), rules.len());
        let mut open = Vec::new();
        for (id, rule) in rules.entries().rev() {
            match rule.source {
                Source::Written => open.push(id),
                Source::ActionIn(leader) | Source::CopyOf(leader) => followers[leader].push(id),
            }
        }
        while let Some(id) = open.pop() {
            self.rule(id);
            open.append(&mut followers[id]);
        }
    }

    fn rule(&mut self, id: RuleId) {
        let rule = &self.yacc.rules[id];
        self.text.push('\n');
        self.text
            .extend(rule.comments.iter().map(|each| remark(each, "")));
        if let Source::CopyOf(original) = rule.source {
            let name = &self.names.rules[original];
            self.text += &format!("// `{name}`, where yacc settles a conflict in it otherwise.\n");
        }
        if self.yacc.starts.contains(&id) && !self.is_declared.contains(TokenId::END) {
            self.text += "start ";
        }
        self.text += &format!("{} {{", self.names.rules[id]);
        self.text += &rule
            .tag
            .as_ref()
            .map_or("\n".into(), |tag| comment(tag, " "));
        for &alternative in &rule.alternatives {
            self.alternative(alternative);
        }
        self.text += "}\n";
    }

    fn alternative(&mut self, id: AlternativeId) {
        let alternative = &self.yacc.alternatives[id];
        let mut words = Vec::new();
        words.extend(
            self.levels
                .marks
                .get(&id)
                .map(|mark| format!("#[prec({mark})]")),
        );
        for item in &alternative.items {
            words.push(match item.symbol {
                Symbol::Token(token) => self.names.token(token),
                Symbol::Rule(rule) => self.names.rules[rule].clone(),
            });
            // The lexer lets no `*` or `/` into a label.
            words.extend(item.label.as_ref().map(|label| format!("/* {label} */")));
        }
        if alternative.items.is_empty() {
            words.push("()".into());
        }
        if alternative.is_dropped {
            self.text += &comment(&format!("yacc never reduces: {}", words.join(" ")), INDENT);
        } else {
            words.extend(self.guard(&alternative.guard));
            self.text += &format!("{INDENT}{},\n", fill(&words, &INDENT.repeat(2)));
        }
        let indent = INDENT.repeat(2);
        self.text
            .extend(alternative.remarks.iter().map(|each| remark(each, &indent)));
    }

    fn guard(&self, tokens: &[TokenId]) -> Vec<String> {
        let tokens = BTreeSet::from_iter(tokens);
        let words = tokens.iter().enumerate().map(|(index, &&token)| {
            let name = self.names.token(token);
            match (index, tokens.len() - index) {
                (0, 1) => format!("!{name}"),
                (0, _) => format!("!({name}"),
                (_, 1) => format!("| {name})"),
                _ => format!("| {name}"),
            }
        });
        words.collect()
    }
}

/// Whether a word that is a token could also be read as `text` and more tokens, as `INTO` could be
/// read as `IN` `TO`. Parlour would do that where only the shorter one fits.
fn could_split_another(text: &str, texts: &BTreeSet<&str>) -> bool {
    let longer = texts
        .range(text..)
        .map_while(|other| other.strip_prefix(text));
    let mut rests =
        longer.filter(|rest| rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'));
    rests.any(|rest| (1..=rest.len()).any(|end| rest.get(..end).is_some_and(|t| texts.contains(t))))
}
