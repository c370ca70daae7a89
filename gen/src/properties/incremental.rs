//! An interpreter that has lived through random edits, against a fresh one and the packed tables.

use std::path::Path;

use parlour_oracle::{self as oracle, Form, Grammar, Random, Verdict};

use super::census::Census;
use super::seeds;
use crate::interpret::{Interpreter, ParseError, Parser};
use crate::resolve::Memory;
use crate::testing::{self, Failure};

/// Endless expansion and endless reductions must end soon.
const SETTINGS: &str = "#![instance_limit = 3000]\n#![stack_limit = 10_000]\n";
const EDITS: usize = 6;
const MOST_INPUTS: usize = 12;

#[test]
fn an_edited_interpreter_behaves_like_a_fresh_one_and_like_the_tables() {
    let mut census = Census::default();
    for seed in seeds(15) {
        let mut random = Random::new(seed);
        let mut grammar = oracle::draw(seed, Form::Plain);
        let mut edited = Interpreter::new();
        let mut inputs = Vec::new();
        for _ in 0..=EDITS {
            check(&grammar, seed, &mut edited, &mut inputs, &mut census);
            edit(&mut grammar, &mut random);
        }
    }
    let shares = [
        ("versions with tables", 20),
        ("inputs accepted", 50),
        ("inputs rejected", 100),
        ("versions that kept states", 20),
        ("versions that discarded states", 15),
    ];
    census.demand("versions", &shares);
}

/// Changes one rule, or the precedence. The result need not be a sound grammar.
fn edit(grammar: &mut Grammar, random: &mut Random) {
    let rule = random.below(grammar.rules.len());
    let arms = &mut grammar.rules[rule].arms;
    if arms.is_empty() {
        return;
    }
    let arm = random.below(arms.len());
    let choice = random.below(6);
    match choice {
        0 if arms.len() > 1 => _ = arms.remove(arm),
        1 => random.shuffle(arms),
        2 if !grammar.precedence.is_empty() => random.shuffle(&mut grammar.precedence[0]),
        _ => {
            if choice == 3 {
                arms.push(arms[arm].clone());
            }
            let items = &mut arms[arm].alternatives[0];
            let token = oracle::Expr::Token(random.pick(&['a', 'b', 'c', 'y', 'z']));
            items.insert(random.below(items.len() + 1), token);
        }
    }
}

/// `inputs` are those of the last version that the oracle could judge.
fn check(
    grammar: &Grammar,
    seed: u64,
    edited: &mut Interpreter,
    inputs: &mut Vec<(usize, String)>,
    census: &mut Census,
) {
    census.count("versions");
    let text = format!("{SETTINGS}{grammar}");
    let first = grammar.name(grammar.entries()[0]);
    let other = format!(r#"import "main.plr"; extend {first} {{ {first} "z", "y" "y" }}"#);
    let mut files = Memory::new(&[("main.plr", &text), ("other.plr", &other)]);
    let (built_before, discarded_before) = edited.state_counts();
    // Another module in the same graph, which the restriction must keep out.
    if seed.is_multiple_of(2) {
        let _ = edited.load_from(&mut files, Path::new("other.plr"));
    }
    let mut fresh = Interpreter::new();
    let parsers =
        [&mut *edited, &mut fresh].map(|each| each.load_from(&mut files, Path::new("main.plr")));
    let mut parsers = match parsers {
        [Ok(edited), Ok(fresh)] => [edited, fresh],
        [edited, fresh] => {
            let [edited, fresh] =
                [edited, fresh].map(|each| each.err().map(|error| error.to_string()));
            assert_eq!(edited, fresh, "seed {seed}\n{text}");
            assert!(testing::compile(&text).is_err(), "seed {seed}\n{text}");
            return;
        }
    };
    let tables = testing::compile(&text).ok();
    census.count_if(tables.is_some(), "versions with tables");
    if let Verdict::Deterministic(reference) = oracle::judge(grammar) {
        let entries = 0..grammar.entries().len();
        let drawn = |entry| {
            reference
                .inputs(entry, seed)
                .into_iter()
                .map(move |input| (entry, input))
        };
        *inputs = entries.flat_map(drawn).collect();
        Random::new(seed).shuffle(inputs);
        inputs.truncate(MOST_INPUTS);
    }

    for (entry, input) in &*inputs {
        let name = grammar.name(grammar.entries()[*entry]);
        let [edited, fresh] = parsers
            .each_mut()
            .map(|parser| outcome(parser, &name, input));
        assert_eq!(edited, fresh, "seed {seed}, {input:?}\n{text}");
        if let Some(tables) = &tables {
            let wanted = Some(tables.parse(*entry, input));
            assert_eq!(edited.0, wanted, "seed {seed}, {input:?}\n{text}");
            census.count_if(matches!(wanted, Some(Ok(_))), "inputs accepted");
            census.count_if(matches!(wanted, Some(Err(_))), "inputs rejected");
        } else if edited.0.is_none() {
            // Explaining a conflict is dear.
            break;
        }
    }
    let (built, discarded) = edited.state_counts();
    census.count_if(
        built - built_before < fresh.state_counts().0,
        "versions that kept states",
    );
    census.count_if(
        discarded > discarded_before,
        "versions that discarded states",
    );
}

/// As the tables would tell it, or `None` for a conflict; and in full, as text.
fn outcome(
    parser: &mut Parser,
    start: &str,
    input: &str,
) -> (Option<Result<testing::Tree, Failure>>, String) {
    match parser
        .start(start)
        .expect("it is an entry point")
        .parse(input)
    {
        Ok(tree) => (Some(Ok(testing::Tree::of(tree.root()))), tree.to_string()),
        Err(ParseError::Input(error)) => {
            let failure = Failure {
                offset: error.span().start,
                expected: error.expected().iter().map(ToString::to_string).collect(),
            };
            (Some(Err(failure)), error.to_string())
        }
        Err(ParseError::Grammar(error)) => (None, error.to_string()),
    }
}
