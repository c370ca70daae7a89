//! Drops symbols whose reductions still wait. Their values are those of all their leaves.

use super::alloc::vec::Vec;
use super::deferred::{Replay, Waiting};

/// As `Recover::values_of`. Returns false if the symbol at `depth` does not wait.
pub fn values_of<P>(waiting: &Waiting<P>, depth: usize, stacks: &mut Vec<u32>) -> bool {
    let Ok(root) = waiting.roots.binary_search_by_key(&depth, |root| root.0) else {
        return false;
    };
    let mut open = Vec::from([waiting.roots[root].1]);
    while let Some(node) = open.pop() {
        let node = &waiting.nodes[node];
        // A child that has a value has the same one in every reading.
        let steps = node.plan.readings[0].steps.iter();
        let taken = steps.filter_map(|step| match *step {
            Replay::Take { stack, .. } => Some(stack),
            Replay::Run(_) => None,
        });
        for (stack, child) in taken.zip(&waiting.children[node.first_child..]) {
            match child.node {
                Some(inner) => open.push(inner),
                None => stacks.extend((stack != u32::MAX).then_some(stack)),
            }
        }
    }
    true
}

/// Forgets the nodes of all but the first `depth` symbols.
pub fn keep_only<P>(waiting: &mut Waiting<P>, depth: usize) {
    let roots = waiting.roots.partition_point(|root| root.0 < depth);
    waiting.roots.truncate(roots);
    let nodes = waiting.roots.last().map_or(0, |root| root.1 + 1);
    waiting.nodes.truncate(nodes);
    let last = waiting.nodes.last();
    let children = last.map_or(0, |node| node.first_child + node.plan.length);
    waiting.children.truncate(children);
}
