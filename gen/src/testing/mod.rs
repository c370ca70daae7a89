//! Runs a grammar's real tables through the real driver, without compiling any Rust.

mod machine;
mod trees;

use std::path::PathBuf;

use crate::automaton::{self, Substates};
use crate::diagnostic::{Diagnostic, Report, Reported, Sources};
use crate::emit::{self, Parts};
use crate::resolve::{self, Memory};
use crate::runtime::tables::FIRST_REDUCTION;
use crate::scanner::{self, Scanner};
use crate::specialize::specialize;
use crate::stats;
use crate::tables::{self, Dispatch, Shape};
use machine::Loaded;
use trees::Readings;

pub(crate) use trees::Tree;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Failure {
    pub offset: usize,
    pub expected: Vec<String>,
}

pub(crate) struct TestParser {
    scanner: Scanner,
    /// With an arm for each reduction, so that a parse tells the whole derivation.
    telling: Loaded,
    /// As the output has them, in both shapes.
    real: [Loaded; 2],
    readings: Readings,
    stats: Vec<(&'static str, usize)>,
    /// The generated parser.
    pub rust: String,
}

pub(crate) fn compile(grammar: &str) -> Result<TestParser, Vec<Diagnostic>> {
    let mut report = Report::default();
    try_compile(grammar, &mut report).map_err(|_| {
        let all = report.diagnostics().iter();
        all.filter(|each| each.is_error()).cloned().collect()
    })
}

fn try_compile(text: &str, report: &mut Report) -> Result<TestParser, Reported> {
    let mut files = Memory::new(&[("main.plr", text)]);
    let mut sources = Sources::default();
    let roots = [PathBuf::from("main.plr")];
    let resolved = resolve::load(&roots, &[], &mut files, &mut sources, report).resolved?;
    let grammar = resolved.grammar(0, report)?;
    scanner::check_patterns(&grammar, report)?;
    let instances = specialize(&grammar, report)?;
    let scanner = scanner::build(&grammar, &instances.terminals, report)?;
    let automaton = automaton::build(
        &instances,
        Some(&scanner),
        &mut Substates::default(),
        report,
    )?;
    let program = tables::plan(&instances, &automaton);

    let lengths = automaton
        .reductions
        .iter()
        .map(|each| instances.rules.productions[each.members[0]].rhs.len());
    let telling = Dispatch {
        arms: automaton
            .reductions
            .ids()
            .map(|id| FIRST_REDUCTION + id.0)
            .collect(),
        lengths: [0; FIRST_REDUCTION as usize]
            .into_iter()
            .chain(lengths)
            .collect(),
        passing_arm: None,
    };
    let load = |dispatch: &Dispatch, shape| {
        Loaded::new(
            &instances,
            tables::build(&instances, &automaton, dispatch, shape),
            dispatch,
        )
    };
    let real = [Shape::BySize, Shape::Combs].map(|shape| load(&program.dispatch, shape));
    let parts = Parts {
        general: None,
        instances: &instances,
        scanner: Some(&scanner),
        program: &program,
        tables: &real[0].tables,
    };
    let output = emit::write(&parts, &sources);
    Ok(TestParser {
        stats: stats::gather(&parts, &automaton, &output),
        rust: output.rust,
        telling: load(&telling, Shape::BySize),
        readings: Readings::new(instances, &automaton),
        real,
        scanner,
    })
}

impl TestParser {
    /// Also holds the verdicts of all shapes of the tables against each other.
    pub(crate) fn parse(&self, entry: usize, input: &str) -> Result<Tree, Failure> {
        let events = self.telling.parse(&self.scanner, entry, input);
        for real in &self.real {
            let verdict = real.parse(&self.scanner, entry, input);
            assert_eq!(
                verdict.err().as_ref(),
                events.as_ref().err(),
                "on {input:?}"
            );
        }
        Ok(self.readings.tree(events?, entry, input))
    }

    pub(crate) fn stat(&self, name: &str) -> usize {
        let stat = self.stats.iter().find(|(key, _)| *key == name);
        stat.expect("no such count").1
    }
}
