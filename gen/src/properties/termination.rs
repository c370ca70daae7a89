//! The self-embedding analysis against the paper's closure and against bounded expansion.

use parlour_oracle::termination::{has_self_embedding, outgrows_bound};
use parlour_oracle::{Grammar, draw_recursive, shrink};

use super::census::Census;
use super::seeds;
use crate::diagnostic::Kind;
use crate::testing::compile;

fn is_refused(grammar: &Grammar) -> bool {
    let diagnostics = compile(&grammar.to_string()).err().unwrap_or_default();
    diagnostics.iter().any(|d| d.kind == Kind::SelfEmbedding)
}

#[test]
fn exactly_the_endless_grammars_are_refused() {
    let mut census = Census::default();
    for seed in seeds(2) {
        let grammar = draw_recursive(seed);
        let is_endless = has_self_embedding(&grammar);
        assert_eq!(
            is_endless,
            outgrows_bound(&grammar),
            "seed {seed}: the closure and bounded expansion disagree on\n{grammar}"
        );
        if is_refused(&grammar) != is_endless {
            let small = shrink(grammar, |g| is_refused(g) != has_self_embedding(g));
            let is_endless = has_self_embedding(&small);
            panic!("seed {seed}: self-embedding is {is_endless} for\n{small}");
        }
        census.count("grammars");
        census.count(if is_endless { "endless" } else { "finite" });
    }
    census.demand("grammars", &[("endless", 20), ("finite", 20)]);
}
