//! One grammar file with its imports, as data that borrows nothing.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::derivation::Recipes;
use super::graph::Graph;
use super::names::Naming;
use crate::automaton::{self, Substates};
use crate::diagnostic::{Diagnostic, FileId, Kind, Report, Reported, Sources};
use crate::resolve::{self, Files, Grammar, Input, Level, LevelId, Type};
use crate::scanner::{self, Scanner};
use crate::specialize::{
    Firsts, Instances, NonterminalId, Rules, SkipSetId, TerminalId, TerminalSet, specialize,
};
use crate::util::IdVec;
use crate::{Error, general, pipeline, runtime};

pub(super) struct Module {
    pub sources: Sources,
    pub warnings: Vec<Diagnostic>,
    pub entries: Vec<Entry>,
    pub scanner: Scanner,
    pub rules: Rules,
    pub firsts: Firsts,
    pub naming: Naming,
    pub skip_sets: IdVec<SkipSetId, TerminalSet>,
    pub levels: IdVec<LevelId, Level>,
    pub terminal_levels: IdVec<TerminalId, Option<LevelId>>,
    /// For expected sets: of all terminals but the skips.
    pub display_names: Vec<&'static str>,
    pub stack_limit: usize,
    pub general: general::Tables,
    pub recipes: Arc<Recipes>,
    /// What the trees of its entry points can hold.
    #[cfg(feature = "cli")]
    pub reachable: Vec<crate::specialize::BuildId>,
}

pub(super) struct Entry {
    pub name: String,
    /// Whether the listed file has it, and not an import.
    is_own: bool,
    pub start: Start,
}

#[derive(Clone, Copy)]
pub(super) enum Start {
    Deterministic(NonterminalId),
    General(runtime::network::Start),
}

impl Module {
    /// The graph gains names, but no productions.
    pub(super) fn load(
        file: &Path,
        include_dirs: &[PathBuf],
        files: &mut dyn Files,
        graph: &mut Graph,
    ) -> Result<Self, Error> {
        let (mut sources, mut report) = (Sources::default(), Report::default());
        let roots = [file.to_owned()];
        let loaded = resolve::load(&roots, include_dirs, files, &mut sources, &mut report);
        let resolved = loaded.resolved.ok();
        let module = resolved.as_ref().and_then(|resolved| {
            let identities = resolved.library().files.entries().map(|(id, file)| {
                let path = (!file.is_prelude).then(|| Path::new(sources.path(id)));
                let identity = path.and_then(|path| files.identity(path).ok());
                identity.unwrap_or_default()
            });
            let grammar = resolved.grammar(0, &mut report).ok()?;
            Self::of(&grammar, &identities.collect(), graph, &mut report).ok()
        });
        let warnings = pipeline::with_lint_levels(&report, resolved.as_ref());
        match module {
            Some(module) if !warnings.iter().any(Diagnostic::is_error) => Ok(Self {
                sources,
                warnings,
                ..module
            }),
            _ => Err(Error::new(&warnings, &sources)),
        }
    }

    fn of(
        grammar: &Grammar,
        files: &IdVec<FileId, PathBuf>,
        graph: &mut Graph,
        report: &mut Report,
    ) -> Result<Self, Reported> {
        let patterns = scanner::check_patterns(grammar, report);
        let mut instances = specialize(grammar, report)?;
        patterns?;
        if grammar.entries.is_empty() {
            return Err(report.error(pipeline::no_entry_point(grammar)));
        }
        report.errors(own_lexer(grammar))?;
        let scanner = scanner::build(grammar, &instances.terminals, report)?;
        report.errors(scan_function(&instances, &scanner))?;
        let recipes = Arc::new(Recipes::new(&instances));
        general::separate(&mut instances, &mut Substates::default(), report)?;
        report.errors(general::check_ties(&instances, &scanner))?;
        report.errors(automaton::check_loops(&instances))?;
        let general = if instances.general.starts.is_empty() {
            general::Tables::default()
        } else {
            general_tables(&instances, &scanner)
        };

        let firsts = Firsts::new(&instances.rules, instances.terminals.len());
        let terminals = &instances.terminals;
        let tokens = terminals.ids().filter(|&id| !scanner.skips.contains(id));
        let names = tokens.map(|id| match terminals[id].is_error_symbol(grammar) {
            true => "",
            false => lasting(terminals[id].display(grammar)),
        });
        Ok(Self {
            sources: Sources::default(),
            warnings: Vec::new(),
            entries: entries(&instances, &general),
            naming: Naming::new(&instances, &firsts, files, graph),
            levels: grammar.precedence.levels.clone(),
            terminal_levels: terminals.ids().map(|id| instances.level(id)).collect(),
            display_names: names.collect(),
            #[cfg(feature = "cli")]
            reachable: super::workbench::reachable(&instances),
            stack_limit: grammar.limits.stack,
            rules: instances.rules,
            skip_sets: instances.skip_sets,
            scanner,
            firsts,
            general,
            recipes,
        })
    }

    /// The only entry point, or else the listed file's only one.
    pub(super) fn default_entry(&self) -> Option<usize> {
        let all = 0..self.entries.len();
        let mut own = all.filter(|&index| self.entries.len() == 1 || self.entries[index].is_own);
        own.next().filter(|_| own.next().is_none())
    }

    pub(super) fn no_terminals(&self) -> TerminalSet {
        TerminalSet::empty(self.scanner.terminal_count)
    }
}

/// Each production gets an arm of its own, so that a parse tells its whole derivation.
fn general_tables(instances: &Instances, scanner: &Scanner) -> general::Tables {
    let mut tables = general::build(instances, Some(scanner), None);
    for (arm, production) in (runtime::tables::FIRST_REDUCTION..).zip(&mut tables.productions) {
        production.0 = arm;
    }
    tables
}

fn entries(instances: &Instances, general: &general::Tables) -> Vec<Entry> {
    let grammar = instances.terms.grammar;
    let mut deterministic = instances.rules.starts.iter().copied();
    let mut general = general.starts.iter().copied();
    let entries = grammar.entries.iter().filter_map(|entry| {
        let rule = &grammar.library.rules[entry.rule];
        Some(Entry {
            name: rule.name.clone(),
            is_own: rule.span.file == grammar.root,
            start: match rule.is_general {
                true => Start::General(general.next()?),
                false => Start::Deterministic(deterministic.next()?),
            },
        })
    });
    entries.collect()
}

fn own_lexer(grammar: &Grammar) -> Option<Diagnostic> {
    let Input::Tokens(ty) = &grammar.input else {
        return None;
    };
    let text = "its tokens come from a lexer of your own";
    Some(match ty {
        Type::Written(id, _) => needs_rust().label(grammar.library.types[*id].span, text),
        _ => needs_rust().note(text),
    })
}

fn scan_function(instances: &Instances, scanner: &Scanner) -> Option<Diagnostic> {
    let token = instances.terminals[*scanner.functions.first()?].token(instances.terms.grammar)?;
    Some(needs_rust().label(token.span, "this is scanned by a `scan` block"))
}

fn needs_rust() -> Diagnostic {
    let message = "this grammar needs Rust to scan, so it cannot be interpreted";
    Diagnostic::new(Kind::Declaration, message)
        .note("the interpreter compiles nothing and runs no Rust")
        .help("generate the parser instead, with `parlour generate` or in `build.rs`")
}

/// The runtime's errors hold `&'static str`. Each text is leaked once, however often it is loaded.
fn lasting(text: String) -> &'static str {
    static TEXTS: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    let lasting = texts.get(&*text).copied().unwrap_or_else(|| text.leak());
    texts.insert(lasting);
    lasting
}
