//! Expressions with ten levels to a tree.

mod pratt;
mod tokens;

use std::sync::LazyLock;

use lalrpop_util::lalrpop_mod;
use logos::Logos;
use trees::expr::Expr;

use built_in::StatementsParser;
pub use pratt::pratt;

lalrpop_mod!(built_in, "/expr/built_in.rs");
lalrpop_mod!(with_logos, "/expr/with_logos.rs");

/// The lexer's regular expressions are compiled once, outside the measurement.
pub fn lalrpop(input: &str) -> Option<Vec<Expr<'_>>> {
    static PARSER: LazyLock<StatementsParser> = LazyLock::new(StatementsParser::new);
    PARSER.parse(input).ok()
}

pub fn lalrpop_with_logos(input: &str) -> Option<Vec<Expr<'_>>> {
    let tokens = tokens::Token::lexer(input).spanned();
    let tokens = tokens.map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err("invalid token"),
    });
    with_logos::StatementsParser::new().parse(tokens).ok()
}
