//! What all typed trees share: tokens, and the ways through whatever can hold a node.

pub use core::{convert::Infallible, ops::Range, option::Option};

pub use super::alloc::{boxed::Box, vec::Vec};
use super::{Text, Visitor};

/// A token, and its place in the input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Token<'input> {
    /// What it matched.
    pub text: &'input Text,
    /// In bytes.
    pub span: Range<usize>,
}

/// A node, a token, or an option, list, box or tuple of them.
pub trait Visitable<'input>: Sized + 'input {
    /// Calls the visitor's method for this node, or for each node that this holds.
    fn accept(&'input self, visitor: &mut (impl Visitor<'input> + ?Sized)) {
        self.walk(visitor);
    }

    /// Has each part `accept` the visitor, from left to right.
    fn walk(&'input self, _visitor: &mut (impl Visitor<'input> + ?Sized)) {}

    /// Drops this, but leaves what it has on the heap to the pile.
    #[doc(hidden)]
    fn take_apart(self, _pile: &mut Pile<'input>) {}
}

type Job<'input> = Box<dyn FnOnce(&mut Pile<'input>) + 'input>;

#[doc(hidden)]
pub struct Pile<'input>(Vec<Job<'input>>);

/// Drops a tree of any depth. Plain `drop` takes stack for each level.
pub fn discard<'input>(tree: impl Visitable<'input>) {
    let mut pile = Pile(Vec::new());
    tree.take_apart(&mut pile);
    while let Some(job) = pile.0.pop() {
        job(&mut pile);
    }
}

impl<'input> Visitable<'input> for Token<'input> {
    fn accept(&'input self, visitor: &mut (impl Visitor<'input> + ?Sized)) {
        visitor.visit_token(self);
    }
}

impl Visitable<'_> for () {}

impl Visitable<'_> for Infallible {}

impl Visitable<'_> for Range<usize> {}

impl<'input, T: Visitable<'input>> Visitable<'input> for Option<T> {
    fn walk(&'input self, visitor: &mut (impl Visitor<'input> + ?Sized)) {
        if let Some(inner) = self {
            inner.accept(visitor);
        }
    }

    fn take_apart(self, pile: &mut Pile<'input>) {
        if let Some(inner) = self {
            inner.take_apart(pile);
        }
    }
}

// Methods are found here before they are found on the node inside, so they mean what its own do.
impl<'input, T: Visitable<'input>> Visitable<'input> for Box<T> {
    fn accept(&'input self, visitor: &mut (impl Visitor<'input> + ?Sized)) {
        T::accept(self, visitor);
    }

    fn walk(&'input self, visitor: &mut (impl Visitor<'input> + ?Sized)) {
        T::walk(self, visitor);
    }

    fn take_apart(self, pile: &mut Pile<'input>) {
        pile.0.push(Box::new(|pile| T::take_apart(*self, pile)));
    }
}

impl<'input, T: Visitable<'input>> Visitable<'input> for Vec<T> {
    fn walk(&'input self, visitor: &mut (impl Visitor<'input> + ?Sized)) {
        for element in self {
            element.accept(visitor);
        }
    }

    fn take_apart(self, pile: &mut Pile<'input>) {
        if !self.is_empty() {
            pile.0.push(Box::new(|pile| {
                for element in self {
                    element.take_apart(pile);
                }
            }));
        }
    }
}

macro_rules! tuples {
    ($last:ident) => {};
    ($first:ident $($rest:ident)+) => {
        #[allow(non_snake_case)]
        impl<'input, $first: Visitable<'input>, $($rest: Visitable<'input>),+> Visitable<'input>
            for ($first, $($rest),+)
        {
            fn walk(&'input self, visitor: &mut (impl Visitor<'input> + ?Sized)) {
                let ($first, $($rest),+) = self;
                $first.accept(visitor);
                $($rest.accept(visitor);)+
            }

            fn take_apart(self, pile: &mut Pile<'input>) {
                let ($first, $($rest),+) = self;
                $first.take_apart(pile);
                $($rest.take_apart(pile);)+
            }
        }

        tuples!($($rest)+);
    };
}

tuples!(A B C D E F G H I J K L);
