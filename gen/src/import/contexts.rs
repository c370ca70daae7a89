//! Copies rules, so that an alternative can have a guard in some states and not in others.
//!
//! A *use* is a rule and a state in which it begins. That state decides where each alternative
//! ends, and so its guard there. Two uses can share a copy if their guards agree and the uses within
//! them can too, which is found as in minimising a finite automaton. Every state then begins just
//! one copy of each rule, so the copies are never in conflict with each other.

use super::grammar::{AlternativeId, Rule, RuleId, Source, Symbol, TokenId, Yacc};
use super::table::Table;
use crate::util::{Id, Interner, Map, define_id};

/// The copies may have as many alternatives as the grammar, and this many more.
const SPARE_ALTERNATIVES: usize = 500;
/// A round goes over every use, and carries a difference one rule further out.
const MOST_ROUNDS: usize = 200;

define_id!(UseId);
define_id!(ClassId);

/// What an alternative needs in one state where it ends.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub guard: Vec<TokenId>,
    pub is_dropped: bool,
}

type Locals = Map<(usize, AlternativeId), Local>;
type Uses = Interner<UseId, (usize, RuleId)>;

/// Returns each new alternative after its original. Changes nothing if there would be too many.
pub(super) fn copy_rules(
    yacc: &mut Yacc,
    table: &Table,
    locals: &Locals,
) -> Option<Vec<(AlternativeId, AlternativeId)>> {
    if locals.is_empty() {
        return Some(Vec::new());
    }
    let mut uses = Uses::default();
    for (index, state) in table.states.iter().enumerate() {
        for (symbol, _) in &state.edges {
            if let Symbol::Rule(rule) = symbol {
                uses.intern((index, *rule));
            }
        }
    }
    let classes = classify(yacc, table, locals, &uses)?;

    let mut copies = Vec::new();
    let mut rule_of_class = Vec::new();
    let mut is_taken = vec![false; yacc.rules.len()];
    let firsts = first_uses(&classes);
    for &first in &firsts {
        let rule = uses[first].1;
        rule_of_class.push(match std::mem::replace(&mut is_taken[rule.index()], true) {
            false => rule,
            true => copy_rule(yacc, rule, &mut copies),
        });
    }
    let rule_of = |used: UseId| rule_of_class[classes[used.index()].index()];
    let mut rewritten = Vec::new();
    for &first in &firsts {
        let (state, original) = uses[first];
        let pairs = yacc.rules[original].alternatives.iter();
        for (&original, &copy) in pairs.zip(&yacc.rules[rule_of(first)].alternatives) {
            let mut inner = Vec::new();
            if let Some(end) = walk(yacc, table, &uses, (state, original), &mut inner) {
                rewritten.push((copy, inner, locals.get(&(end, original))));
            }
        }
    }
    for (id, inner, local) in rewritten {
        let alternative = &mut yacc.alternatives[id];
        let items = alternative.items.iter_mut();
        for (item, used) in items
            .filter(|item| matches!(item.symbol, Symbol::Rule(_)))
            .zip(inner)
        {
            item.symbol = Symbol::Rule(rule_of(used));
        }
        if let Some(local) = local {
            alternative.guard.extend(&local.guard);
            alternative.is_dropped = local.is_dropped;
        }
    }
    for (state, start) in yacc.starts.iter_mut().enumerate() {
        *start = uses.find(&(state, *start)).map_or(*start, rule_of);
    }
    Some(copies)
}

/// A class for each use, numbered in order of first appearance.
fn classify(yacc: &Yacc, table: &Table, locals: &Locals, uses: &Uses) -> Option<Vec<ClassId>> {
    let mut inners = Vec::new();
    let mut classes = Vec::new();
    let mut by_needs: Interner<ClassId, _> = Interner::default();
    for &(state, rule) in uses.iter() {
        let mut inner = Vec::new();
        let needs = yacc.rules[rule].alternatives.iter().filter_map(|&each| {
            let end = walk(yacc, table, uses, (state, each), &mut inner)?;
            Some((each, locals.get(&(end, each))?))
        });
        classes.push(by_needs.intern((rule, Vec::from_iter(needs))));
        inners.push(inner);
    }
    let mut count = by_needs.len();
    for _ in 0..MOST_ROUNDS {
        let size = |&first: &UseId| yacc.rules[uses[first].1].alternatives.len();
        let size: usize = first_uses(&classes).iter().map(size).sum();
        if size > 2 * yacc.alternatives.len() + SPARE_ALTERNATIVES {
            return None;
        }
        let mut refined: Interner<ClassId, _> = Interner::default();
        let next = classes.iter().zip(&inners).map(|(&class, inner)| {
            let within = inner.iter().map(|used| classes[used.index()]);
            refined.intern((class, Vec::from_iter(within)))
        });
        classes = next.collect();
        if std::mem::replace(&mut count, refined.len()) == refined.len() {
            return Some(classes);
        }
    }
    None
}

fn first_uses(classes: &[ClassId]) -> Vec<UseId> {
    let mut firsts = Vec::new();
    for (index, class) in classes.iter().enumerate() {
        if class.index() == firsts.len() {
            firsts.push(UseId::new(index));
        }
    }
    firsts
}

/// Adds the uses within an alternative to `inner`, and returns the state where it ends. One that
/// derives no text is not in the table.
fn walk(
    yacc: &Yacc,
    table: &Table,
    uses: &Uses,
    (mut state, alternative): (usize, AlternativeId),
    inner: &mut Vec<UseId>,
) -> Option<usize> {
    let mut found = Vec::new();
    for item in &yacc.alternatives[alternative].items {
        if let Symbol::Rule(rule) = item.symbol {
            found.push(uses.find(&(state, rule))?);
        }
        state = table.states[state].target(item.symbol)?;
    }
    inner.append(&mut found);
    Some(state)
}

fn copy_rule(
    yacc: &mut Yacc,
    original: RuleId,
    copies: &mut Vec<(AlternativeId, AlternativeId)>,
) -> RuleId {
    let mut rule = Rule {
        source: Source::CopyOf(original),
        comments: Vec::new(),
        ..yacc.rules[original].clone()
    };
    for id in &mut rule.alternatives {
        let mut alternative = yacc.alternatives[*id].clone();
        alternative.remarks.clear();
        let copy = yacc.alternatives.push(alternative);
        copies.push((std::mem::replace(id, copy), copy));
    }
    yacc.rules.push(rule)
}
