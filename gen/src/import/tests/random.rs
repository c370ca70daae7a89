//! Holds the imports of random grammars, most of them full of conflicts, against the reference.

use parlour_oracle::Random;

use super::reference::{Grammar, Rule};
use super::{Conflicts, attempt, messages};
use crate::testing::{self, Tree};

const GRAMMARS: u64 = 150;
const RULES: [char; 3] = ['A', 'B', 'C'];
const TOKENS: [char; 3] = ['x', 'y', 'z'];

fn draw(random: &mut Random) -> Grammar {
    let mut rules = vec![Rule {
        left: 'Z',
        right: vec!['A', '$'],
        prec: None,
    }];
    for left in RULES {
        let count = random.between(2, 3);
        // One alternative has tokens alone, so that every rule derives some text.
        let plain = random.below(count);
        for arm in 0..count {
            let length = random.pick(&[0, 1, 1, 1, 2, 2, 2, 3, 3]);
            let right = (0..length).map(|_| match arm != plain && random.percent(55) {
                true => random.pick(&RULES),
                false => random.pick(&TOKENS),
            });
            let right = right.collect();
            let prec = random.percent(15).then(|| random.pick(&TOKENS));
            rules.push(Rule { left, right, prec });
        }
    }
    let mut tokens = TOKENS;
    random.shuffle(&mut tokens);
    let ranked = &tokens[..random.between(0, 3)];
    let directives = ["%left", "%right", "%nonassoc", "%precedence"];
    let levels = ranked
        .iter()
        .map(|&token| (random.pick(&directives), token));
    Grammar {
        rules,
        levels: levels.collect(),
    }
}

fn print(grammar: &Grammar) -> String {
    let mut text = String::new();
    for (directive, token) in &grammar.levels {
        text += &format!("{directive} '{token}'\n");
    }
    text += "%%";
    for rule in &grammar.rules[1..] {
        text += &format!("\n{}:", rule.left);
        text.extend(rule.right.iter().map(|symbol| match symbol.is_uppercase() {
            true => format!(" {symbol}"),
            false => format!(" '{symbol}'"),
        }));
        text.extend(rule.prec.map(|token| format!(" %prec '{token}'")));
    }
    text
}

/// As the reference shows it: copies have the name of their original, and the end is left out.
fn derivation(tree: &Tree) -> String {
    match tree {
        Tree::Token(text) => text.clone(),
        Tree::Node { children, .. } if children.last() == Some(&Tree::Token(String::new())) => {
            derivation(&children[0])
        }
        Tree::Node {
            rule,
            arm,
            children,
        } => {
            let children = Vec::from_iter(children.iter().map(derivation));
            format!("{}{arm}({})", &rule[..1], children.join(" "))
        }
    }
}

#[test]
fn imports_parse_as_yacc_does() {
    let mut inputs = vec![String::new()];
    for shorter in 0..1 + 3 + 9 + 27 {
        inputs.extend(TOKENS.map(|token| format!("{}{token}", inputs[shorter])));
    }
    let (mut with_conflicts, mut with_copies, mut with_drops) = (0, 0, 0);
    for seed in 0..GRAMMARS {
        let grammar = draw(&mut Random::new(seed));
        let yacc = print(&grammar);
        let imported = attempt(&yacc, Conflicts::Settle);
        let warnings = messages(&imported);
        let text = imported.text.expect(&warnings);
        let case = format!("seed {seed}\n{yacc}\n{warnings}\n{text}");
        let Ok(parser) = testing::compile(&text) else {
            let causes = ["can derive itself", "derives no text"];
            assert!(
                causes.iter().any(|cause| warnings.contains(cause)),
                "{case}"
            );
            continue;
        };
        let [lalr, canonical] = [true, false].map(|merges| {
            let parser = grammar.parser(merges);
            Vec::from_iter(inputs.iter().map(|input| parser.parse(input)))
        });
        if lalr != canonical || warnings.contains("not exact") {
            continue;
        }
        // A dropped alternative changes the numbers of the others, and may let more through.
        let has_drops = text.contains("never reduces");
        let blur = |tree: String| tree.replace(|c: char| has_drops && c.is_ascii_digit(), "");
        for (input, expected) in inputs.iter().zip(lalr) {
            if has_drops && expected.is_none() {
                continue;
            }
            let found = parser.parse(0, input).ok().map(|tree| derivation(&tree));
            assert_eq!(found.map(blur), expected.map(blur), "{input:?}, {case}");
        }
        with_conflicts += u64::from(warnings.contains("by default"));
        with_copies += u64::from(text.contains("otherwise."));
        with_drops += u64::from(has_drops);
    }
    assert!(with_conflicts > GRAMMARS / 3 && with_copies > GRAMMARS / 40 && with_drops > 0);
}
