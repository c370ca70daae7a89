//! Joins the scanner to the parser: each state's candidates, and the checks that only some grammars need.

use super::names::Names;
use super::scanner;
use super::writer::{Writer, comma_list};
use crate::automaton::Candidates;
use crate::resolve::{Input, Matcher};
use crate::scanner::Scanner;
use crate::specialize::{Instances, TerminalSet};
use crate::tables::Tables;

/// Up to this size, each state has its sets to itself, which saves a load for each token.
const DIRECT_BYTES: usize = 4096;
const MOST_WORDS_LISTED: usize = 16;
const WIDE_SET: &str = "\
const fn wide_set(mut filled: &[(usize, u64)]) -> scanner::Set {
    let mut set = [0; size_of::<scanner::Set>() / 8];
    while let [(index, word), rest @ ..] = filled {
        set[*index] = *word;
        filled = rest;
    }
    set
}";

#[derive(Clone, Copy)]
pub(super) struct Scanning<'a> {
    pub instances: &'a Instances<'a>,
    pub names: &'a Names<'a>,
    pub tables: &'a Tables,
    pub scanner: &'a Scanner,
}

impl Scanning<'_> {
    fn any(&self, test: impl Fn(&Candidates) -> bool) -> bool {
        self.tables.candidates.iter().any(test)
    }

    fn doubts_tokens(&self) -> bool {
        self.any(|each| !each.doubtful.is_empty())
    }

    fn doubts_insertions(&self) -> bool {
        self.any(|each| !each.doubtful_if_inserting.is_empty())
    }

    pub(super) fn has_doubts(&self) -> bool {
        self.doubts_tokens() || self.doubts_insertions()
    }

    pub(super) fn narrows(&self) -> bool {
        self.any(|each| !each.narrowings.is_empty())
    }

    pub(super) fn has_functions(&self) -> bool {
        !self.scanner.functions.is_empty()
    }

    pub(super) fn has_empty_tokens(&self) -> bool {
        self.has_functions() || !self.scanner.inserted.is_empty()
    }

    /// With `streams`, the scanner tells when more input could change its answer.
    pub(super) fn module(&self, streams: bool, out: &mut Writer) {
        let has_general_gaps =
            self.instances.skip_sets.len() > 1 && !self.instances.general.starts.is_empty();
        let narrows = self.narrows() || has_general_gaps;
        let options = scanner::Options {
            narrows,
            streams,
            notes_skips: self.instances.terms.grammar.library.is_lossless(),
        };
        let code = scanner::write(self.scanner, &options);
        out.item("mod scanner", |out| out.lines(&code));
    }

    /// Returns how many bytes the arrays take.
    pub(super) fn arrays(&self, out: &mut Writer) -> usize {
        let Tables {
            candidates,
            candidates_of,
            ..
        } = self.tables;
        let set_bytes = 8 * self.scanner.nameable().words().len();
        let is_wide = set_bytes > 8 * MOST_WORDS_LISTED;
        if is_wide {
            out.lines(WIDE_SET);
        }
        let mut bytes = 0;
        let rows: Vec<_> = if candidates_of.len() * set_bytes <= DIRECT_BYTES {
            out.line("#[inline(always)]");
            out.item("fn row(state: u32) -> usize", |out| {
                out.line("state as usize")
            });
            candidates_of.iter().map(|&id| &candidates[id]).collect()
        } else {
            bytes += out.numbers(
                "ROWS",
                &Vec::from_iter(candidates_of.iter().map(|id| id.0.into())),
            );
            out.line("#[inline(always)]");
            out.item("fn row(state: u32) -> usize", |out| {
                out.line("ROWS[state as usize] as usize")
            });
            candidates.iter().collect()
        };
        let mut array = |name: &str, pick: fn(&Candidates) -> TerminalSet| {
            if is_wide {
                out.line("#[allow(long_running_const_eval)]");
            }
            out.open(format!("static {name}: [scanner::Set; {}] = [", rows.len()));
            for some in rows.chunks(64usize.div_ceil(set_bytes)) {
                out.line(comma_list(some.iter().map(|row| set(&pick(row)))) + ",");
            }
            out.close("];");
            bytes += rows.len() * set_bytes;
        };
        array("CANDIDATES", |row| row.all.clone());
        if self.doubts_tokens() {
            array("DOUBTFUL", |row| row.doubtful.clone());
        }
        if self.doubts_insertions() {
            array("UNCERTAIN", |row| {
                let mut uncertain = row.doubtful.clone();
                uncertain.add(&row.doubtful_if_inserting);
                uncertain
            });
        }
        if self.narrows() {
            out.open(format!(
                "static NARROWINGS: [&[(scanner::Set, scanner::Set)]; {}] = [",
                rows.len()
            ));
            for row in &rows {
                let pairs = row
                    .narrowings
                    .iter()
                    .map(|(skips, rest)| format!("({}, {})", set(skips), set(rest)));
                out.line(format!("&[{}],", comma_list(pairs)));
                bytes += 16 + row.narrowings.len() * 2 * set_bytes;
            }
            out.close("];");
        }
        out.line(format!(
            "const NAMEABLE: scanner::Set = {};",
            set(self.scanner.nameable())
        ));
        out.line("");
        bytes
    }

    /// Fields of the parser, each with its first value.
    pub(super) fn fields(&self) -> Vec<(&'static str, &'static str)> {
        let mut fields = vec![("memo: scanner::Memo", "Default::default()")];
        if self.has_doubts() {
            fields.push(("dead_ends: doubts::DeadEnds", "Default::default()"));
        }
        if self.has_functions() {
            fields.push(("empty_tokens: usize", "0"));
        }
        fields
    }

    pub(super) fn write(&self, parser: &str, out: &mut Writer) {
        let hooks = self.hooks(out);
        // Recovery reads every token through `scan_among`, so there it is worth a copy of the code.
        let grammar = self.instances.terms.grammar;
        let mut entries = grammar.entries.iter();
        let second_scan = match entries.any(|entry| grammar.library.rules[entry.rule].recovers) {
            true => "scan",
            false => "scan_rarely",
        };
        let scan = |function: &str, set: &str, from: &str| {
            format!(
                "scanner::{function}(self.input, {set}, at.last_end, {from}, &mut self.memo, &mut {hooks})"
            )
        };
        out.item(format!("impl<'input> {parser}"), |out| {
            out.line("#[inline(never)]");
            out.item(
                "fn scan_among(&mut self, set: &scanner::Set, at: Cursor, from: usize) -> Lexeme",
                |out| {
                    out.line(scan(second_scan, "set", "from"));
                },
            );
        });
        out.item(format!("impl<'input> text::Scan for {parser}"), |out| {
            let is_bytes = matches!(self.instances.terms.grammar.input, Input::Bytes);
            out.item("fn bytes(&self) -> &[u8]", |out| {
                out.line(if is_bytes { "self.input" } else { "self.input.as_bytes()" });
            });
            out.line("#[inline(always)]");
            out.item("fn scan(&mut self, at: Cursor) -> Lexeme", |out| {
                out.line(scan("scan", "&CANDIDATES[row(at.state)]", "at.last_end"));
            });
            out.item("fn rescan(&mut self, at: Cursor, refused: &[u16]) -> Lexeme", |out| {
                out.line("self.scan_among(&sets::without(CANDIDATES[row(at.state)], refused), at, at.last_end)");
            });
            out.item("fn end_of_any(&mut self, at: Cursor, start: usize) -> usize", |out| {
                out.line("self.scan_among(&NAMEABLE, at, start).end");
            });
            if self.has_doubts() {
                self.confirm(out);
            }
            if self.has_functions() {
                out.item("fn is_stalled(&mut self, lexeme: Lexeme) -> bool", |out| {
                    out.line("self.empty_tokens = if lexeme.start == lexeme.end { self.empty_tokens + 1 } else { 0 };");
                    out.line("self.empty_tokens > self.stack_limit()");
                });
            }
        });
    }

    fn confirm(&self, out: &mut Writer) {
        const DOUBTFUL: &str = "sets::has(&DOUBTFUL[row], lexeme.terminal)";
        const UNCERTAIN: &str = "sets::has(&UNCERTAIN[row], lexeme.terminal)";
        const INSERTS: &str =
            "scanner::inserted(self.input, &CANDIDATES[row], at.last_end, lexeme.start).is_some()";
        let test = match (self.doubts_tokens(), self.doubts_insertions()) {
            (true, true) => format!("{UNCERTAIN} && ({DOUBTFUL} || {INSERTS})"),
            (false, true) => format!("{UNCERTAIN} && {INSERTS}"),
            (_, false) => DOUBTFUL.into(),
        };
        out.line("#[inline(always)]");
        out.item("fn confirm<P>(&mut self, entries: &mut [stack::Entry<P>], at: Cursor, lexeme: Lexeme) -> Lexeme", |out| {
            out.line("let row = row(at.state);");
            out.open(format!("if {test} {{"));
            out.line("return doubts::settle(self, |parser| &mut parser.dead_ends, entries, at, lexeme);");
            out.close("}");
            out.line("lexeme");
        });
    }

    /// Defines the scanner's hooks, and returns an expression for them.
    fn hooks(&self, out: &mut Writer) -> String {
        if !self.narrows() && !self.has_functions() {
            return "()".into();
        }
        let grammar = self.instances.terms.grammar;
        let types = super::types::TypeWriter {
            instances: self.instances,
            names: self.names,
        };
        let context = grammar
            .context
            .as_ref()
            .map(|context| types.plain(&context.ty, None));
        out.item("struct Hooks<'input, 'context>", |out| {
            out.line(format!("input: &'input {},", types.text()));
            out.line(format!(
                "context: &'context {},",
                context.as_deref().unwrap_or("()")
            ));
            out.line("state: u32,");
        });
        out.item("impl scan_hooks::Hooks for Hooks<'_, '_>", |out| {
            if self.has_functions() {
                out.item(
                    "fn call(&mut self, terminal: u16, at: usize) -> Option<usize>",
                    |out| self.calls(out),
                );
            }
            if self.narrows() {
                out.line("#[inline]");
                out.item("fn narrow(&mut self, set: &mut [u64], skip: u16)", |out| {
                    out.line("sets::narrow(set, skip, NARROWINGS[row(self.state)]);");
                });
            }
        });
        let context = if context.is_some() {
            "&*self.context"
        } else {
            "&()"
        };
        format!("Hooks {{ input: self.input, context: {context}, state: at.state }}")
    }

    pub(super) fn calls(&self, out: &mut Writer) {
        let grammar = self.instances.terms.grammar;
        out.open("match terminal {");
        for &id in &self.scanner.functions {
            let terminal = self.instances.terminals[id];
            let Some(Matcher::Function(code)) = terminal.token(grammar).map(|token| &token.matcher)
            else {
                continue;
            };
            let context = grammar.library.files[code.span.file].context.as_ref();
            let context = if context.is_some_and(|context| code.mentions(&context.name)) {
                "self.context, "
            } else {
                ""
            };
            let path = self.names.token_path(grammar, terminal).unwrap_or_default();
            out.line(format!(
                "{} => {path}_length({context}self.input, at, &self.input[at..]),",
                id.0
            ));
        }
        out.line("_ => None,");
        out.close("}");
    }
}

/// A wide set is mostly zeros, and rustc would need gigabytes to read thousands of those.
fn set(set: &TerminalSet) -> String {
    let words = set.words();
    if words.len() > MOST_WORDS_LISTED {
        let filled = set.filled_words();
        let filled = filled.map(|(index, word)| format!("({index},{word:#x})"));
        return format!("wide_set(&[{}])", Vec::from_iter(filled).join(","));
    }
    let words = words.iter().map(|word| match word {
        0 => "0".into(),
        _ => format!("{word:#x}"),
    });
    format!("[{}]", Vec::<String>::from_iter(words).join(","))
}
