//! yacc by the book, on grammars of single characters. It shares no code with the importer.

use std::collections::{BTreeMap, BTreeSet};

const END: char = '$';

/// Capitals are rules.
pub(super) struct Grammar {
    /// The first is `Z: A $`.
    pub rules: Vec<Rule>,
    /// A directive and its token, loosest first.
    pub levels: Vec<(&'static str, char)>,
}

pub(super) struct Rule {
    pub left: char,
    pub right: Vec<char>,
    pub prec: Option<char>,
}

/// A rule, a dot and a lookahead.
type Items = BTreeSet<(usize, usize, char)>;

pub(super) struct Parser<'g> {
    grammar: &'g Grammar,
    states: Vec<Items>,
    edges: BTreeMap<(usize, char), usize>,
}

enum Action {
    Shift(usize),
    Reduce(usize),
}

impl Grammar {
    fn close(&self, mut items: Items, firsts: &BTreeSet<(char, Option<char>)>) -> Items {
        let mut open = Vec::from_iter(items.clone());
        while let Some((rule, dot, ahead)) = open.pop() {
            let Some((next, rest)) = self.rules[rule].right[dot..].split_first() else {
                continue;
            };
            for first in first_of(rest, firsts) {
                let called = (0..self.rules.len()).filter(|&rule| self.rules[rule].left == *next);
                let new = called.map(|rule| (rule, 0, first.unwrap_or(ahead)));
                open.extend(new.filter(|&item| items.insert(item)));
            }
        }
        items
    }

    /// Canonical LR(1), or LALR(1) if `merges`.
    pub(super) fn parser(&self, merges: bool) -> Parser<'_> {
        let mut firsts = BTreeSet::new();
        for rule in self.rules.iter().cycle().take(self.rules.len().pow(2)) {
            let found = first_of(&rule.right, &firsts);
            firsts.extend(found.into_iter().map(|first| (rule.left, first)));
        }
        let identity = |items: &Items| -> Items {
            let blurred = |&(rule, dot, ahead)| (rule, dot, if merges { END } else { ahead });
            items.iter().map(blurred).collect()
        };
        let mut states = vec![self.close([(0, 0, END)].into(), &firsts)];
        let (mut numbers, mut edges, mut open) = (BTreeMap::new(), BTreeMap::new(), vec![0]);
        while let Some(state) = open.pop() {
            let mut moves: BTreeMap<char, Items> = BTreeMap::new();
            for &(rule, dot, ahead) in &states[state] {
                if let Some(&symbol) = self.rules[rule].right.get(dot) {
                    moves
                        .entry(symbol)
                        .or_default()
                        .insert((rule, dot + 1, ahead));
                }
            }
            for (symbol, kernel) in moves {
                let target = *numbers.entry(identity(&kernel)).or_insert(states.len());
                states.resize(states.len().max(target + 1), Items::new());
                edges.insert((state, symbol), target);
                if !kernel.is_subset(&states[target]) {
                    states[target].extend(self.close(kernel, &firsts));
                    open.push(target);
                }
            }
        }
        Parser {
            grammar: self,
            states,
            edges,
        }
    }
}

/// `None` stands for the empty text.
fn first_of(symbols: &[char], firsts: &BTreeSet<(char, Option<char>)>) -> BTreeSet<Option<char>> {
    let Some((&symbol, rest)) = symbols.split_first() else {
        return [None].into();
    };
    if !symbol.is_uppercase() {
        return [Some(symbol)].into();
    }
    let own = firsts.iter().filter(|(rule, _)| *rule == symbol);
    let mut found: BTreeSet<_> = own.map(|(_, first)| *first).collect();
    if found.remove(&None) {
        found.extend(first_of(rest, firsts));
    }
    found
}

impl Parser<'_> {
    fn action(&self, state: usize, token: char) -> Option<Action> {
        let Grammar { rules, levels } = self.grammar;
        let level = |token| levels.iter().position(|level| level.1 == token);
        let mut shift = self.edges.get(&(state, token)).copied();
        let mut reductions = Vec::new();
        for &(number, dot, ahead) in &self.states[state] {
            let rule = &rules[number];
            if dot < rule.right.len() || ahead != token {
                continue;
            }
            let last = rule
                .right
                .iter()
                .copied()
                .rfind(|each| !each.is_uppercase());
            match (shift, rule.prec.or(last).and_then(level), level(token)) {
                (Some(_), Some(own), Some(other)) if own < other => continue,
                (Some(_), Some(own), Some(other)) => match levels[own].0 {
                    _ if own > other => shift = None,
                    "%left" => shift = None,
                    "%right" => continue,
                    "%nonassoc" => return None,
                    _ => {}
                },
                _ => {}
            }
            reductions.push(number);
        }
        let reduction = reductions.first().map(|&rule| Action::Reduce(rule));
        shift.map(Action::Shift).or(reduction)
    }

    /// The derivation, as in `A1(x B0())`.
    pub(super) fn parse(&self, input: &str) -> Option<String> {
        let rules = &self.grammar.rules;
        let mut stack = vec![(0, String::new())];
        let mut tokens = input.chars().peekable();
        // yacc can go round for ever.
        for _ in 0..300 {
            let token = tokens.peek().copied().unwrap_or(END);
            match self.action(stack.last()?.0, token)? {
                Action::Shift(_) if token == END => return Some(stack.pop()?.1),
                Action::Shift(target) => stack.push((target, tokens.next()?.into())),
                Action::Reduce(number) => {
                    let Rule { left, right, .. } = &rules[number];
                    let children = stack.split_off(stack.len() - right.len());
                    let children = Vec::from_iter(children.into_iter().map(|child| child.1));
                    let arm = rules[..number]
                        .iter()
                        .filter(|rule| rule.left == *left)
                        .count();
                    let target = self.edges[&(stack.last()?.0, *left)];
                    stack.push((target, format!("{left}{arm}({})", children.join(" "))));
                }
            }
        }
        None
    }
}
