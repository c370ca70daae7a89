//! Runs a transformation: parse, apply the cases, bracket, print, and read the result back.

use core::fmt;

use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::error::ParseError;
use super::transform_brackets::bracket;
use super::transform_cases::evaluate;
use super::transform_data::{Language, Program, Stage};
use super::transform_printer::{Fault, lay_out, print};
use super::transform_tree::{Node, Tree};
use super::transform_values::Values;

/// The output may have this many nodes and bytes, and `GROWTH` more for each of the input's.
const BASE_SIZE: u64 = 1 << 23;
const GROWTH: u64 = 64;
/// A bracket's own first token can call for one more around what precedes it.
const BRACKET_ROUNDS: usize = 3;

/// Why a transformation gave no output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TransformError {
    /// The input does not fit the source grammar.
    Input(ParseError),
    /// The output would be out of all proportion to the input, or too deep for the target's parser.
    TooLarge,
    /// No text would be read back as the output's tree.
    #[non_exhaustive]
    Unprintable {
        /// The tokens of the output up to the one at fault.
        near: String,
    },
}

impl fmt::Display for TransformError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::TooLarge => f.write_str("the output would be too large or too deep"),
            Self::Unprintable { near } => write!(
                f,
                "the target would read the output differently at the end of `{near}`"
            ),
        }
    }
}

impl core::error::Error for TransformError {}

impl Program {
    pub fn run(&self, mut entry: usize, input: &str) -> Result<String, TransformError> {
        let mut text = input.as_bytes().to_vec();
        let source = &self.languages[self.stages[0].source];
        let mut tree = Tree::parse(source, entry, &text).map_err(TransformError::Input)?;
        for stage in self.stages.iter() {
            (text, tree) = self.run_stage(stage, entry, &text, tree)?;
            entry = stage.entries[entry].1;
        }
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    fn run_stage(
        &self,
        stage: &Stage,
        entry: usize,
        input: &[u8],
        parsed: Tree,
    ) -> Result<(Vec<u8>, Tree), TransformError> {
        let (source, target) = (&self.languages[stage.source], &self.languages[stage.target]);
        let (transformer, entry) = stage.entries[entry];
        let mut values = Values::new(target, input);
        let root = evaluate(stage, source, &parsed, transformer, &mut values);
        if values.size(root) > BASE_SIZE + GROWTH * (parsed.nodes.len() + input.len()) as u64 {
            return Err(TransformError::TooLarge);
        }
        let last_hint = parsed.last_hint;
        drop(parsed);

        let mut tree = values.unfold(root);
        for _ in 0..BRACKET_ROUNDS {
            let Some(root) = bracket(stage, target, &tree, &mut values) else {
                break;
            };
            tree = values.unfold(root);
        }
        tree.last_hint = last_hint;
        lay_out(&mut tree, target);
        let text = match print(target, entry, &mut tree, &mut values) {
            Ok(text) => text,
            Err(Fault::TooDeep) => return Err(TransformError::TooLarge),
            Err(Fault::Token(token)) => return Err(unprintable(&tree, &values, token)),
        };

        let Ok(read) = Tree::parse(target, entry, &text) else {
            return Err(unprintable(&tree, &values, tree.tokens.len()));
        };
        let mut pairs = tree.tokens.iter().zip(&read.tokens);
        let differing = pairs
            .position(|(meant, read)| values.text[meant.text.clone()] != text[read.text.clone()]);
        match differing.or_else(|| difference(target, &tree, &read)) {
            Some(token) => Err(unprintable(&tree, &values, token)),
            None => Ok((text, read)),
        }
    }
}

/// The first token of the first node that differs. How a list is put together does not count.
fn difference(language: &Language, meant: &Tree, read: &Tree) -> Option<usize> {
    let essence = |node: &Node| {
        let shape = language.shapes.get(node.shape)?;
        (!shape.is_list).then_some((node.first, node.end, node.shape))
    };
    let mut read = read.nodes.iter().filter_map(essence);
    let mut meant = meant.nodes.iter().filter_map(essence);
    let differing = meant.find(|&node| Some(node) != read.next());
    differing.or_else(|| read.next()).map(|node| node.0)
}

fn unprintable(tree: &Tree, values: &Values<'_>, token: usize) -> TransformError {
    const SHOWN: usize = 8;
    let end = tree.tokens.len().min(token + 1);
    let tokens = tree.tokens[end.saturating_sub(SHOWN)..end].iter();
    let texts = tokens.map(|token| &values.text[token.text.clone()]);
    let texts: Vec<_> = texts.filter(|text| !text.is_empty()).collect();
    let near = String::from_utf8_lossy(&texts.join(&b' ')).into_owned();
    TransformError::Unprintable { near }
}
