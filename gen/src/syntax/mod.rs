//! Text -> Module: one file, as written.
//!
//! The text is cut into a flat list of Rust tokens. The grammar's own notation is read from that
//! list by recursive descent. Each piece of Rust in it goes to syn, which checks it and says where
//! it ends, and is kept as a range of tokens, so that the user's text survives.

mod attributes;
mod chains;
mod delimiters;
mod exits;
mod habits;
mod items;
mod lexed;
mod lexer;
mod patterns;
mod reader;
mod rules;
mod rust;
mod rust_facts;
mod symbols;
#[cfg(feature = "transform")]
mod templates;
#[cfg(test)]
mod tests;
#[cfg(feature = "transform")]
mod transforms;
mod tree;

pub(crate) use lexed::{Lexed, Lexeme, LexemeKind, block_comment_length};
pub(crate) use rust_facts::is_keyword;
#[cfg(feature = "transform")]
pub(crate) use transforms::{Body, Case, Template, TokenCase, Transformation, Transformer, Value};
pub(crate) use tree::*;

use crate::diagnostic::{Diagnostic, FileId};

/// The size of one grammar file, in bytes.
pub(crate) const MAX_FILE_SIZE: usize = 4 << 20;
/// How many Rust tokens one file may have. Time and memory go by these, not by bytes.
const MAX_LEXEMES: usize = 1_000_000;
/// How deep delimiters, argument lists and prefix operators may nest.
const MAX_NESTING: usize = 256;
/// How many of `?`, `*` and `+` may follow one symbol or pattern.
const MAX_POSTFIX: usize = 8;
/// How many parameters a macro may have.
const MAX_PARAMETERS: usize = 128;
/// How many of Rust's operators, keywords and delimiters may chain without a `,` or `;`, those of
/// enclosing expressions included. Unoptimised, syn can take some 40 KB of stack for each.
const MAX_RUST_CHAIN: usize = 2_000;
/// Reading a file stops after this many errors.
const MAX_ERRORS: usize = 50;

/// Reads one file. After an error the module lacks the items that held one.
pub(crate) fn read(file: FileId, text: &str) -> (Module, Vec<Diagnostic>) {
    let outcome = match lexer::lex(file, text) {
        Ok((lexemes, docs)) => {
            let lexed = Lexed::new(file, text, &lexemes);
            let (module, errors) = reader::Reader::new(lexed, &docs).module();
            (Module { lexemes, ..module }, errors)
        }
        Err(errors) => {
            let module = Module {
                is_unreadable: true,
                ..Module::default()
            };
            (module, errors)
        }
    };
    // proc-macro2 keeps a copy of all that it has read until it is told not to.
    proc_macro2::extra::invalidate_current_thread_spans();
    outcome
}
