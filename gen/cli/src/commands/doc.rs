use std::path::PathBuf;

use crate::console;
use crate::failure::Failure;
use crate::grammar::Grammar;

const EXAMPLES: &str = "\
Examples:
  parlour doc calc.plr -o calc.html
  parlour doc sql.plr -I grammar/common > sql.html";

/// Document a grammar and its imports as one HTML page with railroad diagrams
///
/// The page needs no network and no scripts. The grammar may have conflicts, or no entry point.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Doc {
    #[command(flatten)]
    grammar: Grammar,

    /// The file to write, instead of standard output; it is replaced atomically
    #[arg(short, long, value_name = "OUT.html")]
    output: Option<PathBuf>,
}

impl Doc {
    pub fn run(self) -> Result<(), Failure> {
        let page = self.grammar.compile(parlour::cli::doc)?;
        match self.output {
            Some(path) => Ok(page.write_to(&path)?),
            None => console::print(page.text),
        }
    }
}
