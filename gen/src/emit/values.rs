//! The code that works on the value stacks: a case for each token with a value, and the arms.

use std::ops::Range;

use super::Parts;
use super::names::Names;
use super::tree;
use super::types::{MachineTypes, TypeWriter};
use super::writer::{Writer, comma_list};
use crate::diagnostic::FileId;
use crate::resolve::{Action, Matcher, Token, TokenName};
use crate::specialize::{
    BuildId, Call, Child, FunctionId, Instances, Operand, Terminal, TerminalId, TyId, Types,
};
use crate::tables::{Arm, Kind, Operation, Value, arm_number};
use crate::util::{Interner, Set, define_id};

define_id!(StackId);

pub(super) struct Values<'a> {
    instances: &'a Instances<'a>,
    names: &'a Names<'a>,
    pub types: MachineTypes<'a>,
    pub stacks: Interner<StackId, TyId>,
    pub called: Set<FunctionId>,
}

impl<'a> Values<'a> {
    pub(super) fn new(types: TypeWriter<'a>) -> Self {
        Self {
            instances: types.instances,
            names: types.names,
            types: MachineTypes::new(types),
            stacks: Interner::default(),
            called: Set::default(),
        }
    }

    /// The field that holds the values of a type.
    pub(super) fn stack(&mut self, ty: TyId) -> String {
        format!("values.stack_{}", self.stacks.intern(ty).0)
    }

    /// Must come after all code that uses a stack.
    pub(super) fn define_stacks(&mut self, out: &mut Writer) {
        out.line("#[derive(Default)]");
        out.item("struct Values<'input>", |out| {
            for (id, &ty) in self.stacks.entries() {
                out.line(format!("stack_{}: Vec<{}>,", id.0, self.types.name(ty)));
            }
            out.line("input: ::core::marker::PhantomData<&'input ()>,");
        });
        tree::write_support(self.instances, self.stacks.len(), out);
        self.types.define(out);
    }

    /// `text` is an expression for the text of `lexeme`, whose terminal must pass `is_possible`.
    pub(super) fn shift(
        &mut self,
        text: &str,
        is_possible: impl Fn(TerminalId) -> bool,
        out: &mut Writer,
    ) {
        let instances = self.instances;
        let mut plain = Vec::new();
        out.open("match lexeme.terminal {");
        for (id, &terminal) in instances.terminals.entries() {
            let Some(token) = terminal
                .token(instances.terms.grammar)
                .filter(|_| is_possible(id))
            else {
                continue;
            };
            let stored = instances.stored_type(Operand::Symbol(Child::Terminal(terminal)));
            match &token.action {
                Some(action) => {
                    out.open(format!("{} => {{", id.0));
                    self.token_action(terminal, token, action, stored, text, out);
                    out.close("}");
                }
                None if stored == Types::UNIT => {}
                None => match spelling(token) {
                    Some(text) => {
                        let stack = self.stack(stored);
                        out.line(format!("{} => push(&mut self.{stack}, {text:?}),", id.0));
                    }
                    None => plain.push(id.0.to_string()),
                },
            }
        }
        if !plain.is_empty() {
            let stack = self.stack(Types::TEXT);
            let leaf = tree::leaf(instances.terms.grammar.library, text);
            out.line(format!(
                "{} => push(&mut self.{stack}, {leaf}),",
                plain.join(" | ")
            ));
        }
        out.line("_ => {}");
        out.close("}");
        out.line("Ok(())");
    }

    fn token_action(
        &mut self,
        terminal: Terminal,
        token: &Token,
        action: &Action,
        stored: TyId,
        text: &str,
        out: &mut Writer,
    ) {
        let span = "lexeme.start..lexeme.end";
        let file = token.span.file;
        let mut arguments = self.supplied(file, span, |name| action.code.mentions(name));
        arguments.push(match token.matcher {
            Matcher::Variant(_) => "self.token.take()".into(),
            _ => text.into(),
        });
        let path = self
            .names
            .token_path(self.instances.terms.grammar, terminal)
            .unwrap_or_default();
        let call = format!("{path}({})", arguments.join(", "));
        out.line(format!(
            "let value = {};",
            self.checked(call, file, action, span)
        ));
        if stored != Types::UNIT {
            let library = self.instances.terms.grammar.library;
            let value = match token.ty.is_some() && library.tree.is_none() {
                true => "value".into(),
                false => tree::leaf(library, text),
            };
            out.line(format!("push(&mut self.{}, {value});", self.stack(stored)));
        }
    }

    /// Matches `Scope::supplied`.
    fn supplied(&self, file: FileId, span: &str, asks_for: impl Fn(&str) -> bool) -> Vec<String> {
        let context = self.instances.terms.grammar.library.files[file]
            .context
            .as_ref();
        let context = context
            .filter(|context| asks_for(&context.name))
            .map(|_| "self.context");
        let supplied = context.into_iter().chain(asks_for("span").then_some(span));
        supplied.map(String::from).collect()
    }

    /// The call, and for a fallible action the way out. A closure there would pin its span in memory.
    fn checked(&self, call: String, file: FileId, action: &Action, span: &str) -> String {
        let wrap = match self.instances.terms.grammar.library.files[file].has_typed_error {
            _ if !action.is_fallible => return call,
            true => "typed",
            false => "described",
        };
        format!(
            "match {call} {{ Ok(value) => value, Err(error) => return Err(failure::{wrap}({span}, error)) }}"
        )
    }

    /// The body of `run_arm`, whose `BEFORE` and `AFTER` say which kinds of step it must serve.
    pub(super) fn arms(&mut self, parts: &Parts, which: Range<usize>, out: &mut Writer) {
        let (program, tables) = (parts.program, parts.tables);
        let arms = program.arms.arms.entries();
        out.open("Ok(match arm {");
        for (id, arm) in arms.take(which.end).skip(which.start) {
            let number = arm_number(id);
            let timing = tables.timings[number as usize];
            let guard = match (timing.before_shift, timing.after_shift) {
                (true, true) => "",
                (true, false) => " if BEFORE",
                (false, true) => " if AFTER",
                (false, false) => " if const { BEFORE && AFTER }",
            };
            if arm.does_nothing() {
                out.line(format!("{number}{guard} => {},", arm.length));
                continue;
            }
            out.open(format!("{number}{guard} => {{"));
            self.arm(arm, &program.arms.origins[id], out);
            out.line(arm.length.to_string());
            out.close("}");
        }
        out.line("_ if BEFORE => driver::NO_REDUCTION,");
        out.line("_ => values::out_of_step(),");
        out.close("})");
    }

    fn arm(&mut self, arm: &Arm, origins: &[BuildId], out: &mut Writer) {
        for (index, &ty) in arm.popped.iter().enumerate().rev() {
            out.line(format!(
                "let popped_{index} = pop(&mut self.{});",
                self.stack(ty)
            ));
        }
        let mut pushed = arm.pushed;
        for (index, (operation, &origin)) in arm.operations.iter().zip(origins).enumerate() {
            let origin = self.names.origins(&self.instances.semantics.builds[origin]);
            let is_pushed = index + 1 == arm.operations.len()
                && pushed == Some((Value::Made(index), operation.output));
            let line = match &operation.arguments[..] {
                _ if is_pushed => {
                    pushed = None;
                    let stack = self.stack(operation.output);
                    format!("push(&mut self.{stack}, {});", self.operation(operation))
                }
                &[Value::InPlace, element] => {
                    format!(
                        "append(top(&mut self.{}), {});",
                        self.stack(operation.output),
                        name(element)
                    )
                }
                _ => format!(
                    "let made_{index}: {} = {};",
                    self.types.name(operation.output),
                    self.operation(operation)
                ),
            };
            out.traced(&line, &origin);
        }
        if let Some((value, ty)) = pushed {
            out.line(format!(
                "push(&mut self.{}, {});",
                self.stack(ty),
                name(value)
            ));
        }
    }

    fn operation(&mut self, operation: &Operation) -> String {
        let values: Vec<_> = operation.arguments.iter().copied().map(name).collect();
        let all = values.join(", ");
        let (from, to) = operation.extent.unwrap_or_default();
        let span = format!("symbols.span({from}, {to})");
        match &operation.kind {
            Kind::Node(id) => tree::node(self.instances.terms.grammar.library, *id, values, span),
            Kind::Same => all,
            Kind::Tuple => format!("({all})"),
            Kind::Some => format!("Some({all})"),
            Kind::None => "None".into(),
            Kind::EmptyList => "Vec::new()".into(),
            Kind::NewList => format!("list({all})"),
            Kind::Append => format!(
                "{{ let mut list = {}; list.push({}); list }}",
                values[0], values[1]
            ),
            Kind::Call(call) => {
                let function = &self.instances.semantics.functions[call.function];
                let Some(action) = function.action() else {
                    let value = if values.len() == 1 {
                        all
                    } else {
                        format!("({all})")
                    };
                    return self.call(call, Vec::new(), vec![value]);
                };
                let file = function.span.file;
                let supplied = self.supplied(file, &span, |name| function.asks_for(name));
                let call = self.call(call, supplied, values);
                self.checked(call, file, action, &span)
            }
        }
    }

    fn call(&mut self, call: &Call, mut arguments: Vec<String>, values: Vec<String>) -> String {
        let semantics = &self.instances.semantics;
        self.called.insert(call.function);
        for &callback in &call.callbacks {
            let code = &semantics.code_calls[callback];
            let count = semantics.functions[code.function].inputs.len();
            let inputs: Vec<_> = (0..count).map(|index| format!("input_{index}")).collect();
            arguments.push(format!(
                "|{}| {}",
                inputs.join(", "),
                self.call(code, Vec::new(), inputs.clone())
            ));
        }
        arguments.extend(values);
        let file = semantics.functions[call.function].span.file;
        let mut path = self.names.path(file, &self.names.functions[call.function]);
        if !call.generics.is_empty() {
            path += &format!(
                "::<{}>",
                comma_list(call.generics.iter().map(|&ty| self.types.name(ty)))
            );
        }
        format!("{path}({})", arguments.join(", "))
    }
}

pub(super) const TEXT: &str = "&self.input[lexeme.start..lexeme.end]";

/// The user's own lexer gives no text, so a literal stands for the text that the grammar has.
fn spelling(token: &Token) -> Option<String> {
    match (&token.matcher, &token.name) {
        (Matcher::Variant(_), TokenName::Literal(text)) => {
            Some(String::from_utf8_lossy(text).into())
        }
        _ => None,
    }
}

fn name(value: Value) -> String {
    match value {
        Value::Unit | Value::InPlace => "()".into(),
        Value::Popped(index) => format!("popped_{index}"),
        Value::Made(index) => format!("made_{index}"),
    }
}
