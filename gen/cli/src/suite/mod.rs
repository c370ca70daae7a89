//! The files of `parlour test`. Users keep them for good: version 1 must always be read as it is now.

mod cases;
pub mod diff;
mod saved;
mod update;

use std::fs;
use std::path::{Path, PathBuf};

pub use cases::{Case, Outcome};

use crate::failure::Failure;
use saved::Saved;

pub struct Suite {
    path: PathBuf,
    saved: Saved,
    grammar: String,
    pub cases: Vec<Case>,
}

impl Suite {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let fault = |cause| Failure::Message(format!("{}: {cause}", path.display()));
        let bytes = fs::read(path).map_err(|cause| unreadable(path, &cause))?;
        let saved = Saved::new(bytes).map_err(fault)?;
        let (grammar, cases) = cases::read(&saved.text).map_err(fault)?;
        Ok(Self {
            path: path.to_owned(),
            saved,
            grammar,
            cases,
        })
    }

    pub fn grammar(&self) -> PathBuf {
        self.path
            .parent()
            .unwrap_or(Path::new(""))
            .join(&self.grammar)
    }

    pub fn line_of(&self, case: &Case) -> usize {
        cases::line(&self.saved.text, case.fields[0].offset)
    }

    /// Gives the cases at these positions new outcomes. On failure the file is as it was.
    pub fn update(&self, changes: &[(usize, Outcome)]) -> Result<(), Failure> {
        let written = update::text(&self.saved.text, &self.cases, changes)
            .and_then(|text| self.saved.write(&self.path, &text));
        let path = self.path.display();
        written.map_err(|cause| Failure::Message(format!("cannot update `{path}`: {cause}")))
    }
}

/// The files named, and the `*.test.yaml` under the directories named.
pub fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let found = search(path)?;
        if found.is_empty() {
            let message = format!("there is no `*.test.yaml` under `{}`", path.display());
            return Err(Failure::Message(message));
        }
        files.extend(found);
    }
    Ok(files)
}

/// Links to directories are not followed, since they may go round.
fn search(top: &Path) -> Result<Vec<PathBuf>, Failure> {
    let (mut open, mut found) = (vec![top.to_owned()], Vec::new());
    while let Some(directory) = open.pop() {
        let entries = fs::read_dir(&directory).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        for entry in entries.map_err(|cause| unreadable(&directory, &cause))? {
            let (name, path) = (
                entry.file_name().to_string_lossy().to_lowercase(),
                entry.path(),
            );
            if name.starts_with('.') || name == "target" || name == "node_modules" {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                open.push(path);
            } else if name.ends_with(".test.yaml") || name.ends_with(".test.yml") {
                found.push(path.strip_prefix(".").unwrap_or(&path).to_owned());
            }
        }
    }
    found.sort();
    Ok(found)
}

fn unreadable(path: &Path, cause: &std::io::Error) -> Failure {
    Failure::Message(format!("cannot read `{}`: {cause}", path.display()))
}
