//! What holds for recovery on any input: seeded programs with a few tokens changed.

use std::ops::Range;

use super::{statements, symbol};

/// `#` is a number and `@` a name, each of which gets digits of its own.
const PIECES: [&str; 26] = [
    "#",
    "@",
    "let",
    "=",
    ";",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    ",",
    "+",
    "/",
    "^",
    "do",
    "<",
    ">",
    "!",
    "?",
    "/ zero",
    "bad",
    "99999",
    "§",
    "\r\n",
    ", 0 , 0 ,",
];
const STATEMENTS: [&str; 8] = [
    "let @ = # + @ / # ;",
    "{ # ; { @ ^ # ^ @ ; } }",
    "[ # , ( @ + # ) , [ ] ] + @ ;",
    "do < < # @ > @ > !",
    "do < # @ > ?",
    "( ( # ) / @ ) ;",
    "[ # , # , @ ] / @ ;",
    "{ let @ = [ @ ] ; do # ! }",
];

/// A program, and the span of each number that it holds.
fn draw(seed: u64) -> (String, Vec<(u32, Range<usize>)>) {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
    let mut below = |bound: usize| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 16) as usize % bound
    };
    let mut pieces = Vec::new();
    // Some are longer than the stretch by which actions lag.
    for _ in 0..if seed.is_multiple_of(50) {
        70
    } else {
        below(5)
    } {
        pieces.extend(STATEMENTS[below(STATEMENTS.len())].split(' '));
    }
    for _ in 0..below(6) {
        let at = below(pieces.len() + 1);
        let end = pieces.len().min(at + below(2));
        pieces.splice(at..end, (below(3) > 0).then(|| PIECES[below(PIECES.len())]));
    }
    let (mut text, mut numbers) = (String::new(), Vec::new());
    for (number, piece) in (1..).zip(pieces) {
        let start = text.len();
        match piece {
            "#" => text += &number.to_string(),
            "@" => text += &format!("n{number}"),
            _ => text += piece,
        }
        numbers.extend(matches!(piece, "#" | "@").then_some((number, start..text.len())));
        text.push(' ');
    }
    (text, numbers)
}

/// Those of a value, but for samples and for what `error` stands for.
fn numbers_in(value: &str) -> Vec<u32> {
    let outside = value.split(['«', '»']).step_by(2);
    let runs = outside.flat_map(|part| part.split(|character: char| !character.is_ascii_digit()));
    let numbers = runs.filter_map(|digits| digits.parse().ok());
    numbers.filter(|&number| number != 0).collect()
}

macro_rules! properties {
    ($test:ident, $parser:ident) => {
        #[test]
        fn $test() {
            let (mut correct, mut several, mut failed) = (0, 0, 0);
            for seed in 0..1_500 {
                let (input, numbers) = draw(seed);
                let mut shifted = Vec::new();
                let recovered = $parser::recover_program(&mut shifted, &input);
                let errors = &recovered.errors;
                let about = format!("{input:?} gave {recovered:?}");
                let value = recovered.value.as_ref().expect(&about);

                match $parser::parse_program(&mut Vec::new(), &input) {
                    Ok(parsed) => assert!(errors.is_empty() && parsed == *value, "{about}"),
                    Err(first) if errors[0].to_string() == first.to_string() => {
                        assert_eq!(errors[0].span(), first.span(), "{about}");
                    }
                    // A repair came before the action could run.
                    Err(first) => {
                        let mut edits = errors.iter().flat_map(|error| error.repair());
                        assert_eq!(first.kind(), $parser::ErrorKind::Action, "{about}");
                        assert!(
                            edits.any(|edit| edit.span().start <= first.span().end + 8),
                            "{about}"
                        );
                    }
                }
                assert!(
                    errors.is_sorted_by_key(|error| error.span().start),
                    "{about}"
                );
                assert!(
                    errors.iter().all(|error| input.get(error.span()).is_some()),
                    "{about}"
                );

                shifted.retain(|number| (1..99_999).contains(number));
                assert!(
                    shifted.is_sorted_by(|a, b| a < b),
                    "an action ran twice: {about}"
                );
                // A value that was dropped from the wrong stack would be out of place.
                let edits = Vec::from_iter(errors.iter().flat_map(|error| error.repair()));
                let is_kept = |span: &Range<usize>| {
                    !edits.iter().any(|edit| edit.span().contains(&span.start))
                };
                let kept = numbers.iter().filter(|(_, span)| is_kept(span));
                assert_eq!(
                    numbers_in(value),
                    Vec::from_iter(kept.map(|each| each.0)),
                    "{about}"
                );
                if !value.contains('«') {
                    assert!(
                        $parser::parse_program(&mut Vec::new(), value).is_ok(),
                        "{about}"
                    );
                }

                correct += usize::from(errors.is_empty());
                several += usize::from(errors.len() > 1);
                failed += usize::from(
                    errors
                        .iter()
                        .any(|error| error.kind() == $parser::ErrorKind::Action),
                );
            }
            assert!(
                correct > 100 && several > 100 && failed > 20,
                "{correct}, {several}, {failed}"
            );
        }
    };
}

properties!(repairs_keep_all_that_they_do_not_edit, statements);
properties!(the_error_symbol_drops_only_what_it_stands_for, symbol);
