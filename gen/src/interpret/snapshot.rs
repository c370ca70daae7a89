//! All that one load saw of the file system, so that it can be compared and repeated.

use std::io;
use std::path::{Path, PathBuf};

use crate::resolve::Files;
use crate::util::Map;

/// `None` stands for a failure, so a file that appears is a change too.
#[derive(Clone, Default)]
pub(super) struct Snapshot {
    identities: Map<PathBuf, Option<PathBuf>>,
    contents: Map<PathBuf, Option<Vec<u8>>>,
}

impl Snapshot {
    /// Contents are compared, since two saves can have one timestamp.
    pub(super) fn is_current(&self, files: &mut dyn Files) -> bool {
        let (mut identities, mut contents) = (self.identities.iter(), self.contents.iter());
        identities.all(|(path, old)| files.identity(path).ok() == *old)
            && contents.all(|(path, old)| files.read(path).ok() == *old)
    }
}

impl Files for Snapshot {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let known = self.contents.get(path).cloned().flatten();
        known.ok_or(io::ErrorKind::NotFound.into())
    }

    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        let known = self.identities.get(path).cloned().flatten();
        known.ok_or(io::ErrorKind::NotFound.into())
    }
}

pub(super) struct Recorder<'r> {
    pub files: &'r mut (dyn Files + Send),
    pub snapshot: &'r mut Snapshot,
}

impl Files for Recorder<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let read = self.files.read(path);
        let contents = &mut self.snapshot.contents;
        contents.insert(path.to_owned(), read.as_ref().ok().cloned());
        read
    }

    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        let found = self.files.identity(path);
        let identities = &mut self.snapshot.identities;
        identities.insert(path.to_owned(), found.as_ref().ok().cloned());
        found
    }
}
