use super::{Interpreter, load, run};

const SUMS: &str = r#"
skip " ";
token Num = r"[0-9]+";
precedence { nonassoc "<"; left "+"; left "*"; }
start E { Add @ E "+" E, Mul @ E "*" E, E "<" E, Num, "(" E ")" }
"#;

#[test]
fn a_tree_has_rules_labels_tokens_and_spans() {
    let wanted = r#"E::Add 1..8
  E 1..2
    Num "1" 1..2
  "+" 3..4
  E::Mul 5..8
    E 5..6
      Num "2" 5..6
    "*" 6..7
    E 7..8
      Num "3" 7..8
"#;
    assert_eq!(run(SUMS, " 1 + 2*3 "), wanted);
}

#[test]
fn errors_are_those_of_a_generated_parser() {
    let wanted = "1:4: expected `*`, `+` or end of input, found `<`";
    assert_eq!(run(SUMS, "1<2<3"), wanted);
    let wanted = "1:3: expected Num or `(`, found end of input";
    assert_eq!(run(SUMS, "1+"), wanted);
    let wanted = "2:2: the input is not valid UTF-8 (byte 0xFF)";
    assert_eq!(run(SUMS, b"1\r\n1\xFF"), wanted);
    let limited = run(&format!("#![stack_limit = 20]{SUMS}"), "(".repeat(30));
    assert!(limited.starts_with("1:21: nested too deeply"), "{limited}");
}

#[test]
fn children_belong_to_items_and_nodes_to_instances() {
    let grammar = r#"
        L<X> { (), L<X> X }
        #[inline] End = "x";
        start S { L<"a"> ";" !"x" ("b" "c")* "d"? End, L<"b"> ";" "y" }
    "#;
    let mut interpreter = Interpreter::new();
    let mut parser = load(&mut interpreter, &[("main.plr", grammar)]).unwrap();
    let tree = parser.parse(";bcbcx").unwrap();
    let items = tree.root().items();
    let items = items.map(|item| String::from_iter(item.map(|node| node.name())));
    let wanted = ["L", r#"";""#, r#""b""c""b""c""#, "", "End"];
    assert_eq!(Vec::from_iter(items), wanted);
    assert_eq!(tree.root().children().last().unwrap().instance(), None);
    for (input, instance) in [(";dx", r#"L<"a">"#), (";y", r#"L<"b">"#)] {
        let tree = parser.parse(input).unwrap();
        let list = tree.root().children().next().unwrap();
        assert_eq!((list.instance(), list.span()), (Some(instance), 0..0));
    }
}

#[test]
fn own_skips_and_inserted_tokens_apply() {
    let grammar = r#"
        skip r"\s+";
        token Stop = inserted if line_break || end;
        token Text = r"[a-z ]+";
        #[skip()] Str = "'" Text? "'";
        start S = (Str Stop)+;
    "#;
    let tree = run(grammar, " ' a'\n''");
    assert!(tree.contains("Text \" a\" 2..4\n"), "{tree}");
    assert!(tree.contains("Stop \"\" 5..5\n"), "{tree}");
    assert_eq!(run(grammar, "'a\n'"), "1:3: expected `'`, found `\\n`");
    assert_eq!(run(grammar, "'' ''"), "1:4: expected Stop, found `'`");
}

#[test]
fn bytes_are_escaped_in_text_and_listed_in_json() {
    let grammar = r#"input bytes; token B = r"[\x80-\xFF]"; start S { Two @ b"\"" B }"#;
    let mut interpreter = Interpreter::new();
    let mut parser = load(&mut interpreter, &[("main.plr", grammar)]).unwrap();
    let tree = parser.parse(b"\"\xFE").unwrap();
    let wanted = "S::Two 0..2\n  \"\\\"\" 0..1\n  B \"\\xFE\" 1..2\n";
    assert_eq!(tree.to_string(), wanted);
    let wanted = concat!(
        r#"{"rule":"S","label":"Two","span":[0,2],"children":["#,
        r#"{"token":"\"\\\"\"","span":[0,1],"text":"\""},"#,
        r#"{"token":"B","span":[1,2],"bytes":[254]}]}"#,
    );
    assert_eq!(tree.json().to_string(), wanted);
}

#[test]
fn a_deep_tree_is_built_printed_and_dropped_in_linear_space() {
    const DEPTH: usize = 100_000;
    let mut interpreter = Interpreter::new();
    let grammar = r#"start S { (), "(" S ")" }"#;
    let mut parser = load(&mut interpreter, &[("main.plr", grammar)]).unwrap();
    let tree = parser
        .parse("(".repeat(DEPTH) + &")".repeat(DEPTH))
        .unwrap();
    let text = tree.to_string();
    assert!(text.contains("\n+100000| S 100000..100000\n"));
    assert!(text.len() < 300 * DEPTH);
    assert_eq!(tree.json().to_string().matches("]}").count(), DEPTH + 1);
}

#[test]
fn faults_of_the_grammar_are_explained_when_an_input_meets_them() {
    let conflict = r#"start S { "a", "b" E } E { "n", E "+" E }"#;
    assert!(run(conflict, "a").starts_with("S 0..1"));
    assert!(run(conflict, "bn+n+n").starts_with("error: conflict"));
    let tie = r#"token A = r"[ab]"; token B = r"[bc]"; start S { "x", "y" (A | B) }"#;
    assert!(run(tie, "x").starts_with("S 0..1"));
    let message = run(tie, "yb");
    assert!(
        message.starts_with("error") && message.contains("\"b\""),
        "{message}"
    );
    assert!(run(r#"start S { "a", S }"#, "a").starts_with("error"));
}

#[test]
fn a_grammar_that_needs_rust_says_so() {
    for grammar in [
        "token A = scan { Some(1) }; start S = A;",
        "input u8; token A = match 1; start S = A;",
    ] {
        assert!(
            run(grammar, "a").contains("needs Rust to scan"),
            "{grammar}"
        );
    }
}

#[test]
fn general_and_deterministic_entry_points_stand_side_by_side() {
    let grammar = r#"
        start A = "a";
        #[general] start E { "n", Sub @ E "-" E }
        start B = "b";
    "#;
    let mut interpreter = Interpreter::new();
    let mut parser = load(&mut interpreter, &[("main.plr", grammar)]).unwrap();
    assert!(super::shown(&mut parser, "a").contains("`A`, `E`, `B`"));
    assert!(
        parser
            .start("e")
            .unwrap_err()
            .to_string()
            .contains("did you mean `E`")
    );
    let mut shown = |start, input| super::shown(parser.start(start).unwrap(), input);
    assert_eq!(shown("B", "b"), "B 0..1\n  \"b\" 0..1\n");
    let wanted = "E::Sub 0..3\n  E 0..1\n    \"n\" 0..1\n  \"-\" 1..2\n  E 2..3\n    \"n\" 2..3\n";
    assert_eq!(shown("E", "n-n"), wanted);
    assert!(shown("E", "n-n-n").starts_with("1:1: ambiguous"));
}

#[test]
fn the_error_symbol_is_never_expected() {
    let grammar = r#"#[recover] start S { "a" ";", error ";" }"#;
    assert_eq!(run(grammar, ";"), "1:1: expected `a`, found `;`");
}
