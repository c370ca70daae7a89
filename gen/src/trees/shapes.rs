//! The types of a typed tree's fields.
//!
//! A macro's type is generic over the types that its fields get from the parameters: `X`, or `F<X>`
//! for a higher-order `F`. So parameters that leave no value, as separators and code, are not in it.

use super::groups;
use super::strip::Stripped;
use crate::resolve::{Argument, Callee, Expr, ExprKind, ParameterKind, RuleId};
use crate::util::Map;

/// How many steps the expansion of one field's type may take.
const FUEL: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Unit,
    Token,
    Span,
    Never,
    Option(Box<Shape>),
    List(Box<Shape>),
    Boxed(Box<Shape>),
    Tuple(Vec<Shape>),
    /// A parameter, with its own arguments if it is a macro. `None` is a hole.
    Parameter(usize, Vec<Option<Shape>>),
    /// A rule, with the arguments of the macro.
    Call(RuleId, Vec<Option<Shape>>),
    /// A `Call` once it is expanded: with the arguments of the Rust type.
    Node(RuleId, Vec<Shape>),
}

#[derive(Clone, Copy)]
pub(super) enum Container {
    Never,
    List,
    Boxed,
    Spanned,
    Permutation,
}

impl Container {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "Never" => Self::Never,
            "SepList" | "SepList1" | "Trailing" => Self::List,
            "Boxed" => Self::Boxed,
            "Spanned" => Self::Spanned,
            "Perm2" | "Perm3" | "Perm4" | "Perm5" => Self::Permutation,
            _ => return None,
        })
    }

    fn of(self, mut arguments: Vec<Shape>) -> Shape {
        let mut last = || arguments.pop().unwrap_or(Shape::Unit);
        match self {
            Self::Never => Shape::Never,
            Self::List => Shape::List(Box::new(last())),
            Self::Boxed => Shape::Boxed(Box::new(last())),
            Self::Spanned => Shape::Tuple(vec![last(), Shape::Span]),
            Self::Permutation => {
                let parts = arguments.into_iter().map(Box::new);
                Shape::Tuple(parts.map(Shape::Option).collect())
            }
        }
    }
}

impl Shape {
    /// What an expanded shape is made of.
    pub(super) fn parts(&self) -> &[Shape] {
        match self {
            Shape::Option(inner) | Shape::List(inner) | Shape::Boxed(inner) => {
                std::slice::from_ref(inner)
            }
            Shape::Tuple(parts) | Shape::Node(_, parts) => parts,
            _ => &[],
        }
    }

    pub(super) fn parameter(&self) -> Option<usize> {
        match self {
            Shape::Parameter(index, _) => Some(*index),
            _ => None,
        }
    }

    pub(super) fn is_macro(&self) -> bool {
        matches!(self, Shape::Parameter(_, given) | Shape::Call(_, given) if given.contains(&None))
    }

    pub(super) fn for_each(&self, visit: &mut dyn FnMut(&Shape)) {
        visit(self);
        for part in self.parts() {
            part.for_each(visit);
        }
    }

    /// Adds the generic parameters that an expanded shape mentions to `found`.
    pub(super) fn collect_generics(&self, found: &mut Vec<Shape>) {
        self.for_each(&mut |shape| {
            if matches!(shape, Shape::Parameter(..)) && !found.contains(shape) {
                found.push(shape.clone());
            }
        });
    }

    fn try_map(&self, change: &mut dyn FnMut(&Shape) -> Option<Shape>) -> Option<Shape> {
        let mut given = |given: &[Option<Shape>]| -> Option<Vec<_>> {
            let each = given.iter().map(|each| match each {
                Some(shape) => change(shape).map(Some),
                None => Some(None),
            });
            each.collect()
        };
        Some(match self {
            Shape::Parameter(index, old) => Shape::Parameter(*index, given(old)?),
            Shape::Call(rule, old) => Shape::Call(*rule, given(old)?),
            Shape::Option(inner) => Shape::Option(Box::new(change(inner)?)),
            Shape::List(inner) => Shape::List(Box::new(change(inner)?)),
            Shape::Boxed(inner) => Shape::Boxed(Box::new(change(inner)?)),
            Shape::Tuple(parts) => Shape::Tuple(parts.iter().map(change).collect::<Option<_>>()?),
            _ => self.clone(),
        })
    }

    /// Fills the holes, from left to right.
    fn apply(mut self, filling: Vec<Option<Shape>>) -> Shape {
        if let Shape::Parameter(_, given) | Shape::Call(_, given) = &mut self {
            let holes = given.iter_mut().filter(|each| each.is_none());
            holes.zip(filling).for_each(|(hole, shape)| *hole = shape);
        }
        self
    }
}

pub(super) struct Shapes<'a> {
    pub stripped: &'a Stripped,
    /// For each rule, the `Shape::Parameter`s that its type is generic over.
    pub generics: Map<RuleId, Vec<Shape>>,
}

impl Shapes<'_> {
    /// The type that `Terms::type_of` will give to `expr`, which stands in `rule`.
    pub(super) fn of(&self, expr: &Expr, rule: RuleId) -> Shape {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Token(_) => Shape::Token,
            ExprKind::Guard(_) => Shape::Unit,
            ExprKind::Parameter(index) => Shape::Parameter(*index, Vec::new()),
            ExprKind::Optional(inner) => Shape::Option(Box::new(self.of(inner, rule))),
            ExprKind::Star(inner) | ExprKind::Plus(inner) => {
                Shape::List(Box::new(self.of(inner, rule)))
            }
            ExprKind::Group(choices) => self.of_sequence(&choices[0], rule),
            ExprKind::Call(callee, given) => {
                self.of_call(*callee, &mut given.iter().map(Some), rule)
            }
        }
    }

    /// Whether an unbound symbol among others has a value.
    pub(super) fn counts(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Guard(_) => false,
            ExprKind::Token(token) => groups::counts(*token, &self.stripped.library),
            ExprKind::Group(choices) => !matches!(&choices[..], [only] if only.is_empty()),
            _ => true,
        }
    }

    fn of_sequence(&self, sequence: &[Expr], rule: RuleId) -> Shape {
        if let [only] = sequence {
            return self.of(only, rule);
        }
        let counted = sequence.iter().filter(|expr| self.counts(expr));
        let mut parts: Vec<_> = counted.map(|expr| self.of(expr, rule)).collect();
        let is_literal = |expr: &&Expr| matches!(expr.kind, ExprKind::Literal(_));
        match parts.len() {
            0 if sequence.iter().filter(is_literal).count() == 1 => Shape::Token,
            0 => Shape::Unit,
            1 => parts.remove(0),
            _ => Shape::Tuple(parts),
        }
    }

    fn of_call(
        &self,
        callee: Callee,
        given: &mut dyn Iterator<Item = Option<&Argument>>,
        rule: RuleId,
    ) -> Shape {
        let given = given.map(|argument| {
            Some(match argument? {
                Argument::Symbol(expr) => self.of(expr, rule),
                Argument::Partial {
                    callee, arguments, ..
                } => self.of_call(*callee, &mut arguments.iter().map(Option::as_ref), rule),
                Argument::Code(_) | Argument::CodeParameter { .. } => Shape::Unit,
            })
        });
        match callee {
            Callee::Rule(called) => Shape::Call(called, given.collect()),
            Callee::Parameter(index) => {
                let holes = match self.stripped.library.rules[rule].parameters[index].kind {
                    ParameterKind::Macro { arity } => arity,
                    _ => 0,
                };
                Shape::Parameter(index, vec![None; holes]).apply(given.collect())
            }
        }
    }

    /// Turns each `Call` outside a `Parameter` into its type. `None` if that does not end.
    pub(super) fn expand(&self, shape: &Shape) -> Option<Shape> {
        self.expand_with(shape, &mut { FUEL })
    }

    fn expand_with(&self, shape: &Shape, fuel: &mut usize) -> Option<Shape> {
        *fuel = fuel.checked_sub(1)?;
        let (rule, given) = match shape {
            Shape::Call(rule, given) => (*rule, given),
            Shape::Parameter(..) => return Some(shape.clone()),
            _ => return shape.try_map(&mut |part| self.expand_with(part, fuel)),
        };
        if let Some(container) = self.stripped.containers.get(&rule) {
            let arguments = given.iter().flatten().cloned().collect();
            return self.expand_with(&container.of(arguments), fuel);
        }
        let mut arguments = Vec::new();
        for generic in self.generics.get(&rule).into_iter().flatten() {
            let argument = substitute(generic, given, fuel)?;
            arguments.push(self.expand_with(&argument, fuel)?);
        }
        Some(Shape::Node(rule, arguments))
    }
}

fn substitute(shape: &Shape, arguments: &[Option<Shape>], fuel: &mut usize) -> Option<Shape> {
    *fuel = fuel.checked_sub(1)?;
    match shape.try_map(&mut |part| substitute(part, arguments, fuel))? {
        Shape::Parameter(index, filling) => match &arguments[index] {
            Some(argument) => Some(copy(argument, fuel)?.apply(filling)),
            // Arguments of the wrong kind are reported when the macro is expanded.
            None => Some(Shape::Unit),
        },
        other => Some(other),
    }
}

/// A clone that is paid for, since each substitution can double a shape.
fn copy(shape: &Shape, fuel: &mut usize) -> Option<Shape> {
    *fuel = fuel.checked_sub(1)?;
    shape.try_map(&mut |part| copy(part, fuel))
}
