//! A file as a flat list of Rust tokens.

use super::Rust;
use crate::diagnostic::{FileId, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub kind: LexemeKind,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LexemeKind {
    /// An identifier, a keyword or `_`.
    Word,
    Lifetime,
    /// One character, or one of `::`, `=>`, `->`, `..`, `==` and `!=`.
    Punct,
    /// Any string, raw or not, with its prefix.
    String,
    Char,
    Number,
    /// An opening delimiter, with the index of its partner.
    Open(u32),
    Close,
    /// The last lexeme of every file.
    End,
}

/// Lexemes together with their text. Any index may be asked for: past the list lies its end.
#[derive(Clone, Copy)]
pub(crate) struct Lexed<'a> {
    pub file: FileId,
    pub source: &'a str,
    lexemes: &'a [Lexeme],
}

impl<'a> Lexed<'a> {
    pub(crate) fn new(file: FileId, source: &'a str, lexemes: &'a [Lexeme]) -> Self {
        Self {
            file,
            source,
            lexemes,
        }
    }

    #[inline(always)]
    fn lexeme(&self, at: usize) -> Lexeme {
        let last = self.lexemes.len() - 1;
        self.lexemes[if at < last { at } else { last }]
    }

    pub(crate) fn kind(&self, at: usize) -> LexemeKind {
        self.lexeme(at).kind
    }

    pub(crate) fn is_word(&self, at: usize) -> bool {
        matches!(self.lexeme(at).kind, LexemeKind::Word)
    }

    pub(crate) fn text(&self, at: usize) -> &'a str {
        let lexeme = self.lexeme(at);
        &self.source[lexeme.start as usize..lexeme.end as usize]
    }

    /// The text of the lexeme before, which is empty at the start of the file.
    pub(crate) fn text_before(&self, at: usize) -> &'a str {
        self.text(at.wrapping_sub(1))
    }

    /// The white space and comments before a lexeme.
    pub(crate) fn gap_before(&self, at: usize) -> &'a str {
        let start = if at == 0 { 0 } else { self.lexeme(at - 1).end };
        let end = self.lexeme(at).start;
        &self.source[start.min(end) as usize..end as usize]
    }

    pub(crate) fn span(&self, at: usize) -> Span {
        self.span_of(at, at + 1)
    }

    /// From lexeme `start` to the one before `end`.
    pub(crate) fn span_of(&self, start: usize, end: usize) -> Span {
        let last = if end > start { end - 1 } else { start };
        Span {
            file: self.file,
            start: self.lexeme(start).start,
            end: self.lexeme(last).end,
        }
    }

    pub(crate) fn rust_span(&self, rust: Rust) -> Span {
        self.span_of(rust.start, rust.end)
    }

    /// The index after a lexeme, or after the whole group that it opens.
    pub(crate) fn after(&self, at: usize) -> usize {
        match self.kind(at) {
            LexemeKind::Open(close) => close as usize + 1,
            _ => at + 1,
        }
    }

    /// Whether the enclosing group, or the file, ends here.
    pub(crate) fn is_end(&self, at: usize) -> bool {
        matches!(self.lexeme(at).kind, LexemeKind::Close | LexemeKind::End)
    }

    /// Where a type or a `where` predicate that begins at `start` has to end.
    pub(crate) fn type_end(&self, start: usize) -> usize {
        let mut angles = 0;
        let mut at = start;
        while !self.is_end(at) {
            match self.text(at) {
                ";" | "=>" => break,
                "{" if self.text_before(at) == "!" && at > start + 1 => {}
                "=" | "{" | "," | ">" | "|" | "where" | "if" if angles == 0 => break,
                "<" => angles += 1,
                ">" => angles -= 1,
                _ => {}
            }
            at = self.after(at);
        }
        at
    }

    /// The types of a comma-separated list, and the index of what ends it.
    pub(crate) fn type_list(&self, mut start: usize) -> (Vec<Rust>, usize) {
        let mut types = Vec::new();
        loop {
            let end = self.type_end(start);
            if end == start {
                return (types, end);
            }
            types.push(Rust { start, end });
            if self.text(end) != "," {
                return (types, end);
            }
            start = end + 1;
        }
    }

    /// Each `|` of an expression that is a binary operator outside all delimiters.
    pub(crate) fn swallowed_bars(&self, code: Rust) -> Vec<usize> {
        let mut bars = Vec::new();
        let mut follows_operand = false;
        let mut in_closure_head = false;
        let mut at = code.start;
        while at < code.end {
            let text = self.text(at);
            if text == "|" {
                if in_closure_head || !follows_operand {
                    in_closure_head = !in_closure_head;
                } else if self.text(at + 1) == "|" {
                    at += 1;
                } else {
                    bars.push(at);
                }
            }
            follows_operand = match self.kind(at) {
                LexemeKind::Punct => text == "?",
                _ => !matches!(text, "move" | "return"),
            };
            at = self.after(at);
        }
        bars
    }
}

/// The length of the block comment that `text` starts with, if it is closed.
pub(crate) fn block_comment_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let mut at = 0;
    while at + 1 < text.len() {
        match (text[at], text[at + 1]) {
            (b'/', b'*') => depth += 1,
            (b'*', b'/') if depth <= 1 => return Some(at + 2),
            (b'*', b'/') => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    None
}
