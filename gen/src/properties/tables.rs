//! The packed, merged tables against canonical LR(1) and Earley's algorithm: which grammars are
//! refused and why, which inputs are accepted, their derivations, and where errors are found.

use std::panic::{self, AssertUnwindSafe};

use parlour_oracle::termination::{has_self_embedding, outgrows_bound};
use parlour_oracle::{self as oracle, Form, Grammar, Outcome, Reference, Verdict};

use super::census::Census;
use super::seeds;
use crate::diagnostic::{Diagnostic, Kind};
use crate::testing::{TestParser, Tree, compile};

/// Keeps runaway grammars quick. The oracle gives up well below both limits.
const SETTINGS: &str = "#![instance_limit = 3000]\n#![state_limit = 8000]\n";

/// Enough to show the kinds of fault that there are.
const MOST_FAILURES: usize = 8;

struct Disagreement {
    /// Shrinking keeps this the same.
    class: String,
    detail: String,
}

type Checked = Result<(), Disagreement>;

#[test]
fn tables_behave_like_the_oracle() {
    let mut census = Census::default();
    let mut failures = Vec::new();
    for seed in seeds(1) {
        let grammar = oracle::draw(seed, Form::Plain);
        if let Err(found) = check_caught(&grammar, seed, &mut census) {
            failures.push(explain(grammar, seed, found));
        }
        if failures.len() == MOST_FAILURES {
            break;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let shares = [
        ("deterministic", 35),
        ("deterministic, needing instance merging", 8),
        ("deterministic, needing state splitting", 3),
        ("deterministic, needing precedence", 3),
        ("deterministic, with guards", 6),
        ("deterministic, higher-order", 1),
        ("deterministic, with over 32 combinations", 1),
        ("refused: conflict", 15),
        ("refused: self-embedding", 1),
        ("inputs accepted", 150),
        ("inputs accepted after merging", 15),
        ("inputs rejected", 500),
    ];
    census.demand("grammars", &shares);
}

fn explain(grammar: Grammar, seed: u64, found: Disagreement) -> String {
    let again = |grammar: &Grammar| check_caught(grammar, seed, &mut Census::default()).err();
    let is_alike = |grammar: &Grammar| again(grammar).is_some_and(|d| d.class == found.class);
    let small = oracle::shrink(grammar, is_alike);
    let Disagreement { class, detail } = again(&small).unwrap_or(found);
    format!("seed {seed}: {class}\n{small}{detail}\n")
}

/// A panic is shrunk like any other disagreement.
fn check_caught(grammar: &Grammar, seed: u64, census: &mut Census) -> Checked {
    let checked = panic::catch_unwind(AssertUnwindSafe(|| check(grammar, seed, census)));
    checked.unwrap_or_else(|payload| {
        let literal = payload.downcast_ref::<&str>().map(|text| text.to_string());
        let detail = payload.downcast_ref::<String>().cloned().or(literal);
        Err(Disagreement {
            class: "panic".into(),
            detail: detail.unwrap_or_default(),
        })
    })
}

fn check(grammar: &Grammar, seed: u64, census: &mut Census) -> Checked {
    census.count("grammars");
    let compiled = compile(&format!("{SETTINGS}{grammar}"));
    if has_self_embedding(grammar) && !grammar.is_higher_order() {
        census.count("refused: self-embedding");
        return expect_refusal(&compiled, Kind::SelfEmbedding);
    }
    // Higher-order growth in a part that is never expanded may be noticed or not.
    let is_refused_as = |kind| expect_refusal(&compiled, kind).is_ok();
    if (is_refused_as(Kind::SelfEmbedding) || is_refused_as(Kind::Limit))
        && (has_self_embedding(grammar) || outgrows_bound(grammar))
    {
        census.count("refused: higher-order growth");
        return Ok(());
    }
    let (outcome, kind) = match oracle::judge(grammar) {
        Verdict::TooLarge => {
            census.count("too large for the oracle");
            return Ok(());
        }
        Verdict::DerivesNothing => ("refused: derives nothing", Kind::DerivesNothing),
        Verdict::Cycle(_) => ("refused: derives itself", Kind::Conflict),
        Verdict::Conflict(_) if has_too_many_states(&compiled) => {
            ("refused: conflict, but for its size", Kind::Limit)
        }
        Verdict::Conflict(_) => ("refused: conflict", Kind::Conflict),
        Verdict::Deterministic(reference) => {
            let parser = compiled.map_err(|found| refusal("a parser", &found))?;
            count_features(grammar, &reference, &parser, census);
            return compare_parsers(grammar, &reference, &parser, seed, census);
        }
    };
    census.count(outcome);
    expect_refusal(&compiled, kind)
}

/// Conflicts are looked for once all states are built, so the limit may come first.
fn has_too_many_states(compiled: &Result<TestParser, Vec<Diagnostic>>) -> bool {
    let mut diagnostics = compiled.as_ref().err().into_iter().flatten();
    diagnostics.any(|found| found.helps.iter().any(|help| help.contains("state_limit")))
}

fn expect_refusal(compiled: &Result<TestParser, Vec<Diagnostic>>, kind: Kind) -> Checked {
    match compiled {
        Err(found) if found.iter().any(|diagnostic| diagnostic.kind == kind) => Ok(()),
        Err(found) => Err(refusal(&format!("{kind:?}"), found)),
        Ok(_) => Err(Disagreement {
            class: format!("wanted {kind:?}, got a parser"),
            detail: String::new(),
        }),
    }
}

fn refusal(wanted: &str, found: &[Diagnostic]) -> Disagreement {
    let is_error = |diagnostic: &&Diagnostic| !matches!(diagnostic.kind, Kind::Warning(_));
    let first = found.iter().find(is_error).expect("a refusal has an error");
    Disagreement {
        class: format!("wanted {wanted}, got {:?}", first.kind),
        detail: format!("{} {:?}", first.message, first.notes),
    }
}

fn count_features(grammar: &Grammar, oracle: &Reference, parser: &TestParser, census: &mut Census) {
    let features = [
        (true, "deterministic"),
        (
            oracle.needs_merging(),
            "deterministic, needing instance merging",
        ),
        (
            oracle.needs_splitting(),
            "deterministic, needing state splitting",
        ),
        (
            oracle.uses_precedence(),
            "deterministic, needing precedence",
        ),
        (oracle.has_guards(), "deterministic, with guards"),
        (
            oracle.merges_many_combinations(),
            "deterministic, merging over 32 combinations",
        ),
        (
            oracle.has_many_combinations(),
            "deterministic, with over 32 combinations",
        ),
        (grammar.is_higher_order(), "deterministic, higher-order"),
        (
            grammar.entries().len() > 1,
            "deterministic, with several entry points",
        ),
        (
            parser.stat("merged_reductions") > 0,
            "tables with merged reductions",
        ),
        (parser.stat("split_states") > 0, "tables with split states"),
    ];
    for (holds, feature) in features {
        census.count_if(holds, feature);
    }
}

fn compare_parsers(
    grammar: &Grammar,
    reference: &Reference,
    parser: &TestParser,
    seed: u64,
    census: &mut Census,
) -> Checked {
    for entry in 0..grammar.entries().len() {
        for input in reference.inputs(entry, seed) {
            let found = parser.parse(entry, &input).map(translate);
            let found = found.map_err(|failure| (failure.offset, failure.expected));
            let wanted = match reference.parse(entry, &input) {
                Outcome::Accepted { derivation, merged } => {
                    census.count("inputs accepted");
                    census.count_if(merged, "inputs accepted after merging");
                    Ok(derivation.tree(grammar))
                }
                Outcome::Rejected(rejection) => {
                    census.count("inputs rejected");
                    Err((rejection.offset, rejection.expected()))
                }
                Outcome::Endless if found.is_err() => continue,
                Outcome::Endless => Err((input.len(), Vec::new())),
            };
            if found != wanted {
                let name = |accepts| if accepts { "a tree" } else { "an error" };
                return Err(Disagreement {
                    class: format!(
                        "wanted {}, got {}",
                        name(wanted.is_ok()),
                        name(found.is_ok())
                    ),
                    detail: format!(
                        "entry {entry}, {input:?}:\nwanted {wanted:?}\n   got {found:?}"
                    ),
                });
            }
        }
    }
    Ok(())
}

fn translate(tree: Tree) -> oracle::Tree {
    match tree {
        Tree::Token(text) => oracle::Tree::Token(text),
        Tree::Node {
            rule,
            arm,
            children,
        } => oracle::Tree::Node {
            rule,
            arm,
            children: children.into_iter().map(translate).collect(),
        },
    }
}
