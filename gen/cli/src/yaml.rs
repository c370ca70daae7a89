//! All use of `serde_yaml`, which is archived upstream and may have to be replaced.

use std::fmt;

use serde::Deserializer as _;
use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_yaml::Deserializer;

use crate::failure::Failure;

/// A mapping with its keys in the order given.
pub fn counts(entries: &[(&str, usize)]) -> Result<String, Failure> {
    let entries = entries.iter().map(|&(key, n)| (key.into(), n.into()));
    serde_yaml::to_string(&entries.collect::<serde_yaml::Mapping>())
        .map_err(|cause| Failure::Message(format!("cannot write YAML: {cause}")))
}

/// A key with a scalar, as it is written: `1.50` and `no` are texts like any other.
#[derive(Clone)]
pub struct Field {
    pub key: String,
    /// Where the key's text begins in the document.
    pub offset: usize,
    pub value: String,
}

/// A mapping of scalars, but for one key whose value is a list of such mappings.
#[derive(Default)]
pub struct Record {
    pub fields: Vec<Field>,
    pub list: Vec<Record>,
}

/// What to read of a mapping.
#[derive(Clone, Copy)]
enum Wanted<'w> {
    Only(&'w str),
    All { list_key: Option<&'w str> },
}

#[derive(Clone, Copy)]
struct RecordReader<'r> {
    document: &'r str,
    wanted: Wanted<'r>,
}

struct ListReader<'r>(RecordReader<'r>);

/// An error names its line.
pub fn record(document: &str, list_key: &str) -> Result<Record, String> {
    let list_key = Some(list_key);
    read(document, Wanted::All { list_key })
}

/// The scalar of one key, whatever the others hold.
pub fn scalar(document: &str, key: &str) -> Result<Option<String>, String> {
    let field = read(document, Wanted::Only(key))?.fields.pop();
    Ok(field.map(|field| field.value))
}

/// A text as a scalar, in quotes if it needs them.
pub fn quoted(text: &str) -> String {
    let written = serde_yaml::to_string(text).unwrap_or_default();
    written.trim_end().into()
}

fn read(document: &str, wanted: Wanted) -> Result<Record, String> {
    let reader = RecordReader { document, wanted };
    let read = Deserializer::from_str(document).deserialize_map(reader);
    read.map_err(|error| error.to_string())
}

impl<'de> Visitor<'de> for RecordReader<'de> {
    type Value = Record;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("lines of the form `key: value`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Record, A::Error> {
        let mut record = Record::default();
        let mut seen = std::collections::BTreeSet::new();
        while let Some(key) = map.next_key::<&str>()? {
            if !seen.insert(key) {
                return Err(A::Error::custom(format!("`{key}` is given twice")));
            }
            match self.wanted {
                Wanted::Only(only) if key != only => _ = map.next_value::<IgnoredAny>()?,
                Wanted::All { list_key } if list_key == Some(key) => {
                    let wanted = Wanted::All { list_key: None };
                    record.list = map.next_value_seed(ListReader(Self { wanted, ..self }))?;
                }
                // The library tells no places, but a borrowed key lies inside the document.
                _ => record.fields.push(Field {
                    key: key.into(),
                    offset: key.as_ptr().addr() - self.document.as_ptr().addr(),
                    value: map.next_value()?,
                }),
            }
        }
        Ok(record)
    }
}

impl<'de> Visitor<'de> for ListReader<'de> {
    type Value = Vec<Record>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list, with `-` before each item")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<Record>, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(self.0).transpose()).collect()
    }
}

impl<'de> DeserializeSeed<'de> for RecordReader<'de> {
    type Value = Record;

    fn deserialize<D: serde::Deserializer<'de>>(self, from: D) -> Result<Record, D::Error> {
        from.deserialize_map(self)
    }
}

impl<'de> DeserializeSeed<'de> for ListReader<'de> {
    type Value = Vec<Record>;

    fn deserialize<D: serde::Deserializer<'de>>(self, from: D) -> Result<Vec<Record>, D::Error> {
        from.deserialize_seq(self)
    }
}
