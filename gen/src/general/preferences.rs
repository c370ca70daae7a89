//! Which production wins where a rule has two over the same text.

use super::plain::ReadingId;
use crate::specialize::{Child, InstanceId, Instances, Origin, RecipeId, Step, Symbol, Term};
use crate::util::{Id, IdVec, Map, Set, components};

pub(super) struct Preferences<'p> {
    instances: &'p Instances<'p>,
    readings: &'p IdVec<ReadingId, RecipeId>,
    of_instance: Map<InstanceId, Vec<ReadingId>>,
    is_nullable: Set<InstanceId>,
    /// A rule that derives itself has no preferences, for they could leave it only its cycle.
    is_cyclic: Set<InstanceId>,
}

/// The symbols that can stand first in a sequence. `None` stands for its end.
type Heads = Set<Option<Child>>;

impl<'p> Preferences<'p> {
    pub(super) fn new(
        instances: &'p Instances<'p>,
        readings: &'p IdVec<ReadingId, RecipeId>,
    ) -> Self {
        let rules = &instances.general;
        let mut of_instance: Map<_, Vec<_>> = Map::default();
        for (reading, &recipe) in readings.entries() {
            of_instance
                .entry(instances.semantics.recipes[recipe].instance)
                .or_default()
                .push(reading);
        }
        let nullable = rules.deriving(|_| false);
        let mut successors = vec![Vec::new(); rules.nonterminals.len()];
        for production in rules.productions.iter() {
            let stays =
                |symbol: &&Symbol| !matches!(symbol, Symbol::Nonterminal(id) if nullable[*id]);
            let staying = production.rhs.iter().filter(stays).count();
            for symbol in production
                .rhs
                .iter()
                .filter(|symbol| staying == usize::from(stays(symbol)))
            {
                if let Symbol::Nonterminal(used) = symbol {
                    successors[production.lhs.index()].push(used.index());
                }
            }
        }
        let group = components(&successors);
        let those = |test: &dyn Fn(usize) -> bool| {
            let numbered = rules.nonterminals.iter().enumerate();
            numbered
                .filter(|(index, _)| test(*index))
                .map(|(_, each)| each.instance)
                .collect()
        };
        Self {
            instances,
            readings,
            of_instance,
            is_nullable: those(&|index| nullable.get(index) == Some(&true)),
            is_cyclic: those(&|index| {
                successors[index]
                    .iter()
                    .any(|&used| group[used] == group[index])
            }),
        }
    }

    /// How many `#[prefer]` arms the production is made of, inline rules included.
    pub(super) fn rank(&self, reading: ReadingId) -> u32 {
        let semantics = &self.instances.semantics;
        let recipe = &semantics.recipes[self.readings[reading]];
        let rules = &self.instances.terms.grammar.library.rules;
        let is_preferred = |origin| matches!(origin, Some(Origin::Alternative { rule, arm, .. }) if rules[rule].arms[arm].is_preferred);
        let mut origins: Vec<_> = recipe
            .steps
            .iter()
            .filter_map(|step| match step {
                Step::Build(build) => Some(semantics.builds[*build].origin),
                Step::Take => None,
            })
            .collect();
        // An alternative that was cut into tails is built in the last, but chosen in the first.
        if recipe.is_piece {
            let mut productions = self.instances.general.productions.iter();
            origins.extend(
                productions
                    .find(|each| each.recipe == self.readings[reading])
                    .map(|each| Some(each.origin)),
            );
            origins.dedup();
        }
        let count = origins
            .into_iter()
            .filter(|&origin| is_preferred(origin))
            .count();
        if self.is_cyclic.contains(&recipe.instance) {
            0
        } else {
            count as u32
        }
    }

    /// For `#[specific]` rules, each production and one that it beats; sorted.
    pub(super) fn beats(&self) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        let mut known = Map::default();
        for (winner, &recipe) in self.readings.entries() {
            let instance = self.instances.semantics.recipes[recipe].instance;
            let terms = &self.instances.terms;
            let is_specific = matches!(terms.get(self.instances.instances[instance].term),
                Term::Call(rule, _) if terms.grammar.library.rules[*rule].is_specific);
            if is_specific && !self.is_cyclic.contains(&instance) {
                let losers = self.of_instance[&instance]
                    .iter()
                    .filter(|&&loser| self.is_more_specific(winner, loser, &mut known));
                pairs.extend(losers.map(|loser| (winner.0, loser.0)));
            }
        }
        pairs
    }

    fn children(&self, reading: ReadingId) -> &'p [Child] {
        &self.instances.semantics.recipes[self.readings[reading]].children
    }

    /// Where two productions part, the one that can go on in strictly fewer ways wins. If one ends
    /// there, it wins, for its symbols have taken all the text.
    fn is_more_specific(
        &self,
        winner: ReadingId,
        loser: ReadingId,
        known: &mut Map<&'p [Child], Heads>,
    ) -> bool {
        let (first, second) = (self.children(winner), self.children(loser));
        let shared = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        let (first, second) = (&first[shared..], &second[shared..]);
        if first.is_empty() || second.is_empty() {
            return !second.is_empty();
        }
        for rest in [first, second] {
            known.entry(rest).or_insert_with(|| self.heads(rest));
        }
        known[first].len() < known[second].len() && known[first].is_subset(&known[second])
    }

    fn heads(&self, sequence: &'p [Child]) -> Heads {
        let is_nullable =
            |child: &Child| matches!(child, Child::Instance(id) if self.is_nullable.contains(id));
        let mut heads = Heads::from_iter(sequence.iter().all(is_nullable).then_some(None));
        let mut open = vec![sequence];
        while let Some(sequence) = open.pop() {
            let reach = sequence
                .iter()
                .take_while(|child| is_nullable(child))
                .count()
                + 1;
            for &child in sequence.iter().take(reach) {
                if let (true, Child::Instance(id)) = (heads.insert(Some(child)), child) {
                    open.extend(
                        self.of_instance
                            .get(&id)
                            .into_iter()
                            .flatten()
                            .map(|&reading| self.children(reading)),
                    );
                }
            }
        }
        heads
    }
}
