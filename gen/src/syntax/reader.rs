//! The position in a file, and the steps that all parts of the notation share.

use super::lexer::DocLine;
use super::{
    Lexed, LexemeKind, Literal, MAX_NESTING, MAX_POSTFIX, Module, Name, Path, delimiters, habits,
};
use crate::diagnostic::{Diagnostic, Kind, Span};

pub(super) type Read<T> = Result<T, Diagnostic>;

pub(super) struct Reader<'a> {
    pub lexed: Lexed<'a>,
    /// The index of the next lexeme.
    pub at: usize,
    pub depth: usize,
    pub module: Module,
    docs: &'a [DocLine],
}

pub(super) fn error(span: Span, message: impl Into<String>, label: &str) -> Diagnostic {
    Diagnostic::new(Kind::Syntax, message).label(span, label)
}

impl<'a> Reader<'a> {
    pub(super) fn new(lexed: Lexed<'a>, docs: &'a [DocLine]) -> Self {
        Self {
            lexed,
            at: 0,
            depth: 0,
            module: Module::default(),
            docs,
        }
    }

    pub(super) fn peek(&self) -> &'a str {
        self.lexed.text(self.at)
    }

    pub(super) fn peek_second(&self) -> &'a str {
        self.lexed.text(self.at + 1)
    }

    pub(super) fn kind(&self) -> LexemeKind {
        self.lexed.kind(self.at)
    }

    pub(super) fn at_end(&self) -> bool {
        self.lexed.is_end(self.at)
    }

    pub(super) fn span(&self) -> Span {
        self.lexed.span(self.at)
    }

    pub(super) fn span_from(&self, start: usize) -> Span {
        self.lexed.span_of(start, self.at)
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.at += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, text: &str) -> Read<()> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.kind() {
            LexemeKind::End => "the end of the file".to_owned(),
            LexemeKind::String if self.peek().len() > 40 => "a string".to_owned(),
            _ => format!("`{}`", self.peek()),
        };
        let message = format!("expected {what}, found {found}");
        let error = error(self.span(), message, &format!("expected {what}"));
        habits::explain(self.lexed, self.at, error)
    }

    /// Reads something that may hold more of its kind.
    pub(super) fn nested<T>(&mut self, read: fn(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= MAX_NESTING {
            return Err(delimiters::too_deep(self.span()));
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    /// Reads elements with commas between them, and then `closer`.
    pub(super) fn list<T>(&mut self, closer: &str, read: fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(closer) {
            elements.push(read(self)?);
            if !self.eat(",") && self.peek() != closer {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
        }
        Ok(elements)
    }

    /// The next `?`, `*` or `+` after an operand that ended at `operand_end`.
    pub(super) fn postfix(&mut self, operand_end: usize) -> Read<Option<&'a str>> {
        let operator = self.peek();
        if !matches!(operator, "?" | "*" | "+") {
            return Ok(None);
        }
        if self.at - operand_end == MAX_POSTFIX {
            let message = format!("more than the limit of {MAX_POSTFIX} `?`, `*` and `+` in a row");
            return Err(Diagnostic::new(Kind::Limit, message).label(self.span(), "one too many"));
        }
        self.at += 1;
        Ok(Some(operator))
    }

    pub(super) fn name(&mut self, what: &str) -> Read<Name> {
        let text = self.peek();
        if !self.lexed.is_word(self.at) || text == "_" {
            return Err(self.expected(what));
        }
        let span = self.span();
        self.at += 1;
        let text = text.to_owned();
        Ok(Name { text, span })
    }

    pub(super) fn path(&mut self) -> Read<Path> {
        let start = self.at;
        let mut module = None;
        let mut name = self.name("a name")?;
        if self.peek() == "::" && self.lexed.is_word(self.at + 1) {
            self.at += 1;
            module = Some(std::mem::replace(&mut name, self.name("a name")?));
        }
        let span = self.span_from(start);
        Ok(Path { span, module, name })
    }

    /// Whether `r"..."` or `br"..."` is next.
    pub(super) fn at_regex(&self) -> bool {
        let prefix = self.peek().as_bytes();
        matches!(self.kind(), LexemeKind::String) && matches!(prefix, [b'r', ..] | [b'b', b'r', ..])
    }

    /// `"text"` or `b"text"`
    pub(super) fn literal(&mut self) -> Read<Literal> {
        let (text, span) = (self.peek(), self.span());
        if self.at_regex() {
            let label = "only a literal or a name can stand here";
            let help = "declare it as `token Name = r\"...\";` and use that name";
            return Err(error(span, "a regular expression needs a name", label).help(help));
        }
        let is_byte_string = text.starts_with("b\"");
        if !is_byte_string && !text.starts_with('"') {
            return Err(self.expected("a literal"));
        }
        let bytes = if is_byte_string {
            syn::parse_str(text).map(|string: syn::LitByteStr| string.value())
        } else if text.contains('\\') {
            syn::parse_str(text).map(|string: syn::LitStr| string.value().into_bytes())
        } else {
            Ok(text.as_bytes()[1..text.len() - 1].to_vec())
        };
        let Ok(bytes) = bytes else {
            let label = "it holds an escape or a character that Rust does not allow here";
            let help = "write a backslash as `\\\\`, or a regular expression as `r\"...\"`";
            return Err(error(span, "invalid string literal", label).help(help));
        };
        self.at += 1;
        Ok(Literal {
            span,
            bytes,
            is_byte_string,
        })
    }

    /// A string that is no token, so that `r"..."` is just a raw string.
    pub(super) fn string(&mut self, what: &str) -> Read<String> {
        if self.kind() != LexemeKind::String {
            return Err(self.expected(what));
        }
        let Ok(string) = syn::parse_str::<syn::LitStr>(self.peek()) else {
            let label = "Rust does not allow this as a `&str`";
            return Err(error(self.span(), "invalid string literal", label));
        };
        self.at += 1;
        Ok(string.value())
    }

    /// The doc comments that stand before any lexeme from `start` to the next one.
    pub(super) fn docs_since(&self, start: usize) -> Vec<String> {
        let first = self.docs.partition_point(|(next, _)| *next < start);
        let lines = self.docs[first..].iter();
        let lines = lines.take_while(|(next, _)| *next <= self.at);
        lines.map(|(_, line)| line.clone()).collect()
    }
}
