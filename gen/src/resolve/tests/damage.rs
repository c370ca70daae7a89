//! Damaged grammars never cause a panic, and every error has a place in the text.

use super::Build;

const WHOLE: &str = r##"#![allow(warnings)] #![stack_limit = 10]
import "lib" as l; import "lib" { A as B }; use super::{a::*, b::{self, C as D}};
context c: Arena<'input>; error E;
/// Größe.
#[display("é")] token N: f64 = (F+ & !r"x") .. "y" except keywords | "z" if !next(F) && end =>? text.parse();
fragment F = r#"[0-9]"#; skip scan { f(rest) }; skip W = " "; token "+" if start; token I = inserted;
precedence { left "+" N; right Neg; }
#[skip(default, W)] start S: Vec<(u8, &'input str)> {
    #[prec(Neg)] mut a:l::A (b, _):(B N?)* !("+" | N) => { /* c */ format!("{a:b$}", 'x', 1.5e-3) }
    M<Boxed, "a" | (), SepList<",", _>, { |a, b| a | b }> I => super::f::<A, B>(),
}
private M<G<_>, X, H<_>, fn f(&X, u8) -> X>: (G<X>, X::Out) where X: T<u8, A = X> + Clone = x:G<H<X>> => f(x);
extend l::L<Y> { Y "+" => Y::new() }
"##;
const LIBRARY: &str = "A = (); L<X: u8> = X;";

#[test]
fn damage_is_reported_in_its_place() {
    let build = |text: &str| Build::of(&[("main.plr", text), ("lib", LIBRARY)]);
    assert_eq!(build(WHOLE).messages(), [""; 0]);

    let pieces: Vec<_> = WHOLE
        .split_inclusive(|c: char| !c.is_alphanumeric())
        .collect();
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..300 {
        let mut damaged = pieces.clone();
        for _ in 0..=below(2) {
            let (at, other) = (below(damaged.len()), pieces[below(pieces.len())]);
            match below(3) {
                0 => damaged[at] = "",
                1 => damaged[at] = other,
                _ => damaged.insert(at, other),
            }
        }
        let text = damaged.concat();
        let build = build(&text);
        for label in build
            .report
            .diagnostics()
            .iter()
            .flat_map(|one| &one.labels)
        {
            let range = label.span.start as usize..label.span.end as usize;
            assert!(
                build.sources.text(label.span.file).get(range).is_some(),
                "{text}"
            );
        }
        assert!(
            build
                .report
                .diagnostics()
                .iter()
                .all(|one| !one.labels.is_empty()),
            "{text}"
        );
        match build.resolved {
            Some(_) => accepted += 1,
            None => refused += 1,
        }
    }
    assert!(
        accepted > 10 && refused > 10,
        "{accepted} accepted, {refused} refused"
    );
}
