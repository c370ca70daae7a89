//! Where the expressions come from.

use std::io::{self, BufRead, Read};

type Lines = Box<dyn Iterator<Item = io::Result<String>>>;

/// The arguments as one line, or else the lines of standard input that are not blank.
///
/// Bytes that are not text become U+FFFD, so the parser points at them like any stray character.
pub fn lines() -> io::Result<Lines> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    if !arguments.is_empty() {
        let line = arguments.join(" ".as_ref());
        let line = line.to_string_lossy().replace(['\r', '\n'], " ");
        return Ok(Box::new([Ok(line)].into_iter()));
    }
    let tidy = |line: &str| Ok(line.trim_start_matches('\u{FEFF}').to_owned());
    let lines = utf8_input()?
        .split(b'\n')
        .flat_map(move |bytes| match bytes {
            Ok(bytes) => Vec::from_iter(String::from_utf8_lossy(&bytes).split('\r').map(tidy)),
            Err(error) => vec![Err(error)],
        });
    let is_blank = |line: &String| line.trim().is_empty();
    Ok(Box::new(
        lines.filter(move |line| !line.as_ref().is_ok_and(is_blank)),
    ))
}

/// Standard input, converted if it starts with the mark of UTF-16, as Windows tools often write.
fn utf8_input() -> io::Result<Box<dyn BufRead>> {
    let mut stdin = io::stdin().lock();
    let unit = match stdin.fill_buf()? {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        [] => return Ok(Box::new(io::empty())),
        _ => return Ok(Box::new(stdin)),
    };
    let mut bytes = Vec::new();
    stdin.read_to_end(&mut bytes)?;
    let to_unit = |pair: &[u8]| pair.try_into().map_or(0xFFFD, unit);
    let units: Vec<u16> = bytes.chunks(2).map(to_unit).collect();
    Ok(Box::new(io::Cursor::new(String::from_utf16_lossy(&units))))
}
