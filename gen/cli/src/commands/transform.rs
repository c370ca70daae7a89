use std::io::{self, Read};
use std::path::PathBuf;

use crate::console;
use crate::failure::Failure;
use crate::grammar::Grammar;

const EXAMPLES: &str = "\
Examples:
  parlour transform numerals.plr program.txt
  echo 'succ zero' | parlour transform numerals.plr";

/// Run a file's transformation on a text, and print the result
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Transform {
    #[command(flatten)]
    grammar: Grammar,

    /// The text to transform; standard input if it is left out or `-`
    input: Option<PathBuf>,

    /// The source's entry point; only needed if it has several
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl Transform {
    pub fn run(self) -> Result<(), Failure> {
        let compiled = self.grammar.compile(parlour::cli::check)?;
        let file = self.grammar.file.display();
        let transform = compiled
            .transformation(self.start.as_deref())
            .ok_or_else(|| Failure::Message(format!("`{file}` holds no `transform` item")))?
            .map_err(|error| Failure::Usage(error, "name one with `--start`"))?;
        let mut text = String::new();
        let (name, read) = match self.input.filter(|path| path.as_os_str() != "-") {
            Some(path) => {
                let file = std::fs::File::open(&path);
                let read = file.and_then(|mut file| file.read_to_string(&mut text));
                (path.display().to_string(), read)
            }
            None => ("<stdin>".to_owned(), io::stdin().read_to_string(&mut text)),
        };
        read.map_err(|cause| Failure::Message(format!("cannot read `{name}`: {cause}")))?;
        let output = transform(&text).map_err(|error| {
            let has_place = matches!(error, parlour::cli::TransformError::Input(_));
            Failure::Message(format!(
                "{name}:{}{error}",
                if has_place { "" } else { " " }
            ))
        });
        console::print(output?)
    }
}
