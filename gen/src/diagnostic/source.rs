//! The text of grammar files, and places in it.

use crate::util::{IdVec, define_id};

define_id!(FileId);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

#[derive(Debug)]
struct Source {
    path: String,
    text: String,
    line_starts: Vec<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: IdVec<FileId, Source>,
}

impl Sources {
    pub(crate) fn add(&mut self, path: String, text: String) -> FileId {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        self.files.push(Source {
            path,
            text,
            line_starts,
        })
    }

    /// The path as diagnostics show it. It may be absolute, so it never goes into the output.
    pub(crate) fn path(&self, file: FileId) -> &str {
        &self.files[file].path
    }

    /// The last part of the path, which is the same on every machine.
    pub(crate) fn file_name(&self, file: FileId) -> &str {
        let path = self.path(file);
        path.rsplit(['/', '\\']).next().unwrap_or(path)
    }

    pub(crate) fn text(&self, file: FileId) -> &str {
        &self.files[file].text
    }

    pub(crate) fn snippet(&self, span: Span) -> &str {
        &self.text(span.file)[span.start as usize..span.end as usize]
    }

    /// The line on which the span starts, counted from 1.
    pub(crate) fn line(&self, span: Span) -> usize {
        let starts = &self.files[span.file].line_starts;
        starts.partition_point(|&start| start <= span.start)
    }
}
