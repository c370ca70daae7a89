//! The trees of a real grammar. The checks are in `trees/main.rs`, and small cases in `cases/trees.toml`.

use std::process::Command;

use tempfile::TempDir;

use crate::support::{read, run, rustc, write};

#[test]
fn javascript_prints_back_and_its_two_trees_agree() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    for kind in ["lossless", "typed"] {
        let grammar = folder.join(format!("{kind}.plr"));
        write(&grammar, format!("#![tree({kind})] import \"es5.plr\";"));
        let parser = parlour::cli::generate(&grammar, &["../example-js/grammar".into()], &|_| {});
        write(grammar.with_extension("rs"), parser.unwrap().text);
    }
    write(folder.join("main.rs"), read("trees/main.rs"));
    write(folder.join("sample.js"), read("trees/sample.js"));
    write(folder.join("random.rs"), read("oracle/src/random.rs"));
    let compiled = run(rustc(folder).arg("main.rs"));
    assert!(compiled.succeeded, "{}", compiled.err);
    let finished = run(&mut Command::new(folder.join("main")));
    assert!(finished.succeeded, "{}", finished.err);
    assert_eq!(finished.out, "500 of 500\n");
}
