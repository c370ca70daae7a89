//! Turns the ways through an alternative into productions.
//!
//! A few ways become a production each. Twenty optional parts have a million, so such an alternative
//! is cut at every choice, and the rest of it becomes a *tail* rule. Tails nest to the right: all
//! of them end where the alternative ends, so the parser chooses no earlier than it would have, and
//! no conflict is added.

use super::expansion::{Draft, Expansion};
use super::layout::{Layout, Mark};
use super::terms::Fallible;
use super::{Child, InstanceId, Origin, Recipe, Role, Step};
use crate::diagnostic::Span;
use crate::resolve::{LevelId, TokenId};
use crate::util::Map;

/// Up to this many ways are always written out.
const FEW_WAYS: usize = 32;
/// So are this many for each choice that the author wrote, which keeps long lists of operators flat.
const WAYS_PER_CHOICE: usize = 4;

#[derive(Clone)]
struct Way {
    instance: InstanceId,
    next_mark: usize,
    children: Vec<Child>,
    steps: Vec<Step>,
    guards: Vec<(usize, Vec<TokenId>)>,
    level: Option<LevelId>,
}

impl Way {
    fn new(instance: InstanceId, next_mark: usize, level: Option<LevelId>) -> Self {
        Self {
            instance,
            next_mark,
            children: Vec::new(),
            steps: Vec::new(),
            guards: Vec::new(),
            level,
        }
    }

    fn take(&mut self, child: Child) {
        self.children.push(child);
        self.steps.push(Step::Take);
    }

    /// Goes on to the next fork, whose branches it returns, or to the end.
    fn follow<'l>(&mut self, layout: &'l Layout) -> Option<&'l [usize]> {
        loop {
            match layout.marks.get(self.next_mark)? {
                Mark::Fork(branches) => return Some(branches),
                Mark::Jump(target) => self.next_mark = target - 1,
                Mark::Symbol(child) => self.take(*child),
                Mark::Guard(tokens) => self.guards.push((self.children.len(), tokens.clone())),
                Mark::Level(level) => self.level = Some(*level),
                Mark::Build(build) => self.steps.push(Step::Build(*build)),
            }
            self.next_mark += 1;
        }
    }
}

impl Expansion<'_> {
    pub(super) fn add_productions(
        &mut self,
        instance: InstanceId,
        layout: &Layout,
        origin: Origin,
        span: Span,
    ) -> Fallible<()> {
        let term = self.instances[instance].term;
        let is_cut = has_too_many_ways(layout);
        // The innermost tail is the one that precedence weighs, so it must know the level so far.
        let mut tails: Map<(usize, Option<LevelId>), InstanceId> = Map::default();
        let mut ways = vec![Way::new(instance, 0, None)];
        while let Some(mut way) = ways.pop() {
            match way.follow(layout) {
                None => {}
                Some(branches) if is_cut => {
                    let key = (way.next_mark, way.level);
                    if !tails.contains_key(&key) {
                        let tail = self.add_instance(term, Role::Tail, span)?;
                        tails.insert(key, tail);
                        let starts = branches.iter().rev();
                        ways.extend(starts.map(|&start| Way::new(tail, start, way.level)));
                    }
                    way.take(Child::Instance(tails[&key]));
                }
                Some(branches) => {
                    self.grow(branches.len() * way.steps.len() / 2, term, span)?;
                    for &next_mark in branches.iter().rev() {
                        ways.push(Way {
                            next_mark,
                            ..way.clone()
                        });
                    }
                    continue;
                }
            }
            self.grow(way.children.len(), term, span)?;
            let recipe = self.semantics.recipes.push(Recipe {
                instance: way.instance,
                children: way.children,
                steps: way.steps,
                is_piece: is_cut,
            });
            self.drafts[way.instance].push(Draft {
                recipe,
                guards: way.guards,
                level: way.level,
                origin,
                span,
            });
        }
        Ok(())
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
