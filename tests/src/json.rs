//! A JSON tree that borrows from its input, and the parser that builds it.

mod parser {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

use std::borrow::Cow;

pub use parser::{ParseError, parse_json};

#[derive(Debug, PartialEq)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'input, str>),
    Array(Vec<Self>),
    /// In the order written, with any repeated keys.
    Object(Vec<(Cow<'input, str>, Self)>),
}

impl Value<'_> {
    /// Empties this value, and hands over those of its children that could have children.
    fn release_into(&mut self, pending: &mut Vec<Self>) {
        let is_nested = |value: &Self| matches!(value, Self::Array(_) | Self::Object(_));
        match self {
            Self::Array(items) => pending.extend(items.drain(..).filter(is_nested)),
            Self::Object(members) => {
                pending.extend(members.drain(..).map(|(_, value)| value).filter(is_nested));
            }
            _ => {}
        }
    }
}

/// The input decides how deep a tree is, so dropping it must not recurse.
impl Drop for Value<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.release_into(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.release_into(&mut pending);
        }
    }
}

/// The text of a string's body, whose escapes the scanner has found to be well formed.
fn unescape(body: &str) -> Result<Cow<'_, str>, &'static str> {
    if !body.contains('\\') {
        return Ok(Cow::Borrowed(body));
    }
    let mut text = String::with_capacity(body.len());
    let mut rest = body;
    while let Some(at) = rest.find('\\') {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        if rest.starts_with("\\u") {
            // A whole run is decoded at once, since one character may take two escapes.
            for decoded in char::decode_utf16(std::iter::from_fn(|| take_unit(&mut rest))) {
                text.push(decoded.map_err(|_| "this string holds half a surrogate pair")?);
            }
        } else {
            text.push(match rest.as_bytes()[1] {
                b'b' => '\u{8}',
                b'f' => '\u{C}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => char::from(itself),
            });
            rest = &rest[2..];
        }
    }
    text.push_str(rest);
    Ok(Cow::Owned(text))
}

/// Takes a leading `\uXXXX` off the text.
fn take_unit(text: &mut &str) -> Option<u16> {
    let (digits, rest) = text.strip_prefix("\\u")?.split_at_checked(4)?;
    *text = rest;
    u16::from_str_radix(digits, 16).ok()
}
