//! Holds both trees of the JavaScript grammar to each other and to their input. `suite/trees.rs`
//! generates the two parsers, and compiles and runs this.

#![forbid(unsafe_code)]
#![deny(warnings)]

mod lossless;
#[allow(dead_code)]
mod random;
mod typed;

use std::ops::Range;

use lossless::tree::{Kind, Node};
use random::Random;
use typed::tree::{Statement, Token, Visitable, Visitor};

const SAMPLE: &str = include_str!("sample.js");
const SEEDS: u64 = 500;

/// Each is one match of a skip, beside a line break if it needs one.
const COMMENTS: [&str; 4] = ["/**/", "/* é\u{2028} */", "// x", "<!-- y"];
const STATEMENTS: [&str; 8] = [
    "var a = E , b ;",
    "E ;",
    "if ( E ) S else S",
    "for ( ; E ; ) S",
    "{ S S }",
    "function f ( a , b ) { return E }",
    "switch ( E ) { case E : S default : }",
    "try { } catch ( e ) { S }",
];
const EXPRESSIONS: [&str; 8] = [
    "E + E",
    "E / E",
    "( E , E )",
    "[ , E , ]",
    "f ( E ) . if",
    "( { a : E , } )",
    "( E ? E : E )",
    "! E",
];

fn main() {
    check(SAMPLE).expect("the sample is a program");
    let mut accepted = 0;
    for seed in 0..SEEDS {
        let mut draw = Draw {
            random: Random::new(seed),
            text: String::new(),
            comments: Vec::new(),
        };
        draw.expand("S S", 4);
        accepted += usize::from(check(&draw.text).is_some_and(|comments| {
            assert_eq!(comments, draw.comments, "seed {seed}");
            true
        }));
    }
    println!("{accepted} of {SEEDS}");
}

struct Draw {
    random: Random,
    text: String,
    comments: Vec<&'static str>,
}

impl Draw {
    fn expand(&mut self, template: &str, depth: usize) {
        for word in template.split(' ') {
            let inner = match (word, depth) {
                ("S", 0) => self.random.pick(&[";", "a ++ ;", "{ b }"]),
                ("E", 0) => self.random.pick(&["x", "1.5", "'é'", "/a/g"]),
                ("S", _) => self.random.pick(&STATEMENTS),
                ("E", _) => self.random.pick(&EXPRESSIONS),
                _ => {
                    self.word(word);
                    continue;
                }
            };
            let depth = self.random.below(depth.max(1));
            self.expand(inner, depth);
        }
    }

    fn word(&mut self, word: &str) {
        self.text += word;
        self.text += self.random.pick(&[" ", "  ", "\t", "\u{a0}"]);
        let allows_break = !["return", "a"].contains(&word);
        while allows_break && self.random.percent(20) {
            let comment = self.random.pick(&COMMENTS);
            self.comments.push(comment);
            self.text += comment;
            self.text += if comment.ends_with('/') { "" } else { "\r\n" };
        }
    }
}

/// The comments, if the text is a program.
fn check(text: &str) -> Option<Vec<&str>> {
    let (flat, nested) = (lossless::parse_program(text), typed::parse_program(text));
    assert_eq!(flat.is_ok(), nested.is_ok(), "{text}");
    let (flat, nested) = (flat.ok()?, nested.ok()?);
    assert_eq!(flat.to_string(), text);
    assert_eq!(flat.root().span(), 0..text.len());
    for node in flat.root().descendants() {
        check_node(node);
    }

    let mut seen = Seen::default();
    nested.accept(&mut seen);
    let nodes = flat.root().descendants();
    let statements = nodes.filter(|node| node.kind() == Kind::Statement);
    assert_eq!(seen.statements, Vec::from_iter(statements.map(Node::span)));
    for token in seen.tokens.iter().filter(|token| !token.text.is_empty()) {
        let same = flat.token_at(token.span.start).unwrap();
        assert_eq!((same.text(), &same.span()), (token.text, &token.span));
    }
    let skipped = flat.root().tokens().filter(|token| token.is_skipped());
    let comments = skipped
        .map(Node::text)
        .filter(|text| !text.trim().is_empty());
    Some(comments.collect())
}

fn check_node(node: Node<'_, '_>) {
    assert_ne!(node.kind(), Kind::Unknown);
    let (mut at, mut previous) = (node.span().start, None);
    for child in node.children() {
        assert_eq!((child.span().start, child.parent()), (at, Some(node)));
        assert_eq!(child.previous_sibling(), previous);
        (at, previous) = (child.span().end, Some(child));
    }
    assert!(node.is_token() || at == node.span().end);
    if !node.is_token() && node.parent().is_some() {
        let ends = [node.tokens().next(), node.tokens().next_back()];
        assert!(!ends.into_iter().flatten().any(Node::is_skipped));
    }
}

#[derive(Default)]
struct Seen<'a> {
    statements: Vec<Range<usize>>,
    tokens: Vec<&'a Token<'a>>,
}

impl<'a> Visitor<'a> for Seen<'a> {
    fn visit_token(&mut self, token: &'a Token<'a>) {
        self.tokens.push(token);
    }

    fn visit_statement(&mut self, statement: &'a Statement<'a>) {
        self.statements.push(statement.span());
        statement.walk(self);
    }
}
