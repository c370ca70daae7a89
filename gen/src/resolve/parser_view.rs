//! Puts together one parser's view of the library, and checks what only makes sense per parser.

use heck::ToSnakeCase;

use super::names::Definition;
use super::reach::Reach;
use super::{
    Code, CodePiece, Entry, Grammar, Input, Matcher, Precedence, PrecedenceKey, Resolved, RuleId,
    TokenId, TokenName, precedence, report_errors,
};
use crate::diagnostic::{Diagnostic, FileId, Kind, Report, Reported, Span, suggest};
use crate::util::{BitSet, Map};

impl Resolved {
    /// The parser of the listed file at this position.
    pub(crate) fn grammar(
        &self,
        root_index: usize,
        report: &mut Report,
    ) -> Result<Grammar<'_>, Reported> {
        let (root, plain_files) = &self.roots[root_index];
        let own = &self.contributions[*root];
        let (files, file_set) = self.files_of(*root);
        let parts = || files.iter().map(|&file| &self.contributions[file]);
        let mut errors = Vec::new();

        let mut entries = Vec::new();
        for &file in files.iter().filter(|&&file| plain_files.contains(file)) {
            let seen = self.contributions[file].entries.iter();
            entries.extend(
                seen.filter(|(_, is_private)| !is_private || file == *root)
                    .map(|&(rule, _)| rule),
            );
        }
        let mut declared_literals = Map::default();
        for &(bare, item) in parts().flat_map(|part| &part.declared_literals) {
            if let Some(first) = declared_literals.insert(bare, item) {
                let error = Diagnostic::new(Kind::Declaration, "one literal is declared twice")
                    .label(self.library.tokens[item].span, "declared again here")
                    .label(self.library.tokens[first].span, "first declared here");
                errors.push(error);
            }
        }
        let blocks: Vec<_> = parts()
            .flat_map(|part| &part.precedence)
            .map(Vec::as_slice)
            .collect();
        let precedence = precedence::combine(&self.library, &blocks);
        let has_precedence = precedence.is_ok();
        let precedence = precedence.unwrap_or_else(|error| {
            errors.push(error);
            Precedence::default()
        });
        let grammar = Grammar {
            library: &self.library,
            root: *root,
            entries: self.entries(&entries, &mut errors),
            skips: parts().flat_map(|part| &part.skips).copied().collect(),
            declared_literals,
            precedence,
            input: own.input.clone().map_or(Input::Text, |(_, input)| input),
            context: own.context.clone().map(|(_, context)| context),
            error: own.error.clone().map(|(_, error)| error),
            limits: own.limits,
            files,
            file_set,
        };

        let mut reach = Reach::new(&self.library, &grammar.file_set);
        for entry in &grammar.entries {
            reach.add(Definition::Rule(entry.rule));
        }
        if has_precedence {
            check_levels_exist(&grammar, &reach, &mut errors);
        }
        check_labels(&grammar, &mut errors);
        self.check_input(&grammar, &reach, &mut errors);
        errors.extend(push_with_scan_function(&grammar, &reach));
        report_errors(errors, report)?;
        Ok(grammar)
    }

    /// The prelude, then each file of the parser after all that it imports.
    fn files_of(&self, root: FileId) -> (Vec<FileId>, BitSet<FileId>) {
        let mut files = vec![self.prelude];
        let mut seen = BitSet::of(self.library.files.len(), [self.prelude, root]);
        let mut chain = vec![(root, self.contributions[root].imports.iter())];
        while let Some((file, imports)) = chain.last_mut() {
            match imports.find(|&&import| seen.insert(import)) {
                Some(&import) => chain.push((import, self.contributions[import].imports.iter())),
                None => {
                    files.push(*file);
                    chain.pop();
                }
            }
        }
        (files, seen)
    }

    fn entries(&self, rules: &[RuleId], errors: &mut Vec<Diagnostic>) -> Vec<Entry> {
        let mut taken = Map::default();
        let mut entries = Vec::new();
        for &rule in rules {
            let written = &self.library.rules[rule];
            let function = written.name.trim_start_matches("r#").to_snake_case();
            if let Some(first) = taken.insert(function.clone(), written.span) {
                let message = format!("two entry points would both be `parse_{function}`");
                let error =
                    Diagnostic::new(Kind::Name, message).label(written.span, "rename this one");
                errors.push(error.label(first, "or this one"));
            }
            entries.push(Entry { rule, function });
        }
        entries
    }

    /// Checks that the parser's tokens suit what it reads.
    fn check_input(&self, grammar: &Grammar, reach: &Reach, errors: &mut Vec<Diagnostic>) {
        let declaration = self.contributions[grammar.root]
            .input
            .as_ref()
            .map(|(span, _)| *span);
        if let (Input::Tokens(_), Some(declaration)) = (&grammar.input, declaration) {
            return check_own_lexer(grammar, reach, declaration, errors);
        }
        for &(token, _) in &reach.terminals {
            if let Matcher::Variant(code) = &grammar.token(token).matcher {
                let error = Diagnostic::new(
                    Kind::Declaration,
                    "a `match` token needs a lexer of your own",
                )
                .label(code.span, "this parser has no such tokens")
                .help("name the type of your lexer's tokens with `input Type;`");
                errors.push(error);
            }
        }
        if matches!(grammar.input, Input::Text) && !grammar.entries.is_empty() {
            let mut files = grammar.files.iter();
            if let Some(span) = files.find_map(|&file| self.contributions[file].first_byte_string) {
                let error =
                    Diagnostic::new(Kind::Declaration, "a byte string needs `input bytes;`");
                errors.push(error.label(span, "this parser reads text"));
            }
        }
    }
}

/// A `scan` function may read any distance ahead, so none of its answers holds for a longer text.
fn push_with_scan_function(grammar: &Grammar, reach: &Reach) -> Option<Diagnostic> {
    let rules = &grammar.library.rules;
    let mut entries = grammar.entries.iter().map(|entry| &rules[entry.rule]);
    let pushed = entries.find(|rule| rule.is_push)?;
    let reached = rules.entries();
    let reached = reached.filter(|&(rule, _)| reach.definitions.contains(&Definition::Rule(rule)));
    let named_skips = reached.flat_map(|(_, rule)| rule.skips.iter().flat_map(|set| &set.named));
    let tokens = reach.terminals.iter().map(|(token, _)| token);
    let mut all = tokens.chain(&grammar.skips).chain(named_skips);
    let function = all.find_map(|&token| match &grammar.token(token).matcher {
        Matcher::Function(code) => Some(code.span),
        _ => None,
    })?;
    let error = Diagnostic::new(
        Kind::Declaration,
        "a push parser cannot use `scan` functions",
    )
    .label(function, "more input could change what this answers")
    .label(pushed.span, "this entry point is `#[push]`")
    .help("use patterns and rules instead, or feed tokens from a lexer of your own");
    Some(error)
}

fn check_own_lexer(
    grammar: &Grammar,
    reach: &Reach,
    declaration: Span,
    errors: &mut Vec<Diagnostic>,
) {
    let error = |message: &str, span, label: &str| {
        Diagnostic::new(Kind::Declaration, message)
            .label(span, label)
            .label(declaration, "the tokens come from your own lexer")
    };
    let rules = grammar.library.rules.entries();
    let rules = rules.filter(|&(rule, _)| reach.definitions.contains(&Definition::Rule(rule)));
    let skip_sets = rules.filter_map(|(_, rule)| Some(rule.skips.as_ref()?.span));
    let skip_span = |&skip: &TokenId| grammar.library.tokens[skip].span;
    for span in grammar.skips.iter().map(skip_span).chain(skip_sets) {
        errors.push(error(
            "this parser cannot skip text",
            span,
            "leave this to the lexer",
        ));
    }
    let mut patterns = Map::default();
    for &(id, used) in &reach.terminals {
        let token = grammar.token(id);
        if let Matcher::Variant(code) = &token.matcher {
            let first = *patterns
                .entry((code.span.file, compact(code)))
                .or_insert(code.span);
            if first != code.span {
                let error = Diagnostic::new(Kind::Declaration, "two tokens have the same pattern");
                errors.push(
                    error
                        .label(code.span, "this repeats")
                        .label(first, "this one"),
                );
            }
            continue;
        }
        let (name, span) = match &token.name {
            _ if matches!(token.matcher, Matcher::Error) => continue,
            TokenName::Named(name) => (name.clone(), token.span),
            TokenName::Literal(text) => (format!("{:?}", String::from_utf8_lossy(text)), used),
            TokenName::Unnamed => continue,
        };
        let message = format!("`{name}` is none of your lexer's tokens");
        let help = format!("declare it as `token {name} = match Pattern;`");
        errors.push(error(&message, span, "this parser sees no text").help(help));
    }
}

/// Two extensions may use one label as long as no parser has both.
fn check_labels(grammar: &Grammar, errors: &mut Vec<Diagnostic>) {
    for rule in grammar.library.rules.iter() {
        let arms = rule
            .arms
            .iter()
            .filter(|arm| grammar.file_set.contains(arm.span.file));
        let mut seen = Map::default();
        for (label, span) in arms
            .flat_map(|arm| &arm.alternatives)
            .flat_map(|each| &each.label)
        {
            if let Some(first) = seen.insert(label, *span) {
                let message = format!("two alternatives of `{}` are labelled `{label}`", rule.name);
                let error = Diagnostic::new(Kind::Name, message);
                errors.push(error.label(*span, "the second").label(first, "the first"));
            }
        }
    }
}

fn compact(code: &Code) -> String {
    let texts = code.pieces.iter().filter_map(|piece| match piece {
        CodePiece::Text(text) => Some(text.trim()),
        _ => None,
    });
    texts.collect()
}

fn check_levels_exist(grammar: &Grammar, reach: &Reach, errors: &mut Vec<Diagnostic>) {
    let name_of = |key| match &grammar.library.precedence_keys[key] {
        PrecedenceKey::Name(name) => Some(name.as_str()),
        PrecedenceKey::Token(token) => match &grammar.library.tokens[*token].name {
            TokenName::Named(name) => Some(name.as_str()),
            _ => None,
        },
    };
    let known = &grammar.precedence.of_key;
    let missing = reach
        .precedence_keys
        .iter()
        .filter(|(key, _)| !known.contains_key(key));
    for (count, &(key, arm)) in missing.take(super::MAX_DIAGNOSTICS).enumerate() {
        let name = name_of(key);
        let shown = name.map_or("this literal".to_owned(), |name| format!("`{name}`"));
        let error = Diagnostic::new(Kind::Name, format!("{shown} has no precedence level"))
            .label(arm, "this arm's `#[prec]` asks for one");
        let listed = known.keys().filter_map(|&key| name_of(key));
        let name = name.filter(|_| count < super::MAX_SUGGESTIONS);
        errors.push(match name.and_then(|name| suggest(name, listed)) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error.help("list it in a `precedence { ... }` block"),
        });
    }
}
