//! The doc comments that only the page shows, which the reader does not keep.

use crate::diagnostic::{Sources, Span};

/// In bytes.
const LONGEST_COMMENT: usize = 1 << 14;

/// The `//!` lines and `/*! */` blocks before the first item.
pub(super) fn of_file(mut text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    loop {
        text = text.trim_start();
        let length = if text.starts_with("/*") {
            let length = crate::syntax::block_comment_length(text.as_bytes());
            let Some(length) = length else { return lines };
            if let Some(inner) = text[..length - 2].strip_prefix("/*!") {
                let inner = inner.trim().lines().map(str::trim);
                lines.extend(inner.map(|line| line.strip_prefix('*').unwrap_or(line).into()));
            }
            length
        } else if text.starts_with("//") {
            let line = text.lines().next().unwrap_or_default();
            lines.extend(line.strip_prefix("//!").map(String::from));
            line.len()
        } else if let Some(end) = text.strip_prefix("#!").and_then(|rest| rest.find(']')) {
            end + "#!]".len()
        } else {
            return lines;
        };
        text = &text[length..];
    }
}

/// The `///` lines right above an arm that starts its line.
pub(super) fn of_arm(arm: Span, sources: &Sources) -> Vec<String> {
    let mut lines = lines_before(arm, sources);
    match lines.next() {
        Some("") => doc_lines(lines),
        _ => Vec::new(),
    }
}

/// The `///` lines right above the fragment with this name.
pub(super) fn of_fragment(name: Span, sources: &Sources) -> Vec<String> {
    let mut lines = lines_before(name, sources);
    match lines.next() {
        Some("fragment" | "private fragment") => doc_lines(lines),
        _ => Vec::new(),
    }
}

/// The `///` lines right above the `extend` that this arm is the first of.
pub(super) fn of_extension(arm: Span, sources: &Sources) -> Vec<String> {
    let mut lines = lines_before(arm, sources);
    match lines.find(|line| !line.is_empty() && !line.starts_with("//")) {
        Some(head) if head.starts_with("extend ") => doc_lines(lines),
        _ => Vec::new(),
    }
}

/// Upwards, from the start of the span's own line. Only so much is looked at, or a long line with
/// many arms would take quadratic time.
fn lines_before(span: Span, sources: &Sources) -> impl Iterator<Item = &str> {
    let (text, end) = (sources.text(span.file), span.start as usize);
    let mut starts = end.saturating_sub(LONGEST_COMMENT)..end;
    let before = starts
        .find_map(|start| text.get(start..end))
        .unwrap_or_default();
    before.rsplit('\n').map(str::trim)
}

fn doc_lines<'a>(upwards: impl Iterator<Item = &'a str>) -> Vec<String> {
    let docs = upwards.map_while(|line| line.strip_prefix("///"));
    let docs = docs.take_while(|line| !line.starts_with('/'));
    let mut lines: Vec<_> = docs.map(String::from).collect();
    lines.reverse();
    lines
}
