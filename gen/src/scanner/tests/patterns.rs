//! Random patterns, and their meaning spelled out on top of the `regex` crate.

use regex::Regex;

use super::Random;

pub(crate) const PIECES: &[&str] = &[
    "a", "a", "b", "b", "c", "A", "1", " ", "\n", "é", "É", "變", "😀",
];

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "a", "a", "b", "b", "c", "ab", "é", "變", ".", "(?s:.)", "[ab]", "[^a]", "[^b\\n]", "[a-c&&[^b]]",
    "[a-c--a]", "[ab~~bc]", "[[:upper:]]", "[[:^alpha:]]", "(?i:a)", "(?i:é)", "(?i:[^a])", "(?i)",
    "(?i:[[:^lower:]])", "(?-u:\\w)", "\\s", "[é-變]", "\\x{1F600}", "(?x: a b )", "(?:)", "[^\\x00-\\x7f]",
];

/// These are slow to compile, for the `regex` crate above all.
const UNICODE_ATOMS: &[&str] = &[
    "\\w",
    "\\d",
    "\\PL",
    "\\p{Han}",
    "(?i:\\P{Lu})",
    "[^\\W\\d]",
];

pub(crate) fn regex(random: &mut Random, depth: usize) -> String {
    if depth == 0 {
        let atoms = if random.below(60) == 0 {
            UNICODE_ATOMS
        } else {
            ATOMS
        };
        return random.pick(atoms).to_owned();
    }
    let mut part = || {
        let depth = random.below(depth);
        regex(random, depth)
    };
    let (one, other) = (part(), part());
    match random.below(5) {
        0 | 1 => format!("{one}{other}"),
        2 => format!("({one}|{other})"),
        _ => {
            let repeat = random.pick(&["*", "*", "+", "+", "?", "{2}", "{2,}", "{1,3}", "{0}"]);
            format!("(?:{one}){repeat}{other}")
        }
    }
}

pub(crate) enum Pattern {
    Regex(String, std::cell::OnceCell<Regex>),
    Unary(&'static str, Box<Pattern>),
    Binary(Box<Pattern>, &'static str, Box<Pattern>),
}

impl Pattern {
    pub(crate) fn new(random: &mut Random, depth: usize) -> Self {
        if depth == 0 || random.below(4) == 0 {
            let depth = random.below(4);
            return Self::Regex(regex(random, depth), Default::default());
        }
        let operator = random.pick(&["!", "*", "+", "?", "", "", "|", "&", "..", "except"]);
        let mut part = || Box::new(Self::new(random, depth - 1));
        match operator {
            "!" | "*" | "+" | "?" => Self::Unary(operator, part()),
            _ => Self::Binary(part(), operator, part()),
        }
    }

    pub(crate) fn source(&self) -> String {
        match self {
            Self::Regex(source, _) => format!("r\"{source}\""),
            Self::Unary("!", body) => format!("(!{})", body.source()),
            Self::Unary(operator, body) => format!("({}{operator})", body.source()),
            Self::Binary(a, operator, b) => format!("({} {operator} {})", a.source(), b.source()),
        }
    }

    /// Whether it matches the whole text.
    pub(super) fn matches(&self, text: &str) -> bool {
        match self {
            Self::Regex(source, compiled) => {
                let compile = || Regex::new(&format!("^(?:{source})$")).unwrap();
                compiled.get_or_init(compile).is_match(text)
            }
            Self::Unary("!", body) => !body.matches(text),
            Self::Unary("?", body) => text.is_empty() || body.matches(text),
            Self::Unary(operator, body) if text.is_empty() => *operator == "*" || body.matches(""),
            Self::Unary(_, body) => cuts(text)
                .skip(1)
                .any(|(head, tail)| body.matches(head) && (tail.is_empty() || self.matches(tail))),
            Self::Binary(a, "|", b) => a.matches(text) || b.matches(text),
            Self::Binary(a, "&", b) => a.matches(text) && b.matches(text),
            Self::Binary(a, "except", b) => a.matches(text) && !b.matches(text),
            Self::Binary(a, "..", b) => cuts(text).any(|(head, tail)| {
                let closes = |part: &str| cuts(part).any(|(_, end)| b.matches(end));
                a.matches(head) && cuts(tail).find(|cut| closes(cut.0)) == Some((tail, ""))
            }),
            Self::Binary(a, _, b) => {
                cuts(text).any(|(head, tail)| a.matches(head) && b.matches(tail))
            }
        }
    }

    /// Whether it matches the whole text once its outermost `except`s are dropped.
    pub(super) fn whole_matches(&self, text: &str) -> bool {
        match self {
            Self::Binary(a, "except", _) => a.whole_matches(text),
            Self::Binary(a, "|", b) => a.whole_matches(text) || b.whole_matches(text),
            _ => self.matches(text),
        }
    }
}

/// Every way to cut a text in two, shortest head first.
pub(super) fn cuts(text: &str) -> impl DoubleEndedIterator<Item = (&str, &str)> {
    (0..=text.len()).filter_map(|at| text.split_at_checked(at))
}
