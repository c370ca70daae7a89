//! JSON to a tree.

mod by_hand;
mod tokens;

use std::sync::LazyLock;

use lalrpop_util::lalrpop_mod;
use logos::Logos;
use serde_json::Value;
use trees::json::Json;

pub use by_hand::by_hand;

lalrpop_mod!(built_in, "/json/built_in.rs");
lalrpop_mod!(with_logos, "/json/with_logos.rs");

/// The lexer's regular expressions are compiled once, outside the measurement.
pub fn lalrpop(input: &str) -> Option<Json<'_>> {
    static PARSER: LazyLock<built_in::ValueParser> = LazyLock::new(built_in::ValueParser::new);
    PARSER.parse(input).ok()
}

pub fn lalrpop_with_logos(input: &str) -> Option<Json<'_>> {
    let tokens = tokens::Token::lexer(input).spanned();
    let tokens = tokens.map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err("invalid token"),
    });
    with_logos::ValueParser::new().parse(tokens).ok()
}

pub fn serde(input: &str) -> Option<Value> {
    serde_json::from_str(input).ok()
}

/// Whether serde's value says the same as the tree.
pub fn agrees(value: &Value, tree: &Json) -> bool {
    match (value, tree) {
        (Value::Null, Json::Null) => true,
        (Value::Bool(value), Json::Bool(tree)) => value == tree,
        (Value::Number(value), Json::Number(tree)) => value.as_f64() == Some(*tree),
        (Value::String(value), Json::String(tree)) => value == tree,
        (Value::Array(values), Json::Array(trees)) => {
            values.len() == trees.len() && values.iter().zip(trees).all(|(a, b)| agrees(a, b))
        }
        (Value::Object(map), Json::Object(members)) => {
            let is_in_map = |key: &str, tree| map.get(key).is_some_and(|value| agrees(value, tree));
            map.len() == members.len() && members.iter().all(|(key, tree)| is_in_map(key, tree))
        }
        _ => false,
    }
}
