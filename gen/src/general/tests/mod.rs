mod examples;
mod naive;
mod properties;

use std::convert::Infallible;
use std::path::PathBuf;

use super::Tables;
use crate::automaton::{self, Substates};
use crate::diagnostic::{Report, Reported, Sources};
use crate::resolve::{self, Memory};
use crate::runtime::derivation::{Derivation, Event, Tokens};
use crate::runtime::error::ParseError;
use crate::runtime::forest::Forest;
use crate::runtime::general_text::{self, Gaps, ScanSets};
use crate::runtime::lexeme::Lexeme;
use crate::runtime::network::Network;
use crate::runtime::scan_hooks::Hooks;
use crate::runtime::sets;
use crate::scanner::{self, Memo, Scanner};
use crate::specialize::{TerminalId, TerminalSet, specialize};
use crate::tables;

/// A grammar's real tables, run by the real engine.
struct General {
    tables: Tables,
    rule_names: Vec<&'static str>,
    names: Vec<&'static str>,
    scanner: Scanner,
    passing_arm: Option<u32>,
}

/// What a parse does that actions could observe: terminals, and arms.
type Trace = Vec<Result<u16, u32>>;

impl General {
    fn new(grammar: &str) -> Self {
        let mut report = Report::default();
        Self::try_new(grammar, &mut report).unwrap_or_else(|_| panic!("{grammar}\n{report:#?}"))
    }

    fn try_new(text: &str, report: &mut Report) -> Result<Self, Reported> {
        let mut files = Memory::new(&[("main.plr", text)]);
        let roots = [PathBuf::from("main.plr")];
        let resolved =
            resolve::load(&roots, &[], &mut files, &mut Sources::default(), report).resolved?;
        let grammar = resolved.grammar(0, report)?;
        let mut instances = specialize(&grammar, report)?;
        let scanner = scanner::build(&grammar, &instances.terminals, report)?;
        let mut substates = Substates::default();
        super::separate(&mut instances, &mut substates, report)?;
        let automaton = automaton::build(&instances, Some(&scanner), &mut substates, report)?;
        let program = tables::plan(&instances, &automaton);
        let tables = super::build(&instances, Some(&scanner), Some(&program));
        let tokens = instances
            .terminals
            .entries()
            .filter(|(id, _)| !scanner.skips.contains(*id));
        Ok(Self {
            rule_names: tables
                .rule_names
                .iter()
                .map(|name| &*name.clone().leak())
                .collect(),
            names: tokens
                .map(|(_, terminal)| &*terminal.display(&grammar).leak())
                .collect(),
            passing_arm: program.dispatch.passing_arm,
            tables,
            scanner,
        })
    }

    fn network(&self) -> Network<'_> {
        self.tables.network(&self.rule_names)
    }

    fn text<'t>(&'t self, input: &'t str) -> Text<'t> {
        Text {
            general: self,
            input,
            memo: Memo::default(),
        }
    }

    fn parse(&self, entry: usize, input: &str) -> Result<Trace, ParseError> {
        let (derivation, tokens) = general_text::derive(
            &mut self.text(input),
            &self.network(),
            self.tables.starts[entry],
        )?;
        Ok(self.trace(&derivation, &tokens))
    }

    fn with_forest<T>(&self, input: &str, look: impl FnOnce(Forest) -> T) -> Result<T, ParseError> {
        general_text::forest(
            &mut self.text(input),
            &self.network(),
            self.tables.starts[0],
        )
        .map(look)
    }

    fn count(&self, input: &str) -> Option<u128> {
        self.with_forest(input, |forest| forest.count())
            .unwrap_or(Some(0))
    }

    fn trace(&self, derivation: &Derivation, tokens: &Tokens) -> Trace {
        let mut trace = Vec::new();
        let Ok(()) = derivation.replay::<Infallible>(&self.network(), &tokens.lexemes, |event| {
            trace.push(match event {
                Event::Shift(lexeme) => Ok(lexeme.terminal),
                Event::Reduce(production, _) => Err(self.tables.productions[production as usize].0),
            });
            Ok(())
        });
        trace.retain(|step| step.is_ok() || step.err() != self.passing_arm);
        trace
    }
}

struct Text<'t> {
    general: &'t General,
    input: &'t str,
    memo: Memo,
}

struct Narrowing<'g>(&'g Gaps<'g>);

impl Hooks for Narrowing<'_> {
    fn narrow(&mut self, set: &mut [u64], skip: u16) {
        sets::narrow(set, skip, self.0);
    }
}

impl ScanSets for Text<'_> {
    fn text(&self) -> &[u8] {
        self.input.as_bytes()
    }

    fn terminal_names(&self) -> &[&'static str] {
        &self.general.names
    }

    fn scan_set(&mut self, set: &[u64], gaps: &Gaps<'_>, last_end: usize, from: usize) -> Lexeme {
        let scanner = &self.general.scanner;
        let members = (0..scanner.terminal_count as u16).filter(|&id| sets::has(set, id));
        let set = TerminalSet::of(
            scanner.terminal_count,
            members.map(|id| TerminalId(id.into())),
        );
        scanner.scan(
            self.input.as_bytes(),
            &set,
            last_end,
            from,
            &mut self.memo,
            &mut Narrowing(gaps),
        )
    }

    fn nameable(&self) -> &[u64] {
        self.general.scanner.nameable().words()
    }
}
