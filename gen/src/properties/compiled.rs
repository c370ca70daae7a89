//! Compiled parsers against the oracle: values, spans, errors, and which actions run when.

use parlour_oracle::termination::{has_self_embedding, outgrows_bound};
use parlour_oracle::typed::{self, Evaluation, Run};
use parlour_oracle::{Form, Grammar, Outcome, Reference, Verdict, draw, judge};

use super::batch::Batch;
use super::census::Census;
use super::seeds;

const BATCH_SIZE: usize = 40;

/// Prints one line for each input: the log, and then the value or the parts of the error.
const PROGRAM: &str = r#"
mod support;
use support::Show;

macro_rules! check {
    ($parse:path, $inputs:expr) => {
        for input in $inputs {
            let answer = match $parse(input) {
                Ok(value) => value.show(),
                Err(error) => format!("{:?}\t{:?}\t{error}", error.span(), error.expected()),
            };
            println!("{}\t{}", support::take_log().join(" "), answer.replace('\n', " "));
        }
    };
}
"#;

struct Case {
    seed: u64,
    grammar: Grammar,
    reference: Reference,
    /// For each entry point.
    inputs: Vec<Vec<String>>,
}

#[test]
fn compiled_parsers_behave_like_the_oracle() {
    let mut census = Census::default();
    let mut cases = seeds(15).map(draw_case).peekable();
    while cases.peek().is_some() {
        let batch: Vec<_> = cases.by_ref().take(BATCH_SIZE).collect();
        check_batch(&batch, &mut census);
    }
    let shares = [
        ("parsers needing instance merging", 50),
        ("inputs accepted", 300),
        ("inputs accepted after merging", 100),
        ("inputs whose actions waited", 20),
        ("inputs on which an action failed", 10),
        ("inputs rejected", 1000),
    ];
    census.demand("parsers", &shares);
}

/// Compiling is dear, so two seeds in three are spent on grammars in which instances often merge.
fn draw_case(seed: u64) -> Case {
    let attempt = |attempt: u64| {
        let grammar = draw(seed ^ (attempt << 32), Form::Typed);
        if has_self_embedding(&grammar) || outgrows_bound(&grammar) {
            return None;
        }
        let Verdict::Deterministic(reference) = judge(&grammar) else {
            return None;
        };
        let entries = 0..grammar.entries().len();
        let inputs: Vec<_> = entries.map(|entry| reference.inputs(entry, seed)).collect();
        let merges = |input: &&String| {
            matches!(
                reference.parse(0, input),
                Outcome::Accepted { merged: true, .. }
            )
        };
        if !seed.is_multiple_of(3)
            && (!reference.needs_merging() || inputs[0].iter().filter(merges).count() < 3)
        {
            return None;
        }
        Some(Case {
            seed,
            inputs,
            grammar,
            reference,
        })
    };
    (0..1000).find_map(attempt).expect("some grammar is fit")
}

fn check_batch(cases: &[Case], census: &mut Census) {
    let mut batch = Batch::new();
    batch.file("support.rs", typed::SUPPORT);
    let mut calls = String::new();
    for case in cases {
        let module = format!("seed{}", case.seed);
        batch.parser(&module, &typed::print(&case.grammar));
        for (rule, inputs) in case.grammar.entries().into_iter().zip(&case.inputs) {
            let name = case.grammar.name(rule).to_lowercase();
            calls += &format!("check!({module}::parse_{name}, {inputs:?});\n");
        }
    }
    let output = batch.run(&format!("{PROGRAM}fn main() {{\n{calls}}}\n"));
    let mut lines = output.lines();
    for case in cases {
        census.count("parsers");
        census.count_if(
            case.reference.needs_merging(),
            "parsers needing instance merging",
        );
        for (entry, inputs) in case.inputs.iter().enumerate() {
            for input in inputs {
                let line = lines.next().expect("a line for each input");
                if let Err(fault) = check_answer(case, entry, input, line, census) {
                    let (seed, text) = (case.seed, typed::print(&case.grammar));
                    panic!("seed {seed}, entry {entry}, {input:?}: {fault}\ngot {line}\n{text}");
                }
            }
        }
    }
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn check_answer(
    case: &Case,
    entry: usize,
    input: &str,
    line: &str,
    census: &mut Census,
) -> Result<(), String> {
    let fields: Vec<_> = line.split('\t').collect();
    let log: Vec<_> = fields[0].split_whitespace().collect();
    let answer = &fields[1..];
    match case.reference.parse(entry, input) {
        Outcome::Accepted { derivation, merged } => {
            let evaluation = typed::evaluate(&case.grammar, &derivation);
            let is_in_order = check_log(&evaluation.runs, &log)?;
            require(is_in_order || merged, || "actions ran out of order".into())?;
            census.count_if(!is_in_order, "inputs whose actions waited");
            if evaluation.runs.iter().any(|run| run.fails) {
                census.count("inputs on which an action failed");
                return check_failure(&evaluation, &log, answer);
            }
            census.count("inputs accepted");
            census.count_if(merged, "inputs accepted after merging");
            require(log.len() == evaluation.runs.len(), || {
                "an action did not run".into()
            })?;
            require(answer == [&evaluation.value], || {
                format!("wanted {}", evaluation.value)
            })
        }
        // An action may fail before the parser has seen the mistake.
        Outcome::Rejected(rejection)
            if is_failure_of(log.last().copied(), answer)
                && end_of(answer[0]) < rejection.offset =>
        {
            Ok(())
        }
        Outcome::Rejected(rejection) => {
            census.count("inputs rejected");
            let span = rejection.offset..input.len().min(rejection.offset + 1);
            let wanted = [format!("{span:?}"), format!("{:?}", rejection.expected())];
            require(answer.len() == 3 && answer[..2] == wanted, || {
                format!("wanted {wanted:?}")
            })
        }
        Outcome::Endless => require(answer.len() == 3, || "wanted an error".into()),
    }
}

/// Demands that only actions of the winning instances ran, none of them twice. Tells whether they
/// ran in the order of the derivation, inline rules aside.
fn check_log(runs: &[Run], log: &[&str]) -> Result<bool, String> {
    let mut waiting: Vec<_> = runs.iter().collect();
    let mut is_in_order = true;
    for label in log {
        let position = waiting.iter().position(|run| run.label == *label);
        let position = position.ok_or_else(|| format!("{label} ran, or ran again"))?;
        let run = waiting.remove(position);
        is_in_order &= run.is_inline || waiting[..position].iter().all(|run| run.is_inline);
    }
    Ok(is_in_order)
}

fn end_of(span: &str) -> usize {
    let (_, end) = span.split_once("..").expect("a range");
    end.parse().expect("an offset")
}

fn is_failure_of(label: Option<&str>, answer: &[&str]) -> bool {
    let (Some(label), [_, _, message]) = (label, answer) else {
        return false;
    };
    message.ends_with(&format!("failed {label}"))
}

/// The first action that fails ends the parse, with its message at its span.
fn check_failure(evaluation: &Evaluation, log: &[&str], answer: &[&str]) -> Result<(), String> {
    let run = |label: &&str| evaluation.runs.iter().find(|run| run.label == *label);
    let failed: Vec<_> = log.iter().filter_map(run).filter(|run| run.fails).collect();
    let [failed] = failed[..] else {
        return Err(format!("{} failing actions ran", failed.len()));
    };
    let is_reported = log.last() == Some(&failed.label.as_str())
        && is_failure_of(Some(&failed.label), answer)
        && answer[0] == format!("{:?}", failed.span);
    require(is_reported, || {
        format!("wanted the error of {}", failed.label)
    })
}
