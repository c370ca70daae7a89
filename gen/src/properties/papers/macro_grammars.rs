//! "Macros for Context-Free Grammars".

use super::{Example, assert_refused};
use crate::diagnostic::Kind;
use crate::properties::batch::Batch;

fn check_declarations(rules: &str) {
    let rest = r#"
        start Declaration = "type" TypeVars "=" Schemes OptRenaming;
        Scheme = "s";
        TypeVar = "v";
        Renaming = "as" "n";
    "#;
    Example::new(&format!("{rules}{rest}"))
        .accepts(&[
            "type =",
            "type v v = s",
            "type v = s, s, s as n",
            "type = as n",
        ])
        .rejects(&[
            "type = s,^",
            "type = ^, s",
            "type = s ^s",
            "type = as n ^as n",
        ]);
}

#[test]
fn figure_1_patterns_written_out() {
    check_declarations(
        r#"
        Schemes { (), SomeSchemes }
        SomeSchemes { Scheme, SomeSchemes "," Scheme }
        TypeVars { (), SomeTypeVars }
        SomeTypeVars { TypeVar, SomeTypeVars TypeVar }
        OptRenaming { (), Renaming }
        "#,
    );
}

#[test]
fn figures_2_and_3_patterns_as_macros() {
    check_declarations(
        r#"
        SepList<Sep, Item> { (), SomeSepList<Sep, Item> }
        SomeSepList<Sep, Item> { Item, SomeSepList<Sep, Item> Sep Item }
        List<Item> { (), SomeList<Item> }
        SomeList<Item> { Item, SomeList<Item> Item }
        Maybe<Item> { (), Item }
        Schemes = SepList<",", Scheme>;
        TypeVars = List<TypeVar>;
        OptRenaming = Maybe<Renaming>;
        "#,
    );
}

const BIN_OP: &str = "BinOp<Op, Base> { Base, BinOp<Op, Base> Op Base }";

fn check_levels(rules: &str) {
    Example::new(&format!("{rules} Multiplicative = \"m\";"))
        .groups("«m < «m << «m + m»»»")
        .groups("««««m + m» + m» << m» < m»")
        .rejects(&["m + ^< m", "m ^m"]);
}

#[test]
fn figure_4_levels_written_out() {
    check_levels(
        r#"
        Additive { Multiplicative, Additive "+" Multiplicative }
        Shift { Additive, Shift "<<" Additive }
        start Relational { Shift, Relational "<" Shift }
        "#,
    );
}

#[test]
fn figure_5_levels_as_nested_calls() {
    let start = r#"start Relational = BinOp<"<", BinOp<"<<", BinOp<"+", Multiplicative>>>;"#;
    check_levels(&format!("{BIN_OP} {start}"));
}

/// `BitAnd` has the operator `in`. `BitAndNoIn` lacks it, so that the header of a loop can use it.
fn check_with_and_without_in(rules: &str) {
    let rest = r#"
        start Statement { BitAnd, "for" BitAndNoIn "in" BitAnd }
        Shift = "s";
    "#;
    Example::new(&format!("{rules}{rest}"))
        .groups("«s & «s == ««s < s» in s»»»")
        .groups("«for «s & «s == «s < s»»» in «s in s»»")
        .rejects(&["for s < s^", "for ^in s", "s in ^in s"]);
}

#[test]
fn figure_6_two_copies_of_each_level() {
    check_with_and_without_in(
        r#"
        Relational { Shift, Relational "<" Shift, Relational "in" Shift }
        RelationalNoIn { Shift, RelationalNoIn "<" Shift }
        Equality { Relational, Equality "==" Relational }
        EqualityNoIn { RelationalNoIn, EqualityNoIn "==" RelationalNoIn }
        BitAnd { Equality, BitAnd "&" Equality }
        BitAndNoIn { EqualityNoIn, BitAndNoIn "&" EqualityNoIn }
        "#,
    );
}

#[test]
fn figure_7_a_set_of_operators_as_an_argument() {
    let rules = r#"
        Levels<Ops> = BinOp<"&", BinOp<"==", BinOp<Ops, Shift>>>;
        OpsIn { "<", "in" }
        OpsNoIn = "<";
        BitAnd = Levels<OpsIn>;
        BitAndNoIn = Levels<OpsNoIn>;
    "#;
    check_with_and_without_in(&format!("{BIN_OP}{rules}"));
}

/// `ArgNoIn` derives nothing, so it vanishes before it could be refused for deriving itself.
#[test]
fn section_2_one_more_alternative_as_an_argument() {
    let rules = r#"
        BinOpAlt<Op, Base, Alt> { Base, BinOpAlt<Op, Base, Alt> Op Base, Alt }
        Levels<X> = BinOp<"&", BinOp<"==", BinOpAlt<"<", Shift, X>>>;
        ArgIn = BinOpAlt<"<", Shift, ArgIn> "in" Shift;
        ArgNoIn = ArgNoIn;
        BitAnd = Levels<ArgIn>;
        BitAndNoIn = Levels<ArgNoIn>;
    "#;
    check_with_and_without_in(&format!("{BIN_OP}{rules}"));
}

#[test]
fn section_2_modifiers_that_may_repeat() {
    let grammar = r#"
        start Modifiers { Modifier, Modifiers Modifier }
        Modifier { "static", "final", "public" }
    "#;
    Example::new(grammar)
        .accepts(&["public static", "final final"])
        .rejects(&["^"]);
}

/// Tries every sequence of distinct words, and each of them with a word repeated.
fn check_permutations(example: &Example, before: &str, words: &[&str]) {
    example.accepts(&[before]);
    for word in words {
        if before.contains(word) {
            example.rejects(&[&format!("{before}^{word}")]);
        } else {
            check_permutations(example, &format!("{before}{word} "), words);
        }
    }
}

#[test]
fn figure_8_a_permutation_phrase_of_fixed_length() {
    let grammar = r#"
        Phrase<A, B, C> {
            (),
            A Phrase<Nothing, B, C>,
            B Phrase<A, Nothing, C>,
            C Phrase<A, B, Nothing>,
        }
        Nothing {}
        start Modifiers = Phrase<"static", "final", "public">;
    "#;
    check_permutations(&Example::new(grammar), "", &["static", "final", "public"]);
}

#[test]
fn figure_9_a_language_that_is_not_context_free() {
    let grammar = r#"
        start S = F<(), (), ()>;
        F<A, B, C> { A B C, F<"a" A, "b" B, "c" C> }
    "#;
    assert_refused(grammar, Kind::SelfEmbedding);
}

/// Its expansion ends, but the empty input is both kinds of list.
#[test]
fn figure_9_lists() {
    let lists = "L<X> { (), N<X> } N<X> = X L<X>;";
    let ambiguous = format!(r#"{lists} start S {{ L<"a">, L<"b"> }}"#);
    assert_refused(&ambiguous, Kind::Conflict);
    Example::new(&format!(r#"{lists} start S {{ L<"a">, N<"b"> }}"#))
        .accepts(&["", "a", "a a a", "b", "b b b"])
        .rejects(&["a a ^b", "b ^a"]);
}

/// With the generic actions of the figure, and with the code parameters that section 7 wishes for.
#[test]
fn figures_10_and_11_a_list_with_actions() {
    let grammar = r#"
        token Pattern = r"[a-z]";
        token Expr: u32 = r"[0-9]" =>? text.parse();
        CommaList<Item>: Vec<Item> {
            item:Item => Vec::from([item]),
            mut list:CommaList<Item> "," item:Item => { list.push(item); list }
        }
        Folded<Item, fn first(Item) -> u32, fn next(u32, Item) -> u32>: u32 {
            item:Item => first(item),
            list:Folded<Item, first, next> "," item:Item => next(list, item),
        }
        start Patterns: Vec<&'input str> = CommaList<Pattern>;
        start Exprs: Vec<u32> = CommaList<Expr>;
        start Digits: u32 = Folded<Expr, { |d| d }, { |n, d| n * 10 + d }>;
    "#;
    let program = r#"
        fn main() {
            print!("{:?} ", lists::parse_patterns("a,b").unwrap());
            print!("{:?} ", lists::parse_exprs("1,2,3").unwrap());
            print!("{:?}", lists::parse_digits("1,2,3").unwrap());
        }
    "#;
    let mut batch = Batch::new();
    batch.parser("lists", grammar);
    assert_eq!(batch.run(program), r#"["a", "b"] [1, 2, 3] 123"#);
}

/// `Rest` is the choices yet to be tried, and `Passed` those that were passed over. Each is a
/// partial application that waits for the other.
#[test]
fn figure_12_a_permutation_phrase_of_any_length() {
    let macros = r#"
        Perm<M, Rest<_>, Passed<_>> { M Passed<Rest>, Rest<Cons<M, Passed, _>> }
        End<Passed<_>> {}
        Cons<M, Passed<_>, Rest<_>> = Passed<Perm<M, Rest, _>>;
        Nil<Rest<_>> { (), Rest<Nil> }
    "#;
    let words = ["static", "final", "public", "volatile", "transient"];
    for length in 0..=words.len() {
        let words = &words[..length];
        let prepend = |rest, word| format!("Perm<{word:?}, {rest}, _>");
        let choices = words.iter().fold("End".to_string(), prepend);
        let example = Example::new(&format!("{macros} start S = Nil<{choices}>;"));
        check_permutations(&example, "", words);
    }
}
