use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use parlour::Interpreter;
use parlour::cli::workbench::{self, Work};
use parlour::interpret::{ParseError, Parser};

use crate::failure::Failure;
use crate::grammar::Grammar;
use crate::input::Input;
use crate::{console, yaml};

const EXAMPLES: &str = "\
Examples:
  parlour parse calc.plr sum.txt
  echo '2 * (3 + 4)' | parlour parse calc.plr --compact
  parlour parse language.plr main.x --start Program --json
  parlour parse calc.plr sum.txt --watch --stats
  parlour parse ambiguous.plr sum.txt --forest | dot -Tsvg > forest.svg";

const POLL: Duration = Duration::from_millis(100);

/// Print the syntax tree of an input, compiling nothing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Parse {
    #[command(flatten)]
    grammar: Grammar,

    /// The file to parse; standard input if it is missing or `-`
    input: Option<PathBuf>,

    /// The entry point, if the grammar has several
    #[arg(long, value_name = "NAME")]
    start: Option<String>,

    /// Leave out spans, and unlabelled nodes that only wrap another rule
    #[arg(long, group = "form")]
    compact: bool,

    /// Print the tree as JSON
    #[arg(long, group = "form")]
    json: bool,

    /// Print all readings as a shared packed forest, for Graphviz
    #[arg(long, group = "form")]
    forest: bool,

    /// Parse again whenever the input or a grammar file is saved
    #[arg(long)]
    watch: bool,

    /// Tell on standard error how many states were built and discarded
    #[arg(long)]
    stats: bool,
}

impl Parse {
    pub fn run(self) -> Result<(), Failure> {
        let mut interpreter = self.grammar.interpreter();
        let mut input = Input::new(self.input.as_deref());
        let mut work = Work::default();
        if !self.watch {
            return self.round(&mut interpreter, &mut input, &mut work);
        }
        loop {
            input.refresh_file();
            match self.round(&mut interpreter, &mut input, &mut work) {
                Err(Failure::Unheard) => return Ok(()),
                Err(failure) => console::report(&failure.to_string()),
                Ok(()) => {}
            }
            console::report("-- waiting for a save; Ctrl-C stops");
            while !input.refresh_file() && !workbench::has_changed(&interpreter, &self.grammar.file)
            {
                thread::sleep(POLL);
            }
            // Some editors empty a file before they write it.
            thread::sleep(POLL);
        }
    }

    fn round(
        &self,
        interpreter: &mut Interpreter,
        input: &mut Input,
        work: &mut Work,
    ) -> Result<(), Failure> {
        let mut parser = interpreter.load(&self.grammar.file)?;
        console::report(&workbench::warnings_for_stderr(&parser));
        workbench::choose(&mut parser, self.start.as_deref())
            .map_err(|error| Failure::Usage(error, "name one with `--start`"))?;

        let outcome = input.parse(&mut parser, |parser, text| self.print(parser, text));
        let before = std::mem::replace(work, workbench::work(&parser));
        if self.stats {
            let counts = yaml::counts(&[
                ("states", work.built - work.discarded),
                ("states_built", work.built - before.built),
                ("states_discarded", work.discarded - before.discarded),
                ("states_with_lookaheads", work.with_lookaheads),
            ])?;
            console::report(counts.trim_end());
        }
        outcome?
    }

    /// The outer error is that of the parse, and the inner one that of the printing.
    fn print(&self, parser: &mut Parser, text: &[u8]) -> Result<Result<(), Failure>, ParseError> {
        if self.forest {
            return Ok(console::stream(workbench::forest(parser, text)?));
        }
        let tree = parser.parse(text)?;
        Ok(if self.json {
            console::stream(format_args!("{}\n", tree.json()))
        } else if self.compact {
            console::stream(workbench::compact(&tree))
        } else {
            console::stream(&tree)
        })
    }
}
