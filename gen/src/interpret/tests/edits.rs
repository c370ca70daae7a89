//! What is built, kept and discarded. `properties::incremental` holds the results to random edits.

use super::{Interpreter, load, shown};

const BASE: &str = r#"
start S { "x" X, "y" Y }
X { "1", "2" X }
Y { "3", "4" Y }
"#;

/// Parses the inputs, and returns how many states that built, and how many loading discarded.
fn cost(interpreter: &mut Interpreter, files: &[(&str, &str)], inputs: &[&str]) -> (usize, usize) {
    let before = (interpreter.graph.built, interpreter.graph.discarded);
    let mut parser = load(interpreter, files).unwrap();
    for input in inputs {
        parser.parse(input).unwrap();
    }
    let graph = &interpreter.graph;
    (graph.built - before.0, graph.discarded - before.1)
}

#[test]
fn states_are_built_when_an_input_reaches_them() {
    let (mut interpreter, files) = (Interpreter::new(), [("main.plr", BASE)]);
    assert_eq!(cost(&mut interpreter, &files, &[]), (0, 0));
    // The start, and the states after `x`, `1`, `X` and `S`.
    assert_eq!(cost(&mut interpreter, &files, &["x1"]), (5, 0));
    assert_eq!(cost(&mut interpreter, &files, &["x1", "x2221"]), (2, 0));
}

#[test]
fn an_edit_discards_only_the_states_that_it_touches() {
    let mut interpreter = Interpreter::new();
    let mut edit = |text: &str| cost(&mut interpreter, &[("main.plr", text)], &["x21", "y43"]);
    assert_eq!(edit(BASE), (12, 0));
    // Two states call `Y`. The new token shifts the numbers of all others.
    let longer = BASE.replace(r#"Y { "3","#, r#"Y { "!", "3","#);
    assert_eq!(edit(&longer), (2, 2));
    let reordered = r#"
        // Nothing here changes the language.
        Y: u8 { "4" Y, Three @ "3" => 3, "!" => 0 }
        X { "1", "2" X }
        start S { "y" Y, "x" X }
    "#;
    assert_eq!(edit(reordered), (0, 0));
}

#[test]
fn a_broken_edit_loses_no_state() {
    let mut interpreter = Interpreter::new();
    cost(&mut interpreter, &[("main.plr", BASE)], &["x1"]);
    assert!(load(&mut interpreter, &[("main.plr", "start S = ")]).is_err());
    assert_eq!(
        cost(&mut interpreter, &[("main.plr", BASE)], &["x1"]),
        (0, 0)
    );
}

#[test]
fn one_graph_serves_each_module_with_its_own_language() {
    let base = ("base.plr", BASE);
    let more = (
        "more.plr",
        r#"import "base.plr"; extend X { "5", X "6" "7" }"#,
    );
    let mut interpreter = Interpreter::new();
    cost(
        &mut interpreter,
        &[more, base],
        &["x1", "x5", "x167", "y43"],
    );
    assert_eq!(cost(&mut interpreter, &[base], &["x1", "y43"]), (0, 0));
    let mut parser = load(&mut interpreter, &[base]).unwrap();
    assert_eq!(
        shown(&mut parser, "x5"),
        "1:2: expected `1` or `2`, found `5`"
    );
    assert_eq!(
        shown(&mut parser, "x167"),
        "1:3: expected end of input, found `6`"
    );
    assert_eq!(cost(&mut interpreter, &[more, base], &["x167"]), (0, 0));
}
