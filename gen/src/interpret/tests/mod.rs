mod edits;
mod parsing;

use std::path::Path;

use super::{Interpreter, Parser};
use crate::Error;
use crate::resolve::Memory;

/// Loads the first of the files.
fn load<'i>(interpreter: &'i mut Interpreter, files: &[(&str, &str)]) -> Result<Parser<'i>, Error> {
    interpreter.load_from(&mut Memory::new(files), Path::new(files[0].0))
}

/// The tree or the error, as text.
fn shown(parser: &mut Parser, input: impl AsRef<[u8]>) -> String {
    let parsed = parser.parse(input);
    parsed.map_or_else(|error| error.to_string(), |tree| tree.to_string())
}

fn run(grammar: &str, input: impl AsRef<[u8]>) -> String {
    match load(&mut Interpreter::new(), &[("main.plr", grammar)]) {
        Ok(mut parser) => shown(&mut parser, input),
        Err(error) => error.to_string(),
    }
}
