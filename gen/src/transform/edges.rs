//! What a piece of output shows to its neighbours, and when two pieces would be read as something
//! else. It describes one tree for the parser of templates, and a set of them for the static check.

use super::side::Side;
use super::sorts::Shape;
use crate::resolve::LevelId;
use crate::specialize::{TerminalId, TerminalSet};
use crate::util::Sorting;

/// Terminals, and those of them that may not be where the source had them. What is only copied was
/// read as intended in the source, so a clash needs one side that has moved.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Marks {
    all: TerminalSet,
    moved: TerminalSet,
}

impl Marks {
    fn add(&mut self, other: &Self, is_moved: bool) {
        self.all.add(&other.all);
        self.moved
            .add(if is_moved { &other.all } else { &other.moved });
    }

    fn of(all: &TerminalSet, is_moved: bool) -> Self {
        let mut moved = all.clone();
        if !is_moved {
            moved.clear();
        }
        let all = all.clone();
        Self { all, moved }
    }

    fn avoid(&self, other: &Self, cause: fn(TerminalId) -> Clash) -> Result<(), Clash> {
        if !self.moved.intersects(&other.all) && !self.all.intersects(&other.moved) {
            return Ok(());
        }
        let is_moved = |id| self.moved.contains(id) || other.moved.contains(id);
        let mut common = self.all.iter().filter(|&id| other.all.contains(id));
        common
            .find(|&id| is_moved(id))
            .map(cause)
            .map_or(Ok(()), Err)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Clash {
    /// A guard, or the precedence of what comes before, does not let this follow.
    Refused(TerminalId),
    /// This operator would take more than its own left operand.
    Beaten(TerminalId),
    /// The scanner would not find the token before this one.
    Hidden(TerminalId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Edges {
    may_be_empty: bool,
    /// Whether it may be just one of the parser's nonterminals.
    may_be_lone: bool,
    /// Whether a template made part of its production.
    is_altered: bool,
    first: Marks,
    refused: Marks,
    hidden_by: Marks,
    /// The terminals that follow a nonterminal at its left edge.
    operators: Marks,
    /// The same, for its last symbol.
    last_operators: Marks,
    /// The levels that it may give its production, sorted.
    levels: Vec<Option<LevelId>>,
}

impl Edges {
    pub(super) fn empty(side: &Side) -> Self {
        let none = Marks::of(&side.instances.no_terminals(), false);
        Self {
            may_be_empty: true,
            may_be_lone: false,
            is_altered: false,
            first: none.clone(),
            refused: none.clone(),
            hidden_by: none.clone(),
            operators: none.clone(),
            last_operators: none,
            levels: vec![None],
        }
    }

    /// A token, or else some tree of which nothing is known.
    pub(super) fn of_sort(side: &Side, sort: usize) -> Self {
        let mut edges = Self::empty(side);
        edges.may_be_empty = false;
        edges.may_be_lone = side.sorts.all[sort].is_rule;
        if let Some(terminal) = side.sorts.terminal(sort) {
            edges.first.all.insert(terminal);
            edges.levels = vec![side.instances.level(terminal)];
        }
        edges
    }

    pub(super) fn refused(&self) -> &TerminalSet {
        &self.refused.all
    }

    pub(super) fn hidden_by(mut self, terminals: &TerminalSet) -> Self {
        self.hidden_by = Marks::of(terminals, false);
        self
    }

    /// For an inserted token that can be spelled out.
    pub(super) fn never_hidden(mut self) -> Self {
        self.hidden_by.all.clear();
        self.hidden_by.moved.clear();
        self
    }

    pub(super) fn moved(mut self, is_rule: bool) -> Self {
        self.is_altered = !is_rule || self.may_be_empty;
        for marks in self.marks() {
            marks.moved.add(&marks.all);
        }
        self
    }

    /// What is certain of a node with a bracket: at worst it is that bracket.
    pub(super) fn or_bracket(&self, bracket: &Self) -> Self {
        let mut edges = bracket.clone();
        if self.may_be_empty {
            edges.join(self);
        }
        edges
    }

    fn marks(&mut self) -> [&mut Marks; 5] {
        [
            &mut self.first,
            &mut self.refused,
            &mut self.hidden_by,
            &mut self.operators,
            &mut self.last_operators,
        ]
    }

    pub(super) fn join(&mut self, other: &Self) {
        self.may_be_empty |= other.may_be_empty;
        self.may_be_lone |= other.may_be_lone;
        self.is_altered |= other.is_altered;
        for (own, other) in self.marks().into_iter().zip(other.clone().marks()) {
            own.add(other, false);
        }
        self.add_levels(&other.levels);
    }

    fn add_levels(&mut self, levels: &[Option<LevelId>]) {
        self.levels.extend(levels);
        self.levels.order();
        self.levels.dedup();
    }

    pub(super) fn then(&self, next: &Self) -> Result<Self, Clash> {
        self.refused.avoid(&next.first, Clash::Refused)?;
        self.hidden_by.avoid(&next.first, Clash::Hidden)?;
        let mut both = next.clone();
        (both.first, both.operators) = (self.first.clone(), self.operators.clone());
        if self.may_be_empty {
            both.first.add(&next.first, self.is_altered);
            both.operators.add(&next.operators, self.is_altered);
        }
        if self.may_be_lone {
            both.operators.add(&next.first, false);
        }
        if next.may_be_empty {
            both.refused.add(&self.refused, next.is_altered);
            both.hidden_by.add(&self.hidden_by, next.is_altered);
            both.last_operators
                .add(&self.last_operators, next.is_altered);
        }
        both.may_be_empty &= self.may_be_empty;
        both.may_be_lone =
            self.may_be_lone && next.may_be_empty || self.may_be_empty && next.may_be_lone;
        both.is_altered |= self.is_altered;
        if both.levels[0].is_none() {
            both.levels.remove(0);
            both.add_levels(&self.levels);
        }
        Ok(both)
    }

    /// Adds the guards that stand in front of a shape's child, or at its end.
    pub(super) fn guard(&mut self, shape: &Shape, position: usize, is_moved: bool) {
        for (_, refused) in shape.guards.iter().filter(|guard| guard.0 == position) {
            self.refused.add(&Marks::of(refused, false), is_moved);
        }
    }

    /// From a shape's children to the node that has them.
    pub(super) fn close(
        mut self,
        side: &Side,
        shape: &Shape,
        is_moved: bool,
    ) -> Result<Self, Clash> {
        if shape.level.is_some() {
            self.levels = vec![shape.level];
        }
        if !side.sorts.all[shape.sort].is_rule {
            return Ok(self);
        }
        let is_moved = is_moved || self.is_altered && shape.contests.len() > 1;
        for contest in &shape.contests {
            if self.levels.contains(&Some(contest.level)) {
                let beats = Marks::of(&contest.beats, is_moved);
                beats.avoid(&self.last_operators, Clash::Beaten)?;
                self.refused
                    .add(&Marks::of(&contest.loses, false), is_moved);
            }
        }
        self.may_be_lone = true;
        self.is_altered &= self.may_be_empty;
        self.last_operators = self.operators.clone();
        self.levels = vec![None];
        Ok(self)
    }
}
