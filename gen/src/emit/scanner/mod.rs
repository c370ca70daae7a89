//! A `Scanner` -> the body of the output's `mod scanner`.
//!
//! The automaton becomes code, which decides nearly every token. It leaves to tables what is rare
//! or large: a search that has read far in vain, a word that takes a probe to settle, the end of a
//! stream, and the parts of an automaton that would make rustc slow.

mod code;
mod inserted;
mod layout;
mod plan;
mod space;
mod split;
mod states;
mod support;
mod syntax;
#[cfg(test)]
mod tests;

use code::{Code, block, line};
use syntax::{Needs, number_pattern};

use crate::scanner::Scanner;
use crate::specialize::TerminalId;
use crate::util::Id;

/// Which of the optional `Hooks` the scanner calls.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    /// `narrow`, after each skip.
    pub narrows: bool,
    /// `reached_end`, whenever more input could have changed the answer; `begin` and `progress`.
    pub streams: bool,
    /// No hook: each match of a skip goes into `Memo::skips`.
    pub notes_skips: bool,
}

/// The code has one shape for all grammars, so a small one leaves parts of it idle.
const ALLOW: &str = "#[allow(unused, clippy::complexity, clippy::style, clippy::never_loop)]";

const SCAN: &str = "/// Passes over skips from `from`, and scans one of `set`. \
    `last_end` ends the last token with text, or is 0.";
const RARELY: &str =
    "/// The same by the tables, if there are any, so that the code is compiled once.";

/// The module refers to its siblings `lexeme`, `scan_hooks` and `alloc`.
pub(crate) fn write(scanner: &Scanner, options: &Options) -> String {
    let text = if scanner.alphabet.is_bytes {
        "[u8]"
    } else {
        "str"
    };
    let (states, mut needs) = states::write(scanner, options);
    let mut items = vec![scan(scanner, options, text, states, &mut needs)];
    if !scanner.inserted.is_empty() {
        items.extend(inserted::write(scanner, text, &mut needs));
    }
    let mut out = header(scanner, options, &needs);
    for item in items {
        code::print(&item, 0, &mut out);
        out.push('\n');
    }
    support::write(scanner, options, &needs, &mut out);
    out.pop();
    out
}

fn header(scanner: &Scanner, options: &Options, needs: &Needs) -> String {
    let only_if = |is_needed: bool, text: &'static str| if is_needed { text } else { "" };
    let words = scanner.terminal_count.div_ceil(64);
    [
        "use super::lexeme::{END, Lexeme, NO_MATCH};\n",
        "use super::scan_hooks::Hooks;\n",
        only_if(needs.tables, "use super::{alloc, lexeme};\n"),
        only_if(needs.lines, "use scan_lines::Lines;\n"),
        only_if(needs.tables, "use scan_notes::Notes;\n"),
        &format!(
            "\n/// A bit for each terminal that is a candidate.\npub type Set = [u64; {words}];\n\n"
        ),
        only_if(
            needs.tables,
            "/// Stands for a match that only the tables can settle.\n",
        ),
        only_if(needs.tables, "const UNSURE: u16 = END;\n\n"),
        "/// What keeps scanning linear. It serves one input, which may grow.\n",
        "#[derive(Default)]\npub struct Memo {",
        only_if(needs.lines, "\n    lines: Lines,"),
        only_if(needs.tables, "\n    notes: Notes,"),
        only_if(
            options.notes_skips,
            "\n    pub skips: super::Vec<(usize, usize, u16)>,",
        ),
        only_if(needs.lines || needs.tables || options.notes_skips, "\n"),
        "}\n\n",
    ]
    .concat()
}

fn bytes_of_input(scanner: &Scanner) -> &'static str {
    if scanner.alphabet.is_bytes {
        "input"
    } else {
        "input.as_bytes()"
    }
}

fn scan(
    scanner: &Scanner,
    options: &Options,
    text: &str,
    states: Vec<Code>,
    needs: &mut Needs,
) -> Vec<Code> {
    let mut round = Vec::new();
    if let Some(space) = space::find(scanner, options) {
        round = needs.space(&space);
    }
    round.push(line("start = at;"));
    round.extend(calls(scanner, options));
    round.push(line("let (mut best, mut end) = (NO_MATCH, at);"));
    let resume = line("if hooks.begin(start) { best = UNSURE; break 'run; }");
    let leave = line("if BY_TABLES { best = UNSURE; break 'run; }");
    let openings = [
        options.streams.then_some(resume),
        needs.tables.then_some(leave),
    ];
    let run = openings.into_iter().flatten().chain(states);
    round.push(Code::Block("'run:".into(), run.collect()));
    if needs.tables {
        round.push(search(scanner, options, needs));
    }
    round.extend(fallback(scanner, options));

    let mut body = vec![line(format!("let bytes = {};", bytes_of_input(scanner)))];
    if options.narrows {
        body.extend([
            line("let mut narrowed = *set;"),
            line("let set = &mut narrowed;"),
        ]);
    }
    body.extend([
        line("let (mut start, mut at) = (from, from);"),
        Code::Block("let terminal = 'scan: loop".into(), round),
        line("Lexeme { terminal, start, end: at }"),
    ]);
    let signature = format!(
        "(input: &{text}, set: &Set, last_end: usize, from: usize, memo: &mut Memo, \
         hooks: &mut impl Hooks) -> Lexeme"
    );
    let mut items = vec![
        line(ALLOW),
        line(super::writer::INLINE_IN_RELEASE),
        Code::Block(
            format!("pub fn scan_by<const BY_TABLES: bool>{signature}"),
            body,
        ),
    ];
    for (name, by_tables, doc) in [("scan", false, SCAN), ("scan_rarely", needs.tables, RARELY)] {
        let call = format!("scan_by::<{by_tables}>(input, set, last_end, from, memo, hooks)");
        items.extend([
            line(doc),
            line("#[allow(dead_code)]"),
            line("#[inline(always)]"),
        ]);
        items.push(Code::Block(
            format!("pub fn {name}{signature}"),
            vec![line(call)],
        ));
    }
    items
}

/// Asks the `scan` tokens and skips.
fn calls(scanner: &Scanner, options: &Options) -> Vec<Code> {
    let call = |&terminal: &TerminalId| {
        let (id, is_skip) = (terminal.0, scanner.skips.contains(terminal));
        let is_text = !scanner.alphabet.is_bytes;
        let arguments = format!("bytes, at, hooks.call({id}, at), {is_text}, {is_skip}");
        let head = format!("if let Some(end) = super::scan_hooks::answered_end({arguments})");
        let mut body = vec![line("at = end;")];
        body.extend(states::finish(terminal, scanner, options));
        Code::Block(format!("if has(set, {id})"), vec![Code::Block(head, body)])
    };
    scanner.functions.iter().map(call).collect()
}

/// Asks the tables if the code could not tell, or has read so far in vain that notes are due.
fn search(scanner: &Scanner, options: &Options, needs: &mut Needs) -> Code {
    let guards = &scanner.machine.guards;
    let reads_lines = guards.iter().any(|guard| guard.reads_lines());
    needs.lines |= reads_lines;
    let before = match (reads_lines, guards.iter().any(|guard| guard.reads_before())) {
        (true, _) => "memo.lines.before(bytes, last_end, start)",
        (false, true) => "if start == 0 { 4 } else { 1 }",
        (false, false) => "1",
    };
    let mut body = vec![
        line(format!("let before = {before};")),
        line(match options.streams {
            true => {
                "let found = search(bytes, set, before, start, &mut memo.notes, hooks.progress());"
            }
            false => "let found = search(bytes, set, before, start, &mut memo.notes);",
        }),
        line("(best, end) = (found.0, found.1);"),
    ];
    if options.streams {
        body.push(block("if found.2", vec![line("hooks.reached_end();")]));
    }
    let test = match scanner.overshoots.contains(&true) {
        true => "if best == UNSURE || at - end > scan_notes::BLOCK",
        false => "if best == UNSURE",
    };
    Code::Block(test.into(), body)
}

/// Goes back to the best match, if there is one.
fn fallback(scanner: &Scanner, options: &Options) -> Vec<Code> {
    let mut code = vec![line("at = end;")];
    if !scanner.skips.is_empty() {
        let skips = number_pattern(scanner.skips.iter().map(Id::index));
        let body = states::after_skip("best", options);
        code.push(block(format!("if matches!(best, {skips})"), body));
    }
    code.push(block(
        "if best != NO_MATCH",
        vec![line("break 'scan best;")],
    ));
    code.push(block(
        "if at == bytes.len() && set[0] & 1 != 0",
        vec![line("break 'scan END;")],
    ));
    let lines = if inserted::reads_lines(scanner) {
        ", &mut memo.lines"
    } else {
        ""
    };
    code.push(line(match scanner.inserted.is_empty() {
        true => "break 'scan NO_MATCH;".to_owned(),
        false => {
            format!("break 'scan insertion(bytes, set, last_end, at{lines}).unwrap_or(NO_MATCH);")
        }
    }));
    code
}
