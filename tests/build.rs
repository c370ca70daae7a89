//! Builds every `grammars/*.plr`. Files that are only imported go in folders below it.

use std::error::Error;
use std::fs;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=grammars");
    let mut paths = Vec::new();
    for entry in fs::read_dir("grammars")? {
        paths.push(entry?.path());
    }
    paths.retain(|path| path.extension().is_some_and(|end| end == "plr"));
    paths.sort();
    let build = parlour::Build::new();
    Ok(paths.iter().fold(build, parlour::Build::grammar).run()?)
}
