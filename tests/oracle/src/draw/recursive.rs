//! Grammars of macros that call one another densely, for the analysis of termination.

use crate::grammar::{Arm, Expr, Grammar, Parameter, Rule};
use crate::random::Random;

/// A first-order grammar whose calls mostly shuffle parameters, so that whether a growing argument
/// lies on a cycle is seldom plain to see. Its macros may go unused, and it may have conflicts.
pub fn draw_recursive(seed: u64) -> Grammar {
    let mut random = Random::new(seed);
    let mut arities = vec![0];
    arities.extend((0..random.between(1, 4)).map(|_| random.between(1, 3)));
    let mut rules = Vec::new();
    for &arity in &arities {
        let mut calls = Calls {
            random: &mut random,
            arities: &arities,
            arity,
        };
        let mut arms = vec![Arm::new(vec![Expr::Token('a')])];
        for token in ['b', 'c'].into_iter().take(calls.random.between(1, 2)) {
            let mut items = vec![Expr::Token(token), calls.call(1)];
            // Growth counts even in an alternative that derives nothing.
            items.extend(calls.random.percent(10).then_some(Expr::Never));
            arms.push(Arm::new(items));
        }
        rules.push(Rule {
            parameters: vec![Parameter::Symbol; arity],
            is_entry: arity == 0,
            arms,
            ..Rule::default()
        });
    }
    Grammar {
        rules,
        precedence: Vec::new(),
    }
}

struct Calls<'a> {
    random: &'a mut Random,
    arities: &'a [usize],
    /// Of the caller.
    arity: usize,
}

impl Calls<'_> {
    fn call(&mut self, room: usize) -> Expr {
        let callee = self.random.between(1, self.arities.len() - 1);
        let arguments = (0..self.arities[callee]).map(|_| self.argument(room));
        Expr::Call(callee, arguments.collect())
    }

    fn leaf(&mut self) -> Expr {
        match self.arity > 0 && self.random.percent(70) {
            true => Expr::Parameter(self.random.below(self.arity)),
            false => Expr::Token('x'),
        }
    }

    fn argument(&mut self, room: usize) -> Expr {
        let leaf = self.leaf();
        match self.random.below(40) {
            0 | 1 => Expr::sequence(vec![leaf, self.leaf()]),
            2 => Expr::Group(vec![vec![leaf], vec![self.leaf()]]),
            3 => Expr::Optional(Box::new(leaf)),
            4 => Expr::Plus(Box::new(leaf)),
            5 | 6 if room > 0 => self.call(room - 1),
            7..10 => Expr::sequence(vec![leaf]),
            10 => Expr::sequence(vec![Expr::sequence(vec![leaf])]),
            11..14 => Expr::sequence(Vec::new()),
            _ => leaf,
        }
    }
}
