//! Lexemes -> the declarations and rules of a yacc file, as written.

use super::grammar::Associativity;
use super::lexer::{Kind, Lexeme};
use super::{Fallible, mistake, warning};
use crate::diagnostic::{Diagnostic, Span, suggest};

/// Directives that say nothing about the language, with `-` for `_`.
const PASSED_OVER: &str = "after-shift before-reduce after-reduce after-shift-error-token \
    after-pop-stack code debug define defines destructor error-verbose expect expect-rr \
    file-prefix fixed-output-files header ident initial-action language lex-param locations \
    name-prefix no-lines nondeterministic-parser output param parse-param printer pure-parser \
    require semantic-parser skeleton token-table union verbose yacc";
const UNDERSTOOD: &str = "token nterm type left right nonassoc precedence start";

pub(super) type Word<'l> = &'l Lexeme<'l>;

#[derive(Default)]
pub(super) struct Written<'l> {
    pub declarations: Vec<Declaration<'l>>,
    pub rules: Vec<WrittenRule<'l>>,
    /// `%no-default-prec`
    pub needs_explicit_prec: bool,
}

pub(super) struct Declaration<'l> {
    pub role: Role,
    pub entries: Vec<Entry<'l>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Token,
    Level(Associativity),
    Nonterminal,
    Type,
    Start,
}

pub(super) struct Entry<'l> {
    pub symbol: Word<'l>,
    pub tag: Option<&'l str>,
    pub alias: Option<Word<'l>>,
    /// Whether its number is 0, which is that of the end of the input.
    pub is_end: bool,
}

pub(super) struct WrittenRule<'l> {
    pub name: Word<'l>,
    pub alternatives: Vec<WrittenAlternative<'l>>,
}

pub(super) struct WrittenAlternative<'l> {
    pub span: Span,
    pub elements: Vec<Element<'l>>,
    pub prec: Option<Word<'l>>,
    pub remarks: Vec<String>,
}

/// A symbol or an action.
pub(super) struct Element<'l> {
    pub word: Word<'l>,
    pub tag: Option<&'l str>,
    pub label: Option<&'l str>,
}

pub(super) struct Reader<'l, 'w> {
    lexemes: &'l [Lexeme<'l>],
    pub at: usize,
    pub written: Written<'l>,
    warnings: &'w mut Vec<Diagnostic>,
}

pub(super) fn read<'l>(
    lexemes: &'l [Lexeme<'l>],
    warnings: &mut Vec<Diagnostic>,
) -> Fallible<Written<'l>> {
    let mut reader = Reader {
        lexemes,
        at: 0,
        written: Written::default(),
        warnings,
    };
    while reader.eat(&Kind::Divider).is_none() {
        match reader.peek().kind {
            Kind::Directive => reader.directive()?,
            Kind::Prologue => reader.at += 1,
            _ if reader.eat_mark(";") => {}
            _ => {
                let help = "a yacc file has declarations, then `%%`, then rules";
                return Err(reader.expected("a declaration or `%%`", Some(help)));
            }
        }
    }
    reader.rules()?;
    Ok(reader.written)
}

pub(super) fn is_symbol(word: Word) -> bool {
    matches!(word.kind, Kind::Name | Kind::Character(_) | Kind::String(_))
}

impl<'l> Reader<'l, '_> {
    pub(super) fn word(&self, at: usize) -> Word<'l> {
        &self.lexemes[at.min(self.lexemes.len() - 1)]
    }

    pub(super) fn peek(&self) -> Word<'l> {
        self.word(self.at)
    }

    pub(super) fn take(&mut self) -> Word<'l> {
        self.at += 1;
        self.word(self.at - 1)
    }

    pub(super) fn eat(&mut self, kind: &Kind) -> Option<Word<'l>> {
        (self.peek().kind == *kind).then(|| self.take())
    }

    pub(super) fn eat_mark(&mut self, mark: &str) -> bool {
        self.peek().text == mark && self.eat(&Kind::Mark).is_some()
    }

    /// Rules need no `;`, so only the `:` shows that a name starts a new one.
    pub(super) fn at_rule(&self) -> bool {
        let has_label = self.word(self.at + 1).kind == Kind::Label;
        self.peek().kind == Kind::Name
            && self.word(self.at + 1 + usize::from(has_label)).text == ":"
    }

    pub(super) fn at_symbol(&self) -> bool {
        is_symbol(self.peek()) && !self.at_rule()
    }

    pub(super) fn expected(&self, what: &str, help: Option<&str>) -> Box<Diagnostic> {
        let next = self.peek();
        let found = match next.kind {
            Kind::End if next.text.is_empty() => "the end of the file".into(),
            Kind::Code | Kind::Prologue => "code".into(),
            _ => format!("`{}`", next.text),
        };
        let mut error = mistake(next.span, format!("expected {what}, found {found}"), "");
        let preprocess = "if the project preprocesses this file, import the result of that";
        let help = match next.text {
            "(" | "?" | "*" | "+" | "#" | "@" => Some(preprocess),
            _ => help,
        };
        error.helps.extend(help.map(String::from));
        error
    }

    pub(super) fn directive(&mut self) -> Fallible<()> {
        let directive = self.take();
        let name = directive.text[1..].replace('_', "-").to_ascii_lowercase();
        let role = match name.as_str() {
            "token" | "term" | "0" => Role::Token,
            "left" | "<" => Role::Level(Associativity::Left),
            "right" | ">" => Role::Level(Associativity::Right),
            "nonassoc" | "binary" | "2" => Role::Level(Associativity::Forbidden),
            "precedence" => Role::Level(Associativity::Unsaid),
            "nterm" => Role::Nonterminal,
            "type" => Role::Type,
            "start" => Role::Start,
            _ => return self.setting(directive, &name),
        };
        let entries = self.entries(role);
        if entries.is_empty() && role == Role::Start {
            return Err(self.expected("the name of a rule", None));
        }
        self.written
            .declarations
            .push(Declaration { role, entries });
        Ok(())
    }

    fn entries(&mut self, role: Role) -> Vec<Entry<'l>> {
        let mut entries = Vec::new();
        let mut tag = None;
        loop {
            while let Some(next) = self.eat(&Kind::Tag) {
                tag = Some(next.text);
            }
            if !self.at_symbol() {
                return entries;
            }
            let symbol = self.take();
            let number = self.eat(&Kind::Number);
            let takes_alias = role == Role::Token && !matches!(symbol.kind, Kind::String(_));
            let has_alias = takes_alias && matches!(self.peek().kind, Kind::String(_));
            let alias = has_alias.then(|| self.take());
            let number = number.or_else(|| self.eat(&Kind::Number));
            let is_zero = |word: Word| word.text.trim_matches(['0', 'x', 'X']).is_empty();
            entries.push(Entry {
                symbol,
                tag,
                alias,
                is_end: number.is_some_and(is_zero),
            });
        }
    }

    fn setting(&mut self, directive: Word, name: &str) -> Fallible<()> {
        let (span, text) = (directive.span, directive.text);
        match name {
            "default-prec" => self.written.needs_explicit_prec = false,
            "no-default-prec" => self.written.needs_explicit_prec = true,
            "glr-parser" => self.warnings.push(
                warning("the grammar is imported as a deterministic one")
                    .label(span, "Bison would follow both sides of each conflict")
                    .note("`%dprec`, `%merge` and `%?{ }` remain as comments")
                    .help("to follow both, use `--keep-conflicts` and mark the start `#[general]`"),
            ),
            "prec" | "empty" | "dprec" | "merge" => {
                let message = format!("`{text}` stands outside a rule");
                return Err(mistake(span, message, "it belongs in an alternative"));
            }
            "if" | "ifdef" | "ifndef" | "else" | "endif" | "include" | "import" | "rule" => {
                let message = format!("`{text}` is no directive of yacc or Bison");
                return Err(mistake(
                    span,
                    message,
                    "the grammar depends on it, so expand it first",
                ));
            }
            _ if PASSED_OVER.split(' ').any(|known| known == name) => {}
            _ => {
                let mut unknown = warning(format!("unknown directive `{text}`"));
                let near = suggest(name, UNDERSTOOD.split(' ').chain(PASSED_OVER.split(' ')));
                unknown
                    .helps
                    .extend(near.map(|near| format!("did you mean `%{near}`?")));
                self.warnings.push(unknown.label(span, "passed over"));
            }
        }
        let is_argument = |word: Word| match word.kind {
            Kind::Directive | Kind::Divider | Kind::Prologue | Kind::End => false,
            _ => word.text != ";",
        };
        while is_argument(self.peek()) && !self.at_rule() {
            self.at += 1;
        }
        Ok(())
    }
}
