//! Compiles the grammars that the README and `docs/` show, and follows their links.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::support::{assert_no_faults, files_in, generate, read, run, rustc, stem, write};

/// A fenced block of a page.
struct Block {
    line: usize,
    /// What follows the opening fence.
    tag: String,
    text: String,
}

impl Block {
    /// The last part of the path in a first line such as `// grammar/name.plr`.
    fn file_name(&self) -> Option<&str> {
        let path = self.text.lines().next()?.strip_prefix("// ")?;
        let is_path = path.ends_with(".plr") && !path.contains(' ');
        path.rsplit('/').next().filter(|_| is_path)
    }
}

fn pages() -> Vec<PathBuf> {
    [vec!["../README.md".into()], files_in("../docs", "md")].concat()
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        if let Some(tag) = opening.trim().strip_prefix("```") {
            let body = lines.by_ref().take_while(|(text, _)| text.trim() != "```");
            let text = body.map(|(text, _)| format!("{text}\n")).collect();
            let tag = tag.to_owned();
            blocks.push(Block { line, tag, text });
        }
    }
    blocks
}

#[test]
fn grammars_in_the_docs_compile() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    let mut faults = Vec::new();
    let mut modules = String::new();
    for page in pages() {
        let name = stem(&page).to_lowercase().replace('-', "_");
        // Whatever the page has shown as `// src/name.rs`, for later grammars to use.
        let mut rust = String::new();
        for block in blocks(&read(&page)) {
            if block.tag == "rust" && block.text.starts_with("// src/ast.rs\n") {
                rust = format!("pub mod ast {{\n{}}}\n", block.text);
            }
            let module = format!("{name}_line_{}", block.line);
            let output = folder.join(format!("{module}.rs"));
            match build(&block, &folder.join(&name), &output) {
                Ok(false) => {}
                Ok(true) => {
                    let parser = format!("pub mod parser {{ include!(\"{module}.rs\"); }}");
                    modules += &format!("pub mod {module} {{ {rust}{parser} }}\n");
                }
                Err(fault) => faults.push(format!("{}:{}: {fault}", page.display(), block.line)),
            }
        }
    }
    assert!(modules.contains("readme_line_") || !faults.is_empty());
    write(folder.join("lib.rs"), modules);
    let checked = run(rustc(folder).args(["lib.rs", "--crate-type=lib", "--emit=metadata"]));
    if !checked.succeeded {
        faults.push(checked.err);
    }
    assert_no_faults(&faults);
}

/// Holds a block to its tag, and says whether there is a parser for rustc to check.
fn build(block: &Block, page_folder: &Path, output: &Path) -> Result<bool, String> {
    let Some(flag) = block.tag.strip_prefix("plr") else {
        return Ok(false);
    };
    let grammar = page_folder.join(block.file_name().unwrap_or("example.plr"));
    write(&grammar, &block.text);
    let is_entry = |line: &str| line.split(' ').take(3).any(|word| word == "start");
    let has_entry = block.text.lines().any(is_entry);
    let check = || parlour::cli::check(&grammar, &[], &|_| {}).map_err(|error| error.to_string());
    match flag {
        ",ignore" => Ok(false),
        ",error" if generate(&grammar, output).is_ok() => Err("it was not refused".into()),
        ",error" => Ok(false),
        "" | ",no_rustc" if !has_entry => check().map(|_| false),
        "" | ",no_rustc" => generate(&grammar, output).map(|_| flag.is_empty()),
        _ => Err(format!("unknown tag `{}`", block.tag)),
    }
}

#[test]
fn links_in_the_docs_lead_to_files() {
    let mut faults = Vec::new();
    for page in pages() {
        let text = read(&page);
        // Every other piece between backticks is code, fenced or not.
        let prose: String = text.split('`').step_by(2).collect();
        for after in prose.split("](").skip(1) {
            let target = after.split([')', '#']).next().unwrap();
            if !target.contains("://") && !page.parent().unwrap().join(target).exists() {
                faults.push(format!("{} links to {target}", page.display()));
            }
        }
    }
    assert_no_faults(&faults);
}
