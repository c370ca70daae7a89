use std::path::PathBuf;

use parlour::cli::{self, Conflicts};

use crate::failure::Failure;
use crate::{console, progress};

const EXAMPLES: &str = "\
Examples:
  parlour import calc.y > calc.plr
  parlour import calc.y --keep-conflicts -o calc.plr";

/// Print a yacc or Bison grammar as a .plr file
///
/// Actions remain as comments, and a token with no spelling matches its own name. Conflicts that
/// yacc settles silently are reported, and settled alike by guards and precedence.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Import {
    /// The yacc or Bison file
    file: PathBuf,

    /// Write this file instead of printing
    #[arg(short, long, value_name = "OUT.plr")]
    output: Option<PathBuf>,

    /// Leave yacc's conflicts in the result, for `parlour check` to explain
    #[arg(long)]
    keep_conflicts: bool,
}

impl Import {
    pub fn run(self) -> Result<(), Failure> {
        let conflicts = if self.keep_conflicts {
            Conflicts::Keep
        } else {
            Conflicts::Settle
        };
        let imported = progress::show(|on_stage| cli::import(&self.file, conflicts, on_stage))?;
        console::report(imported.warnings_for_stderr());
        match &self.output {
            Some(path) => Ok(imported.write_to(path)?),
            None => console::print(imported.text),
        }
    }
}
