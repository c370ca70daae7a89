//! A context-free grammar with guards: what is left of a macro grammar after expansion.

use crate::derivation::Derivation;
use crate::tokens::TokenSet;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(char),
    Rule(usize),
    /// Matches nothing, where the next token is not in the set.
    Guard(TokenSet),
}

/// The written alternative that a production comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Written {
    Alternative {
        rule: usize,
        arm: usize,
        alternative: usize,
    },
    /// The two alternatives of the macro behind `X+`.
    FirstElement,
    NextElement,
    /// An entry point and the end of the input.
    Start,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub left: usize,
    pub right: Vec<Symbol>,
    pub written: Written,
    /// A key that has a level.
    pub precedence: Option<char>,
    pub template: Rc<Derivation>,
}

#[derive(Clone, Debug)]
pub struct Flat {
    pub rule_count: usize,
    pub productions: Vec<Production>,
    /// For each entry point, a rule of its own that derives it and then the end of the input.
    pub starts: Vec<usize>,
}

impl Production {
    /// The number of symbols that go on the stack.
    pub fn length(&self) -> usize {
        let is_guard = |symbol: &&Symbol| matches!(symbol, Symbol::Guard(_));
        self.right.len() - self.right.iter().filter(is_guard).count()
    }

    pub fn rules(&self) -> impl Iterator<Item = usize> {
        self.right.iter().filter_map(|symbol| match symbol {
            Symbol::Rule(rule) => Some(*rule),
            _ => None,
        })
    }

    fn has_token(&self) -> bool {
        self.right.iter().any(|s| matches!(s, Symbol::Token(_)))
    }
}

impl Flat {
    /// The indices of each rule's productions.
    pub fn by_rule(&self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.rule_count];
        for (index, production) in self.productions.iter().enumerate() {
            lists[production.left].push(index);
        }
        lists
    }

    /// The rules that derive a string of tokens by allowed productions alone, guards aside.
    fn deriving(&self, is_allowed: impl Fn(&Production) -> bool) -> Vec<bool> {
        let mut derives = vec![false; self.rule_count];
        loop {
            let before = derives.clone();
            for production in self.productions.iter().filter(|p| is_allowed(p)) {
                derives[production.left] |= production.rules().all(|rule| derives[rule]);
            }
            if derives == before {
                return derives;
            }
        }
    }

    /// Drops the productions that derive nothing, then those that no entry point reaches.
    pub fn pruned(mut self) -> Self {
        let derives = self.deriving(|_| true);
        let productions = &mut self.productions;
        productions.retain(|production| production.rules().all(|rule| derives[rule]));
        let steps = productions.iter();
        let steps: Vec<_> = steps
            .flat_map(|p| p.rules().map(|rule| (p.left, rule)))
            .collect();
        let reached = reach(self.rule_count, &steps, self.starts.clone());
        productions.retain(|production| reached[production.left]);
        self
    }

    /// Whether an entry point has lost all its productions to pruning.
    pub fn has_barren_entry(&self) -> bool {
        let by_rule = self.by_rule();
        self.starts.iter().any(|&start| by_rule[start].is_empty())
    }

    /// An alternative by which a rule derives itself and nothing else, guards aside.
    pub fn cycle(&self) -> Option<Written> {
        let nullable = self.deriving(|production| !production.has_token());
        let (mut steps, mut sources) = (Vec::new(), Vec::new());
        for production in self.productions.iter().filter(|p| !p.has_token()) {
            for (position, rule) in production.rules().enumerate() {
                let mut others = production.rules().enumerate();
                if others.all(|(at, other)| at == position || nullable[other]) {
                    steps.push((production.left, rule));
                    sources.push(production.written);
                }
            }
        }
        let leads_back =
            |&(from, to): &(usize, usize)| reach(self.rule_count, &steps, vec![to])[from];
        steps.iter().position(leads_back).map(|step| sources[step])
    }
}

fn reach(count: usize, steps: &[(usize, usize)], mut waiting: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; count];
    while let Some(rule) = waiting.pop() {
        if !reached[rule] {
            reached[rule] = true;
            waiting.extend(
                steps
                    .iter()
                    .filter(|step| step.0 == rule)
                    .map(|step| step.1),
            );
        }
    }
    reached
}
