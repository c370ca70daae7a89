//! What is written once is worked on once and emitted once, however many instances it has.

use crate::testing::compile;

/// Level `n` has the operator `<n>`.
fn tower(levels: usize) -> String {
    let nest = |inner, level| format!("Level<\"<{level}>\", {inner}>");
    let expression = (0..levels).fold("Atom".to_string(), nest);
    format!(
        r#"
        Level<Op, Base: u32>: u32 {{ Base, a:Level<Op, Base> Op b:Base => a + b }}
        Atom: u32 {{ "1" => 1, "(" Expr ")" }}
        start Expr: u32 = {expression};
        "#
    )
}

#[test]
fn more_levels_add_no_substate_no_function_and_no_reduce_arm() {
    let [low, high] = [6, 60].map(|levels| compile(&tower(levels)).expect("a parser"));
    assert_eq!(high.stat("instances"), low.stat("instances") + 54);
    assert!(high.stat("substate_uses") > low.stat("substate_uses"));
    for count in ["substates", "functions", "reduce_arms"] {
        assert!(low.stat(count) > 0, "no {count}");
        assert_eq!(high.stat(count), low.stat(count), "{count}");
    }
    // The output itself, in case the counts miss something.
    let functions = |source: &str| source.matches("fn ").count();
    assert_eq!(functions(&high.rust), functions(&low.rust));
    assert!(reduce_arms(&low.rust) > 0);
    assert_eq!(reduce_arms(&high.rust), reduce_arms(&low.rust));
    assert!(high.parse(0, "1<59>(1<0>1)<30>1").is_ok());
}

/// The arms of all `match`es in the functions that reduce.
fn reduce_arms(source: &str) -> usize {
    let functions = source.split("fn ");
    let reducing = functions.filter(|function| function.starts_with("reduce"));
    reducing.map(|body| body.matches("=>").count()).sum()
}
