//! The steps from a grammar's tokens to its scanner.

use super::Scanner;
use super::alphabet::Alphabet;
use super::compile::Compiler;
use super::guard::Guard;
use super::limits::{self, CLASS_LIMIT};
use super::lower::Lowering;
use super::machine::Machine;
use super::nfa::STATE_LIMIT;
use super::order::{self, Order};
use super::overshoot::overshooting;
use super::product::Product;
use super::shadows::{never, never_winning, shadows};
use super::tokens::{self, Lowered, Role};
use super::words::PUNCTUATION;
use crate::diagnostic::{Report, Reported};
use crate::resolve::{Grammar, Matcher, Token, TokenName};
use crate::specialize::{Terminal, TerminalId, TerminalSet, Terminals};
use crate::util::WholeSet;

/// Checks the syntax of every regular expression in the parser's files, used or not.
pub(crate) fn check_patterns(grammar: &Grammar, report: &mut Report) -> Result<(), Reported> {
    let mut lowering = Lowering::new(grammar);
    let mut errors = Vec::new();
    for fragment in grammar.library.fragments.iter() {
        if grammar.file_set.contains(fragment.span.file) {
            errors.extend(lowering.definition(&fragment.pattern).err());
        }
    }
    for token in grammar.library.tokens.iter() {
        if !grammar.file_set.contains(token.span.file) {
            continue;
        }
        if let Matcher::Pattern(pattern) = &token.matcher
            && !matches!(token.name, TokenName::Literal(_))
        {
            errors.extend(lowering.definition(pattern).err());
        }
        if let Some(condition) = &token.condition {
            errors.extend(lowering.condition(condition).err());
        }
    }
    report.errors(errors.into_iter().map(|error| *error))
}

/// Builds the scanner of a parser that reads text or bytes.
pub(crate) fn build(
    grammar: &Grammar,
    terminals: &Terminals,
    report: &mut Report,
) -> Result<Scanner, Reported> {
    let tokens = terminals
        .entries()
        .filter_map(|(id, terminal)| match terminal {
            Terminal::Token(token) => Some((id, grammar.token(*token))),
            _ => None,
        });
    let tokens: Vec<_> = tokens.collect();
    let mut lowering = Lowering::new(grammar);
    let mut lowered = Vec::new();
    for &(terminal, token) in &tokens {
        if matches!(token.matcher, Matcher::Pattern(_) | Matcher::Inserted) {
            let outcome = Lowered::new(terminal, token, &mut lowering);
            lowered.push(outcome.map_err(|error| report.error(*error))?);
        }
    }

    // The word rule asks about these characters. It seldom asks about letters beyond ASCII, which
    // would give a large table to every scanner.
    let word = [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')];
    let word = word.map(|(first, last)| (first.into(), last.into()));
    let punctuation = PUNCTUATION.chars().map(|c| (c.into(), c.into()));
    lowering.exprs.class(word.to_vec());
    lowering.exprs.class(punctuation.collect());
    let scanner = assemble(&tokens, &lowered, &lowering, terminals.len(), report)?;
    if scanner.machine.reads_wide_letters && lowering.regex(r"[\p{Alphabetic}\pN]").is_ok() {
        return assemble(&tokens, &lowered, &lowering, terminals.len(), report);
    }
    Ok(scanner)
}

fn assemble(
    tokens: &[(TerminalId, &Token)],
    lowered: &[Lowered],
    lowering: &Lowering,
    terminal_count: usize,
    report: &mut Report,
) -> Result<Scanner, Reported> {
    let exprs = &lowering.exprs;
    let Some(alphabet) = Alphabet::new(&exprs.chars, lowering.is_bytes, CLASS_LIMIT) else {
        let spans = tokens.iter().map(|(_, token)| tokens::pattern_span(token));
        let longest = spans.max_by_key(|span| span.end - span.start);
        return Err(report.error(*limits::classes(longest)));
    };
    let mut compiler = Compiler::new(exprs, &alphabet);
    let patterns = tokens::compile(lowered, &mut compiler, report)?;
    let mut inserted = inserted(lowered, &mut compiler, report)?;
    let product = Product::new(&patterns, &mut compiler).map_err(|error| report.error(*error))?;
    let order = Order::new(&patterns, &product, &alphabet);
    let machine = Machine::new(&patterns, product, &order, &alphabet, terminal_count);
    if machine.probes.len() > STATE_LIMIT {
        return Err(report.error(*tokens::too_large(patterns.iter())));
    }
    report.warnings(never_winning(&machine, &patterns));

    let those = |is_meant: fn(&Token) -> bool| {
        let meant = tokens.iter().filter(|(_, token)| is_meant(token));
        TerminalSet::of(terminal_count, meant.map(|&(terminal, _)| terminal))
    };
    let functions = those(|token| matches!(token.matcher, Matcher::Function(_)));
    let mut shadows = shadows(&machine, &patterns, &order, terminal_count);
    for function in functions.iter() {
        shadows[function] = those(|token| !matches!(token.matcher, Matcher::Inserted));
        shadows[function].insert(TerminalId::END);
        shadows[function].remove(function);
    }
    let nameable = patterns.iter();
    let nameable = nameable.filter(|pattern| !matches!(pattern.role, Role::Skip | Role::CatchAll));
    let mut ties = order.ties;
    ties.extend(order::sort_inserted(&mut inserted));
    Ok(Scanner {
        terminal_count,
        overshoots: overshooting(&machine, !inserted.is_empty()),
        machine,
        functions: functions.iter().collect(),
        inserted,
        skips: those(|token| token.is_skip),
        ties,
        shadows,
        nameable: WholeSet::new(TerminalSet::of(
            terminal_count,
            nameable.map(|pattern| pattern.terminal),
        )),
        alphabet,
        samples: std::sync::OnceLock::new(),
        #[cfg(any(test, feature = "interpret"))]
        tables: std::sync::OnceLock::new(),
    })
}

fn inserted(
    lowered: &[Lowered],
    compiler: &mut Compiler,
    report: &mut Report,
) -> Result<Vec<(TerminalId, Guard)>, Reported> {
    let mut inserted = Vec::new();
    for lowered in lowered.iter().filter(|lowered| lowered.forms.is_none()) {
        let guard = lowered.guard(compiler).map_err(|e| report.error(*e))?;
        let guard = guard.unwrap_or_else(|| Guard::always(compiler.alphabet));
        if guard.befores() == 0 {
            let message = format!("{} can never be inserted", tokens::name(lowered.token));
            report.warn(never(message).label(lowered.token.span, "its condition never holds"));
        }
        inserted.push((lowered.terminal, guard));
    }
    Ok(inserted)
}
