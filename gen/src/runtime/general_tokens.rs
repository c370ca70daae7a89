//! Runs a general parser over the tokens of the user's own lexer.

use super::alloc::vec::Vec;
use super::ambiguity;
use super::chart::Chart;
use super::derivation::{Derivation, Tokens};
use super::error::ParseError;
use super::forest::{Forest, read, too_large};
use super::lexeme::{END, Lexeme, NO_MATCH};
use super::network::{Network, Start};
use super::tokens::{IntoToken, Receive, lexer_error, unexpected_token};

/// The tokens are kept until the derivation is known, and then moved into the actions. On success the
/// entry point's value is on top of its stack.
pub fn parse<G: Receive>(
    parser: &mut G,
    network: &Network<'_>,
    start: Start,
    terminal_of: impl Fn(&G::Token) -> u16,
    items: impl IntoIterator<Item = impl IntoToken<G::Token>>,
) -> Result<(), ParseError<G::Error>> {
    let (mut tokens, mut payloads) = (Tokens::default(), Vec::new());
    let mut last = Lexeme {
        terminal: END,
        start: 0,
        end: 0,
    };
    let mut invalid = None;
    for item in items {
        let (token, span) = item.into_token();
        match token {
            Ok(token) => {
                tokens.lexemes.push(Lexeme {
                    terminal: terminal_of(&token),
                    start: span.start,
                    end: span.end,
                });
                (last.start, last.end) = (span.end, span.end);
                payloads.push(token);
            }
            Err(cause) => {
                last = Lexeme {
                    terminal: NO_MATCH,
                    start: span.start,
                    end: span.end,
                };
                invalid = Some(cause);
                break;
            }
        }
    }
    tokens.lexemes.push(last);

    let mut chart = Chart::new(network, start.quick, false);
    let root = read(&mut chart, &tokens).map_err(|position| {
        let lexeme = tokens.lexemes[position];
        let expected = chart.expected(parser.names());
        match invalid.filter(|_| position == payloads.len()) {
            _ if chart.is_full() => too_large(lexeme.start..lexeme.end),
            Some(cause) => lexer_error(cause, lexeme.start..lexeme.end, expected),
            None => unexpected_token(parser.names(), lexeme, expected),
        }
    })?;
    let (derivation, tokens) = match Derivation::of(&chart, root, |_| None) {
        Some(derivation) => (derivation, tokens),
        None => {
            let forest = Forest::new(network, start.full, tokens)?;
            let only = forest.only_reading();
            (
                only.ok_or_else(|| ambiguity::report(&forest, parser.names(), None))?,
                forest.tokens,
            )
        }
    };
    let mut payloads = payloads.into_iter();
    derivation.run(parser, network, &tokens.lexemes, |parser| {
        if let Some(token) = payloads.next() {
            parser.receive(token);
        }
    })
}
