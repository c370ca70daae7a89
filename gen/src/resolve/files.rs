//! Where grammar files come from.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::syntax::MAX_FILE_SIZE;

pub(crate) trait Files {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;

    /// A path that is equal for all the ways to name one file. It fails if there is no such file.
    fn identity(&mut self, path: &Path) -> io::Result<PathBuf>;
}

pub(crate) struct Disk;

impl Files for Disk {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        // Checked before opening, which would wait for ever on a pipe without a writer.
        let metadata = std::fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(io::Error::other("it is a directory"));
        }
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let limit = MAX_FILE_SIZE as u64;
        if metadata.len() > limit {
            return Err(too_large());
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path)?
            .take(limit + 1)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        // A pipe has no canonical path, and `read` is to say what is wrong with it.
        path.canonicalize()
            .or_else(|_| path.metadata().map(|_| path.to_owned()))
    }
}

pub(super) fn too_large() -> io::Error {
    let reason = format!("it is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, reason)
}

/// Files that a test spells out.
#[cfg(any(test, feature = "cli"))]
pub(crate) struct Memory(crate::util::Map<PathBuf, Vec<u8>>);

#[cfg(any(test, feature = "cli"))]
impl Memory {
    pub(crate) fn new(files: &[(&str, &str)]) -> Self {
        let entry = |&(path, text): &(&str, &str)| (PathBuf::from(path), Vec::from(text));
        Self(files.iter().map(entry).collect())
    }
}

#[cfg(any(test, feature = "cli"))]
impl Files for Memory {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let path = self.identity(path)?;
        Ok(self.0[&path].clone())
    }

    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        let mut plain = PathBuf::new();
        for part in path.components() {
            match part {
                std::path::Component::CurDir => {}
                std::path::Component::ParentDir => drop(plain.pop()),
                part => plain.push(part),
            }
        }
        let exists = self.0.contains_key(&plain);
        exists
            .then_some(plain)
            .ok_or(io::ErrorKind::NotFound.into())
    }
}
