//! Any text through both JavaScript parsers.

#![no_main]

use example_js::{Arena, parse, parse_extended};

libfuzzer_sys::fuzz_target!(|source: &str| {
    let arena = Arena::new();
    let plain = parse(&arena, source);
    let extended = parse_extended(&arena, source);
    for error in [&plain, &extended]
        .into_iter()
        .flat_map(|each| each.as_ref().err())
    {
        assert!(
            source.get(error.span.clone()).is_some(),
            "a span off the text"
        );
        assert!(!error.to_string().is_empty());
    }
    if !source.contains("unless") && !source.contains("**") {
        assert_eq!(plain.is_ok(), extended.is_ok());
    }
});
