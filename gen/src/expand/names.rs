//! One readable name for each rule, token and fragment, now that all share a file.

use heck::ToUpperCamelCase;

use crate::resolve::{FragmentId, TokenId, TokenName};
use crate::specialize::{Term, TermId, Terms};
use crate::util::{Map, Set};

/// The arguments that fit are spelled out, and a number tells the rest apart.
const LENGTH_LIMIT: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Named {
    Term(TermId),
    Token(TokenId),
    Fragment(FragmentId),
}

#[derive(Default)]
pub(super) struct Names {
    given: Map<Named, String>,
    taken: Set<String>,
    last_numbers: Map<String, usize>,
    /// All that has a name, and so needs a definition, in order.
    pub wanted: Vec<Named>,
}

impl Names {
    pub(super) fn of(&mut self, named: Named, stem: impl FnOnce() -> String) -> String {
        if let Some(known) = self.given.get(&named) {
            return known.clone();
        }
        let name = self.fresh(stem());
        self.wanted.push(named);
        self.given.insert(named, name.clone());
        name
    }

    pub(super) fn fresh(&mut self, stem: String) -> String {
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.last_numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}

/// `SepList1_Comma_Value` for `SepList1<",", Value>`.
pub(super) fn stem(terms: &Terms, term: TermId) -> String {
    let mut words = Vec::new();
    let mut length = 0;
    let mut open = vec![term];
    while let Some(term) = open.pop() {
        let (word, children) = describe(terms, term);
        length += word.len() + 1;
        if length > LENGTH_LIMIT && !words.is_empty() {
            break;
        }
        words.extend(Some(word).filter(|word| !word.is_empty()));
        open.extend(children.into_iter().rev());
    }
    words.join("_")
}

fn describe(terms: &Terms, term: TermId) -> (String, Vec<TermId>) {
    let library = terms.grammar.library;
    let plain = |name: &str| name.trim_start_matches("r#").to_string();
    match terms.get(term) {
        Term::Token(token) => match &library.tokens[*token].name {
            TokenName::Named(name) => (plain(name), Vec::new()),
            TokenName::Literal(text) => (literal_word(text), Vec::new()),
            TokenName::Unnamed => Default::default(),
        },
        Term::Call(rule, given) if given.is_empty() => {
            (library.rules[*rule].name.clone(), Vec::new())
        }
        Term::Call(rule, given) => (plain(&library.rules[*rule].name), given.clone()),
        Term::Partial(rule, given) => (
            plain(&library.rules[*rule].name),
            given.iter().flatten().copied().collect(),
        ),
        Term::Group(choices) => {
            let all: Vec<_> = choices
                .iter()
                .flat_map(|choice| &choice.terms)
                .copied()
                .collect();
            (if all.is_empty() { "Empty" } else { "" }.into(), all)
        }
        Term::Optional(inner) => ("Maybe".into(), vec![*inner]),
        Term::Star(inner) => ("Any".into(), vec![*inner]),
        Term::Plus(inner) => ("Many".into(), vec![*inner]),
        Term::Guard(inner) => ("Not".into(), vec![*inner]),
        Term::Code(..) | Term::Typed(_) | Term::Placeholder(..) => Default::default(),
    }
}

fn literal_word(text: &[u8]) -> String {
    const MARKS: &[u8] = b"!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const WORDS: &str = "Bang Quote Hash Dollar Percent And Tick Open Close Star Plus Comma Minus Dot Slash \
        Colon Semi Less Equal Greater Question At OpenBracket Backslash CloseBracket Caret Underscore \
        Backtick OpenBrace Or CloseBrace Tilde";
    let mut words = String::new();
    for &byte in text {
        match MARKS.iter().position(|&mark| mark == byte) {
            Some(index) => {
                words.extend([" ", WORDS.split(' ').nth(index).unwrap_or_default(), " "])
            }
            None if byte.is_ascii_alphanumeric() => words.push(byte.into()),
            None => words.push(' '),
        }
    }
    words.to_upper_camel_case()
}
