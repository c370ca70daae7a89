//! The module that holds all of the output that is not the user's: the runtime, the scanner, the
//! tables, and the parser that ties them to the actions.

use super::candidates::Scanning;
use super::names::MACHINE;
use super::types::TypeWriter;
use super::values::Values;
use super::writer::{Writer, comma_list};
use super::{Parts, plans, runtime, scanner, scopes, tables};
use crate::specialize::{Child, FunctionId, Types};
use crate::util::Set;

/// It is linted where it is written, in Parlour. Here, each grammar leaves other parts of it idle.
const ALLOW: &str = "\
#[allow(unused, private_interfaces, unreachable_code, trivial_numeric_casts, unreachable_pub, missing_docs)]
#[allow(missing_debug_implementations, single_use_lifetimes, unused_lifetimes, unused_qualifications, unused_results)]
#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

const IMPORTS: &str = "\
extern crate alloc;
pub(super) use self::alloc::vec::Vec;
use self::{error::ParseError, failure::Attempt, lexeme::Lexeme, stack::{Cursor, Symbols}};
use self::{tables::{Step, Tables}, values::{list, pop, top}};";

pub(super) struct Written {
    pub called: Set<FunctionId>,
    pub table_bytes: usize,
}

struct Machine<'a> {
    parts: &'a Parts<'a>,
    types: TypeWriter<'a>,
    scanning: Scanning<'a>,
    values: Values<'a>,
    /// The parser's type, as `impl<'input>` names it.
    parser: &'static str,
}

pub(super) fn write(parts: &Parts, types: TypeWriter, out: &mut Writer) -> Written {
    let mut machine = Machine {
        parts,
        types,
        scanning: Scanning {
            instances: parts.instances,
            names: types.names,
            tables: parts.tables,
            scanner: parts.scanner,
        },
        values: Values::new(types),
        parser: match parts.instances.terms.grammar.context {
            Some(_) => "Parser<'input, '_>",
            None => "Parser<'input>",
        },
    };
    let mut table_bytes = 0;
    out.line("#[rustfmt::skip]");
    out.lines(ALLOW);
    out.item(format!("mod {MACHINE}"), |out| {
        out.lines(IMPORTS);
        out.line("");
        machine.entries(out);
        machine.parser(out);
        machine.actions(out);
        machine.scanning.write(machine.parser, out);
        out.item(
            format!("impl<'input> Tables for {}", machine.parser),
            |out| {
                tables::methods(parts.instances, parts.tables, out);
            },
        );
        machine.values.define_stacks(out);
        table_bytes += tables::arrays(parts.instances, parts.tables, &parts.program.dispatch, out);
        table_bytes += machine.scanning.arrays(out);
        machine.modules(out);
    });
    Written {
        called: machine.values.called,
        table_bytes,
    }
}

impl Machine<'_> {
    fn defers(&self) -> bool {
        !self.parts.program.plans.is_empty()
    }

    /// What an entry point is given.
    fn parameters(&self, context_lifetime: &str) -> Vec<(String, String)> {
        let context = self
            .parts
            .instances
            .terms
            .grammar
            .context
            .as_ref()
            .map(|context| {
                let ty = self.types.plain(&context.ty, None);
                (
                    "context".to_string(),
                    format!("&{context_lifetime}mut {ty}"),
                )
            });
        let input = (
            "input".to_string(),
            format!("&'input {}", self.types.text()),
        );
        context.into_iter().chain([input]).collect()
    }

    fn entries(&mut self, out: &mut Writer) {
        let instances = self.parts.instances;
        let grammar = instances.terms.grammar;
        let parameters = self.parameters("");
        let declared = comma_list(parameters.iter().map(|(name, ty)| format!("{name}: {ty}")));
        let given = comma_list(parameters.into_iter().map(|(name, _)| name));
        for (state, (entry, &start)) in grammar
            .entries
            .iter()
            .zip(&instances.rules.starts)
            .enumerate()
        {
            let rule = &grammar.library.rules[entry.rule];
            for line in &rule.docs {
                out.line(format!("#[doc = {line:?}]"));
            }
            if rule.docs.is_empty() {
                out.line(format!(
                    "#[doc = {:?}]",
                    format!("Parses all of `input` as a `{}`.", rule.name)
                ));
            }
            let production = instances.rules.nonterminals[start].productions[0];
            let recipe =
                &instances.semantics.recipes[instances.rules.productions[production].recipe];
            let ty = match recipe.children[0] {
                Child::Instance(entry) => instances.instances[entry].ty,
                Child::Terminal(_) => Types::UNIT,
            };
            let output = format!("Result<{}, ParseError<Error>>", self.values.types.name(ty));
            out.item(
                format!(
                    "pub fn parse_{}<'input>({declared}) -> {output}",
                    entry.function
                ),
                |out| {
                    out.line(format!("let mut parser = Parser::new({given});"));
                    out.line(format!("text::parse(&mut parser, {state})?;"));
                    out.line(match ty {
                        Types::UNIT => "Ok(())".into(),
                        _ => format!("Ok(pop(&mut parser.{}))", self.values.stack(ty)),
                    });
                },
            );
        }
    }

    fn parser(&self, out: &mut Writer) {
        out.line(format!("pub(super) type Error = {};", self.types.error()));
        out.line(format!("type Place = {};", self.place()));
        out.line("");
        let mut fields = vec![("values: Values<'input>", "Default::default()")];
        if self.defers() {
            fields.push(("aside: Values<'input>", "Default::default()"));
            fields.push(("waiting: deferred::Waiting<Place>", "Default::default()"));
        }
        fields.extend(self.scanning.fields());
        let parameters = self.parameters("'context ");
        let declared: Vec<_> = parameters
            .iter()
            .map(|(name, ty)| format!("{name}: {ty}"))
            .collect();
        let generics = self
            .parser
            .trim_start_matches("Parser")
            .replace("'_", "'context");
        out.item(format!("struct Parser{generics}"), |out| {
            let all = declared
                .iter()
                .map(String::as_str)
                .chain(fields.iter().map(|(field, _)| *field));
            all.for_each(|field| out.line(format!("{field},")));
        });
        out.item(format!("impl{generics} Parser{generics}"), |out| {
            out.line("#[inline(always)]");
            out.item(format!("fn new({}) -> Self", declared.join(", ")), |out| {
                let rest = fields.iter().map(|(field, value)| {
                    format!("{}: {value}", field.split(':').next().unwrap_or_default())
                });
                let all = parameters.iter().map(|(name, _)| name.clone()).chain(rest);
                out.line(format!("Self {{ {} }}", comma_list(all)));
            });
        });
    }

    /// The least that the stack must remember for the spans that actions use.
    fn place(&self) -> &'static str {
        let operations = self
            .parts
            .program
            .arms
            .arms
            .iter()
            .flat_map(|arm| &arm.operations);
        let mut extents = operations
            .filter_map(|operation| operation.extent)
            .peekable();
        if extents.peek().is_none() {
            "()"
        } else if !self.defers() && extents.all(|(_, above)| above == 0) {
            "usize"
        } else {
            "(usize, usize)"
        }
    }

    fn actions(&mut self, out: &mut Writer) {
        const SIGNATURE: &str =
            "(&mut self, arm: u32, symbols: Symbols<'_, Place>) -> Attempt<usize, Error>";
        let program = self.parts.program;
        let scanner = self.parts.scanner;
        let has_empty_tokens = !scanner.functions.is_empty() || !scanner.inserted.is_empty();
        out.item(
            format!("impl<'input> driver::Actions for {}", self.parser),
            |out| {
                out.line("type Place = Place;");
                out.line("type Error = Error;");
                out.line(format!(
                    "const HAS_EMPTY_TOKENS: bool = {has_empty_tokens};"
                ));
                out.line("");
                out.line("#[inline(always)]");
                out.item(
                    "fn shift(&mut self, lexeme: Lexeme) -> Attempt<(), Error>",
                    |out| self.values.shift(out),
                );
                out.line("#[inline(always)]");
                out.item(format!("fn reduce{SIGNATURE}"), |out| match self.defers() {
                    true => plans::dispatch(program, out),
                    false => out.line("self.run_arm(arm, symbols)"),
                });
            },
        );
        out.item(format!("impl<'input> {}", self.parser), |out| {
            out.line("#[inline(always)]");
            out.item(format!("fn run_arm{SIGNATURE}"), |out| {
                self.values.arms(program, "driver::NO_REDUCTION", out);
            });
        });
        if self.defers() {
            plans::write(program, self.parser, &mut self.values, out);
        }
    }

    fn modules(&self, out: &mut Writer) {
        let options = scanner::Options {
            narrows: self.scanning.narrows(),
            streams: false,
        };
        out.item("mod scanner", |out| {
            out.lines(&scanner::write(self.parts.scanner, &options))
        });
        scopes::write_prelude(out);
        let deferred = self.defers().then_some(runtime::DEFERRED);
        let doubts = self.scanning.has_doubts().then_some(runtime::DOUBTS);
        for module in runtime::ALWAYS
            .into_iter()
            .chain(runtime::TEXT)
            .chain(deferred)
            .chain(doubts)
        {
            runtime::write(module, out);
        }
    }
}
