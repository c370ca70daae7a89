//! When the actions of instances that reduce together run, and what waiting costs.

use super::batch::Batch;

/// `Row<A>` and `Row<B>` stay undecided until the last token. `Row<C>` and `Row<D>` do too, but
/// their types agree.
const ORDER: &str = r#"
use crate::note;
A: u8 = "a" => 1;
B: bool = "b" => true;
C: u8 = "c" => 2;
Cell<X>: Option<X> {
    "." => { note(format!("{}@{span:?}", core::any::type_name::<X>())); None },
    "!" =>? Err::<Option<X>, _>(format!("bad {}", core::any::type_name::<X>())),
    x:X => Some(x),
}
Mark: () = "m" =>? { note(format!("mark@{span:?}")); Ok::<(), &str>(()) };
Stop: () = "s" =>? Err::<(), _>("stop");
Row<X>: usize { () => 0, n:Row<X> Cell<X> "," => n + 1 }
start S: usize {
    "differ" n:Row<A> (Mark | Stop) "x" => n,
    "differ" n:Row<B> (Mark | Stop) "y" => n,
    "agree" n:Row<A> Mark "x" => n,
    "agree" n:Row<C> Mark "y" => n,
}
"#;

const ORDER_PROGRAM: &str = r#"
fn note(text: String) {
    print!("{text} ");
}

fn main() {
    for input in ["differ.,.,mx", "differ.,.,my", "agree.,.,my", "differ.,!,my", "differ!,sy", "differ.,x"] {
        match order::parse_s(input) {
            Ok(count) => println!("= {count}"),
            Err(error) => println!("{:?} {error}", error.span()),
        }
    }
}
"#;

#[test]
fn an_action_waits_only_if_its_instances_differ() {
    let mut batch = Batch::new();
    batch.parser("order", ORDER);
    let wanted = [
        "mark@10..11 u8@6..7 u8@8..9 = 2",
        "mark@10..11 bool@6..7 bool@8..9 = 2",
        "u8@5..6 u8@7..8 mark@9..10 = 2",
        "mark@10..11 bool@6..7 8..9 1:9: bad bool",
        "8..9 1:9: stop",
        "8..9 1:9: expected `!`, `.`, `a`, `b`, `m` or `s`, found `x`",
    ];
    assert_eq!(batch.run(ORDER_PROGRAM).lines().collect::<Vec<_>>(), wanted);
}

const LISTS: &str = r#"
A: u8 = "a" => 1;
B: bool = "b" => true;
Cell<X>: usize { "." => core::mem::size_of::<Option<X>>(), X => 0 }
Left<X>: usize { () => 0, sum:Left<X> cell:Cell<X> => sum + cell }
Right<X>: usize { () => 0, cell:Cell<X> sum:Right<X> => sum + cell }
start S: usize {
    "l" Left<A> ";" "x",
    "l" Left<B> ";" "y",
    "r" Right<A> ";" "x",
    "r" Right<B> ";" "y",
    "p" cells:Cell<A>+ ";" "x" => cells.iter().sum(),
    "p" cells:Cell<B>+ ";" "y" => cells.iter().sum(),
}
"#;

/// Recursion over the list, to force it or to drop it, would overflow this thread's stack.
const LISTS_PROGRAM: &str = r#"
fn parse_all() {
    for list in ["l", "r", "p"] {
        for end in [";x", ";y", ";"] {
            let input = format!("{list}{}{end}", ".".repeat(200_000));
            print!("{:?} ", lists::parse_s(&input).map_err(|error| error.span().start));
        }
        println!();
    }
}

fn main() {
    let thread = std::thread::Builder::new().stack_size(256 * 1024);
    thread.spawn(parse_all).unwrap().join().unwrap();
}
"#;

#[test]
fn a_long_deferred_list_is_forced_and_dropped_without_recursion() {
    let mut batch = Batch::new();
    batch.parser("lists", &format!("#![stack_limit = 300_000]\n{LISTS}"));
    let wanted = "Ok(400000) Ok(200000) Err(200002) \n".repeat(3);
    assert_eq!(batch.run(LISTS_PROGRAM), wanted);
}
