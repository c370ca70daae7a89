use crate::failure::Failure;
use crate::grammar::Grammar;
use crate::{console, yaml};

const EXAMPLES: &str = "\
Examples:
  parlour stats calc.plr
  parlour stats calc.plr | grep table_bytes";

/// Print the sizes of a grammar and of its tables, as YAML
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Stats {
    #[command(flatten)]
    grammar: Grammar,
}

impl Stats {
    pub fn run(self) -> Result<(), Failure> {
        let compiled = self.grammar.compile(parlour::cli::stats)?;
        console::print(yaml::counts(&compiled.stats)?)
    }
}
