//! Scanners built from grammar text, in which every token counts as reachable.

mod analysis;
mod errors;
pub(crate) mod languages;
mod matching;
pub(crate) mod patterns;
pub(crate) mod pool;
mod properties;

use super::{Memo, Scanner, build, check_patterns};
use crate::diagnostic::{Diagnostic, Report, Sources};
use crate::resolve::{self, Memory, TokenName};
use crate::runtime::lexeme::{END, Lexeme, NO_MATCH};
use crate::specialize::{Terminal, TerminalId, TerminalSet, Terminals};
use crate::util::Id;

pub(crate) struct Fixture {
    pub scanner: Scanner,
    names: Vec<String>,
    warnings: Vec<String>,
}

/// Each diagnostic as its message, the text of its first label in brackets, and its helps.
fn describe(diagnostics: &[Diagnostic], sources: &Sources) -> Vec<String> {
    let one = |diagnostic: &Diagnostic| {
        let place = sources.snippet(diagnostic.labels[0].span);
        format!(
            "{} [{place}]{}",
            diagnostic.message,
            diagnostic.helps.concat()
        )
    };
    diagnostics.iter().map(one).collect()
}

impl Fixture {
    pub(crate) fn new(source: &str) -> Self {
        Self::try_new(source).unwrap_or_else(|errors| panic!("{errors:#?} in\n{source}"))
    }

    /// The terminals are numbered in the order of their definitions.
    pub(crate) fn try_new(source: &str) -> Result<Self, Vec<String>> {
        let source = format!("{source}\nstart Main = ();");
        let mut files = Memory::new(&[("main.plr", &source)]);
        let (mut sources, mut report) = (Sources::default(), Report::default());
        let loaded = resolve::load(
            &["main.plr".into()],
            &[],
            &mut files,
            &mut sources,
            &mut report,
        );
        let grammar = loaded.resolved.as_ref().ok();
        let Some(grammar) = grammar.and_then(|resolved| resolved.grammar(0, &mut report).ok())
        else {
            panic!("{:#?}", describe(report.diagnostics(), &sources));
        };

        let mut tokens: Vec<_> = grammar.library.tokens.entries().collect();
        tokens.retain(|(_, token)| !grammar.library.files[token.span.file].is_prelude);
        tokens.sort_by_key(|(_, token)| token.span);
        let mut terminals = Terminals::from(vec![Terminal::End, Terminal::NoMatch]);
        let mut names = vec!["end".to_owned(), "none".to_owned()];
        for (id, token) in tokens {
            terminals.push(Terminal::Token(id));
            names.push(match &token.name {
                TokenName::Named(name) => name.clone(),
                TokenName::Literal(text) => String::from_utf8_lossy(text).into_owned(),
                TokenName::Unnamed => "skip".to_owned(),
            });
        }
        let mut report = Report::default();
        let scanner = check_patterns(&grammar, &mut report)
            .and_then(|()| build(&grammar, &terminals, &mut report));
        let warnings = describe(report.diagnostics(), &sources);
        match scanner {
            Ok(scanner) => Ok(Self {
                scanner,
                names,
                warnings,
            }),
            Err(_) => Err(warnings),
        }
    }

    pub(crate) fn id(&self, name: &str) -> TerminalId {
        TerminalId::new(self.names.iter().position(|own| own == name).expect(name))
    }

    /// The named terminals and the unnamed skips; or all terminals, for `"*"`.
    pub(crate) fn set(&self, names: &str) -> TerminalSet {
        let mut set = TerminalSet::full(self.names.len());
        if names != "*" {
            let is_skip = |&index: &usize| self.names[index] == "skip";
            let skips = (0..self.names.len()).filter(is_skip).map(TerminalId::new);
            let named = names.split_whitespace().map(|name| self.id(name));
            set = TerminalSet::of(self.names.len(), skips.chain(named));
        }
        set.remove(TerminalId::NO_MATCH);
        set
    }

    fn names(&self, set: &TerminalSet) -> String {
        let names = set.iter().map(|id| self.names[id.index()].as_str());
        names.collect::<Vec<_>>().join(" ")
    }

    fn first(&self, input: &[u8], set: &TerminalSet) -> Lexeme {
        (self.scanner).scan(input, set, 0, 0, &mut Memo::default(), &mut ())
    }

    /// The tokens of the input as `Name:text`, up to the first that has no text.
    fn tokens(&self, names: &str, input: impl AsRef<[u8]>) -> String {
        let (input, set) = (input.as_ref(), self.set(names));
        let (mut memo, mut at, mut tokens) = (Memo::default(), 0, Vec::new());
        loop {
            let lexeme = self.scanner.scan(input, &set, at, at, &mut memo, &mut ());
            let name = &self.names[usize::from(lexeme.terminal)];
            let text = String::from_utf8_lossy(&input[lexeme.start..lexeme.end]);
            match lexeme.terminal {
                END => {}
                NO_MATCH if lexeme.start == input.len() => {}
                _ if text.is_empty() => tokens.push(format!("{name}@{}", lexeme.start)),
                _ => tokens.push(format!("{name}:{text}")),
            }
            if text.is_empty() {
                return tokens.join(" ");
            }
            at = lexeme.end;
        }
    }
}

/// A seeded xorshift generator.
pub(crate) struct Random(u64);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1)
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 24) as usize % bound
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Up to `most` pieces. With `stretches`, some are repeated for long enough to need the memo.
    pub(crate) fn text(&mut self, pieces: &[&str], most: usize, stretches: bool) -> String {
        let mut text = String::new();
        for _ in 0..self.below(most + 1) {
            let is_long = stretches && self.below(6) == 0;
            let count = if is_long { self.below(80) } else { 1 };
            let unit = [
                self.pick(pieces),
                if is_long && count % 2 == 0 {
                    self.pick(pieces)
                } else {
                    ""
                },
            ];
            text.push_str(&unit.concat().repeat(count));
        }
        text
    }

    pub(crate) fn set(&mut self, bound: usize) -> TerminalSet {
        let odds = self.pick(&[2, 4, 100]);
        let members = (0..bound).filter(|&index| index != 1 && self.below(odds) != 0);
        TerminalSet::of(bound, members.map(TerminalId::new))
    }
}

/// How many times the usual number of cases to draw: `PARLOUR_EFFORT`, or 1.
pub(crate) fn effort() -> u64 {
    std::env::var("PARLOUR_EFFORT").map_or(1, |text| text.parse().expect("a number"))
}
