//! Which definition a name means in each file.
//!
//! A file's scope is never copied from its imports, since a long chain of files would make that
//! quadratic. Each public name lists its definitions, and each file knows which files it sees.

use std::cell::Cell;

use super::imports::Units;
use super::{FragmentId, RuleId, TokenId};
use crate::diagnostic::{Diagnostic, FileId, Kind, Span, suggest};
use crate::syntax::{ImportForm, Name, Path, Selection};
use crate::util::{BitSet, IdVec, Map, Set, Sorting};

/// Suggestions stop after this many names have been searched, since each search covers them all.
const MAX_SEARCHED_NAMES: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Definition {
    Rule(RuleId),
    Token(TokenId),
    Fragment(FragmentId),
}

#[derive(Clone, Copy)]
pub(super) struct Named {
    pub definition: Definition,
    /// The name, where it is defined or selected.
    pub span: Span,
    pub is_private: bool,
}

struct Scope<'a> {
    /// The file's own definitions, and the names that it selects.
    local: Map<&'a str, Named>,
    /// `import "..." as name`
    modules: Map<&'a str, (FileId, Span)>,
    /// The file itself, and all that plain imports lead to.
    plain: BitSet<FileId>,
}

pub(super) struct Names<'a> {
    units: &'a Units,
    /// The definitions of all files, each file after its imports.
    definitions: Map<&'a str, Vec<Named>>,
    scopes: IdVec<FileId, Scope<'a>>,
    /// The names after `as` and in `{ ... }` of imports that something has used.
    pub used_imports: Set<Span>,
    /// Pairs of a file and one whose definition it uses through a plain import.
    pub used_files: Set<(FileId, FileId)>,
    /// How many names have been searched for suggestions.
    searched: Cell<usize>,
}

impl<'a> Names<'a> {
    pub(super) fn new(units: &'a Units) -> Self {
        let scope = |file| Scope {
            local: Map::default(),
            modules: Map::default(),
            plain: BitSet::of(units.units.len(), [file]),
        };
        Self {
            units,
            definitions: Map::default(),
            scopes: units.units.ids().map(scope).collect(),
            used_imports: Set::default(),
            used_files: Set::default(),
            searched: Cell::new(0),
        }
    }

    /// A file and all that its plain imports lead to.
    pub(super) fn plain_files(&self, file: FileId) -> &BitSet<FileId> {
        &self.scopes[file].plain
    }

    pub(super) fn define(&mut self, name: &'a str, named: Named) -> Result<(), Diagnostic> {
        let local = &mut self.scopes[named.span.file].local;
        if let Some(other) = local.get(name) {
            let (first, second) = (other.span.min(named.span), other.span.max(named.span));
            let error = Diagnostic::new(Kind::Name, format!("`{name}` is defined twice"));
            return Err(error
                .label(second, "defined again here")
                .label(first, "first defined here"));
        }
        local.insert(name, named);
        self.definitions.entry(name).or_default().push(named);
        Ok(())
    }

    /// Applies all imports, once every name is defined, and finds the clashes.
    pub(super) fn import(&mut self, lost: &Set<&str>, errors: &mut Vec<Diagnostic>) {
        let units = self.units;
        for &file in &units.order {
            let unit = &units.units[file];
            for (import, &target) in unit.module.imports.iter().zip(&unit.imports) {
                match &import.form {
                    ImportForm::Plain => {
                        let reached = self.scopes[target].plain.clone();
                        self.scopes[file].plain.add(&reached);
                    }
                    ImportForm::Qualified(name) => errors.extend(self.qualify(name, target).err()),
                    ImportForm::Selected(_) => {}
                }
            }
            for (import, &target) in unit.module.imports.iter().zip(&unit.imports) {
                let ImportForm::Selected(selections) = &import.form else {
                    continue;
                };
                for selection in selections {
                    if !lost.contains(selection.theirs.text.as_str())
                        || self.exported(target, &selection.theirs.text).is_some()
                    {
                        errors.extend(self.select(selection, target).err());
                    }
                }
            }
        }
        self.clashes(errors);
    }

    fn qualify(&mut self, name: &'a Name, target: FileId) -> Result<(), Diagnostic> {
        let modules = &mut self.scopes[name.span.file].modules;
        let (known, first) = *modules.entry(&name.text).or_insert((target, name.span));
        if known == target {
            return Ok(());
        }
        let error = Diagnostic::new(Kind::Import, format!("`{}` names two files", name.text));
        Err(error
            .label(name.span, "the second")
            .label(first, "the first"))
    }

    fn select(&mut self, selection: &'a Selection, target: FileId) -> Result<(), Diagnostic> {
        let Selection { theirs, ours } = selection;
        let Some(named) = self.exported(target, &theirs.text) else {
            return Err(self.not_exported(target, theirs));
        };
        let file = ours.span.file;
        let local = self.scopes[file].local.get(ours.text.as_str()).copied();
        match local.or_else(|| self.exported(file, &ours.text)) {
            Some(other) if other.definition != named.definition => {
                Err(clash(&ours.text, ours.span, "imported here", other.span))
            }
            _ => {
                let selected = Named {
                    span: ours.span,
                    ..named
                };
                self.scopes[file]
                    .local
                    .entry(&ours.text)
                    .or_insert(selected);
                Ok(())
            }
        }
    }

    /// Reports each pair of definitions of one name at the first file that sees both.
    fn clashes(&self, errors: &mut Vec<Diagnostic>) {
        let mut shared: Vec<_> = self
            .definitions
            .iter()
            .filter(|(_, all)| all.len() > 1)
            .collect();
        shared.order_by_key(|(_, all)| all[0].span);
        let importers: Vec<_> = (self.units.order.iter())
            .filter(|&&file| self.scopes[file].plain.len() > 1)
            .collect();
        for (name, all) in shared {
            let public: Vec<_> = all.iter().filter(|named| !named.is_private).collect();
            if public.is_empty() {
                continue;
            }
            let mut reported = Set::default();
            for &&file in &importers {
                let scope = &self.scopes[file];
                let own = scope.local.get(name).filter(|own| own.is_private);
                let seen = public
                    .iter()
                    .copied()
                    .filter(|named| scope.plain.contains(named.span.file));
                let mut seen = seen.chain(own).map(|named| named.span);
                if let (Some(first), Some(second)) = (seen.next(), seen.next())
                    && reported.insert((first, second))
                {
                    errors.push(self.plain_clash(name, file, first, second));
                }
            }
        }
    }

    fn plain_clash(&self, name: &str, file: FileId, first: Span, second: Span) -> Diagnostic {
        if second.file == file {
            let help =
                format!("to add alternatives to an imported rule, write `extend {name} {{ ... }}`");
            return clash(name, second, "defined here", first).help(help);
        }
        let unit = &self.units.units[file];
        let mut imports = unit.module.imports.iter().zip(&unit.imports);
        let import = imports.find(|&(import, &target)| {
            matches!(import.form, ImportForm::Plain)
                && self.scopes[target].plain.contains(second.file)
        });
        let place = import.map_or(second, |(import, _)| import.span);
        clash(name, place, "this import brings in a second one", first)
            .label(second, "and also here")
    }

    /// The public definition that a file has or plainly imports.
    fn exported(&self, file: FileId, name: &str) -> Option<Named> {
        let plain = &self.scopes[file].plain;
        let mut all = self.definitions.get(name)?.iter();
        all.find(|named| !named.is_private && plain.contains(named.span.file))
            .copied()
    }

    /// What a name means in its file. The import that it came through counts as used.
    pub(super) fn find(
        &mut self,
        file: FileId,
        module: Option<&str>,
        name: &str,
    ) -> Option<Definition> {
        let scope = &self.scopes[file];
        if let Some(module) = module {
            let &(target, span) = scope.modules.get(module)?;
            self.used_imports.insert(span);
            return Some(self.exported(target, name)?.definition);
        }
        if let Some(named) = scope.local.get(name) {
            self.used_imports.insert(named.span);
            return Some(named.definition);
        }
        let named = self
            .exported(file, name)
            .or_else(|| self.exported(self.units.prelude, name))?;
        self.used_files.insert((file, named.span.file));
        Some(named.definition)
    }

    /// Explains why `find` has found nothing. `parameters` are in scope too.
    pub(super) fn unknown(&self, path: &Path, parameters: &[&str]) -> Diagnostic {
        let (file, name) = (path.span.file, path.name.text.as_str());
        let scope = &self.scopes[file];
        if let Some(module) = &path.module {
            if let Some(&(target, _)) = scope.modules.get(module.text.as_str()) {
                return self.not_exported(target, &path.name);
            }
            let message = format!("no file is imported as `{}`", module.text);
            let error = Diagnostic::new(Kind::Name, message).label(module.span, "not found");
            return match suggest(&module.text, scope.modules.keys().copied()) {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error.help(format!("write `import \"...\" as {};`", module.text)),
            };
        }
        if let Some(error) = self.private(file, &path.name) {
            return error;
        }
        let error = Diagnostic::new(Kind::Name, format!("cannot find `{name}`"))
            .label(path.span, "not defined in this file or its imports");
        let modules = scope.modules.iter();
        let holders = modules.filter(|(_, (target, _))| self.exported(*target, name).is_some());
        if let Some(module) = holders.map(|(module, _)| module).min() {
            return error.help(format!("did you mean `{module}::{name}`?"));
        }
        if let Some(elsewhere) = self.definitions.get(name).and_then(|all| all.first()) {
            let label = match elsewhere.is_private {
                true => "this one is private to its file",
                false => "this one is not imported here by that name",
            };
            return error.label(elsewhere.span, label);
        }
        let visible = (self.exports(file).chain(self.exports(self.units.prelude)))
            .chain(scope.local.keys().copied())
            .chain(parameters.iter().copied());
        match (self.near(name, visible), name) {
            (Some(near), _) => error.help(format!("did you mean `{near}`?")),
            (None, "EOF" | "EOI") => {
                error.help("an entry point always reads to the end of the input")
            }
            (None, "empty" | "epsilon" | "ε") => error.help("the empty sequence is `()`"),
            (None, "Comma") => {
                error.help("the prelude has `SepList<\",\", X>` and `Trailing<\",\", X>`")
            }
            (None, "keywords") => {
                error.help("`keywords` stands after `except`, alone or in a choice")
            }
            (None, _) => error,
        }
    }

    fn near<'n>(&self, name: &str, candidates: impl Iterator<Item = &'n str>) -> Option<&'n str> {
        let searched = self.searched.get();
        self.searched.set(searched + self.definitions.len());
        (searched < MAX_SEARCHED_NAMES).then(|| suggest(name, candidates))?
    }

    fn exports(&self, file: FileId) -> impl Iterator<Item = &'a str> {
        let names = self.definitions.keys().copied();
        names.filter(move |name| self.exported(file, name).is_some())
    }

    /// The error for a name that `file` would export if it were not private.
    fn private(&self, file: FileId, name: &Name) -> Option<Diagnostic> {
        let mut all = self.definitions.get(name.text.as_str())?.iter();
        let hidden = all.find(|named| self.scopes[file].plain.contains(named.span.file))?;
        let error = Diagnostic::new(Kind::Name, format!("`{}` is private", name.text));
        Some(
            error
                .label(name.span, "not visible here")
                .label(hidden.span, "only its own file can use it"),
        )
    }

    fn not_exported(&self, target: FileId, name: &Name) -> Diagnostic {
        if let Some(error) = self.private(target, name) {
            return error;
        }
        let message = format!("cannot find `{}` in the imported file", name.text);
        let error = Diagnostic::new(Kind::Name, message).label(name.span, "not found");
        if let Some(selected) = self.scopes[target].local.get(name.text.as_str()) {
            return error.label(
                selected.span,
                "a name that is imported this way is not passed on",
            );
        }
        match self.near(&name.text, self.exports(target)) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            _ => error,
        }
    }
}

fn clash(name: &str, place: Span, label: &str, other: Span) -> Diagnostic {
    Diagnostic::new(Kind::Name, format!("`{name}` comes from two places"))
        .label(place, label)
        .label(other, format!("`{name}` is also named here"))
        .help("rename one, make it `private`, or import its file with `as` or `{ ... }`")
}
