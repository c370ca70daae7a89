use crate::failure::Failure;
use crate::grammar::Grammar;

const EXAMPLES: &str = "\
Examples:
  parlour check calc.plr
  parlour check query.plr -I grammar/common";

/// Report a grammar's errors and warnings, and write nothing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    #[command(flatten)]
    grammar: Grammar,
}

impl Check {
    pub fn run(self) -> Result<(), Failure> {
        self.grammar.compile(parlour::cli::check).map(drop)
    }
}
