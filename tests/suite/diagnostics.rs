//! Holds what each `diagnostics/*.plr` draws to the `.stderr` file beside it.

use std::fs;

use crate::support::{assert_no_faults, files_in, write};

#[test]
fn diagnostics_match_their_snapshots() {
    let should_update = std::env::var_os("UPDATE_SNAPSHOTS").is_some_and(|value| value == "1");
    let mut faults = Vec::new();
    for grammar in files_in("diagnostics", "plr") {
        let said = match parlour::cli::check(&grammar, &[], &|_| {}) {
            Ok(checked) => checked.warnings,
            Err(error) => error.to_string(),
        };
        let said = format!("{said}\n").replace("diagnostics\\", "diagnostics/");
        let snapshot = grammar.with_extension("stderr");
        let saved = fs::read_to_string(&snapshot).unwrap_or_default();
        let name = grammar.display();
        if said.trim().is_empty() {
            faults.push(format!("{name} draws no diagnostic"));
        } else if should_update {
            write(snapshot, said);
        } else if said != saved.replace("\r\n", "\n") {
            faults.push(format!(
                "{name} (UPDATE_SNAPSHOTS=1 accepts this)\n--- was\n{saved}--- is\n{said}"
            ));
        }
    }
    for snapshot in files_in("diagnostics", "stderr") {
        if !snapshot.with_extension("plr").exists() {
            faults.push(format!("{} has no grammar", snapshot.display()));
        }
    }
    assert_no_faults(&faults);
}
