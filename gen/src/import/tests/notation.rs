use std::path::{Path, PathBuf};

use super::{Conflicts, Trial, attempt, messages, run};
use crate::resolve::Files;

const EVERYTHING: &str = r#"/* A licence. */
%require "3.8"
%define api.value.type {struct { int a; }}
%define parse.error verbose
%name-prefix="x_" %pure_parser
%{
  const char *s = "%}"; /* %} */
%}
%code requires { char c = '}'; }
%union value { int n; };
%destructor { free ($$); } <*> <> NUM
%parse-param {int *a} {int b}
#line 3 "other.y"
%left "+" '-'
%token <std::map<int, a->b>> NUM 0x101 PLUS 300 "+", ID _("an identifier")
%token IF "'if'" UNUSED
%nterm <n> sum.of-terms
%type <n> line
%start line
%%
sum.of-terms[all]: sum.of-terms[l] PLUS sum.of-terms[r] { $all = $l + $r; }
  | sum.of-terms '-' sum.of-terms = { $$ = $1 - $3; } ;
  | NUM %dprec 1 %merge <pick>
line: %empty
  | sum.of-terms '\n' // why
  ;
%token LATE;
sum.of-terms: ID | IF <n>{ $$ = 1; }[one] LATE %?{ ok } '\x3b'
%%
an epilogue { with ' anything "
"#;

#[test]
fn the_whole_notation_is_read() {
    let trial = Trial::new(EVERYTHING);
    assert_eq!(trial.warnings, "");
    trial.judges(&["", "if LATE ;\n"], &["NUM", "\n", "NUM +\n"]);
    assert_eq!(trial.grouped("NUM + ID - NUM\n"), "[[[NUM + ID] - NUM] \n]");
    trial.writes(&[
        "// A licence.\n",
        "token NUM = \"NUM\"; // <std::map<int, a->b>>\n",
        "#[display(\"an identifier\")]\ntoken ID = \"ID\";",
        "sum_of_terms /* [l] */ PLUS",
        "// { $all = $l + $r; }",
        "// %merge <pick>",
        "// why",
        "sum_of_terms_action { // <n>\n    (),\n        // { $$ = 1; }",
    ]);
}

#[test]
fn actions_end_where_their_language_ends_them() {
    let actions = [
        r#"{ a("}\"}", '}', '\'', '"', '\\'); { /* } */ } }"#,
        "{ // } \\\n } still a comment\n }",
        "{ s = R\"x( }\" )x\"; n = 1'000; PR\"(}\"; }",
        "{ s := `}\n\"`; r := 'é' }",
        "{ fn f<'a>(x: &'a str) { } }",
        "{ if (a) <% b; } c <<% 1; }",
        "{\n#error don't\n}",
        "{ /* \u{2028} start X = ; \u{202E} \x0C \u{85} */\n/// doc\n//! inner\n/*! a */ }",
    ];
    for action in actions {
        let trial = Trial::new(&format!("%%\ns: 'a' {action} 'b' {action} | 'c';"));
        trial.judges(&["ab", "c"], &["a"]);
        let is_odd =
            |c: char| c != '\n' && (c.is_control() || ('\u{2028}'..'\u{2070}').contains(&c));
        assert!(!trial.text.contains(is_odd), "{}", trial.text);
    }
    Trial::new("/*! a */ /// b\n%%\n/** c */ s: 'a' //! d\n ;").judges(&["a"], &[]);
}

#[test]
fn any_name_will_do() {
    let names = "start input token skip precedence use import extend private context fragment \
        left type match fn self Self mut pub where extern grammar _ __ . a.b a-b a_b é $x Never \
        SepList Perm2 keywords scan inserted end r b prec";
    for name in names.split(' ') {
        let rule = format!("%%\n{name}: a_b_2 | '(' {name} ')'; a_b_2: 'x';");
        Trial::new(&rule).judges(&["(x)"], &["("]);
        let inner = format!("%%\ns: {name} {name}; {name}: 'x';");
        Trial::new(&inner).judges(&["xx"], &["x"]);
        let token = format!("%left '+' {name}\n%%\ns: s {name} s | 'x';");
        Trial::new(&token).judges(&[&format!("x {name} x {name} x")], &["x x"]);
        let level = format!("%left '+' {name}\n%%\ns: s '+' s %prec {name} | 'x';");
        Trial::new(&level).judges(&["x+x+x"], &["x+"]);
    }
    Trial::new("%%\na.b: a-b a_b; a-b: '1'; a_b: '2';").judges(&["12"], &["21"]);
}

#[test]
fn each_token_gets_a_text_of_its_own() {
    let trial = Trial::new("%token a B \"a\" C \"\"\n%%\ns: 'a' B a C \"b\" 'b';");
    trial.judges(&["a B a_2 C b_2 b"], &["a a a C b b"]);
    let escapes = r#"%% s: '\t' '\\' '\'' '"' '\101' '\u00e9' '≠' "\"\?" ' ' ;"#;
    Trial::new(escapes).judges(&["\t\\'\"Aé≠\"? "], &["\\'\"Aé≠\"? "]);
    let words = Trial::new("%token IN TO INTO\n%%\ns: IN TO | TO INTO;");
    words.judges(&["IN TO", "TO INTO"], &["INTO"]);
}

#[test]
fn rules_may_read_the_end_of_the_input() {
    let trial = Trial::new("%token EOF 0 \"end of file\"\n%%\ns: 'a' stop; stop: ';' | EOF;");
    trial.judges(&["a", "a ", "a;"], &["", "a EOF", "a;;"]);
    let endless = Trial::new("%%\ns: l '.'; l: %empty | l 'a' | l YYEOF;");
    endless.warns("placeholder");
    endless.judges(&["a . YYEOF"], &["a"]);
}

#[test]
fn each_start_is_an_entry_point() {
    let trial = Trial::new("%start a b\n%%\na: 'a' b; b: 'b';");
    trial.judges(&["ab"], &["b"]);
    assert!(trial.parser.parse(1, "b").is_ok());
}

#[test]
fn legacy_encodings_are_read() {
    struct Bytes(&'static [u8]);
    impl Files for Bytes {
        fn read(&mut self, _: &Path) -> std::io::Result<Vec<u8>> {
            Ok(self.0.into())
        }
        fn identity(&mut self, path: &Path) -> std::io::Result<PathBuf> {
            Ok(path.into())
        }
    }
    let import = |bytes| {
        run(
            &mut Bytes(bytes),
            Path::new("a.y"),
            Conflicts::Settle,
            &|_| {},
        )
    };
    let text = import(b"/* caf\xE9 */\r\n%%\r\ns: '\xA7';\r\n")
        .text
        .unwrap();
    assert!(
        text.starts_with("// café\n") && text.contains("\"§\""),
        "{text}"
    );
    assert!(messages(&import(b"\x89PNG\0")).contains("binary"));
}

#[test]
fn mistakes_are_told_with_their_place() {
    let cases = [
        ("", "1:1", "expected a declaration or `%%`"),
        ("%token A\ns: A;", "2:1", "then `%%`"),
        ("%%\n%%", "2:1", "expected a rule"),
        ("%%\ns 'a';", "2:3", "expected `:` after `s`"),
        ("%%\ns: 'a' { {};", "2:8", "`{` is never closed"),
        ("%{\n%%\ns: ;", "1:1", "`%{` is never closed"),
        ("%%\ns: /* a;", "2:4", "`/*` is never closed"),
        ("%%\ns: 'a;\n", "2:4", "`'` is never closed"),
        ("%token <a A\n%%", "1:8", "`<` is never closed"),
        ("%%\ns: s[a;", "2:5", "`[` is never closed"),
        ("%%\ns: '';", "2:4", "empty character"),
        ("%%\ns: '\\q';", "2:5", "invalid escape"),
        ("%%\ns: '\\ud800';", "2:5", "invalid escape"),
        ("%%\nstmt: 'a' stmts;", "2:11", "did you mean `stmt`"),
        ("%token A\n%%\nA: 'a';", "3:1", "cannot have rules"),
        ("%start t\n%%\ns: ;", "1:8", "`t` is not defined"),
        ("%token A\n%start A\n%%\ns: A;", "2:8", "must be a rule"),
        ("%left A\n%right A\n%%\ns: A;", "2:8", "two precedences"),
        ("%%\ns: 'a' %prec s;", "2:14", "is a rule"),
        ("%%\ns: 'a' %prec;", "2:13", "a token after `%prec`"),
        ("%%\ns: %prec A %prec B;", "2:12", "two `%prec`"),
        ("%%\ns: 'a' %empty;", "2:8", "not empty"),
        ("%%\ns: 'a'*;", "2:7", "preprocess"),
        ("%%\ns: 'a'\n%ifdef X\n| 'b';", "3:1", "expand it first"),
        (
            "%start a b\n%%\na: ;\nb: b 'a';",
            "4:1",
            "`b` derives no text",
        ),
    ];
    for (yacc, place, message) in cases {
        let imported = attempt(yacc, Conflicts::Settle);
        let told = messages(&imported);
        assert!(imported.text.is_none(), "{yacc}");
        let is_placed = told.contains(&format!("test.y:{place}\n"));
        assert!(is_placed && told.contains(message), "{yacc}\n{told}");
    }
    Trial::new("%lefft A\n%%\ns: ;").warns("did you mean `%left`");
    Trial::new("%glr-parser\n%%\ns: ;").warns("deterministic");
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_grammar_that_builds() {
    let mut built = 0;
    for at in (0..EVERYTHING.len()).step_by(5) {
        let (before, after) = EVERYTHING.split_at(at);
        for damaged in [before.to_owned(), format!("{before}é{}", &after[1..])] {
            let imported = attempt(&damaged, Conflicts::Settle);
            match &imported.text {
                Some(text) => {
                    assert_eq!(crate::import::first_fault(text), None, "{damaged}");
                    built += 1;
                }
                None => assert!(messages(&imported).contains("test.y:"), "{damaged}"),
            }
        }
    }
    assert!(built > 20);
}

#[test]
fn error_becomes_the_error_symbol() {
    let trial = Trial::new("%%\nlist: %empty | list 'a' ';' | list error ';';");
    assert!(trial.text.contains("list error \";\""), "{}", trial.text);
    trial.judges(&["a;a;"], &["error;", ";"]);
}
