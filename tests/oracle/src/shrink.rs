//! Makes a failing grammar as small as it can while it still fails.

use crate::grammar::{Expr, Grammar};

pub fn shrink(mut grammar: Grammar, still_fails: impl Fn(&Grammar) -> bool) -> Grammar {
    while let Some(smaller) = smaller_grammars(&grammar).into_iter().find(&still_fails) {
        grammar = smaller;
    }
    grammar
}

fn smaller_grammars(grammar: &Grammar) -> Vec<Grammar> {
    let rules = 0..grammar.rules.len();
    let mut found: Vec<_> = rules.filter_map(|r| without_rule(grammar, r)).collect();
    let mut edit = |change: &dyn Fn(&mut Grammar)| {
        found.push(grammar.clone());
        change(found.last_mut().expect("just pushed"));
    };
    for (r, rule) in grammar.rules.iter().enumerate() {
        if rule.is_inline {
            edit(&|g| g.rules[r].is_inline = false);
        }
        if rule.is_entry && grammar.entries().len() > 1 {
            edit(&|g| g.rules[r].is_entry = false);
        }
        for (a, arm) in rule.arms.iter().enumerate() {
            edit(&|g| drop(g.rules[r].arms.remove(a)));
            if arm.precedence.is_some() {
                edit(&|g| g.rules[r].arms[a].precedence = None);
            }
            for choices in smaller_choices(&arm.alternatives) {
                edit(&|g| g.rules[r].arms[a].alternatives = choices.clone());
            }
        }
    }
    let arms = grammar.rules.iter().flat_map(|rule| &rule.arms);
    let stated: Vec<_> = arms.filter_map(|arm| arm.precedence).collect();
    for key in grammar.precedence.iter().flatten().flat_map(|l| &l.keys) {
        if !stated.contains(key) {
            edit(&|g| remove_key(g, *key));
        }
    }
    found
}

fn remove_key(grammar: &mut Grammar, key: char) {
    for block in &mut grammar.precedence {
        for level in block.iter_mut() {
            level.keys.retain(|&other| other != key);
        }
        block.retain(|level| !level.keys.is_empty());
    }
    grammar.precedence.retain(|block| !block.is_empty());
}

/// `None` if the rule is still needed.
fn without_rule(grammar: &Grammar, removed: usize) -> Option<Grammar> {
    let mut smaller = grammar.clone();
    smaller.rules.remove(removed);
    let arms = smaller.rules.iter_mut().flat_map(|rule| &mut rule.arms);
    let alternatives = arms.flat_map(|arm| &mut arm.alternatives);
    let mut waiting: Vec<_> = alternatives.flatten().collect();
    while let Some(expr) = waiting.pop() {
        match expr {
            Expr::Call(rule, _) if *rule == removed => return None,
            Expr::Call(rule, _) if *rule > removed => *rule -= 1,
            _ => {}
        }
        waiting.extend(expr.children_mut());
    }
    (!smaller.entries().is_empty()).then_some(smaller)
}

fn replaced<T: Clone>(items: &[T], index: usize, new: &[T]) -> Vec<T> {
    [&items[..index], new, &items[index + 1..]].concat()
}

fn smaller_choices(choices: &[Vec<Expr>]) -> Vec<Vec<Vec<Expr>>> {
    let mut found = Vec::new();
    for (index, items) in choices.iter().enumerate() {
        if choices.len() > 1 {
            found.push(replaced(choices, index, &[]));
        }
        for smaller in smaller_sequences(items) {
            found.push(replaced(choices, index, &[smaller]));
        }
    }
    found
}

fn smaller_sequences(items: &[Expr]) -> Vec<Vec<Expr>> {
    let mut found = Vec::new();
    for (index, item) in items.iter().enumerate() {
        found.push(replaced(items, index, &[]));
        if let Expr::Group(choices) = item {
            found.extend(choices.iter().map(|inner| replaced(items, index, inner)));
        }
        for smaller in smaller_exprs(item) {
            found.push(replaced(items, index, &[smaller]));
        }
    }
    found
}

/// Code and partial applications can only stand for their own kind.
fn is_symbol(expr: &Expr) -> bool {
    !matches!(expr, Expr::Hole | Expr::Code(..)) && !expr.children().contains(&&Expr::Hole)
}

fn smaller_exprs(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    // Without its rule at hand, a parameter may be of any kind, so it is never moved or replaced.
    let is_movable = |e: &Expr| is_symbol(e) && !matches!(e, Expr::Parameter(_));
    if is_movable(expr) && !matches!(expr, Expr::Token(_)) {
        found.push(Expr::Token('a'));
        found.extend(
            expr.children()
                .into_iter()
                .filter(|e| is_movable(e))
                .cloned(),
        );
    }
    if let Expr::Group(choices) = expr {
        found.extend(smaller_choices(choices).into_iter().map(Expr::Group));
        return found;
    }
    for (index, child) in expr.children().into_iter().enumerate() {
        for smaller in smaller_exprs(child) {
            let mut copy = expr.clone();
            *copy.children_mut()[index] = smaller;
            found.push(copy);
        }
    }
    found
}
