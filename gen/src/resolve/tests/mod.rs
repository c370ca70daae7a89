mod damage;
mod modules;
mod rules;
mod rust;
mod warnings;

use std::path::PathBuf;

use super::{Grammar, Library, Memory, Resolved, Rule, load};
use crate::diagnostic::{Report, Sources};

/// A build whose listed files are those whose names start with `main`.
struct Build {
    sources: Sources,
    report: Report,
    resolved: Option<Resolved>,
    read: Vec<PathBuf>,
}

impl Build {
    fn of(files: &[(&str, &str)]) -> Self {
        let listed = files.iter().filter(|(path, _)| path.starts_with("main"));
        let roots: Vec<PathBuf> = listed.map(|(path, _)| path.into()).collect();
        let (mut sources, mut report) = (Sources::default(), Report::default());
        let mut memory = Memory::new(files);
        let loaded = load(
            &roots,
            &["include".into()],
            &mut memory,
            &mut sources,
            &mut report,
        );
        if let Ok(resolved) = &loaded.resolved {
            for root in 0..roots.len() {
                resolved.grammar(root, &mut report).ok();
            }
        }
        Self {
            sources,
            report,
            resolved: loaded.resolved.ok(),
            read: loaded.read,
        }
    }

    fn single(text: &str) -> Self {
        Self::of(&[("main.plr", text)])
    }

    fn resolved(&self) -> &Resolved {
        self.resolved
            .as_ref()
            .unwrap_or_else(|| panic!("{:#?}", self.report))
    }

    fn library(&self) -> &Library {
        self.resolved().library()
    }

    fn grammar(&self, root: usize) -> Grammar<'_> {
        let grammar = self.resolved().grammar(root, &mut Report::default());
        grammar.unwrap_or_else(|_| panic!("{:#?}", self.report))
    }

    fn rule(&self, name: &str) -> &Rule {
        self.library()
            .rules
            .iter()
            .rfind(|rule| rule.name == name)
            .unwrap()
    }

    fn messages(&self) -> Vec<&str> {
        let diagnostics = self.report.diagnostics().iter();
        diagnostics
            .map(|diagnostic| diagnostic.message.as_str())
            .collect()
    }

    /// Asserts that there is one error, which marks this text first and holds these words.
    #[track_caller]
    fn assert_refused(&self, marked: &str, words: &str) {
        let errors: Vec<_> = self
            .report
            .diagnostics()
            .iter()
            .filter(|one| one.is_error())
            .collect();
        let [error] = errors.as_slice() else {
            panic!("expected `{words}` at `{marked}`, found {errors:#?}");
        };
        assert_eq!(
            self.sources.snippet(error.labels[0].span),
            marked,
            "{error:#?}"
        );
        assert!(
            format!("{error:?}").contains(words),
            "expected `{words}` in {error:#?}"
        );
    }
}
