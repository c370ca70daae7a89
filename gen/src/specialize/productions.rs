//! Turns the ways through an alternative into productions.
//!
//! A few ways become a production each. Twenty optional parts have a million, so such an alternative
//! is cut at every choice, and the rest of it becomes a *tail* rule. Tails nest to the right: all
//! of them end where the alternative ends, so the parser chooses no earlier than it would have, and
//! no conflict is added.

use super::cuts::{Cut, LaidOut};
use super::expansion::{Draft, Expansion};
use super::layout::{Layout, Mark};
use super::terms::Fallible;
use super::{Child, InstanceId, Recipe, Role, Step};
use crate::resolve::{LevelId, TokenId};
use crate::util::Map;

#[derive(Clone)]
struct Way {
    instance: InstanceId,
    next_mark: usize,
    children: Vec<Child>,
    steps: Vec<Step>,
    guards: Vec<(usize, Vec<TokenId>)>,
    level: Option<LevelId>,
    branches: Vec<(usize, usize)>,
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
            branches: Vec::new(),
        }
    }

    /// Goes on along the branch that has this number and starts at this mark.
    fn branch(mut self, (number, &start): (usize, &usize)) -> Self {
        self.branches.push((self.children.len(), number));
        self.next_mark = start;
        self
    }

    fn take(&mut self, child: Child) {
        self.children.push(child);
        self.steps.push(Step::Take);
    }

    /// Goes on to the next fork or to the end, or just past one symbol if that is where to `cut`.
    fn follow<'l>(&mut self, layout: &'l Layout, cut: Cut) -> Stop<'l> {
        while let Some(mark) = layout.marks.get(self.next_mark) {
            match mark {
                Mark::Fork(branches) => return Stop::Fork(branches),
                Mark::Jump(target) => self.next_mark = target - 1,
                Mark::Symbol(child) => self.take(*child),
                Mark::Guard(tokens) => self.guards.push((self.children.len(), tokens.clone())),
                Mark::Level(level) => self.level = Some(*level),
                Mark::Build(build) => self.steps.push(Step::Build(*build)),
            }
            self.next_mark += 1;
            if cut == Cut::AfterSymbols && !self.children.is_empty() {
                return Stop::Symbol;
            }
        }
        Stop::End
    }
}

enum Stop<'l> {
    Fork(&'l [usize]),
    Symbol,
    End,
}

impl Expansion<'_> {
    pub(super) fn add_productions(&mut self, laid_out: &LaidOut, cut: Cut) -> Fallible<()> {
        let LaidOut {
            instance,
            origin,
            span,
            ..
        } = *laid_out;
        let term = self.instances[instance].term;
        // The innermost tail is the one that precedence weighs, so it must know the level so far.
        let mut tails: Map<(usize, Option<LevelId>), InstanceId> = Map::default();
        let mut ways = vec![Way::new(instance, 0, None)];
        while let Some(mut way) = ways.pop() {
            let rest = match way.follow(&laid_out.layout, cut) {
                Stop::End => None,
                Stop::Symbol => Some(vec![way.next_mark]),
                Stop::Fork(branches) if cut == Cut::AtForks => Some(branches.to_vec()),
                Stop::Fork(branches) => {
                    self.grow(branches.len() * way.steps.len() / 2, term, span)?;
                    for start in branches.iter().enumerate().rev() {
                        ways.push(way.clone().branch(start));
                    }
                    continue;
                }
            };
            if let Some(starts) = rest {
                let key = (way.next_mark, way.level);
                if !tails.contains_key(&key) {
                    let tail = self.add_instance(term, Role::Tail, span)?;
                    tails.insert(key, tail);
                    let first = Way::new(tail, way.next_mark, way.level);
                    match cut {
                        Cut::AtForks => {
                            let starts = starts.iter().enumerate().rev();
                            ways.extend(starts.map(|start| first.clone().branch(start)));
                        }
                        _ => ways.push(first),
                    }
                }
                way.take(Child::Instance(tails[&key]));
            }
            self.grow(way.children.len(), term, span)?;
            let recipe = self.semantics.recipes.push(Recipe {
                instance: way.instance,
                children: way.children,
                steps: way.steps,
                is_piece: cut != Cut::Never,
                branches: way.branches,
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
