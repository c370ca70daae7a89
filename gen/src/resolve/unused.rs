//! Warns of definitions, imports and precedence entries that have no effect.
//!
//! A listed file with an entry point is a program, and all that it defines should be reached. Any
//! other file is a library, whose public names are there for others.

use super::names::Definition;
use super::reach::Reach;
use super::resolver::Resolver;
use super::{PrecedenceKey, TokenName};
use crate::diagnostic::{Diagnostic, FileId, Kind, Lint, Span, suggest};
use crate::syntax::ImportForm;
use crate::util::{BitSet, Set};

fn warning(lint: Lint, message: String, span: Span, label: &str) -> Diagnostic {
    Diagnostic::new(Kind::Warning(lint), message).label(span, label)
}

impl Resolver<'_> {
    pub(super) fn unused(&self) -> Vec<Diagnostic> {
        let count = self.library.files.len();
        let has_entry = |&root: &FileId| {
            let offers_one = |file| {
                self.contributions[file]
                    .entries
                    .iter()
                    .any(|(_, is_private)| !is_private || file == root)
            };
            self.names.plain_files(root).iter().any(offers_one)
        };
        let programs = BitSet::of(count, self.units.roots.iter().copied().filter(has_entry));
        let definitions = self.definitions();
        let all_files = BitSet::full(count);
        let mut reach = Reach::new(&self.library, &all_files);
        for &(definition, span, is_private) in &definitions {
            if !is_private && !programs.contains(span.file) {
                reach.add(definition);
            }
        }
        for part in self.contributions.iter() {
            part.entries
                .iter()
                .for_each(|&(rule, _)| reach.add(Definition::Rule(rule)));
            part.skips
                .iter()
                .for_each(|&skip| reach.add(Definition::Token(skip)));
        }
        for &(bare, item) in self
            .contributions
            .iter()
            .flat_map(|part| &part.declared_literals)
        {
            if reach.definitions.contains(&Definition::Token(bare)) {
                reach.add(Definition::Token(item));
            }
        }

        let mut warnings = Vec::new();
        for (definition, span, _) in definitions {
            if !reach.definitions.contains(&definition) {
                warnings.push(self.unused_definition(definition, span));
            }
        }
        self.unused_precedence(&programs, &reach, &mut warnings);
        self.unused_imports(&programs, &mut warnings);
        warnings
    }

    /// Each written definition, its name's place, and whether it is private.
    fn definitions(&self) -> Vec<(Definition, Span, bool)> {
        let rules = self.written_rules.entries();
        let rules = rules.map(|(id, rule)| (Definition::Rule(id), rule.name.span, rule.is_private));
        let tokens = self.written_tokens.entries();
        let tokens = tokens.map(|(id, token)| {
            (
                Definition::Token(id),
                self.library.tokens[id].span,
                token.is_private,
            )
        });
        let fragments = self.written_fragments.entries();
        let fragments = fragments.map(|(id, fragment)| {
            (
                Definition::Fragment(id),
                fragment.name.span,
                fragment.is_private,
            )
        });
        rules.chain(tokens).chain(fragments).collect()
    }

    fn unused_definition(&self, definition: Definition, span: Span) -> Diagnostic {
        let (lint, kind) = match definition {
            Definition::Rule(rule) if self.library.rules[rule].parameters.is_empty() => {
                (Lint::UnusedRules, "rule")
            }
            Definition::Rule(_) => (Lint::UnusedRules, "macro"),
            Definition::Token(token) if self.library.tokens[token].is_skip => {
                (Lint::UnusedTokens, "skip")
            }
            Definition::Token(_) => (Lint::UnusedTokens, "token"),
            Definition::Fragment(_) => (Lint::UnusedTokens, "fragment"),
        };
        let message = format!("unused {kind} `{}`", self.sources.snippet(span));
        let warning = warning(lint, message, span, "no entry point reaches it");
        match kind {
            "skip" => warning.help("a named skip applies only under `#[skip(Name)]`; one without a name applies everywhere"),
            _ => warning,
        }
    }

    fn unused_precedence(
        &self,
        programs: &BitSet<FileId>,
        reach: &Reach,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let asked_for: Set<_> = reach.precedence_keys.iter().map(|&(key, _)| key).collect();
        let terminals: Set<_> = reach.terminals.iter().map(|&(token, _)| token).collect();
        let token_names = || {
            terminals
                .iter()
                .filter_map(|&token| match &self.library.tokens[token].name {
                    TokenName::Named(name) => Some(name.as_str()),
                    _ => None,
                })
        };
        let lines = programs
            .iter()
            .flat_map(|file| self.contributions[file].precedence.iter().flatten());
        let unused = lines.flat_map(|line| &line.keys).filter(|&&(_, key)| {
            !asked_for.contains(&key)
                && !matches!(&self.library.precedence_keys[key], PrecedenceKey::Token(token) if terminals.contains(token))
        });
        for (count, &(span, key)) in unused.enumerate() {
            let message = format!("unused precedence entry `{}`", self.sources.snippet(span));
            let mut warning = warning(
                Lint::UnusedPrecedence,
                message,
                span,
                "no alternative has it, as a token or in `#[prec]`",
            );
            if let PrecedenceKey::Name(name) = &self.library.precedence_keys[key]
                && count < super::MAX_SUGGESTIONS
                && let Some(near) = suggest(name, token_names())
            {
                warning = warning.help(format!("did you mean `{near}`?"));
            }
            warnings.push(warning);
        }
    }

    fn unused_imports(&self, programs: &BitSet<FileId>, warnings: &mut Vec<Diagnostic>) {
        let count = self.library.files.len();
        // The files whose mere presence changes a parser, and those that another file imports.
        let mut active = BitSet::empty(count);
        let mut imported = BitSet::empty(count);
        for &file in &self.units.order {
            let (unit, part) = (&self.units.units[file], &self.contributions[file]);
            let is_active = !(part.skips.is_empty()
                && part.declared_literals.is_empty()
                && part.precedence.is_empty()
                && unit.module.extensions.is_empty()
                && unit.module.declarations.is_empty());
            if is_active || unit.imports.iter().any(|&import| active.contains(import)) {
                active.insert(file);
            }
            for &import in &unit.imports {
                imported.insert(import);
            }
        }
        for &file in &self.units.order {
            let unit = &self.units.units[file];
            let mut warn = |span| {
                let message = format!("unused import `{}`", self.sources.snippet(span));
                warnings.push(warning(
                    Lint::UnusedImports,
                    message,
                    span,
                    "nothing here needs it",
                ));
            };
            let is_named = |span| self.names.used_imports.contains(&span);
            let is_needed = |source: FileId| {
                self.names.used_files.contains(&(file, source))
                    || !self.contributions[source].entries.is_empty()
            };
            for (import, &target) in unit.module.imports.iter().zip(&unit.imports) {
                match &import.form {
                    ImportForm::Selected(selections) => {
                        let spans = selections.iter().map(|selection| selection.ours.span);
                        spans.filter(|&span| !is_named(span)).for_each(&mut warn);
                    }
                    _ if active.contains(target) => {}
                    ImportForm::Qualified(name) if !is_named(name.span) => warn(name.span),
                    ImportForm::Qualified(_) => {}
                    // A file that others import may be passing the names on.
                    ImportForm::Plain if !programs.contains(file) || imported.contains(file) => {}
                    ImportForm::Plain => {
                        if !self.names.plain_files(target).iter().any(is_needed) {
                            warn(import.span);
                        }
                    }
                }
            }
        }
    }
}
