//! What the `parlour` command needs. It is no part of the public API and changes without notice,
//! which is why `parlour-cli` depends on one exact version of this crate.

use std::path::{Path, PathBuf};

use crate::Error;
use crate::build::output;
use crate::diagnostic::{Sources, decode, render_all, stderr_has_color};
use crate::expand::Form;
use crate::pipeline::{self, Job, Outcome};
use crate::resolve::{Disk, Memory};
use crate::{import, syntax};

pub use crate::import::Conflicts;
pub use crate::interpret::workbench;
pub use crate::pipeline::OnStage;
#[cfg(feature = "transform")]
pub use crate::runtime::transform::TransformError;

/// A transformation from one entry point.
#[cfg(feature = "transform")]
pub type Transform<'a> = Box<dyn Fn(&str) -> Result<String, TransformError> + 'a>;

/// What a job made of one grammar file.
#[derive(Debug)]
pub struct Compiled {
    /// Rust from [`generate`], HTML from [`doc()`], or a grammar from [`expand`] or [`import()`].
    pub text: String,
    /// Named counts from [`stats`].
    pub stats: Vec<(&'static str, usize)>,
    /// The warnings as plain text; empty if there are none.
    pub warnings: String,
    colored_warnings: Option<String>,
    read: Vec<PathBuf>,
    #[cfg(feature = "transform")]
    transformer: Option<crate::transform::Transformer>,
}

impl Compiled {
    /// The warnings, coloured if standard error takes colour.
    pub fn warnings_for_stderr(&self) -> &str {
        self.colored_warnings.as_ref().unwrap_or(&self.warnings)
    }

    /// The file's transformation, if it has one. Fails if `start` does not single out an entry point.
    #[cfg(feature = "transform")]
    pub fn transformation(&self, start: Option<&str>) -> Option<Result<Transform<'_>, Error>> {
        let transformer = self.transformer.as_ref()?;
        let entry = transformer
            .entry(start)
            .map_err(|error| Error::unplaced(*error));
        Some(
            entry.map(|entry| {
                Box::new(move |input: &str| transformer.program.run(entry, input)) as _
            }),
        )
    }

    /// Whether the file already holds the text.
    pub fn is_written_to(&self, path: &Path) -> bool {
        output::is_current(path, &self.text)
    }

    /// Writes the text as [`Build`](crate::Build) does: atomically, and only on change.
    pub fn write_to(&self, path: &Path) -> Result<(), Error> {
        output::write_all([(path, self.text.as_str())], &self.read)
    }
}

/// Looks for errors and warnings.
pub fn check(file: &Path, include_dirs: &[PathBuf], on_stage: OnStage) -> Result<Compiled, Error> {
    run(file, include_dirs, Job::Check, on_stage)
}

/// Makes the parser's source text.
pub fn generate(
    file: &Path,
    include_dirs: &[PathBuf],
    on_stage: OnStage,
) -> Result<Compiled, Error> {
    run(file, include_dirs, Job::Generate, on_stage)
}

/// Makes the grammar without macros.
pub fn expand(file: &Path, include_dirs: &[PathBuf], on_stage: OnStage) -> Result<Compiled, Error> {
    run(file, include_dirs, Job::Expand(Form::Typed), on_stage)
}

/// Makes the bare productions that the tables are built from.
pub fn expand_plain(
    file: &Path,
    include_dirs: &[PathBuf],
    on_stage: OnStage,
) -> Result<Compiled, Error> {
    run(file, include_dirs, Job::Expand(Form::Plain), on_stage)
}

/// Makes an HTML page that documents the grammar.
pub fn doc(file: &Path, include_dirs: &[PathBuf], on_stage: OnStage) -> Result<Compiled, Error> {
    run(file, include_dirs, Job::Doc, on_stage)
}

/// Measures the grammar and its tables.
pub fn stats(file: &Path, include_dirs: &[PathBuf], on_stage: OnStage) -> Result<Compiled, Error> {
    run(file, include_dirs, Job::Stats, on_stage)
}

/// Makes a grammar of a yacc or Bison file.
pub fn import(file: &Path, conflicts: Conflicts, on_stage: OnStage) -> Result<Compiled, Error> {
    let imported = import::run(&mut Disk, file, conflicts, on_stage);
    let Some(text) = imported.text else {
        return Err(Error::new(&imported.diagnostics, &imported.sources));
    };
    let warnings = |color| render_all(&imported.diagnostics, &imported.sources, color);
    Ok(Compiled {
        text,
        stats: Vec::new(),
        warnings: warnings(false),
        colored_warnings: stderr_has_color().then(|| warnings(true)),
        read: vec![file.to_owned()],
        #[cfg(feature = "transform")]
        transformer: None,
    })
}

/// For tests: generates from files that are given as paths with their texts, the root first.
///
/// # Panics
///
/// If there is no file, or no thread can be started.
pub fn generate_in_memory(files: &[(&str, &str)]) -> Result<Compiled, Error> {
    let roots = [PathBuf::from(files[0].0)];
    let work = || pipeline::run_on(&mut Memory::new(files), &roots, &[], Job::Generate);
    finish(pipeline::on_deep_stack(work).expect("a thread"))
}

/// For tests: reads the syntax of one file, and gives its diagnostics if it has any.
///
/// # Panics
///
/// If no thread can be started.
pub fn read_in_memory(bytes: &[u8]) -> Result<(), String> {
    let text = decode(bytes).map_err(|cause| format!("error: {cause}"))?;
    let mut sources = Sources::default();
    let file = sources.add("main.plr".into(), text);
    let work = || syntax::read(file, sources.text(file)).1;
    let diagnostics = pipeline::on_deep_stack(work).expect("a thread");
    if diagnostics.is_empty() {
        return Ok(());
    }
    Err(render_all(&diagnostics, &sources, false))
}

/// An error's diagnostics, coloured if standard error takes colour.
pub fn error_for_stderr(error: &Error) -> &str {
    error.for_stderr()
}

fn run(
    file: &Path,
    include_dirs: &[PathBuf],
    job: Job,
    on_stage: OnStage,
) -> Result<Compiled, Error> {
    finish(pipeline::run(
        &[file.to_owned()],
        include_dirs,
        job,
        on_stage,
    ))
}

fn finish(outcome: Outcome) -> Result<Compiled, Error> {
    let Some(product) = outcome.products.and_then(|mut products| products.pop()) else {
        return Err(Error::new(&outcome.diagnostics, &outcome.sources));
    };
    let warnings = |color| render_all(&outcome.diagnostics, &outcome.sources, color);
    Ok(Compiled {
        text: product.text,
        stats: product.stats,
        warnings: warnings(false),
        colored_warnings: stderr_has_color().then(|| warnings(true)),
        read: outcome.read,
        #[cfg(feature = "transform")]
        transformer: product.transformer,
    })
}
