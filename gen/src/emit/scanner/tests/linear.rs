//! Inputs on which a plain longest-match scanner takes quadratic time.

use super::batch::{Batch, Call};
use crate::emit::scanner::Options;
use crate::runtime::lexeme::{END, NO_MATCH};
use crate::scanner::Memo;
use crate::scanner::tests::{Fixture, languages};

/// A grammar, the sets of candidates that take turns, and an input as (head, repeated, tail).
type Trap = (&'static str, &'static [&'static str], [&'static str; 3]);

#[rustfmt::skip]
const TRAPS: &[Trap] = &[
    (r#"token A = r"[a]"; token B = r"a*b";"#, &["*"], ["", "a", ""]),
    (r#"token A = r"[é]"; token B = r"(ééé)*b"; token C = r"é*c";"#, &["A B", "A C", "A", "*"], ["", "é", "."]),
    (r#"token A = r"[a]"; token B = r"a*b"; token C = r"a*c";"#, &["A C"], ["", "a", "b"]),
    (r#"token A = r"[a]"; token Run = r"a+";"#, &["A"], ["", "a", ""]),
    (r#"token A = r"[a]"; token Run = r"a+" if next(";");"#, &["*"], ["", "a", "."]),
    (r#"token A = r"[a]"; token Run = r"a+" except r"a+a";"#, &["*"], ["", "a", "."]),
    (r#"token Op = r"[/*]"; skip " "; skip "/*" .. "*/";"#, &["*"], ["", "/* ", ""]),
    (r#"token A = "a"; token Any = r"[ab]"; token Name = r"a|a+b";"#, &["A Any"], ["", "a", "b"]),
    (r#"token A = "a"; token Any = r"[a.]"; token Name = r"a|a+b";"#, &["A Any"], ["", "a", "."]),
    (r#"token A = "a"; skip " " if !line_break;"#, &["*"], ["a", " ", "a"]),
    (r#"token A = "a"; token Mark = " !" if line_break; skip " " | "!";"#, &["*"], ["a", " !", "a"]),
    (r#"token Open = r"'[^']*'"; token Gap = inserted; token A = r"[a]";"#, &["Open Gap"], ["'", "a", ""]),
];

/// The calls of a parser that takes `count` tokens, or all there are.
fn calls(fixture: &Fixture, sets: &[&str], input: &str, count: usize) -> Vec<Call> {
    let (mut calls, mut memo, mut at) = (Vec::new(), Memo::default(), 0);
    for names in sets.iter().cycle().take(count) {
        let set = fixture.set(names);
        let lexeme = (fixture.scanner).scan(input.as_bytes(), &set, at, at, &mut memo, &mut ());
        calls.push(Call {
            set,
            last_end: at,
            from: at,
        });
        if matches!(lexeme.terminal, END | NO_MATCH) {
            break;
        }
        at = lexeme.end;
    }
    calls
}

#[test]
fn four_times_the_input_takes_four_times_the_steps() {
    let mut batch = Batch::default();
    let mut counts = Vec::new();
    let large = languages::sql(300).replace("\\x80-\\x{10FFFF}", "");
    let large: &str = (large + r#"token A = r"[a]"; token B = r"a*~";"#).leak();
    let traps = TRAPS
        .iter()
        .copied()
        .chain([(large, &["A B"][..], ["", "a", ""])]);
    for (index, (source, sets, [head, repeated, tail])) in traps.enumerate() {
        let fixture = Fixture::new(source);
        let options = Options {
            narrows: false,
            notes_skips: false,
            streams: index % 4 == 2,
        };
        batch.add_scanner(&fixture.scanner, &options);
        let sizes = [400, 1600].map(|size| {
            let input = [head, &repeated.repeat(size), tail].concat();
            let calls = calls(&fixture, sets, &input, 2 * size);
            batch.add_calls(input.as_bytes(), &calls);
            calls.len()
        });
        counts.push((source, sizes));
    }
    let mut outcomes = batch.run("linear");
    for (source, sizes) in counts {
        let [small, large]: [usize; 2] =
            sizes.map(|calls| outcomes.by_ref().take(calls).map(|o| o.steps).sum());
        assert!(
            small >= 400 && large <= 5 * small,
            "{small} and {large} steps for {source}"
        );
    }
}
