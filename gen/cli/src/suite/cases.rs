//! What a file of cases may say.

use std::fmt;

use crate::yaml::{self, Field, Record};

const VERSION: &str = "1";
const FILE_KEYS: [&str; 4] = ["version", "grammar", "start", "cases"];
const CASE_KEYS: [&str; 6] = ["name", "start", "input", "hex", "tree", "error"];
/// How many characters of its input stand for a case without a name.
const TITLE_LENGTH: usize = 60;

pub struct Case {
    pub start: Option<String>,
    pub input: Vec<u8>,
    pub expected: Option<Outcome>,
    /// As written, and never empty.
    pub(super) fields: Vec<Field>,
}

/// The text has no white space at its end, or at that of a line.
#[derive(Clone, PartialEq, Eq)]
pub struct Outcome {
    /// `tree` or `error`
    pub(super) key: &'static str,
    pub(super) text: String,
}

impl Outcome {
    pub fn tree(text: &str) -> Self {
        Self::new("tree", text)
    }

    pub fn error(text: &str) -> Self {
        Self::new("error", text)
    }

    fn new(key: &'static str, text: &str) -> Self {
        let lines = Vec::from_iter(text.trim_end().lines().map(str::trim_end));
        let text = lines.join("\n");
        Self { key, text }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.key == "error" { "error: " } else { "" };
        write!(f, "{prefix}{}", self.text)
    }
}

impl Case {
    pub fn title(&self) -> String {
        if let Some(name) = value(&self.fields, "name") {
            return name.trim_end().into();
        }
        let input = String::from_utf8_lossy(&self.input);
        match input.char_indices().nth(TITLE_LENGTH) {
            Some((cut, _)) => format!("{:?}…", &input[..cut]),
            None => format!("{input:?}"),
        }
    }
}

/// The grammar's path and the cases.
pub(super) fn read(text: &str) -> Result<(String, Vec<Case>), String> {
    let advise = |cause: String| {
        format!("{cause}\n  = help: if this is about an input, put it in quotes or under `|-`")
    };
    // The version comes first, since a later one may have anything in the other keys.
    match yaml::scalar(text, "version").map_err(advise)?.as_deref() {
        Some(VERSION) => {}
        Some(other) => {
            return Err(format!(
                "its format has version `{other}`, and this `parlour` reads version {VERSION}"
            ));
        }
        None => return Err(format!("a file of cases must say `version: {VERSION}`")),
    }
    let Record { fields, list } = yaml::record(text, "cases").map_err(advise)?;
    check_fields(text, &fields, &FILE_KEYS)?;
    let grammar = value(&fields, "grammar").filter(|path| !path.is_empty());
    let grammar = grammar.ok_or("it must name its grammar, as in `grammar: calc.plr`")?;
    let cases = list.into_iter().enumerate().map(|(index, record)| {
        check_fields(text, &record.fields, &CASE_KEYS)?;
        let offset = record.fields.first().map(|field| field.offset);
        case(record.fields, value(&fields, "start")).map_err(|cause| match offset {
            Some(offset) => format!("the case at line {} {cause}", line(text, offset)),
            None => format!("case {} is empty", index + 1),
        })
    });
    Ok((grammar.into(), cases.collect::<Result<_, _>>()?))
}

fn case(fields: Vec<Field>, start: Option<&str>) -> Result<Case, &'static str> {
    let input = match (value(&fields, "input"), value(&fields, "hex")) {
        (Some(text), None) => text.into(),
        (None, Some(digits)) => {
            bytes(digits).ok_or("needs two hexadecimal digits for each byte")?
        }
        (Some(_), Some(_)) => return Err("has both `input` and `hex`"),
        (None, None) => return Err("has no `input`"),
    };
    let expected = match (value(&fields, "tree"), value(&fields, "error")) {
        (Some(_), Some(_)) => return Err("has both `tree` and `error`"),
        (tree, error) => tree.map(Outcome::tree).or(error.map(Outcome::error)),
    };
    Ok(Case {
        start: value(&fields, "start").or(start).map(String::from),
        input,
        expected,
        fields,
    })
}

fn check_fields(text: &str, fields: &[Field], known: &[&str]) -> Result<(), String> {
    for Field { key, offset, .. } in fields {
        let fault = if !known.contains(&&**key) {
            format!(
                "unknown key `{key}`; expected one of `{}`",
                known.join("`, `")
            )
        } else if written_value(text, *offset).starts_with('!') {
            // YAML would drop the first word in silence.
            "YAML takes `!` for a tag; put this value in quotes".into()
        } else {
            continue;
        };
        return Err(format!("line {}: {fault}", line(text, *offset)));
    }
    Ok(())
}

fn bytes(hex: &str) -> Option<Vec<u8>> {
    let digits = hex.chars().filter(|each| !each.is_whitespace());
    let digits: Vec<u32> = digits
        .map(|digit| digit.to_digit(16))
        .collect::<Option<_>>()?;
    let (pairs, odd) = digits.as_chunks();
    let bytes = pairs.iter().map(|[high, low]| (16 * high + low) as u8);
    odd.is_empty().then(|| bytes.collect())
}

fn value<'f>(fields: &'f [Field], key: &str) -> Option<&'f str> {
    let field = fields.iter().find(|field| field.key == key)?;
    Some(&field.value)
}

/// The document from the value of the key at `offset` on.
pub(super) fn written_value(text: &str, offset: usize) -> &str {
    let after_key = text[offset..].split_once(':');
    after_key.map_or("", |(_, rest)| rest.trim_start())
}

pub(super) fn line(text: &str, offset: usize) -> usize {
    1 + text[..offset].matches('\n').count()
}
