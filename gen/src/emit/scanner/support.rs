//! The tables, helpers and runtime modules that a scanner's code needs.

use super::Options;
use super::code::array;
use super::syntax::Needs;
use crate::scanner::{Scanner, Tables, wide_runs};

const LINES: &str = include_str!("../../runtime/scan_lines.rs");
const NOTES: &str = include_str!("../../runtime/scan_notes.rs");
const RUNS: &str = include_str!("../../runtime/scan_runs.rs");
const TABLES: &str = include_str!("../../runtime/scan_tables.rs");
const WIDE: &str = include_str!("../../runtime/scan_wide.rs");

const TESTS: &str = "\
#[allow(dead_code)]
#[inline(always)]
fn has(set: &Set, terminal: usize) -> bool {
    set[terminal / 64] & (1 << (terminal % 64)) != 0
}

#[allow(dead_code)]
#[inline(always)]
fn follows<const N: usize>(bytes: &[u8], at: usize, text: &[u8; N]) -> bool {
    bytes.get(at..).and_then(<[u8]>::first_chunk) == Some(text)
}

";

const WIDE_CLASS: &str = "\
#[inline(always)]
fn wide_class(bytes: &[u8], at: usize) -> (u16, usize) {
    scan_wide::wide_class(&WIDE_FIRSTS, &WIDE_CLASSES, bytes, at)
}

";

pub(super) fn write(scanner: &Scanner, options: &Options, needs: &Needs, out: &mut String) {
    out.push_str(TESTS);
    for (index, kinds) in needs.kinds.chunks(8).enumerate() {
        let mut table = [0u8; 256];
        for (bit, bytes) in kinds.iter().enumerate() {
            for &byte in bytes {
                table[usize::from(byte)] |= 1 << bit;
            }
        }
        array(&format!("KINDS_{index}"), "u8", &table, out);
    }
    if needs.wide_classes {
        out.push_str(WIDE_CLASS);
    }
    if needs.tables {
        tables(&Tables::new(scanner, options.streams), options, out);
    } else if needs.wide_classes {
        let (firsts, classes) = wide_runs(&scanner.alphabet);
        wide_tables(&firsts, &classes, out);
    }
    let needs_wide = needs.width || needs.wide_classes || needs.tables;
    for (is_needed, name, source) in [
        (needs.lines, "scan_lines", LINES),
        (needs.tables, "scan_notes", NOTES),
        (needs.runs, "scan_runs", RUNS),
        (needs.tables, "scan_tables", TABLES),
        (needs_wide, "scan_wide", WIDE),
    ] {
        if is_needed {
            module(name, source, out);
        }
    }
}

fn wide_tables(firsts: &[u32], classes: &[u16], out: &mut String) {
    array("WIDE_FIRSTS", "u32", firsts, out);
    array("WIDE_CLASSES", "u16", classes, out);
}

fn tables(tables: &Tables, options: &Options, out: &mut String) {
    let (progress, longest) = match options.streams {
        true => (
            ", progress: Option<&mut lexeme::Progress>",
            "match progress { Some(progress) => search.resume(&TABLES, progress), None => search.longest(&TABLES, start) }",
        ),
        false => ("", "search.longest(&TABLES, start)"),
    };
    let (end_class, found) = (tables.end_class, tables.found);
    out.push_str(&format!(
        "\
#[inline(never)]
fn search(bytes: &[u8], set: &Set, before: u8, start: usize, notes: &mut Notes{progress}) -> (u16, usize, bool) {{
    let mut search = scan_tables::Search::new(bytes, set, before, notes);
    let (terminal, end) = {longest};
    (terminal, end, search.reached_end)
}}

static TABLES: scan_tables::Tables<'static> = scan_tables::Tables {{
    byte_classes: &BYTE_CLASSES,
    wide_firsts: &WIDE_FIRSTS,
    wide_classes: &WIDE_CLASSES,
    end_class: {end_class},
    found: {found},
    states: &STATES,
    cells: &CELLS,
    rows: &ROWS,
    lists: &LISTS,
    accepts: &ACCEPTS,
    holds: &HOLDS,
}};

"
    ));
    array("BYTE_CLASSES", "u16", &tables.byte_classes, out);
    wide_tables(&tables.wide_firsts, &tables.wide_classes, out);
    array("STATES", "[u32; 4]", &tables.states, out);
    array("CELLS", "[u16; 2]", &tables.cells, out);
    array("ROWS", "u16", &tables.rows, out);
    array("LISTS", "u16", &tables.lists, out);
    array("ACCEPTS", "[u32; 3]", &tables.accepts, out);
    array("HOLDS", "u8", &tables.holds, out);
}

/// Copies a runtime file without its comments.
fn module(name: &str, source: &str, out: &mut String) {
    out.push_str(&format!("#[allow(dead_code)]\nmod {name} {{\n"));
    let lines = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    for line in lines.skip_while(|line| line.is_empty()) {
        out.push_str(if line.is_empty() { "" } else { "    " });
        out.push_str(line);
        out.push('\n');
    }
    out.push_str("}\n\n");
}
