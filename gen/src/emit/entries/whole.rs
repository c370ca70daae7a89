//! `parse_x`: all of the input in one call.

use super::EntryPoint;
use crate::emit::machine::{Machine, Source};
use crate::emit::writer::Writer;
use crate::emit::{docs, runtime};

pub(super) fn write(machine: &mut Machine, entry: &EntryPoint, out: &mut Writer) {
    let EntryPoint {
        rule,
        function,
        state,
        ..
    } = entry;
    let (input, ty, mut run) = match machine.source {
        Source::Scanner(_) => {
            machine.require(&runtime::TEXT);
            let ty = format!("&'input {}", machine.types.text());
            ("input", ty, format!("text::parse(&mut parser, {state})"))
        }
        Source::Lexer(_) => {
            machine.require(&[runtime::TOKENS]);
            machine.export("tokens::IntoToken");
            let ty = "impl IntoIterator<Item = impl tokens::IntoToken<Token<'input>>>";
            let run = format!("tokens::parse(&mut parser, {state}, tokens)");
            ("tokens", ty.into(), run)
        }
    };
    if let Some(general) = machine.parts.general.filter(|_| rule.is_general) {
        let start = format!("{:?}", general.starts[*state]);
        machine.require(&runtime::GENERAL);
        if let Source::Scanner(_) = machine.source {
            machine.require(&[runtime::GENERAL_TEXT]);
            super::forest::write(machine, entry, &start, out);
            run = format!("general_text::parse(&mut parser, &NETWORK, {start})");
        } else {
            machine.require(&[runtime::GENERAL_TOKENS]);
            run =
                format!("general_tokens::parse(&mut parser, &NETWORK, {start}, terminal, tokens)");
        }
    }
    machine.export(function);
    if rule.docs.is_empty() {
        let summary = format!("Parses all of `{input}` as a `{}`.", rule.name);
        out.line(format!("#[doc = {summary:?}]"));
    }
    docs::write(&rule.docs, out);
    let (context, result) = (machine.context_parameter(), entry.result(machine));
    let head = format!("pub fn {function}<'input>({context}{input}: {ty}) -> {result}");
    out.item(head, |out| {
        out.line(format!("let mut parser = {};", machine.new_parser()));
        out.line(format!("{run}?;"));
        out.line(entry.value(machine, "parser"));
    });
}
