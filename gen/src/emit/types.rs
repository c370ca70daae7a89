//! Types as Rust text. A written type means something only in its own file's module, so everywhere
//! else it goes by an alias.

use super::names::{MACHINE, Names};
use super::writer::{Writer, comma_list};
use crate::diagnostic::FileId;
use crate::resolve::{Input, Type, TypePiece, WrittenType, WrittenTypeId};
use crate::specialize::{Function, Instances, Term, Ty, TyId};
use crate::util::Map;

#[derive(Clone, Copy)]
pub(super) struct TypeWriter<'a> {
    pub instances: &'a Instances<'a>,
    pub names: &'a Names<'a>,
}

impl TypeWriter<'_> {
    fn written(&self, id: WrittenTypeId) -> &WrittenType {
        &self.instances.terms.grammar.library.types[id]
    }

    /// `str` or `[u8]`
    pub(super) fn text(&self) -> &'static str {
        match self.instances.terms.grammar.input {
            Input::Bytes => "[u8]",
            Input::Text | Input::Tokens(_) => "str",
        }
    }

    /// A type without parameters: the context's, a token's, the error's.
    pub(super) fn plain(&self, ty: &Type, scope: Option<FileId>) -> String {
        match ty {
            Type::Written(id, _) => self.with_holes(*id, Vec::new(), scope),
            Type::Unit | Type::Parameter(_) | Type::Applied(..) => "()".into(),
        }
    }

    /// The user's error type, which borrows nothing.
    pub(super) fn error(&self) -> String {
        match &self.instances.terms.grammar.error {
            Some(ty) => self.plain(ty, None).replace("<'input>", "<'static>"),
            None => "::core::convert::Infallible".into(),
        }
    }

    /// A type of a function's signature or body.
    pub(super) fn in_function(&self, ty: TyId, function: &Function) -> String {
        let terms = &self.instances.terms;
        let Ty::Generic(term) = terms.types.get(ty) else {
            // A generic parameter could hide a name that the type mentions.
            let scope = function.generics.is_empty().then_some(function.span.file);
            return self.spelled(ty, scope, |part| self.in_function(part, function));
        };
        match terms.get(*term) {
            Term::Placeholder(rule, index, given) if given.is_empty() => {
                terms.grammar.library.rules[*rule].parameters[*index]
                    .name
                    .clone()
            }
            _ => {
                let position = function.generics.iter().position(|&generic| generic == ty);
                format!("ParlourApplied{}", position.unwrap_or_default())
            }
        }
    }

    fn spelled(&self, ty: TyId, scope: Option<FileId>, part: impl FnMut(TyId) -> String) -> String {
        let ty = self.instances.terms.types.get(ty);
        let parts: Vec<_> = ty.parts().iter().copied().map(part).collect();
        if let (Ty::Text, Some(kind)) = (ty, self.instances.terms.grammar.library.tree_kind()) {
            return super::tree::leaf_type(kind).into();
        }
        match ty {
            Ty::Unit | Ty::Generic(_) => "()".into(),
            Ty::Text if self.text() == "str" => "&'input ::core::primitive::str".into(),
            Ty::Text => "&'input [::core::primitive::u8]".into(),
            Ty::Option(_) => format!("::core::option::Option<{}>", parts[0]),
            Ty::Vec(_) => format!("super::{MACHINE}::Vec<{}>", parts[0]),
            Ty::Tuple(_) => format!("({})", parts.join(", ")),
            Ty::Written(id, _) => self.with_holes(*id, parts, scope),
        }
    }

    fn with_holes(&self, id: WrittenTypeId, holes: Vec<String>, scope: Option<FileId>) -> String {
        let written = self.written(id);
        if scope == Some(written.span.file) {
            return fill(written, "'_ ", &holes);
        }
        let alias = self.names.path(written.span.file, &self.names.aliases[&id]);
        format!("{alias}<{}>", parameters(written, "'_", holes))
    }

    pub(super) fn define_alias(&self, id: WrittenTypeId, out: &mut Writer) {
        let written = self.written(id);
        let counts = written.pieces.iter().map(|piece| match piece {
            TypePiece::Hole(hole) => hole + 1,
            TypePiece::Text(_) | TypePiece::ElidedLifetime => 0,
        });
        let holes = (0..counts.max().unwrap_or(0)).map(|hole| format!("ParlourHole{hole}"));
        let holes: Vec<_> = holes.collect();
        let text = fill(written, "'parlour_call ", &holes);
        let parameters = parameters(written, "'parlour_call", holes);
        let (alias, origin) = (&self.names.aliases[&id], self.names.origin(written.span));
        out.line(format!(
            "pub(super) type {alias}<{parameters}> = {text};{origin}"
        ));
    }
}

fn fill(written: &WrittenType, lifetime: &str, holes: &[String]) -> String {
    let pieces = written.pieces.iter().map(|piece| match piece {
        TypePiece::Text(text) => text,
        TypePiece::Hole(hole) => &holes[*hole],
        TypePiece::ElidedLifetime => lifetime,
    });
    pieces.collect()
}

fn parameters(written: &WrittenType, lifetime: &str, holes: Vec<String>) -> String {
    let elided = written
        .pieces
        .contains(&TypePiece::ElidedLifetime)
        .then(|| lifetime.into());
    comma_list(["'input".into()].into_iter().chain(elided).chain(holes))
}

/// The types that the machine names. Each has an alias there, for nesting could double its text.
pub(super) struct MachineTypes<'a> {
    writer: TypeWriter<'a>,
    numbers: Map<TyId, usize>,
    definitions: Vec<String>,
}

impl<'a> MachineTypes<'a> {
    pub(super) fn new(writer: TypeWriter<'a>) -> Self {
        Self {
            writer,
            numbers: Map::default(),
            definitions: Vec::new(),
        }
    }

    pub(super) fn name(&mut self, ty: TyId) -> String {
        if !self.numbers.contains_key(&ty) {
            let writer = self.writer;
            let definition = writer.spelled(ty, None, |part| self.name(part));
            self.numbers.insert(ty, self.definitions.len());
            self.definitions.push(definition);
        }
        format!("Type{}<'input>", self.numbers[&ty])
    }

    pub(super) fn define(&self, out: &mut Writer) {
        for (number, definition) in self.definitions.iter().enumerate() {
            out.line(format!("type Type{number}<'input> = {definition};"));
        }
        out.line("");
    }
}
