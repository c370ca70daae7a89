//! Random sentences of each example's source, whose outputs a parser of the target must take.

use std::fs;

use parlour_oracle::Random;

use super::{example, path};
use crate::runtime::transform::TransformError;
use crate::runtime::transform_data::Language;
use crate::testing::{self, Tree};

/// Texts for the tokens that are no literals, by their names.
const WORDS: [(&str, &[&str]); 8] = [
    ("Id", &["a", "zeros", "n"]),
    ("Num", &["0", "1", "2", "7"]),
    (
        "Quoted",
        &[r#""a b""#, r#""<&>""#, r#""\\\"""#, r#""&lt;""#],
    ),
    ("a name", &["a", "get", "$", "in2"]),
    ("a property name", &["b", "if"]),
    ("a number", &["1", "2.5"]),
    ("a string", &["'s'"]),
    ("a regular expression", &["/r/", "/=/g"]),
];

struct Drawer<'a> {
    language: &'a Language,
    /// For each shape, the height of its lowest tree.
    heights: Vec<usize>,
    random: Random,
}

impl<'a> Drawer<'a> {
    fn new(language: &'a Language, seed: u64) -> Self {
        let mut heights = vec![usize::MAX; language.shapes.len()];
        loop {
            let lowest = |&sort: &usize| {
                let all = heights[language.sorts[sort].clone()].iter();
                all.copied().min().unwrap_or(usize::MAX)
            };
            let shapes = language.shapes.iter();
            let tallest = shapes.map(|shape| shape.children.iter().map(lowest).max().unwrap_or(0));
            let next = Vec::from_iter(tallest.map(|height| height.saturating_add(1)));
            if next == heights {
                let random = Random::new(seed);
                return Self {
                    language,
                    heights,
                    random,
                };
            }
            heights = next;
        }
    }

    /// Takes the way out once `fuel` is spent, and at other times too, so that it lasts.
    fn draw(&mut self, sort: usize, fuel: &mut usize, text: &mut String) {
        let mut shapes = Vec::from_iter(self.language.sorts[sort].clone());
        shapes.retain(|&shape| self.heights[shape] < usize::MAX);
        let lowest = shapes.iter().map(|&shape| self.heights[shape]).min();
        let is_operator_level = shapes.len() == 2 && self.language.shapes.len() > 100;
        if *fuel == 0 || is_operator_level && self.random.percent(60) {
            shapes.retain(|&shape| Some(self.heights[shape]) == lowest);
        }
        let shape = self.random.pick(&shapes);
        *fuel -= usize::from(Some(self.heights[shape]) != lowest);
        let shape = &self.language.shapes[shape];
        for &child in shape.children.iter() {
            self.draw(child, fuel, text);
        }
        let Some(terminal) = shape.terminal else {
            return;
        };
        let name = self.language.names[usize::from(terminal)];
        if self
            .language
            .lexicon
            .inserted
            .iter()
            .any(|each| each.0 == terminal)
        {
            *text += if name == "`;`" { "\n" } else { "" };
            return;
        }
        let words = WORDS.iter().find(|(token, _)| *token == name);
        *text += words.map_or(name.trim_matches('`'), |(_, words)| self.random.pick(words));
        *text += " ";
    }
}

/// The legal ones among `count` drawn inputs, each with its output's tree.
fn pairs(file: &str, target: &str, count: usize) -> Vec<(String, Tree)> {
    let program = example(file);
    let target = testing::compile(target).unwrap();
    let source = &program.languages[0];
    let mut drawer = Drawer::new(source, 10);
    let mut pairs = Vec::new();
    for round in 0..count {
        let mut input = String::new();
        drawer.draw(source.entries[0].0, &mut (round % 25), &mut input);
        match program.run(0, &input) {
            Err(TransformError::Input(_)) => {}
            Err(error) => panic!("{input:?}: {error}"),
            Ok(output) => match target.parse(0, &output) {
                Ok(tree) => pairs.push((input, tree)),
                Err(failure) => panic!("{input:?} gives {output:?}: {failure:?}"),
            },
        }
    }
    assert!(
        pairs.len() > count / 2,
        "{} of {count} are legal",
        pairs.len()
    );
    pairs
}

/// Files as one, for `testing::compile`.
fn joined(files: &[&str]) -> String {
    let texts = files
        .iter()
        .map(|file| fs::read_to_string(path(file)).unwrap());
    let text: String = texts.collect();
    let is_kept = |line: &&str| {
        !["import ", "use ", "//!"]
            .iter()
            .any(|word| line.starts_with(word))
    };
    Vec::from_iter(text.lines().filter(is_kept)).join("\n")
}

#[test]
fn every_output_is_legal() {
    let lambda = joined(&["tests/transforms/lambda/lambda.plr"]);
    pairs("tests/transforms/lambda/booleans.plr", &lambda, 300);
    let markup = joined(&["tests/transforms/markup/markup.plr"]);
    pairs("tests/transforms/markup/lists.plr", &markup, 300);
}

#[test]
fn every_desugared_program_is_legal() {
    let files = ["es5", "statements", "expressions", "tokens"];
    let files = files.map(|name| format!("example-js/grammar/{name}.plr"));
    let es5 = joined(&files.each_ref().map(String::as_str));
    let pairs = pairs("example-js/transforms/sugar.plr", &es5, 1_500);
    for word in ["foreach (", "reserve (", "enum {"] {
        let count = pairs
            .iter()
            .filter(|(input, _)| input.contains(word))
            .count();
        assert!(count > 20, "{count} programs hold `{word}`");
    }
}

fn value(tree: &Tree) -> i64 {
    let children = match tree {
        Tree::Token(text) => return text.parse().unwrap(),
        Tree::Node { children, .. } => children,
    };
    let text = |index: usize| match children.get(index) {
        Some(Tree::Token(text)) => text.as_str(),
        _ => "",
    };
    let at = |index: usize| value(&children[index]);
    match (text(0), text(1)) {
        ("twice", _) => at(2).wrapping_mul(2),
        ("square", _) => at(2).wrapping_pow(2),
        ("above", _) => (at(2) > at(4)).into(),
        ("-", _) => at(1).wrapping_neg(),
        ("(", _) => at(1),
        (_, "<") => (at(0) < at(2)).into(),
        (_, "+") => at(0).wrapping_add(at(2)),
        (_, "-") => at(0).wrapping_sub(at(2)),
        (_, "*") => at(0).wrapping_mul(at(2)),
        _ => at(0),
    }
}

#[test]
fn brackets_keep_the_value_of_every_sum() {
    let (plain, sugar) = (
        "tests/transforms/sums/sums.plr",
        "tests/transforms/sums/sugar.plr",
    );
    let both = joined(&[plain, sugar]);
    let source = testing::compile(both.split("transform self").next().unwrap()).unwrap();
    for (input, output) in pairs(sugar, &joined(&[plain]), 400) {
        assert_eq!(
            value(&source.parse(0, &input).unwrap()),
            value(&output),
            "on {input:?}"
        );
    }
}
