use super::{example, gives, try_written, written};
use crate::runtime::transform::TransformError;

#[test]
fn numerals_desugar_and_booleans_chain_onto_them() {
    let numerals = example("tests/transforms/lambda/numerals.plr");
    gives(&numerals, "succ zero", r"\n.\z.z");
    gives(&numerals, "(f  pred x)\n", "(f (x \\z.z))\n");
    let Err(TransformError::Input(error)) = numerals.run(0, "(succ\n)") else {
        panic!("a bad input was taken");
    };
    assert_eq!((error.line(), error.found()), (2, Some(")")));
    let booleans = example("tests/transforms/lambda/booleans.plr");
    gives(&booleans, "(if b false true)", r"((b \x.\y.y) \x.\y.x)");
    gives(&booleans, "succ (if b zero x)", r"\n.((b \z.z) x)");
}

#[test]
fn a_deep_term_needs_no_deep_stack() {
    let numerals = example("tests/transforms/lambda/numerals.plr");
    let output = numerals.run(0, &("succ ".repeat(100_000) + "zero"));
    assert!(output == Ok(r"\n.".repeat(100_000) + r"\z.z"));
}

#[test]
fn brackets_go_only_where_they_are_needed() {
    let sums = example("tests/transforms/sums/sugar.plr");
    gives(&sums, "twice[1] + 2", "1 + 1 + 2");
    gives(&sums, "2 + twice[1]", "2 + (1 + 1)");
    gives(&sums, "twice[1] * 2", "(1 + 1) * 2");
    gives(&sums, "square[1+2] * 3", "(1+2) * (1+2) * 3");
    gives(&sums, "-square[2]", "-(2 * 2)");
    gives(&sums, "above[1 < 2, 3] < 4", "(3 < (1 < 2)) < 4");
}

#[test]
fn guards_are_kept_by_brackets() {
    let program = written(
        r#"skip " ";
        start S { "if" S !"else", "if" S "else" S, "{" S "}", !"{" E ";", Not @ "not" S, Do @ "do" E ";" }
        E { "x", "{" "}", "(" E ")" }
        transform self -> self {
            bracket S = "{ $_ }";
            bracket E = "($_)";
            S { Not(body) => "if $body else x;", Do(value) => "$value;" }
        }"#,
    );
    gives(&program, "not if x;", "if { if x; } else x;");
    gives(&program, "not not do x;", "if if x; else x; else x;");
    gives(&program, "do {};", "({});");
}

#[test]
fn a_template_is_scanned_without_what_a_guard_rules_out() {
    let program = written(
        r#"skip " "; token Word = r"[a-z]+";
        start S { "{" S "}", !"{" E ";", Old @ "!" }
        E { Word, "{" "get" "}" }
        transform self -> self { S { Old => "{ get; }" } }"#,
    );
    gives(&program, "!", "{ get; }");
}

#[test]
fn tokens_are_kept_apart_and_inserted_ones_are_spelled_out() {
    let program = written(
        r#"skip r"\s+"; skip r"<!-[^\n]*";
        token Word = r"[a-z]+";
        token Auto = inserted if line_break || end;
        start All = Line*;
        Line { Item End, Item "." End, "." "." End, Dots @ "?" End, Item Item Item End,
            Join @ "[" Item Item Item "]" End }
        End { ";", Auto }
        Item { Word, "<", "!", "-" }
        transform self -> self {
            Line { Join(a, b, c, end) => "$a$b$c$end", Dots(end) => "..$end" }
        }"#,
    );
    gives(&program, "[a b <];", "a b<;");
    gives(&program, "[< ! -];", "< !-;");
    gives(&program, "a.\n?", "a.\n..");
    gives(&program, "a\n?", "a;\n..");
}

#[test]
fn unrelated_languages_translate_with_their_tokens() {
    let lists = example("tests/transforms/markup/lists.plr");
    let output = r#"<list><text>a&lt;"\ &amp;</text><list></list></list>"#;
    gives(&lists, r#"[ "a<\"\\ &" [] ]"#, output);
}

#[test]
fn identity_goes_through_macros_groups_and_long_alternatives() {
    let program = written(
        r#"skip " ";
        start S = "a"? "b"? "c"? "d"? "e"? "f"? "g"? ("i" X | "h" X)?
            Trailing<",", Boxed<X>+> ";" Perm2<"p", X>;
        X { "x", Y @ "y" }
        transform self -> self { X { Y => "x" } }"#,
    );
    gives(&program, "a c g h y y x, y,; y p", "a c g h x x x, x,; x p");
    gives(&program, ";", ";");
}

#[test]
fn repetitions_have_cases_and_lists_splice() {
    let program = written(
        r#"skip " "; token N = r"[0-9]";
        start S = "[" N* "]";
        transform self -> self {
            S { (all) => { let back = Maybe(all); "[$all 0 $back]" } }
            Maybe: N* { Some(all) => Back(all) }
            Back: N+ { More(others, last) => { let back = Back(others); "$last $back" } }
        }"#,
    );
    gives(&program, "[1 2 3]", "[1 2 3 0 3 2 1]");
    gives(&program, "[]", "[ 0 ]");
}

const CHAINS: &str =
    r#"skip " "; start S { Go @ "go" C, "x", "(" S S ")" } C { End @ ".", More @ "+" C }"#;

#[test]
fn work_that_leaves_no_trace_is_not_done() {
    let program = written(&format!(
        r#"{CHAINS} transform self -> self {{
            S {{ Go(c) => Pass(c, "x", "x") }}
            Pass(kept: S, lost: S): C -> S {{
                End => kept,
                More(c) => Pass(c, Pass(c, kept, lost), "($lost $lost)"),
            }}
        }}"#
    ));
    gives(&program, &format!("go {}.", "+".repeat(5_000)), "x");
}

#[test]
fn exponential_output_is_refused_before_it_is_made() {
    let program = written(&format!(
        r#"{CHAINS} transform self -> self {{
            S {{ Go(c) => Double(c, "x") }}
            Double(tree: S): C -> S {{ End => tree, More(c) => Double(c, "($tree $tree)") }}
        }}"#
    ));
    gives(&program, "go ++.", "((x x) (x x))");
    let input = format!("go {}.", "+".repeat(200));
    assert_eq!(program.run(0, &input), Err(TransformError::TooLarge));
}

#[test]
fn what_the_static_check_misses_is_an_error_and_no_wrong_output() {
    // The word is a keyword only where a `Name` starts the text.
    let program = written(
        r#"skip " "; token Word = r"[a-z]+";
        start S { "stop", Name, "say" Name }
        Name { Word, Halt @ "!" }
        transform self -> self { Name { Halt => "stop" } }"#,
    );
    gives(&program, "say !", "say stop");
    let near = "stop".to_owned();
    assert_eq!(
        program.run(0, "!"),
        Err(TransformError::Unprintable { near })
    );
}

#[test]
fn token_cases_are_checked_with_their_order_and_their_longest_replacement() {
    let with = |cases: &str| {
        try_written(&format!(
            r#"token A = r"[ab]+"; token B = r"[XYZ]+"; start S {{ Old @ A, B }}
            transform self -> self {{ S {{ Old(a) => a }} token A -> B {{ {cases} }} }}"#
        ))
    };
    let both = r#"replace "a" => "X", replace "ab" => "Z", replace "b" => "Y""#;
    gives(&with(both).unwrap(), "aabb", "XZY");
    let after_a = r#""b" _ => "Y", rest => "$rest", replace "a" => "X", replace "ab" => "Z""#;
    assert!(with(after_a).unwrap_err().contains(r#""abb" gives "Zb""#));
    let ends = r#"_ "a" => "X", "b" => "Y""#;
    assert!(with(ends).unwrap_err().contains(r#"none takes "ab""#));
}

#[test]
fn no_cut_through_a_transformation_panics() {
    let text = r#"start S { A @ "é" S, "x" } transform self -> self {
        S { A(s) => { let t: S = F(s, "\u{e9}${s}"); "é$t" } } F(k: S): S { 2 => k } }"#;
    gives(&written(text), "éx", "ééx");
    let start = text.find("transform").unwrap();
    let mut refused = 0;
    for (at, removed) in text.char_indices().filter(|(at, _)| *at >= start) {
        let damaged = [&text[..at], &text[at + removed.len_utf8()..]].concat();
        refused += usize::from(try_written(&damaged).is_err());
    }
    assert!(refused > 60, "{refused}");
}
