//! Earley's algorithm, which needs no tables and takes any grammar. It tests a guard against the
//! input where it stands, and knows nothing of precedence.

use crate::derivation::Derivation;
use crate::flat::{Flat, Symbol};
use crate::tokens::{END, TokenSet};
use crate::verdict::Rejection;
use std::collections::HashSet;
use std::rc::Rc;

#[derive(Clone)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
    /// Of the first derivation that reached this item.
    children: Vec<Rc<Derivation>>,
}

struct Chart<'a> {
    flat: &'a Flat,
    by_rule: Vec<Vec<usize>>,
    columns: Vec<Vec<Item>>,
}

pub fn parse(flat: &Flat, entry: usize, input: &str) -> Result<Derivation, Rejection> {
    let mut chart = Chart {
        flat,
        by_rule: flat.by_rule(),
        columns: Vec::new(),
    };
    let mut kernel = chart.predictions(flat.starts[entry]);
    for (offset, token) in input.chars().chain([END]).enumerate() {
        let column = chart.column(&kernel, token);
        let scanned = chart.advance(&column, Symbol::Token(token), &Derivation::Token(token));
        if scanned.is_empty() {
            let expected = chart.expected(&kernel);
            return Err(Rejection { offset, expected });
        }
        chart.columns.push(column);
        kernel = scanned;
    }
    Ok(chart.derivation(&kernel[0]))
}

impl Chart<'_> {
    fn next_symbol(&self, item: &Item) -> Option<Symbol> {
        let production = &self.flat.productions[item.production];
        production.right.get(item.dot).copied()
    }

    fn derivation(&self, item: &Item) -> Derivation {
        let mut children = item.children.iter().map(|child| (**child).clone());
        let production = &self.flat.productions[item.production];
        production.template.fill(&mut children)
    }

    fn predictions(&self, rule: usize) -> Vec<Item> {
        let item = |&production: &usize| Item {
            production,
            dot: 0,
            origin: self.columns.len(),
            children: Vec::new(),
        };
        self.by_rule[rule].iter().map(item).collect()
    }

    fn advance(&self, items: &[Item], symbol: Symbol, child: &Derivation) -> Vec<Item> {
        let child = Rc::new(child.clone());
        let mut advanced = Vec::new();
        for item in items.iter().filter(|i| self.next_symbol(i) == Some(symbol)) {
            let mut item = item.clone();
            item.dot += 1;
            item.children.push(child.clone());
            advanced.push(item);
        }
        advanced
    }

    /// All items at the current place, if `token` comes next.
    fn column(&self, kernel: &[Item], token: char) -> Vec<Item> {
        let mut column = Vec::new();
        let mut seen = HashSet::new();
        // Rules that matched nothing here; items that come later may still be waiting for them.
        let mut empty_matches: Vec<(Symbol, Derivation)> = Vec::new();
        let mut waiting = kernel.to_vec();
        while let Some(mut item) = waiting.pop() {
            if !seen.insert((item.production, item.dot, item.origin)) {
                continue;
            }
            column.push(item.clone());
            match self.next_symbol(&item) {
                Some(Symbol::Token(_)) => {}
                Some(Symbol::Guard(refused)) if refused.contains(token) => {}
                Some(Symbol::Guard(_)) => {
                    item.dot += 1;
                    waiting.push(item);
                }
                Some(Symbol::Rule(rule)) => {
                    waiting.extend(self.predictions(rule));
                    let items = [item];
                    for (symbol, child) in &empty_matches {
                        waiting.extend(self.advance(&items, *symbol, child));
                    }
                }
                None => {
                    let left = Symbol::Rule(self.flat.productions[item.production].left);
                    let child = self.derivation(&item);
                    let parents = self.columns.get(item.origin).unwrap_or(&column);
                    waiting.extend(self.advance(parents, left, &child));
                    if item.origin == self.columns.len() {
                        empty_matches.push((left, child));
                    }
                }
            }
        }
        column
    }

    fn expected(&self, kernel: &[Item]) -> TokenSet {
        let next_token = |item: &Item| match self.next_symbol(item) {
            Some(Symbol::Token(token)) => Some(token),
            _ => None,
        };
        let scannable = |token| -> TokenSet {
            let column = self.column(kernel, token);
            column.iter().filter_map(next_token).collect()
        };
        // No guard refuses the end of the input, so that column has every candidate.
        let candidates = scannable(END).iter();
        candidates.filter(|&t| scannable(t).contains(t)).collect()
    }
}
