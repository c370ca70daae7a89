//! The general parser against a naive count of derivations, and against the deterministic parser.

use parlour_oracle::termination::has_self_embedding;
use parlour_oracle::{Form, Verdict, draw, judge};

use super::General;
use super::naive::{Cfg, Counts, ENDLESS, LONGEST_INPUT, inputs};
use crate::runtime::error::ErrorKind;
use crate::testing::compile;
use crate::util::Set;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PARLOUR_CASES").map_or(usual, |cases| cases.parse().expect("a number"))
}

#[test]
fn verdicts_counts_and_errors_are_those_of_the_definition() {
    let (mut grammars, mut with_cycles, mut with_hidden, mut unique, mut ambiguous) =
        (0, 0, 0, 0, 0);
    for seed in seeds(250) {
        let cfg = Cfg::draw(seed);
        let counts = Counts::new(&cfg);
        if !counts.begins('A', "") {
            continue;
        }
        let general = General::new(&cfg.print());
        for input in inputs() {
            check(
                &general,
                &counts,
                &input,
                &format!("{input:?} under\n{}", cfg.print()),
            );
            unique += usize::from(counts.of('A', &input) == 1);
            ambiguous += usize::from((2..ENDLESS).contains(&counts.of('A', &input)));
        }
        grammars += 1;
        with_cycles += usize::from(
            inputs()
                .iter()
                .any(|input| counts.of('A', input) == ENDLESS),
        );
        with_hidden += usize::from(cfg.has_hidden_left_recursion(&counts));
    }
    println!("{grammars} grammars: {with_cycles} cyclic, {with_hidden} hidden-left-recursive");
    println!("inputs: {unique} with one reading, {ambiguous} with several");
    assert!(with_cycles > grammars / 20 && with_hidden > grammars / 20);
    assert!(unique > grammars && ambiguous > grammars / 2);
}

fn check(general: &General, counts: &Counts, input: &str, case: &str) {
    let wanted = counts.of('A', input);
    assert_eq!(
        general.count(input),
        (wanted != ENDLESS).then_some(wanted.into()),
        "{case}"
    );
    let readings = general.with_forest(input, |mut forest| {
        let next = || {
            forest
                .next_reading()
                .map(|reading| general.trace(&reading, &forest.tokens))
        };
        Vec::from_iter(std::iter::from_fn(next).take(20))
    });
    let readings = readings.unwrap_or_default();
    assert_eq!(
        Set::from_iter(&readings).len() as u64,
        wanted.min(20),
        "{case}"
    );
    match (general.parse(0, input), wanted) {
        (Ok(trace), 1) => assert_eq!(trace, readings[0], "{case}"),
        (Err(error), 2..) => assert_eq!(error.kind(), ErrorKind::Ambiguous, "{case}"),
        (Err(error), 0) => {
            let viable = (0..=input.len()).rfind(|&end| counts.begins('A', &input[..end]));
            assert_eq!(Some(error.span().start), viable, "{case}");
            let prefix = &input[..error.span().start];
            let goes_on = |token: &str| counts.begins('A', &(prefix.to_string() + token));
            let possible = [
                ("`a`", goes_on("a")),
                ("`b`", goes_on("b")),
                ("end of input", counts.of('A', prefix) > 0),
            ];
            let expected = Vec::from_iter(possible.iter().filter(|each| each.1).map(|each| each.0));
            assert!(
                prefix.len() == LONGEST_INPUT || error.expected() == expected,
                "{error}: {case}"
            );
        }
        (outcome, _) => panic!("{outcome:?} for {wanted} readings of {case}"),
    }
}

#[test]
fn precedence_and_guards_leave_what_they_leave_to_lr() {
    let (mut with_precedence, mut with_guards) = (0, 0);
    for seed in seeds(250) {
        let grammar = draw(seed, Form::Plain);
        if has_self_embedding(&grammar) {
            continue;
        }
        let Verdict::Deterministic(reference) = judge(&grammar) else {
            continue;
        };
        // Precedence also weighs items that only meet because their instances reduce together.
        if reference.needs_merging() && reference.uses_precedence() {
            continue;
        }
        with_precedence += usize::from(reference.uses_precedence());
        with_guards += usize::from(reference.has_guards());
        let text = grammar.to_string();
        let deterministic = compile(&text).unwrap();
        let general = General::new(&text.replace("start ", "#[general] start "));
        for input in reference.inputs(0, seed) {
            let (wanted, got) = (
                deterministic.parse(0, &input).err(),
                general.parse(0, &input).err(),
            );
            assert_eq!(
                got.is_some(),
                wanted.is_some(),
                "{got:?} on {input:?} under\n{text}"
            );
            // Where precedence leaves a dead end, the general parser sees it sooner.
            if let (Some(wanted), Some(got), false) = (wanted, got, reference.uses_precedence()) {
                let got = (got.span().start, got.expected());
                assert_eq!(
                    got,
                    (
                        wanted.offset,
                        &Vec::from_iter(wanted.expected.iter().map(String::as_str))[..]
                    ),
                    "{input:?}\n{text}"
                );
            }
        }
    }
    assert!(
        with_precedence >= 3 && with_guards >= 10,
        "{with_precedence} {with_guards}"
    );
}
