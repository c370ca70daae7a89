//! Terms as a grammar would write them, for diagnostics.

use super::{Term, TermId, Terminal, Terms};

/// Nested arguments can double a name's length at each level.
const LENGTH_LIMIT: usize = 120;

impl Terms<'_> {
    pub(crate) fn name(&self, term: TermId) -> String {
        let mut name = String::new();
        self.write(term, false, &mut name);
        if let Some((cut, _)) = name.char_indices().nth(LENGTH_LIMIT) {
            name.truncate(cut);
            name.push('…');
        }
        name
    }

    /// The macro's name without its arguments.
    pub(crate) fn head(&self, term: TermId) -> String {
        match self.get(term) {
            Term::Call(rule, _) | Term::Partial(rule, _) => {
                self.grammar.library.rules[*rule].name.clone()
            }
            _ => self.name(term),
        }
    }

    /// A group needs no parentheses where it `stands_alone` as an argument.
    fn write(&self, term: TermId, stands_alone: bool, out: &mut String) {
        if out.len() > 4 * LENGTH_LIMIT {
            return;
        }
        let rules = &self.grammar.library.rules;
        let mut wrap = |before: &str, inner: TermId, after: &str| {
            out.push_str(before);
            self.write(inner, false, out);
            out.push_str(after);
        };
        match self.get(term) {
            Term::Optional(inner) => wrap("", *inner, "?"),
            Term::Star(inner) => wrap("", *inner, "*"),
            Term::Plus(inner) => wrap("", *inner, "+"),
            Term::Guard(inner) => wrap("!", *inner, ""),
            Term::Token(token) => out.push_str(&Terminal::Token(*token).written(self.grammar)),
            Term::Code(..) => out.push_str("{..}"),
            Term::Typed(_) => out.push('_'),
            Term::Call(rule, arguments) => {
                let given: Vec<_> = arguments.iter().copied().map(Some).collect();
                self.write_call(&rules[*rule].name, &given, out);
            }
            Term::Partial(rule, given) => self.write_call(&rules[*rule].name, given, out),
            Term::Placeholder(rule, index, given) => {
                self.write_call(&rules[*rule].parameters[*index].name, given, out);
            }
            Term::Group(choices) => {
                let is_empty = matches!(&choices[..], [only] if only.terms.is_empty());
                let is_bare = stands_alone || is_empty;
                out.push_str(if is_bare { "" } else { "(" });
                for (index, choice) in choices.iter().enumerate() {
                    out.push_str(if index == 0 { "" } else { " | " });
                    self.write_sequence(&choice.terms, out);
                }
                out.push_str(if is_bare { "" } else { ")" });
            }
        }
    }

    fn write_sequence(&self, terms: &[TermId], out: &mut String) {
        if terms.is_empty() {
            out.push_str("()");
        }
        for (index, &term) in terms.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { " " });
            let is_sequence = matches!(self.get(term), Term::Group(choices) if choices.len() == 1);
            self.write(term, is_sequence, out);
        }
    }

    fn write_call(&self, name: &str, given: &[Option<TermId>], out: &mut String) {
        out.push_str(name);
        if given.iter().all(Option::is_none) {
            return;
        }
        for (index, argument) in given.iter().enumerate() {
            out.push_str(if index == 0 { "<" } else { ", " });
            match argument {
                Some(argument) => self.write(*argument, true, out),
                None => out.push('_'),
            }
        }
        out.push('>');
    }
}
