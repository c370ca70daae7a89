//! Patterns that are refused.

use super::Fixture;

#[track_caller]
fn assert_refused(source: &str, parts: &[&str]) {
    let errors = Fixture::try_new(source).err().expect("an error").join("\n");
    for part in parts {
        assert!(errors.contains(part), "no {part:?} in {errors}");
    }
}

#[test]
fn a_fault_in_a_regex_is_marked_at_its_place() {
    assert_refused(
        r#"fragment F = r"é[z-a]";"#,
        &["invalid character class range", "[z-a]"],
    );
    assert_refused(
        r##"token T = r#"a\p{Nope}b"#;"##,
        &[r"not found [\p{Nope}]"],
    );
    assert_refused(r#"token T = "a" if next(r"a(");"#, &["unclosed group [(]"]);
    assert_refused(
        r#"token T = r"(?-u)a.";"#,
        &["invalid UTF-8 [.]", "input bytes"],
    );
    assert_refused(r#"input bytes; token T = r"[aé]";"#, &["[é]", "(?u)"]);
}

#[test]
fn what_a_dfa_cannot_do_gets_a_hint() {
    assert_refused(r#"token T = r"a\b";"#, &[r"[\b]", "next("]);
    assert_refused(r#"token T = r"a(?!b)";"#, &["look-around", "next("]);
    assert_refused(r#"skip r"/\*.*?\*/";"#, &["lazy", "[*?]", ".."]);
    assert_refused(r#"token T = r"(?U)a+";"#, &["lazy", "[+]"]);
    assert_refused(
        r#"token T = "a" if !next("=>");"#,
        &["one character", "[\"=>\"]"],
    );
}

#[test]
fn no_pattern_matches_the_empty_text() {
    let source = r#"token Blank = r"a*"; skip !"a";"#;
    assert_refused(
        source,
        &["`Blank` can match the empty", "a skip can match the empty"],
    );
}

#[test]
fn a_pattern_that_explodes_is_named() {
    for pattern in [
        "[ab]*a[ab]{30}",
        "((a{1000}){1000}){1000}",
        "a((){9999}){99999}",
        "(a?){9000}b",
    ] {
        assert_refused(
            &format!("token Big = r\"{pattern}\";"),
            &["`Big`", "limit of 30000 states"],
        );
    }
    let counter = |n: &usize| format!("token Every{n} = r\"(a{{{n}}})+\";");
    let counters: String = [37, 41, 43].iter().map(counter).collect();
    assert_refused(
        &format!("token B = r\"b{{99}}\"; {counters}"),
        &["all `Every43`, `Every41`, `Every37`"],
    );
}

#[test]
fn too_many_kinds_of_character() {
    let text: String = ('\u{4E00}'..).take(10_000).collect();
    assert_refused(
        &format!("token T = \"{text}\";"),
        &["10000 kinds of character"],
    );
}

fn chain(length: usize, link: &str) -> String {
    let item = |n: usize| {
        format!(
            "fragment F{} = {};\n",
            n + 1,
            link.replace('@', &format!("F{n}"))
        )
    };
    let items: String = (0..length).map(item).collect();
    format!("fragment F0 = \"a\";\n{items}token T = F{length} \"b\";")
}

#[test]
fn chains_of_fragments_meet_limits_instead_of_the_stack() {
    assert_refused(&chain(500, "@ \"x\""), &["nest deeper"]);
    assert_refused(&chain(60, "@ @"), &["`T`", "limit"]);
    assert_refused(
        &format!("token T = r\"{}a{}\";", "(".repeat(500), ")".repeat(500)),
        &["nested"],
    );
    assert_eq!(Fixture::new(&chain(120, "!@")).tokens("*", "ab"), "T:ab");
}
