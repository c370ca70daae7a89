//! One grammar for both generators, made from what `parlour expand --plain` prints.
//!
//! LALRPOP has no guards. The only one left in that grammar ends an `if` and refuses `else`, so each
//! rule that can end that way gets a closed copy for use before `else`. LALRPOP's lexer cannot scan
//! JavaScript, so both sides take their tokens from outside.

use std::collections::BTreeSet;

use crate::Fallible;

const GUARD: &str = "!\"else\"";
const ELSE: &str = "\"else\"";

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// No values, so that all code is the generator's own.
    Bare,
    /// A production of one rule passes its value on. Every other has an action of its own, which
    /// adds the production's number to the values of its rules.
    WithActions,
}

/// How a generator spells what the two notations do not share.
struct Notation {
    rule: fn(&Rule, Form, String) -> String,
    binding: fn(&str, &str) -> String,
    token: fn(&str, String) -> String,
}

const PARLOUR: Notation = Notation {
    rule: |rule, form, arms| {
        let start = if rule.is_start { "start " } else { "" };
        let ty = if form == Form::Bare { "" } else { ": usize" };
        format!("{start}{}{ty} {{\n{arms}}}\n", rule.name)
    },
    binding: |name, symbol| format!("{name}:{symbol}"),
    token: |name, variant| format!("token {name} = match {variant};\n"),
};

const LALRPOP: Notation = Notation {
    rule: |rule, form, arms| {
        let start = if rule.is_start { "pub " } else { "" };
        let ty = if form == Form::Bare { "()" } else { "usize" };
        let arms = arms.replace("() =>", "=>").replace("(),", "=> (),");
        format!("{start}{}: {ty} = {{\n{arms}}};\n", rule.name)
    },
    binding: |name, symbol| format!("<{name}:{symbol}>"),
    token: |name, variant| format!("        {name} => {variant},\n"),
};

struct Rule {
    name: String,
    is_start: bool,
    productions: Vec<Vec<String>>,
}

pub struct Plain {
    rules: Vec<Rule>,
}

impl Plain {
    pub fn read(text: &str) -> Fallible<Self> {
        let mut rules = Vec::new();
        for line in text.lines() {
            if let Some(head) = line.strip_suffix(" {") {
                rules.push(Rule {
                    name: head.trim_start_matches("start ").into(),
                    is_start: head.starts_with("start "),
                    productions: Vec::new(),
                });
            } else if let Some(rule) = rules.last_mut() {
                let symbols = line.strip_suffix(',').map(|symbols| {
                    let symbols = symbols.split_whitespace().filter(|symbol| *symbol != "()");
                    symbols.map(String::from).collect()
                });
                rule.productions.extend(symbols);
            }
        }
        let mut plain = Self { rules };
        plain.spell_out_guard();
        match plain
            .terminals()
            .iter()
            .find(|symbol| symbol.starts_with(['!', '#']))
        {
            Some(symbol) => Err(format!("LALRPOP has nothing like {symbol}").into()),
            None => Ok(plain),
        }
    }

    /// The rules whose text can end where the guard stands.
    fn open_rules(&self) -> BTreeSet<String> {
        let mut open = BTreeSet::from([GUARD.to_string()]);
        while let Some(rule) = self.rules.iter().find(|rule| {
            let mut lasts = rule.productions.iter().filter_map(|symbols| symbols.last());
            !open.contains(&rule.name) && lasts.any(|last| open.contains(last))
        }) {
            open.insert(rule.name.clone());
        }
        open
    }

    fn spell_out_guard(&mut self) {
        let open = self.open_rules();
        let close = |symbol: &mut String| {
            if open.contains(symbol) {
                *symbol += "_Closed";
            }
        };
        let mut copies = Vec::new();
        for rule in &mut self.rules {
            for symbols in &mut rule.productions {
                if let Some(index) = symbols.iter().position(|symbol| symbol == ELSE) {
                    symbols[..index].last_mut().map(close);
                }
            }
            if open.contains(&rule.name) {
                let mut productions = rule.productions.clone();
                productions.retain(|symbols| symbols.iter().all(|symbol| symbol != GUARD));
                productions
                    .iter_mut()
                    .filter_map(|symbols| symbols.last_mut())
                    .for_each(close);
                copies.push(Rule {
                    name: format!("{}_Closed", rule.name),
                    is_start: false,
                    productions,
                });
            }
            for symbols in &mut rule.productions {
                symbols.retain(|symbol| symbol != GUARD);
            }
        }
        copies.retain(|copy| self.uses(&copy.name));
        self.rules.extend(copies);
    }

    fn symbols(&self) -> impl Iterator<Item = &String> {
        self.rules
            .iter()
            .flat_map(|rule| &rule.productions)
            .flatten()
    }

    fn uses(&self, name: &str) -> bool {
        self.symbols().any(|symbol| symbol == name)
    }

    fn is_rule(&self, symbol: &str) -> bool {
        self.rules.iter().any(|rule| rule.name == symbol)
    }

    fn terminals(&self) -> BTreeSet<&String> {
        self.symbols()
            .filter(|symbol| !self.is_rule(symbol))
            .collect()
    }

    pub fn productions(&self) -> usize {
        self.rules.iter().map(|rule| rule.productions.len()).sum()
    }

    fn arm(&self, symbols: &[String], number: usize, form: Form, notation: &Notation) -> String {
        let join = |symbols: &[String]| match symbols {
            [] => "()".into(),
            _ => symbols.join(" "),
        };
        if form == Form::Bare || matches!(symbols, [only] if self.is_rule(only)) {
            return join(symbols);
        }
        let (mut pattern, mut sum) = (symbols.to_vec(), number.to_string());
        for (index, symbol) in pattern.iter_mut().enumerate() {
            if self.is_rule(symbol) {
                *symbol = (notation.binding)(&format!("v{index}"), symbol);
                sum += &format!(" + v{index}");
            }
        }
        format!("{} => {sum}", join(&pattern))
    }

    /// The text of the tokens, and that of the rules.
    fn write(&self, form: Form, notation: &Notation) -> (String, String) {
        let (mut tokens, mut rules, mut numbers) = (String::new(), String::new(), 0..);
        for (number, name) in self.terminals().into_iter().enumerate() {
            tokens += &(notation.token)(name, format!("Token::T{number}"));
        }
        for rule in &self.rules {
            let mut arms = String::new();
            for (symbols, number) in rule.productions.iter().zip(&mut numbers) {
                arms += &format!("    {},\n", self.arm(symbols, number, form, notation));
            }
            rules += &(notation.rule)(rule, form, arms);
        }
        (tokens, rules)
    }

    pub fn for_parlour(&self, form: Form) -> String {
        let (tokens, rules) = self.write(form, &PARLOUR);
        format!("use crate::Token;\ninput Token;\n{tokens}{rules}")
    }

    pub fn for_lalrpop(&self, form: Form) -> String {
        let (tokens, rules) = self.write(form, &LALRPOP);
        let tokens = format!("extern {{\n    enum Token {{\n{tokens}    }}\n}}\n");
        format!("use crate::Token;\ngrammar;\n{tokens}{rules}")
    }

    /// The tokens, and a function that makes rustc compile the parser, given the call that parses `tokens`.
    pub fn user(&self, call: &str) -> String {
        let variants = (0..self.terminals().len()).map(|number| format!("T{number},"));
        format!(
            "mod parser;\n#[derive(Clone, Debug)]\npub enum Token {{ {} }}\n\
             pub fn accepts(tokens: Vec<Token>) -> bool {{ {call}.is_ok() }}\n",
            String::from_iter(variants)
        )
    }
}
