mod advice;
mod random;
mod scale;

use crate::diagnostic::{Diagnostic, Kind};
use crate::pipeline::{self, Job};
use crate::resolve::Memory;

/// The errors of the first file, which must all be conflicts, each with the text of its first label.
fn check(files: &[(&str, &str)]) -> Vec<(Diagnostic, String)> {
    let roots = [files[0].0.into()];
    let run = || pipeline::run_on(&mut Memory::new(files), &roots, &[], Job::Check);
    let outcome = pipeline::on_deep_stack(run).unwrap();
    let errors = outcome.diagnostics.into_iter().filter(Diagnostic::is_error);
    let marked = errors.map(|error| {
        assert!(
            matches!(error.kind, Kind::Conflict | Kind::TokenTie),
            "{error:?}"
        );
        assert!(
            error.message.contains("conflict") && !error.helps.is_empty(),
            "{error:?}"
        );
        let text = outcome.sources.snippet(error.labels[0].span).to_string();
        (error, text)
    });
    marked.collect()
}

fn reports(grammar: &str) -> Vec<Diagnostic> {
    let all = check(&[("main.plr", grammar)]).into_iter();
    all.map(|(report, _)| report).collect()
}

fn only_report(grammar: &str) -> Diagnostic {
    let mut reports = reports(grammar);
    assert_eq!(reports.len(), 1, "{reports:#?}");
    reports.remove(0)
}

/// The one input of an ambiguity, or else the two inputs.
fn inputs(report: &Diagnostic) -> Vec<String> {
    let input = |text: &str| match text.strip_prefix('`') {
        Some(quoted) => quoted.split('`').next().map(String::from),
        None => text.starts_with("the empty input").then(String::new),
    };
    if report.message.ends_with("has two derivations") {
        return Vec::from_iter(input(&report.message["conflict: ".len()..]));
    }
    let notes = report.notes.iter();
    notes
        .filter_map(|note| input(note.strip_prefix("in ")?))
        .collect()
}

#[test]
fn an_example_has_the_lookahead_of_its_own_context() {
    // The shortest way to the merged state, after "a", has no conflict.
    let report = only_report(
        r#"start S { "a" A "x", "a" B "y", "b" "b" A "x" "1", "b" "b" B "x" "2" }
           A = "c"; B = "c";"#,
    );
    assert_eq!(inputs(&report), ["bbcx1", "bbcx2"]);
}

#[test]
fn an_example_obeys_guards_before_and_after_the_conflict() {
    let report = only_report(
        r#"start S = P E !"z" Z;
           P { "p" !"n", "q" "q" }
           E { E "+" E, "n" }
           Z { "z", "y" "y" }"#,
    );
    assert_eq!(inputs(&report), ["qqn+n+nyy"]);
}

#[test]
fn an_example_fits_all_instances_that_reduce_together() {
    let report = only_report(
        r#"start S { L<"a" | "c" "c"> A "," "x", L<"b" | "c" "c"> B "," "y" }
           L<X> = "(" X ")";
           A = "k"; B = "k";"#,
    );
    assert_eq!(inputs(&report), ["(cc)k,x", "(cc)k,y"]);
}

#[test]
fn an_ambiguity_may_need_more_than_the_shortest_ending() {
    let report = only_report(
        r#"start S { A "," ("x" | "z" "z" "z"), B "," ("y" | "z"+ "z" "z") }
           A = "a"; B = "a";"#,
    );
    assert_eq!(inputs(&report), ["a,zzz"]);
}

#[test]
fn samples_scan_as_their_tokens_and_spaces_stand_only_where_they_are_skipped() {
    let report = only_report(
        r##"skip " ";
            token Name = r"[a-z]+" except "a";
            token Num = r"-?[0-9]+\.[0-9]";
            #[skip()] Tag = "#" Name;
            start E { E Num E, Tag }"##,
    );
    assert_eq!(inputs(&report), ["#b 0.0 #b 0.0 #b"]);
}

#[test]
fn a_repetition_is_marked_at_the_call_that_clashes() {
    let grammar = r#"start S { "x" "a"+ ";", "y" "a"+ Rest } Rest = "a" "a" "!";"#;
    let (report, marked) = check(&[("main.plr", grammar)]).remove(0);
    let starts = report.labels.iter().map(|label| label.span.start as usize);
    assert!(
        starts.min() >= grammar.find(r#""y""#),
        "{marked}: {report:#?}"
    );
}

#[test]
fn an_extension_is_blamed_although_only_other_rules_clash() {
    let base = r#"start S = Item+; Item { "let" Value ";" } Value { "n", "n" "!" }"#;
    for (rule, alternative) in [("Item", r#""do" Value"#), ("Item", "()")] {
        let main =
            format!(r#"import "base.plr"; import "more.plr"; extend {rule} {{ {alternative} }}"#);
        let more = r#"import "base.plr"; extend Item { "!" }"#;
        let reports = check(&[("main.plr", &main), ("base.plr", base), ("more.plr", more)]);
        let marked: Vec<_> = reports.iter().map(|(_, marked)| marked).collect();
        assert_eq!(marked, [alternative]);
    }
}

#[test]
fn separate_mistakes_get_separate_reports() {
    let rules = (0..5).map(|n| format!(r#"E{n} {{ E{n} "+{n}" E{n}, "n" }}"#));
    let all = r#"start S { "a" E0, "b" E1, "c" E2, "d" E3, "e" E4 }"#;
    assert_eq!(
        reports(&format!("{all} {}", String::from_iter(rules))).len(),
        5
    );
}
