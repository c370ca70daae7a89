//! Files and processes, for all the tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn write(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
    let path = path.as_ref();
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, contents).unwrap();
}

pub fn read(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    fs::read_to_string(path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()))
}

/// The files of one kind in a folder, sorted. There must be some.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == extension));
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} file in {folder}");
    paths
}

pub fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// Generates a parser into a file, and gives the warnings or else the errors.
pub fn generate(grammar: &Path, output: &Path) -> Result<String, String> {
    let parser =
        parlour::cli::generate(grammar, &[], &|_| {}).map_err(|error| error.to_string())?;
    write(output, parser.text);
    Ok(parser.warnings)
}

pub struct Finished {
    pub succeeded: bool,
    pub out: String,
    pub err: String,
}

pub fn run(command: &mut Command) -> Finished {
    let output = command.output();
    let output = output.unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    Finished {
        succeeded: output.status.success(),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// The compiler, set to work in a folder.
pub fn rustc(folder: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    command.current_dir(folder).arg("--edition=2024");
    command
}

/// Fails with all the faults at once.
#[track_caller]
pub fn assert_no_faults(faults: &[String]) {
    let count = faults.len();
    assert!(count == 0, "{count} faults:\n\n{}", faults.join("\n\n"));
}
