//! Tokens from logos, all at once and pushed.

use std::fmt;
use std::ops::Range;

use logos::Logos;

use super::Random;
use parser::{ErrorKind, ParseError, ProgramParser, Status, parse_program};

mod parser {
    include!(concat!(env!("OUT_DIR"), "/own_lexer.rs"));
}

/// Neither `Clone` nor `Debug`, and so neither is `Token`.
pub struct Owned(String);

#[derive(Logos)]
#[logos(skip r"[ \n]+")]
pub enum Token<'a> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Num(i64),
    #[regex("[a-z]+")]
    Word(&'a str),
    #[regex("'[^']*'", |lexer| Owned(lexer.slice().replace('\'', "")))]
    Text(Owned),
    #[token(";")]
    Semi,
    #[token("=")]
    Equals,
    #[token("<")]
    Less,
    #[token("+")]
    Plus,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("@")]
    Unused,
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    DivisionByZero,
    TooLarge(i64),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => write!(f, "division by zero"),
            Self::TooLarge(number) => write!(f, "{number} is too large"),
        }
    }
}

fn parse(source: &str) -> Result<Vec<String>, ParseError> {
    parse_program(&mut Vec::new(), Token::lexer(source).spanned())
}

fn lex(source: &str) -> impl Iterator<Item = (Token<'_>, Range<usize>)> {
    let items = Token::lexer(source).spanned();
    items.map(|(token, span)| (token.unwrap(), span))
}

#[test]
fn payloads_and_spans_reach_the_actions() {
    let mut spans = Vec::new();
    let values = parse_program(&mut spans, lex(" let x = (1 + 8) / 3 ;\n'hi';"));
    assert_eq!(values.unwrap(), ["x=3", "hi"]);
    assert_eq!(spans, [1..22, 23..28]);
}

#[test]
fn an_error_has_a_line_once_it_has_seen_the_source() {
    let source = "'é';\nlet x 12;";
    let error = parse(source).unwrap_err();
    assert_eq!(error.to_string(), "12..14: expected `=`, found a number");
    assert_eq!((error.line(), error.found()), (0, Some("a number")));
    let error = error.locate("too short");
    assert_eq!(error.line(), 0);
    let error = error.locate(source);
    assert_eq!(error.to_string(), "2:7: expected `=`, found `12`");
    assert_eq!((error.span(), error.found()), (12..14, Some("12")));
}

#[test]
fn the_input_ends_where_its_last_token_does() {
    let error = parse("let x  ").unwrap_err().locate("let x  ");
    assert_eq!((error.span(), error.found()), (5..5, None));
    assert_eq!(error.to_string(), "1:6: expected `=`, found end of input");
}

#[test]
fn tokens_that_are_unknown_or_invalid_are_errors() {
    let error = parse("let @").unwrap_err();
    let message = "expected Name, found a token that the grammar does not use";
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Syntax, message)
    );
    let error = parse("let $").unwrap_err();
    assert_eq!(error.message(), "expected Name, found an invalid token");
    let error = error.locate("let $");
    assert_eq!(error.kind(), ErrorKind::Lexer);
    assert_eq!(error.to_string(), "1:5: expected Name, found `$`");
}

#[test]
fn a_lexer_error_says_what_its_type_can() {
    fn refuse<E: fmt::Debug + 'static>(cause: E) -> ParseError {
        parse_program(&mut Vec::new(), [(Err(cause), 1..2)]).unwrap_err()
    }
    assert_eq!(refuse("bad escape").to_string(), "1..2: bad escape");
    assert_eq!(refuse(Some(7)).message(), "an invalid token: Some(7)");
    let error = refuse(Fault::TooLarge(300)).locate("abc");
    assert_eq!(error.to_string(), "1:2: 300 is too large");
    assert_eq!(error.into_user(), Some(Fault::TooLarge(300)));
}

#[test]
fn an_action_fails_only_if_the_next_token_fits() {
    let kind = |source| parse(source).unwrap_err().kind();
    assert_eq!(kind("let x = (100);"), ErrorKind::Action);
    assert_eq!(kind("let x = (100))"), ErrorKind::Syntax);
    assert_eq!(kind("let x = (100) $"), ErrorKind::Lexer);
    assert_eq!(kind("let x = 1/0;"), ErrorKind::Action);
    assert_eq!(kind("let x = 1/0)"), ErrorKind::Syntax);
}

#[test]
fn a_push_parser_runs_actions_at_once_and_outlives_a_wrong_token() {
    let mut spans = Vec::new();
    let mut push = ProgramParser::new(&mut spans);
    assert_eq!(push.status(), Status::Complete);
    let mut answers = String::new();
    for token in lex("'a'; let x = 1 < 2 < ) + 3 ; 'b'").take(12) {
        answers.push(match push.feed(token) {
            Ok(Status::Complete) => 'C',
            Ok(Status::Incomplete) => '.',
            Err(_) => '!',
        });
    }
    assert_eq!(answers, ".C......!!..");
    assert_eq!(push.expected(), ["Semi", "`+`", "`/`"]);
    assert_eq!(push.context().len(), 1);
    push.feed((Token::Semi, 27..28)).unwrap();
    assert_eq!(push.finish().unwrap(), ["a", "x=1"]);
}

#[test]
fn a_failed_action_ends_a_push_parser() {
    let mut spans = Vec::new();
    let mut push = ProgramParser::new(&mut spans);
    let error = lex("let x = 1/0;").find_map(|token| push.feed(token).err());
    assert_eq!(error.unwrap().user(), Some(&Fault::DivisionByZero));
    assert!(push.expected().is_empty());
    let again = push.feed((Token::Semi, 12..13)).unwrap_err();
    assert_eq!(again.to_string(), "8..11: division by zero");
    assert_eq!(push.finish().unwrap_err(), again);
}

#[test]
fn pushing_agrees_with_one_call_on_the_tokens_that_were_taken() {
    let words = "let x 'a' ; ; = < + / ( ) ) 0 7 100 @ $";
    let words: Vec<_> = words.split(' ').collect();
    let mut random = Random(1);
    let (mut completed, mut failed) = (0, 0);
    for _ in 0..300 {
        let (mut spans, mut taken) = (Vec::new(), String::new());
        let mut push = ProgramParser::new(&mut spans);
        for _ in 0..80 {
            let word = random.pick(&words);
            let source = format!("{taken} {word}");
            let token = Token::lexer(word).next().unwrap();
            match push.feed((token, taken.len() + 1..source.len())) {
                Ok(Status::Complete) => {
                    completed += 1;
                    assert!(parse(&source).is_ok(), "{source}");
                }
                Ok(Status::Incomplete) => {
                    assert_eq!(parse(&source).unwrap_err().expected(), push.expected());
                }
                Err(error) => {
                    // One call runs the actions up to a token that `nonassoc` rules out.
                    let whole = parse(&source).unwrap_err();
                    let fails_first = word == "<" && whole.kind() == ErrorKind::Action;
                    assert!(whole == error || fails_first, "{source}");
                    if error.kind() == ErrorKind::Action {
                        failed += 1;
                        break;
                    }
                    continue;
                }
            }
            taken = source;
        }
        if !push.expected().is_empty() {
            assert_eq!(push.finish(), parse(&taken), "{taken}");
        }
    }
    assert!(completed > 200 && failed > 3, "{completed}, {failed}");
}
