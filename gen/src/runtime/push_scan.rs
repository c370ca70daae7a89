//! Scans a text that grows. A scan that runs into the end leaves a bookmark, so that a long token or
//! a long run of skips is not read again for every chunk.

use super::alloc::vec::Vec;
use super::lexeme::{Lexeme, Progress};
use super::scan_hooks::Hooks;
use super::sets;
use super::stack::Cursor;
use super::tables::Tables;

/// Each unsettled token takes up to three. Later ones are scanned afresh.
const MOST_BOOKMARKS: usize = 24;

/// The tables and the scanner. The default value remembers nothing of any input.
pub trait Lexicon: Tables + Default {
    type Input: AsRef<[u8]> + ?Sized;
    type Set: AsMut<[u64]> + AsRef<[u64]> + Copy + Eq + 'static;

    fn candidates(&self, state: u32) -> Self::Set;
    fn nameable(&self) -> Self::Set;
    fn narrowings(&self, _state: u32) -> &'static [(Self::Set, Self::Set)] {
        &[]
    }
    /// The next lexeme among the bookmark's `set`, from its `start`. The bookmark is the hooks.
    fn scan(
        &mut self,
        input: &Self::Input,
        last_end: usize,
        bookmark: &mut Bookmark<Self::Set>,
    ) -> Lexeme;
}

/// The last point of a scan that no further input can affect.
#[derive(Clone, Copy)]
pub struct Bookmark<Set: 'static> {
    /// What the skips before `start` have left of the candidates.
    pub set: Set,
    pub start: usize,
    progress: Progress,
    narrowings: &'static [(Set, Set)],
    reached_end: bool,
}

impl<Set: AsMut<[u64]> + AsRef<[u64]>> Hooks for Bookmark<Set> {
    fn narrow(&mut self, set: &mut [u64], skip: u16) {
        sets::narrow(set, skip, self.narrowings);
        if !self.reached_end {
            self.set.as_mut().copy_from_slice(set);
        }
    }

    fn reached_end(&mut self) {
        self.reached_end = true;
    }

    fn begin(&mut self, start: usize) -> bool {
        if !self.reached_end && start != self.start {
            (self.start, self.progress) = (start, Progress::new(start));
        }
        !self.reached_end && self.progress.at > start
    }

    fn progress(&mut self) -> Option<&mut Progress> {
        (!self.reached_end).then_some(&mut self.progress)
    }
}

/// The state, the place and the candidates with which a scan began.
type Question<Set> = (u32, usize, Set);

type Bookmarks<Set> = Vec<(Question<Set>, Bookmark<Set>)>;

pub struct Stream<L: Lexicon> {
    pub lexicon: L,
    earlier: Bookmarks<L::Set>,
    latest: Bookmarks<L::Set>,
}

impl<L: Lexicon> Default for Stream<L> {
    fn default() -> Self {
        Self {
            lexicon: L::default(),
            earlier: Vec::new(),
            latest: Vec::new(),
        }
    }
}

impl<L: Lexicon> Stream<L> {
    /// The input has grown. Bookmarks that the last round did not renew are dropped.
    pub fn next_round(&mut self) {
        core::mem::swap(&mut self.earlier, &mut self.latest);
        self.latest.clear();
    }

    /// The lexeme after `at`, and whether more input could have changed it.
    pub fn scan(&mut self, input: &L::Input, set: L::Set, at: Cursor) -> (Lexeme, bool) {
        let question = (at.state, at.last_end, set);
        let known = self.earlier.iter().find(|(asked, _)| *asked == question);
        let mut bookmark = known.map_or(self.bookmark(set, at, at.last_end), |known| known.1);
        let lexeme = self.lexicon.scan(input, at.last_end, &mut bookmark);
        let is_open = core::mem::take(&mut bookmark.reached_end);
        if is_open && self.latest.len() < MOST_BOOKMARKS {
            self.latest.push((question, bookmark));
        }
        (lexeme, is_open)
    }

    /// The end of whatever token stands at `start`, acceptable or not.
    pub fn end_of_any(&mut self, input: &L::Input, at: Cursor, start: usize) -> usize {
        let mut bookmark = self.bookmark(self.lexicon.nameable(), at, start);
        self.lexicon.scan(input, at.last_end, &mut bookmark).end
    }

    fn bookmark(&self, set: L::Set, at: Cursor, start: usize) -> Bookmark<L::Set> {
        Bookmark {
            set,
            start,
            progress: Progress::new(start),
            narrowings: self.lexicon.narrowings(at.state),
            reached_end: false,
        }
    }
}
