//! From the bytes of a file to its text.

use std::fmt;

/// Why bytes could not be read as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EncodingError(String);

/// Reads UTF-8 or UTF-16, and drops a byte-order mark.
///
/// UTF-16 without a mark is known by its first character, if that is ASCII: no program in UTF-8
/// has a NUL in its first two bytes, but for one that starts with a string or regular expression.
///
/// # Errors
///
/// Fails on any other encoding, rather than guess at it.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, EncodingError> {
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => Err(utf32()),
        [1..=255, 0, 0, 0, _, 0, 0, 0, ..] => Err(utf32()),
        [0xFF, 0xFE, ..] => utf16(&bytes[2..], u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes[2..], u16::from_be_bytes),
        [0, 1..0x80, ..] => utf16(&bytes, u16::from_be_bytes),
        [b'"' | b'\'' | b'/', 0, _, 1..=255, ..] | [b'"' | b'\'' | b'/', 0, _] => utf8(bytes),
        [1..0x80, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xEF, 0xBB, 0xBF, ..] => {
            bytes.drain(..3);
            utf8(bytes)
        }
        _ => utf8(bytes),
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String, EncodingError> {
    String::from_utf8(bytes).map_err(|error| {
        let (before, after) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let cause = format!("the byte 0x{:02X} is not UTF-8", after[0]);
        EncodingError::after(before, &cause)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, EncodingError> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(character) = character else {
            let cause = "this UTF-16 has half of a surrogate pair";
            return Err(EncodingError::after(text.as_bytes(), cause));
        };
        text.push(character);
    }
    if !odd.is_empty() {
        let cause = "this UTF-16 ends in the middle of a character";
        return Err(EncodingError::after(text.as_bytes(), cause));
    }
    Ok(text)
}

fn utf32() -> EncodingError {
    EncodingError::after(b"", "the encoding is UTF-32")
}

impl EncodingError {
    fn after(text: &[u8], cause: &str) -> Self {
        let ends_line = |&at: &usize| match text[at] {
            b'\r' => text.get(at + 1) != Some(&b'\n'),
            other => other == b'\n',
        };
        let line = 1 + (0..text.len()).filter(ends_line).count();
        Self(format!("{line}: {cause}; save the file as UTF-8"))
    }
}

impl fmt::Display for EncodingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for EncodingError {}
