//! The user's Rust: types, actions and bounds, ready to be placed in the output.
//!
//! Each file's Rust goes into a module one level below the one that includes the output, so all
//! text here has one more `super::` than the user wrote.

use crate::diagnostic::Span;
use crate::util::define_id;

define_id!(WrittenTypeId);

/// A type in the scope of one rule's parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    /// `()`
    Unit,
    /// The value type of a parameter of kind `Symbol`, pinned or not.
    Parameter(usize),
    /// `F<A, B>`, for a parameter of kind `Macro`. Without types it is `F` itself, as the argument
    /// of another such parameter.
    Applied(usize, Vec<Type>),
    /// Any other type, with one `Type` for each of its holes.
    Written(WrittenTypeId, Vec<Type>),
}

/// The text of a type, with a hole wherever it mentions a parameter.
#[derive(Clone, Debug)]
pub(crate) struct WrittenType {
    /// Its file decides the Rust scope.
    pub span: Span,
    /// On one line, without comments. Every hole occurs.
    pub pieces: Vec<TypePiece>,
    /// The same without any white space that Rust does not need, and with names spelled out
    /// through the file's `use` items, so that equal keys mean equal types even across files. A name
    /// that a glob may have brought in is tagged with the file's globs.
    pub key: Vec<TypePiece>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TypePiece {
    Text(String),
    Hole(usize),
    /// A lifetime left out or written `'_` in a code parameter's signature, outside `fn(..)` and
    /// `Fn(..)`: the place after the `&` of `&str`.
    ElidedLifetime,
}

/// An expression, predicate list, pattern or `use` item, with the user's layout and comments.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub span: Span,
    pub pieces: Vec<CodePiece>,
    /// Identifiers that may name a variable, those captured by format strings included; sorted.
    /// Names after `.` or `::` are not among them.
    pub mentions: Vec<String>,
}

impl Code {
    pub(crate) fn mentions(&self, name: &str) -> bool {
        let found = self
            .mentions
            .binary_search_by(|mention| mention.as_str().cmp(name));
        found.is_ok()
    }
}

#[derive(Clone, Debug)]
pub(crate) enum CodePiece {
    /// Holds a line break only inside a string literal or block comment.
    Text(String),
    /// A line break before which a `//` comment may be added. It ends the given line.
    LineEnd(usize),
    /// A pinned parameter or an application `F<X>`. Other parameters stay text: they become
    /// generics of the same name. Before `::`, the piece stands between `<` and `>`.
    Type(Type),
    /// Between these two stands a result of a `=>?` action, whose error must be converted.
    ExitStart,
    ExitEnd,
}

#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub code: Code,
    /// The code is a plain `{ ... }` block, and can be a function's body as it is.
    pub is_block: bool,
    /// `=>?`
    pub is_fallible: bool,
}
