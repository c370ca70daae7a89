//! What is scanned.

use super::{Fixture, languages};
use crate::runtime::scan_hooks::Hooks;
use crate::scanner::Memo;

const WORDS: &str = r#"
    skip " ";
    token If = "if";
    token Name = r"[a-z]+";
    token Ident = Name except keywords;
"#;

#[test]
fn a_keyword_is_soft_and_never_splits_a_word() {
    let fixture = Fixture::new(WORDS);
    assert_eq!(
        fixture.tokens("If Name", "if iffy i"),
        "If:if Name:iffy Name:i"
    );
    assert_eq!(fixture.tokens("Name", "if"), "Name:if");
    assert_eq!(fixture.tokens("If", "if ifx"), "If:if none@3");
}

#[test]
fn except_takes_a_whole_match_or_nothing() {
    assert_eq!(
        Fixture::new(WORDS).tokens("Ident", "iffy i if"),
        "Ident:iffy Ident:i none@7"
    );
    let fixture = Fixture::new(
        r#"token Cut = r"[a-z]+" & !"if";
           token Str = "'" (r"." except "'")* "'";"#,
    );
    assert_eq!(
        fixture.tokens("*", "if'a''b'"),
        "Cut:i Cut:f Str:'a' Str:'b'"
    );
}

#[test]
fn a_word_can_take_several_characters_to_go_on() {
    let fixture =
        Fixture::new(r#"token Let = "let"; token Minus = "-"; token Name = r"[a-z]+(-+[a-z]+)*";"#);
    assert_eq!(
        fixture.tokens("Let Minus", "let--"),
        "Let:let Minus:- Minus:-"
    );
    assert_eq!(fixture.tokens("Let Minus", "let--x"), "none@0");
}

#[test]
fn a_token_that_goes_on_with_punctuation_only_guards_letters() {
    let fixture = Fixture::new(r#"token X = "x"; token Other = r"[;—]"; token Text = r"\S+";"#);
    assert_eq!(fixture.tokens("X Other", "x;x—"), "X:x Other:; X:x Other:—");
    assert_eq!(fixture.tokens("X", "xé"), "none@0");
    assert_eq!(fixture.tokens("X", "x_"), "none@0");
}

#[test]
fn ascii_letters_fold_to_ascii_only() {
    let fixture = Fixture::new(r#"token Ask = r"(?i)ask"; token Word = r"(?i)-[a-zé]+";"#);
    assert_eq!(fixture.tokens("*", "aSK-KÉ"), "Ask:aSK Word:-KÉ");
    assert_eq!(fixture.tokens("*", "as\u{212A}"), "none@0");
    assert_eq!(fixture.tokens("*", "-a\u{17F}"), "Word:-a none@2");
}

#[test]
fn javascript_tokens() {
    let fixture = Fixture::new(&languages::javascript());
    assert_eq!(
        fixture.tokens("Ident P46", "a / b /* c */ / d"),
        "Ident:a P46:/ Ident:b P46:/ Ident:d"
    );
    assert_eq!(fixture.tokens("Regex", "#!x\n/[/]/g"), "Regex:/[/]/g");
    assert_eq!(fixture.tokens("K12 Num", "if\\u0061"), "none@0");
    assert_eq!(fixture.tokens("Num", "1.5 30in"), "Num:1.5 none@4");
    let statement = "Ident PostIncrement AutoSemi";
    assert_eq!(
        fixture.tokens(statement, "變 ++"),
        "Ident:變 PostIncrement:++ AutoSemi@6"
    );
    assert_eq!(
        fixture.tokens(statement, "a/*\u{2028}*/++"),
        "Ident:a AutoSemi@8"
    );
    assert_eq!(fixture.tokens(statement, "a ;"), "Ident:a none@2");
    let set = fixture.set(statement);
    let inserted = |at| {
        fixture
            .scanner
            .inserted_at(b"a b\nc}", &set, at - 1, at)
            .is_some()
    };
    assert_eq!([2, 4, 5].map(inserted), [false, true, true]);
}

#[test]
fn hundreds_of_keywords_in_any_case() {
    let fixture = Fixture::new(&languages::sql(600));
    for (index, word) in languages::words(600).iter().enumerate().step_by(13) {
        let word = word.to_uppercase();
        let found = fixture.tokens("*", format!("{word} {word}1"));
        assert_eq!(found, format!("K{index}:{word} Ident:{word}1"));
        assert_eq!(fixture.tokens("Ident", &word), "none@0");
    }
    assert_eq!(fixture.scanner.ties(), []);
}

struct Answers([Option<usize>; 2]);

impl Hooks for Answers {
    fn call(&mut self, terminal: u16, at: usize) -> Option<usize> {
        self.0[usize::from(terminal) - 2].filter(|_| at == 0)
    }
}

#[test]
fn functions_are_asked_first_and_bad_lengths_are_no_answer() {
    let fixture =
        Fixture::new(r#"skip scan { None }; token F = scan { None }; token Any = r".+";"#);
    let scan = |answers| {
        let (set, mut memo) = (fixture.set("*"), Memo::default());
        let found = fixture.scanner.scan(
            "éa".as_bytes(),
            &set,
            0,
            0,
            &mut memo,
            &mut Answers(answers),
        );
        (
            fixture.names[usize::from(found.terminal)].as_str(),
            found.start..found.end,
        )
    };
    assert_eq!(scan([Some(2), Some(3)]), ("Any", 2..3));
    assert_eq!(scan([Some(0), Some(0)]), ("F", 0..0));
    assert_eq!(scan([Some(1), Some(3)]), ("F", 0..3));
    assert_eq!(scan([Some(4), Some(usize::MAX)]), ("Any", 0..3));
}

struct Reached(bool);

impl Hooks for Reached {
    fn reached_end(&mut self) {
        self.0 = true;
    }
}

#[test]
fn the_end_is_reached_only_where_a_candidate_could_go_on() {
    let fixture = Fixture::new(&format!(r#"{WORDS} token Gt = ">"; token Shift = ">>";"#));
    let reached = |names, input: &str| {
        let (set, mut hooks) = (fixture.set(names), Reached(false));
        (fixture.scanner).scan(
            input.as_bytes(),
            &set,
            0,
            0,
            &mut Memo::default(),
            &mut hooks,
        );
        hooks.0
    };
    assert!(
        reached("Gt Shift", ">")
            && reached("If", "if")
            && reached("If", "i")
            && reached("end", " ")
    );
    assert!(
        !reached("Gt", ">")
            && !reached("Gt Shift", ">>")
            && !reached("If", "if ")
            && !reached("Gt", "x")
    );
}
