//! Modules -> Grammar: names bound, extensions attached, macros intact.

mod arms;
mod calls;
mod declarations;
mod derived;
mod files;
mod grammar;
mod imports;
mod names;
mod parser_view;
mod patterns;
mod precedence;
mod reach;
#[cfg(feature = "trees")]
mod references;
mod resolver;
mod rules;
mod rust;
mod rust_scope;
mod rust_text;
mod rust_types;
#[cfg(test)]
mod tests;
mod tokens;
#[cfg(feature = "transform")]
mod transforms;
mod unused;

use std::path::PathBuf;

pub(crate) use derived::*;
#[cfg(any(test, feature = "cli"))]
pub(crate) use files::Memory;
pub(crate) use files::{Disk, Files};
pub(crate) use grammar::*;
#[cfg(feature = "trees")]
pub(crate) use references::Reference;
pub(crate) use rules::*;
pub(crate) use rust::*;
pub(crate) use tokens::*;
#[cfg(feature = "transform")]
pub(crate) use transforms::Linked;

use crate::diagnostic::{Diagnostic, FileId, Kind, Lint, Report, Reported, Sources};
use crate::util::{BitSet, IdVec, Map, Sorting};
use imports::Importer;
use resolver::{Contribution, Resolver};

/// How many errors one step reports, and how many warnings of one kind one file gets.
const MAX_DIAGNOSTICS: usize = 100;
/// How many faults in precedence get a suggestion, which takes a search of all names.
const MAX_SUGGESTIONS: usize = 10;

pub(crate) struct Loaded {
    /// Every file that was read, or that could not be.
    pub read: Vec<PathBuf>,
    pub resolved: Result<Resolved, Reported>,
}

/// The files of a build, with all names bound.
pub(crate) struct Resolved {
    library: Library,
    contributions: IdVec<FileId, Contribution>,
    prelude: FileId,
    /// Each listed file, and the files that its plain imports lead to.
    roots: Vec<(FileId, BitSet<FileId>)>,
    #[cfg(feature = "transform")]
    transformations: Map<FileId, Linked>,
}

impl Resolved {
    pub(crate) fn library(&self) -> &Library {
        &self.library
    }

    /// A setting for the lint itself beats one for `warnings`; otherwise the last one wins.
    pub(crate) fn lint_level(&self, file: FileId, lint: Lint) -> LintLevel {
        let settings = &self.library.files[file].lints;
        let last_for = |wanted| settings.iter().rfind(|(lint, _)| *lint == wanted);
        let setting = last_for(Some(lint)).or_else(|| last_for(None));
        setting.map_or(LintLevel::Warn, |&(_, level)| level)
    }
}

/// Reads the listed files and their imports, each once, and binds all names.
pub(crate) fn load(
    roots: &[PathBuf],
    include_dirs: &[PathBuf],
    files: &mut dyn Files,
    sources: &mut Sources,
    report: &mut Report,
) -> Loaded {
    let mut importer = Importer::new(include_dirs, files, sources);
    let units = importer.run(roots);
    let Importer { read, errors, .. } = importer;
    let resolved = match units {
        Some(units) => resolve(&units, sources, errors, report),
        None => Err(report_errors(errors, report).expect_err("only an error can hide a file")),
    };
    Loaded { read, resolved }
}

fn resolve(
    units: &imports::Units,
    sources: &Sources,
    errors: Vec<Diagnostic>,
    report: &mut Report,
) -> Result<Resolved, Reported> {
    let mut resolver = Resolver::run(units, sources, errors);
    let mut errors = std::mem::take(&mut resolver.errors);
    errors.order_by_key(|error| error.labels.first().map(|label| label.span));
    // Lint levels go with the library, so a build that fails here gives no warnings.
    report_errors(errors, report)?;
    let mut warnings = resolver.unused();
    warnings.append(&mut resolver.warnings);
    report_warnings(warnings, report);
    let root = |&file: &FileId| (file, resolver.names.plain_files(file).clone());
    Ok(Resolved {
        roots: units.roots.iter().map(root).collect(),
        prelude: units.prelude,
        #[cfg(feature = "transform")]
        transformations: units.transformations.clone(),
        library: resolver.library,
        contributions: resolver.contributions,
    })
}

fn report_errors(mut errors: Vec<Diagnostic>, report: &mut Report) -> Result<(), Reported> {
    if errors.len() > MAX_DIAGNOSTICS {
        errors.truncate(MAX_DIAGNOSTICS - 1);
        errors.push(Diagnostic::new(
            Kind::Limit,
            "there are more errors than these",
        ));
    }
    report.errors(errors)
}

/// Each file and lint has its own share, so that allowed warnings never crowd out denied ones.
fn report_warnings(mut warnings: Vec<Diagnostic>, report: &mut Report) {
    warnings.order_by_key(|warning| warning.labels[0].span);
    let mut counts = Map::default();
    for warning in warnings {
        let Kind::Warning(lint) = warning.kind else {
            continue;
        };
        let count = counts
            .entry((warning.labels[0].span.file, lint as u8))
            .or_insert(0);
        *count += 1;
        if *count <= MAX_DIAGNOSTICS {
            report.warn(warning);
        }
    }
}
