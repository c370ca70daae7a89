//! A `transform` item -> a checked `Program` for `runtime::transform` to run.
//!
//! `side` builds each language's parser and `sorts` lists what its trees are made of. `compiler`
//! and `cases` turn transformers into code, with `templates` to parse the strings. `readings` then
//! checks that no output can be read in another way, in terms of `edges`, and `spellings` does so
//! for the text of tokens. `pack` makes data of a language, and `emit` writes the whole as Rust.

mod cases;
mod chart;
mod compiler;
mod edges;
mod emit;
mod pack;
mod readings;
mod side;
mod sorts;
mod spellings;
mod templates;
#[cfg(test)]
mod tests;
mod tokens;

use crate::automaton::Substates;
use crate::diagnostic::{Diagnostic, Kind, Report, Reported, Span};
use crate::resolve::{Linked, Resolved};
use crate::runtime::transform_data::Program;
use side::Side;
use sorts::Keys;

pub(crate) use emit::write;

#[derive(Debug)]
pub(crate) struct Transformer {
    pub program: Program,
    /// Each entry point's name, and that name in snake case.
    pub entries: Vec<(String, String)>,
}

#[cfg(feature = "cli")]
impl Transformer {
    /// The entry point with this name, or else the only one.
    pub(crate) fn entry(&self, start: Option<&str>) -> Result<usize, Box<Diagnostic>> {
        let names = Vec::from_iter(self.entries.iter().map(|(name, _)| name.as_str()));
        let (found, message) = match start {
            Some(start) => (
                names.iter().position(|name| *name == start),
                format!("there is no entry point `{start}`"),
            ),
            None => (
                (names.len() == 1).then_some(0),
                "the source has several entry points, and none is chosen".into(),
            ),
        };
        let note = format!("the source has `{}`", names.join("`, `"));
        found.ok_or_else(|| Diagnostic::new(Kind::Name, message).note(note).into())
    }
}

fn error(span: Span, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Kind::Transformation, message).label(span, label)
}

pub(crate) fn build(
    resolved: &Resolved,
    first: &Linked,
    substates: &mut Substates,
    report: &mut Report,
) -> Result<Transformer, Reported> {
    let chain = chain(resolved, first).map_err(|error| report.error(*error))?;
    let mut roots: Vec<(usize, Span)> = Vec::new();
    let mut ends = Vec::new();
    for link in &chain {
        let written = &link.written;
        let both = [
            (link.source, &written.source),
            (link.target, &written.target),
        ];
        ends.push(both.map(|(root, name)| {
            let known = roots.iter().position(|known| known.0 == root);
            known.unwrap_or_else(|| {
                roots.push((root, name.as_ref().map_or(written.span, |name| name.span)));
                roots.len() - 1
            })
        }));
    }
    let grammars = roots.iter().map(|root| resolved.grammar(root.0, report));
    let grammars = grammars.collect::<Result<Vec<_>, _>>()?;
    let mut keys = Keys::default();
    let mut sides = Vec::new();
    for (grammar, &(_, span)) in grammars.iter().zip(&roots) {
        sides.push(Side::new(grammar, span, &mut keys, substates, report)?);
    }
    let mut stages = Vec::new();
    for (link, &ends) in chain.iter().zip(&ends) {
        stages.push(compiler::compile(
            &link.written,
            &sides,
            ends,
            &keys,
            report,
        )?);
    }
    let rules = &resolved.library().rules;
    let entries = grammars[0].entries.iter();
    let entries = entries.map(|entry| (rules[entry.rule].name.clone(), entry.function.clone()));
    Ok(Transformer {
        program: Program {
            languages: sides.iter().map(pack::language).collect(),
            stages: stages.into_iter().collect(),
        },
        entries: entries.collect(),
    })
}

/// A transformation, and those that its `then` leads to.
fn chain<'r>(
    resolved: &'r Resolved,
    first: &'r Linked,
) -> Result<Vec<&'r Linked>, Box<Diagnostic>> {
    let mut chain = vec![first];
    let mut last = first;
    while let (Some(root), Some(name)) = (last.then, &last.written.then) {
        let fail = |fault: &str| error(name.span, format!("`{}` {fault}", name.text), "named here");
        let next = resolved.transformation(root);
        let next = next.ok_or_else(|| fail("holds no transformation"))?;
        if chain.iter().any(|link| std::ptr::eq(*link, next)) {
            return Err(fail("is already part of this chain, which would never end").into());
        }
        if next.source != last.target {
            let error = fail("does not read this transformation's target");
            return Err(error
                .label(next.written.span, "its source is another file")
                .into());
        }
        chain.push(next);
        last = next;
    }
    Ok(chain)
}
