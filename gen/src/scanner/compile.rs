//! `Expr` -> its smallest DFA.

use std::rc::Rc;

use super::alphabet::Alphabet;
use super::dfa::{Dfa, Edge, Row, push_edge};
use super::expr::{CharsId, Expr, ExprId, Exprs};
use super::nfa::{Nfa, Node, TooLarge};
use crate::util::Map;

pub(super) struct Compiler<'a> {
    pub exprs: &'a Exprs,
    pub alphabet: &'a Alphabet,
    /// What `keywords` stands for. It must be complete before a pattern that uses it is compiled.
    pub keywords: Vec<ExprId>,
    compiled: Map<ExprId, Rc<Dfa>>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(exprs: &'a Exprs, alphabet: &'a Alphabet) -> Self {
        Self {
            exprs,
            alphabet,
            keywords: Vec::new(),
            compiled: Map::default(),
        }
    }

    pub(super) fn dfa(&mut self, id: ExprId) -> Result<Rc<Dfa>, TooLarge> {
        if let Some(dfa) = self.compiled.get(&id) {
            return Ok(dfa.clone());
        }
        let dfa = match &self.exprs.nodes[id] {
            Expr::Intersection(parts) => {
                let parts = parts.iter().map(|&part| self.dfa(part));
                product(&parts.collect::<Result<Vec<_>, _>>()?, &[])?
            }
            Expr::Except(kept, removed) => product(&[self.dfa(*kept)?], &[self.dfa(*removed)?])?,
            Expr::Complement(body) => product(&[Rc::new(self.anything())], &[self.dfa(*body)?])?,
            Expr::UpTo(closer) => self.regular(*closer, true)?,
            Expr::Keywords => {
                let keywords = self.keywords.clone().into_iter().map(|word| self.dfa(word));
                product(&[], &keywords.collect::<Result<Vec<_>, _>>()?)?
            }
            _ => match self.chain(id) {
                Some(chain) => chain,
                None => self.regular(id, false)?,
            },
        };
        let dfa = Rc::new(dfa.minimized());
        self.compiled.insert(id, dfa.clone());
        Ok(dfa)
    }

    fn anything(&self) -> Dfa {
        let mut row = Row::new();
        push_edge(&mut row, 0, self.alphabet.len() - 1, 0);
        Dfa {
            rows: vec![row],
            labels: vec![1],
        }
    }

    /// Most tokens are a row of literal characters, whose DFA can be written down at once.
    fn chain(&self, id: ExprId) -> Option<Dfa> {
        let parts = match &self.exprs.nodes[id] {
            Expr::Sequence(parts) => parts.as_slice(),
            _ => &[id],
        };
        let mut rows = Vec::with_capacity(parts.len() + 1);
        for &part in parts {
            match &self.exprs.nodes[part] {
                Expr::Literal(chars) => rows.push(self.edges(*chars, rows.len() + 1)),
                Expr::Sequence(inner) if inner.is_empty() => {}
                _ => return None,
            }
        }
        let mut labels = vec![0; rows.len()];
        rows.push(Row::new());
        labels.push(1);
        Some(Dfa { rows, labels })
    }

    fn edges(&self, chars: CharsId, target: usize) -> Row {
        let edge = |&(first, last): &(usize, usize)| Edge {
            first,
            last,
            target,
        };
        self.alphabet.members[chars].iter().map(edge).collect()
    }

    /// With `searches`, any text up to the end of the first match of `id`.
    fn regular(&mut self, id: ExprId, searches: bool) -> Result<Dfa, TooLarge> {
        let mut nfa = Nfa::default();
        let accept = nfa.add(Node {
            accepts: true,
            ..Node::default()
        })?;
        let mut start = self.add(&mut nfa, id, accept)?;
        if searches {
            start = nfa.embed(&self.anything(), Some(start))?;
        }
        let subsets = nfa.subsets(&[start], searches)?;
        let label = |members: &Vec<usize>| usize::from(members.first() == Some(&accept));
        Ok(Dfa {
            labels: subsets.members.iter().map(label).collect(),
            rows: subsets.rows,
        })
    }

    /// Adds nodes that match `id` and go on to `next`, and returns the first. There is always at
    /// least one, so that the limit on nodes is a limit on time too.
    fn add(&mut self, nfa: &mut Nfa, id: ExprId, next: usize) -> Result<usize, TooLarge> {
        match &self.exprs.nodes[id] {
            Expr::Literal(chars) | Expr::Class(chars) => nfa.add(Node {
                edges: self.edges(*chars, next),
                ..Node::default()
            }),
            Expr::Sequence(parts) if parts.is_empty() => nfa.fork(vec![next]),
            Expr::Sequence(parts) => {
                let mut start = next;
                for &part in parts.iter().rev() {
                    start = self.add(nfa, part, start)?;
                }
                Ok(start)
            }
            Expr::Choice(parts) => {
                let mut starts = Vec::with_capacity(parts.len());
                for &part in parts {
                    starts.push(self.add(nfa, part, next)?);
                }
                nfa.fork(starts)
            }
            &Expr::Repeat { body, min, max } => self.repeat(nfa, body, min, max, next),
            _ => nfa.embed(&*self.dfa(id)?, Some(next)),
        }
    }

    fn repeat(
        &mut self,
        nfa: &mut Nfa,
        body: ExprId,
        min: u32,
        max: Option<u32>,
        next: usize,
    ) -> Result<usize, TooLarge> {
        let mut start = nfa.fork(vec![next])?;
        let mut required = min;
        if let Some(max) = max {
            for _ in min..max {
                let more = self.add(nfa, body, start)?;
                start = nfa.fork(vec![more, next])?;
            }
        } else {
            let again = self.add(nfa, body, start)?;
            nfa.nodes[start].free.push(again);
            if min > 0 {
                (start, required) = (again, min - 1);
            }
        }
        for _ in 0..required {
            start = self.add(nfa, body, start)?;
        }
        Ok(start)
    }
}

/// The texts that match all of `required` and none of `others`; or, if nothing is required, those
/// that match any of `others`.
fn product(required: &[Rc<Dfa>], others: &[Rc<Dfa>]) -> Result<Dfa, TooLarge> {
    let mut nfa = Nfa::default();
    let mut starts = Vec::new();
    for dfa in required.iter().chain(others) {
        starts.push(nfa.embed(dfa, None)?);
    }
    let first_other = starts.get(required.len()).map_or(usize::MAX, |&node| node);
    let subsets = nfa.subsets(&starts, false)?;
    let label = |members: &Vec<usize>| {
        let (mut matched, mut matches_other) = (0, false);
        for &node in members.iter().filter(|&&node| nfa.nodes[node].accepts) {
            matched += usize::from(node < first_other);
            matches_other |= node >= first_other;
        }
        usize::from(matched == required.len() && matches_other == required.is_empty())
    };
    Ok(Dfa {
        labels: subsets.members.iter().map(label).collect(),
        rows: subsets.rows,
    })
}
