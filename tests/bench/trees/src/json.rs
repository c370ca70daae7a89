//! JSON values. A string borrows from the input unless it has an escape.

use std::borrow::Cow;

pub type Text<'a> = Cow<'a, str>;
pub type Member<'a> = (Text<'a>, Json<'a>);

#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Text<'a>),
    Array(Vec<Json<'a>>),
    Object(Vec<Member<'a>>),
}

/// The value of a quoted string without escapes.
#[inline]
pub fn plain(quoted: &str) -> Text<'_> {
    Cow::Borrowed(&quoted[1..quoted.len() - 1])
}

/// The value of a quoted string with escapes.
pub fn unescaped(quoted: &str) -> Result<Text<'static>, &'static str> {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after).ok_or("invalid escape")?;
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    text.push_str(rest);
    Ok(Cow::Owned(text))
}

/// The character that follows a backslash, and the length of its spelling.
fn escape(text: &str) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let mut digits = text.get(at..at + 4)?.chars();
        digits.try_fold(0, |unit, digit| {
            Some(unit * 16 + digit.to_digit(16)? as u16)
        })
    };
    let character = match text.bytes().next()? {
        byte @ (b'"' | b'\\' | b'/') => byte.into(),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => {
            let first = unit(1)?;
            if let Some(single) = char::from_u32(first.into()) {
                return Some((single, 5));
            }
            let second = text[5..].strip_prefix("\\u").and_then(|_| unit(7))?;
            return Some((char::decode_utf16([first, second]).next()?.ok()?, 11));
        }
        _ => return None,
    };
    Some((character, 1))
}
