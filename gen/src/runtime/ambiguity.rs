//! The error for an input with two readings.

use core::ops::Range;

use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::alloc::{format, vec};
use super::chart::{DONE, Link, NONE, TOKEN};
use super::error::{ErrorKind, ParseError, quoted};
use super::forest::Forest;

struct Teller<'t> {
    forest: &'t Forest<'t>,
    names: &'t [&'t str],
    /// `None` for the tokens of the user's own lexer.
    text: Option<&'t [u8]>,
}

/// Reports the shortest stretch that has two readings, and the leftmost of those.
pub fn report<E>(forest: &Forest<'_>, names: &[&str], text: Option<&[u8]>) -> ParseError<E> {
    let teller = Teller {
        forest,
        names,
        text,
    };
    let chart = &forest.chart;
    let mut is_seen = vec![false; chart.items.len()];
    let mut open = vec![forest.root];
    let mut smallest = (usize::MAX, 0, forest.root);
    while let Some(id) = open.pop() {
        if chart.items[id as usize].state() == DONE && teller.fork(id).is_some() {
            let stretch = teller.stretch(id);
            smallest = smallest.min((stretch.len(), stretch.start, id));
        }
        let parts = chart.links_of(id).flat_map(Forest::parts);
        open.extend(parts.filter(|&part| !core::mem::replace(&mut is_seen[part as usize], true)));
    }
    let node = smallest.2;
    // In the order in which the alternatives are written, not that in which they were found.
    let mut forks = [None, teller.fork(node)];
    forks.sort_by_key(|&fork| {
        let last = teller.chain(node, fork).next();
        last.map(|(_, link)| chart.network.completed(link.by))
    });
    let [first, second] = forks.map(|fork| teller.reading(node, fork));
    let message = match first == second {
        true => format!("ambiguous: this reads as {first} in two ways"),
        false => format!("ambiguous: this reads as {first} and as {second}"),
    };
    ParseError::new(
        ErrorKind::Ambiguous,
        teller.span(teller.stretch(node)),
        message,
    )
}

impl Teller<'_> {
    /// The links of one production, last symbol first, with the item that each leads to.
    fn chain(&self, node: u32, fork: Option<u32>) -> impl Iterator<Item = (u32, Link)> + '_ {
        let chart = &self.forest.chart;
        let link =
            move |id: u32| Some((id, chart.links_of(id).nth(usize::from(Some(id) == fork))?));
        let all = core::iter::successors(link(node), move |(_, last)| {
            (last.before != NONE).then(|| link(last.before))?
        });
        all.filter(|(_, link)| link.before != NONE)
    }

    /// Where the node's own readings part, if they do.
    fn fork(&self, node: u32) -> Option<u32> {
        let mut items = self.chain(node, None).map(|(id, _)| id);
        items.find(|&id| self.forest.chart.items[id as usize].more != NONE)
    }

    fn stretch(&self, node: u32) -> Range<usize> {
        let chart = &self.forest.chart;
        let call = chart.calls[chart.items[node as usize].call as usize];
        call.position as usize
            ..chart
                .position(node)
                .min(self.forest.tokens.lexemes.len() - 1)
    }

    fn span(&self, stretch: Range<usize>) -> Range<usize> {
        let lexemes = &self.forest.tokens.lexemes;
        let last = lexemes[..stretch.end]
            .iter()
            .rev()
            .find(|lexeme| lexeme.start < lexeme.end);
        let end = last.map_or(0, |lexeme| lexeme.end);
        lexemes[stretch.start].start.min(end)..end
    }

    fn rule(&self, link: Link) -> &str {
        let network = self.forest.chart.network;
        network.rule_names[network.productions[network.completed(link.by) as usize].1 as usize]
    }

    /// ``S(S(`9-3`) `-` S(`2`))``
    fn reading(&self, node: u32, fork: Option<u32>) -> String {
        let chart = &self.forest.chart;
        let mut rule = "";
        let mut symbols = Vec::new();
        for (id, link) in self.chain(node, fork) {
            if link.child == NONE {
                rule = self.rule(link);
            } else if link.child & TOKEN == 0 {
                let name = self.rule(chart.items[link.child as usize].link);
                symbols.push(format!(
                    "{name}({})",
                    self.excerpt(self.stretch(link.child))
                ));
            } else {
                let (name, position) = (
                    self.names[usize::from(link.child as u16)],
                    chart.position(id),
                );
                symbols.push(match (self.text, name.starts_with('`')) {
                    (Some(_), false) => format!("{name}({})", self.excerpt(position - 1..position)),
                    _ => name.into(),
                });
            }
        }
        symbols.reverse();
        format!("{rule}({})", symbols.join(" "))
    }

    fn excerpt(&self, stretch: Range<usize>) -> String {
        let span = self.span(stretch);
        match self.text {
            _ if span.is_empty() => String::new(),
            Some(text) => quoted(&text[span]),
            None => format!("{span:?}"),
        }
    }
}
