//! Lines and comments of the result.

const WIDTH: usize = 90;
const TAB: usize = 4;

/// The words with spaces between them, going on after `indent` where a line grows long.
pub(super) fn fill(words: &[String], indent: &str) -> String {
    let mut text = String::new();
    let mut line_start = 0;
    for word in words {
        if text.len() > line_start && text.len() - line_start + word.len() > WIDTH - indent.len() {
            text.push('\n');
            text += indent;
            line_start = text.len();
        } else if !text.is_empty() {
            text.push(' ');
        }
        text += word;
    }
    text
}

/// Foreign text as line comments. Nothing in it can end one early or make a doc comment of it: each
/// line gets its own `// `, and whatever else might count as a line's end is escaped.
pub(super) fn comment(text: &str, indent: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(printable).collect();
    // The first line has lost its indentation already.
    let filled = lines.iter().skip(1).filter(|line| !line.is_empty());
    let margins = filled.map(|line| line.len() - line.trim_start_matches(' ').len());
    let margin = margins.min().unwrap_or(0);
    let lines = lines.iter().enumerate().map(|(index, line)| {
        match line.get(if index == 0 { 0 } else { margin }..) {
            None | Some("") => format!("{indent}//\n"),
            Some(line) => format!("{indent}// {line}\n"),
        }
    });
    lines.collect()
}

/// A comment of the yacc file without its own marks, or any other remark as it is.
pub(super) fn remark(text: &str, indent: &str) -> String {
    let inside = text
        .strip_prefix("/*")
        .and_then(|text| text.strip_suffix("*/"));
    let Some(inside) = inside.or(text.strip_prefix("//")) else {
        return comment(text, indent);
    };
    let lines = inside
        .split('\n')
        .map(|line| match line.trim_start().strip_prefix('*') {
            Some(after) => after.trim_matches('*'),
            None => line,
        });
    match Vec::from_iter(lines).join("\n").trim() {
        "" => String::new(),
        words if words.eq_ignore_ascii_case("empty") => String::new(),
        words => comment(words, indent),
    }
}

fn printable(line: &str) -> String {
    let mut text = String::new();
    for character in line.trim_end().chars() {
        // rustc refuses a comment that changes the direction of the text.
        let is_odd = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        match character {
            '\t' => text += &" ".repeat(TAB - text.len() % TAB),
            _ if is_odd || character.is_control() => text.extend(character.escape_unicode()),
            _ => text.push(character),
        }
    }
    text
}
