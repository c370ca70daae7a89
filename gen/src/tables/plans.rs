//! Decides which reductions can run their arm at once, and which may have to wait for their instance.

use super::Dispatch;
use super::arms::{ArmId, Arms};
use crate::automaton::Automaton;
use crate::runtime::tables::FIRST_REDUCTION;
use crate::specialize::{
    Child, InstanceId, Instances, Operand, Origin, Recipe, RecipeId, Role, Step, TyId,
};
use crate::util::{Id, Map, Set, Sorting};

/// The build-time form of `runtime::deferred::Plan`.
#[derive(Debug)]
pub(crate) struct Plan {
    pub length: usize,
    pub readings: Vec<(InstanceId, Vec<Replay>)>,
    pub arm: Option<ArmId>,
    pub is_decided: bool,
}

#[derive(Debug)]
pub(crate) enum Replay {
    Take(TyId, Option<InstanceId>),
    Run(ArmId),
}

/// The runtime numbers the arms from `FIRST_REDUCTION`, and the plans after them.
#[derive(Debug)]
pub(crate) struct Program {
    pub arms: Arms,
    pub plans: Vec<Plan>,
    pub dispatch: Dispatch,
    /// The runtime's number for the arm of each production of a general parser.
    pub general_arms: Map<RecipeId, u32>,
}

pub(crate) fn arm_number(arm: ArmId) -> u32 {
    FIRST_REDUCTION + arm.0
}

struct Planner<'i> {
    instances: &'i Instances<'i>,
    arms: Arms,
    whole_arms: Map<RecipeId, ArmId>,
    may_wait: Set<InstanceId>,
}

pub(crate) fn plan(instances: &Instances, automaton: &Automaton) -> Program {
    let mut planner = Planner {
        instances,
        arms: Arms::default(),
        whole_arms: Map::default(),
        may_wait: Set::default(),
    };
    // A general parser reduces each production alone.
    let general = instances
        .general
        .productions
        .iter()
        .filter(|production| production.origin != Origin::Start);
    let general: Vec<_> = general.map(|production| production.recipe).collect();
    let recipes: Vec<Vec<RecipeId>> = (automaton.reductions.iter())
        .map(|reduction| planner.recipes(&reduction.members))
        .chain(general.iter().map(|&recipe| vec![recipe]))
        .collect();
    planner.find_waiting(&recipes);

    let mut plans = Vec::new();
    let mut plan_of: Map<&[RecipeId], usize> = Map::default();
    let routes: Vec<Result<ArmId, usize>> = (recipes.iter())
        .map(|recipes| {
            planner.direct_arm(recipes).ok_or_else(|| {
                *plan_of.entry(recipes).or_insert_with(|| {
                    plans.push(planner.plan(recipes));
                    plans.len() - 1
                })
            })
        })
        .collect();

    let arms = planner.arms;
    let first_plan = FIRST_REDUCTION + arms.arms.len() as u32;
    let mut numbers = routes
        .into_iter()
        .map(|route| route.map_or_else(|plan| first_plan + plan as u32, arm_number));
    let mut lengths = vec![0; FIRST_REDUCTION as usize];
    lengths.extend(arms.arms.iter().map(|arm| arm.length));
    lengths.extend(plans.iter().map(|plan| plan.length));
    let passing = arms
        .arms
        .iter()
        .position(|arm| arm.length == 1 && arm.does_nothing());
    let dispatch = Dispatch {
        arms: numbers.by_ref().take(automaton.reductions.len()).collect(),
        lengths,
        passing_arm: passing.map(|index| arm_number(ArmId::new(index))),
    };
    Program {
        arms,
        plans,
        dispatch,
        general_arms: general.into_iter().zip(numbers).collect(),
    }
}

impl<'i> Planner<'i> {
    fn recipe(&self, id: RecipeId) -> &'i Recipe {
        &self.instances.semantics.recipes[id]
    }

    /// The copies that guards and skips made of one production mean the same.
    fn recipes(&self, members: &[crate::specialize::ProductionId]) -> Vec<RecipeId> {
        let productions = &self.instances.rules.productions;
        let mut recipes: Vec<_> = members
            .iter()
            .map(|&member| productions[member].recipe)
            .collect();
        recipes.order();
        recipes.dedup();
        recipes
    }

    fn find_waiting(&mut self, reductions: &[Vec<RecipeId>]) {
        let mut open: Vec<_> = reductions
            .iter()
            .filter(|recipes| !self.is_decided(recipes))
            .collect();
        open.retain(|recipes| {
            let waits = self.direct_arm(recipes).is_none();
            for &recipe in recipes.iter().filter(|_| waits) {
                self.may_wait.insert(self.recipe(recipe).instance);
            }
            !waits
        });
        // The rest wait only if one of their children does.
        let mut users: Map<InstanceId, Vec<&Vec<RecipeId>>> = Map::default();
        for recipes in open {
            for child in recipes.iter().flat_map(|&id| &self.recipe(id).children) {
                if let Child::Instance(child) = child {
                    users.entry(*child).or_default().push(recipes);
                }
            }
        }
        let mut waiting: Vec<_> = self.may_wait.iter().copied().collect();
        while let Some(child) = waiting.pop() {
            for &recipe in users.remove(&child).into_iter().flatten().flatten() {
                let instance = self.recipe(recipe).instance;
                if self.may_wait.insert(instance) {
                    waiting.push(instance);
                }
            }
        }
    }

    fn is_decided(&self, recipes: &[RecipeId]) -> bool {
        matches!(*recipes, [only] if self.instances.instances[self.recipe(only).instance].role != Role::Tail)
    }

    fn direct_arm(&mut self, recipes: &[RecipeId]) -> Option<ArmId> {
        let mut children = recipes
            .iter()
            .flat_map(|&recipe| &self.recipe(recipe).children);
        if children.any(|child| matches!(child, Child::Instance(id) if self.may_wait.contains(id)))
        {
            return None;
        }
        self.shared_arm(recipes)
    }

    fn shared_arm(&mut self, recipes: &[RecipeId]) -> Option<ArmId> {
        let mut arms = recipes.iter().map(|&recipe| self.whole_arm(recipe));
        let first = arms.next()??;
        arms.all(|arm| arm == Some(first)).then_some(first)
    }

    fn whole_arm(&mut self, id: RecipeId) -> Option<ArmId> {
        let recipe = self.recipe(id);
        if recipe.is_piece {
            return None;
        }
        let arm = self.whole_arms.entry(id).or_insert_with(|| {
            let operands: Vec<_> = recipe
                .children
                .iter()
                .copied()
                .map(Operand::Symbol)
                .collect();
            self.arms.add(self.instances, &operands, &recipe.steps)
        });
        Some(*arm)
    }

    fn plan(&mut self, recipes: &[RecipeId]) -> Plan {
        let readings = recipes
            .iter()
            .map(|&id| (self.recipe(id).instance, self.replay(id)));
        Plan {
            readings: readings.collect(),
            length: self.recipe(recipes[0]).children.len(),
            arm: self.shared_arm(recipes),
            is_decided: self.is_decided(recipes),
        }
    }

    /// A piece has no arm of its own: each of its builds runs as a small one.
    fn replay(&mut self, id: RecipeId) -> Vec<Replay> {
        let (instances, recipe) = (self.instances, self.recipe(id));
        let mut takes = recipe.children.iter().map(|&child| {
            let instance = match child {
                Child::Instance(instance) => Some(instance),
                Child::Terminal(_) => None,
            };
            Replay::Take(instances.stored_type(Operand::Symbol(child)), instance)
        });
        if let Some(arm) = self.whole_arm(id) {
            return takes.chain([Replay::Run(arm)]).collect();
        }
        let steps = recipe.steps.iter().filter_map(|&step| match step {
            Step::Take => takes.next(),
            Step::Build(build) => {
                let operands = &instances.semantics.builds[build].inputs;
                let mut steps = vec![Step::Take; operands.len()];
                steps.push(step);
                Some(Replay::Run(self.arms.add(instances, operands, &steps)))
            }
        });
        steps.collect()
    }
}
