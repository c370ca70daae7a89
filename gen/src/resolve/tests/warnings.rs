use super::Build;
use crate::diagnostic::Lint;
use crate::resolve::LintLevel;

#[test]
fn a_program_should_use_all_that_it_defines() {
    let build = Build::single(
        r#"start S = #[prec(Neg)] Boxed<T> "+"; Dead = Dead U "-"; M<X> = X;
           token T = F if next(G); token U = H; fragment F = "f"; fragment G = "g"; fragment H = "h";
           skip " "; skip Space = " "; token "+" if end; token "-" if end;
           precedence { left "+" "-"; left Neg Pos; }"#,
    );
    let expected = [
        "unused rule `Dead`",
        "unused macro `M`",
        "unused token `U`",
        "unused fragment `H`",
        "unused skip `Space`",
        "unused token `\"-\"`",
        "unused precedence entry `\"-\"`",
        "unused precedence entry `Pos`",
    ];
    assert_eq!(build.messages(), expected);
}

#[test]
fn a_library_is_only_warned_of_its_private_names() {
    let build = Build::of(&[
        ("main1.plr", r#"import "lib"; start S = A; ForOthers = ();"#),
        ("main2.plr", r#"import "main1.plr"; start T = ForOthers;"#),
        ("main3.plr", "NoEntry = ();"),
        (
            "lib",
            "A = (); B = P; private P = (); private Q = (); precedence { left X; }",
        ),
    ]);
    assert_eq!(build.messages(), ["unused rule `Q`"]);
}

#[test]
fn an_import_is_used_by_a_name_or_an_effect() {
    let build = Build::of(&[
        (
            "main.plr",
            r#"import "passes"; import "skips"; import "skips" as s; import "idle";
               import "a" as a; import "a" { A as B, A as C }; start S = A B;"#,
        ),
        ("passes", r#"import "a";"#),
        ("a", "A = ();"),
        ("skips", r#"skip " ";"#),
        ("idle", "Idle = ();"),
    ]);
    let expected = [
        "unused import `\"idle\"`",
        "unused import `a`",
        "unused import `C`",
    ];
    assert_eq!(build.messages(), expected);
}

#[test]
fn a_swallowed_alternative_is_told_from_an_operator() {
    let cases = [
        ("1 | B", true),
        ("f(x)? | \"b\"", true),
        ("|a, b| a + b | (B)", true),
        ("1 | ()", true),
        ("1 | X", true),
        ("x | FLAG", false),
        ("1 | x", false),
        ("1 | B::FLAG", false),
        ("(1 | B)", false),
        ("x || B", false),
        ("|a| B(a)", false),
        ("move || \"b\"", false),
    ];
    for (action, is_swallowed) in cases {
        let build = Build::single(&format!("B = (); x = (); M<X> = x:B => {action};"));
        assert_eq!(
            build.messages().len(),
            usize::from(is_swallowed),
            "{action}"
        );
    }
}

#[test]
fn a_named_lint_beats_warnings_in_its_own_file() {
    let build = Build::of(&[
        (
            "main.plr",
            r#"#![allow(unused_rules)] #![deny(warnings)] import "lib";"#,
        ),
        ("lib", ""),
    ]);
    let files = build.grammar(0).files;
    let level = |file: usize, lint| build.resolved().lint_level(files[file], lint);
    assert_eq!(level(2, Lint::UnusedRules), LintLevel::Allow);
    assert_eq!(level(2, Lint::UnusedTokens), LintLevel::Deny);
    assert_eq!(level(1, Lint::UnusedTokens), LintLevel::Warn);
}
