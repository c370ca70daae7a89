//! The subcommands, one to a file. The doc comment on each one's arguments is its help.

mod check;
mod completions;
mod doc;
mod expand;
mod generate;
mod import;
mod parse;
mod stats;
mod test;
mod transform;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Generate(generate::Generate),
    Parse(parse::Parse),
    Test(test::Test),
    Transform(transform::Transform),
    Expand(expand::Expand),
    Stats(stats::Stats),
    Doc(doc::Doc),
    Import(import::Import),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {
            Self::Check(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Test(command) => command.run(),
            Self::Transform(command) => command.run(),
            Self::Expand(command) => command.run(),
            Self::Stats(command) => command.run(),
            Self::Doc(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
