//! Decides a token transformer's claims, by running both scanners side by side over all texts.

use std::collections::VecDeque;

use super::side::Side;
use crate::runtime::transform_data::{Spelling, TokenCase};
use crate::specialize::{TerminalId, TerminalSet};
use crate::util::{Set, Sorting};

const STATE_LIMIT: usize = 100_000;

pub(super) struct Question<'q> {
    pub source: &'q Side<'q>,
    pub target: &'q Side<'q>,
    pub from: TerminalId,
    pub to: TerminalId,
    pub spelling: &'q Spelling,
    pub rivals: &'q TerminalSet,
}

/// Each has a short input that shows it.
pub(super) enum Fault {
    Uncovered(String),
    Illegal(String),
    Taken(String, TerminalId),
    TooLarge,
}

/// What matters of the text so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State<'s> {
    source: usize,
    /// `None` once the output cannot be the target's token.
    target: Option<usize>,
    /// Each case that may yet match, and how much of its prefix and suffix it has seen.
    matches: Vec<(usize, usize)>,
    /// What the body must not go on with, or a longer replacement would have been made.
    forbidden: Vec<&'s str>,
}

struct Search<'s> {
    question: &'s Question<'s>,
    cases: &'s [TokenCase],
    /// Each case's prefix and suffix.
    patterns: Vec<Vec<u8>>,
    /// What a body is made of, and what each piece becomes.
    pieces: Vec<(String, String)>,
}

fn string(text: &[u8]) -> &str {
    str::from_utf8(text).expect("it was written as a string")
}

impl Question<'_> {
    pub(super) fn answer(&self) -> Result<(), Fault> {
        let whole = [TokenCase::whole()];
        let is_identity = self.spelling.cases.is_empty();
        let cases = if is_identity {
            &whole
        } else {
            &*self.spelling.cases
        };
        let patterns = cases
            .iter()
            .map(|case| [&*case.prefix, &*case.suffix].concat());
        let patterns: Vec<_> = patterns.collect();
        let search = Search {
            question: self,
            cases,
            pieces: self.pieces(&patterns),
            patterns,
        };
        search.explore(None)?;
        (0..cases.len()).try_for_each(|case| search.explore(Some(case)))
    }

    /// The replacements, the characters that the cases name, and one of each other kind.
    fn pieces(&self, patterns: &[Vec<u8>]) -> Vec<(String, String)> {
        let replacements = self.spelling.replacements.iter();
        let replacements = replacements.map(|(old, new)| (string(old).into(), string(new).into()));
        let mut pieces: Vec<(String, String)> = replacements.collect();
        let texts = patterns.iter().map(|pattern| string(pattern));
        let texts = texts.chain(pieces.iter().map(|(old, _)| &**old));
        let named: Vec<char> = texts.flat_map(str::chars).collect();

        let (source, target) = (&self.source.scanner.alphabet, &self.target.scanner.alphabet);
        let cuts = source.runs.iter().chain(&target.runs).map(|run| run.0);
        let after_named = named.iter().map(|&each| u32::from(each) + 1);
        // Plain characters come first, so that examples are easy to read.
        let plain = ('a'..='z').chain(' '..='~');
        let others = plain.chain(
            cuts.chain(after_named)
                .chain([0xE000])
                .filter_map(char::from_u32),
        );
        let mut kinds = Set::default();
        let mut characters = Vec::new();
        for each in others.chain(named.iter().copied()) {
            let own = named.contains(&each).then_some(each);
            if kinds.insert((
                own,
                source.class_of(each.into()),
                target.class_of(each.into()),
            )) {
                characters.push(each.to_string());
            }
        }
        characters.retain(|each| pieces.iter().all(|(old, _)| old != each));
        pieces.extend(characters.into_iter().map(|each| (each.clone(), each)));
        pieces
    }
}

impl<'s> Search<'s> {
    /// Goes through all inputs that a case takes, or without one through all inputs.
    fn explore(&'s self, case: Option<usize>) -> Result<(), Fault> {
        let whole = TokenCase::whole();
        let written = case.map_or(&whole, |case| &self.cases[case]);
        let start = State {
            source: 0,
            target: self.write(case.map(|_| 0), string(&written.before)),
            matches: (0..self.cases.len()).map(|case| (case, 0)).collect(),
            forbidden: Vec::new(),
        };
        let prefix = string(&written.prefix);
        let mut queue =
            VecDeque::from_iter(self.read(&start, prefix).map(|s| (s, prefix.to_owned())));
        let mut seen = Set::default();
        while let Some((state, input)) = queue.pop_front() {
            self.finish(&state, &input, case, written)?;
            for (old, new) in self.pieces.iter().filter(|_| written.has_body) {
                let Some(mut next) = self.read(&state, old) else {
                    continue;
                };
                if state.forbidden.iter().any(|rest| old.starts_with(rest)) {
                    continue;
                }
                let longer = self.question.spelling.replacements.iter();
                let longer = longer.map(|(old, _)| string(old));
                let rests = state.forbidden.iter().copied().chain(longer);
                let rests = rests.filter_map(|rest| rest.strip_prefix(old.as_str()));
                next.forbidden = rests.filter(|rest| !rest.is_empty()).collect();
                next.forbidden.order();
                next.forbidden.dedup();
                next.target = self.write(state.target, if written.keeps_body { new } else { "" });
                if seen.insert(next.clone()) {
                    queue.push_back((next, format!("{input}{old}")));
                }
            }
            if seen.len() > STATE_LIMIT {
                return Err(Fault::TooLarge);
            }
        }
        Ok(())
    }

    /// Judges the input whose body ends here.
    fn finish(
        &self,
        state: &State<'s>,
        input: &str,
        case: Option<usize>,
        written: &TokenCase,
    ) -> Result<(), Fault> {
        let (question, suffix) = (self.question, string(&written.suffix));
        let end = self.read(state, suffix);
        let Some(end) = end.filter(|end| question.source.accepts(end.source, question.from)) else {
            return Ok(());
        };
        let input = format!("{input}{suffix}");
        let mut matches = end.matches.iter();
        let Some(&(taker, _)) = matches.find(|&&(case, at)| at == self.patterns[case].len()) else {
            return Err(Fault::Uncovered(input));
        };
        if Some(taker) != case {
            return Ok(());
        }
        let output = self.write(end.target, string(&written.after));
        let Some(output) = output.filter(|&at| question.target.accepts(at, question.to)) else {
            return Err(Fault::Illegal(input));
        };
        let accepts = question.target.scanner.machine.accepts(output).iter();
        let mut winners = accepts
            .map(|each| each.terminal)
            .take_while(|&each| each != question.to);
        let rival = winners.find(|&each| question.rivals.contains(each));
        rival.map_or(Ok(()), |rival| Err(Fault::Taken(input, rival)))
    }

    /// `None` if no token of the source goes on like this.
    fn read(&self, state: &State<'s>, text: &str) -> Option<State<'s>> {
        let source = self.question.source;
        let end = text
            .chars()
            .try_fold(state.source, |at, next| source.step(at, next))?;
        let is_live = source.scanner.machine.live[end].contains(self.question.from);
        let mut state = is_live.then(|| state.clone())?;
        state.source = end;
        for byte in text.bytes() {
            for (case, at) in std::mem::take(&mut state.matches) {
                if self.cases[case].has_body && at == self.cases[case].prefix.len() {
                    state.matches.push((case, at));
                }
                if self.patterns[case].get(at) == Some(&byte) {
                    state.matches.push((case, at + 1));
                }
            }
            state.matches.order();
            state.matches.dedup();
        }
        Some(state)
    }

    fn write(&self, state: Option<usize>, text: &str) -> Option<usize> {
        let target = self.question.target;
        let end = text
            .chars()
            .try_fold(state?, |at, next| target.step(at, next))?;
        target.scanner.machine.live[end]
            .contains(self.question.to)
            .then_some(end)
    }
}
