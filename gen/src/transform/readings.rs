//! Checks that wherever a guard, precedence or the scanner could change the reading of an output,
//! the printer has a way to prevent it. It runs every case on the edges of all possible results.

use super::compiler::Compiler;
use super::edges::{Clash, Edges};
use super::side::Side;
use super::sorts::Shape;
use super::{error, pack};
use crate::diagnostic::{Diagnostic, Span};
use crate::runtime::transform_data::{Case, Op};
use crate::scanner;
use crate::specialize::{TerminalId, TerminalSet};
use crate::util::Map;

/// A clash, and the shape of the target among whose children it is.
type Fault = (Clash, usize);

struct Checker<'c> {
    compiler: &'c Compiler<'c>,
    side: &'c Side<'c>,
    /// By sort; `None` for a rule.
    tokens: Vec<Option<Edges>>,
    /// By transformer; `None` while no result is known.
    results: Vec<Option<Edges>>,
    arguments: Vec<Vec<Option<Edges>>>,
    /// By sort: the edges of its bracket, and of all that may go into it.
    brackets: Map<usize, Edges>,
    bracketed: Map<usize, Option<Edges>>,
    has_changed: bool,
}

pub(super) fn check(compiler: &Compiler) -> Vec<Diagnostic> {
    let (side, drafts) = (compiler.target, &compiler.drafts);
    let token = |sort| {
        let hiders = hiders(side, sort, side.sorts.terminal(sort)?);
        Some(Edges::of_sort(side, sort).hidden_by(&hiders))
    };
    let mut checker = Checker {
        compiler,
        side,
        tokens: (0..side.sorts.all.len()).map(token).collect(),
        results: vec![None; drafts.len()],
        arguments: Vec::from_iter(drafts.iter().map(|each| vec![None; each.parameters.len()])),
        brackets: Map::default(),
        bracketed: Map::default(),
        has_changed: true,
    };
    let mut errors = checker.brackets();
    while errors.is_empty() && std::mem::take(&mut checker.has_changed) {
        for index in (0..drafts.len()).rev() {
            errors.extend(checker.transformer(index));
        }
    }
    if errors.is_empty() {
        errors = checker.brackets();
    }
    // One missing bracket shows in many places.
    errors.dedup_by_key(|error| error.labels[0].span);
    errors
}

/// Returns whether `known` has grown.
fn widen(known: &mut Option<Edges>, more: &Edges) -> bool {
    let before = known.clone();
    known.get_or_insert_with(|| more.clone()).join(more);
    *known != before
}

/// The terminals in front of which no separator makes the scanner find this token.
fn hiders(side: &Side, sort: usize, terminal: TerminalId) -> TerminalSet {
    let (scanner, mut hiders) = (&side.scanner, side.instances.no_terminals());
    if side.is_inserted(terminal) {
        for candidates in side.automaton.candidates.iter() {
            let mut certain = candidates.all.clone();
            certain.subtract(&candidates.doubtful);
            certain.subtract(&candidates.doubtful_if_inserting);
            if certain.contains(terminal) {
                hiders.add(&certain);
            }
        }
        scanner
            .inserted
            .iter()
            .for_each(|(other, _)| hiders.remove(*other));
        return hiders;
    }
    let is_skipped = |blank| {
        let mut skips = side.sorts.all[sort].skips.iter();
        side.step(0, blank)
            .is_some_and(|state| skips.any(|skip| side.accepts(state, skip)))
    };
    if is_skipped(' ') || is_skipped('\n') {
        return hiders;
    }
    let (rows, live) = (&scanner.machine.dfa.rows, &scanner.machine.live);
    for state in (0..rows.len()).filter(|&state| side.accepts(state, terminal)) {
        let longer = rows[state]
            .iter()
            .filter(|edge| side.accepts(edge.target, terminal));
        for class in longer.flat_map(|edge| edge.first..=edge.last) {
            if let Some(start) = scanner::step(&rows[0], class) {
                hiders.add(&live[start]);
            }
        }
    }
    hiders
}

impl Checker<'_> {
    /// Works out the edges of each bracket, around all that is known to go into it.
    fn brackets(&mut self) -> Vec<Diagnostic> {
        self.brackets.clear();
        let (mut errors, mut found) = (Vec::new(), Map::default());
        for bracket in &self.compiler.brackets {
            let inner = self.bracketed.get(&bracket.sort).cloned().flatten();
            let inner = inner.unwrap_or_else(|| Edges::of_sort(self.side, bracket.sort));
            match self.run(&bracket.code, &[Some(inner)], true) {
                Ok(edges) => found.extend(edges.map(|edges| (bracket.sort, edges.moved(true)))),
                Err(fault) => errors.push(self.explain(fault, bracket.span)),
            }
        }
        self.brackets = found;
        errors
    }

    fn transformer(&mut self, index: usize) -> Vec<Diagnostic> {
        let draft = &self.compiler.drafts[index];
        let is_rule = self.side.sorts.all[draft.target].is_rule;
        let mut results = Vec::new();
        if draft.spelling.is_some() {
            let edges = self.tokens[draft.target].clone();
            let is_copy = draft.written.is_none();
            results.extend(edges.map(|edges| if is_copy { edges } else { edges.moved(false) }));
        }
        let mut errors = Vec::new();
        let arguments = self.arguments[index].clone();
        for (choice, (case, span)) in draft.cases.iter().enumerate() {
            let is_moved = !self.is_plain_copy(case, draft.source, choice);
            match self.run(&case.code, &arguments, is_moved) {
                Ok(Some(edges)) if is_moved => results.push(edges.moved(is_rule)),
                Ok(edges) => results.extend(edges),
                Err(fault) => errors.push(self.explain(fault, span.unwrap_or(draft.span))),
            }
        }
        for edges in &results {
            self.has_changed |= widen(&mut self.results[index], edges);
        }
        errors
    }

    /// Whether a case copies an alternative of which the target asks no more than the source.
    fn is_plain_copy(&self, case: &Case, sort: usize, choice: usize) -> bool {
        let (source, target) = (self.compiler.source, self.side);
        let (true, Some(&Op::Branch(shape))) = (case.is_copy, case.code.last()) else {
            return false;
        };
        let old = &source.sorts.shapes[source.sorts.all[sort].shapes.start + choice];
        let is_within = |new: &TerminalSet, old: &TerminalSet| {
            let old = Vec::from_iter(old.iter().map(|id| source.instances.terminals[id]));
            let mut new = new.iter().map(|id| target.instances.terminals[id]);
            new.all(|terminal| old.contains(&terminal) || !source.has(terminal))
        };
        target.sorts.shapes[shape].contests.iter().all(|new| {
            let mut contests = old.contests.iter();
            contests
                .any(|old| is_within(&new.loses, &old.loses) && is_within(&new.beats, &old.beats))
        })
    }

    /// `None` while something that the result needs is not known.
    fn run(
        &mut self,
        code: &[Op],
        parameters: &[Option<Edges>],
        is_moved: bool,
    ) -> Result<Option<Edges>, Fault> {
        let shapes = &self.side.sorts.shapes;
        let mut stack: Vec<Option<Edges>> = Vec::new();
        for op in code {
            let edges = match *op {
                Op::Call {
                    transformer,
                    arguments,
                    ..
                } => {
                    let given = stack.split_off(stack.len() - arguments);
                    for (known, edges) in self.arguments[transformer].iter_mut().zip(given) {
                        self.has_changed |= edges.is_some_and(|edges| widen(known, &edges));
                    }
                    self.results[transformer].clone()
                }
                Op::Parameter(index) => parameters[index].clone(),
                Op::Local(index) => stack[index].clone(),
                Op::Leaf(shape, ..) => self.tokens[shapes[shape].sort].clone(),
                Op::Plug(_) => continue,
                Op::Branch(shape) => {
                    let children = stack.split_off(stack.len() - shapes[shape].children.len());
                    let children: Option<Vec<_>> = children.into_iter().collect();
                    let node = children.map(|children| self.node(shape, children, is_moved));
                    node.transpose().map_err(|clash| (clash, shape))?
                }
            };
            stack.push(edges);
        }
        Ok(stack.pop().flatten())
    }

    fn node(&mut self, id: usize, children: Vec<Edges>, is_moved: bool) -> Result<Edges, Clash> {
        let shape: &Shape = &self.side.sorts.shapes[id];
        let mut edges = Edges::empty(self.side);
        edges.guard(shape, 0, is_moved);
        for (index, child) in children.into_iter().enumerate() {
            edges = edges.then(&if is_moved { child.moved(true) } else { child })?;
            edges.guard(shape, index + 1, is_moved);
        }
        edges = edges.close(self.side, shape, is_moved)?;
        if pack::spelled(self.side, id).is_some() {
            edges = edges.never_hidden();
        }
        if let Some(bracket) = self.brackets.get(&shape.sort) {
            widen(self.bracketed.entry(shape.sort).or_default(), &edges);
            edges = edges.or_bracket(bracket);
        }
        Ok(edges)
    }

    fn explain(&self, (clash, shape): Fault, span: Span) -> Diagnostic {
        let shape = &self.side.sorts.shapes[shape];
        let sort = &self.side.sorts.all[shape.sort].name;
        let name = |terminal| self.side.terminal_name(terminal);
        let bracket = "say how to enclose the part at fault, as in `bracket Rule = \"($_)\";`";
        let (label, help) = match clash {
            Clash::Refused(next) => {
                let label = format!(
                    "{} could come where a guard or precedence forbids it",
                    name(next)
                );
                (label, bracket)
            }
            Clash::Beaten(operator) => {
                let label = format!(
                    "{} could take more than its own left operand",
                    name(operator)
                );
                (label, bracket)
            }
            Clash::Hidden(next) => {
                let label = format!(
                    "no separator keeps {} from hiding the token before it",
                    name(next)
                );
                (label, "put a token between the two")
            }
        };
        let message = format!("the target could read an output's `{sort}` differently");
        let mut error = error(span, message, label).help(help);
        if let Some(alternative) = shape.span {
            error = error.label(alternative, "in this alternative");
        }
        error
    }
}
