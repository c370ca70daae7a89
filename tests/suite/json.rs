//! The JSON parser that `build.rs` generates.

use std::borrow::Cow;

use parlour_tests::json::{ParseError, Value, parse_json};

#[test]
fn a_document_becomes_a_tree() {
    let tree = parse_json(r#" {"a": [1, -2.5e1, true, null], "": {}} "#).unwrap();
    let items = vec![
        Value::Number(1.0),
        Value::Number(-25.0),
        Value::Bool(true),
        Value::Null,
    ];
    let members = vec![
        ("a".into(), Value::Array(items)),
        ("".into(), Value::Object(Vec::new())),
    ];
    assert_eq!(tree, Value::Object(members));
}

#[test]
fn strings_are_unescaped_and_otherwise_borrowed() {
    let escaped = parse_json(r#""a\"\\u0041\/\b\f\n\r\t\u00e9\uD83D\ude00z""#).unwrap();
    let text = "a\"\\u0041/\u{8}\u{c}\n\r\té😀z";
    assert_eq!(escaped, Value::String(text.into()));
    let plain = parse_json("\"größe\"").unwrap();
    assert!(matches!(plain, Value::String(Cow::Borrowed("größe"))));
}

#[test]
fn errors_give_their_place_and_what_could_follow() {
    let error = parse_json("{\r\n  \"é\": 1 ]").unwrap_err();
    assert_eq!(error.to_string(), "2:10: expected `,` or `}`, found `]`");
    assert_eq!(error.span(), 13..14);
    assert_eq!(error.expected(), ["`,`", "`}`"]);

    let error = parse_json("{\"a\": 1,").unwrap_err();
    assert_eq!((error.span(), error.expected()), (8..8, &["a string"][..]));

    let error = parse_json(r#"["\ud800"]"#).unwrap_err();
    assert_eq!(error.span(), 1..9);
    assert!(error.to_string().contains("half a surrogate pair"));
}

#[test]
fn an_error_outlives_its_input_and_its_thread() {
    let error: ParseError = parse_json(&String::from("[,")).unwrap_err();
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
    let shown = std::thread::spawn(move || boxed.to_string()).join();
    assert!(shown.unwrap().ends_with("found `,`"));
}

#[test]
fn deep_nesting_needs_no_call_stack() {
    let depth = 50_000;
    let nested = format!("{}0{}", "[{\"a\":".repeat(depth), "}]".repeat(depth));
    assert!(parse_json(&nested).is_ok());
    // Here the parser itself has to drop the tree.
    let error = parse_json(&format!("[{nested},]")).err().unwrap();
    assert_eq!(error.span().start, nested.len() + 2);
}

#[test]
fn nesting_past_the_stack_limit_is_an_error() {
    let endless = "[".repeat(3_000_000);
    let error = parse_json(&endless).err().unwrap();
    assert!(error.span().start < endless.len(), "{error}");
}

#[test]
fn a_document_of_50_megabytes_is_parsed() {
    let story = "All work and no play. ".repeat(12);
    let mut document = String::from("[");
    let mut count = 0;
    while document.len() < 50_000_000 {
        document += &format!(
            "{{\"id\": {count}, \"tags\": [\"caf\\u00e9\", null, 1.5e3], \"story\": \"{story}\"}},\n"
        );
        count += 1;
    }
    document += "null]";

    let Value::Array(records) = &parse_json(&document).unwrap() else {
        panic!("the document is an array");
    };
    assert_eq!(records.len(), count + 1);
    for (number, record) in records[..count].iter().enumerate() {
        let id = ("id".into(), Value::Number(number as f64));
        assert!(matches!(record, Value::Object(members) if members.len() == 3 && members[0] == id));
    }
}
