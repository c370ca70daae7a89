//! A language as the runtime's data.

use super::side::Side;
use super::sorts::{Kind, level_number};
use crate::resolve::TokenName;
use crate::runtime::tables::FIRST_REDUCTION;
use crate::runtime::transform_data::{
    Bits, Candidates, Contest, Language, Lexicon, List, Move, Reading, Shape, Table, Text,
};
use crate::scanner::{self, Scanner};
use crate::specialize::{Child, ProductionId, Role, TerminalSet};
use crate::tables::{self, Dispatch, Packed};

fn bits(set: &TerminalSet) -> Bits {
    List::Owned(set.words().to_vec())
}

pub(super) fn text(text: &str) -> Text {
    text.bytes().collect()
}

pub(super) fn lexicon(scanner: &Scanner) -> Lexicon {
    let tables = scanner::Tables::new(scanner, false);
    let inserted = scanner.inserted.iter();
    let inserted = inserted.map(|(id, guard)| (id.0 as u16, List::Owned(guard.holds.clone())));
    Lexicon {
        byte_classes: List::Owned(tables.byte_classes),
        wide_firsts: List::Owned(tables.wide_firsts),
        wide_classes: List::Owned(tables.wide_classes),
        end_class: tables.end_class,
        found: tables.found,
        states: List::Owned(tables.states),
        cells: List::Owned(tables.cells),
        rows: List::Owned(tables.rows),
        lists: List::Owned(tables.lists),
        accepts: List::Owned(tables.accepts),
        holds: List::Owned(tables.holds),
        skips: bits(&scanner.skips),
        nameable: bits(scanner.nameable()),
        inserted: inserted.collect(),
    }
}

/// Every reduction has an arm of its own, so that a parse tells its whole derivation.
pub(super) fn language(side: &Side) -> Language {
    let (instances, reductions) = (&side.instances, &side.automaton.reductions);
    let productions = &instances.rules.productions;
    let mut lengths = vec![0; FIRST_REDUCTION as usize];
    lengths.extend(
        reductions
            .iter()
            .map(|each| productions[each.members[0]].rhs.len()),
    );
    let dispatch = Dispatch {
        arms: reductions.ids().map(|id| FIRST_REDUCTION + id.0).collect(),
        lengths,
        passing_arm: None,
    };
    let tables = tables::build(instances, &side.automaton, &dispatch, tables::Shape::BySize);
    let candidates = tables.candidates.iter().map(|each| Candidates {
        all: bits(&each.all),
        doubtful: bits(&each.doubtful),
        doubtful_if_inserting: bits(&each.doubtful_if_inserting),
        narrowings: List::from_iter(each.narrowings.iter().map(|(a, b)| (bits(a), bits(b)))),
    });
    let readings = reductions.iter().map(|reduction| {
        let members = reduction.members.iter();
        members.map(|&member| reading(side, member)).collect()
    });
    let entry_instances = instances.rules.starts.iter().map(|&start| {
        let production = &productions[instances.rules.nonterminals[start].productions[0]];
        match instances.semantics.recipes[production.recipe].children[0] {
            Child::Instance(instance) => instance.0,
            Child::Terminal(_) => unreachable!("a start derives its entry point first"),
        }
    });
    // `ParseError` holds `&'static str`s, as it does in a generated parser.
    let names = instances.terminals.ids().take(tables.terminals);
    let names = names.map(|terminal| &*side.display(terminal).leak());
    let sorts = &side.sorts;
    Language {
        lexicon: side.lexicon.clone(),
        arm_bits: tables.encoding.arm_bits,
        lengths: List::Owned(dispatch.lengths),
        names: names.collect(),
        stack_limit: side.grammar().limits.stack as u64,
        candidates: candidates.collect(),
        candidates_of: tables.candidates_of.iter().map(|id| id.0).collect(),
        table: table(tables.packed),
        readings: readings.collect(),
        sorts: sorts.all.iter().map(|sort| sort.shapes.clone()).collect(),
        shapes: (0..sorts.shapes.len()).map(|id| shape(side, id)).collect(),
        entries: sorts.entries.iter().copied().zip(entry_instances).collect(),
    }
}

fn table(packed: Packed) -> Table {
    match packed {
        Packed::Matrix { width, cells } => Table::Matrix {
            width,
            cells: List::Owned(cells),
        },
        Packed::Combs {
            actions,
            defaults,
            gotos,
        } => Table::Combs {
            offsets: List::Owned(actions.offsets),
            terminals: List::Owned(actions.columns),
            actions: List::Owned(actions.values),
            defaults: List::Owned(defaults),
            goto_offsets: List::Owned(gotos.offsets),
            gotos: List::Owned(gotos.values),
        },
    }
}

fn reading(side: &Side, id: ProductionId) -> Reading {
    let (instances, sorts) = (&side.instances, &side.sorts);
    let production = &instances.rules.productions[id];
    let recipe = &instances.semantics.recipes[production.recipe];
    let mut moves = Vec::new();
    let is_whole = instances.instances[recipe.instance].role == Role::Whole;
    if let Some(shape) = sorts.shape_of(instances, production).filter(|_| is_whole) {
        let siblings = &sorts.all[sorts.shapes[shape].sort].shapes;
        moves.extend((siblings.len() > 1).then_some(Move::Choose(shape - siblings.start)));
    }
    let mut branches = recipe.branches.iter().peekable();
    for position in 0..=recipe.children.len() {
        while let Some(&(_, branch)) = branches.next_if(|branch| branch.0 == position) {
            moves.push(Move::Choose(branch));
        }
        moves.extend(recipe.children.get(position).map(|child| match child {
            Child::Terminal(_) => Move::Terminal,
            Child::Instance(instance) => Move::Instance(instance.0),
        }));
    }
    Reading {
        instance: recipe.instance.0,
        moves: List::Owned(moves),
    }
}

fn shape(side: &Side, id: usize) -> Shape {
    let (sorts, shape) = (&side.sorts, &side.sorts.shapes[id]);
    let contests = shape.contests.iter().map(|contest| Contest {
        level: level_number(Some(contest.level)),
        loses: bits(&contest.loses),
        beats: bits(&contest.beats),
    });
    Shape {
        sort: shape.sort,
        children: List::Owned(shape.children.clone()),
        terminal: sorts.terminal(shape.sort).map(|terminal| terminal.0 as u16),
        is_rule: sorts.all[shape.sort].is_rule,
        is_list: sorts.is_list(shape.sort),
        level: level_number(shape.level),
        guards: List::from_iter(shape.guards.iter().map(|(at, set)| (*at, bits(set)))),
        contests: contests.collect(),
        spelled: spelled(side, id),
    }
}

/// In `End { ";", Inserted }` the literal may stand in for the inserted token, as long as no label
/// or action tells the two apart.
pub(super) fn spelled(side: &Side, id: usize) -> Option<(usize, Text)> {
    let sorts = &side.sorts;
    let sort = &sorts.all[sorts.shapes[id].sort];
    let only_token = |id: usize| {
        let shape = &sorts.shapes[id];
        let is_plain = shape.label.is_none() && !shape.has_action && shape.guards.is_empty();
        match shape.children[..] {
            [child] if is_plain => sorts.terminal(child),
            _ => None,
        }
    };
    let is_choice = matches!(sort.kind, Kind::Call(_) | Kind::Group);
    only_token(id).filter(|&terminal| is_choice && side.is_inserted(terminal))?;
    sort.shapes.clone().find_map(|sibling| {
        let terminal = side.instances.terminals[only_token(sibling)?];
        match &terminal.token(side.grammar())?.name {
            TokenName::Literal(text) => Some((sibling, List::Owned(text.clone()))),
            _ => None,
        }
    })
}
