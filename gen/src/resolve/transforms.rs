//! The grammars that a transformation names. They are not its imports, but parsers of their own.

use super::Resolved;
use super::imports::Importer;
use crate::diagnostic::FileId;
use crate::syntax::{Name, Transformation};
use crate::util::Map;

/// A transformation, with each file that it names as a position among the roots.
#[derive(Clone)]
pub(crate) struct Linked {
    pub written: Transformation,
    pub source: usize,
    pub target: usize,
    pub then: Option<usize>,
}

impl Resolved {
    pub(crate) fn transformation(&self, root: usize) -> Option<&Linked> {
        self.transformations.get(&self.roots[root].0)
    }
}

impl Importer<'_> {
    /// Reads the files that the roots' transformations name, and adds them to the roots.
    pub(super) fn link(&mut self, roots: &mut Vec<FileId>) -> Map<FileId, Linked> {
        let mut links = Map::default();
        let mut next = 0;
        while let Some(&file) = roots.get(next) {
            next += 1;
            let Some(written) = self.units[file].module.transformation.take() else {
                continue;
            };
            let mut root = |name: Option<&Name>| {
                let named = name.map_or(Some(file), |name| self.read_beside(file, name))?;
                let known = roots.iter().position(|&root| root == named);
                roots.extend(known.is_none().then_some(named));
                known.or(Some(roots.len() - 1))
            };
            let ends = (root(written.source.as_ref()), root(written.target.as_ref()));
            let then = written.then.as_ref().and_then(|name| root(Some(name)));
            if let (Some(source), Some(target)) = ends {
                let linked = Linked {
                    written,
                    source,
                    target,
                    then,
                };
                links.insert(file, linked);
            }
        }
        links
    }

    fn read_beside(&mut self, file: FileId, name: &Name) -> Option<FileId> {
        let directory = self.units[file].directory.clone();
        let (path, identity) = self.find(&directory, &name.text, name.span)?;
        let named = self.open(&path, identity, Some(name.span));
        self.follow_imports();
        named
    }
}
