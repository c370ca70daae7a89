//! Random sets of tokens from a pool, and the rules of scanning applied to them by brute force.

use std::sync::LazyLock;

use regex::Regex;

use super::Random;
use super::patterns::cuts;
use crate::runtime::lexeme::{END, Lexeme, NO_MATCH};
use crate::specialize::{TerminalId, TerminalSet};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Keyword,
    /// Endless, and without white space.
    Word,
    /// The same, but it can go on with `;`.
    LooseWord,
    Other,
}
use Kind::{Keyword, LooseWord, Other, Word};

#[rustfmt::skip]
const POOL: &[(&str, Kind)] = &[
    ("a", Keyword), ("ab", Keyword), ("(?i)ab", Keyword), ("ba|b", Keyword), ("ab?", Keyword),
    ("a-", Keyword), ("é", Keyword), ("-a", Keyword),
    ("[ab]+", Word), ("[abAB][abAB1é]*", Word), ("[ab]+(-+[ab]+)*", Word), ("[ab-]+", Word),
    ("a*b", Word), ("a|a+-", Word), ("1+", Word), ("1+-1+", Word), ("(ab)+", Word), ("-+", Word),
    ("[ab;-]+", LooseWord), ("\\S+", LooseWord),
    ("[ab]", Other), ("-", Other), ("--", Other), (";", Other), ("1a", Other), ("a b", Other),
    ("[ \\n\\u2028]+", Other), (" ", Other), ("\\n", Other), ("-[^;]*;", Other), (";[^\\n]*", Other),
];

const CHARACTERS: [&str; 12] = [
    "a", "b", "A", "B", "1", "-", ";", " ", "\n", "\u{2028}", "é", "—",
];

#[rustfmt::skip]
pub(crate) const PIECES: &[&str] = &[
    "a", "a", "a", "b", "b", "ab", "A", "1", "-", "-", ";", " ", " ", "\n", "\u{2028}", "é", "—",
];

/// Whether it is at offset 0, whether no token is before it on its line, and the next character.
type Around = (bool, bool, Option<char>);
type Condition = (&'static str, fn(Around) -> bool);

#[rustfmt::skip]
const CONDITIONS: &[Condition] = &[
    ("", |_| true),
    ("if start", |(start, _, _)| start),
    ("if !start && line_break", |(start, line, _)| !start && line),
    ("if start || !line_break", |(start, line, _)| start || !line),
    ("if line_break", |(_, line, _)| line),
    ("if !line_break", |(_, line, _)| !line),
    ("if !end", |(_, _, next)| next.is_some()),
    (r#"if !next("a" | "é")"#, |(_, _, next)| !matches!(next, Some('a' | 'é'))),
    (r#"if line_break || next(";") || end"#, |(_, line, next)| line || matches!(next, None | Some(';'))),
    (r#"if !start && next(r"[^a-z]")"#, |(start, _, next)| !start && next.is_some_and(|c| !c.is_ascii_lowercase())),
];

static REGEXES: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let compile = |(source, _): &(&str, Kind)| Regex::new(&format!("^(?:{source})$")).unwrap();
    POOL.iter().map(compile).collect()
});

/// Enough texts to tell any two languages of the pool apart.
static WITNESSES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut texts = vec![String::new()];
    for characters in [
        &CHARACTERS[..],
        &CHARACTERS,
        &CHARACTERS[..8],
        &["a", "b", "1", "-"],
    ] {
        let longer = texts
            .iter()
            .flat_map(|text| characters.iter().map(move |c| format!("{text}{c}")));
        texts.extend(longer.collect::<Vec<_>>());
        texts.sort();
        texts.dedup();
    }
    texts.push("a-a-a".into());
    texts
});

static LANGUAGES: LazyLock<Vec<Vec<&str>>> = LazyLock::new(|| {
    let texts = || WITNESSES.iter().map(String::as_str);
    let language = |regex: &Regex| texts().filter(|text| regex.is_match(text)).collect();
    REGEXES.iter().map(language).collect()
});

struct Token {
    /// `None`: inserted.
    pattern: Option<usize>,
    except: &'static str,
    condition: Condition,
    is_skip: bool,
}

/// Token `n` is terminal `n + 2`.
pub(crate) struct Tokens(Vec<Token>);

impl Tokens {
    pub(crate) fn new(random: &mut Random) -> Self {
        let count = 2 + random.below(7);
        let token = |_| {
            let pattern = (random.below(10) != 0).then(|| random.below(POOL.len()));
            let is_word = pattern.is_some_and(|index| matches!(POOL[index].1, Word | LooseWord));
            let is_conditional = pattern.is_none() || random.below(4) == 0;
            Token {
                pattern,
                except: random
                    .pick(&["", "keywords", "\"ab\" | \"a-b\""][..if is_word { 3 } else { 1 }]),
                condition: random
                    .pick(&CONDITIONS[..if is_conditional { CONDITIONS.len() } else { 1 }]),
                is_skip: pattern
                    .is_some_and(|index| random.below(if index > 24 { 2 } else { 10 }) == 0),
            }
        };
        Self((0..count).map(token).collect())
    }

    pub(crate) fn source(&self) -> String {
        let item = |(index, token): (usize, &Token)| {
            let word = if token.is_skip { "skip" } else { "token" };
            let pattern = token.pattern.map(|index| format!("r\"{}\"", POOL[index].0));
            let pattern = pattern.unwrap_or("inserted".into());
            let except = if token.except.is_empty() {
                ""
            } else {
                "except"
            };
            format!(
                "{word} T{index} = {pattern} {except} {} {};\n",
                token.except, token.condition.0
            )
        };
        self.0.iter().enumerate().map(item).collect()
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Regex> {
        let patterns = self
            .0
            .iter()
            .filter(|token| !token.is_skip)
            .filter_map(|token| token.pattern);
        patterns
            .filter(move |&index| POOL[index].1 == kind)
            .map(|index| &REGEXES[index])
    }

    pub(super) fn has_text(&self, terminal: TerminalId, text: &str) -> bool {
        let token = &self.0[terminal.0 as usize - 2];
        let is_removed = || match token.except {
            "" => false,
            "keywords" => self.of_kind(Keyword).any(|keyword| keyword.is_match(text)),
            _ => text == "ab" || text == "a-b",
        };
        token.pattern.map_or(text.is_empty(), |index| {
            REGEXES[index].is_match(text) && !is_removed()
        })
    }

    /// Whether the two languages overlap, and whether the first lies inside the second.
    pub(super) fn compare(&self, one: TerminalId, other: TerminalId) -> (bool, bool) {
        let token = |terminal: TerminalId| &self.0[terminal.0 as usize - 2];
        let texts = token(one)
            .pattern
            .map_or(&[""][..], |index| &LANGUAGES[index]);
        let texts = || texts.iter().filter(|text| self.has_text(one, text));
        let nexts = || CHARACTERS.iter().map(|c| c.chars().next()).chain([None]);
        let befores = [(true, true), (false, true), (false, false)].into_iter();
        let arounds =
            befores.flat_map(|(start, line)| nexts().map(move |next| (start, line, next)));
        let arounds = || {
            arounds
                .clone()
                .filter(|&around| token(one).condition.1(around))
        };
        let (holds, has) = (token(other).condition.1, |text: &&str| {
            self.has_text(other, text)
        });
        (
            arounds().any(holds) && texts().any(has),
            arounds().all(holds) && texts().all(has),
        )
    }

    pub(super) fn terminals(&self) -> impl Iterator<Item = TerminalId> + use<> {
        (2..self.0.len() as u32 + 2).map(TerminalId)
    }

    pub(super) fn is_skip(&self, terminal: u16) -> bool {
        terminal >= 2 && self.0[usize::from(terminal) - 2].is_skip
    }

    fn splits_word(&self, token: &Token, rest: &str, text: &str) -> bool {
        let Some(index) = token.pattern else {
            return false;
        };
        let goes_on = |base: &Regex| {
            let mut longer = cuts(rest).filter(|cut| cut.0.len() > text.len());
            base.is_match(text) && longer.any(|cut| base.is_match(cut.0))
        };
        if POOL[index].1 != Keyword || token.is_skip {
            return !token.except.is_empty() && goes_on(&REGEXES[index]);
        }
        let is_letter_next = rest[text.len()..].starts_with(char::is_alphanumeric);
        self.of_kind(Word).any(goes_on) || is_letter_next && self.of_kind(LooseWord).any(goes_on)
    }

    /// What can win at `start`: more than one where they tie. A skip is not passed over.
    pub(super) fn winners(
        &self,
        input: &str,
        set: &TerminalSet,
        last_end: usize,
        start: usize,
    ) -> Vec<Lexeme> {
        let rest = &input[start..];
        let line =
            last_end == 0 || input[last_end..start].contains(['\n', '\r', '\u{2028}', '\u{2029}']);
        let lexeme = |terminal: u16, length: usize| Lexeme {
            terminal,
            start,
            end: start + length,
        };
        if rest.is_empty() && set.contains(TerminalId::END) {
            return vec![lexeme(END, 0)];
        }
        for (text, after) in cuts(rest).rev() {
            let matches = |&terminal: &TerminalId| {
                let token = &self.0[terminal.0 as usize - 2];
                set.contains(terminal)
                    && self.has_text(terminal, text)
                    && token.condition.1((start == 0, line, after.chars().next()))
                    && !self.splits_word(token, rest, text)
            };
            let matching: Vec<_> = self.terminals().filter(matches).collect();
            let is_beaten = |outer: TerminalId| {
                let mut others = matching.iter().filter(|&&inner| inner != outer);
                others.any(|&inner| self.compare(inner, outer).1 && !self.compare(outer, inner).1)
            };
            if !matching.is_empty() {
                let winners = matching.iter().filter(|&&terminal| !is_beaten(terminal));
                return winners
                    .map(|terminal| lexeme(terminal.0 as u16, text.len()))
                    .collect();
            }
        }
        vec![lexeme(NO_MATCH, 0)]
    }
}
