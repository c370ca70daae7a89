//! What the scanner tells the later stages.

use super::{Fixture, languages};

#[test]
fn a_tie_comes_with_a_short_plain_text() {
    let fixture = Fixture::new(r##"token Hex = r"#[\t0-9a-f]+"; token Word = r"#[\ta-z]+";"##);
    let [tie] = fixture.scanner.ties() else {
        panic!("{:?}", fixture.scanner.ties());
    };
    assert_eq!(
        (tie.first, tie.second),
        (fixture.id("Hex"), fixture.id("Word"))
    );
    assert_eq!(tie.example, "#a");
}

#[test]
fn shadows_respect_words_and_conditions() {
    let fixture = Fixture::new(
        r#"token In = "in"; token Inner = "inner";
           token Name = r"[a-z]([a-z]|\\u[0-9]{4})*"; token Ident = Name except keywords;
           token Plus = "+"; token Increment = "++";
           token Minus = "-" if !next("-"); token Decrement = "--";
           token Bang = "!" if line_break; token Twice = "!!" if !line_break;
           token Slash = "/"; skip "/*" .. "*/";"#,
    );
    let shadows = |name| fixture.names(fixture.scanner.shadows(fixture.id(name)));
    assert_eq!(
        [shadows("In"), shadows("Inner"), shadows("Ident")],
        ["Name"; 3]
    );
    assert_eq!([shadows("Increment"), shadows("skip")], ["Plus", "Slash"]);
    for name in ["Name", "Plus", "Decrement", "Twice", "end"] {
        assert_eq!(shadows(name), "", "{name}");
    }
}

#[test]
fn a_function_shadows_all_but_inserted_tokens() {
    let fixture =
        Fixture::new(r#"token F = scan { None }; token A = "a"; token I = inserted; skip " ";"#);
    assert_eq!(
        fixture.names(fixture.scanner.shadows(fixture.id("F"))),
        "end A skip"
    );
}

#[test]
fn runs_of_text_name_no_error() {
    let fixture = Fixture::new(
        r#"token Text = r"[^<]+"; token Str = r"'[^']*'"; token Name = r"\w+"; token Two = "end if"; skip " ";"#,
    );
    assert_eq!(fixture.names(fixture.scanner.nameable()), "Str Name Two");
}

#[test]
fn tokens_that_can_never_win_are_warned_of() {
    let fixture = Fixture::new(
        r#"token Nothing = "a" & "b"; token Half = "/" if next("/"); token Slash = "/"; skip r"//.*";
           token Let = "let" if next("x"); token Name = r"[a-z]+"; token Nowhere = inserted if start && !line_break;"#,
    );
    let expected = [
        "`Nowhere` can never be inserted [Nowhere]",
        "`Nothing` can never match [\"a\" & \"b\"]",
        "`Half` can never win [Half]",
        "`Let` can never match [Let]",
    ];
    assert_eq!(fixture.warnings, expected);
    assert_eq!(Fixture::new(&languages::javascript()).warnings, [""; 0]);
}

#[test]
fn only_unbounded_overshoot_needs_the_memo() {
    let needs_memo = |source: &str| Fixture::new(source).scanner.overshoots.contains(&true);
    assert!(needs_memo(r#"token A = "a"; token B = r"a*b";"#));
    assert!(needs_memo(r#"token Slash = "/"; skip "/*" .. "*/";"#));
    assert!(needs_memo(
        r#"token Str = r"'[^']*'"; token Semi = inserted;"#
    ));
    assert!(!needs_memo(&languages::json()));
    assert!(!needs_memo(
        r#"token Int = r"[0-9]+"; token Float = r"[0-9]+\.[0-9]+";"#
    ));
    assert!(!needs_memo(
        r#"token If = "if"; token Name = r"\w+"; token Ident = Name except keywords;"#
    ));
}

#[test]
fn unicode_classes_add_no_states() {
    let scanner = Fixture::new(r#"token Word = r"\p{L}\w*"; skip r"\s+";"#).scanner;
    assert_eq!(scanner.machine.dfa.len(), 3);
    assert!(scanner.alphabet.len() < 12);
}
