//! Runs `cases/*.toml`. `CASE=text` picks the cases whose name, file name included, holds the text.

mod case;
mod harness;

use std::path::Path;

use tempfile::TempDir;

use crate::support::{assert_no_faults, generate, write};
use case::Case;
use harness::Generated;

#[test]
fn every_case_holds() {
    let mut cases = case::load();
    let filter = std::env::var("CASE").unwrap_or_default();
    cases.retain(|case| case.name.contains(&filter));
    assert!(!cases.is_empty(), "no case's name holds {filter:?}");
    assert_no_faults(&faults(&cases));
}

#[test]
fn the_runner_notices_each_kind_of_fault() {
    let case = |name: &str, claim: &str| -> Case {
        let grammar = r#"grammar = 'start S: u8 = "a" => 1;'"#;
        toml::from_str(&format!("name = '{name}'\n{grammar}\n{claim}")).unwrap()
    };
    let wrong = [
        case("case 0", "accept = [['a', '2']]"),
        case("case 1", "reject = [['b', 1]]"),
        case("case 2", "expected = [['', ['`b`']]]"),
        case("case 3", "message = [['a', 'oops']]"),
        case("case 4", "error = ['conflict']"),
        case("case 5", "warning = ['unused']"),
        case("case 6", "rustc_error = ['main.plr']"),
    ];
    let found = faults(&wrong).join("\n");
    for case in &wrong {
        assert!(found.contains(&case.name), "{} in {found}", case.name);
    }
}

fn faults(cases: &[Case]) -> Vec<String> {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    let mut faults = Vec::new();
    let mut runnable = Vec::new();
    for (number, case) in cases.iter().enumerate() {
        let words = case.name.replace(|c: char| !c.is_ascii_alphanumeric(), " ");
        let words: Vec<_> = words.split_whitespace().collect();
        let module = format!("case_{number}_{}", words.join("_").to_lowercase());
        match build(folder, Generated { case, module }) {
            Ok(generated) => runnable.extend(generated),
            Err(fault) => faults.push(format!("{}: {fault}", case.name)),
        }
    }
    let (bare, hosted) = runnable.iter().partition::<Vec<_>, _>(|g| g.case.no_std);
    for (name, batch) in [("bare", bare), ("hosted", hosted)] {
        if !batch.is_empty() {
            faults.extend(harness::faults(folder, name, &batch));
        }
    }
    faults
}

/// Generates the parser, and hands the case on unless it was meant to be refused.
fn build<'a>(folder: &Path, generated: Generated<'a>) -> Result<Option<Generated<'a>>, String> {
    let Generated { case, module } = &generated;
    let home = folder.join(module);
    let main = home.join("main.plr");
    write(&main, harness::rooted_in(module, &case.grammar));
    for (name, text) in &case.files {
        write(home.join(name), harness::rooted_in(module, text));
    }
    // The folder is named after the case, and must not supply the words that a message should have.
    let unnamed = |said: String| said.replace(module, "case");

    match generate(&main, &home.join("parser.rs")) {
        Err(errors) if case.error.is_empty() => return Err(format!("refused:\n{errors}")),
        Err(errors) => return says_all(&unnamed(errors), &case.error).map(|()| None),
        Ok(_) if !case.error.is_empty() => return Err("the grammar was not refused".into()),
        Ok(warnings) => says_all(&unnamed(warnings), &case.warning)?,
    }
    if case.rustc_error.is_empty() {
        return Ok(Some(generated));
    }
    let compiled = harness::compile(folder, "refused", &[&generated]);
    if compiled.succeeded {
        return Err("rustc did not refuse the output".into());
    }
    says_all(&unnamed(compiled.err), &case.rustc_error).map(|()| None)
}

fn says_all(said: &str, texts: &[String]) -> Result<(), String> {
    match texts.iter().find(|text| !said.contains(*text)) {
        Some(text) => Err(format!("{text:?} is not in:\n{said}")),
        None => Ok(()),
    }
}
