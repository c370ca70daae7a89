//! Strongly connected components, by Tarjan's algorithm without recursion.

const UNSEEN: usize = usize::MAX;

/// Numbers the nodes so that two get one number exactly when each reaches the other.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut component = vec![UNSEEN; successors.len()];
    let mut order = vec![UNSEEN; successors.len()];
    let mut lowest = vec![UNSEEN; successors.len()];
    let mut seen = 0;
    let mut open = Vec::new();
    let mut path = Vec::new();
    for root in 0..successors.len() {
        if order[root] == UNSEEN {
            path.push((root, 0));
        }
        while let Some((node, next_edge)) = path.pop() {
            if next_edge == 0 {
                order[node] = seen;
                lowest[node] = seen;
                seen += 1;
                open.push(node);
            }
            if let Some(&next) = successors[node].get(next_edge) {
                path.push((node, next_edge + 1));
                if order[next] == UNSEEN {
                    path.push((next, 0));
                } else if component[next] == UNSEEN {
                    lowest[node] = lowest[node].min(order[next]);
                }
                continue;
            }
            if let Some(&(parent, _)) = path.last() {
                lowest[parent] = lowest[parent].min(lowest[node]);
            }
            if lowest[node] == order[node] {
                while let Some(member) = open.pop_if(|member| order[*member] >= order[node]) {
                    component[member] = node;
                }
            }
        }
    }
    component
}
