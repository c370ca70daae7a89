//! Rust names for what a grammar has named in its own way, or not at all.

use heck::{ToSnakeCase, ToUpperCamelCase};

use crate::diagnostic::{Sources, Span};
use crate::resolve::{Argument, Callee, Expr, ExprKind, Library, Rule, TokenId, TokenName};
use crate::syntax::is_keyword;
use crate::util::{Map, Set};

/// A name is made of this many symbols at most.
const SYMBOLS_IN_NAME: usize = 4;

const PUNCTUATION: &str = "+Plus -Minus *Star /Slash %Percent ^Caret !Bang &And |Or =Eq <Lt >Gt \
    @At _Underscore .Dot ,Comma ;Semi :Colon #Pound $Dollar ?Question ~Tilde (LParen )RParen \
    [LBracket ]RBracket {LBrace }RBrace \\Backslash 'Quote \"DoubleQuote `Backtick";

/// Gives each claimant one of its wishes, all first wishes before any second, or else its last
/// with a number. An empty wish lets the others go first.
pub(super) fn distinct(reserved: &[&str], wishes: &[Vec<String>]) -> Vec<String> {
    let mut taken: Set<String> = reserved.iter().map(|&name| name.into()).collect();
    taken.extend([String::new(), "Self".into()]);
    let mut names = vec![String::new(); wishes.len()];
    for rank in 0..wishes.iter().map(Vec::len).max().unwrap_or(0) {
        for (name, wishes) in names.iter_mut().zip(wishes) {
            if let Some(wish) = wishes.get(rank)
                && name.is_empty()
                && taken.insert(wish.clone())
            {
                name.clone_from(wish);
            }
        }
    }
    let mut numbers = Map::default();
    for (name, wishes) in names.iter_mut().zip(wishes) {
        let stem = wishes.last().map_or("", String::as_str);
        while name.is_empty() {
            let number = numbers.entry(stem).or_insert(1);
            *number += 1;
            let numbered = format!("{stem}{number}");
            if taken.insert(numbered.clone()) {
                *name = numbered;
            }
        }
    }
    names
}

/// A name that is fit for a type already stays as it is.
pub(super) fn camel(name: &str) -> String {
    let name = name.trim_start_matches("r#");
    if name.starts_with(char::is_uppercase) && !name.contains('_') {
        return name.into();
    }
    with_letter_first("N", name.to_upper_camel_case())
}

pub(super) fn snake(name: &str) -> String {
    with_letter_first("n", name.trim_start_matches("r#").to_snake_case())
}

fn with_letter_first(letter: &str, name: String) -> String {
    match name.starts_with(char::is_alphabetic) {
        true => name,
        false => format!("{letter}{name}"),
    }
}

/// A field's name as Rust must have it.
pub(super) fn field(name: &str) -> String {
    match snake(name) {
        name if ["self", "super", "crate"].contains(&name.as_str()) => name + "_",
        name if is_keyword(&name) => format!("r#{name}"),
        name => name,
    }
}

/// The name of a definition, and then the same after the name of its file.
pub(super) fn wishes(name: &str, span: Span, sources: &Sources) -> Vec<String> {
    let file = sources.file_name(span.file);
    let stem = file.strip_suffix(".plr").unwrap_or(file);
    let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    vec![camel(name), camel(&stem) + &camel(name)]
}

pub(super) fn of_token(token: TokenId, library: &Library) -> String {
    match &library.tokens[token].name {
        TokenName::Named(name) => camel(name),
        TokenName::Literal(text) => of_literal(text),
        TokenName::Unnamed => "Skipped".into(),
    }
}

fn of_literal(text: &[u8]) -> String {
    let has_letter = text.iter().any(u8::is_ascii_alphabetic);
    let mut words = String::new();
    for &byte in text {
        let character = char::from(byte);
        let mut names = PUNCTUATION.split(' ');
        match (byte, names.find_map(|name| name.strip_prefix(character))) {
            _ if byte.is_ascii_alphanumeric() => words.push(character),
            (b'_' | b' ', _) if has_letter => words.push('_'),
            (_, Some(name)) => words += &format!("_{name}_"),
            (b' ', _) => words += "_Space_",
            (b'\t', _) => words += "_Tab_",
            (b'\n', _) => words += "_Newline_",
            (b'\r', _) => words += "_Return_",
            _ => words += &format!("_X{byte:02x}_"),
        }
    }
    with_letter_first("N", words.to_upper_camel_case())
}

/// Names symbols in the scope of one rule. The names are in camel case.
#[derive(Clone, Copy)]
pub(super) struct Describer<'a> {
    pub library: &'a Library,
    pub rule: &'a Rule,
    /// Says whether a macro only arranges its arguments, and whether it is a list or a choice.
    pub arrangement: &'a dyn Fn(Callee) -> Option<Arrangement>,
}

#[derive(Clone, Copy)]
pub(super) enum Arrangement {
    List,
    Choice,
    Other,
}

impl Describer<'_> {
    pub(super) fn sequence<'e>(self, symbols: impl Iterator<Item = &'e Expr>) -> String {
        let shown = symbols.filter(|expr| !matches!(expr.kind, ExprKind::Guard(_)));
        let name: String = shown
            .take(SYMBOLS_IN_NAME)
            .map(|expr| self.symbol(expr))
            .collect();
        if name.is_empty() {
            "Empty".into()
        } else {
            name
        }
    }

    pub(super) fn symbol(self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Literal(token) | ExprKind::Token(token) => of_token(*token, self.library),
            ExprKind::Parameter(index) => camel(&self.rule.parameters[*index].name),
            ExprKind::Optional(inner) | ExprKind::Guard(inner) => self.symbol(inner),
            ExprKind::Star(inner) | ExprKind::Plus(inner) => self.symbol(inner) + "List",
            ExprKind::Group(choices) => match &choices[..] {
                [only] => self.group(only),
                _ => "Token".into(),
            },
            ExprKind::Call(callee, arguments) => self.call(*callee, arguments),
        }
    }

    /// Literals beside other symbols are not in a group's value, and so not in its name.
    fn group(self, sequence: &[Expr]) -> String {
        let is_named =
            |expr: &&Expr| !matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Guard(_));
        match sequence.iter().any(|expr| is_named(&expr)) {
            true => self.sequence(sequence.iter().filter(is_named)),
            false => self.sequence(sequence.iter()),
        }
    }

    fn call(self, callee: Callee, arguments: &[Argument]) -> String {
        let symbols = arguments.iter().filter_map(|argument| match argument {
            Argument::Symbol(expr) => Some(expr),
            _ => None,
        });
        match ((self.arrangement)(callee), callee) {
            (Some(Arrangement::List), _) => self.sequence(symbols.skip(1)) + "List",
            (Some(Arrangement::Choice), _) => "Choice".into(),
            (Some(Arrangement::Other), _) if !arguments.is_empty() => self.sequence(symbols),
            (_, Callee::Rule(rule)) => camel(&self.library.rules[rule].name),
            (_, Callee::Parameter(index)) => camel(&self.rule.parameters[index].name),
        }
    }
}
