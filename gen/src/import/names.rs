//! Gives each symbol a name that Parlour takes, and each token a text of its own.

use super::grammar::{RuleId, Source, Token, TokenId, Yacc};
use crate::util::{IdVec, Map, Set};

/// Words that mean something in a grammar file, and the prelude. Rust's keywords are left to `syn`.
/// `input` and `start`, which many grammars begin with, are never misread where a name is written.
const RESERVED: &str = "token skip fragment import extend precedence context error private \
    left right nonassoc except keywords inserted scan gen \
    Never SepList SepList1 Trailing Boxed Spanned BinOp BinOpRight Perm2 Perm3 Perm4 Perm5";

/// Hands out each string once.
#[derive(Default)]
pub(super) struct Supply {
    taken: Set<String>,
    /// The last number that was put after each stem.
    numbers: Map<String, usize>,
}

pub(super) struct Names {
    pub rules: IdVec<RuleId, String>,
    pub tokens: IdVec<TokenId, Spelling>,
    supply: Supply,
}

#[derive(Clone, Default)]
pub(super) struct Spelling {
    /// `None` for a bare literal.
    pub name: Option<String>,
    pub text: String,
    pub is_placeholder: bool,
}

impl Supply {
    fn claim(&mut self, wanted: &str) -> Option<String> {
        self.taken.insert(wanted.into()).then(|| wanted.into())
    }

    fn fresh(&mut self, stem: &str) -> String {
        let mut claimed = self.claim(stem);
        loop {
            if let Some(claimed) = claimed {
                return claimed;
            }
            let number = self.numbers.entry(stem.into()).or_insert(1);
            *number += 1;
            let numbered = format!("{}_{number}", stem.trim_end_matches('_'));
            claimed = self.claim(&numbered);
        }
    }
}

impl Names {
    pub(super) fn new(yacc: &Yacc) -> Self {
        let mut supply = Supply::default();
        let mut tokens = texts(yacc);
        // Names that can stay as they are go first.
        let mut unchanged = |name: &str| is_usable(name).then(|| supply.claim(name)).flatten();
        let rules = yacc.rules.iter().map(|rule| match rule.source {
            Source::Written => unchanged(&rule.name),
            _ => None,
        });
        let rules: Vec<_> = rules.collect();
        for (spelling, token) in tokens.iter_mut().zip(yacc.tokens.iter()) {
            spelling.name = own_name(token, spelling).and_then(&mut unchanged);
        }
        for (spelling, token) in tokens.iter_mut().zip(yacc.tokens.iter()) {
            if let (None, Some(name)) = (&spelling.name, own_name(token, spelling)) {
                spelling.name = Some(supply.fresh(&usable(name)));
            }
        }
        tokens[TokenId::ERROR].name = Some("error".into());
        let rules = rules.into_iter().zip(yacc.rules.iter());
        let rules =
            rules.map(|(name, rule)| name.unwrap_or_else(|| supply.fresh(&usable(&rule.name))));
        Self {
            rules: rules.collect(),
            tokens,
            supply,
        }
    }

    /// A name for something that yacc has no name for.
    pub(super) fn fresh(&mut self, stem: &str) -> String {
        self.supply.fresh(stem)
    }

    /// As a rule writes it.
    pub(super) fn token(&self, token: TokenId) -> String {
        let spelling = &self.tokens[token];
        let literal = || format!("{:?}", spelling.text);
        spelling.name.clone().unwrap_or_else(literal)
    }
}

/// The name that the token is declared under, unless it becomes a bare literal.
fn own_name<'t>(token: &'t Token, spelling: &Spelling) -> Option<&'t str> {
    match token.name.as_deref() {
        None if spelling.is_placeholder => Some("Literal"),
        name => name.filter(|_| spelling.is_placeholder || !token.is_quoted),
    }
}

fn texts(yacc: &Yacc) -> IdVec<TokenId, Spelling> {
    let mut supply = Supply::default();
    let mut spellings = IdVec::filled(Spelling::default(), yacc.tokens.len());
    // `'a'`, `"a"` and a token called `a` are three, and the first has the best claim.
    let mut order: Vec<_> = yacc.tokens.entries().collect();
    order.sort_by_key(|(_, token)| (!token.is_character, token.text.is_none()));
    for (id, token) in order {
        let own = spelt(token).filter(|_| id != TokenId::END && id != TokenId::ERROR);
        let own = own.and_then(|text| supply.claim(text));
        let stem = token.name.as_deref().or(spelt(token)).unwrap_or("empty");
        spellings[id] = Spelling {
            name: None,
            is_placeholder: own.is_none(),
            text: own.unwrap_or_else(|| supply.fresh(stem)),
        };
    }
    spellings
}

/// An alias may be a spelling, one in quotes as in `"'if'"`, or a description such as `"a number"`.
fn spelt(token: &Token) -> Option<&str> {
    let text = token.text.as_deref()?;
    let unquoted = text
        .strip_prefix('\'')
        .and_then(|text| text.strip_suffix('\''));
    let text = unquoted.filter(|text| !text.is_empty()).unwrap_or(text);
    let is_description = token.name.is_some() && text.contains(' ');
    (!text.is_empty() && !is_description).then_some(text)
}

fn is_usable(name: &str) -> bool {
    name.chars()
        .all(|each| each.is_ascii_alphanumeric() || each == '_')
        && name.contains(|each: char| each.is_ascii_alphabetic())
        && !RESERVED.split(' ').any(|word| word == name)
        && syn::parse_str::<syn::Ident>(name).is_ok()
}

fn usable(name: &str) -> String {
    let plain = name.replace(|each: char| !each.is_ascii_alphanumeric(), "_");
    let ways = [plain.clone(), format!("{plain}_")];
    let found = ways.into_iter().find(|each| is_usable(each));
    found.unwrap_or_else(|| format!("symbol{plain}"))
}
