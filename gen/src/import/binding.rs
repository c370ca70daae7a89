//! Decides what each symbol of a yacc file is, wherever in the file that is declared.

use super::grammar::{
    Alternative, Item, Level, Rule, RuleId, Source, Symbol, Token, TokenId, Yacc,
};
use super::lexer::Kind;
use super::reader::{Entry, Role, Word, Written, WrittenAlternative};
use super::{mistake, warning};
use crate::diagnostic::{Diagnostic, suggest};
use crate::util::{Map, Set};

/// Looking for a similar name takes a pass over all names.
const MOST_SUGGESTIONS: usize = 10;

/// `'a'` and `"a"` are two tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'l> {
    Name(&'l str),
    Character(&'l str),
    String(&'l str),
}

fn key(word: Word<'_>) -> Key<'_> {
    match &word.kind {
        Kind::Character(text) => Key::Character(text),
        Kind::String(text) => Key::String(text),
        _ => Key::Name(word.text),
    }
}

struct Binder<'l, 'd> {
    yacc: Yacc,
    symbols: Map<Key<'l>, Symbol>,
    undefined: Set<&'l str>,
    diagnostics: &'d mut Vec<Diagnostic>,
}

/// The result is whole only if no error is added to `diagnostics`.
pub(super) fn bind(written: &Written, diagnostics: &mut Vec<Diagnostic>) -> Yacc {
    let mut binder = Binder {
        yacc: Yacc::default(),
        symbols: Map::default(),
        undefined: Set::default(),
        diagnostics,
    };
    binder.predefine();
    let entries = |role| {
        let declarations = written.declarations.iter();
        let with_role = declarations.filter(move |each| each.role == role);
        with_role.flat_map(|each| &each.entries)
    };
    // Aliases come first, since any other place may use one before it is declared.
    for entry in entries(Role::Token) {
        binder.declare_token(entry);
    }
    binder.declare_levels(written);
    let defined = written.rules.iter().map(|rule| binder.rule(rule.name));
    let defined: Vec<_> = defined.collect();
    for entry in entries(Role::Nonterminal) {
        binder.rule(entry.symbol);
    }
    for entry in entries(Role::Type).chain(entries(Role::Nonterminal)) {
        binder.declare_type(entry);
    }
    for (rule, id) in written.rules.iter().zip(defined) {
        let Some(id) = id else { continue };
        let comments = rule.name.comments.iter().map(|&each| each.to_owned());
        binder.yacc.rules[id].comments.extend(comments);
        for alternative in &rule.alternatives {
            binder.alternative(id, alternative, written.needs_explicit_prec);
        }
    }
    for entry in entries(Role::Start) {
        binder.declare_start(entry.symbol);
    }
    if binder.yacc.starts.is_empty() {
        binder.yacc.starts.push(RuleId(0));
    }
    binder.yacc
}

impl<'l> Binder<'l, '_> {
    fn error(&mut self, word: Word, message: &str, label: &str) {
        let message = format!("`{}` {message}", word.text);
        self.diagnostics.push(*mistake(word.span, message, label));
    }

    fn predefine(&mut self) {
        for name in ["YYEOF", "error", "YYUNDEF"] {
            let token = self.yacc.tokens.push(Token {
                name: Some(name.into()),
                ..Token::default()
            });
            self.symbols.insert(Key::Name(name), Symbol::Token(token));
        }
        self.symbols.extend([
            (Key::Character("\0"), Symbol::Token(TokenId::END)),
            (Key::Name("YYerror"), Symbol::Token(TokenId::ERROR)),
        ]);
    }

    /// Declares the token if it is new.
    fn token(&mut self, word: Word<'l>) -> Option<TokenId> {
        let tokens = &mut self.yacc.tokens;
        let symbol = self.symbols.entry(key(word)).or_insert_with(|| {
            let mut token = Token::default();
            match key(word) {
                Key::Name(name) => token.name = Some(name.into()),
                Key::Character(text) | Key::String(text) => token.text = Some(text.into()),
            }
            token.is_character = matches!(word.kind, Kind::Character(_));
            Symbol::Token(tokens.push(token))
        });
        if let Symbol::Token(token) = *symbol {
            return Some(token);
        }
        self.error(word, "is a rule", "only a token can stand here");
        None
    }

    /// Declares the rule if it is new.
    fn rule(&mut self, word: Word<'l>) -> Option<RuleId> {
        match self.symbols.get(&key(word)) {
            Some(Symbol::Rule(rule)) => Some(*rule),
            None if word.kind == Kind::Name => {
                let rule = self.new_rule(word.text.into(), word, Source::Written);
                self.symbols.insert(key(word), Symbol::Rule(rule));
                Some(rule)
            }
            _ => {
                self.error(word, "is a token", "so it cannot have rules");
                None
            }
        }
    }

    fn new_rule(&mut self, name: String, word: Word, source: Source) -> RuleId {
        self.yacc.rules.push(Rule {
            name,
            span: word.span,
            tag: None,
            comments: Vec::new(),
            alternatives: Vec::new(),
            source,
        })
    }

    fn declare_token(&mut self, entry: &Entry<'l>) -> Option<TokenId> {
        if entry.is_end && entry.symbol.kind == Kind::Name {
            self.yacc.tokens[TokenId::END].name = Some(entry.symbol.text.into());
            self.symbols
                .insert(key(entry.symbol), Symbol::Token(TokenId::END));
        }
        let id = self.token(entry.symbol)?;
        self.declare_type(entry);
        if let Some(alias) = entry.alias
            && let Key::String(text) = key(alias)
        {
            if *self.symbols.entry(key(alias)).or_insert(Symbol::Token(id)) == Symbol::Token(id) {
                self.yacc.tokens[id].text.get_or_insert(text.into());
            } else {
                let message = format!("{} already stands for another token", alias.text);
                self.diagnostics
                    .push(warning(message).label(alias.span, "passed over"));
            }
        }
        Some(id)
    }

    fn declare_levels(&mut self, written: &Written<'l>) {
        for declaration in &written.declarations {
            let Role::Level(associativity) = declaration.role else {
                continue;
            };
            let level = self.yacc.levels.len();
            let mut tokens = Vec::new();
            for entry in &declaration.entries {
                let Some(token) = self.declare_token(entry) else {
                    continue;
                };
                match self.yacc.tokens[token].level.replace(level) {
                    None => tokens.push(token),
                    // `%left PLUS "+"` names one token twice.
                    Some(earlier) if earlier == level => {}
                    Some(_) => self.error(entry.symbol, "has two precedences", "the second"),
                }
            }
            self.yacc.levels.push(Level {
                associativity,
                tokens,
            });
        }
    }

    fn declare_type(&mut self, entry: &Entry<'l>) {
        let tag = match self.symbols.get(&key(entry.symbol)) {
            Some(Symbol::Token(token)) => &mut self.yacc.tokens[*token].tag,
            Some(Symbol::Rule(rule)) => &mut self.yacc.rules[*rule].tag,
            None => return,
        };
        if let Some(declared) = entry.tag {
            *tag = Some(declared.into());
        }
    }

    fn declare_start(&mut self, word: Word<'l>) {
        match self.symbol(word) {
            Some(Symbol::Rule(rule)) if !self.yacc.starts.contains(&rule) => {
                self.yacc.starts.push(rule);
            }
            Some(Symbol::Token(_)) => self.error(word, "is a token", "the start must be a rule"),
            _ => {}
        }
    }

    fn symbol(&mut self, word: Word<'l>) -> Option<Symbol> {
        if word.kind != Kind::Name {
            let token = self.token(word)?;
            self.yacc.tokens[token].is_quoted = true;
            return Some(Symbol::Token(token));
        }
        let symbol = self.symbols.get(&key(word)).copied();
        if symbol.is_none() && self.undefined.insert(word.text) {
            let message = format!("`{}` is not defined", word.text);
            let mut error = mistake(word.span, message, "it has no rules, and no `%token`");
            if self.undefined.len() <= MOST_SUGGESTIONS {
                let names = self.symbols.keys().filter_map(|key| match key {
                    Key::Name(name) => Some(*name),
                    _ => None,
                });
                let near = suggest(word.text, names);
                error
                    .helps
                    .extend(near.map(|near| format!("did you mean `{near}`?")));
            }
            self.diagnostics.push(*error);
        }
        symbol
    }

    fn alternative(&mut self, rule: RuleId, written: &WrittenAlternative<'l>, needs_prec: bool) {
        let mut alternative = Alternative::new(written.span, written.remarks.clone());
        alternative.prec = written.prec.and_then(|word| self.token(word));
        for (index, element) in written.elements.iter().enumerate() {
            let word = element.word;
            let symbol = if word.kind != Kind::Code {
                self.symbol(word)
            } else if index + 1 < written.elements.len() {
                Some(Symbol::Rule(self.middle_action(rule, word, element.tag)))
            } else {
                alternative.remarks.push(word.text.into());
                None
            };
            let label = element.label.map(String::from);
            alternative
                .items
                .extend(symbol.map(|symbol| Item { symbol, label }));
        }
        let last = alternative.tokens().next_back().filter(|_| !needs_prec);
        let decisive = alternative.prec.or(last);
        alternative.level = decisive.and_then(|token| self.yacc.tokens[token].level);
        self.add(rule, alternative);
    }

    fn middle_action(&mut self, owner: RuleId, code: Word, tag: Option<&str>) -> RuleId {
        let name = format!("{}_action", self.yacc.rules[owner].name);
        let rule = self.new_rule(name, code, Source::ActionIn(owner));
        self.yacc.rules[rule].tag = tag.map(String::from);
        let mut brace = code.span;
        brace.end = brace.start + 1;
        self.add(rule, Alternative::new(brace, vec![code.text.into()]));
        rule
    }

    fn add(&mut self, rule: RuleId, alternative: Alternative) {
        let id = self.yacc.alternatives.push(alternative);
        self.yacc.rules[rule].alternatives.push(id);
    }
}
