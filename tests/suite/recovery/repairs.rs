//! Which way past an error is taken.

use super::{statements, symbol, told};

#[track_caller]
fn repairs(input: &str, value: &str, errors: &[&str]) {
    let recovered = statements::recover_program(&mut Vec::new(), input);
    assert_eq!(told!(recovered), errors);
    assert_eq!(recovered.value.as_deref(), Some(value));
}

#[track_caller]
fn skips(input: &str, value: &str, errors: &[&str]) {
    let recovered = symbol::recover_program(&mut Vec::new(), input);
    assert_eq!(told!(recovered), errors);
    assert_eq!(recovered.value.as_deref(), Some(value));
}

#[test]
fn one_token_is_inserted_deleted_or_replaced() {
    repairs("let x 1;", "let x = 1;", &["6: inserted `=` at 5"]);
    repairs("1 + + 2;", "1 + 2;", &["4: deleted 4..5"]);
    repairs("let = 1;", "let a = 1;", &["4: inserted a name at 3"]);
    repairs("(1 + 2];", "(1 + 2);", &["6: replaced 6..7 by `)`"]);
}

#[test]
fn the_repair_that_gets_furthest_wins() {
    repairs("1 2 + 3 + 4;", "1; 2 + 3 + 4;", &["2: inserted `;` at 1"]);
    repairs("1 ! ^ 3 + 4;", "1 ^ 3 + 4;", &["2: deleted 2..3"]);
}

#[test]
fn an_edit_can_lie_before_the_error() {
    repairs("1, 2, 3];", "[1, 2, 3];", &["1: inserted `[` at 0"]);
}

#[test]
fn several_edits_make_one_repair() {
    let edits = "5: inserted `)` at 5, inserted `)` at 5, inserted `;` at 5";
    repairs("((1+2", "((1 + 2));", &[edits]);
    repairs("1; = = 2;", "1; 2;", &["3: deleted 3..4, deleted 5..6"]);
}

#[test]
fn text_that_is_no_token_is_deleted_as_one() {
    repairs("1 + §$% 2;", "1 + 2;", &["4: deleted 4..8"]);
}

#[test]
fn long_nonsense_is_one_error() {
    let input = format!("let x = (1 + 2 {} let y = 3;", "= ! ? > ".repeat(20));
    let edits = "15: inserted `)` at 14, inserted `;` at 14, deleted 15..174";
    repairs(&input, "let x = (1 + 2); let y = 3;", &[edits]);
}

#[test]
fn a_failed_action_gives_way_to_a_sample() {
    repairs("1 + 99999;", "1 + 0;", &["4: replaced 4..9 by a number"]);
    let edits = [
        "8: deleted 8..16, inserted a name at 16",
        "22: deleted 22..23",
    ];
    repairs("let x = 1 / zero; 2 + ) 3;", "let x = a; 2 + 3;", &edits);
    let edits = ["7: deleted 6..17, inserted a number at 17"];
    repairs("1; do <<2 bad> c> ! 3;", "1; do 0 ! 3;", &edits);
}

#[test]
fn the_error_symbol_stands_for_what_is_dropped_and_skipped() {
    let errors = ["13: skipped 3..16", "24: skipped 22..25"];
    skips(
        "1; let x = 2 = 3; 4; (5 6) + 7;",
        "1; «let x = 2 = 3»; 4; («22..25») + 7;",
        &errors,
    );
    skips("{ 1; ; }", "{ 1; «»; }", &["5: skipped 4..4"]);
    skips(
        "1; do <<2 a> b = c; 3;",
        "1; «do <<2 a> b = c»; 3;",
        &["15: skipped 3..18"],
    );
    skips("1 + (2 / zero);", "1 + («5..13»);", &["5: skipped 5..13"]);
}

#[test]
fn an_outer_place_for_the_error_symbol_can_skip_less() {
    skips("1 + (2 3; (4);", "«1 + (2 3»; (4);", &["7: skipped 0..8"]);
}

#[test]
fn the_error_symbol_changes_nothing_for_parse() {
    for input in ["1; ;", "(", "error;", "( )"] {
        let with = symbol::parse_program(&mut Vec::new(), input);
        let without = statements::parse_program(&mut Vec::new(), input);
        let with = with.map_err(|error| error.to_string());
        assert_eq!(with, without.map_err(|error| error.to_string()));
    }
}
