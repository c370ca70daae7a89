//! The command line of the JavaScript example.

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use example_js::{Arena, estree, source};

const USAGE: &str = "\
Parse ECMAScript 5.1 and print each file's ESTree as one line of JSON

Usage: example-js [--check] [--extended] FILE...

  FILE        A script in UTF-8 or UTF-16, or `-` for standard input
  --check     Only parse
  --extended  Also accept `a ** b` and `unless (a) b`
  -h, --help  Print this text

Exit status: 0 fine, 1 a file was refused or could not be read, 2 wrong usage";

#[derive(Default)]
struct Options {
    check: bool,
    extended: bool,
    help: bool,
    files: Vec<OsString>,
}

enum Failure {
    Input(String),
    Output(io::Error),
}

fn main() -> ExitCode {
    let options = match read_options(std::env::args_os().skip(1)) {
        Ok(options) => options,
        Err(fault) => {
            complain(&format!("error: {fault}\n\n{USAGE}"));
            return ExitCode::from(2);
        }
    };
    if options.help {
        _ = writeln!(io::stdout(), "{USAGE}");
        return ExitCode::SUCCESS;
    }
    let mut status = ExitCode::SUCCESS;
    for file in &options.files {
        match run(Path::new(file), &options) {
            Ok(()) => {}
            Err(Failure::Input(message)) => {
                complain(&message);
                status = ExitCode::FAILURE;
            }
            // The reader has seen all that it wants.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(Failure::Output(error)) => {
                complain(&format!("error: cannot write the tree: {error}"));
                return ExitCode::FAILURE;
            }
        }
    }
    status
}

/// Unlike `eprintln!`, this does not panic on a closed pipe.
fn complain(message: &str) {
    _ = writeln!(io::stderr(), "{message}");
}

fn read_options(mut arguments: impl Iterator<Item = OsString>) -> Result<Options, String> {
    let mut options = Options::default();
    while let Some(argument) = arguments.next() {
        match argument.as_encoded_bytes() {
            b"--check" => options.check = true,
            b"--extended" => options.extended = true,
            b"-h" | b"--help" => options.help = true,
            b"--" => options.files.extend(&mut arguments),
            [b'-', _, ..] => return Err(format!("unknown option `{}`", argument.display())),
            _ => options.files.push(argument),
        }
    }
    if options.files.is_empty() && !options.help {
        return Err("no file is given".to_owned());
    }
    Ok(options)
}

fn run(path: &Path, options: &Options) -> Result<(), Failure> {
    let name = path.display();
    let bytes = read(path).map_err(|error| Failure::Input(format!("{name}: {error}")))?;
    let text = source::decode(bytes).map_err(|error| Failure::Input(format!("{name}:{error}")))?;
    let arena = Arena::new();
    let parsed = if options.extended {
        example_js::parse_extended(&arena, &text)
    } else {
        example_js::parse(&arena, &text)
    };
    let program = parsed
        .map_err(|error| Failure::Input(format!("{name}:{error}\n{}", error.excerpt(&text))))?;
    if options.check {
        return Ok(());
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    estree::write(&program, &mut out)
        .and_then(|()| writeln!(out))
        .and_then(|()| out.flush())
        .map_err(Failure::Output)
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    if path != Path::new("-") {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}
