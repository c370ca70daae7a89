//! Cuts text into Rust tokens.
//!
//! proc-macro2 could do this too, but it stops at the first fault without saying what it is, and
//! under `cfg(fuzzing)` its tokens have no places.

use super::{Lexeme, LexemeKind, MAX_ERRORS, MAX_LEXEMES, block_comment_length, delimiters};
use crate::diagnostic::{Diagnostic, FileId, Kind, Span};
use crate::util::Map;

/// One line of an outer doc comment, and the index of the lexeme after it.
pub(super) type DocLine = (usize, String);

pub(super) fn lex(
    file: FileId,
    text: &str,
) -> Result<(Vec<Lexeme>, Vec<DocLine>), Vec<Diagnostic>> {
    let mut lexer = Lexer {
        file,
        text,
        bytes: text.as_bytes(),
        at: 0,
        lexemes: Vec::new(),
        docs: Vec::new(),
        errors: Vec::new(),
        long_string: None,
        word_characters: Map::default(),
    };
    while lexer.at < text.len() && lexer.errors.len() < MAX_ERRORS {
        lexer.step();
        if lexer.lexemes.len() > MAX_LEXEMES {
            let extra = lexer.lexemes[MAX_LEXEMES];
            let span = lexer.span(extra.start as usize, extra.end as usize);
            let message = format!("the file has more than the limit of {MAX_LEXEMES} tokens");
            let error = Diagnostic::new(Kind::Limit, message).label(span, "one too many");
            return Err(vec![error]);
        }
    }
    let end = lexer.lexemes.last().map_or(0, |last| last.end);
    lexer.lexemes.push(Lexeme {
        kind: LexemeKind::End,
        start: end,
        end,
    });
    if lexer.errors.is_empty() {
        let paired = delimiters::pair(file, text, &mut lexer.lexemes);
        lexer.errors.extend(paired.err());
    }
    if lexer.errors.is_empty() {
        Ok((lexer.lexemes, lexer.docs))
    } else {
        Err(lexer.errors)
    }
}

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
    lexemes: Vec<Lexeme>,
    docs: Vec<DocLine>,
    errors: Vec<Diagnostic>,
    /// The opening quote of the first string in the latest run of lines that end inside one.
    /// A forgotten quote turns all later strings inside out, and so starts such a run.
    long_string: Option<usize>,
    /// What `continues_word` has found out so far.
    word_characters: Map<char, bool>,
}

impl Lexer<'_> {
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        if at < self.bytes.len() {
            self.bytes[at]
        } else {
            0
        }
    }

    fn step(&mut self) {
        let start = self.at;
        match (self.byte(start), self.byte(start + 1)) {
            (b' ' | b'\t'..=b'\r', _) => self.at += 1,
            (b'/', b'/') => self.line_comment(),
            (b'/', b'*') => self.block_comment(),
            (b'"', _) => self.string(start),
            (b'\'', _) => self.quote(start),
            (b'0'..=b'9', _) => self.number(),
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => self.word(),
            (b'(' | b'[' | b'{', _) => self.push(LexemeKind::Open(0), start + 1),
            (b')' | b']' | b'}', _) => self.push(LexemeKind::Close, start + 1),
            (b':', b':') | (b'=' | b'-', b'>') | (b'.', b'.') | (b'=' | b'!', b'=') => {
                self.push(LexemeKind::Punct, start + 2);
            }
            (b'!'..=b'[' | b'^' | b'|' | b'~', _) => self.push(LexemeKind::Punct, start + 1),
            _ => self.other_character(),
        }
    }

    fn push(&mut self, kind: LexemeKind, end: usize) {
        self.lexemes.push(Lexeme {
            kind,
            start: self.at as u32,
            end: end as u32,
        });
        self.at = end;
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.file,
            start: start as u32,
            end: end as u32,
        }
    }

    fn error(&self, message: &str, end: usize, label: &str) -> Diagnostic {
        Diagnostic::new(Kind::Syntax, message).label(self.span(self.at, end), label)
    }

    /// Reports a fault, and goes on at `end`.
    fn fail(&mut self, mut error: Diagnostic, end: usize) {
        if let Some(quote) = self.long_string.take() {
            let label = "this string runs over several lines: is its closing `\"` missing?";
            error = error.label(self.span(quote, quote + 1), label);
            if end == self.text.len() && self.byte(self.at) != b'/' {
                // One quote too few: the mistake is most likely where the run began.
                error.labels.reverse();
            }
        }
        self.errors.push(error);
        self.at = end;
    }

    fn line_end(&self, from: usize) -> usize {
        let length = self.text[from..].find('\n');
        length.map_or(self.text.len(), |length| from + length)
    }

    fn line_comment(&mut self) {
        let end = self.line_end(self.at);
        if self.byte(self.at + 2) == b'/' && self.byte(self.at + 3) != b'/' {
            let line = self.text[self.at + 3..end].to_owned();
            self.docs.push((self.lexemes.len(), line));
        }
        self.at = end;
    }

    fn block_comment(&mut self) {
        let Some(length) = block_comment_length(&self.bytes[self.at..]) else {
            let error = self.error("unterminated comment", self.at + 2, "it starts here");
            let error = error.note("comments nest, so each `/*` needs a `*/` of its own");
            return self.fail(error, self.text.len());
        };
        if self.byte(self.at + 2) == b'*' && !matches!(self.byte(self.at + 3), b'*' | b'/') {
            for line in self.text[self.at + 3..self.at + length - 2].trim().lines() {
                let line = line.trim();
                let line = line.strip_prefix('*').unwrap_or(line).trim_start();
                self.docs.push((self.lexemes.len(), format!(" {line}")));
            }
        }
        self.at += length;
    }

    fn word_end(&mut self, mut at: usize) -> usize {
        loop {
            match self.byte(at) {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => at += 1,
                0..=0x7f => return at,
                _ => match self.text[at..].chars().next() {
                    Some(c) if self.continues_word(c) => at += c.len_utf8(),
                    _ => return at,
                },
            }
        }
    }

    fn continues_word(&mut self, c: char) -> bool {
        let known = self.word_characters.entry(c);
        *known.or_insert_with(|| is_identifier(&format!("a{c}")))
    }

    fn word(&mut self) {
        let end = self.word_end(self.at);
        if !matches!(self.byte(end), b'"' | b'\'' | b'#') {
            return self.push(LexemeKind::Word, end);
        }
        let text = self.text;
        match (&text[self.at..end], self.byte(end)) {
            ("b" | "c", b'"') => self.string(end),
            ("b", b'\'') => self.quote(end),
            ("r", b'#') if self.word_end(end + 1) > end + 1 => {
                let end = self.word_end(end + 1);
                self.push(LexemeKind::Word, end);
            }
            ("r" | "br" | "cr", b'"' | b'#') => self.raw_string(end),
            _ => self.push(LexemeKind::Word, end),
        }
    }

    fn number(&mut self) {
        let mut end = self.word_end(self.at);
        let is_decimal = !matches!(self.byte(self.at + 1), b'x' | b'o' | b'b');
        let is_whole = (self.at..end).all(|at| matches!(self.byte(at), b'0'..=b'9' | b'_'));
        if is_whole && self.byte(end) == b'.' {
            let next = self.byte(end + 1);
            if next.is_ascii_digit() || (next != b'.' && self.word_end(end + 1) == end + 1) {
                end = self.word_end(end + 1);
            }
        }
        let has_signed_exponent = matches!(self.byte(end - 1), b'e' | b'E')
            && matches!(self.byte(end.wrapping_sub(2)), b'0'..=b'9' | b'_')
            && matches!(self.byte(end), b'+' | b'-');
        if is_decimal && has_signed_exponent {
            end = self.word_end(end + 1);
        }
        self.push(LexemeKind::Number, end);
    }

    fn string(&mut self, quote: usize) {
        let mut at = quote + 1;
        while at < self.bytes.len() && self.bytes[at] != b'"' {
            at += if self.bytes[at] == b'\\' { 2 } else { 1 };
        }
        self.end_string(quote, (at < self.bytes.len()).then_some(at + 1));
    }

    fn raw_string(&mut self, hashes: usize) {
        let mut quote = hashes;
        while self.byte(quote) == b'#' {
            quote += 1;
        }
        if self.byte(quote) != b'"' {
            let error = self.error("malformed raw string", quote, "`\"` must follow");
            return self.fail(error, quote);
        }
        let closer = format!("\"{}", &self.text[hashes..quote]);
        let length = self.text[quote + 1..].find(&closer);
        let end = length.map(|length| quote + 1 + length + closer.len());
        self.end_string(quote, end);
    }

    fn end_string(&mut self, quote: usize, end: Option<usize>) {
        let Some(end) = end else {
            let error = self.error("unterminated string", quote + 1, "it starts here");
            return self.fail(error, self.text.len());
        };
        if self.bytes[quote..end].contains(&b'\n') {
            self.long_string.get_or_insert(quote);
        } else if self.long_string.is_some() && self.ends_line(end) {
            self.long_string = None;
        }
        self.push(LexemeKind::String, end);
    }

    /// Whether no other quote follows on this line.
    fn ends_line(&self, from: usize) -> bool {
        let mut rest = self.bytes[from..].iter();
        rest.find(|&&byte| byte == b'"' || byte == b'\n') != Some(&b'"')
    }

    /// A character literal or a lifetime.
    fn quote(&mut self, quote: usize) {
        let first = self.text[quote + 1..].chars().next();
        let mut close = quote + 1 + first.map_or(0, char::len_utf8);
        if first == Some('\\') {
            close += 1;
            while matches!(self.byte(close), b'{' | b'}' | b'_' | b'0'..=b'9')
                || self.byte(close).is_ascii_alphabetic()
            {
                close += 1;
            }
        }
        if self.byte(close) == b'\'' {
            return self.push(LexemeKind::Char, close + 1);
        }
        let end = self.word_end(quote + 1);
        if end > quote + 1 && self.byte(end) != b'\'' && quote == self.at {
            return self.push(LexemeKind::Lifetime, end);
        }
        let line_end = self.line_end(quote);
        let length = self.text[quote + 1..line_end].find('\'');
        let end = length.map_or(quote + 1, |length| quote + length + 2);
        let error = self.error("text in single quotes", end, "not one character");
        self.fail(error.help("write a literal in double quotes"), end);
    }

    fn other_character(&mut self) {
        let c = self.text[self.at..].chars().next().unwrap_or_default();
        let end = self.at + c.len_utf8();
        if c.is_whitespace() || c == '\u{200e}' || c == '\u{200f}' {
            self.at = end;
        } else if is_identifier(&self.text[self.at..end]) {
            let end = self.word_end(end);
            self.push(LexemeKind::Word, end);
        } else {
            let shown = if c == '\\' {
                "\\".to_owned()
            } else {
                c.escape_debug().to_string()
            };
            let message = format!("unexpected character `{shown}`");
            let error = self.error(&message, end, "no Rust token starts with this");
            let error = match c {
                '\\' => error.help("write a regular expression as `r\"...\"`, or as `r#\"...\"#` if it holds a quote"),
                '`' | '‘' | '’' | '“' | '”' => error.help("write a literal as `\"text\"`"),
                _ => error,
            };
            self.fail(error, self.line_end(end));
        }
    }
}

/// Asks proc-macro2, which has Unicode's tables.
fn is_identifier(text: &str) -> bool {
    let tokens = text.parse::<proc_macro2::TokenStream>();
    let first = tokens.ok().and_then(|tokens| tokens.into_iter().next());
    matches!(first, Some(proc_macro2::TokenTree::Ident(word)) if word == text)
}
