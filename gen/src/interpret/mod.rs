//! Parses with a grammar at once, without generating or compiling anything. Needs the feature
//! `interpret`.
//!
//! Actions are not run. The result is a concrete syntax [`Tree`], or the error that the generated
//! parser would give.
//!
//! ```no_run
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let mut interpreter = parlour::Interpreter::new();
//! let tree = interpreter.load("grammar/calc.plr")?.parse("2 * (3 + 4)")?;
//! for child in tree.root().children() {
//!     println!("{} at {:?}", child.name(), child.span());
//! }
//! # Ok(())
//! # }
//! ```

// `graph` holds the LR(0) states that all modules share, in terms of the stable `names`. `states`
// restricts them to one `module` and adds lookaheads, `decisions` says what each then does, and
// `machine` hands that to the runtime's driver. `derivation` makes a `tree` of what the driver did.
mod decisions;
pub(crate) mod derivation;
mod error;
#[cfg(feature = "cli")]
mod forest;
mod graph;
mod machine;
mod module;
mod names;
mod print;
mod snapshot;
mod states;
#[cfg(test)]
mod tests;
mod tree;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod workbench;

use std::fmt;
use std::path::{Path, PathBuf};

pub use error::{InputError, ParseError};
pub use tree::{Children, Node, Tree};

use crate::Error;
use crate::diagnostic::{Diagnostic, Kind, render_all, suggest};
use crate::pipeline::{self, Job};
use crate::resolve::{Disk, Files};
use graph::{BodyId, Graph};
use machine::Machine;
use module::Module;
use snapshot::{Recorder, Snapshot};
use states::States;

/// Runs grammars without generating code.
///
/// It builds a state when an input first reaches it. All files loaded into one interpreter share
/// their states, and loading a file again after an edit keeps those that the edit does not touch.
#[derive(Default)]
pub struct Interpreter {
    include_dirs: Vec<PathBuf>,
    graph: Graph,
    slots: Vec<Slot>,
}

/// What is known of one file that was asked for.
#[derive(Default)]
struct Slot {
    file: PathBuf,
    snapshot: Snapshot,
    /// What it has put into the graph. A broken edit leaves this, so that mending it loses nothing.
    bodies: Vec<BodyId>,
    /// `None` after an error.
    module: Option<Module>,
    states: States,
}

/// One grammar file with its imports, ready to parse. [`Interpreter::load`] gives one.
pub struct Parser<'i> {
    include_dirs: &'i [PathBuf],
    file: &'i Path,
    snapshot: &'i Snapshot,
    graph: &'i mut Graph,
    module: &'i Module,
    states: &'i mut States,
    entry: Option<usize>,
}

impl Interpreter {
    /// An interpreter that has loaded nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a directory in which to look for an import that is not beside the importing file.
    #[must_use]
    pub fn include_dir(mut self, directory: impl AsRef<Path>) -> Self {
        self.include_dirs.push(directory.as_ref().to_owned());
        self
    }

    /// The parser of a grammar file, as that file and its imports are now on disk.
    ///
    /// # Errors
    /// If the grammar has a mistake, has no entry point, or needs Rust to scan. Conflicts are only
    /// found when an input meets one.
    pub fn load(&mut self, file: impl AsRef<Path>) -> Result<Parser<'_>, Error> {
        self.load_from(&mut Disk, file.as_ref())
    }

    pub(crate) fn load_from(
        &mut self,
        files: &mut (dyn Files + Send),
        file: &Path,
    ) -> Result<Parser<'_>, Error> {
        let known = self.slots.iter().position(|slot| slot.file == file);
        let index = known.unwrap_or_else(|| {
            self.slots.push(Slot {
                file: file.to_owned(),
                ..Slot::default()
            });
            self.slots.len() - 1
        });
        let slot = &mut self.slots[index];
        let module = match slot.module.take() {
            Some(module) if slot.snapshot.is_current(files) => module,
            _ => self.reload(index, files)?,
        };
        let slot = &mut self.slots[index];
        Ok(Parser {
            include_dirs: &self.include_dirs,
            file: &slot.file,
            snapshot: &slot.snapshot,
            graph: &mut self.graph,
            entry: module.default_entry(),
            module: slot.module.insert(module),
            states: &mut slot.states,
        })
    }

    /// How many states have been built, and how many discarded.
    #[cfg(test)]
    pub(crate) fn state_counts(&self) -> (usize, usize) {
        (self.graph.built, self.graph.discarded)
    }

    fn reload(&mut self, index: usize, files: &mut (dyn Files + Send)) -> Result<Module, Error> {
        let slot = &mut self.slots[index];
        slot.snapshot = Snapshot::default();
        let module = on_deep_stack(|| {
            let mut recorder = Recorder {
                files,
                snapshot: &mut slot.snapshot,
            };
            Module::load(
                &slot.file,
                &self.include_dirs,
                &mut recorder,
                &mut self.graph,
            )
        })?;
        let old = std::mem::replace(&mut slot.bodies, module.naming.bodies.to_vec());
        self.graph.replace(&old, &slot.bodies);
        // These point into the graph's states, and are cheap to work out again.
        for slot in &mut self.slots {
            slot.states = States::default();
        }
        Ok(module)
    }
}

impl Parser<'_> {
    /// Chooses the entry point. That is only needed if the file has several.
    ///
    /// # Errors
    /// If there is no entry point of that name.
    pub fn start(&mut self, name: &str) -> Result<&mut Self, Error> {
        let mut names = self.module.entries.iter().map(|entry| &*entry.name);
        let Some(entry) = names.clone().position(|each| each == name) else {
            let mut error = self.about_entries(format!("there is no entry point `{name}`"));
            if let Some(similar) = suggest(name, &mut names) {
                error = error.help(format!("did you mean `{similar}`?"));
            }
            return Err(Error::unplaced(error));
        };
        self.entry = Some(entry);
        Ok(self)
    }

    /// Parses a whole input, which must be UTF-8 unless the grammar says `input bytes;`.
    ///
    /// # Errors
    /// If the input does not fit the grammar, or meets a conflict in it, or no entry point is chosen.
    pub fn parse(&mut self, input: impl AsRef<[u8]>) -> Result<Tree, ParseError> {
        let entry = self.entry().map_err(ParseError::Grammar)?;
        let parsed = self.machine(input.as_ref())?.parse(entry);
        parsed.ok_or_else(|| ParseError::Grammar(self.conflict()))?
    }

    /// The grammar's warnings as plain text; empty if there are none.
    pub fn warnings(&self) -> String {
        render_all(&self.module.warnings, &self.module.sources, false)
    }

    fn machine<'m>(&'m mut self, input: &'m [u8]) -> Result<Machine<'m>, ParseError> {
        if !self.module.scanner.alphabet.is_bytes {
            InputError::unless_text(input).map_err(ParseError::Input)?;
        }
        Ok(Machine::new(self.module, self.graph, self.states, input))
    }

    fn entry(&self) -> Result<usize, Error> {
        self.entry.ok_or_else(|| {
            let message = "the grammar has several entry points, and none is chosen";
            Error::unplaced(self.about_entries(message.into()))
        })
    }

    fn about_entries(&self, message: String) -> Diagnostic {
        let names = self.module.entries.iter();
        let names = Vec::from_iter(names.map(|entry| format!("`{}`", entry.name)));
        let note = format!("`{}` has {}", self.file.display(), names.join(", "));
        Diagnostic::new(Kind::Name, message).note(note)
    }

    /// Builds the whole automaton of the files as they were loaded, as `parlour check` does.
    fn check(&self) -> Result<(), Error> {
        let (mut files, roots) = (self.snapshot.clone(), [self.file.to_owned()]);
        on_deep_stack(|| {
            let outcome = pipeline::run_on(&mut files, &roots, self.include_dirs, Job::Check);
            let mut errors = outcome.diagnostics;
            errors.retain(Diagnostic::is_error);
            match outcome.products {
                Some(_) => Ok(()),
                None => Err(Error::new(&errors, &outcome.sources)),
            }
        })
    }

    /// Only the whole automaton can explain a conflict.
    fn conflict(&self) -> Error {
        self.check().err().unwrap_or_else(|| {
            let message = "the input meets a conflict in the grammar";
            Error::unplaced(Diagnostic::new(Kind::Conflict, message))
        })
    }
}

fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    pipeline::on_deep_stack(work).unwrap_or_else(|cause| {
        let message = format!("cannot start a thread: {cause}");
        Err(Error::unplaced(Diagnostic::new(Kind::Io, message)))
    })
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files = Vec::from_iter(self.slots.iter().map(|slot| &slot.file));
        let mut fields = f.debug_struct("Interpreter");
        fields.field("files", &files).finish_non_exhaustive()
    }
}

impl fmt::Debug for Parser<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Parser");
        fields.field("file", &self.file).finish_non_exhaustive()
    }
}
