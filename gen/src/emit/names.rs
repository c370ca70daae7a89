//! What things are called in the output. No name depends on the other parsers of the build.
//!
//! Each grammar file has a module for its Rust, beside the module `MACHINE` for Parlour's.

use heck::ToSnakeCase;

use crate::diagnostic::{FileId, Sources, Span};
use crate::resolve::{Grammar, TokenId, TokenName, TypePiece, WrittenTypeId};
use crate::specialize::{Body, Build, FunctionId, Instances, Terminal};
use crate::util::{IdVec, Map};

pub(super) const MACHINE: &str = "parlour_parser";

pub(super) struct Names<'a> {
    sources: &'a Sources,
    modules: Map<FileId, String>,
    pub functions: IdVec<FunctionId, String>,
    /// The stem of each token's functions.
    pub tokens: Map<TokenId, String>,
    /// Types that one file writes alike share an alias.
    pub aliases: Map<WrittenTypeId, String>,
    /// The first type with each alias.
    pub aliased: Vec<WrittenTypeId>,
}

/// Gives out `stem_1`, `stem_2` and so on. The number keeps any two apart.
#[derive(Default)]
struct Numbered(Map<String, usize>);

impl Numbered {
    fn next(&mut self, prefix: &str, name: &str) -> String {
        let name = name.to_snake_case();
        let words = name
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty());
        let stem = Vec::from_iter([prefix].into_iter().chain(words)).join("_");
        let count = self.0.entry(stem.clone()).or_default();
        *count += 1;
        format!("{stem}_{count}")
    }
}

impl<'a> Names<'a> {
    pub(super) fn new(instances: &Instances, sources: &'a Sources) -> Self {
        let grammar = instances.terms.grammar;
        let mut numbered = Numbered::default();
        let modules = grammar.files.iter().map(|&file| {
            let name = sources.file_name(file);
            (
                file,
                numbered.next("plr", name.strip_suffix(".plr").unwrap_or(name)),
            )
        });
        let modules = modules.collect();
        let functions = instances.semantics.functions.iter().map(|function| {
            let prefix = match function.body {
                Body::Action(..) => "action",
                Body::Identity => "default_value",
                Body::Code(_) => "code_in",
            };
            numbered.next(prefix, &grammar.library.rules[function.rule].name)
        });
        let functions = functions.collect();
        let mut tokens = Map::default();
        for id in grammar.tokens() {
            let token = &grammar.library.tokens[id];
            if token.has_rust() {
                let name = match &token.name {
                    TokenName::Named(name) => name,
                    TokenName::Literal(_) | TokenName::Unnamed => "",
                };
                tokens.insert(id, numbered.next("token", name));
            }
        }
        let (aliases, aliased) = aliases(grammar);
        Self {
            sources,
            modules,
            functions,
            tokens,
            aliases,
            aliased,
        }
    }

    pub(super) fn module(&self, file: FileId) -> &str {
        &self.modules[&file]
    }

    /// The path to an item of a file's module, from any module of the output.
    pub(super) fn path(&self, file: FileId, item: &str) -> String {
        format!("super::{}::{item}", self.module(file))
    }

    /// The path to the stem of a terminal's functions.
    pub(super) fn token_path(&self, grammar: &Grammar, terminal: Terminal) -> Option<String> {
        let Terminal::Token(id) = terminal else {
            return None;
        };
        let id = *grammar.declared_literals.get(&id).unwrap_or(&id);
        Some(self.path(grammar.library.tokens[id].span.file, self.tokens.get(&id)?))
    }

    /// Safe in a comment, whatever it holds.
    pub(super) fn file_name(&self, file: FileId) -> String {
        self.sources.file_name(file).escape_debug().to_string()
    }

    /// rustc shows the whole line of an error, so this comment leads back to the grammar.
    pub(super) fn origin(&self, span: Span) -> String {
        self.origin_line(span.file, self.sources.line(span))
    }

    /// Like `origin`, with the calls that led there in front.
    pub(super) fn origins(&self, build: &Build) -> String {
        let spans = build.calls.into_iter().flatten().chain([build.span]);
        let place =
            |span: Span| format!("{}:{}", self.file_name(span.file), self.sources.line(span));
        let mut places: Vec<_> = spans.map(place).collect();
        places.dedup();
        format!(" // {}", places.join(", "))
    }

    pub(super) fn origin_line(&self, file: FileId, line: usize) -> String {
        format!(" // {}:{line}", self.file_name(file))
    }
}

fn aliases(grammar: &Grammar) -> (Map<WrittenTypeId, String>, Vec<WrittenTypeId>) {
    let mut aliases = Map::default();
    let mut aliased = Vec::new();
    let mut by_text: Map<(FileId, &[TypePiece]), String> = Map::default();
    for id in grammar.written_types() {
        let written = &grammar.library.types[id];
        let alias = by_text
            .entry((written.span.file, &written.pieces))
            .or_insert_with(|| {
                aliased.push(id);
                format!("ParlourType{}", aliased.len())
            });
        aliases.insert(id, alias.clone());
    }
    (aliases, aliased)
}
