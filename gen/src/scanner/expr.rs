//! Patterns as one shared graph, in which equal patterns have equal ids.

use crate::util::{IdVec, Interner, Map, define_id};

define_id!(ExprId);
define_id!(CharsId);

/// Sorted, disjoint, inclusive ranges of code points, or of bytes under `input bytes;`.
pub(super) type Chars = Vec<(u32, u32)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expr {
    /// One character that was written as a literal, perhaps in any case.
    Literal(CharsId),
    Class(CharsId),
    Sequence(Vec<ExprId>),
    Choice(Vec<ExprId>),
    Repeat {
        body: ExprId,
        min: u32,
        max: Option<u32>,
    },
    Intersection(Vec<ExprId>),
    Complement(ExprId),
    /// Any text, up to the end of the first match inside it.
    UpTo(ExprId),
    Except(ExprId, ExprId),
    Keywords,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Facts {
    pub depth: usize,
    /// Whether it is made of literals, `|` and `?` alone, as a keyword is.
    pub is_spelled_out: bool,
    has_except: bool,
}

#[derive(Debug, Default)]
pub(super) struct Exprs {
    pub nodes: Interner<ExprId, Expr>,
    pub chars: Interner<CharsId, Chars>,
    pub facts: IdVec<ExprId, Facts>,
    /// Single characters are by far the most common expressions.
    literals: Map<(u32, u32), ExprId>,
    dropped: Map<(ExprId, Reach), ExprId>,
}

/// Which `except`s to drop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reach {
    /// Those that apply to the whole match.
    Outermost,
    All,
}

impl Exprs {
    pub(super) fn add(&mut self, expr: Expr) -> ExprId {
        let mut facts = Facts {
            depth: 1,
            is_spelled_out: matches!(
                expr,
                Expr::Literal(_)
                    | Expr::Sequence(_)
                    | Expr::Choice(_)
                    | Expr::Repeat { max: Some(1), .. }
            ),
            has_except: matches!(expr, Expr::Except(..)),
        };
        let mut include = |part: &ExprId| {
            let inner = self.facts[*part];
            facts.depth = facts.depth.max(inner.depth + 1);
            facts.is_spelled_out &= inner.is_spelled_out;
            facts.has_except |= inner.has_except;
        };
        match &expr {
            Expr::Literal(_) | Expr::Class(_) | Expr::Keywords => {}
            Expr::Sequence(parts) | Expr::Choice(parts) | Expr::Intersection(parts) => {
                if let [only] = parts[..] {
                    return only;
                }
                parts.iter().for_each(include);
            }
            Expr::Repeat { body, .. } | Expr::Complement(body) | Expr::UpTo(body) => include(body),
            Expr::Except(kept, removed) => [kept, removed].into_iter().for_each(include),
        }
        let id = self.nodes.intern(expr);
        if self.facts.len() < self.nodes.len() {
            self.facts.push(facts);
        }
        id
    }

    /// A character in either of two cases, which may be the same.
    pub(super) fn literal(&mut self, upper: u32, lower: u32) -> ExprId {
        if let Some(&id) = self.literals.get(&(upper, lower)) {
            return id;
        }
        let mut chars = vec![(upper, upper), (lower, lower)];
        chars.dedup();
        let chars = self.chars.intern(chars);
        let id = self.add(Expr::Literal(chars));
        self.literals.insert((upper, lower), id);
        id
    }

    pub(super) fn text(&mut self, units: impl Iterator<Item = u32>) -> ExprId {
        let parts = units.map(|unit| self.literal(unit, unit)).collect();
        self.add(Expr::Sequence(parts))
    }

    pub(super) fn class(&mut self, chars: Chars) -> ExprId {
        let chars = self.chars.intern(chars);
        self.add(Expr::Class(chars))
    }

    pub(super) fn without_excepts(&mut self, id: ExprId, reach: Reach) -> ExprId {
        if !self.facts[id].has_except {
            return id;
        }
        if let Some(&known) = self.dropped.get(&(id, reach)) {
            return known;
        }
        let mut expr = self.nodes[id].clone();
        let parts = match (&mut expr, reach) {
            (Expr::Except(kept, _), _) => return self.without_excepts(*kept, reach),
            (Expr::Choice(parts), _)
            | (Expr::Sequence(parts) | Expr::Intersection(parts), Reach::All) => &mut parts[..],
            (Expr::Repeat { body, .. } | Expr::Complement(body) | Expr::UpTo(body), Reach::All) => {
                std::slice::from_mut(body)
            }
            _ => return id,
        };
        for part in parts {
            *part = self.without_excepts(*part, reach);
        }
        let base = self.add(expr);
        self.dropped.insert((id, reach), base);
        base
    }
}
