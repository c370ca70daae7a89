//! Turns written types into text with holes for parameters, and a key to compare them by.

use super::calls::counted;
use super::rust_text::RustWriter;
use super::{Type, TypePiece, WrittenType};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::syntax::{LexemeKind, ParameterKind, Rust};

/// Traits of the standard library, with the associated types that each declares itself.
const STANDARD_TRAITS: [(&str, &[&str]); 7] = [
    (
        "Any AsMut AsRef Borrow Clone Copy Debug Default Display DoubleEndedIterator Eq \
         ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Hash Into Ord PartialEq \
         PartialOrd Send Sized Sync ToString Unpin",
        &[],
    ),
    (
        "Add BitAnd BitOr BitXor Div Index Mul Neg Not Rem Shl Shr Sub",
        &["Output"],
    ),
    ("Iterator", &["Item"]),
    ("IntoIterator", &["Item", "IntoIter"]),
    ("FromStr", &["Err"]),
    ("TryFrom TryInto", &["Error"]),
    ("Deref", &["Target"]),
];

fn associated_types(standard_trait: &str) -> Option<&'static [&'static str]> {
    let mut known = STANDARD_TRAITS.iter();
    let found = known.find(|(names, _)| names.split(' ').any(|name| name == standard_trait));
    found.map(|(_, types)| *types)
}

/// Where a type stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// It is the type of a value that the parser stores.
    Value,
    /// It pins the parameter at this position.
    Pin(usize),
    /// In a code parameter's signature.
    Signature,
    /// Inside other Rust, or inside `fn(..)`, where rustc fills in what is left out.
    Code,
}

#[derive(Default)]
struct Draft {
    pieces: Vec<TypePiece>,
    key: Vec<TypePiece>,
    holes: Vec<Type>,
}

impl Draft {
    fn text(&mut self, text: &str, key: &str) {
        let is_wordy = |c: char| c.is_alphanumeric() || c == '_';
        match self.pieces.last_mut() {
            Some(TypePiece::Text(last)) => last.push_str(text),
            _ => self.pieces.push(TypePiece::Text(text.to_owned())),
        }
        match self.key.last_mut() {
            _ if key.is_empty() => {}
            Some(TypePiece::Text(last)) => {
                if last.ends_with(is_wordy) && key.starts_with(is_wordy) {
                    last.push(' ');
                }
                last.push_str(key);
            }
            Some(_) if key.starts_with(is_wordy) => {
                self.key.push(TypePiece::Text(format!(" {key}")))
            }
            _ => self.key.push(TypePiece::Text(key.to_owned())),
        }
    }

    fn piece(&mut self, piece: TypePiece) {
        if let Some(TypePiece::Text(last)) = self.key.last_mut()
            && last.ends_with(char::is_alphanumeric)
        {
            last.push(' ');
        }
        self.key.push(piece.clone());
        self.pieces.push(piece);
    }

    fn hole(&mut self, ty: Type) {
        self.piece(TypePiece::Hole(self.holes.len()));
        self.holes.push(ty);
    }
}

impl RustWriter<'_> {
    pub(super) fn value_type(&mut self, ty: Rust) -> Type {
        self.ty(ty, Place::Value)
    }

    pub(super) fn signature_type(&mut self, ty: Rust) -> Type {
        self.ty(ty, Place::Signature)
    }

    /// The type after `X:`. In it `X` is Rust's own type of that name, as in `Expr: Expr`.
    pub(super) fn pinned_type(&mut self, ty: Rust, parameter: usize) -> Type {
        let key = self.path(ty.start).map(|(path, _)| self.scope.key(path));
        let is_trait = key.is_some_and(|key| match key.strip_prefix("std::") {
            // `std::path::Display` is a struct.
            Some(path) => {
                path != "path::Display"
                    && path
                        .rsplit("::")
                        .next()
                        .and_then(associated_types)
                        .is_some()
            }
            None => matches!(
                key.as_str(),
                "Clone" | "Copy" | "Default" | "Into" | "Fn" | "FnMut" | "FnOnce"
            ),
        });
        if is_trait {
            let label = "this pins the parameter to one type";
            let help = "bounds go after the macro's type: `Name<X>: Type where X: Trait`";
            self.refuse(
                self.lexed.rust_span(ty),
                "expected a type, found a trait",
                label,
                help,
            );
        }
        self.ty(ty, Place::Pin(parameter))
    }

    /// Whether `<` or `::<` follows the word at `at`.
    pub(super) fn has_type_arguments(&self, at: usize) -> bool {
        self.lexed
            .text(at + 1 + usize::from(self.lexed.text(at + 1) == "::"))
            == "<"
    }

    /// `F<X>` in an action or bound, and the index after it.
    pub(super) fn applied_in_code(&mut self, at: usize, index: usize) -> (Type, usize) {
        self.parameter(at, index, Place::Code)
    }

    fn refuse(&mut self, span: Span, message: &str, label: &str, help: &str) {
        let error = Diagnostic::new(Kind::Declaration, message);
        self.errors.push(error.label(span, label).help(help));
    }

    fn ty(&mut self, ty: Rust, place: Place) -> Type {
        if ty.end == ty.start + 2 && self.lexed.text(ty.start) == "(" {
            return Type::Unit;
        }
        let mut draft = Draft::default();
        self.write_type(ty, place, true, &mut draft);
        if draft.pieces == [TypePiece::Hole(0)] {
            return draft.holes.remove(0);
        }
        let written = WrittenType {
            span: self.lexed.rust_span(ty),
            pieces: draft.pieces,
            key: draft.key,
        };
        Type::Written(self.types.push(written), draft.holes)
    }

    /// `may_project` is off inside the trait of a projection, which could lead back to it.
    fn write_type(&mut self, ty: Rust, place: Place, may_project: bool, draft: &mut Draft) {
        let lexed = self.lexed;
        let mut function_end = 0;
        let mut at = ty.start;
        while at < ty.end {
            if at > ty.start && self.has_space_before(at) {
                draft.text(" ", "");
            }
            if at >= function_end
                && lexed.text(at) == "("
                && matches!(lexed.text_before(at), "fn" | "Fn" | "FnMut" | "FnOnce")
            {
                function_end = lexed.type_end(at);
            }
            let is_field = lexed.text(at + 1) == ":" && at + 1 < ty.end;
            let parameter = self.type_parameter(at);
            if let Some(index) = parameter.filter(|&index| !is_field && place != Place::Pin(index))
            {
                let (hole, end) = self.parameter(at, index, place);
                if lexed.text(end) == "::" && end < ty.end {
                    self.write_projection(Rust { start: at, end }, hole, may_project, draft);
                } else {
                    draft.hole(hole);
                }
                at = end;
            } else if let Some((path, end)) = self.path(at) {
                let text = [self.moved_down(at)]
                    .into_iter()
                    .chain(path[1..].iter().copied());
                draft.text(&text.collect::<Vec<_>>().join("::"), &self.scope.key(path));
                if lexed.text(at) == "_" && matches!(place, Place::Value | Place::Pin(_)) {
                    self.refuse(
                        lexed.span(at),
                        "a type cannot be left to inference here",
                        "not allowed",
                        "write the type out",
                    );
                }
                at = end;
            } else {
                self.write_mark(
                    at,
                    if at < function_end {
                        Place::Code
                    } else {
                        place
                    },
                    draft,
                );
                at += 1;
            }
        }
    }

    /// Writes a lexeme that is no name.
    fn write_mark(&mut self, at: usize, place: Place, draft: &mut Draft) {
        let lexed = self.lexed;
        let text = lexed.text(at);
        let is_bare_reference = text == "&" && lexed.kind(at + 1) != LexemeKind::Lifetime;
        let is_elided = is_bare_reference || text == "'_";
        match place {
            Place::Signature if is_elided => {
                if is_bare_reference {
                    draft.text("&", "&");
                }
                return draft.piece(TypePiece::ElidedLifetime);
            }
            Place::Value | Place::Pin(_) if is_elided => {
                let help = "write `&'input` for what borrows from the input, or `&'static`";
                self.refuse(
                    lexed.span(at),
                    "this type needs a lifetime",
                    "name it here",
                    help,
                );
            }
            Place::Value | Place::Pin(_) if text == "impl" => {
                let help = "name a type, such as `fn(A) -> B` or `Box<dyn Trait>`";
                self.refuse(
                    lexed.span(at),
                    "a value's type cannot be `impl Trait`",
                    "the parser has to store it",
                    help,
                );
            }
            _ => {}
        }
        let is_last_comma = text == "," && lexed.text(at + 1) == ">";
        draft.text(text, if is_last_comma { "" } else { text });
    }

    /// The type that the parameter at `at` stands for, and the index after its arguments.
    fn parameter(&mut self, at: usize, index: usize, place: Place) -> (Type, usize) {
        let lexed = self.lexed;
        let name = lexed.text(at);
        let arity = match self.generics.parameters[index].kind {
            ParameterKind::Macro { arity } => arity,
            ParameterKind::Symbol { pinned: Some(_) } if matches!(place, Place::Pin(_)) => {
                let message = "a parameter cannot be pinned to another pinned one";
                self.refuse(
                    lexed.span(at),
                    message,
                    "this is pinned itself",
                    "write its type here",
                );
                0
            }
            _ => 0,
        };
        let (arguments, end) = match self.has_type_arguments(at) {
            true => {
                let (arguments, close) =
                    lexed.type_list(at + 2 + usize::from(lexed.text(at + 1) == "::"));
                (arguments, close + usize::from(lexed.text(close) == ">"))
            }
            false => (Vec::new(), at + 1),
        };
        if arguments.len() != arity {
            let message = format!(
                "the parameter `{name}` takes {}",
                counted(arity, "argument")
            );
            let error = Diagnostic::new(Kind::Arguments, message)
                .label(
                    lexed.span_of(at, end),
                    format!("given {}", counted(arguments.len(), "argument")),
                )
                .label(self.generics.parameters[index].name.span, "declared here");
            self.errors.push(error);
            return (Type::Unit, end);
        }
        if arity == 0 {
            return (Type::Parameter(index), end);
        }
        let argument = |ty: Rust| match self.type_parameter(ty.start) {
            // A macro that is passed on has no type; it is named by its parameter.
            Some(index)
                if ty.end == ty.start + 1
                    && matches!(
                        self.generics.parameters[index].kind,
                        ParameterKind::Macro { .. }
                    ) =>
            {
                Type::Applied(index, Vec::new())
            }
            _ => self.ty(ty, place),
        };
        (
            Type::Applied(index, arguments.into_iter().map(argument).collect()),
            end,
        )
    }

    /// Writes the `X` of `X::Out` as `<X as Trait>`, which stays valid once `X` is replaced.
    fn write_projection(
        &mut self,
        subject: Rust,
        hole: Type,
        may_project: bool,
        draft: &mut Draft,
    ) {
        let lexed = self.lexed;
        let member = lexed.text(subject.end + 1);
        let fits = |bound: &Rust| {
            let last = self
                .path(bound.start)
                .and_then(|(path, _)| self.scope.spelled(path).pop());
            last.is_some_and(|name| {
                associated_types(name).is_none_or(|types| types.contains(&member))
            })
        };
        let mut fitting: Vec<_> = self.bounds_of(subject).into_iter().filter(fits).collect();
        let binds = |bound: &Rust| {
            (bound.start..bound.end).any(|at| lexed.text(at) == member && lexed.text(at + 1) == "=")
        };
        if fitting.iter().any(binds) {
            fitting.retain(binds);
        }
        let (&[bound], true) = (fitting.as_slice(), may_project) else {
            let name = self.one_line(subject);
            let message = format!("cannot tell which trait `{name}::{member}` comes from");
            let label = "the `where` clause must give it exactly one trait that fits";
            let help = format!("write `<{name} as Trait>::{member}`");
            return self.refuse(
                lexed.span_of(subject.start, subject.end + 2),
                &message,
                label,
                &help,
            );
        };
        draft.text("<", "<");
        draft.hole(hole);
        draft.text(" as ", "as");
        let name_end = self.path(bound.start).map_or(bound.end, |(_, end)| end);
        self.write_type(
            Rust {
                start: bound.start,
                end: name_end,
            },
            Place::Code,
            false,
            draft,
        );
        let mut arguments = Vec::new();
        let mut at = name_end;
        while at + 1 < bound.end && matches!(lexed.text(at), "<" | ",") {
            let end = lexed.type_end(at + 1);
            // Bindings such as `Output = X` come last, and are no part of the trait's name.
            if end == at + 1 || lexed.text(end) == "=" || lexed.text(at + 2) == ":" {
                break;
            }
            arguments.push(Rust { start: at + 1, end });
            at = end;
        }
        for (position, &argument) in arguments.iter().enumerate() {
            let (text, key) = if position == 0 {
                ("<", "<")
            } else {
                (", ", ",")
            };
            draft.text(text, key);
            self.write_type(argument, Place::Code, false, draft);
        }
        let closing = if arguments.is_empty() { ">" } else { ">>" };
        draft.text(closing, closing);
    }

    /// The bounds that the `where` clause gives to the type written at `subject`.
    fn bounds_of(&self, subject: Rust) -> Vec<Rust> {
        let lexed = self.lexed;
        let Some(clause) = self.generics.bounds else {
            return Vec::new();
        };
        let length = subject.end - subject.start;
        let mut bounds = Vec::new();
        for predicate in lexed.type_list(clause.start).0 {
            let is_subject = (0..length).all(|offset| {
                lexed.text(predicate.start + offset) == lexed.text(subject.start + offset)
            });
            if !is_subject || lexed.text(predicate.start + length) != ":" {
                continue;
            }
            let mut start = predicate.start + length + 1;
            let (mut at, mut angles) = (start, 0);
            while at < predicate.end {
                match lexed.text(at) {
                    "<" => angles += 1,
                    ">" => angles -= 1,
                    "+" if angles == 0 => {
                        bounds.push(Rust { start, end: at });
                        start = at + 1;
                    }
                    _ => {}
                }
                at = lexed.after(at);
            }
            bounds.extend((start < at).then_some(Rust { start, end: at }));
        }
        bounds
    }
}
