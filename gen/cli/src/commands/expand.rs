use crate::console;
use crate::failure::Failure;
use crate::grammar::Grammar;

const EXAMPLES: &str = "\
Examples:
  parlour expand calc.plr
  parlour expand calc.plr > flat.plr
  parlour expand --plain calc.plr";

/// Print a grammar with its imports and macros expanded, as one .plr file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Expand {
    #[command(flatten)]
    grammar: Grammar,
    /// Print bare productions: no types, actions, groups or repetitions
    #[arg(long)]
    plain: bool,
}

impl Expand {
    pub fn run(self) -> Result<(), Failure> {
        let expand = if self.plain {
            parlour::cli::expand_plain
        } else {
            parlour::cli::expand
        };
        console::print(self.grammar.compile(expand)?.text)
    }
}
