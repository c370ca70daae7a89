//! The errors of generated parsers, and `#[recover]`.

mod inputs;
mod places;
mod properties;
mod repairs;

macro_rules! parser {
    ($module:ident, $file:literal) => {
        #[allow(dead_code)]
        mod $module {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
    };
}

parser!(bytes, "recover_bytes.rs");
parser!(nesting, "recover_nesting.rs");
parser!(statements, "recover_statements.rs");
parser!(symbol, "recover_symbol.rs");
parser!(tokens, "recover_tokens.rs");

/// For each error, where it starts and its edits.
macro_rules! told {
    ($recovered:expr) => {
        Vec::from_iter($recovered.errors.iter().map(|error| {
            let edits = Vec::from_iter(error.repair().map(|edit| edit.to_string()));
            format!("{}: {}", error.span().start, edits.join(", "))
        }))
    };
}
use told;
