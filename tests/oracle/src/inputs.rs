//! Inputs that tell parsers apart: short prefixes, long sentences, and both with a mistake.

use crate::flat::{Flat, Symbol};
use crate::lr::Automaton;
use crate::random::Random;
use crate::tokens::{END, TokenSet};
use crate::verdict::Outcome;
use std::collections::BTreeSet;

const SHORT_PREFIXES: usize = 10;
const SENTENCES: usize = 10;
const LONGEST: usize = 16;

/// No token, so the error that it causes shows the expected set of any place.
const FOREIGN: char = '#';

pub fn inputs(flat: &Flat, automaton: &Automaton, entry: usize, seed: u64) -> Vec<String> {
    let mut random = Random::new(seed);
    let letters = letters(flat);
    let mut found = BTreeSet::new();
    let mut texts = short_prefixes(automaton, entry);
    for _ in 0..SENTENCES {
        texts.extend(sentence(flat, entry, &mut random));
    }
    let merges = |text: &String| {
        matches!(
            automaton.parse(entry, text),
            Outcome::Accepted { merged: true, .. }
        )
    };
    if !automaton.merged_alternatives().is_empty() {
        let more = (0..4 * SENTENCES).filter_map(|_| sentence(flat, entry, &mut random));
        texts.extend(more.filter(merges).take(SENTENCES));
    }
    texts.push(walk(automaton, entry, &mut random));
    for text in texts {
        let cut = random.between(0, text.len());
        let rest = random.between(cut, text.len().min(cut + 1));
        let stray = random.pick(&letters);
        found.insert(format!("{}{FOREIGN}", &text[..cut]));
        found.insert(format!("{}{stray}{}", &text[..cut], &text[rest..]));
        found.insert(text);
    }
    found.into_iter().collect()
}

fn letters(flat: &Flat) -> Vec<char> {
    let symbols = flat.productions.iter().flat_map(|p| &p.right);
    let tokens = symbols.filter_map(|symbol| match symbol {
        Symbol::Token(token) => Some(*token),
        _ => None,
    });
    without_end(tokens.chain(['a']).collect())
}

fn without_end(tokens: TokenSet) -> Vec<char> {
    (tokens - TokenSet::of(END)).iter().collect()
}

fn short_prefixes(automaton: &Automaton, entry: usize) -> Vec<String> {
    let mut prefixes = vec![String::new()];
    let mut next = 0;
    while next < prefixes.len() && prefixes.len() < SHORT_PREFIXES {
        let prefix = prefixes[next].clone();
        let tokens = without_end(automaton.continuations(entry, &prefix));
        prefixes.extend(tokens.iter().map(|token| format!("{prefix}{token}")));
        next += 1;
    }
    prefixes
}

fn walk(automaton: &Automaton, entry: usize, random: &mut Random) -> String {
    let mut text = String::new();
    while text.len() < LONGEST
        && let Some(token) = random.pick_if_any(&without_end(automaton.continuations(entry, &text)))
    {
        text.push(token);
    }
    text
}

/// A random derivation that ignores guards and precedence, unless it gets too long. It picks a
/// written alternative first, so that those with many expansions do not crowd out the others.
fn sentence(flat: &Flat, entry: usize, random: &mut Random) -> Option<String> {
    let by_rule = flat.by_rule();
    let mut text = String::new();
    let mut waiting = vec![Symbol::Rule(flat.starts[entry])];
    for _ in 0..LONGEST * 4 {
        match waiting.pop()? {
            Symbol::Token(END) => return (text.len() <= LONGEST).then_some(text),
            Symbol::Token(token) => text.push(token),
            Symbol::Guard(_) => {}
            Symbol::Rule(rule) => {
                let written = |index: &usize| flat.productions[*index].written;
                let runs = by_rule[rule].chunk_by(|a, b| written(a) == written(b));
                let run = random.pick(&runs.collect::<Vec<_>>());
                waiting.extend(flat.productions[random.pick(run)].right.iter().rev());
            }
        }
    }
    None
}
