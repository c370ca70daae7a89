//! The user's Rust, as it is handed on.

use super::Build;
use crate::resolve::{Action, Code, CodePiece, Library, ParameterKind, Type, TypePiece};

/// Parameters show as `$0`, and elided lifetimes as `'?`.
fn show_type(library: &Library, ty: &Type, as_key: bool) -> String {
    let show = |ty| show_type(library, ty, as_key);
    match ty {
        Type::Unit => "unit".to_owned(),
        Type::Parameter(index) => format!("${index}"),
        Type::Applied(index, all) => format!(
            "${index}[{}]",
            all.iter().map(show).collect::<Vec<_>>().join(" ")
        ),
        Type::Written(id, holes) => {
            let written = &library.types[*id];
            let pieces = if as_key {
                &written.key
            } else {
                &written.pieces
            };
            let piece = |piece: &TypePiece| match piece {
                TypePiece::Text(text) => text.clone(),
                TypePiece::Hole(index) => show(&holes[*index]),
                TypePiece::ElidedLifetime => "'?".to_owned(),
            };
            pieces.iter().map(piece).collect()
        }
    }
}

fn show_code(library: &Library, code: &Code) -> String {
    let piece = |piece: &CodePiece| match piece {
        CodePiece::Text(text) => text.clone(),
        CodePiece::LineEnd(line) => format!("¶{line}"),
        CodePiece::Type(ty) => show_type(library, ty, false),
        CodePiece::ExitStart | CodePiece::ExitEnd => String::new(),
    };
    code.pieces.iter().map(piece).collect()
}

fn type_of_s(text: &str, as_key: bool) -> String {
    let build = Build::single(text);
    show_type(
        build.library(),
        build.rule("S").ty.as_ref().unwrap(),
        as_key,
    )
}

fn last_action(build: &Build) -> &Action {
    build
        .rule("S")
        .arms
        .last()
        .unwrap()
        .action
        .as_ref()
        .unwrap()
}

#[test]
fn types_have_holes_for_parameters() {
    let cases = [
        ("S: () {}", "unit"),
        ("S<X>: X = X;", "$0"),
        ("S<F<_>, X>: F<F<Vec<X>>> {}", "$0[$0[Vec<$1>]]"),
        (
            "S<Item>: Box<dyn Iterator<Item = Item>> {}",
            "Box<dyn Iterator<Item = $0>>",
        ),
        (
            "S<X>: (\n  super::X, // c\n  fn(X: X),\n) {}",
            "(super::super::X, fn(X: $0),)",
        ),
        (
            "S<X>: X::Out where X: Clone + a::Eval<u8, Err = X> {}",
            "<$0 as a::Eval<u8>>::Out",
        ),
        (
            "S<X, Y>: X::Output where X: Add<Y> + Iterator, Y: Neg {}",
            "<$0 as Add<$1>>::Output",
        ),
        ("S<X>: <X as A>::Out where X: A + B {}", "<$0 as A>::Out"),
    ];
    for (text, expected) in cases {
        assert_eq!(type_of_s(text, false), expected);
    }
    for text in [
        "S<X>: X::Out where X: A + B {}",
        "S<X>: X::Out {}",
        "S<X>: X::Out where X: A<X::Out> {}",
    ] {
        Build::single(text).assert_refused("X::Out", "<X as Trait>::Out");
    }
}

#[test]
fn a_signature_marks_its_elided_lifetimes() {
    let build = Build::single("S<fn f(&str, Cow<'_, &'static u8>, (fn(&u8) -> &u8, &mut u8))> {}");
    let ParameterKind::Code { inputs, output } = &build.rule("S").parameters[0].kind else {
        panic!()
    };
    let shown: Vec<_> = inputs
        .iter()
        .map(|ty| show_type(build.library(), ty, false))
        .collect();
    assert_eq!(
        shown,
        [
            "&'?str",
            "Cow<'?, &'static u8>",
            "(fn(&u8) -> &u8, &'?mut u8)"
        ]
    );
    assert_eq!(*output, Type::Unit);
}

#[test]
fn keys_are_equal_only_for_equal_types() {
    let key = |(uses, ty)| type_of_s(&format!("{uses} S: {ty} {{}}"), true);
    let equal = [
        [
            ("use alloc::vec::Vec;", "Vec< u8, >"),
            ("use a::*;", "Vec<u8>"),
        ],
        [
            ("use core::ops::{self, Range as R};", "R<u8>"),
            ("", "std::ops::Range<u8>"),
        ],
        [
            ("use super::ast; use ast::E;", "E"),
            ("use a::*;", "super::ast::E"),
        ],
        [("use core::primitive::u8 as Out;", "Out"), ("", "u8")],
        [("use std::str;", "&'input str"), ("", "& 'input str")],
        [("use a::*; use b::*;", "E"), ("use {b::*, a::*};", "E")],
        [("use a::{self};", "a::E"), ("", "a::E")],
    ];
    for [a, b] in equal {
        assert_eq!(key(a), key(b));
    }
    let different = [
        [("use a::E;", "E"), ("use b::E;", "E")],
        [("use a::*;", "E"), ("use b::*;", "E")],
        [("use super::Vec;", "Vec<u8>"), ("", "Vec<u8>")],
        [("use a::*;", "Result<u8>"), ("", "Result<u8>")],
        [("", "&'static mut T"), ("", "&'static mutT")],
    ];
    for [a, b] in different {
        assert_ne!(key(a), key(b));
    }
}

#[test]
fn code_keeps_its_layout() {
    let cases = [
        (
            "S = () => {\n a // /* b\n /* c\n */ + \"d\ne\"\n};",
            "{¶1 a // /* b¶2 /* c\n */ + \"d\ne\"¶5}",
        ),
        (
            "S = () => super::super::f(self::super::X);",
            "super::super::super::f(self::super::super::X)",
        ),
        (
            "S<X: i64, Y> = () => X::from(y as X) + Y::Z + a.X;",
            "<$0>::from(y as $0) + Y::Z + a.X",
        ),
        (
            "S<F<_>, X> = () => F::<X>::new() as F<u8>;",
            "<$0[$1]>::new() as $0[u8]",
        ),
        ("S<x: u8> = x:x => x;", "x"),
        (
            "S<X, Y> {} extend S<Y, X> = () => Y::f(X::g());",
            "X::f(Y::g())",
        ),
        ("S = () => match a {} + 1;", "(match a {} + 1)"),
    ];
    for (text, expected) in cases {
        let build = Build::single(text);
        assert_eq!(
            show_code(build.library(), &last_action(&build).code),
            expected
        );
    }
}

#[test]
fn portable_bounds_spell_imports_out() {
    let build = Build::single(
        "use core::ops::Add; use super::Output; S<Add2> where Add2: Add<Output = Output>, {}",
    );
    let bounds = build.rule("S").portable_bounds.as_ref().unwrap();
    assert_eq!(
        show_code(build.library(), bounds),
        "Add2: core::ops::Add<Output = super::super::Output>"
    );
}

#[test]
fn mentions_are_what_may_be_a_variable() {
    let build = Build::single(
        r#"S = () => (a.no, b::no, 0..c, P { no: d, e }, "{no}", f!("{{no}} {g:?} {:>h$.i$}"));"#,
    );
    assert_eq!(
        last_action(&build).code.mentions,
        ["P", "a", "b", "c", "d", "e", "g", "h", "i"]
    );
}
