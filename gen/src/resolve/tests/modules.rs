//! Imports, extensions, and what a parser gathers from its files.

use std::path::{Path, PathBuf};

use super::Build;
use crate::resolve::{Disk, Files, Grammar, Input, PrecedenceKey};

fn functions<'a>(grammar: &'a Grammar) -> Vec<&'a str> {
    grammar
        .entries
        .iter()
        .map(|entry| entry.function.as_str())
        .collect()
}

#[test]
fn a_diamond_is_read_once_and_extensions_stay_with_their_parser() {
    let build = Build::of(&[
        ("main1.plr", r#"import "ext/a.plr"; import "ext/b.plr";"#),
        ("main2.plr", r#"import "ext/b.plr" as b; start T = b::S;"#),
        ("main3.plr", r#"import "base.plr";"#),
        ("base.plr", r#"start S = "s"; skip " ";"#),
        (
            "ext/a.plr",
            r#"import "../base.plr" { S as Base }; extend Base { "a" }"#,
        ),
        (
            "ext/b.plr",
            r#"import "../ext/../base.plr"; extend S { "b", "c" }"#,
        ),
    ]);
    assert_eq!(build.read.len(), 6);
    let rule = build.grammar(0).entries[0].rule;
    assert_eq!(
        [0, 1, 2].map(|root| build.grammar(root).arms(rule).len()),
        [4, 3, 1]
    );
    assert_eq!(functions(&build.grammar(1)), ["t"]);
    assert_eq!(build.grammar(1).skips.len(), 1);
}

#[test]
fn an_import_is_beside_its_file_or_in_an_include_directory() {
    let build = Build::of(&[
        ("main.plr", r#"import "a.plr"; import "b.plr";"#),
        ("a.plr", "start Near = ();"),
        ("include/a.plr", "start Hidden = ();"),
        (
            "include/b.plr",
            "start HTTPHeader = (); private start Own = ();",
        ),
    ]);
    assert_eq!(functions(&build.grammar(0)), ["near", "http_header"]);

    let build = Build::single(r#"import "no.plr"; start S = Unknown;"#);
    build.assert_refused("\"no.plr\"", "cannot find `no.plr`");
    assert_eq!(build.read, [PathBuf::from("main.plr")]);
}

#[test]
fn faults_between_files_are_marked() {
    let library = r#"A = "a"; private P = "p"; context c: u8; token "+" if end; precedence { left X; left Y; }"#;
    let cases = [
        (r#"import "lib"; S = P;"#, "P", "is private"),
        (r#"import "lib" as l; S = l::P;"#, "P", "is private"),
        (r#"import "lib" { P }; S = P;"#, "P", "is private"),
        (r#"import "lib" as l; S = A;"#, "A", "did you mean `l::A`"),
        (
            r#"import "lib" as json; S = jsno::A;"#,
            "jsno",
            "did you mean `json`",
        ),
        (
            r#"import "lib" { A as B }; S = A B;"#,
            "A",
            "not imported here",
        ),
        (r#"import "selects"; S = A;"#, "A", "cannot find"),
        (r#"import "lib"; A = "b";"#, "A", "extend A"),
        (r#"import "lib"; private A = "b";"#, "A", "two places"),
        (
            r#"import "lib"; import "other";"#,
            "\"other\"",
            "two places",
        ),
        (r#"import "lib"; import "other" { A };"#, "A", "two places"),
        (
            r#"import "lib" as l; import "other" as l;"#,
            "l",
            "names two files",
        ),
        (r#"import "cycle";"#, "\"main.plr\"", "import cycle"),
        (r#"import "main.plr";"#, "\"main.plr\"", "import cycle"),
        (
            r#"import "lib" as l; context c: i8;"#,
            "context c: i8;",
            "only one `context`",
        ),
        (
            r#"import "lib"; token "+" if start;"#,
            "\"+\"",
            "declared twice",
        ),
        (
            r#"import "lib"; precedence { left Y; left X; }"#,
            "left X",
            "cycle",
        ),
        (
            r#"import "lib"; precedence { right Y; }"#,
            "right Y",
            "two associativities",
        ),
    ];
    for (main, marked, words) in cases {
        let build = Build::of(&[
            ("main.plr", main),
            ("lib", library),
            ("other", r#"A = "b";"#),
            ("selects", r#"import "lib" { A };"#),
            ("cycle", r#"import "main.plr";"#),
        ]);
        build.assert_refused(marked, words);
    }
}

#[test]
fn private_and_prelude_names_never_clash() {
    let build = Build::of(&[
        (
            "main.plr",
            r#"import "lib"; P = A; SepList1 = P; start S = SepList<",", SepList1> Boxed;"#,
        ),
        ("lib", r#"private P = "p"; A = P; Boxed = "b";"#),
    ]);
    assert_eq!(build.messages(), [""; 0]);
}

#[test]
fn precedence_blocks_form_a_partial_order() {
    let build = Build::of(&[
        (
            "main.plr",
            r#"import "lib"; precedence { left A; right Side; } precedence { left B Same; left Top; }"#,
        ),
        ("lib", "precedence { nonassoc Low; left A; left B; }"),
    ]);
    let grammar = build.grammar(0);
    let level = |name: &str| {
        let mut keys = grammar.library.precedence_keys.entries();
        let (key, _) = keys
            .find(|(_, key)| **key == PrecedenceKey::Name(name.into()))
            .unwrap();
        grammar.precedence.of_key[&key]
    };
    let is_tighter = |a, b| {
        grammar.precedence.levels[level(a)]
            .looser
            .contains(level(b))
    };
    assert_eq!(level("Same"), level("B"));
    assert!(is_tighter("Top", "Low") && is_tighter("Side", "Low") && !is_tighter("Low", "Top"));
    assert!(!is_tighter("Side", "B") && !is_tighter("B", "Side") && !is_tighter("B", "B"));
}

#[test]
fn declarations_reach_importers_and_settings_do_not() {
    let build = Build::of(&[
        (
            "main.plr",
            r#"#![state_limit = 1_000] import "lib" as l; import "plain"; input bytes;"#,
        ),
        (
            "lib",
            "#![stack_limit = 5] input bytes; context arena: Arena<'input>; error E;",
        ),
        ("plain", ""),
    ]);
    let grammar = build.grammar(0);
    assert!(matches!(grammar.input, Input::Bytes));
    assert_eq!(
        (grammar.limits.states, grammar.limits.stack),
        (1_000, 1_000_000)
    );
    let files = grammar
        .files
        .iter()
        .map(|&file| &grammar.library.files[file]);
    let seen: Vec<_> = files
        .map(|file| file.context.is_some() && file.has_typed_error)
        .collect();
    assert_eq!(seen, [false, true, false, true]);
}

#[test]
fn a_long_chain_of_imports_needs_no_stack() {
    const LENGTH: usize = 3_000;
    let link = |at| {
        (
            format!("d/{at}"),
            format!("import \"../d/{0}\"; R{at} = R{0};", at + 1),
        )
    };
    let mut files: Vec<_> = (0..LENGTH).map(link).collect();
    files.push((format!("d/{LENGTH}"), format!("R{LENGTH} = ();")));
    files.push((
        "main.plr".into(),
        format!("import \"d/0\"; start S = R0 R{LENGTH};"),
    ));
    let files: Vec<_> = files
        .iter()
        .map(|(path, text)| (&**path, &**text))
        .collect();
    assert_eq!(Build::of(&files).grammar(0).files.len(), LENGTH + 3);
}

#[test]
fn directories_and_huge_files_are_refused() {
    let error = Disk
        .read(Path::new(env!("CARGO_MANIFEST_DIR")))
        .unwrap_err();
    assert_eq!(error.to_string(), "it is a directory");
    let huge = " ".repeat(crate::syntax::MAX_FILE_SIZE + 1);
    let build = Build::of(&[("main.plr", r#"import "huge";"#), ("huge", &huge)]);
    build.assert_refused("\"huge\"", "larger than the limit");
}
