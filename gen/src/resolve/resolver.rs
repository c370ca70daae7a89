//! Turns the modules of a build into its library: first all names, then all definitions.

use super::imports::Units;
use super::names::{Definition, Named, Names};
use super::rust_scope::RustScope;
use super::rust_text::{Generics, RustWriter};
use super::{
    Associativity, Context, File, Fragment, FragmentId, Input, Library, Limits, MAX_DIAGNOSTICS,
    Matcher, Pattern, PatternKind, PrecedenceKey, PrecedenceKeyId, Rule, RuleId, Token, TokenId,
    TokenName, Type,
};
use crate::diagnostic::{Diagnostic, FileId, Kind, Sources, Span};
use crate::syntax::{self, Lexed, Setting};
use crate::util::{IdVec, Interner, Map, Set};

/// What a file adds to each parser that includes it.
#[derive(Default)]
pub(super) struct Contribution {
    pub imports: Vec<FileId>,
    /// Its `start` rules, and whether each is private.
    pub entries: Vec<(RuleId, bool)>,
    pub skips: Vec<TokenId>,
    /// A bare literal, and its `token "..."` item.
    pub declared_literals: Vec<(TokenId, TokenId)>,
    pub precedence: Vec<Vec<PrecedenceLine>>,
    pub first_byte_string: Option<Span>,
    pub limits: Limits,
    /// These three are the file's own, or those of a file that it imports.
    pub context: Option<(Span, Context)>,
    pub error: Option<(Span, Type)>,
    pub input: Option<(Span, Input)>,
}

pub(super) struct PrecedenceLine {
    pub span: Span,
    pub associativity: Associativity,
    pub keys: Vec<(Span, PrecedenceKeyId)>,
}

pub(super) struct Resolver<'a> {
    pub sources: &'a Sources,
    pub units: &'a Units,
    pub names: Names<'a>,
    pub library: Library,
    pub contributions: IdVec<FileId, Contribution>,
    /// Once there is an error, the library holds placeholders and must not be used.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub written_rules: IdVec<RuleId, &'a syntax::Rule>,
    /// Bare literals come after these.
    pub written_tokens: IdVec<TokenId, &'a syntax::Token>,
    pub written_fragments: IdVec<FragmentId, &'a syntax::Fragment>,
    pub rust_scopes: IdVec<FileId, RustScope<'a>>,
    literals: Map<&'a [u8], TokenId>,
    keys: Interner<PrecedenceKeyId, PrecedenceKey>,
    /// Names that may be defined by an item with a syntax error.
    lost: Set<&'a str>,
}

impl<'a> Resolver<'a> {
    pub(super) fn run(units: &'a Units, sources: &'a Sources, errors: Vec<Diagnostic>) -> Self {
        let modules = || units.units.iter().map(|unit| &unit.module);
        let mut resolver = Self {
            sources,
            units,
            names: Names::new(units),
            library: Library::default(),
            contributions: modules().map(|_| Contribution::default()).collect(),
            errors,
            warnings: Vec::new(),
            written_rules: IdVec::default(),
            written_tokens: IdVec::default(),
            written_fragments: IdVec::default(),
            rust_scopes: modules()
                .map(|module| RustScope::new(&module.uses))
                .collect(),
            literals: Map::default(),
            keys: Interner::default(),
            lost: modules()
                .flat_map(|module| &module.lost_names)
                .map(String::as_str)
                .collect(),
        };
        resolver.library.files = modules().map(|_| File::default()).collect();
        for &file in &units.order {
            resolver.declare(file);
        }
        resolver.names.import(&resolver.lost, &mut resolver.errors);
        resolver.lose_failed_selections();
        resolver.define();
        resolver
    }

    /// A name whose import has failed is reported there, and not again at each use.
    fn lose_failed_selections(&mut self) {
        for import in self
            .units
            .units
            .iter()
            .flat_map(|unit| &unit.module.imports)
        {
            if let syntax::ImportForm::Selected(selections) = &import.form
                && !self.errors.is_empty()
            {
                self.lost.extend(
                    selections
                        .iter()
                        .map(|selection| selection.ours.text.as_str()),
                );
            }
        }
    }

    /// Gives each definition of a file its id, with a placeholder for what is not yet resolved.
    fn declare(&mut self, file: FileId) {
        let module = &self.units.units[file].module;
        for written in &module.rules {
            self.written_rules.push(written);
            let rule = self.library.rules.push(declared_rule(written));
            self.name(&written.name, Definition::Rule(rule), written.is_private);
            if written.is_start {
                self.contributions[file]
                    .entries
                    .push((rule, written.is_private));
            }
        }
        for written in &module.tokens {
            self.written_tokens.push(written);
            let token = self.library.tokens.push(declared_token(written));
            if let syntax::TokenName::Named(name) = &written.name {
                self.name(name, Definition::Token(token), written.is_private);
            }
        }
        for written in &module.fragments {
            self.written_fragments.push(written);
            let (name, span) = (written.name.text.clone(), written.name.span);
            let pattern = Pattern {
                span,
                kind: PatternKind::Sequence(Vec::new()),
            };
            let fragment = self.library.fragments.push(Fragment {
                name,
                span,
                pattern,
            });
            self.name(
                &written.name,
                Definition::Fragment(fragment),
                written.is_private,
            );
        }
    }

    fn name(&mut self, name: &'a syntax::Name, definition: Definition, is_private: bool) {
        let named = Named {
            definition,
            span: name.span,
            is_private,
        };
        self.errors
            .extend(self.names.define(&name.text, named).err());
    }

    fn define(&mut self) {
        let units = self.units;
        for &file in &units.order {
            self.define_file(file);
            self.define_declarations(file);
        }
        for fragment in self.written_fragments.ids() {
            let written = self.written_fragments[fragment];
            self.library.fragments[fragment].pattern = self.pattern(&written.pattern);
        }
        for token in self.written_tokens.ids() {
            self.define_token(token);
        }
        self.check_pattern_references();
        for rule in self.written_rules.ids() {
            self.define_rule(rule);
        }
        for &file in &units.order {
            let module = &units.units[file].module;
            for extension in &module.extensions {
                self.extend(extension);
            }
            for block in &module.precedence {
                let lines = block
                    .iter()
                    .map(|line| self.precedence_line(line))
                    .collect();
                self.contributions[file].precedence.push(lines);
            }
        }
        self.library.precedence_keys = std::mem::take(&mut self.keys).into_values();
    }

    fn define_file(&mut self, file: FileId) {
        let unit = &self.units.units[file];
        let mut resolved = File {
            is_prelude: file == self.units.prelude,
            #[cfg(feature = "cli")]
            imported: unit.imports.clone(),
            ..File::default()
        };
        for item in &unit.module.uses {
            resolved
                .uses
                .push(self.rust(file, Generics::NONE).code(item.code, &[]));
            resolved.imports.extend(item.names.iter().cloned());
            resolved.globs.extend(item.globs.iter().cloned());
        }
        let contribution = &mut self.contributions[file];
        contribution.imports.clone_from(&unit.imports);
        for setting in &unit.module.settings {
            match *setting {
                Setting::StackLimit(limit) => contribution.limits.stack = limit,
                Setting::InstanceLimit(limit) => contribution.limits.instances = limit,
                Setting::StateLimit(limit) => contribution.limits.states = limit,
                Setting::Lint(lint, level) => resolved.lints.push((lint, level)),
                Setting::Tree(kind, span) => resolved.tree = Some((kind, span)),
            }
        }
        self.library.files[file] = resolved;
    }

    pub(super) fn lexed(&self, file: FileId) -> Lexed<'a> {
        Lexed::new(
            file,
            self.sources.text(file),
            &self.units.units[file].module.lexemes,
        )
    }

    /// A writer for the Rust of one file, where `generics` are in scope.
    pub(super) fn rust<'w>(
        &'w mut self,
        file: FileId,
        generics: &'w Generics<'a>,
    ) -> RustWriter<'w> {
        RustWriter {
            lexed: self.lexed(file),
            sources: self.sources,
            scope: &self.rust_scopes[file],
            generics,
            types: &mut self.library.types,
            errors: &mut self.errors,
        }
    }

    pub(super) fn find_quietly(&mut self, path: &syntax::Path) -> Option<Definition> {
        let module = path.module.as_ref().map(|module| module.text.as_str());
        self.names.find(path.span.file, module, &path.name.text)
    }

    /// The definition of a name, or else an error that may suggest one of `parameters`.
    pub(super) fn find(&mut self, path: &syntax::Path, parameters: &[&str]) -> Option<Definition> {
        let found = self.find_quietly(path);
        let is_lost = self.lost.contains(path.name.text.as_str());
        if found.is_none() && !is_lost && self.errors.len() <= MAX_DIAGNOSTICS {
            self.errors.push(self.names.unknown(path, parameters));
        }
        found
    }

    /// The error for a name that stands where only `wanted` can.
    pub(super) fn wrong_kind(
        &self,
        path: &syntax::Path,
        found: Definition,
        wanted: &str,
    ) -> Diagnostic {
        let (kind, span) = match found {
            Definition::Rule(rule) => {
                let rule = self.written_rules[rule];
                (
                    if rule.parameters.is_empty() {
                        "rule"
                    } else {
                        "macro"
                    },
                    rule.name.span,
                )
            }
            Definition::Token(token) => {
                let token = &self.library.tokens[token];
                (if token.is_skip { "skip" } else { "token" }, token.span)
            }
            Definition::Fragment(fragment) => ("fragment", self.library.fragments[fragment].span),
        };
        let message = format!("expected {wanted}, found the {kind} `{}`", path.name.text);
        Diagnostic::new(Kind::Name, message)
            .label(path.span, format!("a {kind}"))
            .label(span, "defined here")
    }

    pub(super) fn note_byte_string(&mut self, span: Span) {
        self.contributions[span.file]
            .first_byte_string
            .get_or_insert(span);
    }

    /// The token of a bare literal.
    pub(super) fn literal(&mut self, literal: &'a syntax::Literal) -> TokenId {
        let span = literal.span;
        if literal.is_byte_string {
            self.note_byte_string(span);
        }
        *self.literals.entry(&literal.bytes).or_insert_with(|| {
            let kind = PatternKind::Literal(literal.bytes.clone());
            self.library.tokens.push(Token {
                name: TokenName::Literal(literal.bytes.clone()),
                span,
                docs: Vec::new(),
                display: None,
                is_skip: false,
                matcher: Matcher::Pattern(Pattern { span, kind }),
                condition: None,
                ty: None,
                action: None,
            })
        })
    }

    fn precedence_line(&mut self, line: &'a syntax::PrecedenceLine) -> PrecedenceLine {
        PrecedenceLine {
            span: line.span,
            associativity: line.associativity,
            keys: line
                .entries
                .iter()
                .map(|entry| self.precedence_key(entry))
                .collect(),
        }
    }

    pub(super) fn precedence_key(
        &mut self,
        entry: &'a syntax::PrecedenceEntry,
    ) -> (Span, PrecedenceKeyId) {
        let (span, key) = match entry {
            syntax::PrecedenceEntry::Literal(literal) => {
                (literal.span, PrecedenceKey::Token(self.literal(literal)))
            }
            syntax::PrecedenceEntry::Name(path) => {
                let is_qualified = path.module.is_some();
                let found = if is_qualified {
                    self.find(path, &[])
                } else {
                    self.find_quietly(path)
                };
                match found {
                    Some(Definition::Token(token)) => (path.span, PrecedenceKey::Token(token)),
                    _ => {
                        if let Some(other) = found.filter(|_| is_qualified) {
                            self.errors.push(self.wrong_kind(path, other, "a token"));
                        }
                        (path.span, PrecedenceKey::Name(path.name.text.clone()))
                    }
                }
            }
        };
        (span, self.keys.intern(key))
    }
}

fn declared_rule(written: &syntax::Rule) -> Rule {
    Rule {
        name: written.name.text.clone(),
        span: written.name.span,
        docs: written.docs.clone(),
        parameters: Vec::new(),
        ty: None,
        bounds: None,
        portable_bounds: None,
        arms: Vec::new(),
        recovers: written.recovers,
        is_inline: written.is_inline,
        is_push: written.is_push,
        is_general: written.is_general,
        is_specific: written.is_specific,
        skips: None,
    }
}

fn declared_token(written: &syntax::Token) -> Token {
    let (name, span) = match &written.name {
        syntax::TokenName::Named(name) => (TokenName::Named(name.text.clone()), name.span),
        syntax::TokenName::Literal(literal) => {
            (TokenName::Literal(literal.bytes.clone()), literal.span)
        }
        syntax::TokenName::Unnamed(span) => (TokenName::Unnamed, *span),
    };
    Token {
        name,
        span,
        docs: written.docs.clone(),
        display: written.display.clone(),
        is_skip: written.is_skip,
        matcher: Matcher::Inserted,
        condition: None,
        ty: None,
        action: None,
    }
}
