//! A rule's doc comment, on the function that is made of it.

use super::writer::Writer;

/// A grammar's comments show the language that it parses, which rustdoc must not take for Rust,
/// links or HTML. A code block that is tagged keeps its tag.
pub(super) fn write(lines: &[String], out: &mut Writer) {
    if lines.iter().any(|line| line.contains(['[', '<', '`', ':'])) {
        out.line("#[allow(rustdoc::all)]");
    }
    for line in with_plain_blocks(lines) {
        out.line(format!("#[doc = {line:?}]"));
    }
}

fn with_plain_blocks(lines: &[String]) -> Vec<String> {
    let indentation = |line: &str| {
        let blank = &line[..line.len() - line.trim_start().len()];
        blank.len() + 3 * blank.matches('\t').count()
    };
    let filled = lines.iter().filter(|line| !line.trim().is_empty());
    let margin = filled.map(|line| indentation(line)).min().unwrap_or(0);
    let padding = " ".repeat(margin);
    let mut written: Vec<String> = Vec::new();
    let mut open_fence = None;
    let mut is_indented = false;
    for line in lines {
        let text = line.trim();
        let fence = fence(text);
        if let Some(open) = open_fence {
            open_fence = open_fence.filter(|_| !(fence == Some(text) && text.starts_with(open)));
            written.push(line.clone());
            continue;
        }
        let is_deep = indentation(line) >= margin + 4;
        let follows_gap = written.last().is_none_or(|last| last.trim().is_empty());
        if !text.is_empty() && is_indented != is_deep && (is_indented || follows_gap) {
            is_indented = is_deep;
            written.push(format!("{padding}```{}", if is_deep { "text" } else { "" }));
        }
        open_fence = fence.filter(|_| !is_indented);
        written.push(match open_fence == Some(text) {
            true => format!("{}text", line.trim_end()),
            false => line.clone(),
        });
    }
    written
}

/// The run of three or more backticks or tildes that opens or closes a block.
fn fence(text: &str) -> Option<&str> {
    let mark = text.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (run, rest) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (run.len() >= 3 && !rest.contains('`')).then_some(run)
}

#[cfg(test)]
mod tests {
    #[test]
    fn blocks_without_a_tag_become_text() {
        let cases = [
            (" a| ```| 1 + 2| ```| b", " a| ```text| 1 + 2| ```| b"),
            (" ```rust| f();| ```", " ```rust| f();| ```"),
            (" ````| ```| ````| ~~~", " ````text| ```| ````| ~~~text"),
            (
                " a||     x||     y| b",
                " a|| ```text|     x||     y| ```| b",
            ),
            (" a|     goes on", " a|     goes on"),
        ];
        for (given, wanted) in cases {
            let lines: Vec<_> = given.split('|').map(String::from).collect();
            assert_eq!(super::with_plain_blocks(&lines).join("|"), wanted);
        }
    }
}
