//! Binds the names in tokens, skips and fragments.

use super::names::Definition;
use super::resolver::Resolver;
use super::rust_text::Generics;
use super::{Condition, Library, Matcher, Pattern, PatternKind, TokenId};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::syntax;
use crate::util::Map;

/// How deep a pattern may be once the names in it are replaced by their patterns.
const MAX_PATTERN_DEPTH: usize = 2_000;

impl<'a> Resolver<'a> {
    pub(super) fn define_token(&mut self, token: TokenId) {
        let written = self.written_tokens[token];
        let file = self.library.tokens[token].span.file;
        match &written.name {
            syntax::TokenName::Named(_) => {}
            syntax::TokenName::Unnamed(_) => self.contributions[file].skips.push(token),
            syntax::TokenName::Literal(literal) => {
                let bare = self.literal(literal);
                self.contributions[file]
                    .declared_literals
                    .push((bare, token));
            }
        }
        let matcher = match &written.matcher {
            syntax::Matcher::Pattern(pattern) => Matcher::Pattern(self.pattern(pattern)),
            syntax::Matcher::Inserted if file == self.units.prelude => Matcher::Error,
            syntax::Matcher::Inserted => Matcher::Inserted,
            syntax::Matcher::Function(code) => {
                Matcher::Function(self.rust(file, Generics::NONE).code(*code, &[]))
            }
            syntax::Matcher::Variant(code) => {
                Matcher::Variant(self.rust(file, Generics::NONE).code(*code, &[]))
            }
        };
        let condition = written
            .condition
            .as_ref()
            .map(|condition| self.condition(condition));
        let mut rust = self.rust(file, Generics::NONE);
        let ty = written.ty.map(|ty| rust.value_type(ty));
        let action = written
            .action
            .as_ref()
            .map(|action| rust.action(action, &[]));
        let token = &mut self.library.tokens[token];
        (token.matcher, token.condition) = (matcher, condition);
        (token.ty, token.action) = (ty, action);
    }

    fn condition(&mut self, condition: &'a syntax::Condition) -> Condition {
        let mut each =
            |all: &'a [syntax::Condition]| all.iter().map(|one| self.condition(one)).collect();
        match condition {
            syntax::Condition::Start => Condition::Start,
            syntax::Condition::End => Condition::End,
            syntax::Condition::LineBreak => Condition::LineBreak,
            syntax::Condition::All(all) => Condition::All(each(all)),
            syntax::Condition::Any(all) => Condition::Any(each(all)),
            syntax::Condition::Next(pattern) => Condition::Next(self.pattern(pattern)),
            syntax::Condition::Not(inner) => Condition::Not(Box::new(self.condition(inner))),
        }
    }

    pub(super) fn pattern(&mut self, pattern: &'a syntax::Pattern) -> Pattern {
        use syntax::PatternKind as Written;
        let span = pattern.span;
        let kind = match &pattern.kind {
            Written::Literal(literal) => {
                if literal.is_byte_string {
                    self.note_byte_string(span);
                }
                PatternKind::Literal(literal.bytes.clone())
            }
            Written::Regex {
                source,
                start,
                is_byte_string,
            } => {
                if *is_byte_string {
                    self.note_byte_string(span);
                }
                PatternKind::Regex {
                    source: source.clone(),
                    start: *start,
                }
            }
            Written::Name(path) => self
                .reference(path)
                .unwrap_or(PatternKind::Sequence(Vec::new())),
            Written::Sequence(all) => PatternKind::Sequence(self.patterns(all)),
            Written::Choice(all) => PatternKind::Choice(self.patterns(all)),
            Written::Intersection(all) => PatternKind::Intersection(self.patterns(all)),
            Written::Complement(inner) => PatternKind::Complement(self.boxed(inner)),
            Written::Optional(inner) => PatternKind::Optional(self.boxed(inner)),
            Written::Star(inner) => PatternKind::Star(self.boxed(inner)),
            Written::Plus(inner) => PatternKind::Plus(self.boxed(inner)),
            Written::FromTo(from, to) => PatternKind::FromTo(self.boxed(from), self.boxed(to)),
            Written::Except(base, excepted) => {
                PatternKind::Except(self.boxed(base), Box::new(self.excepted(excepted)))
            }
        };
        Pattern { span, kind }
    }

    fn patterns(&mut self, all: &'a [syntax::Pattern]) -> Vec<Pattern> {
        all.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn boxed(&mut self, pattern: &'a syntax::Pattern) -> Box<Pattern> {
        Box::new(self.pattern(pattern))
    }

    /// The right side of `except`. Its choices are flattened, so `keywords` is at most one deep.
    fn excepted(&mut self, pattern: &'a syntax::Pattern) -> Pattern {
        let kind = match &pattern.kind {
            syntax::PatternKind::Name(path)
                if path.module.is_none() && path.name.text == "keywords" =>
            {
                PatternKind::Keywords
            }
            syntax::PatternKind::Choice(all) => {
                let mut flat = Vec::new();
                for option in all {
                    let option = self.excepted(option);
                    match option.kind {
                        PatternKind::Choice(inner) => flat.extend(inner),
                        _ => flat.push(option),
                    }
                }
                PatternKind::Choice(flat)
            }
            _ => return self.pattern(pattern),
        };
        Pattern {
            span: pattern.span,
            kind,
        }
    }

    fn reference(&mut self, path: &syntax::Path) -> Option<PatternKind> {
        let error = match self.find(path, &["keywords", "inserted"])? {
            Definition::Fragment(fragment) => return Some(PatternKind::Fragment(fragment)),
            Definition::Token(token) => {
                if matches!(
                    self.written_tokens[token].matcher,
                    syntax::Matcher::Pattern(_)
                ) {
                    return Some(PatternKind::Token(token));
                }
                Diagnostic::new(
                    Kind::Pattern,
                    format!("`{}` has no pattern", path.name.text),
                )
                .label(path.span, "so it cannot be part of one")
                .label(self.library.tokens[token].span, "defined here")
            }
            rule @ Definition::Rule(_) => self.wrong_kind(path, rule, "a token or fragment"),
        };
        self.errors.push(error);
        None
    }

    /// Refuses cycles of references, and chains so long that later stages could not follow them.
    pub(super) fn check_pattern_references(&mut self) {
        let mut check = DepthCheck {
            library: &self.library,
            heights: Map::default(),
        };
        let fragments = self.written_fragments.ids().map(Definition::Fragment);
        for definition in fragments.chain(self.written_tokens.ids().map(Definition::Token)) {
            self.errors
                .extend(check.definition(definition, None, 0).err());
        }
    }
}

impl Pattern {
    /// The patterns directly inside this one.
    pub(crate) fn parts(&self) -> Vec<&Pattern> {
        match &self.kind {
            PatternKind::Sequence(all)
            | PatternKind::Choice(all)
            | PatternKind::Intersection(all) => all.iter().collect(),
            PatternKind::Complement(inner)
            | PatternKind::Optional(inner)
            | PatternKind::Star(inner)
            | PatternKind::Plus(inner) => vec![inner],
            PatternKind::FromTo(left, right) | PatternKind::Except(left, right) => {
                vec![left, right]
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn reference(&self) -> Option<Definition> {
        match self.kind {
            PatternKind::Fragment(fragment) => Some(Definition::Fragment(fragment)),
            PatternKind::Token(token) => Some(Definition::Token(token)),
            _ => None,
        }
    }
}

struct DepthCheck<'a> {
    library: &'a Library,
    /// `None` while a definition is being measured. One that has failed counts as flat.
    heights: Map<Definition, Option<usize>>,
}

impl DepthCheck<'_> {
    fn definition(
        &mut self,
        definition: Definition,
        reference: Option<Span>,
        depth: usize,
    ) -> Result<usize, Diagnostic> {
        let library = self.library;
        let (span, pattern) = match definition {
            Definition::Fragment(fragment) => (
                library.fragments[fragment].span,
                &library.fragments[fragment].pattern,
            ),
            Definition::Token(token) => match &library.tokens[token].matcher {
                Matcher::Pattern(pattern) => (library.tokens[token].span, pattern),
                _ => return Ok(0),
            },
            Definition::Rule(_) => return Ok(0),
        };
        match self.heights.get(&definition) {
            Some(&Some(height)) => Ok(height),
            Some(None) => Err(Diagnostic::new(Kind::Pattern, "a pattern refers to itself")
                .label(reference.unwrap_or(span), "this closes the cycle")
                .label(span, "which starts here")
                .help(
                    "repeat with `*` or `+`; what nests needs a rule, or a `scan { ... }` token",
                )),
            None => {
                self.heights.insert(definition, None);
                let height = self.pattern(pattern, depth);
                self.heights
                    .insert(definition, Some(*height.as_ref().unwrap_or(&0)));
                height
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern, depth: usize) -> Result<usize, Diagnostic> {
        let mut below = 0;
        if depth < MAX_PATTERN_DEPTH {
            if let Some(definition) = pattern.reference() {
                below = self.definition(definition, Some(pattern.span), depth + 1)?;
            }
            for part in pattern.parts() {
                below = below.max(self.pattern(part, depth + 1)?);
            }
        }
        if depth + below >= MAX_PATTERN_DEPTH {
            let message =
                format!("patterns nest deeper than the limit of {MAX_PATTERN_DEPTH} levels");
            let label = "counting the tokens and fragments that lead here and on from here";
            return Err(Diagnostic::new(Kind::Limit, message).label(pattern.span, label));
        }
        Ok(below + 1)
    }
}
