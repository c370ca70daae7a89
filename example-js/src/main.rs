//! The command line of the JavaScript example.

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use example_js::{Arena, SyntaxError, estree, source, tree};

/// Closing a deep nest takes any number of edits.
const EDITS_SHOWN: usize = 8;

const USAGE: &str = "\
Parse ECMAScript 5.1 and print each file's ESTree as one line of JSON

Usage: example-js [--check] [--extended] [--recover] FILE...

  FILE        A script in UTF-8 or UTF-16, or `-` for standard input
  --check     Only parse
  --extended  Also accept `a ** b` and `unless (a) b`
  --recover   Report every error, and print the tree as repaired
  -h, --help  Print this text

Exit status: 0 fine, 1 a file was refused or could not be read, 2 wrong usage";

#[derive(Default)]
struct Options {
    check: bool,
    extended: bool,
    recover: bool,
    help: bool,
    files: Vec<OsString>,
}

enum Failure {
    Input(String),
    /// The errors in the input have been reported.
    Reported,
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
            Err(Failure::Reported) => status = ExitCode::FAILURE,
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
            b"--recover" => options.recover = true,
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
    if options.recover {
        return recover(path, &text, &arena, options);
    }
    let parsed = if options.extended {
        example_js::parse_extended(&arena, &text)
    } else {
        example_js::parse(&arena, &text)
    };
    let program = parsed.map_err(|error| Failure::Input(describe(&error, path, &text)))?;
    print(&program, options)
}

fn recover(path: &Path, text: &str, arena: &Arena, options: &Options) -> Result<(), Failure> {
    let recovered = if options.extended {
        example_js::recover_extended(arena, text)
    } else {
        example_js::recover(arena, text)
    };
    for error in &recovered.errors {
        complain(&describe(error, path, text));
    }
    let printed = recovered
        .program
        .map_or(Ok(()), |program| print(&program, options));
    match printed {
        _ if recovered.errors.is_empty() => printed,
        Err(Failure::Output(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Output(error))
        }
        _ => Err(Failure::Reported),
    }
}

fn describe(error: &SyntaxError, path: &Path, text: &str) -> String {
    let mut message = format!("{}:{error}\n{}", path.display(), error.excerpt(text));
    let (shown, more) = error.repair.split_at(error.repair.len().min(EDITS_SHOWN));
    if !shown.is_empty() {
        message += &format!("\nrepair: {}", shown.join(", "));
    }
    if !more.is_empty() {
        message += &format!(" and {} more", more.len());
    }
    message
}

fn print(program: &tree::Block<'_>, options: &Options) -> Result<(), Failure> {
    if options.check {
        return Ok(());
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    estree::write(program, &mut out)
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
