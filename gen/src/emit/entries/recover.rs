//! `recover_x`, for a `#[recover]` rule: it goes on after errors.

use super::EntryPoint;
use crate::emit::machine::{Machine, Source};
use crate::emit::writer::{Writer, comma_list};
use crate::emit::{runtime, tree};
use crate::resolve::{Input, Matcher, PatternKind, Token, TokenName};
use crate::specialize::{Child, Operand, TerminalId, Types};
use crate::util::Sorting;

/// A token that a repair can make up.
struct Insertable<'a> {
    terminal: TerminalId,
    /// The text that its value is made of.
    sample: &'a [u8],
    /// Its text, if that is fixed and has no letter or digit.
    punctuation: Option<&'a [u8]>,
}

pub(super) fn write(machine: &mut Machine, entries: &[EntryPoint], out: &mut Writer) {
    machine.require(&runtime::RECOVER);
    machine.export("Recovered");
    machine.export("recover_report::Edit");
    out.line("/// What a parser that goes on after errors makes of its input.");
    out.line("pub type Recovered<T> = recover_report::Recovered<T, Error>;");
    out.line("");
    for entry in entries {
        function(machine, entry, out);
    }
    let insertable = insertable(machine);
    let head = format!(
        "impl<'input> recover_source::Recover for {}",
        machine.parser
    );
    out.item(head, |out| {
        constants(machine, &insertable, out);
        shift_sample(machine, &insertable, out);
        dropping(machine, out);
    });
    let stacks = machine.parts.tables.stored.iter().map(|ty| {
        let stack = machine.values.stacks.find(ty);
        stack.map_or(0, |stack| u64::from(stack.0) + 1)
    });
    out.line("// For each state, the stack of the symbol before it, counted from 1.");
    out.numbers("STACK_BEFORE", &Vec::from_iter(stacks));
}

fn function(machine: &mut Machine, entry: &EntryPoint, out: &mut Writer) {
    let state = entry.state;
    let (input, run) = match machine.source {
        Source::Scanner(_) => {
            machine.require(&[runtime::RECOVER_TEXT]);
            let input = format!("input: &'input {}", machine.types.text());
            (input, format!("recover_text::parse(&mut parser, {state})"))
        }
        Source::Lexer(_) => {
            machine.require(&[runtime::RECOVER_TOKENS]);
            let input = "tokens: impl IntoIterator<Item = impl tokens::IntoToken<Token<'input>>>";
            let run = format!("recover_tokens::parse(&mut parser, {state}, tokens, terminal)");
            (input.into(), run)
        }
    };
    let name = entry.function.replacen("parse_", "recover_", 1);
    machine.export(&name);
    out.line(format!(
        "/// Like `{}`, but repairs each error and goes on.",
        entry.function
    ));
    let library = machine.parts.instances.terms.grammar.library;
    let context = machine.context_parameter();
    let ty = tree::result_type(library, machine.values.types.name(entry.ty));
    let value = match entry.ty {
        Types::UNIT => "()".into(),
        ty => format!("pop(&mut parser.{})", machine.values.stack(ty)),
    };
    let value = tree::result(library, "parser", value);
    let head = format!("pub fn {name}<'input>({context}{input}) -> Recovered<{ty}>");
    // Tokens can be read only once, and a context would keep what the first try did to it.
    let can_try_first = matches!(machine.source, Source::Scanner(_)) && context.is_empty();
    out.item(head, |out| {
        if can_try_first {
            out.open(format!("if let Ok(value) = {}(input) {{", entry.function));
            out.line("return Recovered { value: Some(value), errors: Vec::new() };");
            out.close("}");
        }
        out.line(format!("let mut parser = {};", machine.new_parser()));
        out.line(format!("let Recovered {{ value, errors }} = {run};"));
        out.line(format!(
            "Recovered {{ value: value.map(|()| {value}), errors }}"
        ));
    });
}

/// Punctuation comes first, led by what is forgotten most often, and tokens without text last.
fn insertable<'a>(machine: &Machine<'a>) -> Vec<Insertable<'a>> {
    let instances = machine.parts.instances;
    let mut all = Vec::new();
    for (terminal, &symbol) in instances.terminals.entries() {
        let token = symbol.token(instances.terms.grammar);
        let Some(token) = token.filter(|token| !token.is_skip) else {
            continue;
        };
        let is_read =
            instances.stored_type(Operand::Symbol(Child::Terminal(symbol))) != Types::UNIT;
        let sample = match token.matcher {
            Matcher::Pattern(_) => machine
                .parts
                .scanner
                .and_then(|scanner| scanner.sample(terminal)),
            Matcher::Inserted => Some(&[][..]),
            // Only the user's code knows what these are like, so none may be shown a false one.
            Matcher::Function(_) => (token.action.is_none() && !is_read).then_some(&[][..]),
            Matcher::Variant(_) => token.action.is_none().then_some(&[][..]),
            Matcher::Error => None,
        };
        all.extend(sample.map(|sample| Insertable {
            terminal,
            sample,
            punctuation: punctuation(token),
        }));
    }
    all.order_by_key(|each| {
        let is_likely = matches!(each.punctuation, Some([b';' | b',' | b')' | b']' | b'}']));
        (
            each.punctuation.is_none(),
            !is_likely,
            each.sample.is_empty(),
        )
    });
    all
}

fn punctuation(token: &Token) -> Option<&[u8]> {
    let text = match (&token.name, &token.matcher) {
        (TokenName::Literal(text), _) => text,
        (_, Matcher::Pattern(pattern)) => match &pattern.kind {
            PatternKind::Literal(text) => text,
            _ => return None,
        },
        _ => return None,
    };
    (!text.iter().any(u8::is_ascii_alphanumeric)).then_some(text)
}

fn constants(machine: &Machine, insertable: &[Insertable], out: &mut Writer) {
    let instances = machine.parts.instances;
    let grammar = instances.terms.grammar;
    let mut terminals = instances.terminals.iter();
    let symbol = terminals.position(|terminal| terminal.is_error_symbol(grammar));
    let numbers = comma_list(insertable.iter().map(|each| each.terminal.0.to_string()));
    let punctuation = insertable
        .iter()
        .filter(|each| each.punctuation.is_some())
        .count();
    let has_functions =
        matches!(machine.source, Source::Scanner(scanning) if scanning.has_functions());
    let scans_with_context = has_functions && grammar.context.is_some();
    out.line(format!("const ERROR_SYMBOL: Option<u16> = {symbol:?};"));
    out.line(format!("const INSERTABLE: &'static [u16] = &[{numbers}];"));
    out.line(format!("const PUNCTUATION: usize = {punctuation};"));
    out.line(format!(
        "const SCANS_WITH_CONTEXT: bool = {scans_with_context};"
    ));
    out.line("");
}

fn shift_sample(machine: &mut Machine, insertable: &[Insertable], out: &mut Writer) {
    let is_bytes = matches!(machine.parts.instances.terms.grammar.input, Input::Bytes);
    let literal = |text: &[u8]| match is_bytes {
        true => format!("b\"{}\"", text.escape_ascii()),
        false => format!("{:?}", String::from_utf8_lossy(text)),
    };
    let mut is_insertable = machine.parts.instances.no_terminals();
    let head = "fn shift_sample(&mut self, lexeme: Lexeme) -> Attempt<(), Error>";
    out.item(head, |out| {
        let text = machine.types.text();
        out.open(format!(
            "let sample: &'static {text} = match lexeme.terminal {{"
        ));
        for each in insertable {
            is_insertable.insert(each.terminal);
            out.line(format!("{} => {},", each.terminal.0, literal(each.sample)));
        }
        out.line(format!("_ => {},", literal(&[])));
        out.close("};");
        (machine.values).shift("sample", |terminal| is_insertable.contains(terminal), out);
    });
}

fn dropping(machine: &mut Machine, out: &mut Writer) {
    let head = "fn values_of(&self, depth: usize, state: u32, stacks: &mut Vec<u32>)";
    out.item(head, |out| {
        if machine.defers() {
            machine.require(&[runtime::RECOVER_DEFERRED]);
            out.line("if recover_deferred::values_of(&self.waiting, depth, stacks) { return; }");
        }
        out.line("stacks.extend((STACK_BEFORE[state as usize] as u32).checked_sub(1));");
    });
    let head = "fn keep_only(&mut self, depth: usize, length: impl Fn(usize) -> usize)";
    out.item(head, |out| {
        if machine.defers() {
            out.line("recover_deferred::keep_only(&mut self.waiting, depth);");
            out.line("self.aside = Default::default();");
        }
        for stack in 0..machine.values.stacks.len() {
            out.line(format!(
                "self.values.stack_{stack}.truncate(length({stack}));"
            ));
        }
    });
}
