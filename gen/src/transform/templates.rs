//! Parses a template with the target's scanner and rules, and gives the code that builds its tree.

use std::ops::Range;

use super::chart::{Chart, Child};
use super::side::Side;
use super::sorts::Kind;
use super::{error, pack};
use crate::diagnostic::{Diagnostic, Span};
use crate::runtime::lexeme::{END, NO_MATCH};
use crate::runtime::transform_data::{Hint, Op};
use crate::runtime::transform_machine::Memo;
use crate::specialize::{Fallible, TerminalId, TerminalSet};
use crate::syntax::Template;
use crate::util::Sorting;

const ITEM_LIMIT: usize = 500_000;
const EXPECTED_SHOWN: usize = 8;

/// The code of a value, and its sort in the target.
#[derive(Clone)]
pub(super) struct Operand {
    pub code: Vec<Op>,
    pub sort: usize,
}

enum Leaf {
    Token(usize, Range<usize>, Hint),
    Gap(usize, Hint),
}

pub(super) struct Parsed {
    pub code: Vec<Op>,
    /// For each gap, the tokens and skips that the scanner looks for there.
    pub rivals: Vec<TerminalSet>,
}

struct Parser<'p> {
    side: &'p Side<'p>,
    template: &'p Template,
    operands: &'p [Operand],
    root: usize,
    chart: Chart<'p>,
    leaves: Vec<Leaf>,
    last_end: usize,
    hint: Hint,
    parsed: Parsed,
}

/// `operands` has an entry for each gap.
pub(super) fn parse(
    side: &Side,
    template: &Template,
    operands: &[Operand],
    root: usize,
) -> Fallible<Parsed> {
    let mut parser = Parser {
        side,
        template,
        operands,
        root,
        chart: Chart::new(side, root),
        leaves: Vec::new(),
        last_end: 0,
        hint: Hint {
            indent: template.indent,
            ..Hint::default()
        },
        parsed: Parsed {
            code: Vec::new(),
            rivals: Vec::new(),
        },
    };
    while parser.step()? {
        if parser.chart.entries.len() > ITEM_LIMIT {
            let error = error(template.span, "this template is too large to parse", "");
            return Err(error.help("move parts of it into `let`s").into());
        }
    }
    match parser.chart.finished()[..] {
        [whole] => parser.write(whole)?,
        _ => return Err(parser.ambiguous()),
    };
    Ok(parser.parsed)
}

impl Parser<'_> {
    /// Takes one token or gap. Returns false at the end of a complete template.
    fn step(&mut self) -> Fallible<bool> {
        let (text, lexicon) = (self.template.text.as_bytes(), &self.side.lexicon);
        let gap = self.parsed.rivals.len();
        let gap_place = self.template.gaps.get(gap).map(|(place, _)| place.clone());
        let limit = gap_place.as_ref().map_or(text.len(), |place| place.start);
        let (tokens, mut set) = self.chart.expected();
        set.add(&tokens);
        set.insert(TerminalId::END);
        let (words, from) = (set.words().to_vec(), (self.last_end, self.last_end));
        let lexeme = lexicon.scan(&text[..limit], words, &[], from, &mut Memo::default());
        let (mut terminal, place) = (lexeme.terminal, lexeme.start..lexeme.end);
        if terminal == END {
            if let Some(place) = gap_place.clone() {
                let takers = self.gap_takers(self.operands[gap].sort);
                if !takers.is_empty() {
                    let hint = self.pass(place);
                    self.parsed.rivals.push(set);
                    self.take(Leaf::Gap(gap, hint), &takers);
                    return Ok(true);
                }
            } else if !self.chart.finished().is_empty() {
                return Ok(false);
            }
            let at = (self.last_end, limit);
            let inserted = lexicon.insertion(text, &tokens.words(), at, &mut Memo::default());
            terminal = inserted.unwrap_or(NO_MATCH);
        }
        if terminal == NO_MATCH {
            return Err(self.unexpected(place.start, limit, &tokens).into());
        }
        let terminal = Some(TerminalId(terminal.into()));
        let sorts = &self.side.sorts;
        let takers = self
            .chart
            .takers(false, |sort| sorts.terminal(sort) == terminal);
        let shape = sorts.all[self.chart.awaited(takers[0])].shapes.start;
        let hint = self.pass(place.clone());
        self.take(Leaf::Token(shape, place, hint), &takers);
        Ok(true)
    }

    /// A list goes in as elements of a list, so that it can stand among others.
    fn gap_takers(&self, sort: usize) -> Vec<usize> {
        let element = self.side.sorts.element(sort);
        let wanted = element.unwrap_or(sort);
        self.chart.takers(element.is_some(), |sort| sort == wanted)
    }

    fn pass(&mut self, place: Range<usize>) -> Hint {
        if place.is_empty() {
            return Hint::default();
        }
        let skipped = &self.template.text.as_bytes()[self.last_end..place.start];
        (self.hint, self.last_end) = (self.hint.after(skipped), place.end);
        self.hint
    }

    fn take(&mut self, leaf: Leaf, takers: &[usize]) {
        self.leaves.push(leaf);
        self.chart.take(takers);
    }

    fn span(&self, place: Range<usize>) -> Span {
        Span {
            start: self.template.offsets[place.start],
            end: self.template.offsets[place.end],
            ..self.template.span
        }
    }

    fn illegal(&self, place: Range<usize>, label: String) -> Diagnostic {
        let name = &self.side.sorts.all[self.root].name;
        let message = format!("this template is no `{name}` of the target");
        error(self.span(place), message, label)
    }

    fn unexpected(&self, start: usize, limit: usize, tokens: &TerminalSet) -> Diagnostic {
        let mut names = Vec::from_iter(tokens.iter().map(|id| self.side.display(id)));
        names.order();
        names.dedup();
        if !self.chart.finished().is_empty() {
            names.insert(0, "the end of the template".into());
        }
        if names.len() > EXPECTED_SHOWN {
            let others = names.drain(EXPECTED_SHOWN - 1..).len();
            names.push(format!("{others} others"));
        }
        let expected = match &names[..] {
            [] => "nothing fits here".to_owned(),
            [only] => format!("expected {only}"),
            [others @ .., last] => format!("expected {} or {last}", others.join(", ")),
        };
        let gap = self.parsed.rivals.len();
        if let Some((_, name)) = self.template.gaps.get(gap).filter(|_| start == limit) {
            let sort = &self.side.sorts.all[self.operands[gap].sort].name;
            let message = format!("`{}` gives `{sort}`, which cannot stand here", name.text);
            return error(name.span, message, expected);
        }
        let text = &self.template.text[..limit];
        let (lexicon, memo) = (&self.side.lexicon, &mut Memo::default());
        let any = lexicon.scan(
            text.as_bytes(),
            lexicon.nameable.to_vec(),
            &[],
            (start, start),
            memo,
        );
        let width = text[start..].chars().next().map_or(0, char::len_utf8);
        self.illegal(start..any.end.max(start + width), expected)
    }

    fn ambiguous(&self) -> Box<Diagnostic> {
        let label = "its reading depends on what the gaps hold";
        let error = error(self.template.span, "this template is ambiguous", label);
        error
            .help("add brackets, or move a part into a `let`")
            .into()
    }

    /// Writes the code of an entry's children. Returns a gap if all are lists that may be empty.
    fn write(&mut self, entry: usize) -> Fallible<Option<usize>> {
        let sorts = &self.side.sorts;
        let mut children = Vec::new();
        let mut at = entry;
        while let Some((previous, child)) = self.chart.entries[at].previous {
            if self.chart.entries[at].is_ambiguous {
                return Err(self.ambiguous());
            }
            children.push(child);
            at = previous;
        }
        let shape = sorts.shapes.get(self.chart.entries[entry].item.shape);
        let kind = shape.map(|shape| sorts.all[shape.sort].kind);
        let mut hollow = Vec::new();
        for child in children.into_iter().rev() {
            hollow.push(match child {
                Child::Leaf(leaf) => self.write_leaf(leaf),
                Child::Item(inner) => {
                    let hollow = self.write(inner)?;
                    let shape = self.chart.entries[inner].item.shape;
                    self.parsed.code.push(Op::Branch(shape));
                    hollow
                }
            });
        }
        match (kind, hollow.iter().flatten().next()) {
            (Some(Kind::Plus), _) if hollow.contains(&None) => Ok(None),
            (Some(Kind::Plus), gap) => Ok(gap.copied()),
            (Some(Kind::Star), _) | (_, None) => Ok(None),
            (_, Some(&gap)) => {
                let name = &self.template.gaps[gap].1;
                let message = format!("`{}` may be an empty list", name.text);
                Err(error(
                    name.span,
                    message,
                    "the target needs at least one element here",
                )
                .into())
            }
        }
    }

    fn write_leaf(&mut self, leaf: usize) -> Option<usize> {
        match self.leaves[leaf] {
            Leaf::Token(shape, ref place, hint) => {
                let text = pack::text(&self.template.text[place.clone()]);
                self.parsed.code.push(Op::Leaf(shape, text, hint));
                None
            }
            Leaf::Gap(gap, hint) => {
                let operand = &self.operands[gap];
                self.parsed.code.extend_from_slice(&operand.code);
                self.parsed.code.push(Op::Plug(hint));
                (self.side.sorts.all[operand.sort].kind == Kind::Star).then_some(gap)
            }
        }
    }
}
