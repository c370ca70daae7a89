use super::Form;
use crate::pipeline::{Job, run_on};
use crate::resolve::Memory;
use crate::testing::compile;

fn expanded(grammar: &str, form: Form) -> String {
    let mut files = Memory::new(&[("main.plr", grammar)]);
    let outcome = run_on(&mut files, &["main.plr".into()], &[], Job::Expand(form));
    let mut products = outcome
        .products
        .unwrap_or_else(|| panic!("{:#?}", outcome.diagnostics));
    products.remove(0).text
}

#[test]
fn instances_get_readable_names_and_lose_what_derives_nothing() {
    let grammar = r#"
        Level<Op, Base> { Base, Level<Op, Base> Op Base }
        start S = Level<"+" | Never, "v"> | "!" Level<Never, "w">;
    "#;
    let text = expanded(grammar, Form::Typed);
    assert!(
        text.contains("Level_Plus_Never_V {\n    \"v\",\n    Level_Plus_Never_V (\"+\") \"v\",\n}"),
        "{text}"
    );
    assert!(
        text.contains("// Level<Never, \"w\">\nLevel_Never_W {\n    \"w\",\n}"),
        "{text}"
    );
}

#[test]
fn both_forms_accept_what_the_grammar_does() {
    let grammar = r##"
        precedence { left "+"; left "*"; right Neg; }
        precedence { left "+"; nonassoc "<"; }
        skip " ";
        fragment Letter = r"[a-c]";
        token Word = Letter+ except keywords | r#"c"c"#;
        token Close = inserted if end || next("}") && !line_break;
        start S = Trailing<";", Statement> Close;
        Statement { !"{" Expr, "{" "}", "ab" Statement !"ba", "ab" Statement "ba" Statement }
        Expr { Word, "{" "}", Expr ("+" | "*") Expr, #[prec(Neg)] "-" Expr, Tight }
        #[skip()] Tight = "[" Word "]";
    "##;
    let original = compile(grammar).unwrap();
    let inputs = [
        "",
        "a;",
        "a + {} * -b",
        "{} + a",
        "ab ab a ba b",
        "[a]",
        "[ a]",
        "ab",
        "a;;",
        "ba",
    ];
    for form in [Form::Typed, Form::Plain] {
        let text = expanded(grammar, form);
        let again = compile(&text).unwrap_or_else(|errors| panic!("{text}\n{errors:#?}"));
        for input in inputs {
            assert_eq!(
                again.parse(0, input).err(),
                original.parse(0, input).err(),
                "{input:?}\n{text}"
            );
        }
    }
    assert_eq!(
        inputs
            .iter()
            .filter(|input| original.parse(0, input).is_ok())
            .count(),
        5
    );
}
