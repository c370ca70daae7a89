//! The transformers of one transformation: those that are declared, and the defaults they lead to.

use super::side::Side;
use super::sorts::{Keys, Kind, map_term};
use super::templates::{self, Operand};
use super::{error, readings};
use crate::diagnostic::{Diagnostic, Report, Reported, Span};
use crate::runtime::transform_data::{Case, List, Op, Spelling, Stage, Transformer};
use crate::specialize::{Fallible, TermId};
use crate::syntax::{self, Body, Name, Template, Transformation};
use crate::util::Map;

const MAX_ERRORS: usize = 50;

pub(super) struct Draft<'c> {
    pub written: Option<&'c syntax::Transformer>,
    /// Its declaration, or else the place that first needed it.
    pub span: Span,
    pub source: usize,
    pub target: usize,
    pub parameters: Vec<usize>,
    /// For a rule: a case for each shape, with its place if it is written. A dead shape has no code.
    pub cases: Vec<(Case, Option<Span>)>,
    /// For a token.
    pub spelling: Option<Spelling>,
}

pub(super) struct Bracket {
    pub sort: usize,
    pub span: Span,
    pub code: Vec<Op>,
}

pub(super) struct Compiler<'c> {
    pub source: &'c Side<'c>,
    pub target: &'c Side<'c>,
    keys: &'c Keys,
    pub drafts: Vec<Draft<'c>>,
    pub named: Map<&'c str, usize>,
    /// By the sort of the source.
    defaults: Map<usize, usize>,
    /// The targets that default transformers declare, as keys.
    counterparts: Map<TermId, Option<TermId>>,
    pub brackets: Vec<Bracket>,
    pub errors: Vec<Diagnostic>,
}

pub(super) fn compile(
    written: &Transformation,
    sides: &[Side],
    [source, target]: [usize; 2],
    keys: &Keys,
    report: &mut Report,
) -> Result<Stage, Reported> {
    let mut compiler = Compiler {
        source: &sides[source],
        target: &sides[target],
        keys,
        drafts: Vec::new(),
        named: Map::default(),
        defaults: Map::default(),
        counterparts: Map::default(),
        brackets: Vec::new(),
        errors: Vec::new(),
    };
    let mut flush =
        |compiler: &mut Compiler| report.errors(compiler.errors.drain(..).take(MAX_ERRORS));
    // Counterparts come first, for a transformer without `->` takes its target from them.
    let (aimed, others): (Vec<_>, _) = written
        .transformers
        .iter()
        .partition(|each| each.target.is_some());
    for transformer in aimed.into_iter().chain(others) {
        compiler.attempt(|compiler| compiler.declare(transformer));
    }
    for (sort, template) in &written.brackets {
        compiler.attempt(|compiler| compiler.bracket(sort, template));
    }
    flush(&mut compiler)?;

    let entries = compiler.source.sorts.entries.iter();
    let entries = entries.map(|&sort| compiler.attempt(|each| each.entry(sort, written.span)));
    let entries: Vec<_> = entries.flatten().collect();
    let mut next = 0;
    while next < compiler.drafts.len() {
        match compiler.source.sorts.all[compiler.drafts[next].source].kind {
            Kind::Token(_) => _ = compiler.attempt(|compiler| compiler.token_transformer(next)),
            _ => compiler.rule_transformer(next),
        }
        next += 1;
    }
    flush(&mut compiler)?;
    compiler.errors = readings::check(&compiler);
    flush(&mut compiler)?;

    let sorts = &compiler.target.sorts;
    let mut brackets = vec![List::Owned(Vec::new()); sorts.all.len()];
    for bracket in compiler.brackets {
        brackets[bracket.sort] = List::Owned(bracket.code);
    }
    let transformers = compiler
        .drafts
        .into_iter()
        .map(|draft| match draft.spelling {
            Some(spelling) => Transformer::OfToken {
                shape: sorts.all[draft.target].shapes.start,
                spelling,
            },
            None => Transformer::OfRule {
                cases: draft.cases.into_iter().map(|(case, _)| case).collect(),
            },
        });
    Ok(Stage {
        source,
        target,
        transformers: transformers.collect(),
        brackets: List::Owned(brackets),
        entries: List::Owned(entries),
    })
}

impl<'c> Compiler<'c> {
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Fallible<T>) -> Option<T> {
        work(self).map_err(|error| self.errors.push(*error)).ok()
    }

    fn declare(&mut self, written: &'c syntax::Transformer) -> Fallible<()> {
        let (from, to) = (&self.source.sorts, &self.target.sorts);
        let span = written.name.as_ref().unwrap_or(&written.source).span;
        let sources = match (&written.name, &written.target) {
            (None, None) => from.named(&written.source, "source")?,
            _ => vec![from.one_named(&written.source, "source")?],
        };
        let parameters = written.parameters.iter();
        let parameters = parameters.map(|(_, sort)| to.one_named(sort, "target"));
        let parameters = parameters.collect::<Fallible<Vec<_>>>()?;
        for source in sources {
            let target = match &written.target {
                Some(name) => to.one_named(name, "target")?,
                None => self
                    .counterpart(source)
                    .ok_or_else(|| self.unshared(source, span))?,
            };
            self.check_kinds(written, source, target)?;
            let index = self.drafts.len();
            let earlier = match &written.name {
                Some(name) => self.named.insert(&name.text, index),
                None => self.defaults.insert(source, index),
            };
            self.add(source, target, span).written = Some(written);
            self.drafts[index].parameters.clone_from(&parameters);
            if let Some(earlier) = earlier {
                let error = error(span, "this transformer is declared twice", "the second");
                return Err(error.label(self.drafts[earlier].span, "the first").into());
            }
            if written.name.is_none() {
                self.counterparts
                    .insert(from.all[source].key, Some(to.all[target].key));
            }
        }
        Ok(())
    }

    fn check_kinds(
        &self,
        written: &syntax::Transformer,
        source: usize,
        target: usize,
    ) -> Fallible<()> {
        let has_text = |side: &Side, sort| {
            let terminal = side.sorts.terminal(sort);
            terminal.is_some_and(|terminal| !side.is_inserted(terminal))
        };
        let is_token = matches!(self.source.sorts.all[source].kind, Kind::Token(_));
        let (name, fault) = match written.body {
            Body::Rule(_) if is_token => (&written.source, "is a token, so write `token` first"),
            Body::Token(..) if !has_text(self.source, source) => {
                (&written.source, "is no token with text")
            }
            Body::Token(..) if !has_text(self.target, target) => {
                let name = written.target.as_ref().unwrap_or(&written.source);
                (name, "is no token with text")
            }
            _ => return Ok(()),
        };
        Err(error(name.span, format!("`{}` {fault}", name.text), "").into())
    }

    fn add(&mut self, source: usize, target: usize, span: Span) -> &mut Draft<'c> {
        self.drafts.push(Draft {
            written: None,
            span,
            source,
            target,
            parameters: Vec::new(),
            cases: Vec::new(),
            spelling: None,
        });
        let last = self.drafts.len() - 1;
        &mut self.drafts[last]
    }

    /// The sort of the target that a sort's default transformer gives: the declared one, or else
    /// the same rule or repetition over the counterparts of its arguments.
    pub(super) fn counterpart(&self, sort: usize) -> Option<usize> {
        let key = self.counterpart_key(self.source.sorts.all[sort].key, &mut Map::default())?;
        self.target.sorts.with_key(key)
    }

    fn counterpart_key(
        &self,
        key: TermId,
        known: &mut Map<TermId, Option<TermId>>,
    ) -> Option<TermId> {
        if let Some(&found) = self.counterparts.get(&key).or(known.get(&key)) {
            return found;
        }
        let term = map_term(&self.keys[key], |inner| self.counterpart_key(inner, known));
        let found = term.and_then(|term| self.keys.find(&term));
        known.insert(key, found);
        found
    }

    fn unshared(&self, sort: usize, span: Span) -> Diagnostic {
        let sort = &self.source.sorts.all[sort];
        let name = &sort.name;
        let help = match sort.kind {
            Kind::Token(_) => format!("declare `token {name} -> Token;`"),
            _ => format!("declare `{name} -> Rule {{ ... }}`"),
        };
        let message = format!("`{name}` has no counterpart in the target");
        error(span, message, "it is needed here").help(help)
    }

    pub(super) fn default(&mut self, sort: usize, span: Span) -> Fallible<usize> {
        if let Some(&known) = self.defaults.get(&sort) {
            return Ok(known);
        }
        let target = self
            .counterpart(sort)
            .ok_or_else(|| self.unshared(sort, span))?;
        self.defaults.insert(sort, self.drafts.len());
        self.add(sort, target, span);
        Ok(self.drafts.len() - 1)
    }

    fn entry(&mut self, sort: usize, span: Span) -> Fallible<(usize, usize)> {
        let transformer = self.default(sort, span)?;
        let (draft, sorts) = (&self.drafts[transformer], &self.target.sorts);
        let Some(entry) = sorts
            .entries
            .iter()
            .position(|&entry| entry == draft.target)
        else {
            let (from, to) = (
                &self.source.sorts.all[sort].name,
                &sorts.all[draft.target].name,
            );
            let message = format!("`{from}` is an entry point, but `{to}` is none of the target");
            return Err(error(
                draft.span,
                message,
                "a whole input must give a whole output",
            )
            .into());
        };
        Ok((transformer, entry))
    }

    fn bracket(&mut self, name: &Name, template: &Template) -> Fallible<()> {
        let sorts = &self.target.sorts;
        for sort in sorts.named(name, "target")? {
            if !sorts.all[sort].is_rule || sorts.is_list(sort) {
                let message = "only a rule that is not `#[inline]` can have a bracket";
                return Err(error(name.span, message, "").into());
            }
            if let Some(first) = self.brackets.iter().find(|each| each.sort == sort) {
                let error = error(name.span, "this rule has two brackets", "the second");
                return Err(error.label(first.span, "the first").into());
            }
            let is_enclosed = matches!(&template.gaps[..], [(place, gap)] if gap.text == "_"
                && !template.text[..place.start].trim().is_empty()
                && !template.text[place.end..].trim().is_empty());
            if !is_enclosed {
                let message = "a bracket has one gap, `$_`, with tokens on both sides";
                return Err(error(template.span, message, "").into());
            }
            let code = vec![Op::Parameter(0)];
            let parsed = templates::parse(self.target, template, &[Operand { code, sort }], sort)?;
            self.brackets.push(Bracket {
                sort,
                span: name.span,
                code: parsed.code,
            });
        }
        Ok(())
    }
}
