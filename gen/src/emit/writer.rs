//! Indented lines of Rust. The indentation is tabs, for spaces would be a third of the output.

use std::fmt::{Debug, Write as _};

/// For large functions. A debug build would only grow slower to compile.
pub(super) const INLINE_IN_RELEASE: &str = "#[cfg_attr(not(debug_assertions), inline(always))]";

const LINE_WIDTH: usize = 100;
/// How much of a line, without its indentation, rustc shows in an error.
const SHOWN_WIDTH: usize = 120;

#[derive(Default)]
pub(super) struct Writer {
    text: String,
    depth: usize,
}

impl Writer {
    pub(super) fn at_depth(depth: usize) -> Self {
        Self {
            text: String::new(),
            depth,
        }
    }

    /// Only the first line of `text` is indented, so the user's strings keep their contents.
    pub(super) fn line(&mut self, text: impl AsRef<str>) {
        let text = text.as_ref();
        if !text.is_empty() {
            self.indent();
            self.text.push_str(text);
        }
        self.text.push('\n');
    }

    /// Parlour's own code and then a comment. rustc shows only part of a long line, so that is
    /// broken after commas and opening brackets, and each piece gets the comment.
    pub(super) fn traced(&mut self, code: &str, comment: &str) {
        let room = SHOWN_WIDTH
            .saturating_sub(comment.len())
            .max(SHOWN_WIDTH / 3);
        let mut line = String::new();
        for piece in code.split_inclusive(['(', ',', '=']) {
            if !line.is_empty() && line.len() + piece.len() > room && !piece.starts_with('>') {
                self.line(format!("{}{comment}", line.trim_start()));
                line.clear();
            }
            line += piece;
        }
        self.line(format!("{}{comment}", line.trim_start()));
    }

    /// For Parlour's own code, which has no line break inside a string.
    pub(super) fn lines(&mut self, text: &str) {
        text.lines().for_each(|line| self.own_line(line));
    }

    /// A line of Parlour's own code, which may begin with spaces.
    pub(super) fn own_line(&mut self, mut line: &str) {
        let depth = self.depth;
        while let [b' ', b' ', b' ', b' ', ..] = line.as_bytes() {
            line = line.split_at(4).1;
            self.depth += 1;
        }
        self.line(line);
        self.depth = depth;
    }

    pub(super) fn open(&mut self, head: impl AsRef<str>) {
        self.line(head);
        self.depth += 1;
    }

    pub(super) fn close(&mut self, tail: &str) {
        if self.text.ends_with("\n\n") {
            self.text.pop();
        }
        self.depth -= 1;
        self.line(tail);
    }

    /// `head { ... }` and an empty line.
    pub(super) fn item(&mut self, head: impl AsRef<str>, body: impl FnOnce(&mut Self)) {
        self.open(format!("{} {{", head.as_ref()));
        body(self);
        self.close("}");
        self.line("");
    }

    /// A static array of the narrowest type that holds the numbers. Returns its size in bytes.
    pub(super) fn numbers(&mut self, name: &str, numbers: &[u64]) -> usize {
        let bits = bits_for(numbers.iter().copied().max().unwrap_or(0));
        self.open(format!("static {name}: [u{bits}; {}] = [", numbers.len()));
        self.elements(numbers);
        self.close("];");
        numbers.len() * bits / 8
    }

    /// The elements of an array, as many to a line as fit.
    pub(super) fn elements(&mut self, elements: &[impl Debug]) {
        let mut line = String::new();
        for element in elements {
            _ = write!(line, "{element:?},");
            if line.len() > LINE_WIDTH {
                self.line(&line);
                line.clear();
            }
        }
        if !line.is_empty() {
            self.line(&line);
        }
    }

    /// Whole lines that are indented already.
    pub(super) fn verbatim(&mut self, lines: &str) {
        self.text.push_str(lines);
    }

    /// An empty line, unless there is one.
    pub(super) fn separate(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    fn indent(&mut self) {
        for _ in 0..self.depth {
            self.text.push('\t');
        }
    }
}

fn bits_for(largest: u64) -> usize {
    [8, 16, 32]
        .into_iter()
        .find(|bits| largest >> bits == 0)
        .unwrap_or(64)
}

pub(super) fn comma_list(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}
