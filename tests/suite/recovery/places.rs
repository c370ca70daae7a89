//! What an error says about where it is.

use super::statements::{parse_program, recover_program};

#[test]
fn an_error_has_its_text_line_and_column() {
    let cases = [
        ("1;\r\n2;\r\n  ) 3;", Some(")"), 3, 3),
        ("1;\r2;\n\r\n=", Some("="), 4, 1),
        ("/* ü€😀 */ éé let;", Some("let"), 1, 14),
        ("é;\r\né 😀;", Some("😀"), 2, 3),
        ("1 +\r\n", None, 2, 1),
    ];
    for (input, found, line, column) in cases {
        let error = parse_program(&mut Vec::new(), input).unwrap_err();
        let place = (error.found(), error.line(), error.column());
        assert_eq!(place, (found, line, column), "{input:?}");
        // Renderers slice the source by the span, so it must be in bytes and split no character.
        assert_eq!(input.get(error.span()), Some(found.unwrap_or("")));
    }
}

#[test]
fn later_errors_have_their_lines_and_columns_too() {
    let input = "é + é é; é + é é;\r\n/* 😀 */ 1 + 2 + ;\r1; 2; 3 +";
    let errors = recover_program(&mut Vec::new(), input).errors;
    let places = Vec::from_iter(errors.iter().map(|error| (error.line(), error.column())));
    assert_eq!(places, [(1, 7), (1, 16), (2, 17), (3, 10)]);
}
