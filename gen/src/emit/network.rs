//! The tables of a general parser, and its way to the scanner.

use super::candidates::Scanning;
use super::machine::Machine;
use super::writer::Writer;
use crate::general::Tables;

/// Returns how many bytes the arrays take.
pub(super) fn arrays(tables: &Tables, out: &mut Writer) -> usize {
    fn all<T>(items: &[T], show: impl Fn(&T) -> String) -> (Vec<String>, usize) {
        (items.iter().map(show).collect(), size_of_val(items))
    }
    let arrays = [
        ("offsets", all(&tables.offsets, u32::to_string)),
        ("terminals", all(&tables.terminals, u16::to_string)),
        ("firsts", all(&tables.firsts, u32::to_string)),
        (
            "moves",
            all(&tables.moves, |step| {
                format!("Move({},{},{},{})", step.0, step.1, step.2, step.3)
            }),
        ),
        ("operations", all(&tables.operations, u32::to_string)),
        ("sets", all(&tables.sets, |word| format!("{word:#x}"))),
        ("candidates", all(&tables.candidates, u32::to_string)),
        ("gaps", all(&tables.gaps, |gap| format!("{gap:?}"))),
        ("ties", all(&tables.ties, |tie| format!("{tie:?}"))),
        (
            "productions",
            all(&tables.productions, |production| format!("{production:?}")),
        ),
        ("beats", all(&tables.beats, |pair| format!("{pair:?}"))),
        (
            "rule_names",
            (all(&tables.rule_names, |name| format!("{name:?}")).0, 0),
        ),
    ];
    out.line("use network::{Move, Network, Production, Start};");
    out.open("static NETWORK: Network<'static> = Network {");
    out.line(format!("callees: {},", tables.callees));
    out.line(format!("words: {},", tables.words));
    for (field, (items, _)) in &arrays {
        out.open(format!("{field}: &["));
        let per_line = items
            .last()
            .map_or(1, |item| 100usize.div_ceil(item.len().max(3) + 1));
        for some in items.chunks(per_line) {
            out.line(some.join(",") + ",");
        }
        out.close("],");
    }
    out.close("};");
    out.line("");
    arrays.iter().map(|(_, (_, bytes))| bytes).sum()
}

/// `runtime::general_text::ScanSets`
pub(super) fn scanning(machine: &Machine, scanning: &Scanning, out: &mut Writer) {
    let context = machine.context_type();
    out.item("struct GapHooks<'input, 'scan>", |out| {
        out.line(format!("input: &'input {},", machine.types.text()));
        out.line(format!(
            "context: &'scan {},",
            context.as_deref().unwrap_or("()")
        ));
        out.line("gaps: &'scan general_text::Gaps<'scan>,");
    });
    out.item("impl scan_hooks::Hooks for GapHooks<'_, '_>", |out| {
        out.item(
            "fn call(&mut self, terminal: u16, at: usize) -> Option<usize>",
            |out| scanning.calls(out),
        );
        out.item("fn narrow(&mut self, set: &mut [u64], skip: u16)", |out| {
            out.line("sets::narrow(set, skip, self.gaps);")
        });
    });
    out.item(format!("impl<'input> general_text::ScanSets for {}", machine.parser), |out| {
        out.item("fn text(&self) -> &[u8]", |out| out.line("self.input.as_ref()"));
        out.item("fn terminal_names(&self) -> &[&'static str]", |out| out.line("&NAMES"));
        out.item("fn nameable(&self) -> &[u64]", |out| out.line("&NAMEABLE"));
        out.line("#[inline(never)]");
        let head = "fn scan_set(&mut self, set: &[u64], gaps: &general_text::Gaps<'_>, last_end: usize, from: usize) -> Lexeme";
        out.item(head, |out| {
            let context = if context.is_some() { "&*self.context" } else { "&()" };
            out.line("let set: scanner::Set = ::core::array::from_fn(|word| set[word]);");
            out.line(format!("let mut hooks = GapHooks {{ input: self.input, context: {context}, gaps }};"));
            out.line("scanner::scan(self.input, &set, last_end, from, &mut self.memo, &mut hooks)");
        });
    });
}
