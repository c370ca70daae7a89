//! Cuts a yacc file into lexemes, up to the second `%%`.

use super::{Fallible, code, mistake};
use crate::diagnostic::{FileId, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// `'+'`, with its escapes read.
    Character(String),
    /// `"+"` or `_("+")`, with its escapes read.
    String(String),
    /// `<type>`
    Tag,
    /// `[name]`
    Label,
    /// `{ ... }` or `%?{ ... }`
    Code,
    /// `%{ ... %}`
    Prologue,
    /// `%word`
    Directive,
    /// `%%`
    Divider,
    /// Any other character.
    Mark,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Span,
    /// Those since the lexeme before.
    pub comments: Vec<&'t str>,
}

struct Lexer<'t> {
    text: &'t str,
    file: FileId,
    at: usize,
}

/// The last lexeme is the `End`.
pub(super) fn lex(text: &str, file: FileId) -> Fallible<Vec<Lexeme<'_>>> {
    let mut lexer = Lexer { text, file, at: 0 };
    let mut lexemes = Vec::new();
    let mut is_in_rules = false;
    loop {
        let comments = lexer.comments()?;
        let start = lexer.at;
        let mut kind = lexer.kind()?;
        if kind == Kind::Divider && std::mem::replace(&mut is_in_rules, true) {
            kind = Kind::End;
        }
        let is_last = kind == Kind::End;
        lexemes.push(Lexeme {
            kind,
            text: &text[start..lexer.at],
            span: lexer.span(start, lexer.at - start),
            comments,
        });
        if is_last {
            return Ok(lexemes);
        }
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '-' | '$')
}

impl<'t> Lexer<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn span(&self, start: usize, length: usize) -> Span {
        Span {
            file: self.file,
            start: start as u32,
            end: (start + length) as u32,
        }
    }

    fn pass_while(&mut self, test: impl Fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(test).len();
    }

    /// Passes `length` bytes, or fails at the `opening` of something that has no end.
    fn pass(&mut self, length: Option<usize>, opening: &str, closing: &str) -> Fallible<()> {
        let span = self.span(self.at, opening.len());
        let message = || format!("this `{opening}` is never closed");
        self.at +=
            length.ok_or_else(|| mistake(span, message(), format!("no `{closing}` matches it")))?;
        Ok(())
    }

    fn comments(&mut self) -> Fallible<Vec<&'t str>> {
        let mut comments = Vec::new();
        loop {
            // Old files have commas between the tokens that they declare.
            self.pass_while(|each| each.is_whitespace() || matches!(each, ',' | '\x1A'));
            let (start, rest) = (self.at, self.rest());
            if let Some(inside) = rest.strip_prefix("/*") {
                self.pass(inside.find("*/").map(|length| length + 4), "/*", "*/")?;
            } else if rest.starts_with("//") {
                self.pass_while(|each| each != '\n');
            } else if is_line_marker(rest) {
                self.pass_while(|each| each != '\n');
                continue;
            } else {
                return Ok(comments);
            }
            comments.push(&self.text[start..self.at]);
        }
    }

    fn kind(&mut self) -> Fallible<Kind> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            return Ok(Kind::End);
        };
        Ok(match first {
            '%' => return self.after_percent(),
            '{' => self.block()?,
            '"' => Kind::String(self.quoted('"')?),
            '\'' => self.character()?,
            '_' if rest.starts_with("_(\"") => {
                self.at += 2;
                let text = self.quoted('"')?;
                self.at += usize::from(self.rest().starts_with(')'));
                Kind::String(text)
            }
            '<' => {
                self.pass(tag_length(rest), "<", ">")?;
                Kind::Tag
            }
            '[' => {
                let inside = rest[1..].trim_start_matches(|c| is_in_name(c) || c == ' ');
                let length = rest.len() - inside.len() + 1;
                self.pass(inside.starts_with(']').then_some(length), "[", "]")?;
                Kind::Label
            }
            '0'..='9' => {
                self.pass_while(|each| each.is_ascii_alphanumeric());
                Kind::Number
            }
            _ if is_in_name(first) && first != '-' => {
                self.pass_while(is_in_name);
                Kind::Name
            }
            _ => {
                self.at += first.len_utf8();
                Kind::Mark
            }
        })
    }

    fn block(&mut self) -> Fallible<Kind> {
        self.pass(code::block_length(self.rest()), "{", "}")?;
        Ok(Kind::Code)
    }

    fn after_percent(&mut self) -> Fallible<Kind> {
        let rest = self.rest();
        match rest.as_bytes().get(1) {
            Some(b'%') => {
                self.at += 2;
                Ok(Kind::Divider)
            }
            Some(b'{') => {
                self.pass(code::prologue_length(rest), "%{", "%}")?;
                Ok(Kind::Prologue)
            }
            Some(b'?') if rest[2..].trim_start().starts_with('{') => {
                self.pass_while(|each| each != '{');
                self.block()
            }
            Some(b'<' | b'>' | b'=' | b'0' | b'2') => {
                self.at += 2;
                Ok(Kind::Directive)
            }
            Some(letter) if letter.is_ascii_alphabetic() => {
                self.at += 1;
                self.pass_while(|each| each.is_ascii_alphanumeric() || matches!(each, '_' | '-'));
                Ok(Kind::Directive)
            }
            _ => {
                self.at += 1;
                Ok(Kind::Mark)
            }
        }
    }

    /// Several characters in single quotes are a string, as in Berkeley yacc.
    fn character(&mut self) -> Fallible<Kind> {
        let start = self.at;
        let text = self.quoted('\'')?;
        match text.chars().count() {
            0 => Err(mistake(
                self.span(start, 2),
                "empty character literal",
                "a quote is written `'\\''`",
            )),
            1 => Ok(Kind::Character(text)),
            _ => Ok(Kind::String(text)),
        }
    }

    fn quoted(&mut self, quote: char) -> Fallible<String> {
        let opening = self.span(self.at, 1);
        self.at += 1;
        let mut text = String::new();
        while let Some(next) = self.rest().chars().next().filter(|&next| next != '\n') {
            self.at += next.len_utf8();
            match next {
                '\\' => text.push(self.escape()?),
                _ if next == quote => return Ok(text),
                _ => text.push(next),
            }
        }
        let message = format!("this `{quote}` is never closed");
        Err(mistake(opening, message, "a literal ends on its own line"))
    }

    fn escape(&mut self) -> Fallible<char> {
        let backslash = self.at - 1;
        let first = self.rest().chars().next();
        if !matches!(first, Some('0'..='7')) {
            self.at += first.map_or(0, char::len_utf8);
        }
        let character = match first {
            Some('0'..='7') => self.code_point(8, 3),
            Some('x') => self.code_point(16, 8),
            Some('u') => self.code_point(16, 4),
            Some('U') => self.code_point(16, 8),
            Some('a') => Some('\x07'),
            Some('b') => Some('\x08'),
            Some('f') => Some('\x0C'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('v') => Some('\x0B'),
            _ => first.filter(char::is_ascii_punctuation),
        };
        let span = self.span(backslash, self.at - backslash);
        character.ok_or_else(|| mistake(span, "invalid escape", "this names no character"))
    }

    fn code_point(&mut self, radix: u32, most_digits: usize) -> Option<char> {
        let rest = self.rest();
        let digits = rest.chars().take(most_digits);
        let length = digits.take_while(|each| each.is_digit(radix)).count();
        self.at += length;
        char::from_u32(u32::from_str_radix(&rest[..length], radix).ok()?)
    }
}

/// `#line 3 "x.y"` or `# 3 "x.y"`, as a preprocessor leaves them.
fn is_line_marker(text: &str) -> bool {
    let after = text.strip_prefix("#line ").or(text.strip_prefix("# "));
    after.is_some_and(|after| after.starts_with(|each: char| each.is_ascii_digit()))
}

/// Tags nest, as in `<std::vector<int>>`, and may hold `->`.
fn tag_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut depth = 0;
    for (at, byte) in bytes.iter().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if bytes[at - 1] == b'-' => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            b'%' => return None,
            _ => {}
        }
    }
    None
}
