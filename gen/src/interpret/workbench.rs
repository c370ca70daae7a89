//! What `parlour parse` and `parlour test` need beyond the public API.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::module::Start;
use super::print::Outline;
use super::tree::Kind;
use super::{Interpreter, ParseError, Parser, Tree, forest};
use crate::Error;
use crate::diagnostic::{Span, render_all, stderr_has_color};
use crate::resolve::Disk;
use crate::runtime::general_text;
use crate::specialize::{BuildId, Instances, Step, Symbol};
use crate::util::{IdVec, Map};

/// What an interpreter has done since it was made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// How often a state of the shared graph was expanded.
    pub built: usize,
    /// How often an edit discarded one.
    pub discarded: usize,
    /// The canonical LR(1) states that the parser has met since a file was last read.
    pub with_lookaheads: usize,
}

/// Which alternatives the trees of a test run have used.
#[derive(Debug, Default)]
pub struct Coverage {
    /// By file and offset, so that grammars with a common import count it once.
    places: BTreeMap<(PathBuf, u32), usize>,
    /// Each as a line of the report, and whether it was used.
    alternatives: Vec<(String, bool)>,
    /// For the parser that was added last.
    of_build: IdVec<BuildId, Option<usize>>,
}

impl Coverage {
    /// Counts the alternatives that the parser's entry points reach, those of the prelude aside.
    pub fn add_parser(&mut self, parser: &Parser<'_>) {
        let (recipes, sources) = (&parser.module.recipes, &parser.module.sources);
        let mut files = Map::default();
        let mut place = |span: Span| {
            let file = files.entry(span.file).or_insert_with(|| {
                let path = Path::new(sources.path(span.file));
                path.canonicalize().unwrap_or_else(|_| path.to_owned())
            });
            (file.clone(), span.start)
        };
        self.of_build = IdVec::filled(None, recipes.builds.len());
        for &build in &parser.module.reachable {
            let Some(written) = &recipes.builds[build].alternative else {
                continue;
            };
            let Some(span) = written.span else { continue };
            let index = *self.places.entry(place(span)).or_insert_with(|| {
                let words = Vec::from_iter(sources.snippet(span).split_whitespace());
                let (path, line) = (sources.path(span.file), sources.line(span));
                let text = format!("{path}:{line}: {} = {}", written.rule, words.join(" "));
                self.alternatives.push((text, false));
                self.alternatives.len() - 1
            });
            self.of_build[build] = Some(index);
        }
    }

    /// The tree must come from the parser that was added last.
    pub fn add_tree(&mut self, tree: &Tree) {
        for cell in &tree.cells {
            if let Kind::Built(build, _) = cell.kind
                && let Some(index) = self.of_build[build]
            {
                self.alternatives[index].1 = true;
            }
        }
    }

    /// How many alternatives there are.
    pub fn total(&self) -> usize {
        self.alternatives.len()
    }

    /// The place and text of each that no tree has used, in the order of their files.
    pub fn uncovered(&self) -> Vec<&str> {
        let all = self.places.values().map(|&index| &self.alternatives[index]);
        let unused = all.filter(|(_, is_used)| !is_used);
        unused.map(|(text, _)| &**text).collect()
    }
}

/// What only the `error` symbol leads to is left out, since the interpreter does not recover.
pub(super) fn reachable(instances: &Instances) -> Vec<BuildId> {
    let is_error = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => instances.terminals[id].is_error_symbol(instances.terms.grammar),
        Symbol::Nonterminal(_) => false,
    };
    let both = [&instances.rules, &instances.general].map(|rules| {
        rules.copied((), |production, ()| {
            let keys = vec![(); production.rhs.len()];
            (!production.rhs.iter().any(is_error)).then(|| (production.clone(), keys))
        })
    });
    let productions = both.iter().flat_map(|rules| rules.productions.iter());
    let steps = productions.flat_map(|each| &instances.semantics.recipes[each.recipe].steps);
    let builds = steps.filter_map(|step| match step {
        Step::Build(build) => Some(*build),
        Step::Take => None,
    });
    builds.collect()
}

/// Whether loading the file again could give anything else than it did, be that an error.
pub fn has_changed(interpreter: &Interpreter, file: &Path) -> bool {
    let slot = interpreter.slots.iter().find(|slot| slot.file == file);
    !slot.is_some_and(|slot| slot.snapshot.is_current(&mut Disk))
}

/// Counts states.
pub fn work(parser: &Parser<'_>) -> Work {
    Work {
        built: parser.graph.built,
        discarded: parser.graph.discarded,
        with_lookaheads: parser.states.kernels.len(),
    }
}

/// Chooses an entry point by name, or else the one that needs no choosing.
pub fn choose(parser: &mut Parser<'_>, name: Option<&str>) -> Result<(), Error> {
    parser.entry = parser.module.default_entry();
    match name {
        Some(name) => parser.start(name).map(drop),
        None => parser.entry().map(drop),
    }
}

/// Fails if the grammar has a conflict anywhere.
pub fn check_whole(parser: &Parser<'_>) -> Result<(), Error> {
    parser.check()
}

/// Whether the grammar says `input bytes;`.
pub fn takes_bytes(parser: &Parser<'_>) -> bool {
    parser.module.scanner.alphabet.is_bytes
}

/// The grammar's warnings, coloured if standard error takes colour.
pub fn warnings_for_stderr(parser: &Parser<'_>) -> String {
    let module = parser.module;
    render_all(&module.warnings, &module.sources, stderr_has_color())
}

/// The tree without spans, and without the unlabelled nodes that only wrap another rule.
pub fn compact(tree: &Tree) -> impl Display + '_ {
    Outline {
        tree,
        is_compact: true,
    }
}

/// All readings of an input, in Graphviz's language.
pub fn forest(parser: &mut Parser<'_>, input: &[u8]) -> Result<String, ParseError> {
    let module = parser.module;
    let entry = parser.entry().map_err(ParseError::Grammar)?;
    let Start::General(start) = module.entries[entry].start else {
        return Ok(forest::draw_tree(&parser.parse(input)?));
    };
    let rule_names = Vec::from_iter(module.general.rule_names.iter().map(String::as_str));
    let network = module.general.network(&rule_names);
    let grown = general_text::forest(&mut parser.machine(input)?, &network, start);
    Ok(forest::draw(module, &grown.map_err(ParseError::of)?, input))
}

/// Reads UTF-8 or UTF-16 and drops a byte-order mark. The error is a clause about "the file".
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    crate::diagnostic::decode_verbatim(bytes)
}

/// Replaces a file atomically, and keeps its permissions and any link to it.
pub fn replace_file(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    crate::build::output::replace(path, bytes)
}
