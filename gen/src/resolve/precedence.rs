//! Combines the precedence blocks of a parser's files into one partial order.

use super::resolver::PrecedenceLine;
use super::{Associativity, Level, LevelId, Library, Precedence, PrecedenceKey, PrecedenceKeyId};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::util::{BitSet, IdVec, Map, Sorting};

/// How many lines the precedence blocks of one parser may have. The order takes their square.
const MAX_PRECEDENCE_LINES: usize = 10_000;

/// One level is directly looser than another, by two neighbouring lines.
#[derive(Clone, Copy)]
struct Step {
    looser: LevelId,
    looser_line: Span,
    tighter_line: Span,
    /// Counts up through the blocks, so the steps of an importer come late.
    position: usize,
}

pub(super) fn combine(
    library: &Library,
    blocks: &[&[PrecedenceLine]],
) -> Result<Precedence, Diagnostic> {
    let lines: Vec<_> = blocks.iter().copied().flatten().collect();
    if let Some(extra) = lines.get(MAX_PRECEDENCE_LINES) {
        let message =
            format!("a parser has more than the limit of {MAX_PRECEDENCE_LINES} precedence lines");
        return Err(Diagnostic::new(Kind::Limit, message).label(extra.span, "one too many"));
    }
    for block in blocks {
        check_listed_once(block)?;
    }
    let leaders = leaders(&lines);
    let count = (0..lines.len())
        .filter(|&line| leaders[line] == line)
        .count();
    let mut precedence = Precedence::default();
    let mut level_of_line: Vec<LevelId> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let level = match level_of_line.get(leaders[index]) {
            Some(&level) => level,
            None => precedence.levels.push(Level {
                span: line.span,
                associativity: line.associativity,
                looser: BitSet::empty(count),
            }),
        };
        check_associativity(&precedence.levels[level], line)?;
        level_of_line.push(level);
        for &(_, key) in &line.keys {
            precedence.of_key.insert(key, level);
            if let PrecedenceKey::Token(token) = library.precedence_keys[key] {
                precedence.of_token.insert(token, level);
            }
        }
    }

    let mut steps: IdVec<LevelId, Vec<Step>> = IdVec::filled(Vec::new(), count);
    for (position, pair) in blocks.iter().flat_map(|block| block.windows(2)).enumerate() {
        let level = |line: &PrecedenceLine| precedence.of_key[&line.keys[0].1];
        steps[level(&pair[1])].push(Step {
            looser: level(&pair[0]),
            looser_line: pair[0].span,
            tighter_line: pair[1].span,
            position,
        });
    }
    close(&mut precedence.levels, &steps)?;
    Ok(precedence)
}

fn check_listed_once(block: &[PrecedenceLine]) -> Result<(), Diagnostic> {
    let mut listed = Map::default();
    for &(span, key) in block.iter().flat_map(|line| &line.keys) {
        if let Some(first) = listed.insert(key, span) {
            return Err(Diagnostic::new(Kind::Declaration, "a precedence block lists this twice")
                .label(span, "the second time")
                .label(first, "the first time")
                .help("give a second use of an operator a level's name, and mark its arm `#[prec(Name)]`"));
        }
    }
    Ok(())
}

fn check_associativity(level: &Level, line: &PrecedenceLine) -> Result<(), Diagnostic> {
    if level.associativity == line.associativity {
        return Ok(());
    }
    let word = |associativity| match associativity {
        Associativity::Left => "`left`",
        Associativity::Right => "`right`",
        Associativity::None => "`nonassoc`",
    };
    Err(Diagnostic::new(
        Kind::Declaration,
        "one precedence level has two associativities",
    )
    .label(line.span, format!("{} here", word(line.associativity)))
    .label(level.span, format!("{} here", word(level.associativity)))
    .note("lines that share an entry are one level"))
}

/// For each line, the first of those that shared keys connect it with.
fn leaders(lines: &[&PrecedenceLine]) -> Vec<usize> {
    fn find(parents: &mut [usize], mut line: usize) -> usize {
        while parents[line] != line {
            parents[line] = parents[parents[line]];
            line = parents[line];
        }
        line
    }
    let mut parents: Vec<usize> = (0..lines.len()).collect();
    let mut first_line: Map<PrecedenceKeyId, usize> = Map::default();
    for (index, line) in lines.iter().enumerate() {
        for &(_, key) in &line.keys {
            let theirs = find(&mut parents, *first_line.entry(key).or_insert(index));
            let ours = find(&mut parents, index);
            parents[ours.max(theirs)] = ours.min(theirs);
        }
    }
    (0..lines.len())
        .map(|line| find(&mut parents, line))
        .collect()
}

/// Fills in each level's `looser` by a depth-first walk, which also finds a cycle.
fn close(
    levels: &mut IdVec<LevelId, Level>,
    steps: &IdVec<LevelId, Vec<Step>>,
) -> Result<(), Diagnostic> {
    let mut seen = BitSet::empty(levels.len());
    let mut done = BitSet::empty(levels.len());
    for start in levels.ids() {
        // Each level being walked, and how many of its steps are finished.
        let mut path = Vec::from_iter(seen.insert(start).then_some((start, 0)));
        while let Some(&mut (level, ref mut finished)) = path.last_mut() {
            let Some(&Step { looser, .. }) = steps[level].get(*finished) else {
                done.insert(level);
                path.pop();
                continue;
            };
            if done.contains(looser) {
                *finished += 1;
                let below = levels[looser].looser.clone();
                levels[level].looser.add(&below);
                levels[level].looser.insert(looser);
            } else if seen.insert(looser) {
                path.push((looser, 0));
            } else {
                let around = path.iter().skip_while(|(level, _)| *level != looser);
                return Err(cycle(
                    around.map(|&(level, step)| steps[level][step]).collect(),
                ));
            }
        }
    }
    Ok(())
}

fn cycle(mut steps: Vec<Step>) -> Diagnostic {
    // The latest line is most likely the one that has brought the contradiction in.
    steps.order_by_key(|step| std::cmp::Reverse(step.position));
    let mut error = Diagnostic::new(Kind::Declaration, "the precedence blocks form a cycle");
    for step in steps.iter().take(8) {
        error = error
            .label(step.tighter_line, "this binds tighter")
            .label(step.looser_line, "than this");
    }
    error.note("lines that share an entry are one level, and no level can bind tighter than itself")
}
