//! `forest_x` and `XForest`, for a `#[general]` rule: all readings of a text.

use super::EntryPoint;
use crate::emit::machine::Machine;
use crate::emit::writer::Writer;

/// `start` is an expression for the entry point's `network::Start`.
pub(super) fn write(machine: &mut Machine, entry: &EntryPoint, start: &str, out: &mut Writer) {
    let rule = entry.rule.name.trim_start_matches("r#");
    let (name, function) = (
        format!("{rule}Forest"),
        entry.function.replacen("parse_", "forest_", 1),
    );
    machine.export(&name);
    machine.export(&function);
    let (context, text) = (machine.context_parameter(), machine.types.text());
    let (parser, result) = (machine.new_parser(), entry.result(machine));
    let keeps_skips = machine.parts.instances.terms.grammar.library.is_lossless();

    out.line(format!(
        "/// Finds all readings of `input` as a `{rule}`. No action runs yet."
    ));
    let head = format!(
        "pub fn {function}<'input>({context}input: &'input {text}) -> Result<{name}<'input>, ParseError<Error>>"
    );
    out.item(head, |out| {
        out.line(format!("let mut parser = {parser};"));
        out.line(format!(
            "let forest = general_text::forest(&mut parser, &NETWORK, {start})?;"
        ));
        let skips = if keeps_skips {
            ", skips: parser.memo.skips"
        } else {
            ""
        };
        out.line(format!("Ok({name} {{ input, forest{skips} }})"));
    });
    out.line(format!(
        "/// The readings of one input as a `{rule}` that precedence, guards and preferences leave."
    ));
    out.item(format!("pub struct {name}<'input>"), |out| {
        out.line(format!("input: &'input {text},"));
        out.line("forest: forest::Forest<'static>,");
        if keeps_skips {
            out.line("skips: Vec<super::tree::builder::Skip>,");
        }
    });
    out.item(format!("impl<'input> {name}<'input>"), |out| {
        out.line("/// How many readings there are in all; `None` if endlessly many, or more than a `u128` holds.");
        out.item("pub fn reading_count(&self) -> Option<u128>", |out| out.line("self.forest.count()"));
        out.line("/// Runs the actions of the next reading.");
        out.item(format!("pub fn next_reading(&mut self, {context}) -> Option<{result}>"), |out| {
            out.line("let (input, derivation) = (self.input, self.forest.next_reading()?);");
            out.line(format!("let mut parser = {parser};"));
            if keeps_skips {
                out.line("parser.memo.skips.clone_from(&self.skips);");
            }
            out.line("let ran = general_text::run(&mut parser, &NETWORK, &derivation, &self.forest.tokens);");
            out.line(format!("Some(ran.and_then(|()| {}))", entry.value(machine, "parser")));
        });
    });
    if context.is_empty() {
        out.item(format!("impl<'input> Iterator for {name}<'input>"), |out| {
            out.line(format!("type Item = {result};"));
            out.line("");
            out.item("fn next(&mut self) -> Option<Self::Item>", |out| {
                out.line("self.next_reading()")
            });
        });
    }
    out.item(format!("impl ::core::fmt::Debug for {name}<'_>"), |out| {
        out.item(
            "fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result",
            |out| {
                out.line(format!("f.debug_struct({name:?}).finish_non_exhaustive()"));
            },
        );
    });
}
