//! Trees of the target with shared parts and open parameters.
//!
//! A transformer's result for a node is made once, whatever its arguments, which are only put in
//! when the whole is unfolded. So an unused argument costs nothing, and the size is known first.

use core::ops::Range;

use super::alloc::vec;
use super::alloc::vec::Vec;
use super::transform_data::{Hint, Language, Op};
use super::transform_tree::{SEAM, Token, Tree};

/// The value that stands for every unused argument.
const UNUSED: usize = 0;

enum Form {
    Leaf(usize, Range<usize>, Hint),
    Branch(usize),
    Seam(Hint),
    Parameter(usize),
    /// That value, with the parts as its arguments.
    Applied(usize),
}

struct Value {
    form: Form,
    parts: Range<usize>,
    /// Nodes and bytes, without those of the arguments.
    size: u64,
    /// How often each parameter is unfolded. Empty if none is.
    uses: Vec<u64>,
}

pub struct Values<'a> {
    language: &'a Language,
    values: Vec<Value>,
    parts: Vec<usize>,
    /// The input, and then the text of all other tokens.
    pub text: Vec<u8>,
}

impl<'a> Values<'a> {
    pub fn new(language: &'a Language, input: &[u8]) -> Self {
        let mut values = Self {
            language,
            values: Vec::new(),
            parts: Vec::new(),
            text: input.to_vec(),
        };
        values.add(Form::Branch(SEAM), &[], 0);
        values
    }

    pub fn size(&self, value: usize) -> u64 {
        self.values[value].size
    }

    fn add(&mut self, form: Form, parts: &[usize], mut size: u64) -> usize {
        let mut uses = Vec::new();
        if let Form::Parameter(index) = form {
            uses.resize(index, 0);
            uses.push(1_u64);
        }
        for (index, &part) in parts.iter().enumerate() {
            let times = match form {
                Form::Applied(body) => self.values[body].uses[index],
                _ => 1,
            };
            let part = &self.values[part];
            size = size.saturating_add(part.size.saturating_mul(times));
            uses.resize(uses.len().max(part.uses.len()), 0);
            for (all, own) in uses.iter_mut().zip(&part.uses) {
                *all = all.saturating_add(own.saturating_mul(times));
            }
        }
        let start = self.parts.len();
        self.parts.extend_from_slice(parts);
        self.values.push(Value {
            form,
            parts: start..self.parts.len(),
            size,
            uses,
        });
        self.values.len() - 1
    }

    pub fn store(&mut self, text: &[u8]) -> Range<usize> {
        self.text.extend_from_slice(text);
        self.text.len() - text.len()..self.text.len()
    }

    pub fn leaf(&mut self, shape: usize, text: Range<usize>, hint: Hint) -> usize {
        let size = 1 + text.len() as u64;
        self.add(Form::Leaf(shape, text, hint), &[], size)
    }

    pub fn branch(&mut self, shape: usize, children: &[usize]) -> usize {
        self.add(Form::Branch(shape), children, 1)
    }

    pub fn seam(&mut self, hint: Hint, value: usize) -> usize {
        self.add(Form::Seam(hint), &[value], 1)
    }

    /// Leaves no chain of applications that only hand their arguments on, so that unfolding takes
    /// a bounded number of steps for each node that it makes.
    pub fn apply(&mut self, mut body: usize, arguments: &[usize]) -> usize {
        let value = &self.values[body];
        match value.form {
            Form::Parameter(index) => return arguments[index],
            _ if value.uses.is_empty() => return body,
            _ => {}
        }
        let given = value.uses.iter().zip(arguments);
        let given = given.map(|(&uses, &argument)| if uses == 0 { UNUSED } else { argument });
        let mut given: Vec<_> = given.collect();
        if let Form::Applied(inner) = value.form {
            let handed_on = |&part: &usize| match self.values[part].form {
                Form::Parameter(index) => Some(given[index]),
                _ => (part == UNUSED).then_some(UNUSED),
            };
            let parts = self.parts[value.parts.clone()].iter();
            if let Some(direct) = parts.map(handed_on).collect() {
                (body, given) = (inner, direct);
            }
        }
        self.add(Form::Applied(body), &given, self.values[body].size)
    }

    /// Runs a case or a bracket. `call` gives a transformer's result for a child.
    pub fn run(&mut self, code: &[Op], call: impl Fn(&mut Self, usize, usize) -> usize) -> usize {
        let mut stack = Vec::new();
        for op in code {
            let taken = match *op {
                Op::Call { arguments, .. } => arguments,
                Op::Branch(shape) => self.language.shapes[shape].children.len(),
                Op::Plug(_) => 1,
                Op::Parameter(_) | Op::Local(_) | Op::Leaf(..) => 0,
            };
            let kept = stack.len() - taken;
            let value = match *op {
                Op::Call {
                    transformer, child, ..
                } => {
                    let body = call(self, transformer, child);
                    self.apply(body, &stack[kept..])
                }
                Op::Parameter(index) => self.add(Form::Parameter(index), &[], 0),
                Op::Local(index) => stack[index],
                Op::Leaf(shape, ref text, hint) => {
                    let text = self.store(text);
                    self.leaf(shape, text, hint)
                }
                Op::Branch(shape) => self.branch(shape, &stack[kept..]),
                Op::Plug(hint) => self.seam(hint, stack[kept]),
            };
            stack.truncate(kept);
            stack.push(value);
        }
        stack[stack.len() - 1]
    }

    pub fn unfold(&self, root: usize) -> Tree {
        let mut tree = Tree::default();
        // Values, each with the place among these where its own arguments begin.
        let mut arguments: Vec<(usize, usize)> = Vec::new();
        let mut pending = vec![(root, 0)];
        while let Some((value, scope)) = pending.pop() {
            let parts = &self.parts[self.values[value].parts.clone()];
            match self.values[value].form {
                Form::Leaf(shape, ref text, hint) => {
                    let token = Token {
                        terminal: self.language.shapes[shape].terminal.unwrap_or(0),
                        text: text.clone(),
                        hint,
                    };
                    tree.push_token(shape, token);
                }
                Form::Branch(shape) => {
                    tree.push(shape, parts.len());
                    pending.extend(parts.iter().rev().map(|&part| (part, scope)));
                }
                Form::Seam(hint) => {
                    tree.seams.push(hint);
                    tree.push(SEAM, 1);
                    pending.push((parts[0], scope));
                }
                Form::Parameter(index) => pending.push(arguments[scope + index]),
                Form::Applied(body) => {
                    pending.push((body, arguments.len()));
                    for &part in parts {
                        arguments.push(match self.values[part].form {
                            Form::Parameter(index) => arguments[scope + index],
                            _ => (part, scope),
                        });
                    }
                }
            }
        }
        tree
    }
}
