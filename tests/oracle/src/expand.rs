//! Expansion by substitution. Groups, options, arguments and inline rules are multiplied out in
//! place; every other call, and every `X+`, becomes a rule of its own.

use crate::derivation::Derivation;
use crate::flat::{Flat, Production, Symbol, Written};
use crate::grammar::{Expr, Grammar};
use crate::tokens::END;
use std::collections::HashMap;
use std::rc::Rc;

const INSTANCE_LIMIT: usize = 150;
const PRODUCTION_LIMIT: usize = 1200;
const SIZE_LIMIT: usize = 400;

/// The grammar is more than naive algorithms can handle.
#[derive(Debug)]
pub struct TooLarge;

/// One way to match an expression, or several in a row.
type Way<T = Derivation> = (Vec<Symbol>, T);

pub fn expand(grammar: &Grammar) -> Result<Flat, TooLarge> {
    let mut expander = Expander {
        grammar,
        instances: Vec::new(),
        numbers: HashMap::new(),
        productions: Vec::new(),
    };
    let entries = grammar.entries().into_iter();
    let entries: Vec<_> = entries
        .map(|rule| expander.instance(Expr::Call(rule, Vec::new())))
        .collect();
    let mut left = 0;
    while left < expander.instances.len() {
        expander.define(left)?;
        left += 1;
        if left > INSTANCE_LIMIT || expander.productions.len() > PRODUCTION_LIMIT {
            return Err(TooLarge);
        }
    }
    let starts: Vec<_> = (left..left + entries.len()).collect();
    for (&start, entry) in starts.iter().zip(entries) {
        let way = (vec![entry, Symbol::Token(END)], Derivation::Hole);
        expander.add(start, Written::Start, way);
    }
    Ok(Flat {
        rule_count: left + starts.len(),
        productions: expander.productions,
        starts,
    })
}

struct Expander<'a> {
    grammar: &'a Grammar,
    /// Calls and repetitions, free of parameters.
    instances: Vec<Expr>,
    numbers: HashMap<Expr, usize>,
    productions: Vec<Production>,
}

impl Expander<'_> {
    fn instance(&mut self, expr: Expr) -> Symbol {
        Symbol::Rule(*self.numbers.entry(expr).or_insert_with_key(|expr| {
            self.instances.push(expr.clone());
            self.instances.len() - 1
        }))
    }

    fn define(&mut self, left: usize) -> Result<(), TooLarge> {
        match self.instances[left].clone() {
            Expr::Call(rule, arguments) => {
                for (written, way) in self.alternatives(rule, &arguments)? {
                    self.add(left, written, way);
                }
            }
            Expr::Plus(element) => {
                for (symbols, template) in self.ways(&element)? {
                    let longer = [vec![Symbol::Rule(left)], symbols.clone()].concat();
                    let first = Derivation::List(vec![template.clone()]);
                    let next = Derivation::Append(Box::new(Derivation::Hole), Box::new(template));
                    self.add(left, Written::FirstElement, (symbols, first));
                    self.add(left, Written::NextElement, (longer, next));
                }
            }
            other => panic!("{other:?} is no instance"),
        }
        Ok(())
    }

    fn add(&mut self, left: usize, written: Written, (right, template): Way) {
        let stated = match written {
            Written::Alternative { rule, arm, .. } => self.grammar.rules[rule].arms[arm].precedence,
            _ => None,
        };
        let last_token = right.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Token(token) => self.grammar.level(token).map(|_| token),
            _ => None,
        });
        self.productions.push(Production {
            left,
            right,
            written,
            precedence: stated.or(last_token),
            template: Rc::new(template),
        });
    }

    fn alternatives(
        &mut self,
        rule: usize,
        arguments: &[Expr],
    ) -> Result<Vec<(Written, Way)>, TooLarge> {
        if arguments.iter().any(|a| a.subterms().len() > SIZE_LIMIT) {
            return Err(TooLarge);
        }
        let shared: Rc<[Expr]> = arguments.into();
        let mut found = Vec::new();
        for (arm, written_arm) in self.grammar.rules[rule].arms.iter().enumerate() {
            for (alternative, items) in written_arm.alternatives.iter().enumerate() {
                let written = Written::Alternative {
                    rule,
                    arm,
                    alternative,
                };
                let items: Vec<_> = items.iter().map(|e| e.substitute(arguments)).collect();
                for (symbols, items) in self.sequence(&items)? {
                    let template = Derivation::Rule {
                        rule,
                        arguments: shared.clone(),
                        arm,
                        items,
                    };
                    found.push((written, (symbols, template)));
                }
            }
        }
        Ok(found)
    }

    fn sequence(&mut self, items: &[Expr]) -> Result<Vec<Way<Vec<Derivation>>>, TooLarge> {
        let mut found = vec![(Vec::new(), Vec::new())];
        for item in items {
            let ways = self.ways(item)?;
            if found.len() * ways.len() > PRODUCTION_LIMIT {
                return Err(TooLarge);
            }
            for before in std::mem::take(&mut found) {
                for (symbols, template) in &ways {
                    let mut longer = before.clone();
                    longer.0.extend(symbols.iter().copied());
                    longer.1.push(template.clone());
                    found.push(longer);
                }
            }
        }
        Ok(found)
    }

    fn ways(&mut self, expr: &Expr) -> Result<Vec<Way>, TooLarge> {
        let single = |symbol| (vec![symbol], Derivation::Hole);
        Ok(match expr {
            Expr::Token(token) => vec![single(Symbol::Token(*token))],
            Expr::Never => Vec::new(),
            Expr::Call(rule, arguments) if self.grammar.rules[*rule].is_inline => {
                let alternatives = self.alternatives(*rule, arguments)?;
                alternatives.into_iter().map(|(_, way)| way).collect()
            }
            Expr::Call(..) | Expr::Plus(_) => vec![single(self.instance(expr.clone()))],
            Expr::Star(element) => vec![
                (Vec::new(), Derivation::List(Vec::new())),
                single(self.instance(Expr::Plus(element.clone()))),
            ],
            Expr::Optional(inner) => {
                let mut found = vec![(Vec::new(), Derivation::Optional(Vec::new()))];
                for (symbols, template) in self.ways(inner)? {
                    found.push((symbols, Derivation::Optional(vec![template])));
                }
                found
            }
            Expr::Group(choices) => {
                let mut found = Vec::new();
                for items in choices {
                    for (symbols, items) in self.sequence(items)? {
                        found.push((symbols, Derivation::Group(items)));
                    }
                }
                found
            }
            Expr::Guard(operand) => {
                let tokens = operand.subterms().into_iter().filter_map(|e| match e {
                    Expr::Token(token) => Some(*token),
                    _ => None,
                });
                vec![(vec![Symbol::Guard(tokens.collect())], Derivation::Guard)]
            }
            Expr::Parameter(_) | Expr::Apply(..) | Expr::Hole | Expr::Code(..) => {
                panic!("{expr:?} is no symbol")
            }
        })
    }
}
