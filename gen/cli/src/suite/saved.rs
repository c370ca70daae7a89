//! A text file, and how to save it again as its editor did.

use std::path::Path;

use parlour::cli::workbench;

const ENCODINGS: [fn(&str) -> Vec<u8>; 3] = [
    |text| text.into(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

pub(super) struct Saved {
    /// Every line ends in LF or CRLF, the last too, so that adding a line changes no other.
    pub text: String,
    bytes: Vec<u8>,
    encode: fn(&str) -> Vec<u8>,
    mark: &'static str,
    /// Whether lines end in a lone CR.
    has_returns: bool,
}

impl Saved {
    pub(super) fn new(bytes: Vec<u8>) -> Result<Self, String> {
        let mut text = workbench::decode(&bytes)?;
        let mut ways = ENCODINGS
            .into_iter()
            .flat_map(|encode| [(encode, ""), (encode, "\u{FEFF}")]);
        let way = ways.find(|(encode, mark)| encode(&format!("{mark}{text}")) == bytes);
        let (encode, mark) = way.ok_or("its encoding is unknown; save it as UTF-8")?;
        let has_returns = text.contains('\r') && !text.contains('\n');
        if has_returns {
            text = text.replace('\r', "\n");
        }
        if !text.ends_with('\n') {
            text += line_end(&text);
        }
        Ok(Self {
            text,
            bytes,
            encode,
            mark,
            has_returns,
        })
    }

    pub(super) fn write(&self, path: &Path, text: &str) -> Result<(), String> {
        let mut text = format!("{}{text}", self.mark);
        if self.has_returns {
            text = text.replace('\n', "\r");
        }
        if !path.is_file() {
            return Err("it is not a regular file".into());
        }
        if std::fs::read(path).is_ok_and(|now| now != self.bytes) {
            return Err("it was changed while the cases ran".into());
        }
        workbench::replace_file(path, &(self.encode)(&text)).map_err(|cause| cause.to_string())
    }
}

/// That of the first line.
pub(super) fn line_end(text: &str) -> &'static str {
    match text.split_once('\n') {
        Some((first, _)) if first.ends_with('\r') => "\r\n",
        _ => "\n",
    }
}
