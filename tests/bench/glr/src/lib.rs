//! JSON under rustemo's GLR parser.

use rustemo::Parser;

#[allow(warnings, clippy::all)]
mod json {
    include!(concat!(env!("OUT_DIR"), "/src/json.rs"));
}

/// Stops at rustemo's forest. Making the tree from it would only add to its time.
pub fn forest(input: &str) -> Option<impl Sized> {
    json::JsonParser::new().parse(input).ok()
}
