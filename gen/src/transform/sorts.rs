//! What a language's trees are made of: its rules as written, with arguments filled in.

use std::ops::Range;

use super::error;
use crate::automaton::Automaton;
use crate::diagnostic::{Span, suggest};
use crate::resolve::{LevelId, RuleId, TokenId, TokenName};
use crate::specialize::{
    Fallible, Instances, Origin, Production, Role, Term, TermId, Terminal, TerminalId, TerminalSet,
    Terms,
};
use crate::syntax::Name;
use crate::util::{Id, Interner, Map};

/// Terms without their Rust. All languages share them, so a sort is shared if its key is.
pub(super) type Keys = Interner<TermId, Term>;

pub(super) struct Sort {
    pub key: TermId,
    pub name: String,
    /// The name without arguments.
    pub head: String,
    pub shapes: Range<usize>,
    pub kind: Kind,
    /// Whether it is a nonterminal of the parser.
    pub is_rule: bool,
    /// Whether a case's pattern names it: it is no bare literal and no inserted token.
    pub is_part: bool,
    /// What may be skipped inside it, or around it if it is a token.
    pub skips: TerminalSet,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// `None` if the parser has no use for it.
    Token(Option<TerminalId>),
    Call(RuleId),
    Group,
    Optional,
    Star,
    Plus,
}

pub(super) struct Shape {
    pub sort: usize,
    /// Its arm and its alternative, or 0 and its place among the shapes of its sort.
    pub origin: (usize, usize),
    pub label: Option<String>,
    pub span: Option<Span>,
    pub has_action: bool,
    pub children: Vec<usize>,
    pub guards: Vec<(usize, TerminalSet)>,
    pub level: Option<LevelId>,
    pub contests: Vec<Contest>,
    /// Whether it derives any text.
    pub is_live: bool,
}

pub(super) struct Contest {
    pub level: LevelId,
    pub loses: TerminalSet,
    pub beats: TerminalSet,
}

#[derive(Default)]
pub(super) struct Sorts {
    pub all: Vec<Sort>,
    pub shapes: Vec<Shape>,
    pub entries: Vec<usize>,
    by_key: Map<TermId, usize>,
    by_term: Map<TermId, usize>,
}

struct Builder<'b, 'a> {
    instances: &'b mut Instances<'a>,
    keys: &'b mut Keys,
    key_of: Map<TermId, TermId>,
    terminals: Map<TokenId, TerminalId>,
    terms: Vec<TermId>,
    sorts: Sorts,
}

/// `term` with each term right inside it replaced, or `None` if one cannot be.
pub(super) fn map_term(term: &Term, mut map: impl FnMut(TermId) -> Option<TermId>) -> Option<Term> {
    let mut term = term.clone();
    let inner: Vec<&mut TermId> = match &mut term {
        Term::Token(_) => Vec::new(),
        Term::Call(_, arguments) => arguments.iter_mut().collect(),
        Term::Partial(_, given) => given.iter_mut().flatten().collect(),
        Term::Optional(inner) | Term::Star(inner) | Term::Plus(inner) | Term::Guard(inner) => {
            vec![inner]
        }
        Term::Group(choices) => {
            choices.iter_mut().for_each(|choice| choice.valued.clear());
            choices
                .iter_mut()
                .flat_map(|each| &mut each.terms)
                .collect()
        }
        Term::Code(..) | Term::Typed(_) | Term::Placeholder(..) => {
            return Some(Term::Group(Vec::new()));
        }
    };
    for each in inner {
        *each = map(*each)?;
    }
    Some(term)
}

impl Sorts {
    pub(super) fn new(
        instances: &mut Instances,
        automaton: &Automaton,
        keys: &mut Keys,
    ) -> Fallible<Self> {
        let tokens = instances.terminals.entries();
        let tokens = tokens.filter_map(|(id, terminal)| match terminal {
            Terminal::Token(token) => Some((*token, id)),
            _ => None,
        });
        let mut builder = Builder {
            terminals: tokens.collect(),
            instances,
            keys,
            key_of: Map::default(),
            terms: Vec::new(),
            sorts: Self::default(),
        };
        for entry in &builder.instances.terms.grammar.entries {
            let term = Term::Call(entry.rule, Vec::new());
            let term = builder.instances.terms.intern(term);
            let sort = builder.sort(term);
            builder.sorts.entries.push(sort);
        }
        let mut next = 0;
        while next < builder.terms.len() {
            builder.expand(next)?;
            next += 1;
        }
        for term in Vec::from_iter(builder.instances.instances.iter().map(|each| each.term)) {
            let key = builder.key(term);
            let sort = builder.sorts.with_key(key);
            builder.sorts.by_term.extend(sort.map(|sort| (term, sort)));
        }
        let mut sorts = builder.sorts;
        sorts.settle(instances);
        sorts.find_contests(instances, automaton);
        Ok(sorts)
    }

    pub(super) fn with_key(&self, key: TermId) -> Option<usize> {
        self.by_key.get(&key).copied()
    }

    pub(super) fn terminal(&self, sort: usize) -> Option<TerminalId> {
        match self.all[sort].kind {
            Kind::Token(terminal) => terminal,
            _ => None,
        }
    }

    pub(super) fn is_list(&self, sort: usize) -> bool {
        matches!(self.all[sort].kind, Kind::Star | Kind::Plus)
    }

    /// What a repetition repeats.
    pub(super) fn element(&self, sort: usize) -> Option<usize> {
        let last_shape = || &self.shapes[self.all[sort].shapes.end - 1];
        match self.all[sort].kind {
            Kind::Star => self.element(last_shape().children[0]),
            Kind::Plus => last_shape().children.get(1).copied(),
            _ => None,
        }
    }

    pub(super) fn is_live(&self, sort: usize) -> bool {
        let mut shapes = self.shapes[self.all[sort].shapes.clone()].iter();
        shapes.any(|shape| shape.is_live)
    }

    /// The sort with this name, or else all instances of the macro with this name.
    pub(super) fn named(&self, name: &Name, side: &str) -> Fallible<Vec<usize>> {
        let bare = |text: &str| text.replace(' ', "");
        let wanted = bare(&name.text);
        let those = |test: &dyn Fn(&Sort) -> bool| {
            Vec::from_iter((0..self.all.len()).filter(|&sort| test(&self.all[sort])))
        };
        let exact = those(&|sort| bare(&sort.name) == wanted);
        if exact.len() > 1 {
            let message = format!("the {side} has several rules or tokens named `{wanted}`");
            return Err(error(name.span, message, "rename one of them").into());
        }
        let found = match exact.is_empty() {
            true => those(&|sort| sort.head == wanted),
            false => exact,
        };
        if found.is_empty() {
            let message = format!("the {side} has no `{}`", name.text);
            let error = error(name.span, message, "its entry points lead to no such thing");
            let near = suggest(&wanted, self.all.iter().map(|sort| &*sort.name));
            return Err(Box::new(match near {
                Some(near) => error.help(format!("did you mean `{near}`?")),
                None => error,
            }));
        }
        Ok(found)
    }

    pub(super) fn one_named(&self, name: &Name, side: &str) -> Fallible<usize> {
        let found = self.named(name, side)?;
        if let [only] = found[..] {
            return Ok(only);
        }
        let message = format!("the {side} has several instances of `{}`", name.text);
        let help = format!("name one, such as `{}`", self.all[found[0]].name);
        Err(error(name.span, message, "").help(help).into())
    }

    /// The shape of a production that is a whole alternative or its tail.
    pub(super) fn shape_of(&self, instances: &Instances, production: &Production) -> Option<usize> {
        let origin = match production.origin {
            Origin::Alternative {
                arm, alternative, ..
            } => (arm, alternative),
            Origin::FirstOfList => (0, 0),
            Origin::RestOfList => (0, 1),
            _ => return None,
        };
        let sort = self.by_term.get(&instances.instance(production.lhs).term)?;
        let mut shapes = self.all[*sort].shapes.clone();
        shapes.find(|&shape| self.shapes[shape].origin == origin)
    }

    /// Works out which shapes are live, and hands skips down to what the parser has no rule for.
    fn settle(&mut self, instances: &Instances) {
        for nonterminal in instances.rules.nonterminals.iter() {
            let instance = &instances.instances[nonterminal.instance];
            if let (Some(&sort), Role::Whole) = (self.by_term.get(&instance.term), instance.role) {
                let skips = &instances.skip_sets[nonterminal.skips];
                self.all[sort].skips.add(skips);
            }
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for index in (0..self.shapes.len()).rev() {
                let shape = &self.shapes[index];
                let skips = self.all[shape.sort].skips.clone();
                for &child in &shape.children {
                    has_changed |= !self.all[child].is_rule && self.all[child].skips.add(&skips);
                }
                let is_live = self.all[shape.sort].kind != Kind::Token(None)
                    && shape.children.iter().all(|&child| self.is_live(child));
                has_changed |= is_live != shape.is_live;
                self.shapes[index].is_live = is_live;
            }
        }
    }

    fn find_contests(&mut self, instances: &Instances, automaton: &Automaton) {
        let ranked = instances.terminals.ids();
        let ranked = ranked.filter(|&terminal| instances.level(terminal).is_some());
        let ranked = TerminalSet::of(instances.terminals.len(), ranked);
        let rows = automaton.rows.entries();
        for (_, row) in rows.filter(|(state, _)| automaton.is_reachable[*state]) {
            let shifted = row.shifts.iter().map(|(terminal, _)| *terminal);
            let shifted = TerminalSet::of(instances.terminals.len(), shifted);
            for (reduction, lookaheads) in &row.reductions {
                for &member in &automaton.reductions[*reduction].members {
                    let production = &instances.rules.productions[member];
                    let shape = self.shape_of(instances, production);
                    let (Some(shape), Some(level)) = (shape, production.level) else {
                        continue;
                    };
                    let contests = &mut self.shapes[shape].contests;
                    let known = contests.iter().position(|each| each.level == level);
                    let index = known.unwrap_or(contests.len());
                    contests.extend(known.is_none().then(|| Contest {
                        level,
                        loses: instances.no_terminals(),
                        beats: instances.no_terminals(),
                    }));
                    let contest = &mut contests[index];
                    contest.loses.add_masked(&shifted, &ranked);
                    contest.loses.add(&row.forbidden);
                    contest.beats.add_masked(lookaheads, &ranked);
                    contest.beats.add(&row.forbidden);
                }
            }
        }
    }
}

/// The runtime's number for a level.
pub(super) fn level_number(level: Option<LevelId>) -> usize {
    level.map_or(0, |level| level.index() + 1)
}

impl Builder<'_, '_> {
    fn key(&mut self, term: TermId) -> TermId {
        if let Some(&key) = self.key_of.get(&term) {
            return key;
        }
        let written = self.instances.terms.get(term).clone();
        let bare = map_term(&written, |inner| Some(self.key(inner))).unwrap_or(written);
        let key = self.keys.intern(bare);
        self.key_of.insert(term, key);
        key
    }

    fn sort(&mut self, term: TermId) -> usize {
        let key = self.key(term);
        if let Some(sort) = self.sorts.with_key(key) {
            return sort;
        }
        let terms = &self.instances.terms;
        let grammar = terms.grammar;
        let (kind, is_rule, is_part) = match *terms.get(term) {
            Term::Token(token) => {
                let is_literal = matches!(grammar.token(token).name, TokenName::Literal(_));
                let is_part = !is_literal && !Terminal::Token(token).is_inserted(grammar);
                // No parse without errors holds `error`, so its alternatives need no case.
                let terminal = self.terminals.get(&token).copied();
                let terminal =
                    terminal.filter(|_| !Terminal::Token(token).is_error_symbol(grammar));
                (Kind::Token(terminal), false, is_part)
            }
            Term::Call(rule, _) => {
                let is_inline = grammar.library.rules[rule].is_inline;
                (Kind::Call(rule), !is_inline, true)
            }
            Term::Optional(_) => (Kind::Optional, false, true),
            Term::Star(_) => (Kind::Star, false, true),
            Term::Plus(_) => (Kind::Plus, true, true),
            _ => (Kind::Group, false, true),
        };
        self.sorts.all.push(Sort {
            key,
            name: terms.name(term),
            head: terms.head(term),
            shapes: 0..0,
            kind,
            is_rule,
            is_part,
            skips: self.instances.no_terminals(),
        });
        self.terms.push(term);
        self.sorts.by_key.insert(key, self.terms.len() - 1);
        self.terms.len() - 1
    }

    /// The shapes are in the order of the branches in `specialize::layout`.
    fn expand(&mut self, sort: usize) -> Fallible<()> {
        let (term, first) = (self.terms[sort], self.sorts.shapes.len());
        let grammar = self.instances.terms.grammar;
        match self.instances.terms.get(term).clone() {
            Term::Call(rule, arguments) => self.expand_call(sort, rule, &arguments)?,
            Term::Token(token) => {
                self.shape(sort, &[], None).level = grammar.precedence.of_token.get(&token).copied()
            }
            Term::Group(choices) => {
                for choice in choices {
                    self.shape(sort, &choice.terms, None);
                }
            }
            Term::Optional(inner) => {
                self.shape(sort, &[], Some("None"));
                self.shape(sort, &[inner], Some("Some"));
            }
            Term::Star(element) => {
                let plus = self.instances.terms.intern(Term::Plus(element));
                self.shape(sort, &[], Some("None"));
                self.shape(sort, &[plus], Some("Some"));
            }
            Term::Plus(element) => {
                self.shape(sort, &[element], Some("One"));
                self.shape(sort, &[term, element], Some("More"));
            }
            _ => {}
        }
        self.sorts.all[sort].shapes = first..self.sorts.shapes.len();
        if !matches!(self.sorts.all[sort].kind, Kind::Call(_)) {
            for (index, shape) in self.sorts.shapes[first..].iter_mut().enumerate() {
                shape.origin = (0, index);
            }
        }
        Ok(())
    }

    fn expand_call(&mut self, sort: usize, rule: RuleId, arguments: &[TermId]) -> Fallible<()> {
        let grammar = self.instances.terms.grammar;
        for (arm_index, arm) in grammar.arms(rule) {
            for (index, alternative) in arm.alternatives.iter().enumerate() {
                let terms = &mut self.instances.terms;
                let items = alternative.items.iter();
                let items = items.map(|item| terms.of_expr(&item.expr, arguments));
                let items = items.collect::<Fallible<Vec<_>>>()?;
                let label = alternative.label.as_ref().map(|(label, _)| &**label);
                let shape = self.shape(sort, &items, label);
                shape.origin = (arm_index, index);
                shape.span = Some(alternative.span);
                shape.has_action = arm.action.is_some();
                let levels = &grammar.precedence.of_key;
                shape.level = arm.precedence.and_then(|key| levels.get(&key).copied());
            }
        }
        Ok(())
    }

    fn shape(&mut self, sort: usize, items: &[TermId], label: Option<&str>) -> &mut Shape {
        let (mut children, mut guards) = (Vec::new(), Vec::new());
        for &item in items {
            let Term::Guard(inner) = *self.instances.terms.get(item) else {
                children.push(self.sort(item));
                continue;
            };
            let mut refused = self.instances.no_terminals();
            self.collect_refused(&self.instances.terms, inner, &mut refused);
            guards.push((children.len(), refused));
        }
        self.sorts.shapes.push(Shape {
            sort,
            origin: (0, 0),
            label: label.map(String::from),
            span: None,
            has_action: false,
            children,
            guards,
            level: None,
            contests: Vec::new(),
            is_live: false,
        });
        let last = self.sorts.shapes.len() - 1;
        &mut self.sorts.shapes[last]
    }

    fn collect_refused(&self, terms: &Terms, term: TermId, refused: &mut TerminalSet) {
        match terms.get(term) {
            Term::Token(token) => {
                if let Some(&terminal) = self.terminals.get(token) {
                    refused.insert(terminal);
                }
            }
            Term::Group(choices) => {
                for &inner in choices.iter().flat_map(|choice| &choice.terms) {
                    self.collect_refused(terms, inner, refused);
                }
            }
            _ => {}
        }
    }
}
