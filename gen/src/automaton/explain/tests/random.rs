//! Holds the examples of random grammars against a naive count of derivations.

use parlour_oracle::{Form, Verdict, count_derivations, draw, judge, termination};

use super::{inputs, reports};

#[test]
fn every_example_is_true() {
    let cases = std::env::var("PARLOUR_CASES").map_or(150, |text| text.parse().unwrap());
    let (mut ambiguous, mut forked, mut bare) = (0, 0, 0);
    for seed in 0..cases {
        let grammar = draw(seed, Form::Plain);
        if termination::has_self_embedding(&grammar)
            || !matches!(judge(&grammar), Verdict::Conflict(_))
        {
            continue;
        }
        let text = grammar.to_string();
        let reports = reports(&text);
        assert!(!reports.is_empty(), "seed {seed}:\n{text}");
        for report in &reports {
            let context = format!("seed {seed}:\n{text}\n{report:#?}");
            match &inputs(report)[..] {
                [input] => {
                    assert_eq!(count_derivations(&grammar, input), 2, "{context}");
                    ambiguous += 1;
                }
                [first, second] => {
                    assert_ne!(first, second, "{context}");
                    assert_ne!(count_derivations(&grammar, first), 0, "{context}");
                    assert_ne!(count_derivations(&grammar, second), 0, "{context}");
                    forked += 1;
                }
                _ => bare += 1,
            }
        }
    }
    println!("{ambiguous} ambiguities, {forked} pairs of inputs, {bare} without an example");
    assert!(ambiguous > 0 && forked > 0);
    assert!(
        20 * bare <= ambiguous + forked,
        "{bare} reports lack an example"
    );
}
