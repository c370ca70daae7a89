//! The terminals of one parser.

use crate::resolve::{Grammar, Matcher, Token, TokenId, TokenName};
use crate::util::{BitSet, IdVec, Map, Set, Sorting, define_id};

define_id!(TerminalId);

pub(crate) type TerminalSet = BitSet<TerminalId>;

/// `End`, `NoMatch`, the reachable tokens by name, then the skips.
pub(crate) type Terminals = IdVec<TerminalId, Terminal>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Terminal {
    End,
    /// What the scanner returns where nothing fits. No rule uses it.
    NoMatch,
    Token(TokenId),
}

impl TerminalId {
    pub(crate) const END: Self = Self(0);
    pub(crate) const NO_MATCH: Self = Self(1);
}

impl Terminal {
    /// The name in expected sets and diagnostics.
    pub(crate) fn display(self, grammar: &Grammar) -> String {
        let token = match self {
            Terminal::End => return "end of input".into(),
            Terminal::NoMatch => return "unknown text".into(),
            Terminal::Token(token) => grammar.token(token),
        };
        match (&token.display, &token.name) {
            (Some(display), _) => display.clone(),
            (None, TokenName::Named(name)) => name.clone(),
            (None, TokenName::Literal(text)) => format!("`{}`", printable(text)),
            (None, TokenName::Unnamed) => "skipped text".into(),
        }
    }

    /// As a grammar would write it.
    pub(crate) fn written(self, grammar: &Grammar) -> String {
        let Terminal::Token(token) = self else {
            return self.display(grammar);
        };
        match &grammar.token(token).name {
            TokenName::Named(name) => name.clone(),
            TokenName::Literal(text) => match str::from_utf8(text) {
                Ok(text) => format!("{text:?}"),
                Err(_) => format!("b\"{}\"", text.escape_ascii()),
            },
            TokenName::Unnamed => "skip".into(),
        }
    }

    pub(crate) fn token<'a>(self, grammar: &Grammar<'a>) -> Option<&'a Token> {
        match self {
            Terminal::Token(token) => Some(grammar.token(token)),
            Terminal::End | Terminal::NoMatch => None,
        }
    }

    pub(crate) fn is_error_symbol(self, grammar: &Grammar) -> bool {
        let token = self.token(grammar);
        token.is_some_and(|token| matches!(token.matcher, Matcher::Error))
    }

    pub(crate) fn is_inserted(self, grammar: &Grammar) -> bool {
        let token = self.token(grammar);
        token.is_some_and(|token| matches!(token.matcher, Matcher::Inserted))
    }
}

fn printable(text: &[u8]) -> String {
    let Ok(text) = str::from_utf8(text) else {
        return text.escape_ascii().to_string();
    };
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The terminals of a parser, and the way from a token to its number.
#[derive(Debug)]
pub(super) struct Numbering {
    pub terminals: Terminals,
    ids: Map<TokenId, TerminalId>,
}

impl Numbering {
    /// Orders the tokens by name, so that neither the order of items nor the other files of the
    /// build can change the parser.
    pub(super) fn new(grammar: &Grammar, tokens: impl IntoIterator<Item = TokenId>) -> Self {
        let mut seen = Set::default();
        let mut tokens: Vec<_> = tokens.into_iter().filter(|&id| seen.insert(id)).collect();
        tokens.order_by_key(|&id| {
            let name = Terminal::Token(id).written(grammar);
            (grammar.token(id).is_skip, name)
        });
        let mut terminals = Terminals::from(vec![Terminal::End, Terminal::NoMatch]);
        let mut ids = Map::default();
        for token in tokens {
            ids.insert(token, terminals.push(Terminal::Token(token)));
        }
        Self { terminals, ids }
    }

    pub(super) fn id(&self, terminal: Terminal) -> TerminalId {
        match terminal {
            Terminal::End => TerminalId::END,
            Terminal::NoMatch => TerminalId::NO_MATCH,
            Terminal::Token(token) => self.ids[&token],
        }
    }

    /// Tokens that the parser never reaches are left out.
    pub(super) fn set(&self, tokens: &[TokenId]) -> TerminalSet {
        let known = tokens.iter().filter_map(|token| self.ids.get(token));
        TerminalSet::of(self.terminals.len(), known.copied())
    }
}
