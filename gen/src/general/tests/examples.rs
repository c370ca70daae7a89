//! The examples of Johnstone and Scott's paper, and how the work grows.

use super::General;
use crate::runtime::chart::Chart;
use crate::runtime::forest::read;

/// How many calls, and how many items and links, the quick or the full automata make.
fn work(general: &General, input: &str, is_full: bool) -> (usize, usize) {
    let tokens = general.with_forest(input, |forest| forest.tokens).unwrap();
    let (network, start) = (general.network(), general.tables.starts[0]);
    let mut chart = Chart::new(
        &network,
        if is_full { start.full } else { start.quick },
        true,
    );
    read(&mut chart, &tokens).unwrap();
    (chart.calls.len() - 1, chart.items.len() + chart.links.len())
}

#[test]
fn right_recursion_needs_no_call() {
    let general = General::new(r#"#[general] start S { (), "a" A } A { "b" S, D "g" } D = "b";"#);
    let counts =
        ["", "ab", "abg", "ababg", "a", "abgab"].map(|input| general.count(input).unwrap());
    assert_eq!(counts, [1, 1, 1, 1, 0, 0]);
    assert_eq!(general.tables.called_rules, 0);
    assert_eq!(work(&general, &"ab".repeat(100), false).0, 0);
}

#[test]
fn lists_of_lists_need_no_call() {
    let general = General::new(
        r#"#[general] start S = SepList<";", Row>; Row { Cell, Cell "," Row } Cell = ("a" | "b")+;"#,
    );
    assert_eq!(work(&general, "ab,a;b;a,a,bb", false).0, 0);
}

#[test]
fn hidden_left_and_right_recursion_end() {
    let general =
        General::new(r#"#[general] start S { B S A, () } B { D B "b", () } D { "a", () } A = ();"#);
    assert_eq!(
        ["ab", "aabb", "b", "ba"].map(|input| general.count(input)),
        [None, None, None, Some(0)]
    );
}

#[test]
fn three_nullable_calls_give_the_fuss_catalan_numbers() {
    let general = General::new(r#"#[general] start S { S S S "b", () }"#);
    assert_eq!(
        [0, 1, 2, 3, 4].map(|length| general.count(&"b".repeat(length)).unwrap()),
        [1, 1, 3, 12, 55]
    );
}

#[test]
fn a_regular_language_may_still_embed_itself() {
    let general = General::new(r#"#[general] start S { "a" S "a", () }"#);
    assert_eq!(
        ["aa", "aaa", "aaaa"].map(|input| general.count(input).unwrap()),
        [1, 0, 1]
    );
    assert_eq!(general.tables.called_rules, 1);
}

#[test]
fn the_worst_case_is_cubic() {
    let general = General::new(r#"#[general] start S { S S S, S S, "b" }"#);
    for is_full in [false, true] {
        let [short, long] = [30, 60].map(|length| work(&general, &"b".repeat(length), is_full).1);
        assert!(long < 9 * short, "{short} {long}");
    }
}

#[test]
fn precedence_keeps_long_expressions_linear() {
    let general = General::new(
        r#"precedence { left "+"; right "^"; } #[general] start S { "n", S ("+" | "^") S }"#,
    );
    let [short, long] =
        [100, 1000].map(|terms| work(&general, &("n+n^n^n+".repeat(terms) + "n"), false).1);
    assert!(long < 11 * short, "{short} {long}");
}

#[test]
fn automata_that_would_explode_make_calls_instead() {
    let rules = (0..40).map(|level| {
        format!(
            "L{level} {{ L{0}, L{level} \"{level};\" L{0} }}\n",
            level + 1
        )
    });
    let general = General::new(&format!(
        "#[general] start {} L40 = \"x\";",
        String::from_iter(rules)
    ));
    assert!(general.tables.called_rules > 0);
    assert!(general.parse(0, "x3;x39;x0;x").is_ok());
}
