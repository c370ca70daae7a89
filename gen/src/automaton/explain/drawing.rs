//! Draws a derivation: a line for each alternative, with its text where that stands in the input.
//!
//! ```text
//! n + n • + n    S = S "+" S
//! n + n          S = S "+" S
//! ```

use std::ops::Range;

use super::reading::{Child, Reading};
use crate::scanner::Scanner;
use crate::specialize::{Instances, SkipSetId, Symbol, TerminalId};

const MOST_LINES: usize = 12;
/// A drawing shows this many tokens on each side of the conflict, and a line this many symbols.
const REACH: usize = 14;
const LONGEST_TOKEN: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Pen<'p> {
    pub instances: &'p Instances<'p>,
    pub scanner: Option<&'p Scanner>,
}

impl Pen<'_> {
    /// A token as a grammar would write it.
    pub(super) fn name(&self, terminal: TerminalId) -> String {
        self.instances.name(Symbol::Terminal(terminal))
    }

    /// A token in running text.
    pub(super) fn quoted(&self, terminal: TerminalId) -> String {
        match terminal {
            TerminalId::END => "the end of the input".into(),
            _ => format!("`{}`", self.name(terminal)),
        }
    }

    /// A token as an input would have it.
    fn text(&self, terminal: TerminalId) -> String {
        let Some(scanner) = self.scanner else {
            return self.name(terminal);
        };
        let Some(sample) = scanner
            .sample(terminal)
            .filter(|text| text.len() <= LONGEST_TOKEN)
        else {
            return format!("‹{}›", self.name(terminal));
        };
        let Ok(sample) = str::from_utf8(sample) else {
            return sample.escape_ascii().to_string();
        };
        let shown = sample
            .chars()
            .map(|character| match character.is_control() {
                true => character.escape_default().to_string(),
                false => character.to_string(),
            });
        shown.collect()
    }

    /// A space only where the parser would skip one.
    fn gap(&self, skips: SkipSetId) -> &'static str {
        let skips = &self.instances.skip_sets[skips];
        let is_skipped = self
            .scanner
            .is_none_or(|scanner| scanner.skips_space(skips));
        if is_skipped { " " } else { "" }
    }

    pub(super) fn input(&self, tokens: &[(TerminalId, SkipSetId)]) -> String {
        let mut input = String::new();
        for &(terminal, skips) in tokens.iter().filter(|token| token.0 != TerminalId::END) {
            input += if input.is_empty() {
                ""
            } else {
                self.gap(skips)
            };
            input += &self.text(terminal);
        }
        input
    }

    /// `shown` goes from the top down.
    pub(super) fn derivation(&self, reading: &Reading, shown: &[usize]) -> String {
        let mut lines = Vec::new();
        let mut rest = shown;
        while let [first, ..] = *rest {
            let passes = |pair: &&[usize]| reading.nodes[pair[0]].passes_on() == Some(pair[1]);
            let chain = &rest[..=rest.windows(2).take_while(passes).count()];
            rest = &rest[chain.len()..];
            let text = self.excerpt(reading, &reading.nodes[first].tokens);
            let is_chosen = reading.chosen.is_some_and(|chosen| chain.contains(&chosen));
            // What is empty, or far from the conflict, has no place in the drawing.
            if !text.is_empty() {
                lines.push((text, self.chain(reading, chain), is_chosen));
            }
        }
        if lines.len() > MOST_LINES {
            let chosen = lines.iter().position(|line| line.2).unwrap_or(0);
            let kept = chosen
                .saturating_sub(MOST_LINES / 2)
                .min(lines.len() - MOST_LINES);
            let gap = || (String::new(), "…".to_string(), false);
            let after = kept + MOST_LINES..lines.len();
            lines.splice(after.clone(), (!after.is_empty()).then(gap));
            lines.splice(..kept, (kept > 0).then(gap));
        }
        if lines.is_empty() {
            let whole = 0..reading.tokens.len() - 1;
            let entry = reading.nodes.last().map(|node| node.name.clone());
            lines.push((
                self.excerpt(reading, &whole),
                entry.unwrap_or_default(),
                true,
            ));
        }

        let texts = lines
            .iter()
            .map(|line| &line.0)
            .filter(|text| !text.is_empty());
        let indents = texts
            .clone()
            .map(|text| text.len() - text.trim_start_matches(' ').len());
        let indent = indents.min().unwrap_or(0);
        let width = texts
            .map(|text| text.chars().count() - indent)
            .max()
            .unwrap_or(0);
        let drawn = lines.iter().map(|(text, rule, _)| {
            format!("\n  {:width$}    {rule}", text.get(indent..).unwrap_or(""))
        });
        drawn.collect()
    }

    /// Some tokens, in the columns that they have in the whole input.
    fn excerpt(&self, reading: &Reading, tokens: &Range<usize>) -> String {
        let point = reading.point;
        let window = point.saturating_sub(REACH)..(point + REACH).min(reading.tokens.len() - 1);
        let mut line = String::new();
        let mut put = |text: &str, is_shown: bool| match is_shown {
            true => line += text,
            false => line.extend(text.chars().map(|_| ' ')),
        };
        put("… ", tokens.start < window.start);
        for at in window.start..=window.end {
            let (terminal, skips) = reading.tokens[at];
            if at == point {
                put(" • ", tokens.start <= at && at <= tokens.end);
            } else {
                put(self.gap(skips), false);
            }
            if at < window.end {
                put(&self.text(terminal), tokens.contains(&at));
            }
        }
        put(" …", tokens.end > window.end);
        line.trim_end().into()
    }

    /// Rules that hand their text on unchanged, and then the last one's symbols.
    fn chain(&self, reading: &Reading, chain: &[usize]) -> String {
        let mut names = Vec::new();
        for (place, &index) in chain.iter().enumerate() {
            let is_end = place < 2 || place + 1 == chain.len();
            if is_end || chain.len() <= 4 || reading.chosen == Some(index) {
                names.push(reading.nodes[index].name.as_str());
            } else if names.last() != Some(&"…") {
                names.push("…");
            }
        }
        let children = &reading.nodes[chain[chain.len() - 1]].children;
        let symbols = children.iter().map(|&child| self.symbol(reading, child));
        let mut symbols: Vec<_> = symbols.take(REACH).collect();
        if children.is_empty() || children.len() > REACH {
            symbols.push(if children.is_empty() { "()" } else { "…" }.into());
        }
        format!("{} = {}", names.join(" = "), symbols.join(" "))
    }

    pub(super) fn symbol(&self, reading: &Reading, child: Child) -> String {
        match child {
            Child::Token(at) => self.name(reading.tokens[at].0),
            Child::Node(index) => reading.nodes[index].name.clone(),
        }
    }
}
