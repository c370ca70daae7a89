//! Shapes that chance alone would hardly ever draw.

use super::Draft;
use super::exprs::Place;
use crate::grammar::{Arm, Expr, Rule};

impl Draft {
    pub fn motifs(&mut self) {
        if self.random.percent(45) {
            self.rival_instances();
        }
        if self.random.percent(20) {
            self.crossed_contexts();
        }
        if !self.grammar.precedence.is_empty() {
            self.operators();
        }
        if self.guard_chance > 0 && self.random.percent(40) {
            self.guarded_rival();
        }
        if self.random.percent(6) {
            self.many_options();
        }
    }

    /// A rule for a motif to stand in: mostly the first entry point.
    fn host(&mut self) -> usize {
        let rules = &self.grammar.rules;
        let hosts: Vec<_> = (0..rules.len()).filter(|&r| !rules[r].is_inline).collect();
        match self.random.percent(70) {
            true => 0,
            false => self.random.pick(&hosts),
        }
    }

    fn add_arm(&mut self, rule: usize, items: Vec<Expr>) {
        self.grammar.rules[rule].arms.push(Arm::new(items));
    }

    fn new_rule(&mut self, items: Vec<Expr>) -> Expr {
        let value = self.plain_value();
        self.grammar.rules.push(Rule {
            value,
            arms: vec![Arm::new(items)],
            ..Rule::default()
        });
        Expr::Call(self.grammar.rules.len() - 1, Vec::new())
    }

    fn distinct_tokens(&mut self) -> [Expr; 4] {
        let tokens = self.shuffled_tokens();
        [0, 1, 2, 3].map(|index| Expr::Token(tokens[index]))
    }

    fn perhaps_token(&mut self, chance: usize) -> Vec<Expr> {
        let token = self.token();
        Vec::from_iter(self.random.percent(chance).then_some(token))
    }

    fn some_macro(&mut self) -> usize {
        let rules = &self.grammar.rules;
        let is_macro = |rule: &usize| !rules[*rule].parameters.is_empty();
        let macros: Vec<_> = (0..rules.len()).filter(is_macro).collect();
        self.random.pick(&macros)
    }

    fn instance(&mut self, host: usize, callee: usize) -> Expr {
        let mut arguments = self.arguments(Place::new(host, false), callee);
        if self.random.percent(40) {
            let token = self.token();
            arguments[0] = self.new_rule(vec![token]);
        }
        Expr::Call(callee, arguments)
    }

    /// `M<A> ";" "x" | M<B> ";" "y"`: one token of lookahead does not tell the instances apart.
    fn rival_instances(&mut self) {
        let (host, callee) = (self.host(), self.some_macro());
        if !self.grammar.rules[callee].is_inline && self.random.percent(35) {
            let count = self.grammar.rules[callee].parameters.len();
            let again = Expr::Call(callee, (0..count).map(Expr::Parameter).collect());
            let mut items = vec![again, self.token()];
            self.random.shuffle(&mut items);
            self.add_arm(callee, items);
        }
        if self.random.percent(8) {
            self.many_places(callee);
        }
        let (before, mut between) = (self.perhaps_token(60), self.perhaps_token(85));
        // Its action overtakes those that wait.
        if self.random.percent(50) {
            between = vec![self.new_rule(between)];
        }
        let repeats = self.random.percent(15);
        let count = self.random.pick(&[2, 2, 2, 3]);
        for last in self.distinct_tokens().into_iter().take(count) {
            let mut rival = self.instance(host, callee);
            if repeats {
                rival = Expr::Plus(Box::new(rival));
            }
            let items = [before.clone(), vec![rival], between.clone(), vec![last]];
            self.add_arm(host, items.concat());
        }
    }

    /// An alternative whose combinations, and where they lie, depend much on the first argument.
    fn many_places(&mut self, callee: usize) {
        let mut items = Vec::new();
        for token in ('m'..='r').map(Expr::Token) {
            let both = vec![token.clone(), Expr::Parameter(0)];
            match self.random.below(6) {
                0 => items.extend(both),
                1 => items.push(Expr::Optional(Box::new(Expr::sequence(both)))),
                _ => items.push(Expr::Optional(Box::new(token))),
            }
        }
        items.insert(0, self.token());
        self.add_arm(callee, items);
    }

    /// `"p" X "1" | "p" Y "2" | "q" X "2" | "q" Y "1"`, where `X` and `Y` match the same text.
    fn crossed_contexts(&mut self) {
        let host = self.host();
        let (mut x, mut y) = if self.random.percent(35) {
            let callee = self.some_macro();
            (self.instance(host, callee), self.instance(host, callee))
        } else {
            let mut body = vec![self.token()];
            if self.random.percent(40) {
                body.push(self.symbol(Place::new(0, true).inner()));
            }
            (self.new_rule(body.clone()), self.new_rule(body))
        };
        // Then the lookaheads that matter have further to travel.
        if self.grammar.rules[host].parameters.is_empty() && self.random.percent(40) {
            let before = self.perhaps_token(70);
            x = self.new_rule([before.clone(), vec![x]].concat());
            y = self.new_rule([before, vec![y]].concat());
        }
        let [p, q, one, two] = self.distinct_tokens();
        for items in [
            [&p, &x, &one],
            [&p, &y, &two],
            [&q, &x, &two],
            [&q, &y, &one],
        ] {
            self.add_arm(host, items.map(Expr::clone).into());
        }
    }

    /// Ambiguous infix, prefix and postfix arms for precedence to settle.
    fn operators(&mut self) {
        let host = self.host();
        let count = self.grammar.rules[host].parameters.len();
        let operand = || Expr::Call(host, (0..count).map(Expr::Parameter).collect());
        for _ in 0..self.random.between(1, 3) {
            let operator = match self.random.percent(60) {
                true => self.token(),
                false => self.symbol_argument(Place::new(host, false).inner()),
            };
            let items = match self.random.below(6) {
                0 => vec![operator, operand()],
                1 => vec![operand(), operator],
                2 => {
                    let tail = Expr::sequence(vec![self.token(), operand()]);
                    vec![operator, operand(), Expr::Optional(Box::new(tail))]
                }
                _ => vec![operand(), operator, operand()],
            };
            self.add_arm(host, items);
        }
    }

    /// A guard that settles a conflict, or a guarded and an unguarded copy side by side.
    fn guarded_rival(&mut self) {
        let host = self.host();
        let place = Place::new(host, true);
        let [first, second, third, fourth] = self.distinct_tokens();
        let guard = Expr::Guard(Box::new(second.clone()));
        let body = self.symbol(place);
        if self.random.percent(50) {
            self.add_arm(host, vec![first.clone(), body.clone(), guard]);
            self.add_arm(host, vec![first, body.clone(), second, body]);
        } else {
            let callee = self.some_macro();
            let call = self.instance(host, callee);
            self.add_arm(host, vec![guard, call.clone(), first.clone(), third]);
            self.add_arm(host, vec![call, first, fourth]);
        }
    }

    /// One alternative with at least 64 combinations, and sometimes a rival with the same start.
    fn many_options(&mut self) {
        let host = self.host();
        let place = Place::new(host, false).inner();
        let mut items = vec![self.token()];
        for token in 'm'..='r' {
            let part = match self.random.percent(15) {
                true => self.symbol(place),
                false => Expr::Token(token),
            };
            items.push(match self.random.below(10) {
                0 => Expr::Star(Box::new(part)),
                1 => Expr::Group(vec![vec![Expr::Token(token)], vec![self.token()]]),
                _ => Expr::Optional(Box::new(part)),
            });
            if self.random.percent(self.guard_chance) {
                items.push(self.guard(place));
            }
        }
        if self.random.percent(40) {
            let shared = self.random.between(1, items.len());
            let last = self.token();
            self.add_arm(host, [&items[..shared], &[last]].concat());
        }
        items.extend(self.perhaps_token(60));
        self.add_arm(host, items);
    }
}
