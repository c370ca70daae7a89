//! Railroad diagrams of alternatives and of patterns.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::Page;
use super::index::{self, Target};
use crate::resolve::{Arm, Pattern, PatternKind, Reference, TokenName};
use crate::specialize::{Term, TermId};

/// In pixels. A longer sequence goes on in a new row.
const ROW_WIDTH: i64 = 640;
/// In characters. The text below the diagram has the whole name.
const LONGEST_NAME: usize = 56;
/// How many parts one symbol of an instance may have, for arguments can double with each call.
const PARTS_LIMIT: usize = 2_000;

type Part = Box<dyn Node>;

impl Page<'_> {
    /// The arms of a rule, or of a macro with these arguments.
    pub(super) fn diagram(&mut self, arms: &[&Arm], arguments: &[TermId]) -> String {
        let mut choices = Vec::new();
        for alternative in arms.iter().flat_map(|arm| &arm.alternatives) {
            let label = alternative.label.iter();
            let mut parts: Vec<_> = label.map(|(label, _)| comment(label)).collect();
            for item in &alternative.items {
                parts.push(match self.terms.of_expr(&item.expr, arguments) {
                    Ok(term) => self.term(term, &mut { PARTS_LIMIT }),
                    Err(_) => comment("…"),
                });
            }
            choices.push(sequence(parts));
        }
        match choices.is_empty() {
            true => String::new(),
            false => figure(choice(choices)),
        }
    }

    fn term(&self, term: TermId, room: &mut usize) -> Part {
        let Some(rest) = room.checked_sub(1) else {
            return comment("…");
        };
        *room = rest;
        let name = || self.terms.name(term);
        match self.terms.get(term) {
            Term::Token(token) => {
                let target = index::target(Reference::Token(*token), self.grammar);
                let is_named = matches!(self.library.tokens[*token].name, TokenName::Named(_));
                self.linked(terminal(&name(), is_named), target)
            }
            Term::Call(rule, _) => {
                let target = match self.index.anchor(Target::Instance(term)) {
                    "" => Target::Rule(*rule),
                    _ => Target::Instance(term),
                };
                self.linked(Box::new(NonTerminal::new(shortened(&name()))), target)
            }
            Term::Group(choices) => {
                let mut each = |terms: &[TermId]| {
                    sequence(terms.iter().map(|&term| self.term(term, room)).collect())
                };
                choice(choices.iter().map(|one| each(&one.terms)).collect())
            }
            Term::Optional(inner) => Box::new(Optional::new(self.term(*inner, room))),
            Term::Star(inner) => Box::new(Optional::new(repeated(self.term(*inner, room)))),
            Term::Plus(inner) => repeated(self.term(*inner, room)),
            Term::Guard(inner) => labelled(self.term(*inner, room), "next is not"),
            Term::Placeholder(..) | Term::Partial(..) | Term::Code(..) | Term::Typed(_) => {
                let mut parameter = NonTerminal::new(shortened(&name()));
                parameter
                    .attr("data-is".into())
                    .or_insert("parameter".into());
                Box::new(parameter)
            }
        }
    }

    /// Nothing for a lone literal or regular expression, whose text says it all.
    pub(super) fn pattern_diagram(&self, pattern: &Pattern) -> String {
        match pattern.kind {
            PatternKind::Literal(_) | PatternKind::Regex { .. } => String::new(),
            _ => figure(self.pattern(pattern)),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> Part {
        let all = |parts: &[Pattern]| parts.iter().map(|part| self.pattern(part)).collect();
        let (library, text) = (self.library, self.sources.snippet(pattern.span));
        match &pattern.kind {
            PatternKind::Literal(_) | PatternKind::Regex { .. } => terminal(text, false),
            PatternKind::Keywords => comment("any keyword"),
            PatternKind::Token(token) => self.linked(terminal(text, true), Target::Token(*token)),
            PatternKind::Fragment(fragment) => {
                let name = shortened(&library.fragments[*fragment].name);
                self.linked(
                    Box::new(NonTerminal::new(name)),
                    Target::Fragment(*fragment),
                )
            }
            PatternKind::Sequence(parts) => sequence(all(parts)),
            PatternKind::Choice(parts) => choice(all(parts)),
            PatternKind::Intersection(parts) => {
                let mut parts = parts.iter().map(|part| self.pattern(part));
                let first = parts.next().into_iter();
                let others = parts.map(|part| labelled(part, "the same text is also"));
                sequence(first.chain(others).collect())
            }
            PatternKind::Complement(inner) => labelled(self.pattern(inner), "any text but"),
            PatternKind::Optional(inner) => Box::new(Optional::new(self.pattern(inner))),
            PatternKind::Star(inner) => Box::new(Optional::new(repeated(self.pattern(inner)))),
            PatternKind::Plus(inner) => repeated(self.pattern(inner)),
            PatternKind::FromTo(from, to) => sequence(vec![
                self.pattern(from),
                comment("up to the first"),
                self.pattern(to),
            ]),
            PatternKind::Except(base, excepted) => sequence(vec![
                self.pattern(base),
                labelled(self.pattern(excepted), "unless that is"),
            ]),
        }
    }

    fn linked(&self, part: Part, target: Target) -> Part {
        match self.index.anchor(target) {
            "" => part,
            anchor => Box::new(Link::new(part, format!("#{anchor}"))),
        }
    }
}

fn figure(part: Part) -> String {
    let parts: Vec<Part> = vec![Box::new(SimpleStart), part, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    let (width, height) = (diagram.width(), diagram.height());
    diagram.attr("width".into()).or_insert(width.to_string());
    diagram.attr("height".into()).or_insert(height.to_string());
    // Spaces in a literal must show, and the line break before each text then would too.
    format!(
        "<figure>{}</figure>\n",
        diagram.to_string().replace('\n', "")
    )
}

fn terminal(text: &str, is_named: bool) -> Part {
    let mut terminal = Terminal::new(shortened(text));
    if is_named {
        terminal.attr("data-is".into()).or_insert("token".into());
    }
    Box::new(terminal)
}

fn comment(text: &str) -> Part {
    Box::new(Comment::new(shortened(text)))
}

fn labelled(part: Part, label: &str) -> Part {
    Box::new(LabeledBox::new(part, comment(label)))
}

fn repeated(part: Part) -> Part {
    Box::new(Repeat::new(part, Empty))
}

fn choice(mut parts: Vec<Part>) -> Part {
    match parts.len() {
        1 => parts.remove(0),
        _ => Box::new(Choice::new(parts)),
    }
}

fn sequence(mut parts: Vec<Part>) -> Part {
    match parts.len() {
        0 => return Box::new(Empty),
        1 => return parts.remove(0),
        _ => {}
    }
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        let width = part.compute_geometry().width + 10;
        if used + width > ROW_WIDTH && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            used = 0;
        }
        used += width;
        row.push(part);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}

/// On one line.
pub(super) fn shortened(text: &str) -> String {
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == LONGEST_NAME => return shown + "…",
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}
