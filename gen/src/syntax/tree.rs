//! One file as written: no name is bound yet.

use super::Lexeme;
use crate::diagnostic::{Lint, Span};

#[derive(Debug, Default)]
pub(crate) struct Module {
    pub lexemes: Vec<Lexeme>,
    pub settings: Vec<Setting>,
    pub imports: Vec<Import>,
    pub uses: Vec<Use>,
    pub rules: Vec<Rule>,
    pub extensions: Vec<Extension>,
    pub tokens: Vec<Token>,
    pub fragments: Vec<Fragment>,
    pub precedence: Vec<Vec<PrecedenceLine>>,
    pub declarations: Vec<Declaration>,
    #[cfg(feature = "transform")]
    pub transformation: Option<super::Transformation>,
    /// The words of items that could not be read. Any of them may have been defined there.
    pub lost_names: Vec<String>,
    /// Errors have hidden so much that nothing can be said about the file's names.
    pub is_unreadable: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// `Value` or `json::Value`
#[derive(Debug)]
pub(crate) struct Path {
    pub span: Span,
    pub module: Option<Name>,
    pub name: Name,
}

/// `"text"` or `b"text"`
#[derive(Debug)]
pub(crate) struct Literal {
    pub span: Span,
    pub bytes: Vec<u8>,
    pub is_byte_string: bool,
}

/// A piece of Rust: a range of the module's lexemes, never empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rust {
    pub start: usize,
    pub end: usize,
}

/// `#![...]`
#[derive(Debug)]
pub(crate) enum Setting {
    StackLimit(usize),
    InstanceLimit(usize),
    StateLimit(usize),
    /// `None` stands for `warnings`.
    Lint(Option<Lint>, LintLevel),
    Tree(TreeKind, Span),
}

/// `#![tree(typed)]` or `#![tree(lossless)]`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreeKind {
    Typed,
    Lossless,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LintLevel {
    Allow,
    Warn,
    Deny,
}

#[derive(Debug)]
pub(crate) struct Import {
    /// The quoted path.
    pub span: Span,
    pub path: String,
    pub form: ImportForm,
}

#[derive(Debug)]
pub(crate) enum ImportForm {
    Plain,
    Qualified(Name),
    Selected(Vec<Selection>),
}

/// `B as C`; a plain `A` is `A as A`.
#[derive(Debug)]
pub(crate) struct Selection {
    pub theirs: Name,
    pub ours: Name,
}

#[derive(Debug)]
pub(crate) struct Use {
    pub code: Rust,
    /// Each name brought in, with its path. A leading `::` is an empty first segment.
    pub names: Vec<(String, Vec<String>)>,
    pub globs: Vec<Vec<String>>,
}

/// What a parser has at most one of.
#[derive(Debug)]
pub(crate) struct Declaration {
    pub span: Span,
    pub kind: DeclarationKind,
}

#[derive(Debug)]
pub(crate) enum DeclarationKind {
    Context(Name, Rust),
    Error(Rust),
    InputBytes,
    InputTokens(Rust),
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: Name,
    pub docs: Vec<String>,
    pub is_private: bool,
    pub is_start: bool,
    pub recovers: bool,
    pub is_inline: bool,
    pub is_push: bool,
    pub is_general: bool,
    pub is_specific: bool,
    /// `#[skip(...)]`, with `default` as a name.
    pub skips: Option<(Span, Vec<Path>)>,
    pub parameters: Vec<Parameter>,
    pub ty: Option<Rust>,
    pub bounds: Option<Rust>,
    pub arms: Vec<Arm>,
}

#[derive(Debug)]
pub(crate) struct Extension {
    pub target: Path,
    /// Empty if the extension uses the macro's own names for them.
    pub parameters: Vec<Parameter>,
    pub arms: Vec<Arm>,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub kind: ParameterKind,
}

#[derive(Debug)]
pub(crate) enum ParameterKind {
    Symbol {
        pinned: Option<Rust>,
    },
    Macro {
        arity: usize,
    },
    Code {
        inputs: Vec<Rust>,
        output: Option<Rust>,
    },
}

#[derive(Debug)]
pub(crate) struct Arm {
    pub span: Span,
    pub precedence: Option<PrecedenceEntry>,
    pub is_preferred: bool,
    pub alternatives: Vec<Alternative>,
    pub action: Option<Action>,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    pub span: Span,
    /// `Add @ ...`
    pub label: Option<Name>,
    pub items: Vec<(Option<Binding>, Symbol)>,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub pattern: Rust,
    pub names: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Action {
    pub code: Rust,
    pub is_block: bool,
    pub is_fallible: bool,
    /// As a statement it would end early, like `{ a } + b`.
    pub needs_parentheses: bool,
    /// For `=>?`: the results whose error must be converted, as offsets in the file.
    pub exits: Vec<std::ops::Range<u32>>,
}

#[derive(Debug)]
pub(crate) struct Symbol {
    pub span: Span,
    pub kind: SymbolKind,
}

#[derive(Debug)]
pub(crate) enum SymbolKind {
    Literal(Literal),
    /// The list is empty if there is no `<...>`.
    Name(Path, Vec<Argument>),
    /// A choice of sequences. `()` is one empty sequence, and is in no sequence itself.
    Group(Vec<Vec<Symbol>>),
    Optional(Box<Symbol>),
    Star(Box<Symbol>),
    Plus(Box<Symbol>),
    Guard(Box<Symbol>),
}

#[derive(Debug)]
pub(crate) enum Argument {
    /// A sequence or choice is a group; a group around one symbol is that symbol.
    Symbol(Symbol),
    Hole(Span),
    Code(Span, Rust),
}

/// A `token` or `skip` item.
#[derive(Debug)]
pub(crate) struct Token {
    pub name: TokenName,
    pub docs: Vec<String>,
    pub display: Option<String>,
    pub is_private: bool,
    pub is_skip: bool,
    pub ty: Option<Rust>,
    pub matcher: Matcher,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
}

#[derive(Debug)]
pub(crate) enum TokenName {
    Named(Name),
    Literal(Literal),
    /// The place of the word `skip`.
    Unnamed(Span),
}

#[derive(Debug)]
pub(crate) enum Matcher {
    Pattern(Pattern),
    Inserted,
    Function(Rust),
    Variant(Rust),
}

#[derive(Debug)]
pub(crate) struct Fragment {
    pub name: Name,
    pub is_private: bool,
    pub pattern: Pattern,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    Literal(Literal),
    Regex {
        source: String,
        start: u32,
        is_byte_string: bool,
    },
    Name(Path),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Intersection(Vec<Pattern>),
    Complement(Box<Pattern>),
    Optional(Box<Pattern>),
    Star(Box<Pattern>),
    Plus(Box<Pattern>),
    FromTo(Box<Pattern>, Box<Pattern>),
    Except(Box<Pattern>, Box<Pattern>),
}

#[derive(Debug)]
pub(crate) enum Condition {
    Start,
    End,
    LineBreak,
    Next(Pattern),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// `left "+" "-";`
#[derive(Debug)]
pub(crate) struct PrecedenceLine {
    pub span: Span,
    pub associativity: Associativity,
    pub entries: Vec<PrecedenceEntry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Debug)]
pub(crate) enum PrecedenceEntry {
    Literal(Literal),
    Name(Path),
}
