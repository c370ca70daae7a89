//! The stages in order, from grammar files to a product.

use std::panic::resume_unwind;
use std::path::PathBuf;
use std::{io, thread};

use crate::automaton::{self, Substates};
use crate::diagnostic::{Diagnostic, Kind, Report, Reported, Sources, Span};
use crate::emit::{self, Parts};
use crate::resolve::{self, Disk, Files, Grammar, Input, LintLevel, Resolved};
use crate::tables::{self, Shape};
use crate::{general, scanner, specialize, stats};

/// Only the part that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

/// What to make of each listed file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    Check,
    Generate,
    #[cfg(feature = "cli")]
    Expand(crate::expand::Form),
    Stats,
    #[cfg(feature = "cli")]
    Doc,
}

/// Is told what is being done whenever that changes, in words for the user.
pub type OnStage<'a> = &'a (dyn Fn(&'static str) + Sync);

#[derive(Default)]
pub(crate) struct Product {
    /// Rust for `Generate`, a grammar for `Expand`, HTML for `Doc`.
    pub text: String,
    pub stats: Vec<(&'static str, usize)>,
    #[cfg(all(feature = "transform", any(test, feature = "cli")))]
    pub transformer: Option<crate::transform::Transformer>,
}

pub(crate) struct Outcome {
    pub sources: Sources,
    /// With lint levels applied.
    pub diagnostics: Vec<Diagnostic>,
    pub read: Vec<PathBuf>,
    /// One for each root, or `None` after an error.
    pub products: Option<Vec<Product>>,
}

pub(crate) fn run(
    roots: &[PathBuf],
    include_dirs: &[PathBuf],
    job: Job,
    on_stage: OnStage,
) -> Outcome {
    let work = || run_stages(&mut Disk, roots, include_dirs, job, on_stage);
    on_deep_stack(work).unwrap_or_else(|error| Outcome {
        sources: Sources::default(),
        diagnostics: vec![Diagnostic::new(
            Kind::Io,
            format!("cannot start a thread: {error}"),
        )],
        read: Vec::new(),
        products: None,
    })
}

/// The limits on nesting are set for this stack, whatever the caller's is.
pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work)?;
        Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

#[cfg(any(test, feature = "interpret"))]
pub(crate) fn run_on(
    files: &mut dyn Files,
    roots: &[PathBuf],
    include_dirs: &[PathBuf],
    job: Job,
) -> Outcome {
    run_stages(files, roots, include_dirs, job, &|_| {})
}

fn run_stages(
    files: &mut dyn Files,
    roots: &[PathBuf],
    include_dirs: &[PathBuf],
    job: Job,
    on_stage: OnStage,
) -> Outcome {
    on_stage("reading the grammar");
    let mut sources = Sources::default();
    let mut report = Report::default();
    let loaded = resolve::load(roots, include_dirs, files, &mut sources, &mut report);
    let mut substates = Substates::default();
    let mut products = None;
    if let Ok(resolved) = &loaded.resolved {
        let each = (0..roots.len()).map(|root| {
            #[cfg(feature = "transform")]
            if let (Some(linked), Job::Check | Job::Generate) = (resolved.transformation(root), job)
            {
                on_stage("checking the transformation");
                let built = crate::transform::build(resolved, linked, &mut substates, &mut report)?;
                return Ok(transformation(
                    built,
                    job,
                    sources.file_name(linked.written.span.file),
                ));
            }
            let grammar = resolved.grammar(root, &mut report)?;
            compile_as_asked(
                &grammar,
                job,
                &sources,
                &mut substates,
                &mut report,
                on_stage,
            )
        });
        // All are tried, so that one run reports the mistakes of every parser.
        products = Vec::from_iter(each).into_iter().map(Result::ok).collect();
    }
    let diagnostics = with_lint_levels(&report, loaded.resolved.as_ref().ok());
    Outcome {
        products: products.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)),
        sources,
        diagnostics,
        read: loaded.read,
    }
}

/// Compiles the grammar itself, or else the one that makes the tree which it asks for.
fn compile_as_asked(
    grammar: &Grammar,
    job: Job,
    sources: &Sources,
    substates: &mut Substates,
    report: &mut Report,
    on_stage: OnStage,
) -> Result<Product, Reported> {
    let makes_parser = matches!(job, Job::Check | Job::Generate | Job::Stats);
    let setting = grammar.library.files[grammar.root].tree;
    let Some(setting) = setting.filter(|_| makes_parser && !grammar.entries.is_empty()) else {
        return compile(grammar, job, sources, substates, report, on_stage);
    };
    #[cfg(not(feature = "trees"))]
    return Err(report.error(no_trees(setting.1)));
    #[cfg(feature = "trees")]
    {
        let mut own = Report::default();
        let product = match crate::trees::derive(grammar, setting, sources) {
            Ok(derived) => {
                let derived = derived.grammar(grammar);
                compile(&derived, job, sources, substates, &mut own, on_stage)
            }
            Err(error) => Err(own.error(*error)),
        };
        if product.is_err() {
            // Faults are best told in the terms of the grammar as it was written.
            compile(grammar, Job::Check, sources, substates, report, on_stage)?;
        }
        for diagnostic in own.diagnostics() {
            report.warn(diagnostic.clone());
        }
        product
    }
}

#[cfg(not(feature = "trees"))]
fn no_trees(setting: Span) -> Diagnostic {
    Diagnostic::new(Kind::Declaration, "trees need Parlour's feature `trees`")
        .label(setting, "this build of Parlour has none")
        .help("in Cargo.toml, add `features = [\"trees\"]` to the build dependency `parlour`")
}

fn compile(
    grammar: &Grammar,
    job: Job,
    sources: &Sources,
    substates: &mut Substates,
    report: &mut Report,
    on_stage: OnStage,
) -> Result<Product, Reported> {
    on_stage("expanding macros");
    let patterns = scanner::check_patterns(grammar, report);
    let mut instances = specialize::specialize(grammar, report)?;
    patterns?;
    #[cfg(feature = "cli")]
    if job == Job::Doc {
        return Ok(Product {
            text: crate::doc::write(instances.terms, sources),
            ..Product::default()
        });
    }
    if grammar.entries.is_empty() {
        return match job {
            Job::Check => Ok(Product::default()),
            _ => Err(report.error(no_entry_point(grammar))),
        };
    }
    #[cfg(feature = "cli")]
    if let Job::Expand(form) = job {
        let text =
            crate::expand::write(instances, form, sources).map_err(|error| report.error(*error))?;
        return Ok(Product {
            text,
            ..Product::default()
        });
    }
    on_stage("building the scanner");
    let scanner = match grammar.input {
        Input::Tokens(_) => None,
        Input::Text | Input::Bytes => Some(scanner::build(grammar, &instances.terminals, report)?),
    };
    on_stage("building the states");
    general::separate(&mut instances, substates, report)?;
    report.errors(
        scanner
            .iter()
            .flat_map(|scanner| general::check_ties(&instances, scanner)),
    )?;
    let automaton = automaton::build(&instances, scanner.as_ref(), substates, report)?;
    if job == Job::Check {
        return Ok(Product::default());
    }
    on_stage("packing the tables");
    let program = tables::plan(&instances, &automaton);
    let tables = tables::build(&instances, &automaton, &program.dispatch, Shape::BySize);
    let has_general = !instances.general.starts.is_empty();
    let general = has_general.then(|| general::build(&instances, scanner.as_ref(), Some(&program)));
    let parts = Parts {
        general: general.as_ref(),
        instances: &instances,
        scanner: scanner.as_ref(),
        program: &program,
        tables: &tables,
    };
    on_stage("writing the parser");
    let output = emit::write(&parts, sources);
    Ok(Product {
        stats: stats::gather(&parts, &automaton, &output),
        text: output.rust,
        #[cfg(all(feature = "transform", any(test, feature = "cli")))]
        transformer: None,
    })
}

#[cfg(feature = "transform")]
fn transformation(built: crate::transform::Transformer, job: Job, file_name: &str) -> Product {
    let text = (job == Job::Generate).then(|| crate::transform::write(&built, file_name));
    Product {
        text: text.unwrap_or_default(),
        stats: Vec::new(),
        #[cfg(any(test, feature = "cli"))]
        transformer: Some(built),
    }
}

pub(crate) fn no_entry_point(grammar: &Grammar) -> Diagnostic {
    let top = Span {
        file: grammar.root,
        start: 0,
        end: 0,
    };
    Diagnostic::new(Kind::Declaration, "the grammar has no entry point")
        .label(top, "")
        .help("write `start` before the rule that a whole input must match")
}

pub(crate) fn with_lint_levels(report: &Report, resolved: Option<&Resolved>) -> Vec<Diagnostic> {
    let level =
        |diagnostic: &Diagnostic| match (diagnostic.kind, diagnostic.labels.first(), resolved) {
            (Kind::Warning(lint), Some(label), Some(resolved)) => {
                resolved.lint_level(label.span.file, lint)
            }
            _ => LintLevel::Warn,
        };
    let shown = report
        .diagnostics()
        .iter()
        .filter(|each| level(each) != LintLevel::Allow);
    let levelled = shown.map(|each| Diagnostic {
        is_denied: level(each) == LintLevel::Deny,
        ..each.clone()
    });
    levelled.collect()
}
