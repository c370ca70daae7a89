//! One language of a transformation: its parser, and the sorts of its trees.

use super::sorts::{Keys, Sorts};
use super::{error, pack};
use crate::automaton::{self, Automaton, Substates};
use crate::diagnostic::{Diagnostic, Report, Reported, Span};
use crate::resolve::{Grammar, Input, Matcher};
use crate::runtime::transform_data::Lexicon;
use crate::scanner::{self, Scanner};
use crate::specialize::{self, Instances, Terminal, TerminalId};

pub(super) struct Side<'a> {
    pub instances: Instances<'a>,
    pub scanner: Scanner,
    pub lexicon: Lexicon,
    pub automaton: Automaton,
    pub sorts: Sorts,
}

impl<'a> Side<'a> {
    /// `span` is where the transformation names the grammar.
    pub(super) fn new(
        grammar: &'a Grammar<'a>,
        span: Span,
        keys: &mut Keys,
        substates: &mut Substates,
        report: &mut Report,
    ) -> Result<Self, Reported> {
        scanner::check_patterns(grammar, report)?;
        let mut instances = specialize::specialize(grammar, report)?;
        report.errors(unsuited(&instances, span))?;
        let scanner = scanner::build(grammar, &instances.terminals, report)?;
        let automaton = automaton::build(&instances, Some(&scanner), substates, report)?;
        let sorts = Sorts::new(&mut instances, &automaton, keys);
        Ok(Self {
            sorts: sorts.map_err(|error| report.error(*error))?,
            lexicon: pack::lexicon(&scanner),
            instances,
            scanner,
            automaton,
        })
    }

    pub(super) fn grammar(&self) -> &'a Grammar<'a> {
        self.instances.terms.grammar
    }

    pub(super) fn terminal_name(&self, terminal: TerminalId) -> String {
        match self.instances.terminals[terminal].written(self.grammar()) {
            name if name.starts_with('"') => self.display(terminal),
            name => format!("`{name}`"),
        }
    }

    pub(super) fn display(&self, terminal: TerminalId) -> String {
        self.instances.terminals[terminal].display(self.grammar())
    }

    pub(super) fn is_inserted(&self, terminal: TerminalId) -> bool {
        self.instances.terminals[terminal].is_inserted(self.grammar())
    }

    pub(super) fn has(&self, terminal: Terminal) -> bool {
        self.instances.terminals.contains(&terminal)
    }

    /// The scanner's state after one more character.
    pub(super) fn step(&self, state: usize, next: char) -> Option<usize> {
        let class = self.scanner.alphabet.class_of(next.into());
        scanner::step(&self.scanner.machine.dfa.rows[state], class)
    }

    pub(super) fn accepts(&self, state: usize, terminal: TerminalId) -> bool {
        let mut accepts = self.scanner.machine.accepts(state).iter();
        accepts.any(|accept| accept.terminal == terminal)
    }
}

/// A transformation runs no Rust of the grammar's, and one deterministic parser.
fn unsuited(instances: &Instances, span: Span) -> Option<Diagnostic> {
    let grammar = instances.terms.grammar;
    let fail = |what: &str| {
        let message = format!("a transformation cannot use a grammar {what}");
        error(span, message, "the transformation needs it here")
    };
    if grammar.entries.is_empty() {
        let help = "write `start` before the rule that a whole text must match";
        return Some(fail("without an entry point").help(help));
    }
    if !matches!(grammar.input, Input::Text) {
        return Some(fail("that reads bytes or the tokens of your own lexer"));
    }
    let entries = grammar.entries.iter();
    let mut entries = entries.map(|entry| &grammar.library.rules[entry.rule]);
    if let Some(rule) = entries.find(|rule| rule.is_general) {
        return Some(fail("with a `#[general]` entry point").label(rule.span, "this one"));
    }
    let terminals = instances.terminals.iter();
    let mut tokens = terminals.filter_map(|terminal| terminal.token(grammar));
    let function = tokens.find(|token| matches!(token.matcher, Matcher::Function(_)))?;
    Some(fail("with a `scan` function").label(function.span, "this one"))
}
