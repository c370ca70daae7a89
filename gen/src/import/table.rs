//! yacc's LALR(1) table, before its conflicts are settled.
//!
//! Parlour's own construction builds it, from a draft in which every symbol is named by its number.

use std::path::{Path, PathBuf};
use std::{fmt::Write, io};

use super::Fallible;
use super::grammar::{AlternativeId, RuleId, Symbol, TokenId, Yacc};
use crate::automaton::survey::{Survey, survey};
use crate::diagnostic::{Diagnostic, Kind, Report, Sources};
use crate::resolve::{self, Files};
use crate::specialize::{self, Instances, Origin, specialize};
use crate::util::{BitSet, Id, IdVec};

pub(super) struct Table {
    /// The first are those of the start rules.
    pub states: Vec<State>,
    /// Whether some rule derives itself and nothing else.
    pub has_loop: bool,
}

pub(super) struct State {
    /// Sorted.
    pub edges: Vec<(Symbol, usize)>,
    /// Sorted.
    pub reductions: Vec<(AlternativeId, BitSet<TokenId>)>,
    /// The tokens that several items want, each with whether two reductions would still want it at
    /// once in canonical LR(1).
    pub contested: Vec<(TokenId, bool)>,
}

impl State {
    pub(super) fn target(&self, symbol: Symbol) -> Option<usize> {
        let found = self.edges.binary_search_by_key(&symbol, |edge| edge.0);
        found.ok().map(|index| self.edges[index].1)
    }
}

/// A grammar that is in no file.
pub(super) struct Text<'t>(pub &'t str);

impl Files for Text<'_> {
    fn read(&mut self, _: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.into())
    }

    fn identity(&mut self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }
}

pub(super) fn build(yacc: &Yacc) -> Fallible<Table> {
    let mut report = Report::default();
    try_build(yacc, &mut report).ok_or_else(|| {
        let cause = report.diagnostics().iter().find(|each| each.is_error());
        Box::new(in_yacc_terms(yacc, cause))
    })
}

fn try_build(yacc: &Yacc, report: &mut Report) -> Option<Table> {
    let draft = draft(yacc);
    let (roots, mut sources) = ([PathBuf::from("draft.plr")], Sources::default());
    let loaded = resolve::load(&roots, &[], &mut Text(&draft), &mut sources, report);
    let resolved = loaded.resolved.ok()?;
    let grammar = resolved.grammar(0, report).ok()?;
    let instances = specialize(&grammar, report).ok()?;
    let survey = survey(&instances).map_err(|error| report.error(*error));
    Some(translate(yacc, &instances, survey.ok()?))
}

/// The draft's places would mean nothing to the user.
fn in_yacc_terms(yacc: &Yacc, cause: Option<&Diagnostic>) -> Diagnostic {
    let mut start = &yacc.rules[yacc.starts[0]];
    match cause {
        Some(cause) if cause.kind == Kind::DerivesNothing => {
            if let Some(&index) = cause.message.split('`').nth(1).and_then(number).as_ref() {
                start = &yacc.rules[yacc.starts[index]];
            }
            let message = format!("the start rule `{}` derives no text", start.name);
            Diagnostic::new(cause.kind, message).label(start.span, "no input could be accepted")
        }
        _ => {
            let mut error = Diagnostic::new(Kind::Limit, "the grammar is too large to import");
            error.notes.extend(cause.map(|cause| cause.message.clone()));
            error.label(start.span, "")
        }
    }
}

/// The end of the input is an ordinary token here, because yacc lets rules read it.
fn draft(yacc: &Yacc) -> String {
    let mut text = String::new();
    for (index, start) in yacc.starts.iter().enumerate() {
        let _ = writeln!(
            text,
            "start s{index} = r{} \"{}\";",
            start.0,
            TokenId::END.0
        );
    }
    for (id, rule) in yacc.rules.entries() {
        let _ = write!(text, "r{} {{", id.0);
        for &alternative in &rule.alternatives {
            let items = &yacc.alternatives[alternative].items;
            for item in items {
                let _ = match item.symbol {
                    Symbol::Token(token) => write!(text, " \"{}\"", token.0),
                    Symbol::Rule(rule) => write!(text, " r{}", rule.0),
                };
            }
            text += if items.is_empty() { "()," } else { "," };
        }
        text += "}\n";
    }
    text
}

fn number(name: &str) -> Option<usize> {
    let digits = name.trim_matches(|each: char| !each.is_ascii_digit());
    digits.parse().ok()
}

fn translate(yacc: &Yacc, instances: &Instances, survey: Survey) -> Table {
    use specialize::Symbol::{Nonterminal, Terminal};

    let token = |id| number(&instances.name(Terminal(id))).map(TokenId::new);
    let tokens: IdVec<specialize::TerminalId, _> = instances.terminals.ids().map(token).collect();
    let rule = |id| number(instances.name(Nonterminal(id)).strip_prefix('r')?).map(RuleId::new);
    let nonterminals = instances.rules.nonterminals.ids();
    let rules: IdVec<specialize::NonterminalId, _> = nonterminals.map(rule).collect();

    let states = survey.states.into_iter().map(|state| {
        let edges = state.edges.iter().filter_map(|&(symbol, target)| {
            let symbol = match symbol {
                Terminal(id) => Symbol::Token(tokens[id]?),
                Nonterminal(id) => Symbol::Rule(rules[id]?),
            };
            Some((symbol, target.index()))
        });
        let reductions = state.reductions.iter().filter_map(|(id, lookaheads)| {
            let production = &instances.rules.productions[*id];
            let Origin::Alternative { arm, .. } = production.origin else {
                return None;
            };
            let alternative = yacc.rules[rules[production.lhs]?].alternatives[arm];
            let lookaheads = lookaheads.iter().filter_map(|id| tokens[id]);
            Some((alternative, BitSet::of(yacc.tokens.len(), lookaheads)))
        });
        let contested = state.contested.iter();
        let contested = contested.filter_map(|&(id, do_meet)| Some((tokens[id]?, do_meet)));
        let mut state = State {
            edges: edges.collect(),
            reductions: reductions.collect(),
            contested: contested.collect(),
        };
        state.edges.sort_unstable();
        state.reductions.sort_unstable();
        state
    });
    Table {
        states: states.collect(),
        has_loop: survey.has_loop,
    }
}
