//! The table-driven scanner against the `regex` crate and against brute force.

use super::patterns::{self, Pattern, cuts};
use super::pool::{self, Tokens};
use super::{Fixture, Random, effort};
use crate::runtime::lexeme::{Lexeme, NO_MATCH};
use crate::runtime::scan_hooks::Hooks;
use crate::scanner::Memo;
use crate::specialize::{TerminalId, TerminalSet};

#[test]
fn one_pattern_takes_the_longest_match_of_the_regex_crate() {
    let mut matches = 0;
    for seed in 0..120 * effort() {
        let mut random = Random::new(seed);
        let pattern = Pattern::new(&mut random, seed as usize % 4);
        let source = format!("token T = {};", pattern.source());
        let fixture = match Fixture::try_new(&source) {
            Ok(fixture) => fixture,
            Err(errors) => {
                assert!(pattern.matches(""), "{errors:?} in {source}");
                continue;
            }
        };
        assert!(!pattern.matches(""), "{source}");
        for _ in 0..40 {
            let input = random.text(patterns::PIECES, 6, false);
            let whole = cuts(&input).rfind(|cut| pattern.whole_matches(cut.0));
            let longest = whole.filter(|cut| pattern.matches(cut.0));
            let found = fixture.first(input.as_bytes(), &fixture.set("T")).end;
            assert_eq!(
                found,
                longest.map_or(0, |cut| cut.0.len()),
                "{source} on {input:?}"
            );
            matches += usize::from(found > 0);
        }
    }
    assert!(matches > 300, "only {matches} inputs matched");
}

#[test]
fn a_pattern_over_bytes_agrees_with_the_regex_crate() {
    let mut matches = 0;
    for seed in 0..30 * effort() {
        let mut random = Random::new(seed);
        let bytes = random.pick(&[
            r"[^a]",
            r"\xC3",
            r"(?i)[a\x80-\xC3]",
            r"\W",
            ".",
            "é",
            r"\w",
        ]);
        let source = format!("(?:{bytes})+(?u:{})", patterns::regex(&mut random, 2));
        let fixture = Fixture::new(&format!("input bytes; token T = r\"{source}\";"));
        let regex = regex::bytes::Regex::new(&format!("(?-u)^{source}$")).unwrap();
        for _ in 0..150 {
            let mut input = random.text(patterns::PIECES, 6, false).into_bytes();
            input.retain(|_| random.below(12) != 0);
            let longest = (0..=input.len()).rfind(|&end| regex.is_match(&input[..end]));
            let found = fixture.first(&input, &fixture.set("T")).end;
            assert_eq!(found, longest.unwrap_or(0), "{source} on {input:?}");
            matches += usize::from(found > 0);
        }
    }
    assert!(matches > 100, "only {matches} inputs matched");
}

#[test]
fn ties_are_the_overlaps_without_strict_inclusion() {
    let mut count = 0;
    for seed in 0..30 * effort() {
        let tokens = Tokens::new(&mut Random::new(seed));
        let fixture = Fixture::new(&tokens.source());
        let mut expected = Vec::new();
        for first in tokens.terminals() {
            for second in tokens.terminals().filter(|&second| second > first) {
                let (overlaps, is_inside) = tokens.compare(first, second);
                let are_skips = tokens.is_skip(first.0 as u16) && tokens.is_skip(second.0 as u16);
                if overlaps && !are_skips && is_inside == tokens.compare(second, first).1 {
                    expected.push((first, second));
                }
            }
        }
        let mut found = Vec::new();
        for tie in fixture.scanner.ties() {
            assert!(
                tokens.has_text(tie.first, &tie.example)
                    && tokens.has_text(tie.second, &tie.example)
            );
            found.push((tie.first, tie.second));
        }
        found.sort();
        assert_eq!(found, expected, "\n{}", tokens.source());
        count += found.len();
    }
    assert!(count > 10, "only {count} ties");
}

/// Stops at the first skip, by leaving no candidates after it.
#[derive(Default)]
struct FirstSkip(Option<u16>);

impl Hooks for FirstSkip {
    fn narrow(&mut self, set: &mut [u64], skip: u16) {
        self.0 = Some(skip);
        set.fill(0);
    }
}

#[test]
fn sets_of_tokens_follow_the_rules_and_shadow_no_more_than_they_say() {
    let mut shadowed = 0;
    for seed in 0..80 * effort() {
        let mut random = Random::new(seed);
        let tokens = Tokens::new(&mut random);
        let scanner = Fixture::new(&tokens.source()).scanner;
        for round in 0..8 {
            let input = random.text(pool::PIECES, if round == 0 { 4 } else { 8 }, round == 0);
            let mut memo = Memo::default();
            let mut last_end = 0;
            for start in cuts(&input).map(|cut| cut.0.len()) {
                if random.below(3) == 0 {
                    last_end = start;
                }
                let mut first = |set: &TerminalSet| {
                    let mut hooks = FirstSkip::default();
                    let lexeme = scanner.scan(
                        input.as_bytes(),
                        set,
                        last_end,
                        start,
                        &mut memo,
                        &mut hooks,
                    );
                    hooks.0.map_or(lexeme, |terminal| Lexeme {
                        terminal,
                        start,
                        end: lexeme.start,
                    })
                };
                let mut set = random.set(scanner.terminal_count);
                let found = first(&set);
                let context = || {
                    format!(
                        "{set:?} at {last_end}..{start} of {input:?} in\n{}",
                        tokens.source()
                    )
                };
                if input.len() < 40 || random.below(16) == 0 {
                    let expected = tokens.winners(&input, &set, last_end, start);
                    assert!(
                        expected.contains(&found),
                        "{found:?}, not {expected:?}, for {}",
                        context()
                    );
                }
                let winner = TerminalId(found.terminal.into());
                set.remove(winner);
                let second = first(&set);
                if found.terminal != NO_MATCH && second.end > start {
                    let is_listed = scanner
                        .shadows(winner)
                        .contains(TerminalId(second.terminal.into()));
                    assert!(
                        is_listed,
                        "{found:?} over {second:?} in {input:?}\n{}",
                        tokens.source()
                    );
                    shadowed += 1;
                }
            }
        }
    }
    assert!(shadowed > 100, "only {shadowed} terminals were shadowed");
}
