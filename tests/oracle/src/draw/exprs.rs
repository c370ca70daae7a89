//! Random sequences, symbols and arguments.

use super::{Draft, Form};
use crate::grammar::{Expr, Parameter};
use crate::typed::types::default_type;

/// Where an expression is going to stand.
#[derive(Clone, Copy)]
pub struct Place {
    rule: usize,
    may_recurse: bool,
    may_use_parameters: bool,
    /// How many more levels of nesting are allowed.
    room: usize,
}

impl Place {
    pub fn new(rule: usize, may_recurse: bool) -> Self {
        Self {
            rule,
            may_recurse,
            may_use_parameters: true,
            room: 2,
        }
    }

    pub fn inner(self) -> Self {
        let room = self.room.saturating_sub(1);
        Self { room, ..self }
    }
}

impl Draft {
    pub fn token(&mut self) -> Expr {
        Expr::Token((b'a' + self.random.below(self.token_count) as u8) as char)
    }

    pub fn alternative(&mut self, place: Place) -> Vec<Expr> {
        let length = self.random.pick(&[0, 1, 1, 1, 2, 2, 2, 2, 3, 3]);
        self.sequence(place, length)
    }

    fn sequence(&mut self, place: Place, length: usize) -> Vec<Expr> {
        let mut items: Vec<_> = (0..length).map(|_| self.symbol(place)).collect();
        while items.len() < 4 && self.random.percent(self.guard_chance) {
            let guard = self.guard(place);
            items.insert(self.random.between(0, items.len()), guard);
        }
        items
    }

    pub fn guard(&mut self, place: Place) -> Expr {
        Expr::Guard(Box::new(self.token_choice(place)))
    }

    fn token_choice(&mut self, place: Place) -> Expr {
        if let Some(index) = self.parameter(place, &[Parameter::Tokens])
            && self.random.percent(70)
        {
            return Expr::Parameter(index);
        }
        if self.random.percent(65) {
            return self.token();
        }
        let tokens = self.shuffled_tokens().into_iter().take(2);
        Expr::Group(tokens.map(|token| vec![Expr::Token(token)]).collect())
    }

    fn parameter(&mut self, place: Place, kinds: &[Parameter]) -> Option<usize> {
        let parameters = &self.grammar.rules[place.rule].parameters;
        let fits = |index: &usize| place.may_use_parameters && kinds.contains(&parameters[*index]);
        let candidates: Vec<_> = (0..parameters.len()).filter(fits).collect();
        self.random.pick_if_any(&candidates)
    }

    pub fn symbol(&mut self, place: Place) -> Expr {
        if let Some(index) = self.parameter(place, &[Parameter::Macro])
            && place.room > 0
            && self.random.percent(35)
        {
            // A `where` clause has to spell the type of each application.
            let argument = match self.form {
                Form::Typed => Expr::Parameter(0),
                Form::Plain => self.symbol_argument(place.inner()),
            };
            return Expr::Apply(index, Box::new(argument));
        }
        if let Some(index) = self.parameter(place, &[Parameter::Symbol, Parameter::Tokens])
            && self.random.percent(35)
        {
            return Expr::Parameter(index);
        }
        let nests = place.room > 0;
        match self.random.below(100) {
            0..32 => self.call(place).unwrap_or_else(|| self.token()),
            32..39 if nests => self.choice(place.inner()),
            39..45 if nests => Expr::Optional(self.operand(place.inner())),
            45..49 if nests => Expr::Star(self.element(place.inner())),
            49..53 if nests => Expr::Plus(self.element(place.inner())),
            53 if place.may_recurse => Expr::Never,
            _ => self.token(),
        }
    }

    fn operand(&mut self, place: Place) -> Box<Expr> {
        Box::new(match self.random.percent(25) {
            true => Expr::sequence(self.sequence(place, 2)),
            false => self.symbol(place),
        })
    }

    /// Mostly one that cannot be empty, since a list of such things derives itself.
    fn element(&mut self, place: Place) -> Box<Expr> {
        let operand = self.operand(place);
        if matches!(*operand, Expr::Token(_)) || self.random.percent(40) {
            return operand;
        }
        let mut items = vec![*operand, self.token()];
        self.random.shuffle(&mut items);
        Box::new(Expr::sequence(items))
    }

    fn choice(&mut self, place: Place) -> Expr {
        let length = self.random.between(1, 2);
        let mut choices = vec![self.sequence(place, length)];
        let wanted = self.random.pick(&[1, 2, 2, 2, 2, 3]);
        for _ in 0..8 {
            let length = self.random.pick(&[0, 1, 1, 1, 2, 2]);
            let items = self.sequence(place, length);
            let agrees =
                default_type(&self.grammar, &items) == default_type(&self.grammar, &choices[0]);
            if choices.len() < wanted && (agrees || self.form == Form::Plain) {
                choices.push(items);
            }
        }
        Expr::Group(choices)
    }

    /// The rules that may be named here. Inline rules never lead back to themselves.
    fn callees(&self, place: Place) -> Vec<usize> {
        let rules = &self.grammar.rules;
        let may_call = |&callee: &usize| {
            let are_inline = rules[callee].is_inline && rules[place.rule].is_inline;
            (place.room > 0 || rules[callee].parameters.is_empty())
                && (callee > place.rule || (place.may_recurse && !are_inline))
        };
        (0..rules.len()).filter(may_call).collect()
    }

    fn call(&mut self, place: Place) -> Option<Expr> {
        let callee = self.random.pick_if_any(&self.callees(place))?;
        Some(Expr::Call(callee, self.arguments(place, callee)))
    }

    pub fn arguments(&mut self, place: Place, callee: usize) -> Vec<Expr> {
        // Most calls that may close a cycle only pass parameters on or start afresh.
        let is_careful = callee <= place.rule && self.random.percent(65);
        let kinds = self.grammar.rules[callee].parameters.clone();
        let argument = |kind| {
            let mut inner = place.inner();
            if is_careful {
                if let Some(index) = self.parameter(place, &[kind])
                    && self.random.percent(80)
                {
                    return self.perhaps_wrapped(kind, Expr::Parameter(index));
                }
                inner.may_use_parameters = false;
            }
            match kind {
                Parameter::Symbol => self.symbol_argument(inner),
                Parameter::Tokens => self.token_choice(inner),
                Parameter::Macro => self.macro_argument(inner),
                Parameter::Code => self.code_argument(inner),
            }
        };
        kinds.into_iter().map(argument).collect()
    }

    fn perhaps_wrapped(&mut self, kind: Parameter, argument: Expr) -> Expr {
        match kind == Parameter::Symbol && self.random.percent(10) {
            true => Expr::sequence(vec![argument]),
            false => argument,
        }
    }

    pub fn symbol_argument(&mut self, place: Place) -> Expr {
        match self.random.below(100) {
            0..5 => Expr::sequence(Vec::new()),
            5..8 => Expr::Never,
            8..22 => Expr::sequence(self.sequence(place, 2)),
            22..32 => self.choice(place.inner()),
            32..34 if self.guard_chance > 0 => self.guard(place),
            _ => self.symbol(place),
        }
    }

    fn macro_argument(&mut self, place: Place) -> Expr {
        if let Some(index) = self.parameter(place, &[Parameter::Macro])
            && self.random.percent(50)
        {
            return Expr::Parameter(index);
        }
        let rules = &self.grammar.rules;
        let is_macro = |rule: &usize| !rules[*rule].parameters.is_empty();
        let mut macros: Vec<_> = self.callees(place).into_iter().filter(is_macro).collect();
        macros.extend((0..rules.len()).rfind(is_macro));
        let callee = self.random.pick(&macros);
        let mut arguments = self.arguments(place, callee);
        let kinds = &self.grammar.rules[callee].parameters;
        let symbols = kinds.iter().filter(|&&kind| kind == Parameter::Symbol);
        arguments[self.random.below(symbols.count())] = Expr::Hole;
        Expr::Call(callee, arguments)
    }

    fn code_argument(&mut self, place: Place) -> Expr {
        self.code_count += 1;
        match self.parameter(place, &[Parameter::Code]) {
            Some(index) if self.random.percent(40) => Expr::Parameter(index),
            Some(index) if self.random.percent(60) => {
                Expr::Code(self.code_count, Some(Box::new(Expr::Parameter(index))))
            }
            _ => Expr::Code(self.code_count, None),
        }
    }
}
