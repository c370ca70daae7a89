//! The strongly connected components of an automaton.

use super::dfa::Row;

#[derive(Debug)]
pub(crate) struct Cycles {
    /// Each state's component. No edge leads to a component with a higher number.
    pub component: Vec<usize>,
    /// The states, in the order of their components.
    pub order: Vec<usize>,
    /// Whether each state lies on a cycle.
    pub is_cyclic: Vec<bool>,
}

const UNSET: usize = usize::MAX;

impl Cycles {
    /// Tarjan's algorithm, with its own stack. Edges to states that `keeps` refuses are ignored.
    pub(super) fn new(rows: &[Row], keeps: impl Fn(usize) -> bool) -> Self {
        let mut cycles = Self {
            component: vec![UNSET; rows.len()],
            order: Vec::with_capacity(rows.len()),
            is_cyclic: vec![false; rows.len()],
        };
        let component = cycles.component.as_mut_slice();
        // The lowest place in `open` that each visited state is known to reach.
        let mut low = vec![UNSET; rows.len()];
        let low = low.as_mut_slice();
        let mut open = Vec::new();
        let mut count = 0;
        for root in 0..rows.len() {
            if low[root] != UNSET {
                continue;
            }
            low[root] = 0;
            open.push(root);
            let mut path = vec![(root, 0, 0)];
            'path: while let Some((state, place, mut next_edge)) = path.pop() {
                let row = rows[state].as_slice();
                while next_edge < row.len() {
                    let target = row[next_edge].target;
                    if component[target] == UNSET && keeps(target) {
                        if low[target] == UNSET {
                            low[target] = open.len();
                            path.extend([(state, place, next_edge), (target, open.len(), 0)]);
                            open.push(target);
                            continue 'path;
                        }
                        low[state] = low[state].min(low[target]);
                        cycles.is_cyclic[state] = true;
                    }
                    next_edge += 1;
                }
                if low[state] == place {
                    for member in open.drain(place..) {
                        component[member] = count;
                        cycles.order.push(member);
                    }
                    count += 1;
                }
            }
        }
        cycles
    }

    pub(super) fn any(&self) -> bool {
        self.is_cyclic.contains(&true)
    }

    /// For each state, the union of `values` over all the states that it reaches, itself included.
    pub(super) fn gather<T: Clone>(
        &self,
        rows: &[Row],
        mut values: Vec<T>,
        add: impl Fn(&mut T, &T),
    ) -> Vec<T> {
        let same = |a: &usize, b: &usize| self.component[*a] == self.component[*b];
        for members in self.order.chunk_by(same) {
            let mut union = values[members[0]].clone();
            let mut latest = UNSET;
            for &member in members {
                for edge in &rows[member] {
                    if edge.target != latest {
                        latest = edge.target;
                        add(&mut union, &values[latest]);
                    }
                }
            }
            for &member in &members[1..] {
                values[member] = union.clone();
            }
            values[members[0]] = union;
        }
        values
    }
}
