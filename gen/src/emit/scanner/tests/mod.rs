//! Generated scanners, compiled by rustc and held against the table-driven one.

mod batch;
mod hooks;
mod linear;
mod runs;

use super::{Options, write};
use crate::runtime::scan_hooks;
use crate::scanner::tests::patterns::{self, Pattern};
use crate::scanner::tests::{Fixture, Random, effort, languages, pool};
use crate::scanner::{Memo, Scanner};
use batch::{Batch, Call, Outcome};
use hooks::MadeUp;

/// Shapes that random grammars seldom have.
const SPECIAL: &[&str] = &[
    "",
    "token I = inserted;",
    r#"token A = r"a*b";"#,
    r#"token F = scan { None }; skip scan { None }; token A = r"[ab]+"; skip " "; token I = inserted if end;"#,
    r#"token Two = r"a(ab|ba)*-|b(ba|ab)*b?;"; token Long = r"[ab]{1,120}";"#,
    r#"token Line = r"[^\n\u2028]+"; token Word = r"-[^\s;]*"; token High = r"[^\x00-\x7f]+";"#,
    r#"token Low = r"[a-z][a-z1]*"; token Up = r"[A-Z][A-Z-]*"; token Any = r";[^\x00-\x7f]?[a-zA-Z\x80-\x{10FFFF}]*"; skip r"\s+";"#,
    r#"input bytes; token A = r"a[^\xA9;]*"; token High = r"[\x80-\xFF]" if line_break; skip r"[\s\xE2\x80\xA8]";"#,
];

fn grammars(random: &mut Random) -> Vec<(String, Vec<String>)> {
    let owned = |pieces: &[&str]| pieces.iter().map(|&piece| piece.to_owned()).collect();
    let split = |pieces: &str| pieces.split('|').map(String::from).collect();
    let mut sql = languages::words(300);
    sql.truncate(12);
    sql.extend(split("A|é|1|.|'|-|<|=| | |\n"));
    let mut fixed = vec![
        (languages::json(), split(languages::JSON_PIECES)),
        (languages::sql(300), sql),
        (languages::javascript(), split(languages::JAVASCRIPT_PIECES)),
    ];
    fixed.extend(
        SPECIAL
            .iter()
            .map(|&source| (source.to_owned(), owned(pool::PIECES))),
    );
    // Neighbours get different options.
    let mut grammars: Vec<_> = fixed
        .into_iter()
        .flat_map(|one| [one.clone(), one])
        .collect();
    for _ in 0..10 * effort() {
        for _ in 0..2 {
            grammars.push((pool::Tokens::new(random).source(), owned(pool::PIECES)));
        }
        let token = |n| {
            format!(
                "token T{n} = {} & r\"(?s).+\";\n",
                Pattern::new(random, 2).source()
            )
        };
        grammars.push(((0..3).map(token).collect(), owned(patterns::PIECES)));
    }
    grammars
}

fn by_tables(scanner: &Scanner, options: Options, input: &str, call: &Call) -> Outcome {
    let (input, narrows) = (input.as_bytes(), options.narrows);
    let mut hooks = MadeUp {
        narrows,
        ..MadeUp::default()
    };
    let lexeme = scanner.scan(
        input,
        &call.set,
        call.last_end,
        call.from,
        &mut Memo::default(),
        &mut hooks,
    );
    Outcome {
        lexeme,
        inserted: scanner.inserted_at(input, &call.set, call.last_end, call.from),
        reached_end: hooks.reached_end,
        steps: 0,
    }
}

/// Calls that go through the input with changing candidates, and on after each failure.
fn walk(scanner: &Scanner, options: Options, input: &str, random: &mut Random) -> Vec<Call> {
    let (mut calls, mut last_end, mut from) = (Vec::new(), 0, 0);
    while from <= input.len() && calls.len() < 30 {
        let set = random.set(scanner.terminal_count);
        let call = Call {
            set,
            last_end,
            from,
        };
        let lexeme = by_tables(scanner, options, input, &call).lexeme;
        calls.push(call);
        from = lexeme.end;
        if lexeme.end > lexeme.start {
            last_end = from;
        } else if random.below(3) != 0 {
            from += 1;
            while from < input.len() && !input.is_char_boundary(from) {
                from += 1;
            }
        }
    }
    calls
}

#[test]
fn compiled_scanners_agree_with_the_tables() {
    let mut random = Random::new(effort());
    let mut batch = Batch::default();
    let mut subjects = Vec::new();
    for (index, (source, pieces)) in grammars(&mut random).into_iter().enumerate() {
        let pieces: Vec<_> = pieces.iter().map(String::as_str).collect();
        let options = Options {
            narrows: index % 8 == 5 || index % 16 == 12,
            streams: index % 2 == 1,
            notes_skips: false,
        };
        let scanner = Fixture::new(&source).scanner;
        batch.add_scanner(&scanner, &options);
        let mut cases = Vec::new();
        for round in 0..if source.len() > 1000 { 60 } else { 16 } {
            let input = random.text(&pieces, 12, round % 4 == 0);
            let calls = walk(&scanner, options, &input, &mut random);
            batch.add_calls(input.as_bytes(), &calls);
            cases.push((input.clone() + random.pick(&pieces), input, calls));
        }
        subjects.push((source, scanner, options, cases));
    }

    let mut outcomes = batch.run("agreement");
    let mut settled = 0;
    for (source, scanner, options, cases) in &subjects {
        for (longer, input, calls) in cases {
            for (call, found) in calls.iter().zip(&mut outcomes) {
                let Call {
                    set,
                    last_end,
                    from,
                } = call;
                let context = || {
                    format!("{options:?} {set:?} at {last_end}..{from} of {input:?} in\n{source}")
                };
                let expected = by_tables(scanner, *options, input, call);
                assert_eq!(found.lexeme, expected.lexeme, "{}", context());
                assert_eq!(found.inserted, expected.inserted, "{}", context());
                // On a long input, the memo may know that the end was reached for other candidates.
                let may_reach_end = options.streams && (expected.reached_end || input.len() > 32);
                assert!(may_reach_end || !found.reached_end, "{}", context());
                if options.streams && !found.reached_end && scanner.functions.is_empty() {
                    let later = by_tables(scanner, *options, longer, call);
                    assert_eq!(
                        found.lexeme,
                        later.lexeme,
                        "before {longer:?}: {}",
                        context()
                    );
                    settled += 1;
                }
            }
        }
    }
    assert!(
        settled > 500,
        "only {settled} answers did not depend on the end"
    );
}

#[test]
fn a_grammar_pays_only_for_what_it_uses() {
    let code = write(
        &Fixture::new(&languages::json()).scanner,
        &Options::default(),
    );
    assert!(code.contains("pub struct Memo {}"));
    for absent in [
        "hooks.",
        "fn inserted",
        "mod scan_tables",
        "mod scan_lines",
        "WIDE_FIRSTS",
    ] {
        assert!(!code.contains(absent), "{absent}");
    }
}

#[test]
fn the_code_of_a_large_automaton_stays_small_and_shallow() {
    for source in [
        languages::sql(600),
        r#"token T = r"[ab]*a[ab]{10}";"#.to_owned(),
    ] {
        let code = write(&Fixture::new(&source).scanner, &Options::default());
        let scan = code
            .lines()
            .skip_while(|line| !line.starts_with("pub fn scan"));
        let scan: Vec<_> = scan.take_while(|line| *line != "}").collect();
        assert!((10..1000).contains(&scan.len()), "{} lines", scan.len());
        assert!(
            scan.iter()
                .all(|line| line.len() - line.trim_start().len() < 30)
        );
    }
}
