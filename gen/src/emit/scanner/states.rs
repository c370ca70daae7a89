//! The automaton as nested blocks and loops, so that its state is the place in the code.
//!
//! A jump is a `continue` to a state that it is inside of, or a `break` to a join in scope. Any
//! other target is written out on the spot, which also unrolls loops that have two entrances.
//! The code ends the token with `break 'scan` or `continue 'scan`, or gives up with `break 'run`.

use super::Options;
use super::code::{Code, block, line};
use super::layout::Layout;
use super::plan::{Check, Move, Plan, Planner, Then};
use super::split::Next;
use super::syntax::{Needs, byte_literal, no_candidate};
use crate::scanner::{ANYWHERE, Scanner};
use crate::specialize::TerminalId;
use crate::util::Sorting;

/// Beyond these, rustc grows slow, and the tables take over.
const STATE_LIMIT: usize = 600;
const DEPTH_LIMIT: usize = 80;
/// In an automaton that is too large, first characters that lead to no more states keep their code.
const SMALL_PART: usize = 40;

/// The code, or as much of it as is small enough.
pub(super) fn write(scanner: &Scanner, options: &Options) -> (Vec<Code>, Needs) {
    let dfa = &scanner.machine.dfa;
    let attempt = |left_out: Vec<usize>| {
        let planner = Planner::new(scanner, options.streams, left_out);
        let layout = Layout::new(planner, dfa.len(), STATE_LIMIT)?;
        let mut writer = Writer {
            scanner,
            options,
            layout: &layout,
            needs: Needs::default(),
            scope: Vec::new(),
            written: 0,
        };
        Some((writer.state(0, None)?, writer.needs))
    };
    let without_large_parts = || {
        let mut targets: Vec<_> = dfa.rows[0].iter().map(|edge| edge.target).collect();
        targets.order();
        targets.dedup();
        targets.retain(|&target| dfa.reach([target], |_| true).len() > SMALL_PART);
        attempt(targets)
    };
    let only_tables = || {
        let needs = Needs {
            tables: true,
            ..Needs::default()
        };
        (vec![line(TO_TABLES), line(GIVE_UP)], needs)
    };
    let whole = (dfa.len() <= 3 * STATE_LIMIT).then(|| attempt(Vec::new()));
    let code = whole.flatten().or_else(without_large_parts);
    code.unwrap_or_else(only_tables)
}

const GIVE_UP: &str = "break 'run;";
const TO_TABLES: &str = "best = UNSURE;";

/// The code that ends a token or a skip at `at`.
pub(super) fn finish(terminal: TerminalId, scanner: &Scanner, options: &Options) -> Vec<Code> {
    let id = terminal.0;
    match scanner.skips.contains(terminal) {
        false => vec![line(format!("break 'scan {id};"))],
        true => after_skip(&id.to_string(), options),
    }
}

pub(super) fn after_skip(skip: &str, options: &Options) -> Vec<Code> {
    let mut code = Vec::new();
    if options.notes_skips {
        code.push(line(format!("memo.skips.push((start, at, {skip}));")));
    }
    if options.narrows {
        code.push(line(format!("hooks.narrow(set, {skip});")));
    }
    code.push(line("continue 'scan;"));
    code
}

struct Label {
    state: usize,
    is_loop: bool,
    is_used: bool,
}

struct Writer<'a> {
    scanner: &'a Scanner,
    options: &'a Options,
    layout: &'a Layout,
    needs: Needs,
    scope: Vec<Label>,
    written: usize,
}

/// Each method gives `None` once the code is too large.
impl Writer<'_> {
    /// `outer` is the state in whose code this one's stands.
    fn state(&mut self, state: usize, outer: Option<usize>) -> Option<Vec<Code>> {
        self.written += 1;
        if self.written > STATE_LIMIT || self.scope.len() > DEPTH_LIMIT {
            return None;
        }
        let mut code = self.entrance(state, outer);
        let mut joins = self.layout.joins[state].clone();
        joins.retain(|&join| self.scope.iter().all(|label| label.state != join));
        self.open(state, true);
        for &join in joins.iter().rev() {
            self.open(join, false);
        }
        let mut body = self.body(state, self.layout.plans[state].as_ref()?)?;
        for join in joins {
            if self.scope.pop()?.is_used {
                body = vec![Code::Block(format!("'to_{join}:"), body)];
                body.extend(self.state(join, Some(state))?);
            }
        }
        match self.scope.pop()?.is_used {
            true => code.push(Code::Block(format!("'in_{state}: loop"), body)),
            false => code.extend(body),
        }
        Some(code)
    }

    fn open(&mut self, state: usize, is_loop: bool) {
        self.scope.push(Label {
            state,
            is_loop,
            is_used: false,
        });
    }

    /// Before a cycle, which could read on for ever: whether that can lead to anything.
    fn entrance(&mut self, state: usize, outer: Option<usize>) -> Vec<Code> {
        let machine = &self.scanner.machine;
        let component = |state: usize| machine.cycles.component[state];
        if !machine.cycles.is_cyclic[state] || outer.map(component) == Some(component(state)) {
            return Vec::new();
        }
        let test = no_candidate(&machine.live[state]);
        let mut stop = vec![line(GIVE_UP)];
        if state == 0 && self.options.streams {
            stop.insert(0, line(TO_TABLES));
        }
        let mut code = vec![block(format!("if {test}"), stop)];
        if self.scanner.overshoots[state] {
            self.needs.tables = true;
            let to_tables = vec![line(TO_TABLES), line(GIVE_UP)];
            code.push(block("if at < memo.notes.horizon", to_tables));
        }
        code
    }

    fn body(&mut self, state: usize, plan: &Plan) -> Option<Vec<Code>> {
        let mut code = Vec::new();
        if !plan.run.is_empty() {
            code.push(self.needs.run(&plan.run));
        }
        let mut otherwise = self.act(state, &plan.moves[plan.split.otherwise], "0")?;
        if !plan.text.is_empty() {
            let test = match plan.text[..] {
                [byte] => format!("bytes.get(at) != Some(&{})", byte_literal(byte)),
                _ => format!("!follows(bytes, at, b\"{}\")", plan.text.escape_ascii()),
            };
            if let Some((_, at_end)) = plan.split.arms.get(1) {
                let is_short = format!("if bytes.len() - at < {}", plan.text.len());
                otherwise.insert(
                    0,
                    block(is_short, self.act(state, &plan.moves[*at_end], "0")?),
                );
            }
            code.push(block(format!("if {test}"), otherwise));
            let taken = &plan.moves[plan.split.arms[0].1];
            code.extend(self.act(state, taken, &plan.text.len().to_string())?);
            return Some(code);
        }
        let mut arms = Vec::new();
        for (next, outcome) in &plan.split.arms {
            let width = if matches!(next, Next::Bytes(_)) {
                "1"
            } else {
                "width"
            };
            arms.push((next, self.act(state, &plan.moves[*outcome], width)?));
        }
        code.extend(self.needs.dispatch(arms, otherwise));
        Some(code)
    }

    /// `width` is the length of what a `Then::Take` takes.
    fn act(&mut self, state: usize, action: &Move, width: &str) -> Option<Vec<Code>> {
        let mut code = Vec::new();
        for (index, check) in action.checks.iter().enumerate() {
            let test = self.test(check);
            let is_final = action.then == Then::Stop;
            self.needs.tables |= check.is_unsure;
            let body = match (is_final, check.is_unsure) {
                (true, false) => finish(check.terminal, self.scanner, self.options),
                (true, true) => vec![line(TO_TABLES), line(GIVE_UP)],
                (false, false) => vec![line(format!("(best, end) = ({}, at);", check.terminal.0))],
                (false, true) => vec![line(TO_TABLES)],
            };
            let keyword = if is_final || index == 0 {
                "if"
            } else {
                "else if"
            };
            code.push(block(format!("{keyword} {test}"), body));
        }
        match action.then {
            Then::Stop => code.push(line(GIVE_UP)),
            Then::Tables => {
                self.needs.tables = true;
                code.extend([line(TO_TABLES), line(GIVE_UP)]);
            }
            Then::Defer(target) => code.extend(self.jump(state, target)?),
            Then::Take(target) => {
                code.push(line(format!("at += {width};")));
                code.extend(self.jump(state, target)?);
            }
        }
        Some(code)
    }

    fn test(&mut self, check: &Check) -> String {
        let has = format!("has(set, {})", check.terminal.0);
        match check.befores {
            ANYWHERE => has,
            befores => format!(
                "{has} && {}",
                self.needs.before(befores, "memo.lines", "start")
            ),
        }
    }

    fn jump(&mut self, from: usize, target: usize) -> Option<Vec<Code>> {
        let Some(label) = self.scope.iter_mut().find(|label| label.state == target) else {
            return self.state(target, Some(from));
        };
        label.is_used = true;
        Some(vec![line(match label.is_loop {
            true => format!("continue 'in_{target};"),
            false => format!("break 'to_{target};"),
        })])
    }
}
