use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Failure;
use crate::{Arguments, console};

const EXAMPLES: &str = "\
Examples:
  source <(parlour completions bash)
  parlour completions fish > ~/.config/fish/completions/parlour.fish";

/// Print a script that lets a shell complete this program's arguments
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<(), Failure> {
        // Buffered, because the generator panics if it cannot write.
        let mut script = Vec::new();
        let mut command = Arguments::command();
        clap_complete::generate(self.shell, &mut command, "parlour", &mut script);
        console::print(script)
    }
}
