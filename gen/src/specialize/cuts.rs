//! Decides where each alternative is cut into tails.

use super::expansion::Expansion;
use super::layout::{Layout, Mark};
use super::{Child, InstanceId, Origin, Term, Terminal};
use crate::diagnostic::Span;
use crate::resolve::RuleId;
use crate::util::{Map, Set};

/// Up to this many ways are always written out.
const FEW_WAYS: usize = 32;
/// So are this many for each choice that the author wrote, which keeps long lists of operators flat.
const WAYS_PER_CHOICE: usize = 4;

/// Bounds the search for instances that may reduce together. What it misses shows as a conflict.
const STEP_LIMIT: usize = 2_000_000;

/// One alternative of one instance.
pub(super) struct LaidOut {
    pub instance: InstanceId,
    pub layout: Layout,
    pub origin: Origin,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    Never,
    /// Gives the fewest productions.
    AtForks,
    /// Instances reduce together only if their pieces line up, and these always do.
    AfterSymbols,
}

/// Two symbols can share a place on the stack only if they are of one kind.
#[derive(PartialEq, Eq)]
enum Kind {
    Terminal(Terminal),
    Rule(RuleId),
    List,
}

impl Expansion<'_> {
    pub(super) fn cuts(&self, all: &[LaidOut]) -> Vec<Cut> {
        let mut cuts = vec![Cut::Never; all.len()];
        let mut open: Vec<_> = (0..all.len())
            .filter(|&index| has_too_many_ways(&all[index].layout))
            .collect();
        let mut by_origin: Map<Origin, Vec<usize>> = Map::default();
        for (index, each) in all.iter().enumerate().filter(|_| !open.is_empty()) {
            by_origin.entry(each.origin).or_default().push(index);
        }
        for &index in &open {
            cuts[index] = Cut::AtForks;
        }
        let mut steps = 0;
        while let Some(index) = open.pop() {
            for &other in &by_origin[&all[index].origin] {
                let is_settled =
                    cuts[index] == Cut::AfterSymbols && cuts[other] == Cut::AfterSymbols;
                if other != index
                    && !is_settled
                    && self.can_match_alike(&all[index].layout, &all[other].layout, &mut steps)
                {
                    open.extend((cuts[other] == Cut::Never).then_some(other));
                    (cuts[index], cuts[other]) = (Cut::AfterSymbols, Cut::AfterSymbols);
                }
                steps += 1;
                if steps > STEP_LIMIT {
                    return cuts;
                }
            }
        }
        cuts
    }

    /// Whether a way through each has the same kinds of symbols.
    fn can_match_alike(&self, first: &Layout, second: &Layout, steps: &mut usize) -> bool {
        let mut open = vec![(0, 0)];
        let mut seen = Set::default();
        while let Some((a, b)) = open.pop().filter(|_| *steps <= STEP_LIMIT) {
            *steps += 1;
            let next = match (first.marks.get(a), second.marks.get(b)) {
                (None, None) => return true,
                (Some(Mark::Symbol(x)), Some(Mark::Symbol(y)))
                    if self.kind(*x) == self.kind(*y) =>
                {
                    vec![(a + 1, b + 1)]
                }
                (Some(Mark::Symbol(_)) | None, Some(Mark::Symbol(_)) | None) => Vec::new(),
                (Some(Mark::Symbol(_)) | None, Some(mark)) => {
                    after(mark, b).into_iter().map(|b| (a, b)).collect()
                }
                (Some(mark), _) => after(mark, a).into_iter().map(|a| (a, b)).collect(),
            };
            open.extend(next.into_iter().filter(|&pair| seen.insert(pair)));
        }
        false
    }

    fn kind(&self, child: Child) -> Kind {
        match child {
            Child::Terminal(terminal) => Kind::Terminal(terminal),
            Child::Instance(instance) => match self.terms.get(self.instances[instance].term) {
                Term::Call(rule, _) => Kind::Rule(*rule),
                _ => Kind::List,
            },
        }
    }
}

fn after(mark: &Mark, index: usize) -> Vec<usize> {
    match mark {
        Mark::Fork(branches) => branches.clone(),
        Mark::Jump(target) => vec![*target],
        _ => vec![index + 1],
    }
}

fn has_too_many_ways(layout: &Layout) -> bool {
    let mut ways_from = vec![1usize; layout.marks.len() + 1];
    let mut choices = 1;
    for (index, mark) in layout.marks.iter().enumerate().rev() {
        ways_from[index] = match mark {
            Mark::Jump(target) => ways_from[*target],
            Mark::Fork(branches) => {
                choices += branches.len().saturating_sub(1);
                let each = branches.iter().map(|&branch| ways_from[branch]);
                // A dead end still costs the walk up to it.
                each.fold(0, usize::saturating_add).max(1)
            }
            _ => ways_from[index + 1],
        };
    }
    ways_from[0] > FEW_WAYS.max(choices * WAYS_PER_CHOICE)
}
