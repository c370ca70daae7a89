//! Following a report's advice settles its conflict.

use super::{only_report, reports};

#[track_caller]
fn settles(grammar: &str, advice: &str, (old, new): (&str, &str)) {
    let help = only_report(grammar).helps.remove(0);
    assert!(help.contains(advice), "{help}");
    assert!(grammar.contains(old));
    assert_eq!(reports(&grammar.replacen(old, new, 1)), []);
}

#[test]
fn precedence() {
    let grammar = r#"start E { E "+" E, E "*" E, "-" E, "n" }"#;
    let block = r#"precedence { left "+" "-"; left "*"; }"#;
    settles(grammar, block, ("", block));

    let grammar = r#"precedence { left "+"; } start E { E "+" E, E "*" E, "n" }"#;
    settles(grammar, r#"add `left "*";`"#, ("}", r#"left "*"; }"#));

    let grammar = r#"precedence { left "+"; } precedence { right "^"; }
                     start E { E "+" E, E "^" E, "n" }"#;
    let block = r#"precedence { left "+"; right "^"; }"#;
    settles(grammar, block, ("", block));
}

#[test]
fn precedence_without_a_token_in_sight() {
    let block = r#"precedence { left "f"; left Join; }"#;
    let mended = format!("{block} start E {{ #[prec(Join)]");
    settles(r#"start E { E E, "f" }"#, block, ("start E {", &mended));

    let mended = r#"precedence { left "+"; } #[inline] Op ="#;
    let grammar = r#"start E { E Op E, "n" } Op = "+";"#;
    settles(grammar, "`#[inline]` before `Op`", ("Op =", mended));
}

#[test]
fn guards() {
    let grammar = r#"start S { "if" S, "if" S "else" S, "x" }"#;
    settles(grammar, r#"guard `!"else"`"#, ("S,", r#"S !"else","#));

    let grammar = r#"start S { "if" S ("else" S)?, "x" }"#;
    settles(
        grammar,
        r#"`("else" … | !"else")`"#,
        (")?", r#"| !"else")"#),
    );

    let grammar = r#"start S { "if" S Else, "x" } Else { (), "else" S }"#;
    settles(grammar, r#"guard `!"else"`"#, ("()", r#"!"else""#));

    let grammar = r#"start E = Sum; Sum { Sum "+" Atom, Atom } Atom { "n", "fn" E }"#;
    settles(grammar, r#"guard `!"+"`"#, (r#""fn" E"#, r#""fn" E !"+""#));

    let grammar = r#"start S = Line+; Line = "w"+;"#;
    settles(grammar, r#"`"w"+ !"w"`"#, (r#""w"+"#, r#""w"+ !"w""#));
}

#[test]
fn inlining() {
    let grammar = r#"start S { A "," "x", "a" "," "y" } A = "a";"#;
    settles(grammar, "`#[inline]` before `A`,", ("A =", "#[inline] A ="));

    let recursive = r#"start S { A "," "x", "a" "," "y" } A { "a", "(" A ")" }"#;
    assert!(!only_report(recursive).helps[0].contains("inline"));
}

#[test]
fn trailing_separators() {
    for items in [
        r#"{ "n", "n" "," Items }"#,
        r#"= SepList1<",", "n">;"#,
        r#"= "n" ("," "n")*;"#,
    ] {
        let grammar = format!(r#"start S = "[" Items ","? "]"; Items {items}"#);
        let list = r#"Trailing<",", "n">"#;
        settles(&grammar, list, (r#"Items ","?"#, list));
    }
}

#[test]
fn duplicates() {
    settles(
        r#"start S { "a", "b", "a" }"#,
        "remove the duplicate",
        (r#""a","#, ""),
    );
}

#[test]
fn ties() {
    let grammar = r#"token Hex = r"[0-9a-f]+"; token Word = r"[a-z]+"; start S = Hex | Word;"#;
    settles(
        grammar,
        "`Word` with `except Hex`",
        (r#"z]+""#, r#"z]+" except Hex"#),
    );
}
