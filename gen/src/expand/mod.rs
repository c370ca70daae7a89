//! Instances -> one `.plr` file without imports or macros, for `parlour expand`.

mod declarations;
mod names;
mod plain;
mod rules;
mod rust;
#[cfg(test)]
mod tests;

use crate::diagnostic::Sources;
use crate::resolve::Grammar;
use crate::specialize::{Fallible, Instances};
use names::Names;
use rust::RustText;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// A rule for each instance, with its types and actions: it gives the same parser.
    Typed,
    /// The productions that the tables are built from, and no values.
    Plain,
}

struct Printer<'a> {
    grammar: &'a Grammar<'a>,
    instances: Instances<'a>,
    form: Form,
    names: Names,
    rust: RustText<'a>,
}

pub(crate) fn write<'a>(
    instances: Instances<'a>,
    form: Form,
    sources: &'a Sources,
) -> Fallible<String> {
    let grammar = instances.terms.grammar;
    let mut printer = Printer {
        grammar,
        instances,
        form,
        names: Names::default(),
        rust: RustText::new(grammar, sources),
    };
    if (printer.instances.terminals.iter()).any(|terminal| terminal.is_error_symbol(grammar)) {
        // No other file's rule or token of that name may hide it.
        printer.names.fresh("error".into());
    }
    let rules = match form {
        Form::Typed => printer.typed_rules()?,
        Form::Plain => printer.plain_rules(),
    };
    let precedence = printer.precedence();
    let tokens = printer.tokens()?;
    let body = [printer.declarations()?, tokens, precedence, rules];
    let body = Vec::from_iter(body.into_iter().filter(|part| !part.is_empty())).join("\n");
    let name = sources.file_name(grammar.root).escape_debug();
    let settings = printer.settings();
    let uses = printer.rust.uses(&body);
    Ok(format!(
        "// {name}, with its imports and macros expanded.\n{settings}\n{uses}{body}"
    ))
}
