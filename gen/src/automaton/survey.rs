//! The LALR graph before anything is decided, for a tool that must know what yacc would decide.

use super::decisions::wanting;
use super::graph::{Label, StateId};
use super::lanes::Lanes;
use super::substates::Substates;
use super::{construction, loops};
use crate::diagnostic::Diagnostic;
use crate::specialize::{Instances, ProductionId, Symbol, TerminalId, TerminalSet};

pub(crate) struct Survey {
    /// The first are those of the entry points.
    pub states: Vec<SurveyedState>,
    /// Whether some rule derives itself and nothing else.
    pub has_loop: bool,
}

pub(crate) struct SurveyedState {
    pub edges: Vec<(Symbol, StateId)>,
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// The terminals that several items want, each with whether two reductions would still want it
    /// at once in canonical LR(1).
    pub contested: Vec<(TerminalId, bool)>,
}

/// The grammar must have no macros, so that each goto is over one rule.
pub(crate) fn survey(instances: &Instances) -> Result<Survey, Box<Diagnostic>> {
    let mut substates = Substates::default();
    let (graph, lalr) = construction::build(instances, &mut substates)?;
    let lanes = Lanes::new(&graph, &lalr);
    let states = graph.states.entries().map(|(id, state)| {
        let edges = state.edges.iter().map(|edge| match edge.label {
            Label::Shift(terminal) => (Symbol::Terminal(terminal), edge.target),
            Label::Goto(goto) => (Symbol::Nonterminal(graph.gotos[goto][0]), edge.target),
        });
        let completions = graph.completions(id, &lalr.sets[id]);
        let reductions_meet = |terminal| {
            let rivals = wanting(&completions, terminal);
            let wish = |index: usize| (rivals[index].place, terminal);
            (1..rivals.len()).any(|a| (0..a).any(|b| lanes.meet(id, wish(a), wish(b))))
        };
        let contested = graph.contested(id, &completions);
        let contested = contested.iter().map(|each| (each, reductions_meet(each)));
        let contested = contested.collect();
        let reductions = completions.into_iter();
        SurveyedState {
            edges: edges.collect(),
            reductions: reductions
                .map(|each| (each.production, each.terminals))
                .collect(),
            contested,
        }
    });
    Ok(Survey {
        states: states.collect(),
        has_loop: !loops::check(instances).is_empty(),
    })
}
