//! Instances -> the network of a general parser, after Johnstone and Scott's *Generalised Regular
//! Parsers*. `docs/general.md` describes it.

mod automata;
mod lookaheads;
mod moves;
mod plain;
mod preferences;
mod recursion;
#[cfg(test)]
mod tests;

use crate::automaton::{self, Substates};
use crate::diagnostic::{Diagnostic, Kind, Report, Reported};
use crate::runtime::network::{Move, Production, Start};
use crate::scanner::Scanner;
use crate::specialize::{Instances, RecipeId, Role, Symbol, TerminalSet};
use crate::tables::Program;
use crate::tables::comb::{self, SparseRow};
use crate::util::{IdVec, Interner, Map, Sorting, define_id};
use moves::Folder;
use plain::{Plain, ReadingId};
use preferences::Preferences;

/// The most states that the quick automata may have.
const STATE_BUDGET: usize = 8_000;
/// Rules with more states than these become calls, in turn, until the automata fit the budget.
const INLINE_LIMITS: [usize; 4] = [usize::MAX, 64, 8, 0];

define_id!(SetId);
define_id!(NameId);

/// What `runtime::network::Network` borrows.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    /// For each general entry point.
    pub starts: Vec<Start>,
    pub offsets: Vec<u32>,
    pub terminals: Vec<u16>,
    pub firsts: Vec<u32>,
    pub moves: Vec<Move>,
    pub operations: Vec<u32>,
    pub callees: usize,
    pub sets: Vec<u64>,
    pub words: usize,
    pub candidates: Vec<u32>,
    pub gaps: Vec<[u32; 3]>,
    pub ties: Vec<(u16, u16)>,
    pub productions: Vec<Production>,
    pub beats: Vec<(u32, u32)>,
    pub rule_names: Vec<String>,
    /// The recipe of each production.
    pub recipes: Vec<RecipeId>,
    /// How many rules the quick automata call.
    pub called_rules: usize,
}

/// What is only needed while the tables are written.
#[derive(Default)]
struct Writing {
    rows: Vec<SparseRow>,
    sets: Interner<SetId, TerminalSet>,
    move_lists: Map<Vec<Move>, u32>,
    operation_lists: Map<Vec<u32>, u32>,
}

/// Moves what the `#[general]` entry points reach from `rules` to `general`, with precedence applied.
pub(crate) fn separate(
    instances: &mut Instances,
    substates: &mut Substates,
    report: &mut Report,
) -> Result<(), Reported> {
    let grammar = instances.terms.grammar;
    let is_general = |entry: usize| grammar.library.rules[grammar.entries[entry].rule].is_general;
    if !(0..grammar.entries.len()).any(is_general) {
        return Ok(());
    }
    let deterministic = instances.rules.reached_by(|entry| !is_general(entry));
    instances.rules = instances.rules.reached_by(is_general);
    let filtered =
        automaton::apply_precedence(instances, substates).map_err(|error| report.error(*error))?;
    let general = std::mem::replace(&mut instances.rules, deterministic);
    instances.general = filtered.unwrap_or(general);
    Ok(())
}

/// A general parser follows tokens that tie, but cannot both skip a text and read it.
pub(crate) fn check_ties(instances: &Instances, scanner: &Scanner) -> Vec<Diagnostic> {
    let grammar = instances.terms.grammar;
    let mut used = instances.no_terminals();
    for symbol in instances
        .general
        .productions
        .iter()
        .flat_map(|production| &production.rhs)
    {
        if let Symbol::Terminal(terminal) = symbol {
            used.insert(*terminal);
        }
    }
    let errors = scanner.ties().iter().filter_map(|tie| {
        let mut pair = [tie.first, tie.second];
        pair.order();
        let [token, skip] = pair.map(|id| instances.terminals[id].token(grammar));
        let (token, skip) = (token?, skip.filter(|skip| skip.is_skip)?);
        let meets = |each: &crate::specialize::Nonterminal| {
            instances.skip_sets[each.skips].contains(pair[1])
        };
        (used.contains(pair[0]) && instances.general.nonterminals.iter().all(meets)).then(|| {
            Diagnostic::new(
                Kind::TokenTie,
                format!("a token and a skip both match {:?}", tie.example),
            )
            .label(token.span, "this token matches it")
            .label(skip.span, "and so does this skip")
            .help("take the shared text out of one of them with `except`")
        })
    });
    errors.collect()
}

/// Without a `program` there are no quick automata and no arms: that is enough for syntax trees.
pub(crate) fn build(
    instances: &Instances,
    scanner: Option<&Scanner>,
    program: Option<&Program>,
) -> Tables {
    let starts = &instances.general.starts;
    let mut readings = Interner::default();
    let written = Plain::new(&instances.general, &mut readings);
    let readings = readings.into_values();
    let mut full = written.clone();
    full.call_where(|_, _, _| true);
    let full_automata = automata::build(&full, starts, usize::MAX).unwrap_or_default();

    // The owner of a gap is only known where each rule has an automaton of its own.
    let program_for_quick = program.filter(|_| instances.skip_sets.len() == 1);
    let quick = program_for_quick.and_then(|_| fitting(written, starts));
    let quick_automata = quick
        .as_ref()
        .and_then(|plain| automata::build(plain, starts, STATE_BUDGET));

    let first_quick = full_automata.callees.len();
    let mut tables = Tables {
        callees: first_quick
            + quick_automata
                .as_ref()
                .map_or(0, |automata| automata.callees.len()),
        called_rules: quick_automata
            .as_ref()
            .unwrap_or(&full_automata)
            .callees
            .len()
            - starts.len(),
        words: instances.no_terminals().words().len(),
        operations: vec![0],
        ..Tables::default()
    };
    let offset = if quick_automata.is_some() {
        first_quick as u32
    } else {
        0
    };
    tables.starts = (0..starts.len() as u32)
        .map(|full| Start {
            quick: full + offset,
            full,
        })
        .collect();
    tables.candidates.resize(tables.callees, 0);
    let mut writing = Writing::default();
    writing.rows.resize(tables.callees, Vec::new());
    Folder::new(instances, (&full, &full_automata), None, 0).write(&mut tables, &mut writing);
    if let (Some(plain), Some(automata), Some(program)) = (&quick, &quick_automata, program) {
        let stand_ins = stand_ins(&readings, program);
        Folder::new(instances, (plain, automata), Some(&stand_ins), first_quick)
            .write(&mut tables, &mut writing);
    }
    writing.finish(instances.terminals.len(), &mut tables);
    describe_productions(instances, &readings, program, &mut tables);
    for tie in scanner.iter().flat_map(|scanner| scanner.ties()) {
        let is_token = |id| {
            instances.terminals[id]
                .token(instances.terms.grammar)
                .is_some_and(|token| !token.is_skip)
        };
        if is_token(tie.first) && is_token(tie.second) {
            let (first, second) = (tie.first.0 as u16, tie.second.0 as u16);
            tables.ties.extend([(first, second), (second, first)]);
        }
    }
    tables.ties.order();
    tables
}

/// The grammar with the fewest calls whose automata fit the budget.
fn fitting(mut plain: Plain, starts: &[crate::specialize::NonterminalId]) -> Option<Plain> {
    recursion::call_where_embedded(&mut plain);
    recursion::loop_right_recursion(&mut plain);
    INLINE_LIMITS.into_iter().find_map(|limit| {
        let mut plain = plain.clone();
        recursion::call_large_rules(&mut plain, limit);
        let fits = automata::build(&plain, starts, STATE_BUDGET).is_some();
        fits.then_some(plain)
    })
}

fn stand_ins(
    readings: &IdVec<ReadingId, RecipeId>,
    program: &Program,
) -> IdVec<ReadingId, (ReadingId, bool)> {
    let mut first_with_arm = Map::default();
    let each = readings.entries().map(|(reading, recipe)| {
        let arm = program.general_arms[recipe];
        (
            *first_with_arm.entry(arm).or_insert(reading),
            Some(arm) == program.dispatch.passing_arm,
        )
    });
    each.collect()
}

fn describe_productions(
    instances: &Instances,
    readings: &IdVec<ReadingId, RecipeId>,
    program: Option<&Program>,
    tables: &mut Tables,
) {
    let preferences = Preferences::new(instances, readings);
    let mut names: Interner<NameId, String> = Interner::default();
    for (reading, recipe) in readings.entries() {
        let instance = &instances.instances[instances.semantics.recipes[*recipe].instance];
        let name = match instance.role {
            Role::Tail => "…".into(),
            Role::Whole | Role::Start => instances.terms.head(instance.term),
        };
        let arm = program.map_or(0, |program| program.general_arms[recipe]);
        tables.productions.push(Production(
            arm,
            names.intern(name).0,
            preferences.rank(reading),
        ));
    }
    tables.beats = preferences.beats();
    tables.rule_names = names.to_vec();
    tables.recipes = readings.to_vec();
}

impl Writing {
    fn move_list(&mut self, list: Vec<Move>, tables: &mut Tables) -> u32 {
        *self.move_lists.entry(list).or_insert_with_key(|list| {
            tables.moves.extend(list);
            (tables.moves.len() - list.len()) as u32
        })
    }

    fn operation_list(&mut self, list: &[u32], tables: &mut Tables) -> u32 {
        if list.is_empty() {
            return 0;
        }
        *self
            .operation_lists
            .entry(list.to_vec())
            .or_insert_with(|| {
                let start = tables.operations.len() as u32;
                tables.operations.extend(list.iter().chain([&0]));
                start
            })
    }

    fn finish(self, width: usize, tables: &mut Tables) {
        let comb = comb::pack(&self.rows, width);
        tables.offsets = comb.offsets.iter().map(|&offset| offset as u32).collect();
        tables.terminals = comb
            .columns
            .iter()
            .map(|&terminal| terminal as u16)
            .collect();
        tables.firsts = comb.values.iter().map(|&first| first as u32).collect();
        tables.sets = self
            .sets
            .iter()
            .flat_map(|set| set.words().into_owned())
            .collect();
        tables.gaps.order();
    }
}

#[cfg(any(test, feature = "interpret"))]
impl Tables {
    /// `rule_names` must be this table's own, borrowed.
    pub(crate) fn network<'t>(
        &'t self,
        rule_names: &'t [&'t str],
    ) -> crate::runtime::network::Network<'t> {
        crate::runtime::network::Network {
            offsets: &self.offsets,
            terminals: &self.terminals,
            firsts: &self.firsts,
            moves: &self.moves,
            operations: &self.operations,
            callees: self.callees,
            sets: &self.sets,
            words: self.words,
            candidates: &self.candidates,
            gaps: &self.gaps,
            ties: &self.ties,
            productions: &self.productions,
            beats: &self.beats,
            rule_names,
        }
    }
}
