//! Random macro grammars.
//!
//! Purely random rules nearly always conflict and hardly ever need merging or splitting. So a
//! grammar is seeded with motifs, and most conflicts are then worn away by small edits, which
//! leaves many grammars close to the border between the two verdicts.

mod exprs;
mod motifs;
mod recursive;

pub use recursive::draw_recursive;

use crate::flat::Written;
use crate::grammar::{Action, Arm, Associativity, Expr, Grammar, Level, Parameter, Rule, Value};
use crate::random::Random;
use crate::termination::has_self_embedding;
use crate::verdict::{Verdict, judge};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// For printing without types, so anything may stand in a choice.
    Plain,
    /// Also fit for [`crate::typed::print`].
    Typed,
}

pub fn draw(seed: u64, form: Form) -> Grammar {
    let mut random = Random::new(seed);
    let mut draft = Draft {
        token_count: random.between(4, 12),
        guard_chance: random.pick(&[0, 0, 0, 6, 18]),
        random,
        form,
        grammar: Grammar::default(),
        code_count: 0,
    };
    draft.signatures();
    if draft.random.percent(35) {
        draft.precedence();
    }
    for rule in 0..draft.grammar.rules.len() {
        draft.arms(rule);
    }
    draft.motifs();
    draft.decorate();
    if !has_self_embedding(&draft.grammar) {
        let rounds = draft.random.pick(&[1, 4, 8, 12]);
        draft.wear_conflicts_away(rounds);
    }
    draft.grammar
}

struct Draft {
    random: Random,
    form: Form,
    grammar: Grammar,
    token_count: usize,
    guard_chance: usize,
    /// Each code argument gets a number of its own.
    code_count: usize,
}

impl Draft {
    /// Rule 0 is an entry point. The last of these rules is a macro that any rule may pass on.
    fn signatures(&mut self) {
        let is_higher_order = self.random.percent(15);
        let count = self.random.between(3, 6);
        for index in 0..count {
            let is_last = index == count - 1;
            let is_macro = is_last || (index > 0 && self.random.percent(50));
            let mut parameters = Vec::new();
            if is_macro {
                parameters = self.parameters();
                if is_higher_order && !is_last && self.random.percent(70) {
                    parameters.push(Parameter::Macro);
                }
            }
            let is_entry = index == 0 || (!is_macro && self.random.percent(15));
            let value = match self.random.below(10) {
                0 if !is_entry => Value::None,
                1..=4 if is_macro => Value::Tagged,
                _ => self.plain_value(),
            };
            self.grammar.rules.push(Rule {
                parameters,
                is_entry,
                is_inline: !is_entry && !is_last && self.random.percent(20),
                value,
                arms: Vec::new(),
            });
        }
    }

    fn plain_value(&mut self) -> Value {
        Value::Plain(self.random.pick(&[0, 0, 1, 2]))
    }

    fn parameters(&mut self) -> Vec<Parameter> {
        let code_chance = if self.form == Form::Typed { 35 } else { 8 };
        let mut parameters = vec![Parameter::Symbol];
        for (kind, chance) in [
            (Parameter::Symbol, 30),
            (Parameter::Tokens, 12),
            (Parameter::Code, code_chance),
        ] {
            parameters.extend(self.random.percent(chance).then_some(kind));
        }
        parameters
    }

    fn precedence(&mut self) {
        let mut keys = self.shuffled_tokens();
        keys.truncate(self.random.between(keys.len() / 2, keys.len()));
        keys.insert(self.random.below(keys.len()), 'N');
        let mut blocks = vec![Vec::new()];
        while !keys.is_empty() {
            let width = self.random.between(1, keys.len().min(3));
            let (left, right) = (Associativity::Left, Associativity::Right);
            let level = Level {
                associativity: self.random.pick(&[
                    left,
                    left,
                    right,
                    right,
                    Associativity::Neither,
                ]),
                keys: keys.drain(..width).collect(),
            };
            if !blocks[0].is_empty() && self.random.percent(4) {
                blocks.insert(0, Vec::new());
            }
            blocks[0].push(level);
        }
        self.grammar.precedence = blocks;
    }

    /// The first arm calls only later rules, so that most rules derive something.
    fn arms(&mut self, rule: usize) {
        for index in 0..self.random.pick(&[1, 2, 2, 2, 3]) {
            let place = exprs::Place::new(rule, index > 0);
            let mut arm = Arm::new(self.alternative(place));
            if self.random.percent(8) {
                arm.alternatives.push(self.alternative(place));
            }
            self.grammar.rules[rule].arms.push(arm);
        }
    }

    /// Gives arms their kinds of action and their `#[prec]`.
    fn decorate(&mut self) {
        let levels = self.grammar.precedence.iter().flatten();
        let keys: Vec<_> = levels.flat_map(|level| level.keys.clone()).collect();
        let fallible_chance = self.random.pick(&[0, 0, 25]);
        for rule in &mut self.grammar.rules {
            for arm in &mut rule.arms {
                if self.random.percent(fallible_chance) {
                    arm.action = Action::Fallible;
                } else if self.random.percent(50) {
                    arm.action = Action::Default;
                }
                arm.unbound = self.random.percent(30).then(|| self.random.below(3));
                if !rule.is_inline && self.random.percent(15) {
                    arm.precedence = self.random.pick_if_any(&keys);
                }
            }
        }
    }

    fn wear_conflicts_away(&mut self, rounds: usize) {
        for _ in 0..rounds {
            let culprit = match judge(&self.grammar) {
                Verdict::Conflict(alternatives) => self.random.pick(&alternatives),
                Verdict::Cycle(alternative) => alternative,
                _ => return,
            };
            let (rule, arm, alternative) = match culprit {
                Written::Alternative {
                    rule,
                    arm,
                    alternative,
                } if self.random.percent(80) => (rule, arm, alternative),
                _ => {
                    let rule = self.random.below(self.grammar.rules.len());
                    (
                        rule,
                        self.random.below(self.grammar.rules[rule].arms.len()),
                        0,
                    )
                }
            };
            let fresh = Expr::Token(self.random.pick(&['u', 'v', 'w', 'x', 'y', 'z']));
            let items = &mut self.grammar.rules[rule].arms[arm].alternatives[alternative];
            match self.random.below(5) {
                0 | 1 if !items.is_empty() => {
                    let position = self.random.below(items.len());
                    items[position] = fresh;
                }
                2 => items.insert(0, fresh),
                _ => items.push(fresh),
            }
        }
    }

    fn shuffled_tokens(&mut self) -> Vec<char> {
        let mut tokens: Vec<_> = ('a'..='z').take(self.token_count).collect();
        self.random.shuffle(&mut tokens);
        tokens
    }
}
