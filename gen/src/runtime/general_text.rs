//! Runs a general parser over text.

use super::alloc::vec;
use super::alloc::vec::Vec;
use super::ambiguity;
use super::chart::Chart;
use super::derivation::{Derivation, Tokens};
use super::driver::Actions;
use super::error::ParseError;
use super::forest::{Forest, too_large};
use super::lexeme::{END, Lexeme, NO_MATCH};
use super::network::{Network, Start};
use super::sets::has;

/// Tokens without text may come this often in a row, and once more for each token with text.
const IDLE_TOKENS: usize = 64;

/// Each is a set of skips, and what may follow one of them.
pub type Gaps<'g> = [(&'g [u64], &'g [u64])];

pub trait ScanSets {
    fn text(&self) -> &[u8];
    /// The names of all terminals but the skips.
    fn terminal_names(&self) -> &[&'static str];
    fn scan_set(&mut self, set: &[u64], gaps: &Gaps<'_>, last_end: usize, from: usize) -> Lexeme;
    /// The candidates with which to find the offending text.
    fn nameable(&self) -> &[u64];
}

/// On success the entry point's value is on top of its stack.
pub fn parse<G: Actions + ScanSets>(
    parser: &mut G,
    network: &Network<'_>,
    start: Start,
) -> Result<(), ParseError<G::Error>> {
    let (derivation, tokens) = derive(parser, network, start)?;
    run(parser, network, &derivation, &tokens)
}

pub fn run<G: Actions + ScanSets>(
    parser: &mut G,
    network: &Network<'_>,
    derivation: &Derivation,
    tokens: &Tokens,
) -> Result<(), ParseError<G::Error>> {
    let ran = derivation.run(parser, network, &tokens.lexemes, |_| {});
    ran.map_err(|error| error.located(parser.text()))
}

/// The one derivation of the text.
pub fn derive<E>(
    scanner: &mut impl ScanSets,
    network: &Network<'_>,
    start: Start,
) -> Result<(Derivation, Tokens), ParseError<E>> {
    let mut chart = Chart::new(network, start.quick, false);
    let tokens = recognize(scanner, &mut chart)?;
    let root = chart.finish();
    if let Some(derivation) = Derivation::of(&chart, root, |_| None) {
        return Ok((derivation, tokens));
    }
    drop(chart);
    let forest = grow(scanner, network, start, tokens)?;
    match forest.only_reading() {
        Some(derivation) => Ok((derivation, forest.tokens)),
        None => Err(
            ambiguity::report(&forest, scanner.terminal_names(), Some(scanner.text()))
                .located(scanner.text()),
        ),
    }
}

pub fn forest<'n, E>(
    scanner: &mut impl ScanSets,
    network: &'n Network<'n>,
    start: Start,
) -> Result<Forest<'n>, ParseError<E>> {
    let tokens = recognize(scanner, &mut Chart::new(network, start.quick, false))?;
    grow(scanner, network, start, tokens)
}

fn grow<'n, E>(
    scanner: &impl ScanSets,
    network: &'n Network<'n>,
    start: Start,
    tokens: Tokens,
) -> Result<Forest<'n>, ParseError<E>> {
    Forest::new(network, start.full, tokens).map_err(|error| error.located(scanner.text()))
}

fn recognize<E>(
    scanner: &mut impl ScanSets,
    chart: &mut Chart<'_>,
) -> Result<Tokens, ParseError<E>> {
    let network = chart.network;
    let mut tokens = Tokens::default();
    let mut set = vec![0; network.words];
    let (mut gaps, mut terminals) = (Vec::new(), Vec::new());
    let (mut last_end, mut idle_allowance) = (0, IDLE_TOKENS);
    loop {
        gather_candidates(chart, &mut set, &mut gaps);
        // The candidates are static, and so too many. Any that fails is taken out, as if it had never
        // been one.
        let lexeme = loop {
            let lexeme = scanner.scan_set(&set, &gaps, last_end, last_end);
            if lexeme.terminal == NO_MATCH || idle_allowance == 0 {
                return Err(unexpected(scanner, chart, last_end, lexeme.start));
            }
            terminals.clear();
            terminals.push(lexeme.terminal);
            if !network.ties.is_empty() {
                add_ties(scanner, network, &set, last_end, lexeme, &mut terminals);
            }
            let shifted = chart.attempt(&terminals);
            if shifted.trailing_ones() as usize >= terminals.len().min(32) {
                break lexeme;
            }
            chart.retract();
            for (index, &terminal) in terminals.iter().enumerate() {
                set[usize::from(terminal / 64)] &=
                    !(u64::from(shifted >> index.min(31) & 1 == 0) << (terminal % 64));
            }
        };
        chart.commit();
        let position = tokens.lexemes.len();
        tokens
            .ties
            .extend(terminals[1..].iter().map(|&tied| (position, tied)));
        tokens.lexemes.push(lexeme);
        if lexeme.terminal == END {
            return Ok(tokens);
        } else if chart.is_full() {
            return Err(too_large(lexeme.start..lexeme.end).located(scanner.text()));
        } else if lexeme.start < lexeme.end {
            (last_end, idle_allowance) = (lexeme.end, IDLE_TOKENS + position);
        } else {
            idle_allowance -= 1;
        }
    }
}

#[inline(always)]
fn gather_candidates<'n>(
    chart: &Chart<'n>,
    set: &mut [u64],
    gaps: &mut Vec<(&'n [u64], &'n [u64])>,
) {
    let network = chart.network;
    set.fill(0);
    gaps.clear();
    for state in chart.waiting() {
        for (word, own) in set
            .iter_mut()
            .zip(network.set(network.candidates[state as usize]))
        {
            *word |= own;
        }
        let first = network.gaps.partition_point(|gap| gap[0] < state);
        let own = network.gaps[first..]
            .iter()
            .take_while(|gap| gap[0] == state);
        gaps.extend(own.map(|gap| (network.set(gap[1]), network.set(gap[2]))));
    }
}

/// Adds the other candidates that match the same text and have no rival strictly inside them.
fn add_ties(
    scanner: &mut impl ScanSets,
    network: &Network<'_>,
    set: &[u64],
    last_end: usize,
    lexeme: Lexeme,
    terminals: &mut Vec<u16>,
) {
    let first = network.ties.partition_point(|tie| tie.0 < lexeme.terminal);
    let tied = network.ties[first..]
        .iter()
        .take_while(|tie| tie.0 == lexeme.terminal);
    let mut rivals: Vec<u16> = tied
        .map(|tie| tie.1)
        .filter(|&rival| has(set, rival))
        .collect();
    while !rivals.is_empty() {
        let mut only = vec![0; set.len()];
        for rival in &rivals {
            only[usize::from(rival / 64)] |= 1 << (rival % 64);
        }
        let next = scanner.scan_set(&only, &[], last_end, lexeme.start);
        if next.terminal == NO_MATCH || next.end != lexeme.end {
            return;
        }
        terminals.push(next.terminal);
        rivals.retain(|&rival| network.ties.binary_search(&(next.terminal, rival)).is_ok());
    }
}

#[cold]
fn unexpected<E>(
    scanner: &mut impl ScanSets,
    chart: &mut Chart<'_>,
    last_end: usize,
    start: usize,
) -> ParseError<E> {
    let expected = chart.expected(scanner.terminal_names());
    let nameable = scanner.nameable().to_vec();
    let end = scanner.scan_set(&nameable, &[], last_end, start).end;
    let span = super::text::token_or_character(scanner.text(), start, end);
    ParseError::unexpected_text(span, expected, scanner.text()).located(scanner.text())
}
