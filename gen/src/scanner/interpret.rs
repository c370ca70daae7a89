//! Scans from tables, as the generated code would.

use super::{Scanner, Tables};
use crate::runtime::lexeme::{END, Lexeme, NO_MATCH};
use crate::runtime::scan_hooks::{Hooks, answered_end};
use crate::runtime::scan_lines::Lines;
use crate::runtime::scan_notes::Notes;
use crate::runtime::scan_tables::{self, Search, has};
use crate::specialize::{TerminalId, TerminalSet};

/// What keeps scanning linear. It serves one input, which may grow.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    lines: Lines,
    notes: Notes,
}

impl Scanner {
    /// Passes over skips from `from`, and scans one of `set`. `last_end` is the end of the last
    /// token with text, or 0. A scanner of text must be given UTF-8.
    pub(crate) fn scan(
        &self,
        input: &[u8],
        set: &TerminalSet,
        last_end: usize,
        from: usize,
        memo: &mut Memo,
        hooks: &mut impl Hooks,
    ) -> Lexeme {
        let mut set = set.words().to_vec();
        let mut start = from;
        loop {
            let (terminal, end) = self.call(input, &set, start, hooks).unwrap_or_else(|| {
                let before = memo.lines.before(input, last_end, start);
                let mut search = Search::new(input, &set, before, &mut memo.notes);
                let found = search.longest(&self.tables(), start);
                if search.reached_end {
                    hooks.reached_end();
                }
                match found {
                    (NO_MATCH, _) if start == input.len() && has(&set, END) => (END, start),
                    (NO_MATCH, _) => {
                        let inserted = self.insertion(input, &set, before, start);
                        (inserted.unwrap_or(NO_MATCH), start)
                    }
                    _ => found,
                }
            });
            if !self.skips.contains(TerminalId(terminal.into())) {
                return Lexeme {
                    terminal,
                    start,
                    end,
                };
            }
            hooks.narrow(&mut set, terminal);
            start = end;
        }
    }

    /// The inserted candidate that would go in at `at`.
    #[cfg(test)]
    pub(crate) fn inserted_at(
        &self,
        input: &[u8],
        set: &TerminalSet,
        last_end: usize,
        at: usize,
    ) -> Option<u16> {
        let before = Lines::default().before(input, last_end, at);
        self.insertion(input, &set.words(), before, at)
    }

    fn call(
        &self,
        input: &[u8],
        set: &[u64],
        at: usize,
        hooks: &mut impl Hooks,
    ) -> Option<(u16, usize)> {
        let mut candidates = self.functions.iter().filter(|id| has(set, id.0 as u16));
        candidates.find_map(|&id| {
            let (is_text, is_skip) = (!self.alphabet.is_bytes, self.skips.contains(id));
            let length = hooks.call(id.0 as u16, at);
            Some((
                id.0 as u16,
                answered_end(input, at, length, is_text, is_skip)?,
            ))
        })
    }

    fn insertion(&self, input: &[u8], set: &[u64], before: u8, at: usize) -> Option<u16> {
        let (class, _) = self.tables().class(input, at);
        let mut fitting = self.inserted.iter();
        let (id, _) = fitting
            .find(|(id, guard)| has(set, id.0 as u16) && guard.holds[class] & before != 0)?;
        Some(id.0 as u16)
    }

    fn tables(&self) -> scan_tables::Tables<'_> {
        let tables = self.tables.get_or_init(|| Tables::new(self, true));
        scan_tables::Tables {
            byte_classes: &tables.byte_classes,
            wide_firsts: &tables.wide_firsts,
            wide_classes: &tables.wide_classes,
            end_class: tables.end_class,
            found: tables.found,
            states: &tables.states,
            cells: &tables.cells,
            rows: &tables.rows,
            lists: &tables.lists,
            accepts: &tables.accepts,
            holds: &tables.holds,
        }
    }
}
