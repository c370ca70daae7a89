//! Where each state's code goes.
//!
//! A state that several jumps lead to is a *join*. Its code follows a labelled block in the code
//! of its immediate dominator, so that each of those jumps is a `break`.

use super::plan::{Plan, Planner};

pub(super) struct Layout {
    /// The plans of the states that the code can reach.
    pub plans: Vec<Option<Plan>>,
    /// For each state, the joins whose blocks it opens, innermost first.
    pub joins: Vec<Vec<usize>>,
}

impl Layout {
    /// `None` if the code would have more than `limit` states.
    pub(super) fn new(mut planner: Planner, state_count: usize, limit: usize) -> Option<Self> {
        let mut plans: Vec<Option<Plan>> = vec![None; state_count];
        let mut targets = vec![Vec::new(); state_count];
        let mut order = Vec::new();
        let mut path = vec![(0, 0)];
        while let Some((state, next)) = path.pop() {
            if next == 0 {
                targets[state] = plans[state].insert(planner.plan(state)).targets();
            }
            let Some(&target) = targets[state].get(next) else {
                order.push(state);
                continue;
            };
            path.push((state, next + 1));
            if plans[target].is_none() {
                path.push((target, 0));
            }
            if order.len() + path.len() > limit {
                return None;
            }
        }
        order.reverse();

        // In reverse postorder, a jump that does not close a loop comes from an earlier state.
        let mut rank = vec![0; state_count];
        for (place, &state) in order.iter().enumerate() {
            rank[state] = place;
        }
        let mut dominators = vec![0; state_count];
        let mut jumps = vec![0; state_count];
        let mut joins = vec![Vec::new(); state_count];
        for &state in &order {
            let has_run = plans[state].as_ref().is_some_and(|p| !p.run.is_empty());
            if jumps[state] > 1 && (has_run || !targets[state].is_empty()) {
                joins[dominators[state]].push(state);
            }
            for &target in targets[state].iter().filter(|&&t| rank[t] > rank[state]) {
                let mut common = (
                    state,
                    if jumps[target] == 0 {
                        state
                    } else {
                        dominators[target]
                    },
                );
                while common.0 != common.1 {
                    common = match rank[common.0] > rank[common.1] {
                        true => (dominators[common.0], common.1),
                        false => (common.0, dominators[common.1]),
                    };
                }
                dominators[target] = common.0;
                jumps[target] += 1;
            }
        }
        Some(Self { plans, joins })
    }
}
