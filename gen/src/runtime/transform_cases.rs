//! Applies the transformers to a tree, each at most once to each node.

use super::alloc::vec;
use super::alloc::vec::Vec;
use super::transform_data::{Case, Language, Op, Stage, Transformer};
use super::transform_tree::Tree;
use super::transform_values::Values;

struct Job {
    transformer: usize,
    result: usize,
    /// The node's job before this one.
    previous: Option<usize>,
}

struct Jobs<'a> {
    stage: &'a Stage,
    source: &'a Language,
    tree: &'a Tree,
    jobs: Vec<Job>,
    latest: Vec<Option<usize>>,
}

/// Calls only go down the tree. So one pass forwards finds them all, and one backwards makes them.
pub fn evaluate(
    stage: &Stage,
    source: &Language,
    tree: &Tree,
    transformer: usize,
    values: &mut Values<'_>,
) -> usize {
    let mut jobs = Jobs {
        stage,
        source,
        tree,
        jobs: Vec::new(),
        latest: vec![None; tree.nodes.len()],
    };
    jobs.ask(transformer, 0);
    for node in 0..tree.nodes.len() {
        jobs.each_of(node, |jobs, job| jobs.ask_children(job, node));
    }
    for node in (0..tree.nodes.len()).rev() {
        jobs.each_of(node, |jobs, job| {
            jobs.jobs[job].result = jobs.result(jobs.jobs[job].transformer, node, values);
        });
    }
    jobs.jobs[0].result
}

impl<'a> Jobs<'a> {
    fn each_of(&mut self, node: usize, mut visit: impl FnMut(&mut Self, usize)) {
        let mut next = self.latest[node];
        while let Some(job) = next {
            visit(self, job);
            next = self.jobs[job].previous;
        }
    }

    fn find(&self, transformer: usize, node: usize) -> Option<&Job> {
        let mut job = &self.jobs[self.latest[node]?];
        while job.transformer != transformer {
            job = &self.jobs[job.previous?];
        }
        Some(job)
    }

    fn ask(&mut self, transformer: usize, node: usize) {
        if self.find(transformer, node).is_none() {
            let previous = self.latest[node].replace(self.jobs.len());
            self.jobs.push(Job {
                transformer,
                result: 0,
                previous,
            });
        }
    }

    fn case(&self, transformer: usize, node: usize) -> Option<&'a Case> {
        let Transformer::OfRule { cases } = &self.stage.transformers[transformer] else {
            return None;
        };
        let shape = self.tree.nodes[node].shape;
        Some(&cases[shape - self.source.sorts[self.source.shapes[shape].sort].start])
    }

    fn child(&self, node: usize, index: usize) -> usize {
        (0..index).fold(node + 1, |child, _| self.tree.nodes[child].next)
    }

    fn ask_children(&mut self, job: usize, node: usize) {
        let Some(case) = self.case(self.jobs[job].transformer, node) else {
            return;
        };
        for op in case.code.iter() {
            if let Op::Call {
                transformer, child, ..
            } = *op
            {
                self.ask(transformer, self.child(node, child));
            }
        }
    }

    fn result(&self, transformer: usize, node: usize, values: &mut Values<'_>) -> usize {
        if let Transformer::OfToken { shape, spelling } = &self.stage.transformers[transformer] {
            let token = &self.tree.tokens[self.tree.nodes[node].first];
            let mut text = token.text.clone();
            if !spelling.cases.is_empty() {
                let spelled = spelling.apply(&values.text[text]);
                text = values.store(&spelled);
            }
            return values.leaf(*shape, text, token.hint);
        }
        let case = self.case(transformer, node).expect("this is no token");
        values.run(&case.code, |values, transformer, child| {
            let child = self.child(node, child);
            let result = self.find(transformer, child).map_or(0, |job| job.result);
            // Among copied text, a template stands where the text that it replaces stood.
            match self.case(transformer, child) {
                Some(inner) if case.is_copy && !inner.is_copy => {
                    values.seam(self.tree.hint(self.tree.nodes[child].first), result)
                }
                _ => result,
            }
        })
    }
}
