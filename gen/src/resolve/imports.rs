//! Finds and reads the listed files and all that they import.

use std::io;
use std::path::{Component, Path, PathBuf};

use super::files::{Files, too_large};
use crate::diagnostic::{Diagnostic, FileId, Kind, Sources, Span, decode};
use crate::syntax::{self, MAX_FILE_SIZE, Module};
use crate::util::{IdVec, Map, Set};

/// How many files one build may read.
const MAX_FILES: usize = 10_000;

/// A file that has been read.
#[derive(Default)]
pub(super) struct Unit {
    pub module: Module,
    /// The file that each of the module's imports names.
    pub imports: Vec<FileId>,
    #[cfg(feature = "transform")]
    pub directory: PathBuf,
}

pub(super) struct Units {
    pub units: IdVec<FileId, Unit>,
    pub prelude: FileId,
    /// The listed files, then those that their transformations name.
    pub roots: Vec<FileId>,
    #[cfg(feature = "transform")]
    pub transformations: Map<FileId, super::Linked>,
    /// The prelude, then each file after all that it imports.
    pub order: Vec<FileId>,
}

pub(super) struct Importer<'a> {
    include_dirs: &'a [PathBuf],
    files: &'a mut dyn Files,
    sources: &'a mut Sources,
    pub units: IdVec<FileId, Unit>,
    order: Vec<FileId>,
    /// By identity; `None` for a file that could not be read.
    known: Map<PathBuf, Option<FileId>>,
    /// The chain of imports being followed. It is a list, not recursion, as it can be very long.
    chain: Vec<Link>,
    on_chain: Set<FileId>,
    is_complete: bool,
    pub read: Vec<PathBuf>,
    pub errors: Vec<Diagnostic>,
}

struct Link {
    file: FileId,
    directory: PathBuf,
    /// How many of its imports have been started.
    started: usize,
}

impl<'a> Importer<'a> {
    pub(super) fn new(
        include_dirs: &'a [PathBuf],
        files: &'a mut dyn Files,
        sources: &'a mut Sources,
    ) -> Self {
        Self {
            include_dirs,
            files,
            sources,
            units: IdVec::default(),
            order: Vec::new(),
            known: Map::default(),
            chain: Vec::new(),
            on_chain: Set::default(),
            is_complete: true,
            read: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// `None` if errors have hidden so much that names cannot be checked.
    pub(super) fn run(&mut self, roots: &[PathBuf]) -> Option<Units> {
        let prelude = self.add(
            "prelude.plr".to_owned(),
            include_str!("prelude.plr").replace('\r', ""),
        );
        self.order.push(prelude);
        let mut root_files = Vec::new();
        for root in roots {
            match self.files.identity(root) {
                Ok(identity) => root_files.extend(self.open(root, identity, None)),
                Err(cause) => {
                    self.unreadable(root, &cause, None);
                }
            }
            self.follow_imports();
        }
        #[cfg(feature = "transform")]
        let transformations = self.link(&mut root_files);
        self.is_complete.then(|| Units {
            #[cfg(feature = "transform")]
            transformations,
            units: std::mem::take(&mut self.units),
            prelude,
            roots: root_files,
            order: std::mem::take(&mut self.order),
        })
    }

    fn fail(&mut self, error: Diagnostic) {
        self.is_complete = false;
        self.errors.push(error);
    }

    fn unreadable(&mut self, path: &Path, cause: &io::Error, import: Option<Span>) {
        let (kind, cause) = match cause.kind() {
            io::ErrorKind::FileTooLarge => (Kind::Limit, cause.to_string()),
            io::ErrorKind::NotFound => (Kind::Io, "there is no such file".to_owned()),
            _ => (Kind::Io, cause.to_string()),
        };
        let error = Diagnostic::new(kind, format!("cannot read `{}`: {cause}", path.display()));
        self.fail(match import {
            Some(span) => error.label(span, "imported here"),
            None => error,
        });
    }

    fn add(&mut self, path: String, text: String) -> FileId {
        let file = self.sources.add(path, text);
        let (module, errors) = syntax::read(file, self.sources.text(file));
        self.is_complete &= !module.is_unreadable;
        self.errors.extend(errors);
        // Ids are those of the sources, which need not have been empty.
        while self.units.push(Unit::default()) != file {}
        self.units[file].module = module;
        file
    }

    /// Reads a file unless it is known. A new one goes on the chain.
    pub(super) fn open(
        &mut self,
        path: &Path,
        identity: PathBuf,
        import: Option<Span>,
    ) -> Option<FileId> {
        if let Some(&known) = self.known.get(&identity) {
            return known;
        }
        let path = self.tidied(path, &identity);
        let file = match self.text(&path) {
            Ok(text) => Some(self.add(path.display().to_string(), text)),
            Err(cause) => {
                self.unreadable(&path, &cause, import);
                None
            }
        };
        if let Some(file) = file {
            let directory = self.directory(&path, &identity);
            #[cfg(feature = "transform")]
            self.units[file].directory.clone_from(&directory);
            self.on_chain.insert(file);
            self.chain.push(Link {
                file,
                directory,
                started: 0,
            });
        }
        self.known.insert(identity, file);
        file
    }

    fn text(&mut self, path: &Path) -> io::Result<String> {
        if self.known.len() >= MAX_FILES {
            let cause = format!("the build has reached the limit of {MAX_FILES} files");
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
        }
        self.read.push(path.to_owned());
        let bytes = self.files.read(path)?;
        if bytes.len() > MAX_FILE_SIZE {
            return Err(too_large());
        }
        decode(&bytes).map_err(io::Error::other)
    }

    /// The path without its `dir/..`, unless a link makes that another file. Otherwise paths would
    /// grow along a chain of imports.
    fn tidied(&mut self, path: &Path, identity: &Path) -> PathBuf {
        let mut tidy = PathBuf::new();
        for part in path.components() {
            if part == Component::ParentDir && tidy.file_name().is_some() {
                tidy.pop();
            } else if part != Component::CurDir {
                tidy.push(part);
            }
        }
        let is_same = tidy == path
            || self
                .files
                .identity(&tidy)
                .is_ok_and(|same| same == identity);
        if is_same { tidy } else { path.to_owned() }
    }

    /// Where a file's imports are looked for first. A link to a file does not move that place, or
    /// the file's meaning would depend on the name by which it was reached first.
    fn directory(&mut self, path: &Path, identity: &Path) -> PathBuf {
        let written = path.parent().unwrap_or(path);
        let real = identity.parent().unwrap_or(identity);
        let directory = self.files.identity(&written.join("."));
        let is_link = directory.is_ok_and(|directory| directory != real);
        if is_link { real } else { written }.to_owned()
    }

    pub(super) fn follow_imports(&mut self) {
        while let Some(link) = self.chain.last_mut() {
            let file = link.file;
            let Some(import) = self.units[file].module.imports.get(link.started) else {
                self.chain.pop();
                self.on_chain.remove(&file);
                self.order.push(file);
                continue;
            };
            link.started += 1;
            let (span, written, directory) =
                (import.span, import.path.clone(), link.directory.clone());
            let Some((path, identity)) = self.find(&directory, &written, span) else {
                continue;
            };
            match self.known.get(&identity) {
                Some(&Some(target)) if self.on_chain.contains(&target) => self.cycle(target),
                _ => {
                    let target = self.open(&path, identity, Some(span));
                    self.units[file].imports.extend(target);
                }
            }
        }
    }

    /// The path and identity of an imported file.
    pub(super) fn find(
        &mut self,
        directory: &Path,
        written: &str,
        span: Span,
    ) -> Option<(PathBuf, PathBuf)> {
        let mut tried = vec![directory.join(written)];
        for path in self.include_dirs.iter().map(|dir| dir.join(written)) {
            if !tried.contains(&path) {
                tried.push(path);
            }
        }
        for path in &tried {
            match self.files.identity(path) {
                Ok(identity) => return Some((path.clone(), identity)),
                Err(cause) => {
                    if !matches!(
                        cause.kind(),
                        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
                    ) {
                        self.unreadable(path, &cause, Some(span));
                        return None;
                    }
                }
            }
        }
        let mut error = Diagnostic::new(Kind::Import, format!("cannot find `{written}`"))
            .label(span, "no such file");
        for path in &tried {
            error = error.note(format!("looked for `{}`", path.display()));
        }
        let completed = format!("{written}.plr");
        if self.files.identity(&directory.join(&completed)).is_ok() {
            error = error.help(format!("did you mean `{completed}`?"));
        }
        self.fail(error);
        None
    }

    /// Reports that the last file of the chain imports `target`, which is on it.
    fn cycle(&mut self, target: FileId) {
        const SHOWN_AT_EACH_END: usize = 4;
        let length = self
            .chain
            .iter()
            .rev()
            .take_while(|link| link.file != target)
            .count()
            + 1;
        let name = self.sources.path(target);
        let mut error = Diagnostic::new(
            Kind::Import,
            format!("import cycle: `{name}` imports itself"),
        );
        for (step, link) in self.chain.iter().rev().take(length).enumerate() {
            if step < SHOWN_AT_EACH_END || length - step <= SHOWN_AT_EACH_END {
                let import = &self.units[link.file].module.imports[link.started - 1];
                let label = format!("`{}` imports this", self.sources.file_name(link.file));
                error = error.label(import.span, label);
            }
        }
        self.fail(error.help(
            "move what these files share into one of its own, and add to its rules with `extend`",
        ));
    }
}
