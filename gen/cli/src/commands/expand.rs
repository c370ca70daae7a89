use crate::console;
use crate::failure::Failure;
use crate::grammar::Grammar;

const EXAMPLES: &str = "\
Examples:
  parlour expand calc.plr
  parlour expand calc.plr > flat.plr";

/// Print a grammar with its imports and macros expanded, as one .plr file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Expand {
    #[command(flatten)]
    grammar: Grammar,
}

impl Expand {
    pub fn run(self) -> Result<(), Failure> {
        console::print(self.grammar.compile(parlour::cli::expand)?.text)
    }
}
