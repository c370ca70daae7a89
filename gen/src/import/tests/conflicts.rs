use super::{Conflicts, Trial, attempt, messages};
use crate::import::first_fault;

const DANGLING_ELSE: &str = "%token IF ELSE\n%%\ns: IF s | IF s ELSE s | 'x';";
const LAST_TOKEN: &str = "%left '+'\n%%\ne: e '+' '!' e | e '+' e | 'x';";
const UNSAID: &str = "%precedence '+'\n%precedence '*'\n%%\ne: e '+' e | e '*' e | 'x';";

#[test]
fn precedence_is_carried_over() {
    let trial = Trial::new(
        "%nonassoc '<'\n%left '-'\n%precedence NEG\n%right '^'\n%%
        e: e '<' e | e '-' e | e '^' e | '-' e %prec NEG | 'x';",
    );
    assert_eq!(trial.warnings, "");
    assert_eq!(trial.grouped("-x-x-x^x^x"), "[[[- x] - x] - [x ^ [x ^ x]]]");
    trial.judges(&["x<x"], &["x<x<x"]);
}

#[test]
fn a_shift_wins_by_default() {
    let trial = Trial::new(DANGLING_ELSE);
    trial.warns("shift/reduce conflict before `ELSE`\n --> test.y:3:4");
    trial.warns("1 shift/reduce, 0 reduce/reduce");
    trial.writes(&["IF s !ELSE,"]);
    assert_eq!(trial.grouped("IF IF x ELSE x"), "[IF [IF x ELSE x]]");
}

#[test]
fn a_last_token_without_a_level_leaves_the_alternative_without_one() {
    let trial = Trial::new(LAST_TOKEN);
    trial.warns("1 shift/reduce");
    assert_eq!(trial.grouped("x+!x+x"), "[x + ! [x + x]]");
    let explicit = Trial::new("%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'x';");
    assert_eq!(explicit.grouped("x+x+x"), "[x + [x + x]]");
}

#[test]
fn a_tie_under_precedence_is_a_conflict() {
    let trial = Trial::new(UNSAID);
    trial.warns("2 shift/reduce");
    assert_eq!(trial.grouped("x*x+x+x"), "[[x * x] + [x + x]]");
}

#[test]
fn kept_conflicts_are_still_there() {
    for yacc in [
        DANGLING_ELSE,
        LAST_TOKEN,
        UNSAID,
        "%%\ns: a | b; a: 'x'; b: 'x';",
    ] {
        let imported = attempt(yacc, Conflicts::Keep);
        assert!(messages(&imported).contains("without `--keep-conflicts`"));
        let fault = first_fault(&imported.text.unwrap());
        assert!(
            fault.is_some_and(|fault| fault.contains("conflict")),
            "{yacc}"
        );
    }
}

#[test]
fn a_middle_action_can_make_a_conflict() {
    let trial = Trial::new("%%\ns: 'a' { one(); } 'b' 'c' | 'a' 'b' 'd';");
    trial.warns("test.y:2:8");
    trial.judges(&["abd"], &["abc"]);
}

#[test]
fn the_earlier_alternative_wins_only_where_both_meet() {
    let trial = Trial::new("%%\ns: a '.' '1' | b '.' '2' | '-' b '.'; a: 'x'; b: 'x';");
    trial.warns("0 shift/reduce, 1 reduce/reduce");
    trial.writes(&["\nb_2 {"]);
    trial.judges(&["x.1", "-x."], &["x.2"]);
}

#[test]
fn a_conflict_of_lalr_alone_is_told_and_left() {
    let trial = Trial::new("%%\ns: '1' a '.' | '1' b ',' | '2' a ',' | '2' b '.'; a: 'x'; b: 'x';");
    trial.warns("only LALR(1)");
    trial.judges(&["1x.", "1x,", "2x.", "2x,"], &[]);
}

#[test]
fn a_loop_that_yacc_never_takes_is_cut() {
    let trial = Trial::new("%%\ns: l '.' i; l: %empty | l i; i: %empty | 'x';");
    trial.warns("may accept more");
    trial.writes(&["// yacc never reduces: ()"]);
    trial.judges(&[".", "xx.", "x.x"], &[".xx"]);
}

#[test]
fn what_cannot_be_matched_is_told() {
    let inverted = "%left '.'\n%%\ns: a '.' | b '.' '.' | 'x' '.' '!'; a: 'x'; b: 'x' %prec '.';";
    Trial::new(inverted).warns("not exact before `'.'`");

    // Twelve places each need another guard, far down a chain of rules.
    let places = (0..12).map(|n| format!("\"p{n}\" c0 t | \"p{n}\" a{n} \"t{n}\""));
    let rivals = (0..12).map(|n| format!("a{n}: 'x';"));
    let tails = (0..12).map(|n| format!("\"t{n}\""));
    let chain = (0..80).map(|n| format!("c{n}: c{};", n + 1));
    let wide = format!(
        "%%\ns: {}; t: {}; {} {} c80: 'x';",
        Vec::from_iter(places).join("|"),
        Vec::from_iter(tails).join("|"),
        String::from_iter(rivals),
        String::from_iter(chain),
    );
    Trial::new(&wide).warns("too many copies");

    let endless = attempt("%start s\n%%\na: a | 'x'; s: a;", Conflicts::Settle);
    assert!(messages(&endless).contains("does not build"));
}
