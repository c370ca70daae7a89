//! Which programs are taken, and how they are read.

use example_js::tree::{Block, Expr, ExprKind, StmtKind};
use example_js::{Arena, estree, parse, parse_extended};

/// The tree as JSON, without positions.
fn shape(program: &Block<'_>) -> String {
    let mut json = Vec::new();
    estree::write(program, &mut json).unwrap();
    let json = String::from_utf8(json).unwrap();
    let is_position = |field: &&str| field.starts_with("\"start\"") || field.starts_with("\"end\"");
    let fields = json.split_inclusive([',', '}']);
    fields.filter(|field| !is_position(field)).collect()
}

fn shape_of(source: &str) -> String {
    shape(&parse(&Arena::new(), source).unwrap_or_else(|error| panic!("{source:?}: {error}")))
}

fn assert_alike(pairs: &[(&str, &str)]) {
    for (source, plainer) in pairs {
        assert_eq!(shape_of(source), shape_of(plainer), "{source:?}");
    }
}

fn assert_refused(sources: &[&str]) {
    for source in sources {
        assert!(parse(&Arena::new(), source).is_err(), "{source:?}");
    }
}

fn expression<'a>(arena: &'a Arena, source: &'a str) -> Expr<'a> {
    match parse(arena, source).unwrap().statements[0].kind {
        StmtKind::Expression(expr) => expr,
        other => panic!("{other:?}"),
    }
}

#[test]
fn operators_group_as_the_standard_says() {
    assert_ne!(shape_of("a - b - c"), shape_of("a - (b - c)"));
    assert_alike(&[
        (
            "a || b && c | d ^ e & f == g < h << i + j * -k++",
            "a || (b && (c | (d ^ (e & (f == (g < (h << (i + (j * (-(k++)))))))))))",
        ),
        ("a - b - c", "(a - b) - c"),
        ("a in b instanceof c", "(a in b) instanceof c"),
        (
            "a = b += c ? d : e = f, g",
            "(a = (b += (c ? d : (e = f)))), g",
        ),
        ("new new a.b()().c()", "((new (new (a.b)())()).c)()"),
        ("new new a()", "new (new a())()"),
        ("a+++b", "(a++) + b"),
        ("a-->b", "(a--) > b"),
    ]);
    assert_refused(&["a++++b", "a----b", "a + b = c", "a ? b, c : d", "a ** b"]);
}

#[test]
fn only_variables_and_properties_are_assigned_to() {
    assert_alike(&[
        ("((a)) = (b.c)++", "a = b.c++"),
        ("for ((a) in b);", "for (a in b);"),
    ]);
    assert_refused(&[
        "1 = 2",
        "f() = 1",
        "this++",
        "--[a]",
        "(a, b) += 1",
        "new a = 1",
        "++a++",
        "for (f() in a);",
    ]);
}

#[test]
fn in_is_no_operator_in_the_head_of_a_for() {
    assert_alike(&[
        ("for (a in b in c);", "for (a in (b in c));"),
        ("for (var a = b in c);", "for (var a = (b) in c);"),
        ("for (a ? b in c : d;;);", "for (a ? (b in c) : d;;);"),
    ]);
    assert_refused(&[
        "for (a in b;;);",
        "for (var a = b in c;;);",
        "for (a ? b : c in d;;);",
        "for (var a, b in c);",
    ]);
}

#[test]
fn guards_settle_statements() {
    let dangling = shape_of("if (a) if (b) c; else d");
    assert!(dangling.ends_with(r#""alternate":null}],"sourceType":"script"}"#));
    assert_alike(&[
        ("{a: 1}", "{ a: (1); }"),
        ("function f() {} (a)", "function f() {} a;"),
    ]);
    assert_refused(&[
        "function () {}",
        "{a: 1, b: 2}",
        "function f() {}()",
        "switch (a) { default: default: }",
        "try {}",
    ]);
}

#[test]
fn semicolons_are_inserted_only_where_the_standard_says() {
    for gap in ["\n", "\r", "\r\n", "\u{2028}", "\u{2029}", "/*\n*/", "//\n"] {
        for (source, plainer) in [
            ("a~b", "a; b;"),
            ("a~++~b", "a; ++b;"),
            ("a~--~b", "a; --b;"),
            ("return~a", "return; a;"),
            ("break~a", "break; a;"),
            ("continue~a", "continue; a;"),
            ("a~(b)~[c]~.d~+e", "a(b)[c].d + e;"),
            ("a~.5", "a; .5;"),
            ("a~inb", "a; inb;"),
            ("a~in\\u0062", "a; inb;"),
            ("do ; while (a)~b", "do ; while (a); b;"),
        ] {
            assert_alike(&[(&source.replace('~', gap), plainer)]);
        }
        for source in [
            "throw~a",
            "for (a~b~c);",
            "if (a)~else b",
            "while (a)~",
            "a~++",
        ] {
            assert_refused(&[&source.replace('~', gap)]);
        }
    }
    assert_alike(&[
        ("{ return }", "{ return; }"),
        ("return /**/ a", "return a;"),
    ]);
    assert_refused(&[
        "a b",
        "a /**/ b",
        "if (a) b else c",
        "do ; while (a) b",
        "throw;",
    ]);
}

#[test]
fn a_slash_divides_or_starts_a_regular_expression() {
    assert_alike(&[
        ("a\n/b/g", "(a / b) / g"),
        ("a++ /b/g", "((a++) / b) / g"),
        ("a.if /b/g", "((a.if) / b) / g"),
        ("if (a) /b/g", "if (a) (/b/g)"),
        ("{} /=/", "{} (/=/)"),
        ("a /= /[/]\\//", "a /= (/[/]\\//)"),
        ("var a\n/b/g", "var a; (/b/g)"),
    ]);
    assert_refused(&["/a", "/a\n/", "/[/", "/*/", "a /* b", "/a/\\u0067"]);
}

#[test]
fn browsers_comments_are_skipped() {
    assert_alike(&[
        ("#!/usr/bin/env node\na", "a"),
        ("\u{FEFF}#!node\na", "a"),
        ("a <!-- b\nc", "a; c"),
        ("--> a\nb /*\n*/ --> c", "b"),
        ("\u{A0}\u{3000}\u{B}\u{C}a\u{FEFF}", "a"),
    ]);
    assert_refused(&[" #!node", "a\n#!node", "; --> a", "a\u{85}"]);
}

#[test]
fn names_take_escapes_and_keywords_name_properties() {
    assert_alike(&[
        ("\\u65e5本 = a\\u200c", "日本 = a\u{200C}"),
        ("a.\\u0069f = {n\\u0065w: 1}", "a.if = {new: 1}"),
        (
            "get = {get: set, get set() {}}",
            "(get) = {get: (set), get set() {},}",
        ),
    ]);
    assert_refused(&[
        "var if",
        "var class",
        "\\u0069f (a) b",
        "var \\u0069f",
        "\\u0031a",
        "a\\u0020",
        "a\\u002eb",
        "a\\u005cu0061",
        "\\ud801\\udc00",
        "𐐀",
        "a\\u00",
        "({getx() {}})",
        "({get a(b) {}})",
        "({set a() {}})",
        "({g\\u0065t a() {}})",
    ]);
}

#[test]
fn numbers_have_their_values() {
    let arena = Arena::new();
    for (source, value) in [
        ("0", 0.0),
        ("017", 15.0),
        ("019", 19.0),
        ("08.5", 8.5),
        ("1.e1", 10.0),
        (".5E-1", 0.05),
        ("0XfF", 255.0),
        ("0x1000000000000081", 1152921504606847232.0),
        (
            "0x10000000000000800000000000000000001",
            2_f64.powi(136) + 2_f64.powi(84),
        ),
        ("1e400", f64::INFINITY),
    ] {
        let ExprKind::Number(number) = expression(&arena, source).kind else {
            panic!("{source} is no number");
        };
        assert_eq!(number.value(), value, "{source}");
    }
    assert_alike(&[("1..a", "(1.).a"), ("01.a", "(01).a")]);
    assert_refused(&["1.a", "1.e", "3in a", "0x", "0b1", "01.5", "01e1", "1e+"]);
}

#[test]
fn literals_print_as_json_stringify_has_them() {
    for (source, value) in [
        ("1e400", "null"),
        ("1e21", "1e+21"),
        ("1e20", "100000000000000000000"),
        ("1e-7", "1e-7"),
        (
            "/a/g",
            r#"{},"raw":"/a/g","regex":{"pattern":"a","flags":"g"}"#,
        ),
        (r"'\ud800\ud83d\ude00'", r#""\ud800😀""#),
        (r"'\x41\101\400\0\8\v\q'", r#""AA 0\u00008\u000bq""#),
        ("'a\\\r\nb\\\u{2028}c'", r#""abc""#),
    ] {
        let json = shape_of(source);
        assert!(json.contains(&format!(r#""value":{value}"#)), "{json}");
    }
    assert_refused(&["'a", "'a\nb'", "'\u{2028}'", r"'\x4'", r"'\u{41}'"]);
}

#[test]
fn holes_and_directives_are_told_apart() {
    assert!(shape_of("[, ,]").contains(r#""elements":[null,null]"#));
    assert_alike(&[("[a,]", "[a]")]);
    let directives = |source| shape_of(source).matches(r#""directive""#).count();
    assert_eq!(directives("'a'; 'b'; c; 'd'; function f() { 'e' }"), 3);
    assert_eq!(directives("('a'); 'b'; { 'c' }"), 0);
}

#[test]
fn spans_cover_parentheses_but_no_inserted_semicolon() {
    let source = " (é) + b /* c */\n d";
    let arena = Arena::new();
    let program = parse(&arena, source).unwrap();
    let text = |span| &source[std::ops::Range::from(span)];
    assert_eq!(text(program.span), source);
    assert_eq!(text(program.statements[0].span), "(é) + b");
}

#[test]
fn the_extension_is_desugared() {
    for (source, plain) in [
        ("a * b ** c ** -d", "a * Math.pow(b, Math.pow(c, -d))"),
        ("-a++ ** b", "-Math.pow(a++, b)"),
        ("unless (a || b) c", "if (!(a || b)) c"),
        ("a = unless.unless", "a = unless.unless"),
    ] {
        let extended = shape(&parse_extended(&Arena::new(), source).unwrap());
        assert_eq!(extended, shape_of(plain), "{source}");
    }
    assert_refused(&["unless (a) b"]);
}

#[test]
fn errors_are_in_a_programmers_words() {
    for (source, message) in [
        (
            "f(a\r\n b",
            "2:2: expected an operator, `)` or `,`, found `b`",
        ),
        ("a = ", "1:5: expected an expression, found end of input"),
        ("{ ) }", "1:3: expected a statement or `}`, found `)`"),
        ("var if", "1:5: expected a name, found `if`"),
        ("throw\na", "2:1: expected more on the same line, found `a`"),
        ("a /* b", "1:3: this comment is never closed"),
        (
            "a = /b",
            "1:5: this regular expression is not closed on its line",
        ),
        (
            "a = 1.b",
            "1:5: this number is malformed, or runs into a name",
        ),
        (
            "a; f() = 1",
            "1:4: only a variable or a property can be assigned to",
        ),
    ] {
        let error = parse(&Arena::new(), source).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}
