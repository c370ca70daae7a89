//! A token, skip or fragment on the page.

use super::index::{Target, pattern_references};
use super::{Page, comments, escape};
use crate::resolve::{Condition, FragmentId, Matcher, Pattern, TokenId, TokenName};

impl Page<'_> {
    pub(super) fn token(&self, id: TokenId) -> String {
        let (token, target) = (&self.library.tokens[id], Target::Token(id));
        let tags: &[_] = match (&token.name, token.is_skip) {
            (TokenName::Unnamed, _) => &[],
            (_, true) => &["skip"],
            (_, false) => &["token"],
        };
        let mut out = self.heading(target, &self.type_of(token.ty.as_ref(), None), tags);
        out += &self.markdown(&token.docs);
        let mut text = match &token.matcher {
            Matcher::Pattern(pattern) => {
                out += &self.pattern_diagram(pattern);
                self.pattern_text(pattern)
            }
            Matcher::Error => "error".into(),
            Matcher::Inserted => "inserted".into(),
            Matcher::Function(code) => format!("scan {}", self.source(code.span, Vec::new())),
            Matcher::Variant(code) => format!("match {}", self.source(code.span, Vec::new())),
        };
        if let Some(condition) = &token.condition {
            text += &format!(" if {}", self.condition(condition, false));
        }
        out += &listed(&text);
        if let Some(display) = &token.display {
            out += &format!(
                "<p class=\"links\"><b>In errors</b> {}</p>\n",
                escape(display)
            );
        }
        if let Some(&level) = self.grammar.precedence.of_token.get(&id) {
            let link = self.link_to_level(level, &format!("level {}", self.level_number(level)));
            out += &format!("<p class=\"links\"><b>Precedence</b> {link}</p>\n");
        }
        out + &self.list("Used by", self.index.users(target))
    }

    pub(super) fn fragment(&self, id: FragmentId) -> String {
        let (pattern, target) = (&self.library.fragments[id].pattern, Target::Fragment(id));
        let docs = comments::of_fragment(self.library.fragments[id].span, self.sources);
        self.heading(target, "", &["fragment"])
            + &self.markdown(&docs)
            + &self.pattern_diagram(pattern)
            + &listed(&self.pattern_text(pattern))
            + &self.list("Used by", self.index.users(target))
    }

    fn pattern_text(&self, pattern: &Pattern) -> String {
        self.source(pattern.span, pattern_references(pattern))
    }

    fn condition(&self, condition: &Condition, is_operand: bool) -> String {
        let (parts, operator) = match condition {
            Condition::Start => return "start".into(),
            Condition::End => return "end".into(),
            Condition::LineBreak => return "line_break".into(),
            Condition::Next(pattern) => return format!("next({})", self.pattern_text(pattern)),
            Condition::Not(inner) => return format!("!{}", self.condition(inner, true)),
            Condition::All(parts) => (parts, " &amp;&amp; "),
            Condition::Any(parts) => (parts, " || "),
        };
        let parts = parts.iter().map(|part| self.condition(part, true));
        let text = Vec::from_iter(parts).join(operator);
        if is_operand {
            format!("({text})")
        } else {
            text
        }
    }
}

fn listed(html: &str) -> String {
    format!("<ul class=\"source\">\n<li><code>{html}</code></li>\n</ul>\n")
}
