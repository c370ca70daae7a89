//! Large grammars, and grammars whose examples would be huge.

use super::{check, inputs, only_report, reports};

#[test]
fn hundreds_of_conflicts_between_operators_are_one_report() {
    let arms = String::from_iter((0..40).map(|n| format!(r#"E "op{n}" E, "#)));
    let report = only_report(&format!(r#"skip " "; start E {{ {arms} "n" }}"#));
    assert_eq!(inputs(&report), ["n op0 n op0 n"]);
}

#[test]
fn hundreds_of_causes_are_cut_short() {
    let starts = String::from_iter((0..200).map(|n| format!(r#""k{n}" E{n}, "#)));
    let rules = String::from_iter((0..200).map(|n| format!(r#"E{n} {{ E{n} "+" E{n}, "n" }}"#)));
    let reports = reports(&format!("start S {{ {starts} }} {rules}"));
    assert_eq!(reports.len(), 10);
    assert!(reports.iter().all(|report| inputs(report).len() == 1));
    assert!(
        reports[9]
            .notes
            .iter()
            .any(|note| note.ends_with("not shown: 190"))
    );
}

#[test]
fn a_long_chain_of_rules_is_elided() {
    let chain = String::from_iter((0..2_000).map(|n| format!("R{n} = R{};", n + 1)));
    let report = only_report(&format!(
        r#"start S = R0; {chain} R2000 {{ "-" R0, "-" "n", "n" }}"#
    ));
    assert_eq!(inputs(&report), ["-n"]);
    assert!(report.notes.concat().len() < 500, "{report:#?}");
}

#[test]
fn an_example_of_exponential_size_is_left_out() {
    let doubling = String::from_iter((0..70).map(|n| format!("R{n} = R{0} R{0};", n + 1)));
    for last in [r#""a""#, "()"] {
        for start in [r#"R0 E"#, r#"E R0"#] {
            let rest = r#"E { E "+" E, "n" }"#;
            let reports = reports(&format!(
                "start S = {start}; {doubling} R70 = {last}; {rest}"
            ));
            assert!(reports.iter().any(|report| inputs(report).is_empty()));
        }
    }
}

#[test]
fn a_wrong_alternative_in_javascript_gives_few_reports_that_point_at_it() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../example-js/grammar");
    let names = ["es5.plr", "statements.plr", "expressions.plr", "tokens.plr"];
    let texts = names.map(|name| std::fs::read_to_string(format!("{folder}/{name}")).unwrap());
    for (rule, alternative) in [
        ("Statement", r#""if" Condition Statement"#),
        ("Statement", r#"Expression<"in">"#),
        ("Statement", "Statement Statement"),
        ("Primary", "()"),
        ("Primary", r#"Identifier "=>" Assignment<"in">"#),
        ("Primary", r#""(" SepList<",", Identifier> ")" "=>" Body"#),
        ("Prefixed", r#"Prefixed "**" Prefixed"#),
        ("Expression<In>", "Expression<In> Expression<In>"),
    ] {
        let main = format!(r#"import "es5.plr"; extend {rule} {{ {alternative} => todo!() }}"#);
        let mut files = vec![("main.plr", main.as_str())];
        files.extend(
            names
                .iter()
                .zip(&texts)
                .map(|(name, text)| (*name, text.as_str())),
        );
        let reports = check(&files);
        assert!((1..=3).contains(&reports.len()), "{reports:#?}");
        assert!(
            reports.iter().all(|(_, marked)| marked == alternative),
            "{reports:#?}"
        );
    }
}
