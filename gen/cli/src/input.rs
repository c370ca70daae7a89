//! The input of a command that parses: a file or standard input, however it was saved.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use parlour::cli::workbench;
use parlour::interpret::{ParseError, Parser};

use crate::console;
use crate::failure::Failure;

const MARK: &[u8] = "\u{FEFF}".as_bytes();
const MARK_ADVICE: &str = "the generated parser refuses the byte-order mark at the start of the \
    input, unless the grammar says `skip \"\\u{FEFF}\" if start;`";

pub struct Input {
    /// `None` for standard input.
    path: Option<PathBuf>,
    /// Read when it is first needed, so that a broken grammar does not wait for a terminal.
    bytes: Option<Result<Vec<u8>, String>>,
}

impl Input {
    pub fn new(path: Option<&Path>) -> Self {
        let path = path.filter(|&path| path != Path::new("-"));
        Self {
            path: path.map(Path::to_owned),
            bytes: None,
        }
    }

    /// Reads a file again, and returns whether it has changed. A pipe can only be read once.
    pub fn refresh_file(&mut self) -> bool {
        let can_repeat = |path: &PathBuf| path.is_file() || !path.exists();
        if !self.path.as_ref().is_some_and(can_repeat) {
            return false;
        }
        let old = self.bytes.replace(read(self.path.as_deref()));
        old != self.bytes
    }

    /// Gives `parse` the input as the grammar takes it. Line ends stay as they are.
    pub fn parse<T>(
        &mut self,
        parser: &mut Parser,
        parse: impl Fn(&mut Parser, &[u8]) -> Result<T, ParseError>,
    ) -> Result<T, Failure> {
        let path = self.path.as_deref();
        let name = path.map_or("<stdin>".into(), Path::to_string_lossy);
        let unreadable = |cause: &str| Failure::Message(format!("cannot read `{name}`: {cause}"));
        let bytes = self.bytes.get_or_insert_with(|| read(path));
        let mut bytes = &bytes.as_ref().map_err(|cause| unreadable(cause))?[..];
        let is_text = !workbench::takes_bytes(parser);
        let decoded;
        if is_text && str::from_utf8(bytes).is_err() {
            decoded = workbench::decode(bytes).map_err(|cause| unreadable(&cause))?;
            bytes = decoded.as_bytes();
        }

        let mut outcome = parse(parser, bytes);
        if let (Err(ParseError::Input(error)), Some(rest)) = (&outcome, bytes.strip_prefix(MARK))
            && (is_text && error.span().start == 0)
        {
            // In a file the mark is the editor's doing. What is piped in gets the parser's verdict.
            console::report(&format!("warning: {MARK_ADVICE}"));
            if path.is_some() {
                outcome = parse(parser, rest);
            }
        }
        outcome.map_err(|error| match error {
            ParseError::Grammar(error) => Failure::Diagnostics(error),
            other => Failure::Message(format!("{name}:{other}")),
        })
    }
}

fn read(path: Option<&Path>) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = match path {
        Some(path) => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        None => io::stdin().read_to_end(&mut bytes),
    };
    read.map(|_| bytes).map_err(|cause| cause.to_string())
}
