//! `XParser`, for a `#[push]` rule: the input comes piece by piece.

use super::EntryPoint;
use crate::emit::candidates::Scanning;
use crate::emit::machine::{Machine, Source};
use crate::emit::writer::Writer;
use crate::emit::{runtime, tables};
use crate::resolve::Input;

const FED: &str = "Result<push::Status, ParseError<Error>>";

pub(super) fn write(machine: &mut Machine, entries: &[&EntryPoint], out: &mut Writer) {
    machine.require(&[runtime::PUSH]);
    machine.export("push::Status");
    if let Source::Scanner(scanning) = machine.source {
        lexicon(machine, &scanning, out);
    }
    for entry in entries {
        let name = format!("{}Parser", entry.rule.name.trim_start_matches("r#"));
        machine.export(&name);
        match machine.source {
            Source::Scanner(_) => for_text(machine, entry, &name, out),
            Source::Lexer(_) => for_tokens(machine, entry, &name, out),
        }
    }
}

fn method(docs: &str, signature: &str, body: &str, out: &mut Writer) {
    for line in docs.lines() {
        out.line(format!("/// {line}"));
    }
    out.item(format!("pub fn {signature}"), |out| out.lines(body));
}

/// The methods that both kinds have, given the field that does the work.
fn questions(field: &str, out: &mut Writer) {
    method(
        "Whether the input could end here.",
        "status(&self) -> push::Status",
        &format!("self.{field}.status"),
        out,
    );
    method(
        "The tokens that could come next, sorted and named as in `ParseError::expected`.",
        "expected(&self) -> Vec<&'static str>",
        &format!("self.{field}.expected()"),
        out,
    );
}

fn for_tokens(machine: &mut Machine, entry: &EntryPoint, name: &str, out: &mut Writer) {
    machine.require(&[runtime::PUSH_TOKENS]);
    let (generics, context) = (machine.generics(), machine.context_type());
    out.line(format!(
        "/// Parses a `{}` from tokens that are fed one by one. Actions run as they come.",
        entry.rule.name
    ));
    out.item(format!("pub struct {name}{generics}"), |out| {
        out.line(format!("feeder: push_tokens::Feeder<Parser{generics}>,"));
    });
    out.item(format!("impl{generics} {name}{generics}"), |out| {
        let parameter = context
            .as_ref()
            .map(|ty| format!("context: &'context mut {ty}"));
        let (parser, state) = (machine.new_parser(), entry.state);
        method(
            "A parser that has been fed nothing.",
            &format!("new({}) -> Self", parameter.unwrap_or_default()),
            &format!("Self {{ feeder: push_tokens::Feeder::new({parser}, {state}) }}"),
            out,
        );
        method(
            "Takes one token. One that does not fit is refused, and leaves the parser as it was.\n\
             Once an action has failed, every later call fails too.",
            &format!("feed(&mut self, token: impl tokens::IntoToken<Token<'input>>) -> {FED}"),
            "self.feeder.feed(token)",
            out,
        );
        questions("feeder", out);
        if let Some(ty) = &context {
            let signature = format!("context(&mut self) -> &mut {ty}");
            let docs = "The context, as the actions so far have left it.";
            method(docs, &signature, "self.feeder.parser.context", out);
        }
        let value = entry.value(machine, "self.feeder.parser");
        method(
            "Ends the input, and gives its value.",
            &format!("finish(mut self) -> {}", entry.result(machine)),
            &format!("self.feeder.finish()?;\n{value}"),
            out,
        );
    });
    if context.is_none() {
        default(&format!("{name}<'_>"), out);
    }
}

fn for_text(machine: &mut Machine, entry: &EntryPoint, name: &str, out: &mut Writer) {
    let text = machine.types.text();
    let (buffer, empty, append) = match machine.parts.instances.terms.grammar.input {
        Input::Bytes => ("Vec<u8>", "&[][..]", "extend_from_slice"),
        _ => ("alloc::string::String", "\"\"", "push_str"),
    };
    out.line(format!(
        "/// Gathers a `{}` from chunks, and checks each as it comes. Only `finish` runs actions.",
        entry.rule.name
    ));
    out.item(format!("pub struct {name}"), |out| {
        out.line(format!("buffer: {buffer},"));
        out.line("recognizer: push_text::Recognizer<Lexicon>,");
    });
    out.item(format!("impl {name}"), |out| {
        let recognizer = format!("push_text::Recognizer::new({}, {empty})", entry.state);
        method(
            "A parser that has been fed nothing.",
            "new() -> Self",
            &format!("Self {{ buffer: Default::default(), recognizer: {recognizer} }}"),
            out,
        );
        method(
            "Appends a chunk, which may end inside a token. A chunk that makes the input wrong is\n\
             refused whole, and leaves the parser as it was.",
            &format!("feed(&mut self, chunk: &{text}) -> {FED}"),
            &format!(
                "let length = self.buffer.len();\n\
                 self.buffer.{append}(chunk);\n\
                 self.recognizer.feed(&self.buffer[..]).inspect_err(|_| self.buffer.truncate(length))"
            ),
            out,
        );
        questions("recognizer", out);
        let signature = format!("input(&self) -> &{text}");
        method("The chunks taken so far.", &signature, "&self.buffer", out);
        let (context, result) = (machine.context_parameter(), entry.result(machine));
        let given = if context.is_empty() { "" } else { "context, " };
        method(
            "Parses the chunks taken so far as a whole input. The value may borrow from them.",
            &format!("finish<'input>(&'input self, {context}) -> {result}"),
            &format!("{}({given}&self.buffer)", entry.function),
            out,
        );
    });
    default(name, out);
}

fn default(ty: &str, out: &mut Writer) {
    out.item(format!("impl Default for {ty}"), |out| {
        out.line("fn default() -> Self { Self::new() }");
    });
}

/// The scanner and the tables without the values, for they must outlive each state of the buffer.
fn lexicon(machine: &mut Machine, scanning: &Scanning, out: &mut Writer) {
    machine.require(&[runtime::PUSH_SCAN, runtime::PUSH_TEXT]);
    let text = machine.types.text();
    out.line("#[derive(Default)]");
    out.item("struct Lexicon", |out| out.line("memo: scanner::Memo,"));
    out.item("impl push_scan::Lexicon for Lexicon", |out| {
        out.line(format!("type Input = {text};"));
        out.line("type Set = scanner::Set;");
        out.line("");
        out.line("fn candidates(&self, state: u32) -> Self::Set { CANDIDATES[row(state)] }");
        out.line("fn nameable(&self) -> Self::Set { NAMEABLE }");
        if scanning.narrows() {
            let head = "fn narrowings(&self, state: u32) -> &'static [(Self::Set, Self::Set)]";
            out.item(head, |out| out.line("NARROWINGS[row(state)]"));
        }
        out.line("#[inline(never)]");
        let bookmark = "bookmark: &mut push_scan::Bookmark<Self::Set>";
        let head =
            format!("fn scan(&mut self, input: &{text}, last_end: usize, {bookmark}) -> Lexeme");
        out.item(head, |out| {
            out.line("let (set, from) = (bookmark.set, bookmark.start);");
            out.line("scanner::scan(input, &set, last_end, from, &mut self.memo, bookmark)");
        });
    });
    out.item("impl Tables for Lexicon", |out| {
        tables::methods(machine.parts.instances, machine.parts.tables, out);
    });
}
