//! "Parameterized LR Parsing".

use super::{Example, assert_refused};
use crate::diagnostic::Kind;
use crate::properties::batch::Batch;

fn check_module(rules: &str) {
    let rest = r#"
        start Module = Imports "type" TypeVars Extra "=" Schemes;
        Scheme = "s";
        TypeVar = "v";
    "#;
    Example::new(&format!("{rules}{rest}"))
        .accepts(&["type =", "import t import t type v v ! = s, s"])
        .rejects(&["import ^=", "type ! ^! =", "type = s,^"]);
}

#[test]
fn section_1_patterns_written_out() {
    check_module(
        r#"
        Schemes { (), SomeSchemes }
        SomeSchemes { Scheme, SomeSchemes "," Scheme }
        TypeVars { (), SomeTypeVars }
        SomeTypeVars { TypeVar, SomeTypeVars TypeVar }
        Imports { (), Imports "import" "t" }
        Extra { (), "!" }
        "#,
    );
}

#[test]
fn section_1_patterns_as_macros() {
    check_module(
        r#"
        SepList<Sep, Item> { (), SomeSepList<Sep, Item> }
        SomeSepList<Sep, Item> { Item, SomeSepList<Sep, Item> Sep Item }
        List<Item> { (), SomeList<Item> }
        SomeList<Item> { Item, SomeList<Item> Item }
        Maybe<Item> { (), Item }
        Schemes = SepList<",", Scheme>;
        TypeVars = List<TypeVar>;
        Imports = List<"import" "t">;
        Extra = Maybe<"!">;
        "#,
    );
}

/// Rules as arguments do not help: it is the call that grows.
#[test]
fn section_2_a_language_that_is_not_context_free() {
    let grammar = r#"
        start S = F<Empty, Empty, Empty>;
        Empty = ();
        F<A, B, C> { A B C, F<"a" A, "b" B, "c" C> }
    "#;
    assert_refused(grammar, Kind::SelfEmbedding);
}

#[test]
fn example_2_4_arrays_and_objects() {
    let grammar = r#"
        start S = E;
        E { "c", "{" L<C, A> "}", "[" L<C, E> "]" }
        A = "c" ":" E;
        C = ",";
        L<Sep, Item> { (), N<Sep, Item> }
        N<Sep, Item> { Item, N<Sep, Item> Sep Item }
    "#;
    let example = Example::new(grammar);
    example
        .accepts(&["c", "[]", "{}", "[c, {c: [], c: c}, [c]]"])
        .groups("«[ ««c , c» , «{ «c : c» }»» ]»")
        .rejects(&["[c^: c]", "{c^}", "{^[]}", "[c,^]", "[^}"]);
    // Example 3.8: after `{` and after `[`, the two instances are in the same substate.
    assert!(example.0.stat("substates") < example.0.stat("substate_uses"));
}

#[test]
fn example_3_4_first_sets_depend_on_the_instance() {
    let grammar = r#"
        start E { "c", "{" L<",", "c" ":" E> "}", "[" L<",", E> "]" }
        L<Sep, Item> { (), N<Sep, Item> }
        N<Sep, Item> { Item, N<Sep, Item> Sep Item }
    "#;
    let example = Example::new(grammar);
    let expected = |input| example.0.parse(0, input).expect_err("an error").expected;
    assert_eq!(expected("{"), ["`c`", "`}`"]);
    assert_eq!(expected("["), ["`[`", "`]`", "`c`", "`{`"]);
}

const TWO_LISTS: &str = r#"L<X> { (), X L<X> } A = "a"; B = "b";"#;

/// The two empty lists reduce together, but then `S` has two readings of the empty input.
#[test]
fn section_4_2_as_printed_is_ambiguous() {
    let grammar = format!("{TWO_LISTS} start S {{ L<A>, L<B> }}");
    assert_refused(&grammar, Kind::Conflict);
}

/// The paper's goto advances over `L` whatever the instance, and would accept `a ; y`.
#[test]
fn section_4_2_has_fewer_conflicts_than_its_expansion() {
    let grammar = format!(r#"{TWO_LISTS} start S {{ L<A> ";" "x", L<B> ";" "y" }}"#);
    let example = Example::new(&grammar);
    example
        .accepts(&["; x", "; y", "a a ; x", "b ; y"])
        .rejects(&["a ; ^y", "b ; ^x", "a ^b ; x"]);
    assert!(example.0.stat("merged_reductions") > 0);
    let expanded = r#"
        ListA { (), "a" ListA }
        ListB { (), "b" ListB }
        start S { ListA ";" "x", ListB ";" "y" }
    "#;
    assert_refused(expanded, Kind::Conflict);
}

#[test]
fn section_5_actions_are_polymorphic() {
    let grammar = r#"
        token Digit: u8 = r"[0-9]" =>? text.parse();
        Sign: bool { "+" => true, "-" => false }
        SepList<Sep, Item>: Option<(Item, Vec<(Sep, Item)>)> {
            () => None,
            list:SomeSepList<Sep, Item> => Some(list),
        }
        SomeSepList<Sep, Item>: (Item, Vec<(Sep, Item)>) {
            item:Item => (item, Vec::new()),
            mut list:SomeSepList<Sep, Item> sep:Sep item:Item => { list.1.push((sep, item)); list }
        }
        start Sum: Option<(u8, Vec<(bool, u8)>)> = SepList<Sign, Digit>;
        start Signs: Option<(bool, Vec<(&'input str, bool)>)> = SepList<",", Sign>;
    "#;
    let program = r#"
        fn main() {
            print!("{:?} ", lists::parse_sum("").unwrap());
            print!("{:?} ", lists::parse_sum("1-2").unwrap());
            print!("{:?}", lists::parse_signs("+,-").unwrap());
        }
    "#;
    let mut batch = Batch::new();
    batch.parser("lists", grammar);
    let wanted = r#"None Some((1, [(false, 2)])) Some((true, [(",", false)]))"#;
    assert_eq!(batch.run(program), wanted);
}
