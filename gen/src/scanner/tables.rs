//! A `Machine` packed into the arrays that `runtime::scan_tables` reads, which describes them.

use super::Scanner;
use super::alphabet::Alphabet;
use super::dfa::Row;
use super::guard::{ANYWHERE, Guard};
use crate::specialize::TerminalSet;
use crate::util::Map;

const DEAD: u16 = u16::MAX;

#[derive(Debug, Default)]
pub(crate) struct Tables {
    pub byte_classes: Vec<u16>,
    pub wide_firsts: Vec<u32>,
    pub wide_classes: Vec<u16>,
    pub end_class: usize,
    pub found: u16,
    pub states: Vec<[u32; 4]>,
    pub cells: Vec<[u16; 2]>,
    pub rows: Vec<u16>,
    pub lists: Vec<u16>,
    pub accepts: Vec<[u32; 3]>,
    pub holds: Vec<u8>,
}

/// The first characters and the classes of the runs beyond ASCII.
pub(crate) fn wide_runs(alphabet: &Alphabet) -> (Vec<u32>, Vec<u16>) {
    let wide = alphabet.runs.iter().filter(|run| alphabet.is_wide(run.1));
    wide.map(|&(first, class)| (first, class as u16)).unzip()
}

impl Tables {
    /// With `sees_end`, every state knows what is ahead of it, which tells exactly whether an
    /// answer depends on the end of the input. Otherwise only those on cycles do.
    pub(crate) fn new(scanner: &Scanner, sees_end: bool) -> Self {
        let (alphabet, machine) = (&scanner.alphabet, &scanner.machine);
        let byte_count = if alphabet.is_bytes { 0x100 } else { 0x80 };
        let byte_classes = (0..byte_count).map(|byte| alphabet.class_of(byte) as u16);
        let (wide_firsts, wide_classes) = wide_runs(alphabet);
        let mut packer = Packer {
            tables: Self {
                byte_classes: byte_classes.collect(),
                wide_firsts,
                wide_classes,
                end_class: alphabet.end(),
                found: machine.dfa.len() as u16,
                rows: vec![DEAD; alphabet.len()],
                lists: vec![0],
                accepts: vec![[0; 3]],
                ..Self::default()
            },
            ..Packer::default()
        };
        let guards: Vec<_> = machine.guards.iter().map(|g| packer.guard(g)).collect();
        let mut accepts_of_label = vec![0];
        for list in &machine.accepts[1..] {
            accepts_of_label.push(packer.tables.accepts.len() as u32);
            for accept in list {
                let (holds, probes) = guards[accept.guard.0 as usize];
                let accept = [accept.terminal.0, holds, probes];
                packer.tables.accepts.push(accept);
            }
            packer.tables.accepts.push([0; 3]);
        }

        packer.pack(&machine.dfa.rows);
        for (state, row) in machine.dfa.rows.iter().enumerate() {
            packer.tables.states[state][2] = accepts_of_label[machine.dfa.labels[state]];
            if sees_end || machine.cycles.is_cyclic[state] {
                let mut ahead = TerminalSet::empty(scanner.terminal_count);
                for edge in row {
                    ahead.add(&machine.live[edge.target]);
                }
                let ahead = ahead.iter().map(|terminal| terminal.0 as u16);
                packer.tables.states[state][3] = packer.list(ahead.collect());
            }
        }
        packer.pack(&machine.probes);
        packer.tables
    }
}

#[derive(Default)]
struct Packer {
    tables: Tables,
    lists: Map<Vec<u16>, u32>,
    /// No cell before this one is worth trying.
    first_free: usize,
}

impl Packer {
    fn list(&mut self, items: Vec<u16>) -> u32 {
        let lists = &mut self.tables.lists;
        *self.lists.entry(items).or_insert_with_key(|items| {
            let start = lists.len() as u32;
            lists.extend(items.iter().chain(&[0]));
            start
        })
    }

    fn guard(&mut self, guard: &Guard) -> (u32, u32) {
        let holds = &mut self.tables.holds;
        let start = holds.len() as u32;
        let settled = guard.sure_befores() | !guard.befores();
        holds.extend(&guard.holds);
        holds.push(ANYWHERE & !settled);
        let found = self.tables.found;
        let probes = guard.probes.iter().map(|&probe| found + probe as u16);
        (start, self.list(probes.collect()))
    }

    /// Appends the states of an automaton. One that loops gets a full row, and a state that
    /// mostly moves as such a one does, like those of keywords, lists only how it differs.
    fn pack(&mut self, rows: &[Row]) {
        let (offset, width) = (self.tables.states.len(), self.tables.end_class);
        let spread = |row: &Row| {
            let mut targets = vec![DEAD; width];
            for edge in row {
                targets[edge.first..=edge.last].fill((offset + edge.target) as u16);
            }
            targets
        };
        let mut full_rows = vec![0; rows.len()];
        for (state, row) in rows.iter().enumerate() {
            if row.iter().any(|edge| edge.target == state) {
                full_rows[state] = self.tables.rows.len();
                self.tables.rows.extend(spread(row));
            }
        }
        for (state, row) in rows.iter().enumerate() {
            let targets = spread(row);
            let loops = row.iter().filter(|edge| full_rows[edge.target] != 0);
            let widest = loops.max_by_key(|edge| (edge.target == state, edge.last - edge.first));
            let mut like = widest.map_or(0, |edge| full_rows[edge.target]);
            let mut differences = self.differences(&targets, like);
            let own_count: usize = row.iter().map(|edge| edge.last - edge.first + 1).sum();
            if own_count < differences.len() {
                (like, differences) = (0, self.differences(&targets, 0));
            }
            let base = self.place(&differences);
            for class in differences {
                self.tables.cells[base + class] = [(offset + state) as u16, targets[class]];
            }
            self.tables.states.push([base as u32, like as u32, 0, 0]);
        }
    }

    fn differences(&self, targets: &[u16], like: usize) -> Vec<usize> {
        let others = &self.tables.rows[like..];
        let mut differences = Vec::new();
        let mut class = 0;
        while class < targets.len() {
            if targets[class] != others[class] {
                differences.push(class);
            }
            class += 1;
        }
        differences
    }

    /// Finds a base at which the cells of all these classes are free, near the end so far.
    fn place(&mut self, classes: &[usize]) -> usize {
        let (cells, width) = (&mut self.tables.cells, self.tables.end_class);
        let is_taken = |cell: usize| cell < cells.len() && cells[cell][0] != DEAD;
        let mut base = 0;
        if let Some(&lowest) = classes.first() {
            self.first_free = self.first_free.max(cells.len().saturating_sub(width + 64));
            while is_taken(self.first_free) {
                self.first_free += 1;
            }
            base = self.first_free.saturating_sub(lowest);
            while classes.iter().any(|class| is_taken(base + class)) {
                base += 1;
            }
        }
        if cells.len() < base + width {
            cells.resize(base + width, [DEAD; 2]);
        }
        base
    }
}
