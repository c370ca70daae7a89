//! The module that holds all of the output that is not the user's: the runtime, the scanner, the
//! tables, and the parser that ties them to the actions.

use super::candidates::Scanning;
use super::lexer::Lexing;
use super::names::MACHINE;
use super::types::TypeWriter;
use super::values::Values;
use super::writer::{Writer, comma_list};
use super::{Parts, actions, entries, network, runtime, scopes, tables};
use crate::resolve::{Input, Type};
use crate::specialize::FunctionId;
use crate::util::Set;

/// It is linted where it is written, in Parlour. Here, each grammar leaves other parts of it idle.
const ALLOW: &str = "\
#[allow(unused, private_bounds, private_interfaces, unreachable_code, trivial_numeric_casts, unreachable_pub, missing_docs)]
#[allow(missing_debug_implementations, single_use_lifetimes, unused_lifetimes, unused_qualifications, unused_results)]
#[allow(non_camel_case_types, unnameable_types)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

const IMPORTS: &str = "\
extern crate alloc;
pub(super) use self::alloc::vec::Vec;
use self::{error::ParseError, failure::Attempt, lexeme::Lexeme, stack::{Cursor, Symbols}};
use self::{tables::{Step, Tables}, values::{append, list, pop, push, top}};";

pub(super) struct Written {
    pub called: Set<FunctionId>,
    pub table_bytes: usize,
    /// The public items, as paths inside the module.
    pub exports: Vec<String>,
}

/// Where the tokens come from.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Scanner(Scanning<'a>),
    Lexer(Lexing<'a>),
}

/// What the writers of the module's parts share.
pub(super) struct Machine<'a> {
    pub parts: &'a Parts<'a>,
    pub types: TypeWriter<'a>,
    pub source: Source<'a>,
    pub values: Values<'a>,
    /// The parser's type, as `impl<'input>` names it.
    pub parser: &'static str,
    exports: Vec<String>,
    exported: Set<String>,
    modules: Vec<runtime::Module>,
}

pub(super) fn write(parts: &Parts, types: TypeWriter, out: &mut Writer) -> Written {
    let mut machine = Machine::new(parts, types);
    let mut table_bytes = 0;
    out.line("#[rustfmt::skip]");
    out.lines(ALLOW);
    out.item(format!("mod {MACHINE}"), |out| {
        out.lines(IMPORTS);
        out.line("");
        entries::write(&mut machine, out);
        machine.define_parser(out);
        actions::write(&mut machine, out);
        out.item(
            format!("impl<'input> Tables for {}", machine.parser),
            |out| {
                tables::methods(parts.instances, parts.tables, out);
            },
        );
        entries::write_last(&mut machine, out);
        machine.values.define_stacks(out);
        table_bytes += tables::arrays(parts.instances, parts.tables, &parts.program.dispatch, out);
        match machine.source {
            Source::Lexer(lexing) => lexing.write(machine.parser, out),
            Source::Scanner(scanning) => {
                scanning.write(machine.parser, out);
                table_bytes += scanning.arrays(out);
                scanning.module(machine.modules.contains(&runtime::PUSH_TEXT), out);
                machine.require(scanning.has_doubts().then_some(runtime::DOUBTS).as_slice());
            }
        }
        if let Some(general) = parts.general {
            table_bytes += network::arrays(general, out);
            if let Source::Scanner(scanning) = machine.source {
                network::scanning(&machine, &scanning, out);
            }
        }
        scopes::write_prelude(out);
        for &module in &machine.modules {
            runtime::write(module, parts.general.is_some(), out);
        }
    });
    Written {
        called: machine.values.called,
        table_bytes,
        exports: machine.exports,
    }
}

impl<'a> Machine<'a> {
    fn new(parts: &'a Parts<'a>, types: TypeWriter<'a>) -> Self {
        let grammar = parts.instances.terms.grammar;
        let token = match &grammar.input {
            Input::Tokens(token) => token,
            Input::Text | Input::Bytes => &Type::Unit,
        };
        let source = match parts.scanner {
            Some(scanner) => Source::Scanner(Scanning {
                instances: parts.instances,
                names: types.names,
                tables: parts.tables,
                scanner,
            }),
            None => Source::Lexer(Lexing { types, token }),
        };
        Self {
            parts,
            types,
            source,
            values: Values::new(types),
            parser: match grammar.context {
                Some(_) => "Parser<'input, '_>",
                None => "Parser<'input>",
            },
            exports: vec!["error::ErrorKind".into()],
            exported: Set::default(),
            modules: runtime::ALWAYS.into(),
        }
    }

    /// Makes an item of the module public in the output.
    pub(super) fn export(&mut self, path: &str) {
        if self.exported.insert(path.into()) {
            self.exports.push(path.into());
        }
    }

    /// Has these modules of the runtime copied into the output.
    pub(super) fn require(&mut self, modules: &[runtime::Module]) {
        for module in modules {
            if !self.modules.contains(module) {
                self.modules.push(*module);
            }
        }
    }

    pub(super) fn defers(&self) -> bool {
        !self.parts.program.plans.is_empty()
    }

    pub(super) fn context_type(&self) -> Option<String> {
        let context = self.parts.instances.terms.grammar.context.as_ref()?;
        Some(self.types.plain(&context.ty, None))
    }

    /// What comes before an entry point's input: nothing, or the context and a comma.
    pub(super) fn context_parameter(&self) -> String {
        let parameter = self
            .context_type()
            .map(|ty| format!("context: &mut {ty}, "));
        parameter.unwrap_or_default()
    }

    /// The lifetimes of `Parser`.
    pub(super) fn generics(&self) -> &'static str {
        match self.context_type() {
            Some(_) => "<'input, 'context>",
            None => "<'input>",
        }
    }

    /// An expression for a fresh parser. It takes `context` and `input`, where there are such.
    pub(super) fn new_parser(&self) -> String {
        let names = self.parameters().into_iter().map(|(name, _)| name.into());
        format!("Parser::new({})", comma_list(names))
    }

    fn parameters(&self) -> Vec<(&'static str, String)> {
        let context = self.context_type();
        let context = context.map(|ty| ("context", format!("&'context mut {ty}")));
        let input = matches!(self.source, Source::Scanner(_))
            .then(|| ("input", format!("&'input {}", self.types.text())));
        context.into_iter().chain(input).collect()
    }

    /// The fields that are no parameters, each with its first value.
    fn fields(&self) -> Vec<(&'static str, &'static str)> {
        let mut fields = vec![("values: Values<'input>", "Default::default()")];
        if self.defers() {
            fields.push(("aside: Values<'input>", "Default::default()"));
            fields.push(("waiting: deferred::Waiting<Place>", "Default::default()"));
        }
        if self.parts.instances.terms.grammar.library.is_lossless() {
            fields.push(("tree: super::tree::builder::Builder", "Default::default()"));
        }
        fields.extend(match self.source {
            Source::Scanner(scanning) => scanning.fields(),
            Source::Lexer(lexing) => lexing.fields(),
        });
        fields
    }

    fn define_parser(&self, out: &mut Writer) {
        out.line(format!("pub(super) type Error = {};", self.types.error()));
        out.line(format!("type Place = {};", actions::place(self)));
        out.line("");
        let (generics, parameters, fields) = (self.generics(), self.parameters(), self.fields());
        let declared = parameters.iter().map(|(name, ty)| format!("{name}: {ty}"));
        out.item(format!("struct Parser{generics}"), |out| {
            let rest = fields.iter().map(|(field, _)| field.to_string());
            for field in declared.clone().chain(rest) {
                out.line(format!("{field},"));
            }
        });
        out.item(format!("impl{generics} Parser{generics}"), |out| {
            out.line("#[inline(always)]");
            out.item(format!("fn new({}) -> Self", comma_list(declared)), |out| {
                let given = parameters.iter().map(|(name, _)| name.to_string());
                let rest = fields.iter().map(|(field, value)| {
                    format!("{}: {value}", field.split(':').next().unwrap_or_default())
                });
                out.line(format!("Self {{ {} }}", comma_list(given.chain(rest))));
            });
        });
    }
}
