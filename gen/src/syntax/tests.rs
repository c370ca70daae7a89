use super::*;
use crate::diagnostic::{Kind, Span};

fn snippet(text: &str, span: Span) -> &str {
    &text[span.start as usize..span.end as usize]
}

fn module(text: &str) -> Module {
    let (module, errors) = read(FileId(0), text);
    assert_eq!(errors, [], "in {text}");
    module
}

fn errors(text: &str) -> Vec<Diagnostic> {
    read(FileId(0), text).1
}

/// The text of each action of the first rule.
fn actions(text: &str) -> Vec<&str> {
    let module = module(text);
    let lexed = Lexed::new(FileId(0), text, &module.lexemes);
    let actions = module.rules[0].arms.iter().flat_map(|arm| &arm.action);
    actions
        .map(|action| snippet(text, lexed.rust_span(action.code)))
        .collect()
}

#[test]
fn an_action_ends_where_rust_says() {
    let written = [
        "|a, b| a + b",
        "HashMap::<u8, u8>::new()",
        "x as Pair<A, B>",
        "a < b",
        "1.5e-3 + t.0.1 + 1. + 0xe-1 + 2.max(3)",
        "|a| a | 1..=2.0 as u8",
        "'out: loop { break 'out '}' }",
        r##"r#"}",;"#.len() /* , */ + b'\'' as usize"##,
        "|größe: &'a str, b| -> (A, B) { größe }",
        "a /// no token\n != b",
        "{ a }.b()?",
    ];
    let arms: String = written
        .iter()
        .map(|action| format!("\"a\" => {action},\n B<C, D> | E,"))
        .collect();
    assert_eq!(actions(&format!("S {{ {arms} }}")), written);
}

#[test]
fn a_block_needs_no_comma() {
    let text = r#"S { "a" => { 1 } ("b") => if a { 2 } else { 3 } !"c" => match a {} "d" }"#;
    assert_eq!(
        actions(text),
        ["{ 1 }", "if a { 2 } else { 3 }", "match a {}"]
    );
}

#[test]
fn arms_without_actions_are_no_part_of_a_chain() {
    let text = format!(
        "S {{ A => 1 << 2, {} }}",
        "A | B, ".repeat(MAX_RUST_CHAIN * 2)
    );
    assert_eq!(actions(&text), ["1 << 2"]);
}

#[test]
fn marks_may_touch() {
    let module = module(r#"A<X>:Vec<Vec<X>>=x:B<C<X>>*=>?x; B<X>where X:Fn()->u8="("X")"+=>1;"#);
    let action = module.rules[0].arms[0].action.as_ref().unwrap();
    assert!(action.is_fallible);
    assert_eq!(module.rules[1].arms[0].alternatives[0].items.len(), 3);
}

#[test]
fn item_words_are_names_elsewhere() {
    let module =
        module("start start = token skip import; token = error; error: u8 { input } skip<X> = X;");
    let names: Vec<_> = module.rules.iter().map(|rule| &rule.name.text).collect();
    assert_eq!(names, ["start", "token", "error", "skip"]);
}

#[test]
fn patterns_bind_their_names() {
    let module =
        module("S = mut a:A _:B (b, (_, mut c)):C (P { d, e: f, .. }):D [g, h @ ..]:E r#in:m::F;");
    let items = module.rules[0].arms[0].alternatives[0].items.iter();
    let names: Vec<_> = items
        .map(|(binding, _)| binding.as_ref().unwrap().names.join(" "))
        .collect();
    assert_eq!(names, ["a", "", "b c", "d f", "g h", "r#in"]);
}

#[test]
fn docs_belong_to_the_next_item() {
    let module = module(
        "//! File.\n/// One.\n#[inline]\n/** Two. */\nA {\n/// Arm.\n B }\n//// No.\nB = A;",
    );
    assert_eq!(module.rules[0].docs, [" One.", " Two."]);
    assert!(module.rules[1].docs.is_empty());
}

#[test]
fn pattern_operators_have_their_order() {
    fn show(pattern: &Pattern) -> String {
        let join = |all: &[Pattern], mark| {
            format!("({})", all.iter().map(show).collect::<Vec<_>>().join(mark))
        };
        match &pattern.kind {
            PatternKind::Name(path) => path.name.text.clone(),
            PatternKind::Sequence(all) => join(all, " "),
            PatternKind::Choice(all) => join(all, "|"),
            PatternKind::Intersection(all) => join(all, "&"),
            PatternKind::Complement(inner) => format!("!{}", show(inner)),
            PatternKind::Star(inner) => format!("({}*)", show(inner)),
            PatternKind::FromTo(a, b) => format!("({}..{})", show(a), show(b)),
            PatternKind::Except(a, b) => format!("({}-{})", show(a), show(b)),
            other => panic!("{other:?}"),
        }
    }
    let module = module("fragment F = a | b & c d .. !e* f except g | h;");
    assert_eq!(
        show(&module.fragments[0].pattern),
        "((a|(b&((c d)..(!(e*) f))))-(g|h))"
    );
}

/// Each case is a text, the part that is marked first, and words of the diagnostic.
fn assert_explained(cases: &[(&str, &str, &str)]) {
    for (text, marked, words) in cases {
        let errors = errors(text);
        let [error] = errors.as_slice() else {
            panic!("{text} gives {errors:#?}");
        };
        assert_eq!(snippet(text, error.labels[0].span), *marked, "in {text}");
        assert!(
            format!("{error:?}").contains(words),
            "{text} gives {error:#?}"
        );
    }
}

#[test]
fn habits_from_other_tools_are_explained() {
    assert_explained(&[
        ("grammar;", "grammar", "no header"),
        ("pub S = A;", "pub", "marked `start`"),
        ("S = <a:A> => a;", "<", "as `x:Symbol`"),
        ("S = A <b:B> => b;", "<", "as `x:Symbol`"),
        ("S = A => Foo(<>);", "<>", "`x:Symbol`"),
        ("S = A => $1;", "$1", "`x:Symbol`"),
        ("S = 'c';", "'c'", "double quotes"),
        ("S = 'abc';", "'abc'", "double quotes"),
        ("%token NUM", "%", "token Name ="),
        ("S: a | b ;", "|", "Name: Type = a b;"),
        ("S: a { f(); } | b ;", "{", "Name: Type = a b;"),
        ("S: T = { A => 1, };", "{", "without `=`"),
        ("S ::= A;", "::", "Name: Type = a b;"),
        ("S -> A;", "->", "Name: Type = a b;"),
        ("S = A { 1 };", "{", "follows `=>`"),
        ("S { => 1 }", "=>", "empty sequence"),
        ("S = r\"a\";", "r\"a\"", "token Name"),
        ("token T = \"\\d\";", "\"\\d\"", "regular expression"),
        ("S = A => 1 | B => 2;", "=>", "Rust's operator"),
    ]);
}

#[test]
fn broken_tokens_and_delimiters_are_explained() {
    assert_explained(&[
        ("A { B,\nC = D;", "{", "unclosed"),
        ("A = (B];", "(", "expected `)` before this `]`"),
        ("A = B);", ")", "nothing is open"),
        ("A {\n  B => {\n    if c {\n  }\n}", "{", "indentation"),
        ("A = \"a;\nB = \"b\";", "\"", "several lines"),
        ("A = r#\"a\";", "r#\"", "unterminated string"),
        ("/* /* */", "/*", "unterminated comment"),
        ("A = “a”;", "“", "unexpected character"),
        ("A = B\nC = D;", "=", "is a `;` missing"),
        ("A = B => é + ;", ";", "expected an expression"),
        ("A = B => { \"é\" é };", "é", "not valid Rust"),
    ]);
}

#[test]
fn items_refuse_what_does_not_suit_them() {
    assert_explained(&[
        ("#[inlin] A = B;", "inlin", "did you mean `inline`"),
        ("#[push] A = B;", "#[push]", "a `start` rule"),
        (
            "#[inline] #[skip()] A = B;",
            "#[skip()]",
            "skips of its own",
        ),
        ("private skip \" \";", "private", "named skip"),
        ("start A<X> = X;", "A", "cannot be a macro"),
        ("token T: u8 = \"t\";", "u8", "needs an action"),
        ("token T = match T if end;", "if", "cannot have a condition"),
        ("skip \" \" => 1;", "=>", "cannot have an action"),
        ("A = type:B;", "type", "keyword"),
        ("A = x:!B;", "!B", "no value"),
        ("A = (x:B);", ":", "bind the whole group"),
        (
            "#![allow(unused_rule)]",
            "unused_rule",
            "did you mean `unused_rules`",
        ),
        ("#![stack_limit = 0]", "0", "whole number"),
    ]);
}

#[test]
fn reading_goes_on_after_a_broken_item() {
    let (module, errors) = read(
        FileId(0),
        "A = ;\nB = C\nD = E;\nF { | }\n#[inline] G = H;\nI: = J;",
    );
    assert_eq!(errors.len(), 4);
    let names: Vec<_> = module.rules.iter().map(|rule| &rule.name.text).collect();
    assert_eq!(names, ["D", "G"]);
}

#[test]
fn too_many_tokens_meet_a_limit() {
    let errors = errors(&";".repeat(MAX_LEXEMES + 1));
    assert_eq!(errors[0].kind, Kind::Limit);
}

/// Texts whose depth grows with `count`.
fn deep_rust(count: usize) -> Vec<String> {
    let action = |before: &str, after: &str| {
        format!("S = A => {}a{};", before.repeat(count), after.repeat(count))
    };
    vec![
        action("-", ""),
        action("<", ""),
        action("return ", ""),
        action("a = ", ""),
        action("", "?"),
        format!("S = A => {}a;", "|a, b| ".repeat(count / 2)),
        format!("S: {}u8 = A;", "&".repeat(count)),
        format!("S: {}u8 = A;", "A<B, ".repeat(count)),
    ]
}

#[test]
fn depth_meets_a_limit_before_the_stack_ends() {
    let check = || {
        let is_refused = |text: &String| errors(text).iter().any(|error| error.kind == Kind::Limit);
        assert!(!deep_rust(MAX_RUST_CHAIN - 2).iter().any(is_refused));
        assert!(deep_rust(MAX_RUST_CHAIN * 2).iter().all(is_refused));
        let count = MAX_NESTING * 2;
        let notation = [
            format!("S = {}", "(".repeat(count)),
            format!("S = {}", "A<".repeat(count)),
            format!("S = {}A;", "!".repeat(count)),
            format!("S = A{};", "?".repeat(count)),
            format!("skip {}A;", "!".repeat(count)),
            format!("skip A{};", "*".repeat(count)),
            format!("skip A if {}end;", "!".repeat(count)),
            format!("S<{}> = A;", "X,".repeat(count)),
        ];
        assert!(notation.iter().all(is_refused));
    };
    // Half of what the pipeline has.
    let thread = std::thread::Builder::new().stack_size(128 << 20);
    thread.spawn(check).unwrap().join().unwrap();
}
