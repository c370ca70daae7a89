//! The oracle against grammars whose answers can be worked out on paper.

use crate::grammar::{Arm, Associativity, Expr, Grammar, Level, Parameter, Rule};
use crate::termination::{has_self_embedding, outgrows_bound};
use crate::{Outcome, Reference, Verdict, judge};

/// Letters are tokens, digits are rules, `X` is the parameter and `!a` is a guard.
/// `1(ab)` calls rule 1 with a sequence.
fn items(mut text: &str) -> Vec<Expr> {
    let mut found = Vec::new();
    while let Some(first) = text.chars().next() {
        text = &text[1..];
        found.push(match first {
            'X' => Expr::Parameter(0),
            '!' => {
                let refused = items(&text[..1]).remove(0);
                text = &text[1..];
                Expr::Guard(Box::new(refused))
            }
            '0'..='9' => {
                let mut arguments = Vec::new();
                if let Some((inside, rest)) = text.strip_prefix('(').and_then(|t| t.split_once(')'))
                {
                    arguments.push(Expr::sequence(items(inside)));
                    text = rest;
                }
                Expr::Call(first as usize - '0' as usize, arguments)
            }
            _ => Expr::Token(first),
        });
    }
    found
}

/// The first rule is the entry point, and those that mention `X` are macros.
fn grammar(rules: &[&str]) -> Grammar {
    let rule = |(index, text): (usize, &&str)| Rule {
        parameters: Vec::from_iter(text.contains('X').then_some(Parameter::Symbol)),
        is_entry: index == 0,
        arms: text.split('|').map(|arm| Arm::new(items(arm))).collect(),
        ..Rule::default()
    };
    Grammar {
        rules: rules.iter().enumerate().map(rule).collect(),
        precedence: Vec::new(),
    }
}

fn reference(grammar: &Grammar) -> Reference {
    match judge(grammar) {
        Verdict::Deterministic(reference) => reference,
        _ => panic!("refused:\n{grammar}"),
    }
}

fn answer(reference: &Reference, input: &str) -> String {
    match reference.parse(0, input) {
        Outcome::Accepted { .. } => "accepted".into(),
        Outcome::Rejected(at) => format!("{}: {}", at.offset, at.expected().join(" ")),
        Outcome::Endless => "endless".into(),
    }
}

#[test]
fn goto_follows_only_the_instances_that_were_complete() {
    let lists = reference(&grammar(&["1(a)sx|1(b)sy", "|X1(X)"]));
    assert!(lists.needs_merging());
    assert_eq!(answer(&lists, "s"), "1: `x` `y`");
    assert_eq!(answer(&lists, "aasx"), "accepted");
    assert_eq!(answer(&lists, "asy"), "2: `x`");
}

#[test]
fn lr1_is_told_from_lalr1() {
    let crossed = reference(&grammar(&["p1a|p2b|q1b|q2a", "e", "e"]));
    assert!(crossed.needs_splitting() && !crossed.needs_merging());
    assert!(!reference(&grammar(&["p1a|q1b", "e"])).needs_splitting());
}

#[test]
fn a_guard_settles_the_dangling_else() {
    let ambiguous = grammar(&["i0|i0e0|v"]);
    assert!(matches!(judge(&ambiguous), Verdict::Conflict(_)));
    let guarded = reference(&grammar(&["i0!e|i0e0|v"]));
    assert_eq!(answer(&guarded, "iivev"), "accepted");
    assert_eq!(answer(&guarded, "ivevev"), "4: end of input");
}

#[test]
fn a_guard_reaches_past_a_rule_that_matches_nothing() {
    let guarded = reference(&grammar(&["!a12", "|b", "a|c"]));
    assert_eq!(answer(&guarded, "a"), "0: `b` `c`");
    assert_eq!(answer(&guarded, "ba"), "accepted");
}

#[test]
fn nonassoc_makes_the_token_an_error() {
    let mut comparison = grammar(&["0l0|v"]);
    comparison.precedence = vec![vec![Level {
        associativity: Associativity::Neither,
        keys: vec!['l'],
    }]];
    assert_eq!(answer(&reference(&comparison), "vlvlv"), "3: end of input");
}

#[test]
fn refusals_are_told_apart() {
    assert!(matches!(judge(&grammar(&["a0"])), Verdict::DerivesNothing));
    assert!(matches!(
        judge(&grammar(&["01|a", "|b"])),
        Verdict::Cycle(_)
    ));
    let both_empty = grammar(&["1(a)|1(b)", "|X1(X)"]);
    assert!(matches!(judge(&both_empty), Verdict::Conflict(_)));
}

#[test]
fn only_a_growing_cycle_never_ends() {
    for (unused, grows) in [("X|a1(Xb)", true), ("X|a1(X)", false), ("X|a1(ab)", false)] {
        let grammar = grammar(&["s", unused]);
        assert_eq!(has_self_embedding(&grammar), grows, "{grammar}");
        assert_eq!(outgrows_bound(&grammar), grows, "{grammar}");
    }
}
