use std::path::{Path, PathBuf};

use parlour::Interpreter;
use parlour::cli::workbench::{self, Coverage};
use parlour::interpret::{ParseError, Parser};

use crate::console;
use crate::failure::Failure;
use crate::suite::{self, Case, Outcome, Suite, diff};

const EXAMPLES: &str = "\
Examples:
  parlour test
  parlour test grammar/calc.test.yaml
  parlour test grammar --update

A file of cases, to which --update adds the trees and errors:
  version: 1
  grammar: calc.plr
  cases:
    - input: 1 + 2
    - input: 1 +";

/// Hold grammars to YAML files of inputs with their trees or errors
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Test {
    /// Files of cases, or directories to search for `*.test.yaml`
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,

    /// Look here for an import that is not beside the importing file; may be repeated
    #[arg(short = 'I', long = "include-dir", value_name = "DIR")]
    include_dirs: Vec<PathBuf>,

    /// Write what the grammar gives now into the cases that expect something else, or nothing
    #[arg(long)]
    update: bool,

    /// Fail if some alternative is in no case's tree
    #[arg(long)]
    require_coverage: bool,
}

#[derive(Default)]
struct Run {
    /// The grammars that are known to be free of conflicts.
    checked: Vec<PathBuf>,
    coverage: Coverage,
    passed: usize,
    failed: usize,
    updated: usize,
    broken_files: usize,
}

impl Test {
    pub fn run(self) -> Result<(), Failure> {
        let dirs = self.include_dirs.iter();
        let mut interpreter = dirs.fold(Interpreter::new(), Interpreter::include_dir);
        let mut run = Run::default();
        for path in suite::find(&self.paths)? {
            if let Err(failure) = self.run_file(&path, &mut interpreter, &mut run) {
                console::report(&failure.to_string());
                run.broken_files += 1;
            }
        }
        console::print(run.summary())?;
        let fault = if run.broken_files > 0 {
            "some files of cases have errors"
        } else if run.failed > 0 {
            "some cases failed; if the new results are right, run again with `--update`"
        } else if run.passed + run.updated == 0 {
            "there are no cases"
        } else if self.require_coverage && !run.coverage.uncovered().is_empty() {
            "some alternatives are not covered"
        } else {
            return Ok(());
        };
        Err(Failure::Message(fault.into()))
    }

    fn run_file(
        &self,
        path: &Path,
        interpreter: &mut Interpreter,
        run: &mut Run,
    ) -> Result<(), Failure> {
        if path.extension().is_some_and(|extension| extension == "plr") {
            let advice = "give a YAML file of cases, as `parlour test --help` shows";
            return Err(Failure::Message(format!(
                "`{}` is a grammar; {advice}",
                path.display()
            )));
        }
        let suite = Suite::read(path)?;
        let grammar = suite.grammar();
        let mut parser = interpreter.load(&grammar)?;
        // Cases that pass would be worth little if no parser could be generated.
        if !run.checked.contains(&grammar) {
            console::report(&workbench::warnings_for_stderr(&parser));
            workbench::check_whole(&parser)?;
            run.checked.push(grammar.clone());
        }
        run.coverage.add_parser(&parser);

        let mut changes = Vec::new();
        for (index, case) in suite.cases.iter().enumerate() {
            let place = format!("{}:{}", path.display(), suite.line_of(case));
            workbench::choose(&mut parser, case.start.as_deref()).map_err(|error| {
                Failure::Message(format!(
                    "{place}: this case needs a `start` that fits\n{error}"
                ))
            })?;
            let found = outcome(&mut parser, case, &mut run.coverage)?;
            if case.expected.as_ref() == Some(&found) {
                run.passed += 1;
                continue;
            }
            let verdict = if self.update { "CHANGED" } else { "FAILED" };
            let expected = case.expected.as_ref().map(Outcome::to_string);
            let diff = diff::lines(&expected.unwrap_or_default(), &found.to_string());
            console::print(format!("{verdict} {place}: {}\n{diff}\n", case.title()))?;
            changes.push((index, found));
        }
        if !self.update {
            run.failed += changes.len();
        } else if !changes.is_empty() {
            suite.update(&changes)?;
            run.updated += changes.len();
        }
        Ok(())
    }
}

fn outcome(parser: &mut Parser, case: &Case, coverage: &mut Coverage) -> Result<Outcome, Failure> {
    match parser.parse(&case.input) {
        Ok(tree) => {
            coverage.add_tree(&tree);
            Ok(Outcome::tree(&workbench::compact(&tree).to_string()))
        }
        Err(ParseError::Grammar(error)) => Err(error.into()),
        Err(error) => Ok(Outcome::error(&error.to_string())),
    }
}

impl Run {
    fn summary(&self) -> String {
        let (uncovered, total) = (self.coverage.uncovered(), self.coverage.total());
        let mut text = String::new();
        if !uncovered.is_empty() {
            text = format!("No case covers:\n  {}\n\n", uncovered.join("\n  "));
        }
        text += &format!("{} passed, {} failed", self.passed, self.failed);
        if self.updated > 0 {
            text += &format!(", {} updated", self.updated);
        }
        text + &format!(
            "; {} of {total} alternatives covered\n",
            total - uncovered.len()
        )
    }
}
