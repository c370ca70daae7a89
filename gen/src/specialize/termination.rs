//! The self-embedding analysis: does the expansion of every macro end?
//!
//! There is a node for each parameter of each macro, and an edge wherever a parameter occurs in an
//! argument. The edge *grows* unless the argument is that parameter alone. Arguments never shrink,
//! so expansion is endless exactly when some cycle holds a growing edge: each trip round it gives a
//! larger argument, and without such a cycle the size of arguments is bounded.

use std::collections::VecDeque;

use super::{Term, TermId, Terms};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::resolve::{Argument, Callee, Expr, ExprKind, Grammar, RuleId};
use crate::util::{Id, Interner, Map, Set, Sorting, components, define_id};

const ROUNDS_SHOWN: usize = 3;
const CALLS_SHOWN: usize = 8;

define_id!(NodeId);

struct Edge<'a> {
    from: NodeId,
    to: NodeId,
    grows: bool,
    call: &'a Expr,
    argument: Span,
}

struct Graph<'a> {
    grammar: &'a Grammar<'a>,
    nodes: Interner<NodeId, (RuleId, usize)>,
    edges: Vec<Edge<'a>>,
}

/// One error for each group of macros that grow through each other.
pub(super) fn check<'a>(grammar: &'a Grammar<'a>, rules: &[RuleId]) -> Vec<Diagnostic> {
    let mut graph = Graph {
        grammar,
        nodes: Interner::default(),
        edges: Vec::new(),
    };
    for &rule in rules {
        for (_, arm) in grammar.arms(rule) {
            for item in arm.alternatives.iter().flat_map(|each| &each.items) {
                graph.walk(rule, &item.expr, &mut Vec::new());
            }
        }
    }
    let mut leaving = vec![Vec::new(); graph.nodes.len()];
    for (index, edge) in graph.edges.iter().enumerate() {
        leaving[edge.from.index()].push(index);
    }
    let targets = |edges: &Vec<usize>| edges.iter().map(|&e| graph.edges[e].to.index()).collect();
    let component = components(&leaving.iter().map(targets).collect::<Vec<_>>());

    let mut reported_components = Set::default();
    let mut reported_calls = Set::default();
    let mut errors = Vec::new();
    for edge in &graph.edges {
        let home = component[edge.from.index()];
        let is_endless = edge.grows && home == component[edge.to.index()];
        if is_endless && reported_components.insert(home) && reported_calls.insert(edge.call.span) {
            errors.push(graph.explain(&graph.cycle_through(edge, &leaving)));
        }
    }
    errors
}

impl<'a> Graph<'a> {
    /// Adds the edges of all calls in `expr`, and collects the parameters that occur in it.
    fn walk(&mut self, caller: RuleId, expr: &'a Expr, occurring: &mut Vec<usize>) {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Token(_) => {}
            ExprKind::Parameter(index) => occurring.push(*index),
            ExprKind::Optional(inner)
            | ExprKind::Star(inner)
            | ExprKind::Plus(inner)
            | ExprKind::Guard(inner) => self.walk(caller, inner, occurring),
            ExprKind::Group(choices) => {
                for inner in choices.iter().flatten() {
                    self.walk(caller, inner, occurring);
                }
            }
            ExprKind::Call(Callee::Parameter(index), arguments) => {
                occurring.push(*index);
                for argument in arguments {
                    self.walk_argument(caller, argument, occurring);
                }
            }
            ExprKind::Call(Callee::Rule(callee), arguments) => {
                for (position, argument) in arguments.iter().enumerate() {
                    let mut inside = Vec::new();
                    self.walk_argument(caller, argument, &mut inside);
                    inside.order();
                    inside.dedup();
                    for &parameter in &inside {
                        self.edges.push(Edge {
                            from: self.nodes.intern((caller, parameter)),
                            to: self.nodes.intern((*callee, position)),
                            grows: !is_parameter_alone(argument),
                            call: expr,
                            argument: argument.span(self.grammar.library),
                        });
                    }
                    occurring.extend(inside);
                }
            }
        }
    }

    /// A partial application adds no edge of its own, since it may never be applied.
    fn walk_argument(&mut self, caller: RuleId, argument: &'a Argument, found: &mut Vec<usize>) {
        match argument {
            Argument::Symbol(expr) => self.walk(caller, expr, found),
            Argument::CodeParameter { index, .. } => found.push(*index),
            Argument::Code(code) => {
                found.extend(&self.grammar.library.code_arguments[*code].captures);
            }
            Argument::Partial {
                callee, arguments, ..
            } => {
                if let Callee::Parameter(index) = callee {
                    found.push(*index);
                }
                for inner in arguments.iter().flatten() {
                    self.walk_argument(caller, inner, found);
                }
            }
        }
    }

    /// A shortest cycle that begins with `first`.
    fn cycle_through<'g>(
        &'g self,
        first: &'g Edge<'a>,
        leaving: &[Vec<usize>],
    ) -> Vec<&'g Edge<'a>> {
        let mut reached_by = Map::default();
        reached_by.insert(first.to, first);
        let mut queue = VecDeque::from([first.to]);
        while let Some(node) = queue.pop_front() {
            for edge in leaving[node.index()]
                .iter()
                .map(|&index| &self.edges[index])
            {
                reached_by.entry(edge.to).or_insert_with(|| {
                    queue.push_back(edge.to);
                    edge
                });
            }
        }
        let mut cycle = Vec::new();
        let mut node = first.from;
        while node != first.to {
            cycle.push(reached_by[&node]);
            node = reached_by[&node].from;
        }
        cycle.push(first);
        cycle.reverse();
        cycle
    }

    fn explain(&self, cycle: &[&Edge]) -> Diagnostic {
        let rules = &self.grammar.library.rules;
        let describe = |node: NodeId| {
            let (rule, index) = self.nodes[node];
            let rule = &rules[rule];
            format!("`{}` of `{}`", rule.parameters[index].name, rule.name)
        };
        let (root, _) = self.nodes[cycle[0].from];
        let name = &rules[root].name;
        let message = format!("macro `{name}` is self-embedding: its expansion would never end");
        let mut error = Diagnostic::new(Kind::SelfEmbedding, message);
        for (step, edge) in cycle.iter().enumerate().take(CALLS_SHOWN) {
            let verb = if edge.grows { "grows into" } else { "becomes" };
            let text = format!("{} {verb} {}", describe(edge.from), describe(edge.to));
            let number = match cycle.len() {
                1 => String::new(),
                _ => format!("{}. ", step + 1),
            };
            error = error.label(edge.argument, number + &text);
        }
        if cycle.len() > CALLS_SHOWN {
            let rest = cycle.len() - CALLS_SHOWN;
            error = error.note(format!("{rest} more calls lead back to `{name}`"));
        }
        error
            .note(self.first_instances(root, cycle))
            .help("pass the parameter on unchanged, or build the longer text with a recursive rule")
    }

    fn first_instances(&self, root: RuleId, cycle: &[&Edge]) -> String {
        let mut terms = Terms::new(self.grammar);
        let mut arguments: Vec<TermId> = terms.placeholders(root);
        let start = terms.intern(Term::Call(root, arguments.clone()));
        let mut shown = format!(
            "each instance needs a larger one:\n   {}",
            terms.name(start)
        );
        let calls = (cycle.len() * ROUNDS_SHOWN).min(CALLS_SHOWN);
        for edge in cycle.iter().cycle().take(calls) {
            let Ok(instance) = terms.of_expr(edge.call, &arguments) else {
                break;
            };
            shown += &format!("\n-> {}", terms.name(instance));
            arguments = terms.arguments(instance).to_vec();
        }
        shown + "\n-> ..."
    }
}

fn is_parameter_alone(argument: &Argument) -> bool {
    match argument {
        Argument::Symbol(expr) => matches!(expr.kind, ExprKind::Parameter(_)),
        Argument::CodeParameter { .. } => true,
        Argument::Code(_) => false,
        Argument::Partial {
            callee, arguments, ..
        } => matches!(callee, Callee::Parameter(_)) && arguments.iter().all(Option::is_none),
    }
}
