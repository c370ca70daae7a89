//! Tells of two tokens that match one text where both are acceptable.

use super::contexts::{self, Context};
use super::costs::Costs;
use super::drawing::Pen;
use super::example::Event;
use super::prefix;
use super::reading::Reading;
use super::sites::Sites;
use super::stacks::Stacks;
use crate::automaton::decisions::wanting;
use crate::automaton::graph::{Label, StateId};
use crate::automaton::lanes::{Lanes, Wish};
use crate::diagnostic::{Diagnostic, Kind};
use crate::resolve::TokenName;
use crate::scanner::{Scanner, Tie};
use crate::specialize::{ProductionId, Symbol, TerminalId};

/// Each tie comes with a state in which its tokens meet.
pub(in crate::automaton) fn ties(
    lanes: &Lanes,
    scanner: &Scanner,
    ties: &[(StateId, &Tie)],
) -> Vec<Diagnostic> {
    if ties.is_empty() {
        return Vec::new();
    }
    let instances = lanes.graph.instances;
    let teller = Teller {
        lanes,
        scanner,
        costs: Costs::new(lanes.graph, Some(scanner)),
        sites: Sites::new(instances),
        pen: Pen {
            instances,
            scanner: Some(scanner),
        },
    };
    ties.iter()
        .map(|&(state, tie)| teller.tell(state, tie))
        .collect()
}

struct Teller<'t> {
    lanes: &'t Lanes<'t, 't>,
    scanner: &'t Scanner,
    costs: Costs,
    sites: Sites<'t>,
    pen: Pen<'t>,
}

impl Teller<'_> {
    fn tell(&self, state: StateId, tie: &Tie) -> Diagnostic {
        let (instances, grammar) = (self.sites.instances, self.sites.grammar());
        let both = [tie.first, tie.second];
        let [first, second] = both.map(|id| self.pen.quoted(id));
        let (what, own) = match tie.example.as_str() {
            "" => ("can both be inserted".into(), "this can be inserted".into()),
            text => (
                format!("both match {text:?}"),
                format!("this matches {text:?}"),
            ),
        };
        let message = format!("conflict: tokens {first} and {second} {what}");
        let mut report = Diagnostic::new(Kind::TokenTie, message);

        let context = self.context(state, both);
        let uses = both.map(|id| self.taker(context.as_ref()?, id));
        let origin = |id: &ProductionId| instances.rules.productions[*id].origin;
        let mut takers = uses.iter().flatten();
        if let Some(&extension) = takers.find(|id| self.sites.is_extension(origin(id))) {
            report = report.label(
                self.sites.of(extension),
                "this extension brings in the conflict",
            );
        }
        for token in both
            .iter()
            .flat_map(|&id| instances.terminals[id].token(grammar))
        {
            report = report.label(token.span, String::clone(&own));
        }
        for (id, name) in uses.into_iter().zip([first, second]) {
            if let Some(id) = id {
                report = report.label(self.sites.of(id), format!("this asks for {name}"));
            }
        }
        let place = match context.and_then(|context| self.text(&context, tie.first)) {
            Some(text) if text.is_empty() => "at the start of the input".into(),
            Some(text) => format!("after `{text}`"),
            None => "in one place".into(),
        };
        let note = format!("both are possible {place}, and neither lies strictly inside the other");
        report.note(note).help(self.help(tie))
    }

    fn help(&self, tie: &Tie) -> String {
        if tie.example.is_empty() {
            return "make their conditions exclude each other, or one stricter than the other"
                .into();
        }
        let token = |id: TerminalId| self.sites.instances.terminals[id].token(self.sites.grammar());
        let name = |id| token(id).map(|token| &token.name);
        let can_yield = |&(winner, loser): &(TerminalId, TerminalId)| {
            self.scanner.matches_more(loser, winner)
                && !matches!(name(loser), Some(TokenName::Literal(_)))
                && token(winner).is_some_and(|token| !token.is_skip)
        };
        let orders = [(tie.first, tie.second), (tie.second, tie.first)];
        if let Some((winner, loser)) = orders.into_iter().find(can_yield) {
            let (winner, loser) = (self.pen.name(winner), self.pen.name(loser));
            return format!(
                "to let `{winner}` win, end the pattern of `{loser}` with `except {winner}`"
            );
        }
        match orders.iter().any(|&(a, b)| self.scanner.matches_more(a, b)) {
            true => "take the shared text out of one of them with `except`".into(),
            false => {
                "they match the same texts: use one token, or tell them apart with `if`".into()
            }
        }
    }

    /// A production that takes the token, perhaps after some reductions.
    fn taker(&self, context: &Context, terminal: TerminalId) -> Option<ProductionId> {
        let graph = self.lanes.graph;
        let mut stacks = Stacks::new(self.lanes, &self.costs, true);
        let stack = stacks.after(context);
        let moves = stacks.moves(stack);
        let taken = moves.iter().find(|each| each.terminal == terminal)?;
        let part = graph.states[stacks.state(taken.to)].parts[0];
        graph.parts.productions(part).next()
    }

    /// A shortest way to the state on which both tokens are acceptable.
    fn context(&self, state: StateId, both: [TerminalId; 2]) -> Option<Context> {
        let graph = self.lanes.graph;
        let completions = graph.completions(state, &self.lanes.possible.sets[state]);
        let shifted = graph.shifted(state);
        let [firsts, seconds] = both.map(|terminal| -> Vec<Option<Wish>> {
            let wanting = wanting(&completions, terminal);
            match wanting.is_empty() || shifted.contains(terminal) {
                true => vec![None],
                false => Vec::from_iter(wanting.iter().map(|each| Some((each.place, terminal)))),
            }
        });
        let mut pairs = firsts
            .iter()
            .flat_map(|&a| seconds.iter().map(move |&b| [a, b]));
        pairs.find_map(|wishes| {
            contexts::find(self.lanes, &self.costs, state, wishes, 1, &mut 0).pop()
        })
    }

    fn text(&self, context: &Context, next: TerminalId) -> Option<String> {
        let graph = self.lanes.graph;
        // The outermost members of a joint goto stand for all.
        let symbols = [0, usize::MAX].map(|member| -> Vec<Symbol> {
            let edges = context.edges.iter();
            let labels = edges.map(|&(from, edge)| graph.states[from].edges[edge as usize].label);
            let symbols = labels.map(|label| match label {
                Label::Shift(terminal) => Symbol::Terminal(terminal),
                Label::Goto(goto) => {
                    let members = &graph.gotos[goto];
                    Symbol::Nonterminal(members[member.min(members.len() - 1)])
                }
            });
            symbols.collect()
        });
        let [events, _] = prefix::derive(
            graph.instances,
            &self.costs,
            [&symbols[0], &symbols[1]],
            next,
        )?;
        let mut tokens = Reading::new(&self.sites, &events, usize::MAX).tokens;
        // The gaps between the symbols belong to the alternatives that are still open.
        let starts = symbol_starts(&self.sites, &events);
        for (&(from, _), start) in context.edges.iter().zip(starts) {
            let open = graph.parts[graph.states[from].parts[0]].nonterminal;
            if let Some(token) = tokens.get_mut(start) {
                token.1 = graph.instances.rules.nonterminals[open].skips;
            }
        }
        Some(self.pen.input(&tokens))
    }
}

/// The position of the first token of each symbol that `events` leave on the stack.
fn symbol_starts(sites: &Sites, events: &[Event]) -> Vec<usize> {
    let (mut starts, mut at) = (Vec::new(), 0);
    for event in events {
        starts.push(at);
        match *event {
            Event::Shift(_) => at += 1,
            Event::Reduce(id) => {
                starts.truncate(starts.len() - sites.instances.rules.productions[id].rhs.len());
            }
        }
    }
    starts
}
