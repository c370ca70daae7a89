//! Escapes in names, which must stand for something that could be written without them.

use std::ops::Range;

use crate::Arena;
use crate::tree::{ExprKind, Name, StmtKind};

/// With an escape in it, acorn lets one of these name a variable.
const RESERVED_FOR_THE_FUTURE: [&str; 7] = [
    "class", "const", "enum", "export", "extends", "import", "super",
];

#[derive(Clone, Copy, PartialEq)]
enum Keywords {
    Allowed,
    Refused,
}

impl Arena {
    /// The name of a variable or label, written with escapes.
    pub(crate) fn identifier<'a>(
        &'a self,
        span: Range<usize>,
        text: &'a str,
    ) -> Result<Name<'a>, &'static str> {
        self.name(span, text, Keywords::Refused)
    }

    /// The name of a property, written with escapes.
    pub(crate) fn identifier_name<'a>(
        &'a self,
        span: Range<usize>,
        text: &'a str,
    ) -> Result<Name<'a>, &'static str> {
        self.name(span, text, Keywords::Allowed)
    }

    fn name<'a>(
        &'a self,
        span: Range<usize>,
        text: &'a str,
        keywords: Keywords,
    ) -> Result<Name<'a>, &'static str> {
        let text = self.text(&resolve(text, keywords)?);
        let span = span.into();
        Ok(Name { span, text })
    }
}

#[cold]
fn resolve(text: &str, keywords: Keywords) -> Result<String, &'static str> {
    const BAD_CHARACTER: &str =
        "an escape in this name stands for a character that cannot be there";
    let name = unescape(text).ok_or(BAD_CHARACTER)?;
    if !name.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return is_identifier(&name).then_some(name).ok_or(BAD_CHARACTER);
    }
    let allowed = keywords == Keywords::Allowed
        || RESERVED_FOR_THE_FUTURE.contains(&name.as_str())
        || is_identifier(&name);
    allowed
        .then_some(name)
        .ok_or("a keyword cannot be written with escapes")
}

/// `None` if an escape stands for a surrogate or a backslash.
fn unescape(text: &str) -> Option<String> {
    let mut pieces = text.split("\\u");
    let mut name = pieces.next()?.to_owned();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(4)?;
        let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
        name.push(character);
        name.push_str(rest);
    }
    (!name.contains('\\')).then_some(name)
}

/// Asks the parser, so that the grammar alone lists the characters and the keywords. The text
/// holds no escape, so this does not recur.
fn is_identifier(text: &str) -> bool {
    let arena = Arena::new();
    let Ok(program) = crate::parse(&arena, text) else {
        return false;
    };
    match program.statements.first().map(|first| first.kind) {
        Some(StmtKind::Expression(only)) => {
            matches!(only.kind, ExprKind::Identifier(name) if name == text)
        }
        _ => false,
    }
}
