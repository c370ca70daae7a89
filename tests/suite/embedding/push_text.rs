//! Push parsers for text and bytes, held against the parsers that take all at once.

use super::Random;
use repl::{ProgramParser, Status, parse_program};

mod repl {
    include!(concat!(env!("OUT_DIR"), "/repl.rs"));
}
mod few_sentences {
    include!(concat!(env!("OUT_DIR"), "/few_sentences.rs"));
}

/// `E` is an expression, `S` a statement and `_` a gap.
fn expand(template: &str, depth: usize, random: &mut Random, out: &mut String) {
    const LONG: &str = "/* a comment that is longer than one block of the scanner's notes */";
    const ATOMS: [&str; 9] = [
        "x", "letx", "éß", "print", "1", "1.5", "2e-3", "/a b/", "\" a \"",
    ];
    const COMPOUNDS: [&str; 12] = [
        "E_+_E",
        "E_-_E",
        "E_/ E",
        "(_E<E_)",
        "(E <= E)",
        "E..E",
        "E_...E",
        "E++",
        "[E->_E]",
        "\"a {_E_} //{E}\"",
        "(_E_)",
        "\"a string that is longer than one block of notes {E}\"",
    ];
    const STATEMENTS: [&str; 5] = [
        "let _x_=_E;",
        "print _E\n",
        "{_SS}",
        "{print E}",
        "print E_;_",
    ];
    for character in template.chars() {
        let options: &[&str] = match character {
            'E' if depth == 0 || random.below(3) == 0 => &ATOMS,
            'E' => &COMPOUNDS,
            'S' if depth == 0 => &[""],
            'S' => &STATEMENTS,
            '_' => &["", "", "", " ", " ", "\n", " // é\n", " /**/", LONG],
            _ => {
                out.push(character);
                continue;
            }
        };
        expand(random.pick(options), depth.saturating_sub(1), random, out);
    }
}

fn chunks(text: &str, random: &mut Random) -> Vec<String> {
    let (mut characters, longest) = (text.chars().peekable(), 2 + random.below(4).pow(3));
    let mut chunks = Vec::new();
    while characters.peek().is_some() {
        chunks.push(characters.by_ref().take(random.below(longest)).collect());
    }
    chunks
}

/// Feeds a chunk, and checks the answer against parsers that see the same text in one piece.
fn feed_checked(push: &mut ProgramParser, chunk: &str) -> bool {
    let before = (push.input().to_owned(), push.status(), push.expected());
    let text = format!("{}{chunk}", before.0);
    let (answer, whole) = (push.feed(chunk), parse_program(&text));
    let mut fresh = ProgramParser::new();
    assert_eq!(answer, fresh.feed(&text), "{text:?}");
    match &answer {
        Ok(status) => {
            assert_eq!(*status == Status::Complete, whole.is_ok(), "{text:?}");
            assert_eq!(push.expected(), fresh.expected(), "{text:?}");
            assert_eq!(push.finish(), whole);
        }
        Err(error) => {
            assert_eq!(whole.as_ref(), Err(error), "{text:?}");
            assert_eq!(
                (push.input().into(), push.status(), push.expected()),
                before
            );
        }
    }
    answer.is_ok()
}

#[test]
fn any_split_agrees_with_one_call_and_no_prefix_of_a_sentence_is_wrong() {
    const NOISE: [&str; 12] = [
        ")", "}", "\"", "/", "*", "<", ".", "e", "\n", "let", "§", ">",
    ];
    let mut random = Random(7);
    let (mut sentences, mut refusals) = (0, 0);
    for _ in 0..80 {
        let mut text = String::new();
        expand("_SS", 3, &mut random, &mut text);
        let is_sentence = parse_program(&text).is_ok();
        sentences += usize::from(is_sentence);
        let (mut clean, mut noisy) = (ProgramParser::new(), ProgramParser::new());
        for chunk in chunks(&text, &mut random) {
            let is_taken = feed_checked(&mut clean, &chunk);
            assert!(is_taken || !is_sentence, "{chunk:?} in {text:?}");
            if random.below(4) == 0 {
                let noise = format!("{chunk}{}", random.pick(&NOISE));
                if feed_checked(&mut noisy, &noise) {
                    continue;
                }
                refusals += 1;
            }
            feed_checked(&mut noisy, &chunk);
        }
    }
    assert!(sentences > 40 && refusals > 70, "{sentences}, {refusals}");
}

#[test]
fn an_unfinished_token_is_wrong_unless_it_can_become_one_that_fits() {
    let answer = |text| ProgramParser::new().feed(text).map_err(|e| e.span().start);
    for text in [
        "le",
        "print 1.",
        "print 1e-",
        "print /a",
        "print \"{ /*",
        "print [1 -",
    ] {
        assert_eq!(answer(text), Ok(Status::Incomplete), "{text}");
    }
    assert_eq!(answer("lex"), Err(0));
    assert_eq!(answer("letx"), Err(0));
    assert_eq!(answer("print 1 < 2 <"), Err(12));
    assert_eq!(answer("print (1 le"), Err(9));
    assert_eq!(answer("print (1\npr"), Err(9));
    assert_eq!(answer("print 1\npr"), Ok(Status::Incomplete));
}

#[test]
fn expected_tells_what_may_follow_or_what_the_unfinished_token_may_be() {
    let mut push = ProgramParser::new();
    assert_eq!(push.expected(), ["`let`", "`print`", "`{`", "end of input"]);
    push.feed("{ pri").unwrap();
    assert_eq!(push.expected(), ["`let`", "`print`", "`{`", "`}`"]);
    assert_eq!(push.feed("nt 1 } let x"), Ok(Status::Incomplete));
    assert_eq!(push.expected(), ["`=`"]);
    assert_eq!(push.feed("= 1"), Ok(Status::Complete));
    assert!(push.expected().contains(&"`+`"));
}

#[test]
fn exactly_the_prefixes_of_sentences_are_taken() {
    let mut sentences = vec![b"bab".to_vec()];
    for x in [&b"x"[..], b"xx"] {
        let frames: [(&[u8], &[u8]); 3] = [(b"a", b"bb"), (b"\xFF", b"bab"), (b"b", b"ab")];
        sentences.extend(frames.map(|(before, after)| [before, x, after].concat()));
    }
    let (mut open, mut complete) = (vec![Vec::new()], 0);
    while let Some(prefix) = open.pop() {
        for byte in *b"abx\xFF" {
            let mut push = few_sentences::SentenceParser::new();
            for &earlier in &prefix {
                push.feed(&[earlier]).unwrap();
            }
            let text = [&prefix[..], &[byte]].concat();
            let is_prefix = sentences.iter().any(|each| each.starts_with(&text));
            assert_eq!(push.feed(&[byte]).is_ok(), is_prefix, "{text:?}");
            if is_prefix {
                complete += usize::from(push.status() == few_sentences::Status::Complete);
                open.push(text);
            }
        }
    }
    assert_eq!(complete, sentences.len());
}
