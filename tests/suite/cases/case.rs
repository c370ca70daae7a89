//! The format of `cases/*.toml`.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::support::{files_in, read, stem};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    case: Vec<Case>,
}

/// `docs/testing.md` explains the fields.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Case {
    pub name: String,
    pub grammar: String,
    pub files: BTreeMap<String, String>,
    pub rust: String,
    pub call: Option<String>,
    pub no_std: bool,
    pub accept: Vec<(String, String)>,
    pub reject: Vec<(String, usize)>,
    pub expected: Vec<(String, Vec<String>)>,
    pub message: Vec<(String, String)>,
    pub warning: Vec<String>,
    pub error: Vec<String>,
    pub rustc_error: Vec<String>,
    /// Marks a case that only a parser with actions can pass, as all of those here are.
    #[serde(rename = "actions_decide")]
    _actions_decide: bool,
}

/// An input, and what the harness should print for it.
pub struct Row<'a> {
    pub input: &'a str,
    /// The name of a variant of the harness's `Ask`.
    pub ask: &'static str,
    pub wanted: String,
}

impl Case {
    pub fn rows(&self) -> Vec<Row<'_>> {
        let mut rows = Vec::new();
        let mut add = |input, ask, wanted| rows.push(Row { input, ask, wanted });
        for (input, value) in &self.accept {
            add(input.as_str(), "Message", format!("value {value}"));
        }
        for (input, start) in &self.reject {
            add(input, "Start", format!("error at {start}"));
        }
        for (input, names) in &self.expected {
            add(input, "Expected", format!("expected {names:?}"));
        }
        for (input, text) in &self.message {
            add(input, "Message", format!("error {text}"));
        }
        rows
    }
}

/// Every case, named after its file too.
pub fn load() -> Vec<Case> {
    let mut cases = Vec::new();
    for path in files_in("cases", "toml") {
        let file: File = toml::from_str(&read(&path))
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        for mut case in file.case {
            case.name = format!("{}: {}", stem(&path), case.name);
            let texts = case.warning.len() + case.error.len() + case.rustc_error.len();
            assert!(case.rows().len() + texts > 0, "{} asks nothing", case.name);
            cases.push(case);
        }
    }
    cases
}
