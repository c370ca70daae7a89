//! Turns a file's bytes into text, however an editor saved it.

const ADVICE: &str = "save it as UTF-8";

/// Reads UTF-8 or UTF-16, drops a byte-order mark, and ends every line with `\n`.
///
/// The error is a clause about "the file", for the caller to put after the file's name.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, String> {
    decode_verbatim(bytes).map(unify_line_ends)
}

/// The same, with the line ends as they are.
pub(crate) fn decode_verbatim(bytes: &[u8]) -> Result<String, String> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(utf32()),
        [1..=0x7F, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7F, ..] => Err(utf32()),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // A grammar starts with ASCII, which shows UTF-16 and its byte order without a mark.
        [1..=0x7F, 0, 1..=0x7F, 0, ..] | [1..=0x7F, 0] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] | [0, 1..=0x7F] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    let Some(chunk) = bytes.utf8_chunks().next() else {
        return Ok(String::new());
    };
    let Some(byte) = chunk.invalid().first() else {
        return Ok(chunk.valid().to_owned());
    };
    let line = last_line(chunk.valid());
    let cause = if bytes.contains(&0) {
        "it looks like binary data".to_owned()
    } else {
        format!("its encoding may be Latin-1, Windows-1252 or another legacy one, so {ADVICE}")
    };
    Err(format!(
        "the file is not valid UTF-8 (byte 0x{byte:02X} on line {line}); {cause}"
    ))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let broken = |fault: &str, before: &str| {
        let line = last_line(before);
        format!("the file's encoding is UTF-16, but it has {fault} on line {line}; {ADVICE}")
    };
    for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        match decoded {
            Ok(character) => text.push(character),
            Err(_) => return Err(broken("an unpaired surrogate", &text)),
        }
    }
    if odd_byte.is_empty() {
        Ok(text)
    } else {
        Err(broken("half a character", &text))
    }
}

fn utf32() -> String {
    format!("the file's encoding is UTF-32, from line 1 on; {ADVICE}")
}

fn unify_line_ends(text: String) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

fn last_line(text: &str) -> usize {
    unify_line_ends(text.to_owned()).matches('\n').count() + 1
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "start S = \"é😀\";\n// end";

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        for mark in ["", "\u{FEFF}"] {
            for line_end in ["\n", "\r\n", "\r"] {
                let saved = format!("{mark}{}", TEXT.replace('\n', line_end));
                let little = utf16(&saved, u16::to_le_bytes);
                let big = utf16(&saved, u16::to_be_bytes);
                for bytes in [saved.as_bytes(), &little, &big] {
                    assert_eq!(decode(bytes).as_deref(), Ok(TEXT));
                }
            }
        }
        assert_eq!(decode(b"").as_deref(), Ok(""));
    }

    #[test]
    fn other_encodings_are_named_with_their_line() {
        let cases: [(&[u8], &str, &str); 6] = [
            (b"a\r\nb\r// caf\xE9\n", "Latin-1", "0xE9 on line 3"),
            (b"\x89PNG\0", "binary", "line 1"),
            (b"\xFF\xFE\0\0a\0\0\0", "UTF-32", "line 1"),
            (b"\0\0\0a", "UTF-32", "line 1"),
            (b"\xFF\xFE\n\0\0\xD8a\0", "surrogate", "line 2"),
            (b"\xFE\xFF\0a\0", "half a character", "line 1"),
        ];
        for (bytes, cause, place) in cases {
            let message = decode(bytes).unwrap_err();
            assert!(message.contains(cause), "{message}");
            assert!(message.contains(place), "{message}");
        }
    }
}
