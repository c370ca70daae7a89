//! `parlour doc`, run as users run it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

const LIBRARY: &str = r#"
//! A *library*.
precedence { left "+"; right Neg; }
/// Has a conflict, and uses [`Num`].
Expr { Add @ Expr "+" Expr, #[prec(Neg)] "-" Expr, Expr Expr, Num, Parens<Expr> }
Parens<X> = "(" SepList<",", X> ")";
/// One figure.
fragment Digit = r"[0-9]";
token Num: u8 = Digit+ if !next(Digit) =>? text.secret();
"#;

const MAIN: &str = r#"
import "lib.plr";
start Main = Expr;
/// Adds names.
extend Expr {
    /// Just one.
    "name",
}
"#;

fn parlour(arguments: &[&Path]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_parlour"));
    command.arg("doc").args(arguments).output().unwrap()
}

/// The page of the first file, whose anchors must be distinct and whose links must lead to them.
fn page(files: &[(&str, &str)]) -> String {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let output = parlour(&[&folder.path().join(files[0].0)]);
    assert!(output.status.success(), "{output:?}");
    let page = String::from_utf8(output.stdout).unwrap();
    let values = |before: &'static str| {
        page.split(before)
            .skip(1)
            .filter_map(|rest| rest.split('"').next())
    };
    let mut anchors = BTreeSet::new();
    for anchor in values(" id=\"") {
        assert!(anchors.insert(anchor), "{anchor} is there twice");
    }
    for link in values("href=\"#") {
        assert!(anchors.contains(link), "{link} leads nowhere");
    }
    page
}

#[track_caller]
fn assert_part_has(page: &str, anchor: &str, texts: &[&str]) {
    let (_, rest) = page.split_once(&format!(" id=\"{anchor}\"")).unwrap();
    let part = rest.split(" id=\"").next().unwrap();
    for text in texts {
        assert!(part.contains(text), "{text} is not in:\n{part}");
    }
}

#[test]
fn a_page_links_rules_tokens_files_and_instances() {
    let page = page(&[("main.plr", MAIN), ("lib.plr", LIBRARY)]);
    let parts: [(&str, &[&str]); 8] = [
        ("file-main_plr", &["#rule-Main", "#file-lib_plr", "Extends"]),
        ("file-lib_plr", &["<em>library</em>", "#file-main_plr"]),
        (
            "rule-Expr",
            &[
                "<a href=\"#token-Num\"><code>Num</code></a>",
                "<i>Add</i> @",
                "#level-2",
                "#instance-Parens_Expr",
                "Extended in</b> <code><a href=\"#file-main_plr\">",
                "Adds names.",
                "Just one.",
                "#rule-Main",
            ],
        ),
        (
            "instance-Parens_Expr",
            &["#instance-SepList_Expr", "#rule-Expr"],
        ),
        ("rule-SepList", &["#rule-SepList1", "#rule-Parens"]),
        (
            "token-Num",
            &[": u8", "if !next(<a href=\"#fragment-Digit\">"],
        ),
        ("fragment-Digit", &["One figure.", "#token-Num"]),
        ("level-2", &["Neg", "right", "<td>1</td>"]),
    ];
    for (anchor, texts) in parts {
        assert_part_has(&page, anchor, texts);
    }
    assert!(!page.contains("secret") && !page.contains("Perm2"));
}

#[test]
fn a_library_has_a_page_that_is_the_same_in_every_folder() {
    let first = page(&[("lib.plr", LIBRARY)]);
    assert_part_has(&first, "instance-Parens_Expr", &["<svg"]);
    assert_eq!(first, page(&[("lib.plr", LIBRARY)]));
}

#[test]
fn equal_names_get_anchors_of_their_own() {
    let main = "import \"b.plr\" as b; start A = b::A M<\"+\"> M<\"-\">; M<X> = X;";
    let page = page(&[("a.plr", main), ("b.plr", "A = \"a\";")]);
    assert_part_has(&page, "rule-A", &["#rule-A-2", "#instance-M-2"]);
}

#[test]
fn grammar_text_stays_text() {
    let grammar = r#"
//! <script>alert(1)</script>
//!
//! a <img src=x onerror=alert(1)> [b](javascript:alert(1)) [c](JaVa&#x53;cript:x) <data:text/html,x>
//! ![d](https://example.com/d.png) [e](<java&#9;script:x>) [f](other.html#a:b)
#[display("<iframe>")]
token T = r"</svg><script>" | "<!--";
start S: Vec<script> = "</text><script>" T M<"]]><script>"> => todo!();
M<X> = X;
"#;
    let page = page(&[("a&b.plr", grammar)]);
    for tag in ["<script", "<img", "<iframe", "<!--", "a&b"] {
        assert!(!page.contains(tag), "{tag}");
    }
    let links = page
        .split("href=\"")
        .skip(1)
        .filter(|rest| !rest.starts_with('#'));
    let links: Vec<_> = links.filter_map(|rest| rest.split('"').next()).collect();
    assert_eq!(links, ["https://example.com/d.png", "other.html#a:b"]);
    assert!(page.contains("&lt;script&gt;alert(1)") && page.contains("[b](javascript:alert(1))"));
}

#[test]
fn a_billion_instances_are_cut_short() {
    let mut grammar = String::from("A = M0<\"a\">; M30<X> = X;");
    for (level, next) in (0..30).zip(1..) {
        grammar += &format!("M{level}<X> {{ M{next}<X?>, M{next}<X+> }}");
    }
    let page = page(&[("a.plr", &grammar)]);
    assert_eq!(page.matches("<details>").count(), 1_000);
    assert!(page.contains("It has more instances"));
}

#[test]
fn an_error_leaves_the_last_page_whole() {
    let folder = TempDir::new().unwrap();
    let (grammar, out) = (folder.path().join("a.plr"), folder.path().join("a.html"));
    let arguments = [&grammar, Path::new("-o"), &out];
    fs::write(&grammar, "start A = \"a\";").unwrap();
    assert!(parlour(&arguments).stdout.is_empty());
    let written = fs::read_to_string(&out).unwrap();
    assert!(written.ends_with("</html>\n"));
    fs::write(&grammar, "start A = B;").unwrap();
    assert_eq!(parlour(&arguments).status.code(), Some(1));
    assert_eq!(fs::read_to_string(&out).unwrap(), written);
}
