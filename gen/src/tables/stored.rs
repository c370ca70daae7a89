//! Which value stack holds each symbol of the parser's stack, so that recovery can drop symbols.

use super::lines::Lines;
use crate::automaton::Automaton;
use crate::specialize::{Child, Instances, Operand, ProductionId, TyId, Types};
use crate::util::{IdVec, Map};

/// The type of the symbol that leads to each line. A line that skips a chain has that of the chain's
/// first state, for passing a value on keeps its type. Empty unless an entry point recovers.
pub(super) fn types(instances: &Instances, automaton: &Automaton, lines: &Lines) -> Vec<TyId> {
    let grammar = instances.terms.grammar;
    let mut entries = grammar.entries.iter();
    if !entries.any(|entry| grammar.library.rules[entry.rule].recovers) {
        return Vec::new();
    }
    let made = |&production: &ProductionId| {
        let nonterminal = instances.rules.productions[production].lhs;
        instances.instance(nonterminal).ty
    };
    // Instances of different types that reduce together always wait, and leave no value of their own.
    let mut of_goto = Map::default();
    for reduction in automaton.reductions.iter() {
        let ty = made(&reduction.members[0]);
        if reduction.members.iter().all(|member| made(member) == ty) {
            of_goto.insert(reduction.goto, ty);
        }
    }
    let mut of_state = IdVec::filled(Types::UNIT, automaton.rows.len());
    for row in automaton.rows.iter() {
        for &(terminal, target) in &row.shifts {
            let symbol = Child::Terminal(instances.terminals[terminal]);
            of_state[target] = instances.stored_type(Operand::Symbol(symbol));
        }
        for (goto, target) in &row.gotos {
            if let Some(&ty) = of_goto.get(goto) {
                of_state[*target] = ty;
            }
        }
    }
    lines.iter().map(|line| of_state[line.state]).collect()
}
