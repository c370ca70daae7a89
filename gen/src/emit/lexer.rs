//! Joins the user's own lexer to the parser: which terminal each of its tokens is.

use std::cmp::Reverse;

use syn::Pat;
use syn::parse::Parser;

use super::types::TypeWriter;
use super::writer::Writer;
use crate::diagnostic::FileId;
use crate::resolve::{Code, CodePiece, Matcher, Token, Type};
use crate::runtime::lexeme::NO_MATCH;
use crate::specialize::{Instances, Terminal};
use crate::util::{Map, Sorting};

/// In each file's module: gives the rank and the terminal of the first of its patterns that fits.
pub(super) const MATCHER: &str = "first_match";

/// The weight of a variant, constant or literal in a pattern. A range has half, and `|` takes 1 off.
const EXACT: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Lexing<'a> {
    pub types: TypeWriter<'a>,
    pub token: &'a Type,
}

impl Lexing<'_> {
    /// Fields of the parser, each with its first value.
    pub(super) fn fields(&self) -> Vec<(&'static str, &'static str)> {
        vec![("token: Option<Token<'input>>", "None")]
    }

    pub(super) fn write(&self, parser: &str, out: &mut Writer) {
        let TypeWriter { instances, names } = self.types;
        let grammar = instances.terms.grammar;
        let ranked = ranked(instances);
        let has_tokens = |&&file: &&FileId| ranked.iter().any(|(token, _)| token.span.file == file);
        let files = grammar.files.iter().filter(has_tokens);

        let token = self.types.plain(self.token, None);
        out.line(format!("type Token<'input> = {token};"));
        out.line("");
        out.line("#[inline(always)]");
        out.item("fn terminal(token: &Token<'_>) -> u16", |out| {
            out.line("let best = (usize::MAX, lexeme::NO_MATCH);");
            for &file in files {
                out.line(format!(
                    "let best = best.min({}(token));",
                    names.path(file, MATCHER)
                ));
            }
            out.line("best.1");
        });
        out.item(
            format!("impl<'input> tokens::Receive for {parser}"),
            |out| {
                out.line("type Token = Token<'input>;");
                out.line("");
                out.line("#[inline(always)]");
                out.item("fn receive(&mut self, token: Self::Token) -> u16", |out| {
                    out.line("terminal(self.token.insert(token))");
                });
            },
        );
    }
}

/// Each `match` token of the parser and its terminal, in the order in which they are tried. Those
/// that no entry point reaches come last and count as no match: they are there for rustc to check.
pub(super) fn ranked<'a>(instances: &Instances<'a>) -> Vec<(&'a Token, u32)> {
    let grammar = instances.terms.grammar;
    let mut terminals = Map::default();
    for (id, terminal) in instances.terminals.entries() {
        if let Terminal::Token(token) = terminal {
            terminals.insert(*grammar.declared_literals.get(token).unwrap_or(token), id.0);
        }
    }
    let mut ranked = Vec::new();
    for id in grammar.tokens() {
        let token = &grammar.library.tokens[id];
        if let Matcher::Variant(pattern) = &token.matcher {
            ranked.push(match terminals.get(&id) {
                Some(&terminal) => (Reverse(Some(weight_of_code(pattern))), terminal, token),
                None => (Reverse(None), NO_MATCH.into(), token),
            });
        }
    }
    // Terminals are numbered by name, so the order of the grammar's items decides nothing.
    ranked.order_by_key(|&(weight, terminal, _)| (weight, terminal));
    let ranked = ranked.into_iter();
    ranked
        .map(|(_, terminal, token)| (token, terminal))
        .collect()
}

fn weight_of_code(pattern: &Code) -> usize {
    let pieces = pattern.pieces.iter().map(|piece| match piece {
        CodePiece::Text(text) => text,
        _ => "\n",
    });
    let parsed = Pat::parse_multi.parse_str(&String::from_iter(pieces));
    parsed.map_or(0, |pattern| weight(&pattern))
}

/// How much of a token a pattern fixes. Filling in a `_` or a binding always adds weight.
fn weight(pattern: &Pat) -> usize {
    fn sum<'a>(parts: impl IntoIterator<Item = &'a Pat>) -> usize {
        parts.into_iter().map(weight).sum()
    }
    match pattern {
        Pat::Wild(_) | Pat::Rest(_) => 0,
        Pat::Ident(name) => match &name.subpat {
            Some((_, inner)) => weight(inner),
            // Only its capital tells an imported variant or constant from a binding.
            None if name.ident.to_string().starts_with(char::is_uppercase) => EXACT,
            None => 0,
        },
        Pat::Range(_) => EXACT / 2,
        Pat::Or(choice) => {
            let lightest = choice.cases.iter().map(weight).min();
            lightest.unwrap_or(0).saturating_sub(1)
        }
        Pat::Paren(inner) => weight(&inner.pat),
        Pat::Reference(inner) => weight(&inner.pat),
        Pat::Tuple(tuple) => sum(&tuple.elems),
        Pat::Slice(slice) => 1 + sum(&slice.elems),
        Pat::TupleStruct(variant) => EXACT + sum(&variant.elems),
        Pat::Struct(variant) => EXACT + sum(variant.fields.iter().map(|field| &*field.pat)),
        _ => EXACT,
    }
}
