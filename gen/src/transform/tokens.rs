//! Token transformers: their cases as data, and the errors that `spellings` finds in them.

use super::chart::Chart;
use super::compiler::Compiler;
use super::error;
use super::pack::text;
use super::spellings::{Fault, Question};
use crate::diagnostic::Span;
use crate::runtime::transform_data::{List, Spelling, TokenCase};
use crate::specialize::{Fallible, TerminalSet};
use crate::syntax::{self, Body};
use crate::util::Sorting;

impl Compiler<'_> {
    pub(super) fn token_transformer(&mut self, index: usize) -> Fallible<()> {
        // A rival that the source has too would have taken the text there.
        let (target, draft) = (self.target, &self.drafts[index]);
        let mut rivals = target.instances.no_terminals();
        if let Some(terminal) = target.sorts.terminal(draft.target) {
            let states = target.automaton.candidates.iter();
            for candidates in states.filter(|each| each.all.contains(terminal)) {
                rivals.add(&candidates.all);
            }
        }
        let is_copied = draft.written.is_none_or(|written| written.name.is_none());
        for rival in rivals.clone().iter() {
            let is_shared = self.source.has(target.instances.terminals[rival]);
            if is_shared || !is_copied && !target.scanner.skips.contains(rival) {
                rivals.remove(rival);
            }
        }
        self.check_rivals(index, &rivals, draft.span)?;
        self.drafts[index].spelling = Some(self.spelling(index)?);
        Ok(())
    }

    /// Checks that every text of the source's token gives the target's, and none of its `rivals`.
    pub(super) fn check_rivals(
        &self,
        index: usize,
        rivals: &TerminalSet,
        span: Span,
    ) -> Fallible<()> {
        let (draft, spelling) = (&self.drafts[index], self.spelling(index)?);
        let from = self.source.sorts.terminal(draft.source);
        let (Some(from), Some(to)) = (from, self.target.sorts.terminal(draft.target)) else {
            return Ok(());
        };
        // Nothing beats a literal, and an inserted token has no text.
        if draft.written.is_none() && !self.source.sorts.all[draft.source].is_part {
            return Ok(());
        }
        let question = Question {
            source: self.source,
            target: self.target,
            from,
            to,
            spelling: &spelling,
            rivals,
        };
        let Err(fault) = question.answer() else {
            return Ok(());
        };
        let (from, to) = (
            self.source.terminal_name(from),
            self.target.terminal_name(to),
        );
        let example = |input: &str| match String::from_utf8_lossy(&spelling.apply(input.as_bytes()))
        {
            output if output == input => format!("for example {input:?}"),
            output => format!("{input:?} gives {output:?}"),
        };
        Err(Box::new(match fault {
            Fault::Uncovered(input) => {
                let message = format!("these cases do not cover every {from}");
                error(draft.span, message, format!("none takes {input:?}"))
            }
            Fault::Illegal(input) => {
                let message = format!("not every {from} gives a legal {to} of the target");
                error(draft.span, message, example(&input))
            }
            Fault::Taken(input, rival) => {
                let rival = self.target.terminal_name(rival);
                let message = format!("the target could scan {to} as {rival}");
                let help = "leave this text out of the source's token, or change it with a \
                            token transformer";
                error(span, message, example(&input)).help(help)
            }
            Fault::TooLarge => error(
                draft.span,
                "this token transformer is too large to check",
                "",
            ),
        }))
    }

    /// Checks that no text that a tree of `sort` can start with goes to a token from outside it.
    pub(super) fn check_first_tokens(
        &self,
        sort: usize,
        rivals: &TerminalSet,
        span: Span,
    ) -> Fallible<()> {
        let target = self.target;
        let (firsts, _) = Chart::new(target, sort).expected();
        let mut rivals = rivals.clone();
        rivals.subtract(&firsts);
        rivals.subtract(&target.scanner.skips);
        let spelling = Spelling {
            cases: List::Owned(Vec::new()),
            replacements: List::Owned(Vec::new()),
        };
        let is_contested = |&first: &_| {
            rivals
                .iter()
                .any(|rival| target.scanner.shadows(rival).contains(first))
        };
        for first in firsts.iter().filter(is_contested) {
            let question = Question {
                source: target,
                target,
                from: first,
                to: first,
                spelling: &spelling,
                rivals: &rivals,
            };
            if let Err(Fault::Taken(text, rival)) = question.answer() {
                let (first, rival) = (target.terminal_name(first), target.terminal_name(rival));
                let message = format!("the target could scan {first} as {rival}");
                let help = "put a token in front of the gap, or leave keywords out of that token";
                return Err(
                    error(span, message, format!("this could start with {text:?}"))
                        .help(help)
                        .into(),
                );
            }
        }
        Ok(())
    }

    fn spelling(&self, index: usize) -> Fallible<Spelling> {
        let (cases, replacements) = match self.drafts[index].written.map(|each| &each.body) {
            Some(Body::Token(cases, replacements)) => (&cases[..], &replacements[..]),
            _ => (&[][..], &[][..]),
        };
        let mut pairs = Vec::new();
        for (at, (old, new)) in replacements.iter().enumerate() {
            if old.text.is_empty()
                || replacements[..at]
                    .iter()
                    .any(|each| each.0.text == old.text)
            {
                let message = "a text to replace must be neither empty nor repeated";
                return Err(error(old.span, message, "").into());
            }
            pairs.push((text(&old.text), text(new)));
        }
        pairs.order_by_key(|(old, _)| std::cmp::Reverse(old.len()));
        let mut cases = cases.iter().map(token_case).collect::<Fallible<Vec<_>>>()?;
        if cases.is_empty() && !pairs.is_empty() {
            cases.push(TokenCase::whole());
        }
        Ok(Spelling {
            cases: cases.into_iter().collect(),
            replacements: pairs.into_iter().collect(),
        })
    }
}

impl TokenCase {
    /// `text => "$text"`
    pub(super) fn whole() -> Self {
        Self {
            prefix: text(""),
            has_body: true,
            suffix: text(""),
            before: text(""),
            keeps_body: true,
            after: text(""),
        }
    }
}

fn token_case(case: &syntax::TokenCase) -> Fallible<TokenCase> {
    let template = &case.result;
    for (index, (_, name)) in template.gaps.iter().enumerate() {
        if case.body.as_ref().is_none_or(|body| body.text != name.text) {
            let message = format!("this case binds no `{}`", name.text);
            return Err(error(name.span, message, "").into());
        }
        if index > 0 {
            let error = error(
                name.span,
                "a token's text can be used once",
                "the second use",
            );
            return Err(error
                .note("the results would be no regular language")
                .into());
        }
    }
    let length = template.text.len();
    let gap = template
        .gaps
        .first()
        .map_or(length..length, |gap| gap.0.clone());
    Ok(TokenCase {
        prefix: text(&case.prefix),
        has_body: case.body.is_some(),
        suffix: text(&case.suffix),
        before: text(&template.text[..gap.start]),
        keeps_body: !gap.is_empty(),
        after: text(&template.text[gap.end..]),
    })
}
