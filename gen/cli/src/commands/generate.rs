use std::path::PathBuf;

use crate::failure::Failure;
use crate::grammar::Grammar;

const EXAMPLES: &str = "\
Examples:
  parlour generate calc.plr -o src/calc.rs
  parlour generate calc.plr -o src/calc.rs --check";

/// Write a grammar's parser as one Rust file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    #[command(flatten)]
    grammar: Grammar,

    /// The file to write; it is replaced atomically, and only if it changes
    #[arg(short, long, value_name = "OUT.rs")]
    output: PathBuf,

    /// Write nothing, and fail if the output is missing or stale
    #[arg(long)]
    check: bool,
}

impl Generate {
    pub fn run(self) -> Result<(), Failure> {
        let parser = self.grammar.compile(parlour::cli::generate)?;
        if !self.check {
            return Ok(parser.write_to(&self.output)?);
        }
        if parser.is_written_to(&self.output) {
            return Ok(());
        }
        let fault = if self.output.exists() {
            "stale"
        } else {
            "missing"
        };
        Err(Failure::Message(format!(
            "`{}` is {fault}; run this command without `--check` to generate it from `{}`",
            self.output.display(),
            self.grammar.file.display(),
        )))
    }
}
