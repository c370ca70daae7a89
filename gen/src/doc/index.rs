//! All that the page shows: its names, its anchors, and what uses what.

use super::diagram::shortened;
use super::escape;
use crate::diagnostic::{FileId, Sources, Span};
use crate::resolve::{
    Condition, FragmentId, Grammar, Matcher, Pattern, PatternKind, Reference, RuleId, Token,
    TokenId, TokenName,
};
use crate::specialize::{Term, TermId, Terminal, Terms};
use crate::util::{Map, Set};

/// How many instances of macros the page shows, the nearest to plain rules first.
pub(super) const INSTANCE_LIMIT: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    File(FileId),
    Rule(RuleId),
    Token(TokenId),
    Fragment(FragmentId),
    Instance(TermId),
}

#[derive(Default)]
pub(super) struct Index {
    /// From the listed file to the prelude, each with its definitions as they are written.
    pub files: Vec<(FileId, Vec<Target>)>,
    pub instances: Map<RuleId, Vec<TermId>>,
    /// The macros that have more instances than are shown.
    pub has_more: Set<RuleId>,
    pub extended: Map<FileId, Vec<RuleId>>,
    /// The anchors for links in doc comments.
    pub by_name: Map<String, String>,
    /// The name and the anchor.
    places: Map<Target, (String, String)>,
    anchors: Map<String, usize>,
    users: Map<Target, Vec<Target>>,
    uses: Set<(Target, Target)>,
}

impl Index {
    pub(super) fn new(terms: &mut Terms, sources: &Sources) -> Self {
        let grammar = terms.grammar;
        let mut index = Self::default();
        let mut definitions = definitions(grammar, sources);
        for &file in grammar.files.iter().rev() {
            let own = &grammar.library.files[file];
            let mut items = definitions.remove(&file).unwrap_or_default();
            items.sort_by_key(|(_, span, _)| span.start);
            if own.is_prelude {
                items = index.used_of_prelude(items, grammar);
                if items.is_empty() {
                    continue;
                }
            }
            let name = match own.is_prelude {
                true => "The prelude",
                false => sources.file_name(file),
            };
            index.place(Target::File(file), name.into());
            for &imported in &own.imported {
                index.note_use(Target::File(file), Target::File(imported));
            }
            for (item, _, name) in &items {
                index.place(*item, name.clone());
                index.note_uses(*item, grammar);
            }
            let items = items.into_iter().map(|(item, ..)| item);
            index.files.push((file, items.collect()));
        }
        index.find_instances(terms);
        index
    }

    pub(super) fn anchor(&self, target: Target) -> &str {
        self.places.get(&target).map_or("", |(_, anchor)| anchor)
    }

    pub(super) fn link(&self, target: Target) -> String {
        let name = self.places.get(&target).map_or("", |(name, _)| name);
        self.link_as(target, name)
    }

    /// Plain text, if the target is not on the page.
    pub(super) fn link_as(&self, target: Target, text: &str) -> String {
        match self.anchor(target) {
            "" => escape(text),
            anchor => format!("<a href=\"#{anchor}\">{}</a>", escape(text)),
        }
    }

    pub(super) fn users(&self, target: Target) -> impl Iterator<Item = Target> {
        self.users.get(&target).into_iter().flatten().copied()
    }

    /// Anchors are plain ASCII. Only one that would repeat another has a second `-`.
    fn place(&mut self, target: Target, name: String) {
        let kind = match target {
            Target::File(_) => "file",
            Target::Rule(_) => "rule",
            Target::Token(_) => "token",
            Target::Fragment(_) => "fragment",
            Target::Instance(_) => "instance",
        };
        let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let mut anchor = format!("{kind}-{}", words.join("_"));
        let count = self.anchors.entry(anchor.clone()).or_default();
        *count += 1;
        if *count > 1 {
            anchor += &format!("-{count}");
        }
        self.by_name.entry(name.clone()).or_insert(anchor.clone());
        self.places.insert(target, (name, anchor));
    }

    fn note_use(&mut self, user: Target, used: Target) {
        if user != used && self.uses.insert((user, used)) {
            self.users.entry(used).or_default().push(user);
        }
    }

    fn note_uses(&mut self, user: Target, grammar: &Grammar) {
        let library = grammar.library;
        let patterns = match user {
            Target::Rule(rule) => return self.note_uses_of_rule(rule, grammar),
            Target::Token(token) => patterns(&library.tokens[token]),
            Target::Fragment(fragment) => vec![&library.fragments[fragment].pattern],
            Target::File(_) | Target::Instance(_) => Vec::new(),
        };
        for (used, _) in patterns.into_iter().flat_map(pattern_references) {
            self.note_use(user, used);
        }
    }

    fn note_uses_of_rule(&mut self, rule: RuleId, grammar: &Grammar) {
        let skips = grammar.library.rules[rule].skips.iter();
        for &skip in skips.flat_map(|set| &set.named) {
            self.note_use(Target::Rule(rule), Target::Token(skip));
        }
        for (_, arm) in grammar.arms(rule) {
            if arm.is_extension {
                let extended = self.extended.entry(arm.span.file).or_default();
                if extended.last() != Some(&rule) {
                    extended.push(rule);
                }
            }
            for (used, _) in arm.alternatives.iter().flat_map(|each| each.references()) {
                self.note_use(Target::Rule(rule), target(used, grammar));
            }
        }
    }

    /// What the other files use or extend, and what that uses in turn.
    fn used_of_prelude(&mut self, items: Vec<Definition>, grammar: &Grammar) -> Vec<Definition> {
        let mut is_used = vec![false; items.len()];
        loop {
            let is_new = |&place: &usize| {
                let item = items[place].0;
                let is_extended = matches!(item, Target::Rule(rule)
                    if grammar.arms(rule).iter().any(|(_, arm)| arm.is_extension));
                !is_used[place] && (is_extended || self.users.contains_key(&item))
            };
            let Some(place) = (0..items.len()).find(is_new) else {
                let marked = items.into_iter().zip(is_used);
                return marked
                    .filter_map(|(item, is_used)| is_used.then_some(item))
                    .collect();
            };
            is_used[place] = true;
            self.note_uses(items[place].0, grammar);
        }
    }

    /// Starts from every plain rule, and not from the entry points, so that a library has them too.
    fn find_instances(&mut self, terms: &mut Terms) {
        let grammar = terms.grammar;
        let mut queue = Vec::new();
        for &item in self.files.iter().flat_map(|(_, items)| items) {
            if let Target::Rule(rule) = item
                && grammar.library.rules[rule].parameters.is_empty()
            {
                queue.push((item, rule, Vec::new()));
            }
        }
        let limit = queue.len() + INSTANCE_LIMIT;
        let mut done = 0;
        while let Some((user, rule, arguments)) = queue.get(done).cloned() {
            done += 1;
            for call in calls(terms, rule, &arguments) {
                let Term::Call(called, arguments) = terms.get(call) else {
                    continue;
                };
                let instance = Target::Instance(call);
                self.note_use(user, instance);
                if self.places.contains_key(&instance) {
                    continue;
                }
                if queue.len() == limit {
                    self.has_more.insert(*called);
                    continue;
                }
                self.place(instance, terms.name(call));
                self.instances.entry(*called).or_default().push(call);
                queue.push((instance, *called, arguments.clone()));
            }
        }
    }
}

type Definition = (Target, Span, String);

fn definitions(grammar: &Grammar, sources: &Sources) -> Map<FileId, Vec<Definition>> {
    let library = grammar.library;
    let mut all = Vec::new();
    for (id, rule) in library.rules.entries() {
        all.push((Target::Rule(id), rule.span, rule.name.clone()));
    }
    let declared: Set<_> = grammar.declared_literals.values().collect();
    for (id, token) in library.tokens.entries() {
        let name = match (&token.name, &token.matcher) {
            (TokenName::Literal(_), _) if !declared.contains(&id) => continue,
            (TokenName::Unnamed, Matcher::Pattern(pattern)) => {
                format!("skip {}", shortened(sources.snippet(pattern.span)))
            }
            _ => Terminal::Token(id).written(grammar),
        };
        all.push((Target::Token(id), token.span, name));
    }
    for (id, fragment) in library.fragments.entries() {
        all.push((Target::Fragment(id), fragment.span, fragment.name.clone()));
    }
    let mut by_file: Map<_, Vec<_>> = Map::default();
    for definition in all {
        by_file
            .entry(definition.1.file)
            .or_default()
            .push(definition);
    }
    by_file
}

/// The calls of macros in one instance's alternatives, outside other calls.
fn calls(terms: &mut Terms, rule: RuleId, arguments: &[TermId]) -> Vec<TermId> {
    let arms = terms.grammar.arms(rule);
    let alternatives = arms.iter().flat_map(|(_, arm)| &arm.alternatives);
    let items = alternatives.flat_map(|each| &each.items);
    let symbols = items.filter_map(|item| terms.of_expr(&item.expr, arguments).ok());
    let mut open: Vec<_> = symbols.rev().collect();
    let (mut seen, mut calls) = (Set::default(), Vec::new());
    while let Some(term) = open.pop() {
        match terms.get(term) {
            _ if !seen.insert(term) => {}
            Term::Call(_, arguments) if !arguments.is_empty() => calls.push(term),
            Term::Group(choices) => open.extend(choices.iter().flat_map(|each| &each.terms).rev()),
            Term::Optional(inner) | Term::Star(inner) | Term::Plus(inner) => open.push(*inner),
            _ => {}
        }
    }
    calls
}

/// A bare literal leads to the item that declares it, if there is one.
pub(super) fn target(reference: Reference, grammar: &Grammar) -> Target {
    match reference {
        Reference::Rule(rule) => Target::Rule(rule),
        Reference::Token(token) => {
            Target::Token(*grammar.declared_literals.get(&token).unwrap_or(&token))
        }
    }
}

fn patterns(token: &Token) -> Vec<&Pattern> {
    let mut patterns = Vec::new();
    if let Matcher::Pattern(pattern) = &token.matcher {
        patterns.push(pattern);
    }
    let mut open = Vec::from_iter(&token.condition);
    while let Some(condition) = open.pop() {
        match condition {
            Condition::Next(pattern) => patterns.push(pattern),
            Condition::Not(inner) => open.push(inner),
            Condition::All(parts) | Condition::Any(parts) => open.extend(parts),
            Condition::Start | Condition::End | Condition::LineBreak => {}
        }
    }
    patterns
}

/// From left to right.
pub(super) fn pattern_references(pattern: &Pattern) -> Vec<(Target, Span)> {
    match pattern.kind {
        PatternKind::Fragment(fragment) => vec![(Target::Fragment(fragment), pattern.span)],
        PatternKind::Token(token) => vec![(Target::Token(token), pattern.span)],
        _ => pattern
            .parts()
            .into_iter()
            .flat_map(pattern_references)
            .collect(),
    }
}
