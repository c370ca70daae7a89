//! Names and arguments within one file.

use super::Build;
use crate::resolve::{Argument, Callee, ExprKind, Rule};

fn arguments(rule: &Rule) -> &[Argument] {
    match &rule.arms[0].alternatives[0].items[0].expr.kind {
        ExprKind::Call(_, arguments) => arguments,
        other => panic!("{other:?}"),
    }
}

#[test]
fn mistakes_are_marked_where_they_are_made() {
    let shared = r#"
        token Number = "1"; fragment Digit = "2"; skip Space = " "; token Gap = inserted; Rule = ();
        Pair<A, B> = A B; Twice<F<_>, X> = F<F<X>>; Fold<X, fn step(X) -> X> = X;
    "#;
    let cases = [
        ("S = Pair<Nubmer, ()>;", "Nubmer", "did you mean `Number`"),
        ("S<Item> = Itme;", "Itme", "did you mean `Item`"),
        (
            "S = Seplist<Rule, Rule>;",
            "Seplist",
            "did you mean `SepList`",
        ),
        ("S = Pair<Rule>;", "Pair<Rule>", "takes 2 arguments"),
        ("S = Pair;", "Pair", "given no arguments"),
        ("S = Rule<Rule>;", "Rule<Rule>", "takes no arguments"),
        ("S<X> = X<Rule>;", "X<Rule>", "`X<_>`"),
        ("S = Pair<Rule, _>;", "Pair<Rule, _>", "left open"),
        ("S = Boxed<Pair>;", "Pair", "expected a symbol for `X`"),
        (
            "S = Twice<Rule, Rule>;",
            "Rule",
            "expected a macro that takes 1 argument",
        ),
        (
            "S = Twice<Pair, Rule>;",
            "Pair",
            "found a macro that takes 2 arguments",
        ),
        (
            "S = Twice<Fold<Rule, _>, Rule>;",
            "_",
            "cannot be left open",
        ),
        ("S = Fold<Rule, Rule>;", "Rule", "goes in braces"),
        ("S = Boxed<{ 1 }>;", "{ 1 }", "found code"),
        (
            "S<fn f()> = Fold<Rule, f>;",
            "f",
            "expected code with 1 input",
        ),
        ("S<fn f()> = f;", "f", "found the code parameter"),
        ("S<F<_>> = F<{ 1 }>;", "{ 1 }", "cannot be given code"),
        ("S<F<_>>: F<u8, u8> = ();", "F<u8, u8>", "takes 1 argument"),
        ("S<X, X> = X;", "X", "two parameters"),
        ("S<X: Clone> = X;", "Clone", "found a trait"),
        ("S<X: u8, Y: Vec<X>> = X;", "X", "another pinned one"),
        ("S: &str = \"s\";", "&", "needs a lifetime"),
        ("S = Digit;", "Digit", "found the fragment"),
        ("S = Space;", "Space", "found the skip"),
        ("S = !(Number | Rule);", "Rule", "one token"),
        ("S = a:Rule (b, a):Rule => a;", "(b, a)", "bound twice"),
        ("S = a:Rule | Number => a;", "Number", "not bound in every"),
        ("S = Number | a:Rule => a;", "Number", "not bound in every"),
        ("S<fn f()> = f:Rule => f;", "f", "already a code parameter"),
        ("#[skip(Number)] S = Rule;", "Number", "expected a skip"),
        ("token Rule = \"r\";", "Rule", "defined twice"),
        ("token T = Rule;", "Rule", "found the rule"),
        ("token T = Gap;", "Gap", "has no pattern"),
        (
            "token T = Digit except (keywords)*;",
            "keywords",
            "alone or in a choice",
        ),
        (
            "token T = U; fragment U = \"u\" T?;",
            "U",
            "refers to itself",
        ),
        ("extend Number { Rule }", "Number", "found the token"),
        ("extend Pair<A> { A }", "Pair", "has 2 parameters"),
        ("extend Fold<X, other> { X }", "other", "keeps its name"),
        ("start AB = (); start Ab = ();", "Ab", "both be `parse_ab`"),
        (
            "precedence { left Neg; right Neg; }",
            "Neg",
            "lists this twice",
        ),
        (
            "precedence { left Neg; } start S = #[prec(Ngg)] ();",
            "#[prec(Ngg)] ()",
            "did you mean `Neg`",
        ),
        ("start S = b\"s\";", "b\"s\"", "input bytes"),
        ("token T = match T; start S = T;", "T", "input Type"),
        ("input T; start S = \"+\";", "\"+\"", "= match Pattern"),
        ("input T; start S = Number;", "Number", "= match Pattern"),
        ("input T; skip \" \";", "skip", "cannot skip"),
        ("context span: u8;", "span", "cannot be called"),
        ("Broken = ; S = Broken;", ";", "expected a symbol"),
    ];
    for (text, marked, words) in cases {
        Build::single(&format!("{shared} {text}")).assert_refused(marked, words);
    }
}

#[test]
fn a_syntax_error_does_not_hide_a_wrong_name() {
    let build = Build::single("A = ;\nB = A Missing;");
    assert_eq!(
        build.messages(),
        ["expected a symbol, found `;`", "cannot find `Missing`"]
    );
}

#[test]
fn arguments_have_their_plainest_form() {
    let build = Build::single(
        r#"M<X, F<_>, G<_, _, _, _, _>, fn f()> = G<(((X))) (), "a" | "a", F, SepList<X, _>, ()>;
           N<fn f(), fn g(), fn h()> = N<g, { h() + f() }, { x.f }>;"#,
    );
    let [single, choice, bare, partial, empty] = arguments(build.rule("M")) else {
        panic!()
    };
    assert!(
        matches!(single, Argument::Symbol(expr) if matches!(expr.kind, ExprKind::Parameter(0)))
    );
    assert!(
        matches!(choice, Argument::Symbol(expr) if matches!(&expr.kind, ExprKind::Group(all) if all.len() == 2))
    );
    assert!(
        matches!(bare, Argument::Partial { callee: Callee::Parameter(1), arguments, .. } if matches!(arguments[..], [None]))
    );
    assert!(
        matches!(partial, Argument::Partial { arguments, .. } if matches!(arguments[..], [Some(_), None]))
    );
    assert!(
        matches!(empty, Argument::Symbol(expr) if matches!(&expr.kind, ExprKind::Group(all) if all[0].is_empty()))
    );
    // The one literal, and the prelude's `error`.
    assert_eq!(build.library().tokens.len(), 2);

    assert!(matches!(
        arguments(build.rule("N"))[0],
        Argument::CodeParameter { index: 1, .. }
    ));
    let codes = build.library().code_arguments.iter();
    let captures: Vec<_> = codes.map(|code| code.captures.as_slice()).collect();
    assert_eq!(captures, [&[0, 2][..], &[]]);
}

#[test]
fn own_tokens_suit_an_own_lexer() {
    let build = Build::single(
        r#"input Token<'input>; token "+" = match Token::Plus; Unreached = "-";
           token N: i64 = match Token::Num(n) | Token::Hex(n) => n; start S = N "+";"#,
    );
    assert_eq!(build.grammar(0).declared_literals.len(), 1);
}

#[test]
fn a_long_chain_of_fragments_meets_a_limit_in_either_order() {
    let check = || {
        let mut chain: Vec<_> = (0..3_000)
            .map(|at| format!("fragment F{at} = F{};", at + 1))
            .collect();
        chain.push("fragment F3000 = \"f\";".to_owned());
        for _ in 0..2 {
            let build = Build::single(&chain.concat());
            assert!(build.messages()[0].contains("deeper than the limit"));
            chain.reverse();
        }
    };
    let thread = std::thread::Builder::new().stack_size(32 << 20);
    thread.spawn(check).unwrap().join().unwrap();
}
