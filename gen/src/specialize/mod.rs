//! Grammar -> Instances: termination, expansion, inlining, pruning.

mod code_arguments;
mod copies;
mod cuts;
mod expansion;
mod firsts;
mod guards;
mod instances;
mod layout;
mod names;
mod places;
mod productions;
mod pruning;
mod semantics;
mod signatures;
mod skips;
mod terminals;
mod termination;
mod terms;
mod types;
mod typing;
mod written;

pub(crate) use firsts::{Firsts, Opening};
pub(crate) use instances::*;
pub(crate) use places::Calls;
pub(crate) use semantics::*;
pub(crate) use terminals::{Terminal, TerminalId, TerminalSet, Terminals};
pub(crate) use terms::{Fallible, Sequence, Term, TermId, Terms};
pub(crate) use types::{Ty, TyId, Types};

use crate::diagnostic::{Diagnostic, Kind, Report, Reported};
use crate::resolve::Grammar;
use copies::Allowance;
use expansion::Expansion;
use skips::Skips;
use terminals::Numbering;

/// Terminals are 16 bits in the output, and every set of them is a bit vector.
const TERMINAL_LIMIT: usize = 30_000;

pub(crate) fn specialize<'a>(
    grammar: &'a Grammar<'a>,
    report: &mut Report,
) -> Result<Instances<'a>, Reported> {
    let written = grammar.rules();
    report.errors(termination::check(grammar, &written))?;
    let mut expansion = Expansion::new(Terms::new(grammar));
    report.errors(expansion.signer().declare_all(&written))?;
    expansion.run().map_err(|error| report.error(*error))?;

    let (drafts, drafted_terminals) = pruning::draft_rules(&expansion);
    let mut rules = pruning::prune(&drafts);
    let skips = Skips {
        terms: &expansion.terms,
        instances: &expansion.instances,
    };
    let tokens = pruning::tokens_used(&rules, &drafted_terminals);
    let numbering = Numbering::new(grammar, tokens.into_iter().chain(skips.used(&rules)));
    report.errors(too_many_terminals(grammar, &numbering.terminals))?;
    pruning::renumber(&mut rules, &drafted_terminals, &numbering);

    let guards = pruning::guards(&expansion, &numbering);
    if !guards.is_empty() {
        let mut allowance = Allowance::new(&rules, grammar);
        let count = numbering.terminals.len();
        let guarded = guards::push_down(&rules, &guards, count, &mut allowance);
        report.errors(allowance.excess())?;
        rules = pruning::prune(&guarded);
    }
    report.errors(empty_entries(grammar, &rules))?;
    for warning in pruning::endless_rules(&expansion, &drafts) {
        report.warn(warning);
    }
    let mut allowance = Allowance::new(&rules, grammar);
    let (rules, skip_sets) = skips.hand_down(rules, &numbering, &mut allowance);
    report.errors(allowance.excess())?;
    Ok(Instances {
        terms: expansion.terms,
        semantics: expansion.semantics,
        instances: expansion.instances,
        entries: expansion.entries,
        terminals: numbering.terminals,
        skip_sets,
        rules,
        general: Rules::default(),
    })
}

fn too_many_terminals(grammar: &Grammar, terminals: &Terminals) -> Option<Diagnostic> {
    let excess = terminals.get(TERMINAL_LIMIT)?.token(grammar)?;
    let message = format!("the parser has more than {TERMINAL_LIMIT} tokens");
    Some(Diagnostic::new(Kind::Limit, message).label(excess.span, "this is one too many"))
}

fn empty_entries(grammar: &Grammar, rules: &Rules) -> Vec<Diagnostic> {
    let entries = grammar.entries.iter().zip(&rules.starts);
    let empty = entries.filter(|(_, start)| rules.nonterminals[**start].productions.is_empty());
    let errors = empty.map(|(entry, _)| {
        let rule = &grammar.library.rules[entry.rule];
        let message = format!("entry point `{}` derives no text", rule.name);
        Diagnostic::new(Kind::DerivesNothing, message)
            .label(rule.span, "no input could ever be accepted")
            .help("give each recursive rule that it needs an alternative that ends the recursion")
    });
    errors.collect()
}
