//! The user's Rust, moved from several files' scopes into one and freed of macro parameters.

use super::Printer;
use crate::diagnostic::{Diagnostic, FileId, Kind, Sources, Span};
use crate::resolve::{
    Action, Code, CodePiece, Grammar, Input, ParameterKind, RuleId, Type, TypePiece,
};
use crate::specialize::{Body, Fallible, Term, TermId, Ty, TyId};
use crate::util::Map;

/// Nested macros can double a type's text at each level.
const TYPE_LENGTH_LIMIT: usize = 20_000;

/// A macro and its arguments.
pub(super) type Instance<'t> = Option<(RuleId, &'t [TermId])>;

pub(super) struct RustText<'a> {
    grammar: &'a Grammar<'a>,
    sources: &'a Sources,
    /// The imports of each file whose name means something else in another file.
    local_uses: Map<FileId, Vec<(&'a str, String)>>,
}

impl<'a> RustText<'a> {
    pub(super) fn new(grammar: &'a Grammar<'a>, sources: &'a Sources) -> Self {
        let mut text = Self {
            grammar,
            sources,
            local_uses: Map::default(),
        };
        let mut paths: Map<&str, Vec<&[String]>> = Map::default();
        for (_, name, path) in text.imports() {
            paths.entry(name).or_default().push(path);
        }
        for (file, name, path) in Vec::from_iter(text.imports()) {
            if name != "_" && paths[name].iter().any(|other| *other != path) {
                text.local_uses
                    .entry(file)
                    .or_default()
                    .push((name, use_item(name, path)));
            }
        }
        text
    }

    /// The prelude's only bring in what every grammar has.
    fn imports(&self) -> impl Iterator<Item = (FileId, &'a str, &'a [String])> + use<'a> {
        let files = &self.grammar.library.files;
        let own = self
            .grammar
            .files
            .iter()
            .filter(|&&file| !files[file].is_prelude);
        own.flat_map(|&file| {
            files[file]
                .imports
                .iter()
                .map(move |(name, path)| (file, &name[..], &path[..]))
        })
    }

    /// The imports that `body` needs. One that even its own file never names is a trait's.
    pub(super) fn uses(&self, body: &str) -> String {
        let mut lines = Vec::new();
        for (file, name, path) in self.imports() {
            let is_local = self
                .local_uses
                .get(&file)
                .is_some_and(|all| all.iter().any(|(local, _)| *local == name));
            let is_needed = name == "_"
                || mentions(body, name) > 0
                || mentions(self.sources.text(file), name) == 1;
            if is_needed && !is_local {
                lines.push(use_item(name, path) + "\n");
            }
        }
        let globs = self
            .grammar
            .files
            .iter()
            .flat_map(|&file| &self.grammar.library.files[file].globs);
        lines.extend(globs.map(|path| format!("use {}::*;\n", path.join("::"))));
        lines.sort();
        lines.dedup();
        lines.concat() + if lines.is_empty() { "" } else { "\n" }
    }
}

fn use_item(name: &str, path: &[String]) -> String {
    match path.last() {
        Some(last) if last == name => format!("use {};", path.join("::")),
        _ => format!("use {} as {name};", path.join("::")),
    }
}

fn mentions(text: &str, name: &str) -> usize {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words
        .filter(|word| *word == name.trim_start_matches("r#"))
        .count()
}

/// Takes out the `super::` that was added for the output's modules.
fn one_level_up(text: &str) -> String {
    let mut parts = text.split("super::");
    let mut moved = parts.next().unwrap_or_default().to_string();
    let mut is_first_of_run = true;
    for part in parts {
        moved += if is_first_of_run && part.is_empty() {
            ""
        } else {
            "super::"
        };
        moved += part;
        is_first_of_run = !part.is_empty();
    }
    moved
}

/// A key marks the names that a glob may have brought in as `Name@[globs]`.
fn without_glob_tags(key: &str) -> String {
    let mut parts = key.split("@[");
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.split_once(']').map_or(part, |(_, after)| after));
    [first].into_iter().chain(rest).collect()
}

impl Printer<'_> {
    pub(super) fn written_type(
        &mut self,
        ty: &Type,
        instance: Instance,
        span: Span,
    ) -> Fallible<String> {
        let (rule, arguments) = instance.unzip();
        let ty = self
            .instances
            .terms
            .evaluate(ty, rule, arguments.unwrap_or_default(), span)?;
        self.ty(ty, span)
    }

    pub(super) fn ty(&self, ty: TyId, span: Span) -> Fallible<String> {
        let ty = self.instances.terms.types.get(ty);
        let parts = ty.parts().iter().map(|&part| self.ty(part, span));
        let parts = parts.collect::<Fallible<Vec<_>>>()?;
        let text = match ty {
            Ty::Unit | Ty::Generic(_) => "()".into(),
            Ty::Text if matches!(self.grammar.input, Input::Bytes) => "&'input [u8]".into(),
            Ty::Text => "&'input str".into(),
            Ty::Option(_) => format!("Option<{}>", parts[0]),
            Ty::Vec(_) => format!("Vec<{}>", parts[0]),
            Ty::Tuple(_) => format!("({})", parts.join(", ")),
            Ty::Written(id, _) => {
                let written = &self.grammar.library.types[*id];
                let is_local = self.rust.local_uses.contains_key(&written.span.file);
                let pieces = if is_local {
                    &written.key
                } else {
                    &written.pieces
                };
                let pieces = pieces.iter().map(|piece| match piece {
                    TypePiece::Text(text) => one_level_up(&without_glob_tags(text)),
                    TypePiece::Hole(hole) => parts[*hole].clone(),
                    TypePiece::ElidedLifetime => "'_ ".into(),
                });
                pieces.collect()
            }
        };
        if text.len() > TYPE_LENGTH_LIMIT {
            let message = format!("a type would be more than {TYPE_LENGTH_LIMIT} characters long");
            let error = Diagnostic::new(Kind::Limit, message).label(span, "when this is expanded");
            return Err(Box::new(error.help("`--plain` leaves the types out")));
        }
        Ok(text)
    }

    /// ` => code`
    pub(super) fn action(
        &mut self,
        action: Option<&Action>,
        instance: Instance,
    ) -> Fallible<String> {
        let Some(action) = action else {
            return Ok(String::new());
        };
        let arrow = if action.is_fallible { "=>?" } else { "=>" };
        Ok(format!(" {arrow} {}", self.code(&action.code, instance)?))
    }

    /// The code, in a block with what its names need to keep their meaning.
    pub(super) fn code(&mut self, code: &Code, instance: Instance) -> Fallible<String> {
        let (items, text) = self.items_and_text(code, instance)?;
        Ok(if items.is_empty() {
            text
        } else {
            format!("{{ {items} {text} }}")
        })
    }

    fn items_and_text(&mut self, code: &Code, instance: Instance) -> Fallible<(String, String)> {
        let mut text = String::new();
        for piece in &code.pieces {
            match piece {
                CodePiece::Text(written) => text += &one_level_up(written),
                CodePiece::LineEnd(_) => text.push('\n'),
                CodePiece::ExitStart | CodePiece::ExitEnd => {}
                CodePiece::Type(ty) => text += &self.written_type(ty, instance, code.span)?,
            }
        }
        let local_uses = self
            .rust
            .local_uses
            .get(&code.span.file)
            .into_iter()
            .flatten();
        let needed = local_uses.filter(|(name, _)| mentions(&text, name) > 0);
        let mut items: Vec<_> = needed.map(|(_, item)| item.clone()).collect();
        if let Some((rule, arguments)) = instance {
            for (index, parameter) in self.grammar.library.rules[rule]
                .parameters
                .iter()
                .enumerate()
            {
                if mentions(&text, &parameter.name) > 0 {
                    items.extend(self.parameter(rule, index, arguments, code)?);
                }
            }
        }
        Ok((items.join(" "), text))
    }

    /// An item or statement that gives a parameter's name its meaning in one instance.
    fn parameter(
        &mut self,
        rule: RuleId,
        index: usize,
        arguments: &[TermId],
        user: &Code,
    ) -> Fallible<Option<String>> {
        let parameter = &self.grammar.library.rules[rule].parameters[index];
        let (name, instance, span) = (&parameter.name, Some((rule, arguments)), user.span);
        match (
            &parameter.kind,
            self.instances.terms.get(arguments[index]).clone(),
        ) {
            (ParameterKind::Symbol { pinned: None }, _) => {
                let ty = self.written_type(&Type::Parameter(index), instance, span)?;
                let lifetime = if ty.contains("'input") {
                    "<'input>"
                } else {
                    ""
                };
                Ok((ty != *name)
                    .then(|| format!("#[allow(dead_code)] type {name}{lifetime} = {ty};")))
            }
            (ParameterKind::Code { inputs, output }, Term::Code(id, observed))
                if user.mentions(name) =>
            {
                let inputs = inputs
                    .iter()
                    .map(|input| self.written_type(input, instance, span));
                let inputs = inputs.collect::<Fallible<Vec<_>>>()?;
                let signature = format!(
                    "({}) -> {}",
                    inputs.join(", "),
                    self.written_type(output, instance, span)?
                );
                let argument = &self.grammar.library.code_arguments[id];
                let mut functions = self.instances.semantics.functions.iter();
                let caller = functions.find(|function| {
                    matches!(&function.body, Body::Code(rust) if rust.code.span == argument.code.span)
                });
                let caller = caller.map(|caller| (caller.rule, &observed[..]));
                let code = if argument.captures.is_empty() {
                    self.code(&argument.code, caller)?
                } else {
                    // A closure that captures is no `fn`, so one that does not calls it.
                    let (items, text) = self.items_and_text(&argument.code, caller)?;
                    let given =
                        Vec::from_iter((0..inputs.len()).map(|index| format!("input_{index}")))
                            .join(", ");
                    format!(
                        "|{given}| {{ {items} let code: &dyn Fn{signature} = &{text}; code({given}) }}"
                    )
                };
                Ok(Some(format!(
                    "#[allow(unused_braces)] let {name}: fn{signature} = {code};"
                )))
            }
            _ => Ok(None),
        }
    }
}
