//! Building parsers from a Cargo build script.

mod cargo;
pub(crate) mod output;

use std::path::{Path, PathBuf};

use crate::Error;
use crate::diagnostic::{Diagnostic, Kind};
use crate::pipeline::{self, Job};
use crate::util::Map;

/// Builds one parser for each listed grammar file. Made for `build.rs`.
///
/// Relative paths start at the current directory, which in a build script is the package's root.
///
/// ```no_run
/// fn main() -> Result<(), parlour::Error> {
///     parlour::Build::new()
///         .grammar("grammar/query.plr")
///         .grammar("grammar/config.plr")
///         .include_dir("grammar/common")
///         .run()
/// }
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is built until `run` is called"]
pub struct Build {
    grammars: Vec<PathBuf>,
    include_dirs: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
}

impl Build {
    /// A build with no grammars yet, which writes into Cargo's `OUT_DIR`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lists a grammar file. Its parser is written to `<file stem>.rs`.
    ///
    /// Files that it imports need no listing.
    pub fn grammar(mut self, path: impl AsRef<Path>) -> Self {
        self.grammars.push(path.as_ref().to_owned());
        self
    }

    /// Adds a directory in which to look for an import that is not beside the importing file.
    ///
    /// Directories are searched in the order in which they were added.
    pub fn include_dir(mut self, path: impl AsRef<Path>) -> Self {
        self.include_dirs.push(path.as_ref().to_owned());
        self
    }

    /// Writes the parsers into this directory instead of `OUT_DIR`, creating it if need be.
    pub fn out_dir(mut self, path: impl AsRef<Path>) -> Self {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Generates the parsers, and replaces each output whose text has changed.
    ///
    /// Tells Cargo, on standard output, which grammar files were read and what warnings they drew.
    ///
    /// # Errors
    ///
    /// Fails if a grammar has an error or a denied warning, if no grammar is listed or two have one
    /// file stem, if there is neither an [`out_dir`](Self::out_dir) nor an `OUT_DIR`, or if a file
    /// cannot be read or written. No output is touched until every grammar has been built, and
    /// none is ever left half-written.
    pub fn run(&self) -> Result<(), Error> {
        let paths = self.output_paths()?;
        let outcome = pipeline::run(&self.grammars, &self.include_dirs, Job::Generate, &|_| {});
        cargo::watch(&outcome.read);
        let Some(products) = &outcome.products else {
            return Err(Error::new(&outcome.diagnostics, &outcome.sources));
        };
        cargo::warn(&outcome.diagnostics, &outcome.sources);
        let outputs = paths.iter().zip(products);
        let outputs = outputs.map(|(path, product)| (path.as_path(), product.text.as_str()));
        output::write_all(outputs, &outcome.read)
    }

    fn output_paths(&self) -> Result<Vec<PathBuf>, Error> {
        if self.grammars.is_empty() {
            return Err(misuse(
                "no grammar is listed".into(),
                "call `.grammar(\"path/to/file.plr\")` before `.run()`",
            ));
        }
        let from_cargo = || std::env::var_os("OUT_DIR").map(PathBuf::from);
        let Some(directory) = self.out_dir.clone().or_else(from_cargo) else {
            return Err(misuse(
                "there is nowhere to write the parsers, because `OUT_DIR` is not set".into(),
                "Cargo sets it for build.rs; anywhere else, call `.out_dir(...)`",
            ));
        };

        let mut paths = Vec::new();
        let mut owners = Map::default();
        for grammar in &self.grammars {
            let Some(stem) = grammar.file_stem() else {
                let message = format!("`{}` does not name a file", grammar.display());
                return Err(misuse(message, "list each `.plr` file by its own path"));
            };
            let mut name = stem.to_owned();
            name.push(".rs");
            // Case is ignored everywhere, so that a crate that builds here builds on Windows too.
            if let Some(first) = owners.insert(name.to_string_lossy().to_lowercase(), grammar) {
                let (first, second, name) = (first.display(), grammar.display(), name.display());
                return Err(misuse(
                    format!("`{first}` and `{second}` would both be written to `{name}`"),
                    "list each file once, and give listed files different stems",
                ));
            }
            paths.push(directory.join(name));
        }
        Ok(paths)
    }
}

fn misuse(message: String, help: &str) -> Error {
    Error::unplaced(Diagnostic::new(Kind::Io, message).help(help))
}
