//! A yacc grammar with its names bound, and what has to be added to it to settle its conflicts.

use crate::diagnostic::Span;
use crate::util::{IdVec, define_id};

define_id!(TokenId);
define_id!(RuleId);
define_id!(
    /// In the order that yacc numbers them, so the lower one wins a reduce/reduce conflict.
    AlternativeId
);

impl TokenId {
    pub(super) const END: Self = Self(0);
    pub(super) const ERROR: Self = Self(1);
}

#[derive(Debug, Default)]
pub(super) struct Yacc {
    /// The comments that open the file, which is where a licence stands.
    pub header: Vec<String>,
    pub tokens: IdVec<TokenId, Token>,
    pub rules: IdVec<RuleId, Rule>,
    pub alternatives: IdVec<AlternativeId, Alternative>,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub starts: Vec<RuleId>,
}

#[derive(Debug, Default)]
pub(super) struct Token {
    pub name: Option<String>,
    /// Its character, or else its alias.
    pub text: Option<String>,
    pub is_character: bool,
    /// Whether some rule writes the text rather than the name.
    pub is_quoted: bool,
    pub tag: Option<String>,
    pub level: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub name: String,
    pub span: Span,
    pub tag: Option<String>,
    pub comments: Vec<String>,
    pub alternatives: Vec<AlternativeId>,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Written,
    /// The empty rule that yacc makes of an action in the middle of that rule.
    ActionIn(RuleId),
    /// That rule again, for the places where its conflicts come out differently.
    CopyOf(RuleId),
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub span: Span,
    pub items: Vec<Item>,
    /// The token after `%prec`.
    pub prec: Option<TokenId>,
    /// That of `prec`, or else of the last token, even if that has none.
    pub level: Option<usize>,
    /// Comments, the action and GLR directives, as they were written.
    pub remarks: Vec<String>,
    /// The tokens before which it must not be reduced.
    pub guard: Vec<TokenId>,
    /// Whether yacc never reduces it, and it has to go.
    pub is_dropped: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub symbol: Symbol,
    /// A named reference.
    pub label: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

#[derive(Debug)]
pub(super) struct Level {
    pub associativity: Associativity,
    pub tokens: Vec<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: a tie is a syntax error.
    Forbidden,
    /// `%precedence`: a tie is a conflict.
    Unsaid,
}

impl Alternative {
    pub(super) fn new(span: Span, remarks: Vec<String>) -> Self {
        Self {
            span,
            items: Vec::new(),
            prec: None,
            level: None,
            remarks,
            guard: Vec::new(),
            is_dropped: false,
        }
    }

    pub(super) fn tokens(&self) -> impl DoubleEndedIterator<Item = TokenId> {
        self.items.iter().filter_map(|item| match item.symbol {
            Symbol::Token(token) => Some(token),
            Symbol::Rule(_) => None,
        })
    }
}

impl Token {
    /// As yacc would show it.
    pub(super) fn shown(&self) -> String {
        match (&self.name, self.text.as_deref().unwrap_or_default()) {
            (Some(name), _) => name.clone(),
            (None, "\"") if self.is_character => "'\"'".into(),
            (None, text) if self.is_character => format!("'{}'", text.escape_debug()),
            (None, text) => format!("{text:?}"),
        }
    }
}
