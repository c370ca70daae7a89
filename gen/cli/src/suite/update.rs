//! Puts new outcomes into the text of a file of cases, and leaves every other byte.
//!
//! YAML itself is asked what is a comment, and the result is read back before it is believed.

use std::ops::Range;

use super::cases::{self, Case, Outcome};
use super::saved::line_end;
use crate::yaml::{self, Field};

pub(super) fn text(
    old: &str,
    cases: &[Case],
    changes: &[(usize, Outcome)],
) -> Result<String, String> {
    let mut new = String::new();
    let mut copied = 0;
    for (index, outcome) in changes {
        let fields = &cases[*index].fields;
        let edit = edit(old, fields, outcome).filter(|(range, _)| range.start >= copied);
        let (range, replacement) = edit.ok_or_else(|| {
            let line = cases::line(old, fields[0].offset);
            format!("write the case at line {line} with a key on each line, and without anchors")
        })?;
        new += &old[copied..range.start];
        new += &replacement;
        copied = range.end;
    }
    new += &old[copied..];

    let mut wanted = Vec::from_iter(cases.iter().map(meaning));
    for (index, outcome) in changes {
        wanted[*index].1 = Some(outcome);
    }
    match cases::read(&new) {
        Ok((_, found)) if found.iter().map(meaning).eq(wanted) => Ok(new),
        _ => Err("write its cases with a key on each line, and without anchors".into()),
    }
}

fn is_outcome(field: &&Field) -> bool {
    matches!(&*field.key, "tree" | "error")
}

fn meaning(case: &Case) -> (Vec<(&str, &str)>, Option<&Outcome>) {
    let others = case.fields.iter().filter(|field| !is_outcome(field));
    let others = others.map(|field| (&*field.key, &*field.value));
    (others.collect(), case.expected.as_ref())
}

fn edit(text: &str, fields: &[Field], outcome: &Outcome) -> Option<(Range<usize>, String)> {
    let Some(field) = fields.iter().find(is_outcome) else {
        let last = Entry::of(text, fields.last()?)?;
        let written = written(outcome, last.indent, &[], line_end(text));
        let end = last.range.end;
        return Some((end..end, " ".repeat(last.indent) + &written));
    };
    if cases::written_value(text, field.offset).starts_with('&') {
        return None;
    }
    let entry = Entry::of(text, field)?;
    let written = written(outcome, entry.indent, &entry.comments(), line_end(text));
    Some((entry.range, written))
}

/// The first comment is that of the key's line. The others go below, where they are no part of a tree.
fn written(outcome: &Outcome, indent: usize, comments: &[&str], line_end: &str) -> String {
    let Outcome { key, text } = outcome;
    let margin = " ".repeat(indent);
    let beside = comments.first().unwrap_or(&"");
    let mut lines = Vec::new();
    if *key == "tree" || text.contains('\n') {
        lines.push(format!("{key}: |{beside}"));
        lines.extend(text.lines().map(|line| format!("{margin}  {line}")));
    } else {
        lines.push(format!("{key}: {}{beside}", yaml::quoted(text)));
    }
    let below = comments
        .iter()
        .skip(1)
        .filter(|comment| !comment.is_empty());
    lines.extend(below.map(|comment| format!("{margin}{}", comment.trim_start())));
    lines.join(line_end) + line_end
}

/// A key with its value, up to the end of a line.
struct Entry<'e> {
    text: &'e str,
    field: &'e Field,
    range: Range<usize>,
    indent: usize,
}

impl<'e> Entry<'e> {
    fn of(text: &'e str, field: &'e Field) -> Option<Self> {
        let line_start = text[..field.offset].rfind('\n').map_or(0, |at| at + 1);
        let margin = text[line_start..field.offset].trim_end_matches(['"', '\'']);
        if !margin.chars().all(|each| matches!(each, ' ' | '-')) {
            return None;
        }
        let (start, indent) = (line_start + margin.len(), margin.len());
        let mut lines = text[start..].split_inclusive('\n');
        let mut end = start + lines.next()?.len();
        let mut end_of_text = end;
        for line in lines {
            let is_blank = line.trim_ascii().is_empty();
            if !is_blank && line.len() - line.trim_start_matches(' ').len() <= indent {
                break;
            }
            end += line.len();
            if !is_blank {
                end_of_text = end;
            }
        }
        // Blank lines at the end only belong to a value under `|+`.
        let entries = [end_of_text, end].map(|end| Self {
            text,
            field,
            range: start..end,
            indent,
        });
        let mut entries = entries.into_iter();
        entries.find(|entry| entry.is_same_without(start..start))
    }

    /// For each line its comment with the space before that, or nothing.
    fn comments(&self) -> Vec<&'e str> {
        let mut comments = Vec::new();
        let mut start = self.range.start;
        for whole in self.text[self.range.clone()].split_inclusive('\n') {
            let line = whole.trim_end_matches(['\r', '\n']);
            let marks = line.match_indices('#');
            let mut cuts = marks.map(|(at, _)| line[..at].trim_end().len());
            let cut = cuts.find(|cut| self.is_same_without(start + cut..start + line.len()));
            comments.push(cut.map_or("", |cut| &line[cut..]));
            start += whole.len();
        }
        comments
    }

    fn is_same_without(&self, cut: Range<usize>) -> bool {
        let before = &self.text[self.range.start..cut.start];
        let after = &self.text[cut.end..self.range.end];
        let document = format!("{}{before}{after}", " ".repeat(self.indent));
        let value = yaml::scalar(&document, &self.field.key);
        value.is_ok_and(|value| value.as_ref() == Some(&self.field.value))
    }
}
