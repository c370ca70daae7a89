//! Gives a general grammar the readings that precedence leaves to an LR(1) parser.
//!
//! Each rule is copied for the state in which it begins. A production that needs a shift which
//! precedence has cut is dropped, and one that loses to a shift is guarded against that token. Copies
//! that end up alike are joined, which leaves the levels that one would have written by hand. So the
//! parser never builds the readings that precedence rules out, and its errors stay exact.

use super::decisions::{Winner, wanting};
use super::graph::{GotoId, Graph, Label, StateId};
use super::lanes::{Lanes, Wish};
use super::lookaheads::Lookaheads;
use super::{Substates, construction, splitting};
use crate::diagnostic::Diagnostic;
use crate::specialize::{Instances, RecipeId, Rules, Symbol, TerminalId, TerminalSet};
use crate::util::{Id, Map, Set};

#[derive(Default)]
struct Rulings {
    cut_shifts: Set<(StateId, TerminalId)>,
    /// By the state, the rule and the recipe of a reduction.
    refused: Map<(StateId, usize, RecipeId), TerminalSet>,
    /// The lookaheads that cut a shift.
    cutting: Vec<(StateId, Wish)>,
}

/// `None` if precedence settles nothing.
pub(crate) fn apply_precedence(
    instances: &Instances,
    substates: &mut Substates,
) -> Result<Option<Rules>, Box<Diagnostic>> {
    let rules = &instances.rules;
    if rules
        .productions
        .iter()
        .all(|production| production.level.is_none())
    {
        return Ok(None);
    }
    let (mut graph, lalr) = construction::build(instances, substates)?;
    let mut rulings = Rulings::of(&graph, &lalr);
    if rulings.cut_shifts.is_empty() && rulings.refused.is_empty() {
        return Ok(None);
    }
    let lanes = Lanes::new(&graph, &lalr);
    rulings
        .cutting
        .retain(|&(state, wish)| !lanes.is_certain(state, wish));
    if !rulings.cutting.is_empty() {
        graph.states = splitting::split(&lanes, &rulings.cutting)?;
        rulings = Rulings::of(&graph, &Lookaheads::possible(&graph, |_| true));
    }

    let copied = rules.copied(None, |production, state: &Option<StateId>| {
        let first = || {
            rules
                .starts
                .iter()
                .position(|&start| start == production.lhs)
                .map(StateId::new)
        };
        let mut state = state.or_else(first)?;
        let mut states = Vec::new();
        for symbol in &production.rhs {
            states.push(Some(state));
            let label = match *symbol {
                Symbol::Terminal(terminal) if rulings.cut_shifts.contains(&(state, terminal)) => {
                    return None;
                }
                Symbol::Terminal(terminal) => Label::Shift(terminal),
                Symbol::Nonterminal(used) => Label::Goto(GotoId(used.0)),
            };
            state = graph.states[state].edge(label)?.target;
        }
        let mut production = production.clone();
        if let Some(lost) = rulings
            .refused
            .get(&(state, production.lhs.index(), production.recipe))
        {
            production
                .refused
                .get_or_insert_with(|| lost.clone())
                .add(lost);
        }
        Some((production, states))
    });
    Ok(Some(copied.without_duplicates()))
}

impl Rulings {
    fn of(graph: &Graph, lookaheads: &Lookaheads) -> Self {
        let mut rulings = Self::default();
        for state in graph.states.ids() {
            let completions = graph.completions(state, &lookaheads.sets[state]);
            for (terminal, _) in graph.states[state]
                .shifts()
                .filter(|_| !completions.is_empty())
            {
                for completion in wanting(&completions, terminal) {
                    let Some(winner) = graph.weigh(completion.production, terminal) else {
                        continue;
                    };
                    if winner != Winner::Shift {
                        rulings.cut_shifts.insert((state, terminal));
                        rulings.cutting.push((state, (completion.place, terminal)));
                    }
                    if winner != Winner::Reduce {
                        let production = &graph.instances.rules.productions[completion.production];
                        let refused = rulings.refused.entry((
                            state,
                            production.lhs.index(),
                            production.recipe,
                        ));
                        refused
                            .or_insert_with(|| graph.instances.no_terminals())
                            .insert(terminal);
                    }
                }
            }
        }
        rulings
    }
}
