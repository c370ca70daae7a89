//! Draws diagnostics in rustc's style.

use std::io::IsTerminal;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, FileId, Label, Sources, Span};

/// A line with more bytes than this is quoted in part.
const LONG_LINE: usize = 400;
/// How many bytes of such a line are quoted on each side of a label's start.
const WINDOW: usize = 50;
/// A label over more bytes than this marks its first line only.
const LONG_LABEL: usize = 4_000;
/// Messages quote the grammar, so their lines are cut at this many characters.
const LONG_MESSAGE: usize = 1_000;
const MOST_LABELS: usize = 50;
const MOST_DIAGNOSTICS: usize = 100;

/// Whether text for standard error should be coloured.
pub(crate) fn stderr_has_color() -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    !refused && !dumb && std::io::stderr().is_terminal()
}

/// The diagnostics with blank lines between them. Errors come last, where they are seen.
pub(crate) fn render_all(diagnostics: &[Diagnostic], sources: &Sources, color: bool) -> String {
    let mut parts = Vec::new();
    for (is_error, noun) in [(false, "warnings"), (true, "errors")] {
        let mut of_level = diagnostics.iter().filter(|d| d.is_error() == is_error);
        let shown = of_level.by_ref().take(MOST_DIAGNOSTICS);
        parts.extend(shown.map(|diagnostic| render(diagnostic, sources, color)));
        let hidden = of_level.count();
        if hidden > 0 {
            parts.push(format!("note: further {noun} not shown: {hidden}"));
        }
    }
    parts.join("\n\n")
}

/// One diagnostic, with no line break at its end.
pub(crate) fn render(diagnostic: &Diagnostic, sources: &Sources, color: bool) -> String {
    let level = if diagnostic.is_error() {
        Level::ERROR
    } else {
        Level::WARNING
    };
    let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));

    let labels = diagnostic.labels.iter().take(MOST_LABELS).enumerate();
    let marks: Vec<Mark> = labels
        .map(|(index, label)| Mark::new(label, index == 0, sources))
        .collect();
    let mut quoted_files = Vec::new();
    for mark in &marks {
        if mark.is_on_long_line {
            group = quote_window(group, mark, sources);
        } else if !quoted_files.contains(&mark.file) {
            quoted_files.push(mark.file);
            let is_beside = |other: &&Mark| other.file == mark.file && !other.is_on_long_line;
            let together: Vec<&Mark> = marks.iter().filter(is_beside).collect();
            group = quote_lines(group, &together, sources);
        }
    }

    for note in &diagnostic.notes {
        group = group.element(Level::NOTE.message(printable(note)));
    }
    for help in &diagnostic.helps {
        group = group.element(Level::HELP.message(printable(help)));
    }
    let renderer = if color {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    renderer.render(&[group])
}

/// A label that is safe to draw: inside its file, on character boundaries and of a modest size.
struct Mark {
    file: FileId,
    range: Range<usize>,
    /// The whole lines that `range` touches.
    lines: Range<usize>,
    is_on_long_line: bool,
    kind: AnnotationKind,
    text: String,
}

impl Mark {
    fn new(label: &Label, is_primary: bool, sources: &Sources) -> Self {
        let source = sources.text(label.span.file);
        let line_end = |at: usize| source[at..].find('\n').map_or(source.len(), |n| at + n);
        // The place after a final line break has no line to show.
        let last = source.strip_suffix('\n').unwrap_or(source).len();
        let start = boundary(source, last.min(label.span.start as usize));
        let mut end = boundary(source, last.min(label.span.end as usize)).max(start);
        if end - start > LONG_LABEL {
            end = end.min(line_end(start));
        }
        let lines = source[..start].rfind('\n').map_or(0, |at| at + 1)..line_end(end);
        let mut touched = source[lines.clone()].split('\n');
        Self {
            file: label.span.file,
            range: start..end,
            lines,
            is_on_long_line: touched.any(|line| line.len() > LONG_LINE),
            kind: if is_primary {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            },
            text: printable(&label.text),
        }
    }

    fn annotate<'a>(&self, range: Range<usize>) -> annotate_snippets::Annotation<'a> {
        let text = (!self.text.is_empty()).then(|| self.text.clone());
        self.kind.span(range).label(text)
    }
}

/// Quotes the lines of one file's marks, of which there is at least one.
fn quote_lines<'a>(group: Group<'a>, marks: &[&Mark], sources: &Sources) -> Group<'a> {
    let file = marks[0].file;
    let from = marks.iter().map(|mark| mark.lines.start).min().unwrap_or(0);
    let to = marks.iter().map(|mark| mark.lines.end).max().unwrap_or(0);
    let annotations = marks
        .iter()
        .map(|mark| mark.annotate(mark.range.start - from..mark.range.end - from));
    group.element(
        Snippet::source(quotable(&sources.text(file)[from..to]))
            .path(printable(sources.path(file)))
            .line_start(line_at(sources, file, from))
            .annotations(annotations),
    )
}

/// Quotes the text around a mark's start, under the true line and column.
fn quote_window<'a>(group: Group<'a>, mark: &Mark, sources: &Sources) -> Group<'a> {
    let source = sources.text(mark.file);
    let start = mark.range.start;
    let from = boundary(source, start.saturating_sub(WINDOW)).max(mark.lines.start);
    let ahead = &source[start..boundary(source, start + WINDOW)];
    let to = start + ahead.find('\n').unwrap_or(ahead.len());
    let before = if from > mark.lines.start { "..." } else { "" };
    let is_cut = to < source.len() && !source[to..].starts_with('\n');
    let after = if is_cut { "..." } else { "" };

    let line = line_at(sources, mark.file, start);
    let origin = Origin::path(printable(sources.path(mark.file)))
        .line(line)
        .char_column(source[mark.lines.start..start].chars().count() + 1);
    let shift = |at: usize| at.min(to) - from + before.len();
    let snippet = Snippet::source(quotable(&format!("{before}{}{after}", &source[from..to])))
        .line_start(line)
        .annotation(mark.annotate(shift(start)..shift(mark.range.end)));
    group.element(origin).element(snippet)
}

fn line_at(sources: &Sources, file: FileId, at: usize) -> usize {
    let (start, end) = (at as u32, at as u32);
    sources.line(Span { file, start, end })
}

/// The last character boundary at or before `at`.
fn boundary(text: &str, at: usize) -> usize {
    let mut places = (0..=at.min(text.len())).rev();
    places.find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The renderer draws ASCII control characters as pictures, but lets the others through to the
/// terminal. Their stand-in has the same length, so that offsets hold.
fn quotable(source: &str) -> String {
    source.replace(|c: char| c.is_control() && !c.is_ascii(), "¤")
}

/// Text of a bounded width that cannot steer a terminal.
fn printable(text: &str) -> String {
    let mut shown = String::new();
    let mut column = 0;
    for character in text.chars() {
        column = if character == '\n' { 0 } else { column + 1 };
        let sets_direction = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if column > LONG_MESSAGE {
            continue;
        } else if column == LONG_MESSAGE {
            shown.push_str("...");
        } else if sets_direction || (character.is_control() && character != '\n') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::super::{Kind, Lint};
    use super::*;

    fn span(file: FileId, start: usize, end: usize) -> Span {
        let (start, end) = (start as u32, end as u32);
        Span { file, start, end }
    }

    fn one_label(text: &str, start: usize, end: usize) -> String {
        let mut sources = Sources::default();
        let file = sources.add("a.plr".into(), text.into());
        let error = Diagnostic::new(Kind::Syntax, "bad").label(span(file, start, end), "here");
        render(&error, &sources, false)
    }

    #[test]
    fn labels_may_lie_in_several_files() {
        let mut sources = Sources::default();
        let b = sources.add("b.plr".into(), "A = \"b\";\n".into());
        let a = sources.add("a.plr".into(), "// one\n/* é */ A = \"a\";\n".into());
        let error = Diagnostic::new(Kind::Name, "`A` is defined twice")
            .label(span(a, 16, 17), "again here")
            .label(span(b, 0, 1), "first here")
            .help("rename one");
        let wanted = r#"error: `A` is defined twice
 --> a.plr:2:9
  |
2 | /* é */ A = "a";
  |         ^ again here
  |
 ::: b.plr:1:1
  |
1 | A = "b";
  | - first here
  |
  = help: rename one"#;
        assert_eq!(render(&error, &sources, false), wanted);
        assert!(render(&error, &sources, true).contains('\x1b'));
    }

    #[test]
    fn a_long_line_is_cut_and_keeps_its_column() {
        let text = format!("\n{}!{}", "é".repeat(100_000), "x".repeat(100_000));
        let shown = one_label(&text, 200_001, text.len());
        assert!(shown.contains("a.plr:2:100001"), "{shown}");
        assert!(shown.contains("é!x") && shown.len() < 500, "{shown}");
    }

    #[test]
    fn any_span_in_any_text_is_drawn_without_control_characters() {
        let odd = "\t\x1b[1m\u{9b}\n\n漢\u{301}😀\0 \u{202E}\u{2028}x\n";
        let wide = format!("{}{odd}", "漢\t".repeat(60));
        let long = format!("{}{odd}", "😀".repeat(120));
        for text in ["", "\n", odd, &wide, &long] {
            let places = || text.len().saturating_sub(36)..text.len() + 2;
            for start in places() {
                for end in places().step_by(3) {
                    let shown = one_label(text, start, end);
                    assert!(
                        shown.contains("a.plr:") && shown.contains("here"),
                        "{shown}"
                    );
                    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'));
                }
            }
        }
    }

    #[test]
    fn messages_are_bounded_and_inert() {
        let error = Diagnostic::new(Kind::Io, "x".repeat(50_000)).note("\x1b[2J");
        let shown = render(&error, &Sources::default(), false);
        assert!(shown.len() < 2 * LONG_MESSAGE && shown.contains("\\u{1b}[2J"));
    }

    #[test]
    fn a_flood_of_warnings_does_not_hide_an_error() {
        let warning = Diagnostic::new(Kind::Warning(Lint::UnusedRules), "unused");
        let mut all = vec![warning; MOST_DIAGNOSTICS + 7];
        all[3].is_denied = true;
        let shown = render_all(&all, &Sources::default(), false);
        assert!(shown.ends_with("further warnings not shown: 6\n\nerror: unused"));
    }
}
