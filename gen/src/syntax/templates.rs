//! The string of a template: its gaps, and the place in the file of each of its bytes.

use super::Name;
use super::reader::{Read, Reader, error};
use super::transforms::Template;
use crate::diagnostic::Span;
use crate::runtime::transform_data::Hint;

impl Reader<'_> {
    pub(super) fn template(&mut self) -> Read<Template> {
        let (written, span) = (self.peek(), self.span());
        let value = self.string("a template in double quotes")?;
        let offsets = offsets(written, &value, span.start);
        let line = self.lexed.source[..span.start as usize]
            .rfind('\n')
            .unwrap_or(0);
        let before = &self.lexed.source.as_bytes()[line..span.start as usize];
        let is_on_one_line = !written.contains('\n');
        let mut template = Template {
            span,
            indent: if is_on_one_line {
                0
            } else {
                Hint::default().after(before).indent
            },
            text: String::new(),
            offsets: Vec::new(),
            gaps: Vec::new(),
        };
        let mut at = 0;
        while let Some(next) = value[at..].chars().next() {
            let mut length = next.len_utf8();
            if value[at..].starts_with("$$") {
                at += 1;
            } else if next == '$' {
                let (name, whole) = gap(&value[at..]).unwrap_or(("", 1));
                let (start, end) = (offsets[at], offsets[at + whole]);
                let span = Span { start, end, ..span };
                if name.is_empty() {
                    let error = error(span, "this `$` starts no gap", "expected a name after it");
                    return Err(error.help("write `$name`, `${name}`, or `$$` for a dollar sign"));
                }
                let place = template.text.len()..template.text.len() + whole;
                let text = name.to_owned();
                template.gaps.push((place, Name { text, span }));
                length = whole;
            }
            template.text += &value[at..at + length];
            template.offsets.extend(&offsets[at..at + length]);
            at += length;
        }
        template.offsets.push(offsets[at]);
        Ok(template)
    }
}

/// The name and the length of the gap that `text` starts with.
fn gap(text: &str) -> Option<(&str, usize)> {
    let braced = text.strip_prefix("${");
    let rest = braced.unwrap_or(&text[1..]);
    let name = rest
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()?;
    match braced {
        Some(_) => rest[name.len()..]
            .starts_with('}')
            .then_some((name, name.len() + 3)),
        None => Some((name, name.len() + 1)),
    }
}

/// `written` is a valid string literal at `start`, and `value` is what it stands for.
fn offsets(written: &str, value: &str, start: u32) -> Vec<u32> {
    let is_raw = written.starts_with('r');
    let mut rest = written.split_once('"').map_or("", |(_, rest)| rest);
    let mut offsets = Vec::new();
    for next in value.chars().chain(['"']) {
        while !is_raw && (rest.starts_with("\\\n") || rest.starts_with("\\\r")) {
            rest = rest[1..].trim_start_matches([' ', '\t', '\n', '\r']);
        }
        let offset = start + (written.len() - rest.len()) as u32;
        offsets.resize(offsets.len() + next.len_utf8(), offset);
        let length = match rest.as_bytes() {
            [b'\r', b'\n', ..] if next == '\n' => 2,
            _ if is_raw => next.len_utf8(),
            [b'\\', b'u', ..] => rest.find('}').map_or(0, |brace| brace + 1),
            [b'\\', b'x', ..] => 4,
            [b'\\', ..] => 2,
            _ => next.len_utf8(),
        };
        rest = rest.get(length..).unwrap_or("");
    }
    offsets
}
