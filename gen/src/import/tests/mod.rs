mod conflicts;
mod notation;
mod random;
mod reference;

use std::path::Path;

use super::{Conflicts, Imported, run};
use crate::diagnostic::render_all;
use crate::testing::{self, TestParser};

fn attempt(yacc: &str, mode: Conflicts) -> Imported {
    let mut files = super::table::Text(yacc);
    run(&mut files, Path::new("test.y"), mode, &|_| {})
}

fn messages(imported: &Imported) -> String {
    render_all(&imported.diagnostics, &imported.sources, false)
}

/// An import that builds.
struct Trial {
    text: String,
    warnings: String,
    parser: TestParser,
}

impl Trial {
    #[track_caller]
    fn new(yacc: &str) -> Self {
        let imported = attempt(yacc, Conflicts::Settle);
        let warnings = messages(&imported);
        let text = imported.text.expect(&warnings);
        let parser = testing::compile(&text);
        Self {
            parser: parser.unwrap_or_else(|errors| panic!("{errors:#?}\n{text}")),
            text,
            warnings,
        }
    }

    #[track_caller]
    fn judges(&self, accepted: &[&str], refused: &[&str]) {
        for input in accepted.iter().chain(refused) {
            let is_accepted = self.parser.parse(0, input).is_ok();
            assert_eq!(
                is_accepted,
                accepted.contains(input),
                "{input:?} in\n{}",
                self.text
            );
        }
    }

    /// The derivation, with brackets around each node that has several children.
    #[track_caller]
    fn grouped(&self, input: &str) -> String {
        group(&self.parser.parse(0, input).expect(&self.text))
    }

    #[track_caller]
    fn writes(&self, parts: &[&str]) {
        for part in parts {
            assert!(self.text.contains(part), "no {part:?} in\n{}", self.text);
        }
    }

    #[track_caller]
    fn warns(&self, part: &str) {
        assert!(self.warnings.contains(part), "{}", self.warnings);
    }
}

fn group(tree: &testing::Tree) -> String {
    match tree {
        testing::Tree::Token(text) => text.clone(),
        testing::Tree::Node { children, .. } => match Vec::from_iter(children.iter().map(group)) {
            parts if parts.len() > 1 => format!("[{}]", parts.join(" ")),
            parts => parts.concat(),
        },
    }
}
