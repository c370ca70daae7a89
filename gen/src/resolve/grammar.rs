//! Everything that a build has read, and one parser's view of it.

use super::{
    Arm, CodeArgument, CodeId, Fragment, FragmentId, Rule, RuleId, Token, TokenId, Type,
    WrittenType, WrittenTypeId,
};
use crate::diagnostic::{FileId, Lint, Span};
pub(crate) use crate::syntax::{Associativity, LintLevel};
use crate::util::{BitSet, IdVec, Sorting, define_id};

/// The definitions of all files of a build. A file that several parsers import is here once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Library {
    pub files: IdVec<FileId, File>,
    pub rules: IdVec<RuleId, Rule>,
    pub tokens: IdVec<TokenId, Token>,
    pub fragments: IdVec<FragmentId, Fragment>,
    pub types: IdVec<WrittenTypeId, WrittenType>,
    pub code_arguments: IdVec<CodeId, CodeArgument>,
    pub precedence_keys: IdVec<PrecedenceKeyId, PrecedenceKey>,
    /// Only in the copy that `trees` makes for one parser.
    pub tree: Option<super::DerivedTree>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct File {
    pub is_prelude: bool,
    /// Whole `use ...;` items.
    pub uses: Vec<super::Code>,
    /// Each name that they bring in, with its path as written.
    pub imports: Vec<(String, Vec<String>)>,
    pub globs: Vec<Vec<String>>,
    /// The context that this file's code can name: its own, or that of a file it imports.
    pub context: Option<Context>,
    /// Whether this file declares or imports an `error` type, which its `=>?` actions then return.
    pub has_typed_error: bool,
    /// `#![allow(...)]` and its like, in order. `None` stands for `warnings`.
    pub lints: Vec<(Option<Lint>, LintLevel)>,
    /// `#![tree(...)]`, which counts only in a listed file.
    pub tree: Option<(super::TreeKind, Span)>,
    /// The files that it imports itself, in any form.
    #[cfg(feature = "cli")]
    pub imported: Vec<FileId>,
}

/// `context name: Type;`
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub name: String,
    pub ty: Type,
}

/// What a parser reads.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    Text,
    /// `input bytes;`
    Bytes,
    /// `input Token;`: the tokens of the user's own lexer.
    Tokens(Type),
}

/// One parser: a listed file and all that it imports.
#[derive(Clone, Debug)]
pub(crate) struct Grammar<'a> {
    pub library: &'a Library,
    pub root: FileId,
    /// The root, its imports of every form, and the prelude, in an order that depends on this
    /// parser's files alone. Ids also depend on the other files of the build, so nothing that
    /// reaches the output may be ordered or named by a library id.
    pub files: Vec<FileId>,
    pub file_set: BitSet<FileId>,
    pub entries: Vec<Entry>,
    /// The unnamed skips of all the parser's files.
    pub skips: Vec<TokenId>,
    /// For a bare literal, the `token "..."` item of this parser's files that says more about it.
    pub declared_literals: crate::util::Map<TokenId, TokenId>,
    pub precedence: Precedence,
    pub input: Input,
    pub context: Option<Context>,
    /// `error Type;`
    pub error: Option<Type>,
    pub limits: Limits,
}

impl<'a> Grammar<'a> {
    /// A rule's own arms, then those of the extensions that this parser sees, in file order.
    pub(crate) fn arms(&self, rule: RuleId) -> Vec<(usize, &'a Arm)> {
        let numbered = self.library.rules[rule].arms.iter().enumerate();
        let mut arms: Vec<_> = numbered
            .filter(|(_, arm)| self.file_set.contains(arm.span.file))
            .collect();
        if arms.iter().any(|(_, arm)| arm.is_extension) {
            arms.order_by_key(|(_, arm)| {
                let place = self.files.iter().position(|&file| file == arm.span.file);
                (arm.is_extension, place)
            });
        }
        arms
    }

    /// A token's definition, as this parser sees it.
    pub(crate) fn token(&self, token: TokenId) -> &'a Token {
        &self.library.tokens[*self.declared_literals.get(&token).unwrap_or(&token)]
    }
}

/// A `start` rule.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub rule: RuleId,
    /// The snake-case name after `parse_`, unique in the parser.
    pub function: String,
}

/// Set at the top of the listed file, as in `#![stack_limit = 10_000]`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// `stack_limit`
    pub stack: usize,
    /// `instance_limit`
    pub instances: usize,
    /// `state_limit`
    pub states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            stack: 1_000_000,
            instances: 100_000,
            states: 200_000,
        }
    }
}

define_id!(PrecedenceKeyId);
define_id!(
    /// A level of one parser's precedence order. Lines that share a key are one level.
    LevelId
);

/// Something that a precedence block can list.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PrecedenceKey {
    Token(TokenId),
    /// A name that is no token, for `#[prec(Name)]`.
    Name(String),
}

/// The blocks of a parser's files, combined into one partial order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Precedence {
    pub levels: IdVec<LevelId, Level>,
    pub of_key: crate::util::Map<PrecedenceKeyId, LevelId>,
    pub of_token: crate::util::Map<TokenId, LevelId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub span: Span,
    pub associativity: Associativity,
    /// Every level that binds less tightly than this one.
    pub looser: BitSet<LevelId>,
}
