//! How values are made: the user's Rust as functions, and each production's use of them.

use super::{Calls, InstanceId, Origin, Terminal, TyId};
use crate::diagnostic::Span;
use crate::resolve::{Action, Code, ConstructorId, RuleId, TokenId};
use crate::util::{IdVec, Interner, Map, define_id};

define_id!(FunctionId);
define_id!(BuildId);
define_id!(RecipeId);
define_id!(CodeCallId);

#[derive(Debug, Default)]
pub(crate) struct Semantics<'a> {
    /// For every arm and code argument of the user's files, reachable or not.
    pub functions: IdVec<FunctionId, Function<'a>>,
    pub code_calls: Interner<CodeCallId, Call>,
    pub builds: Interner<BuildId, Build>,
    pub recipes: IdVec<RecipeId, Recipe>,
    /// The tokens whose value some production uses, and its type. No other is pushed.
    pub read_tokens: Map<TokenId, TyId>,
}

/// One Rust function, generic over what its macro's parameters yield.
#[derive(Debug)]
pub(crate) struct Function<'a> {
    pub rule: RuleId,
    /// Its file decides the Rust scope.
    pub span: Span,
    /// Each is a `Ty::Generic`.
    pub generics: Vec<TyId>,
    pub bounds: Option<Rust<'a>>,
    pub callbacks: Vec<Callback>,
    /// A pattern and a type for each value that it is given.
    pub inputs: Vec<(String, TyId)>,
    /// The names that its bindings and code parameters take.
    pub own_names: Vec<String>,
    pub output: TyId,
    pub body: Body<'a>,
}

impl Function<'_> {
    pub(crate) fn action(&self) -> Option<&Action> {
        match self.body {
            Body::Action(action, _) => Some(action),
            Body::Identity | Body::Code(_) => None,
        }
    }

    /// Whether the action means what the parser supplies under this name.
    pub(crate) fn asks_for(&self, name: &str) -> bool {
        let is_hidden = self.own_names.iter().any(|own| own == name);
        !is_hidden
            && self
                .action()
                .is_some_and(|action| action.code.mentions(name))
    }

    /// For the action itself, or for its error.
    pub(crate) fn needs_span(&self) -> bool {
        self.asks_for("span") || self.action().is_some_and(|action| action.is_fallible)
    }
}

/// A code parameter that a function calls.
#[derive(Debug)]
pub(crate) struct Callback {
    pub parameter: usize,
    pub inputs: Vec<TyId>,
    pub output: TyId,
}

#[derive(Debug)]
pub(crate) enum Body<'a> {
    Action(&'a Action, Rust<'a>),
    /// Returns its input, so that rustc compares a default value with the rule's type.
    Identity,
    /// Calls a code argument with its inputs.
    Code(Rust<'a>),
}

/// The user's code, with the type for each of its `CodePiece::Type`s.
#[derive(Debug)]
pub(crate) struct Rust<'a> {
    pub code: &'a Code,
    pub types: Vec<TyId>,
}

/// A function as one instance uses it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub function: FunctionId,
    pub generics: Vec<TyId>,
    pub callbacks: Vec<CodeCallId>,
}

/// Makes one value from the last few.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Build {
    pub inputs: Vec<Operand>,
    pub output: TyId,
    pub make: Make,
    pub span: Span,
    /// The written alternative that this completes, unless it is a group or a repetition.
    pub origin: Option<Origin>,
    /// For a macro or a group, where the types that it works on were chosen.
    pub calls: Option<Calls>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Symbol(Child),
    /// The output of another `Build`.
    Built(TyId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Child {
    Terminal(Terminal),
    Instance(InstanceId),
}

/// Positions are among the inputs. `None` is a guard, whose value is `()`.
pub(crate) type Positions = Vec<Option<usize>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Make {
    /// `()`, one value, or a tuple. `check` is a function with `Body::Identity`.
    Default {
        positions: Positions,
        check: Option<Call>,
    },
    Action {
        positions: Positions,
        call: Call,
    },
    /// A node of a derived tree.
    Node {
        positions: Positions,
        constructor: ConstructorId,
    },
    Some,
    None,
    EmptyList,
    NewList,
    /// The first input, with the second pushed on.
    Append,
}

impl Make {
    pub(crate) const UNIT: Self = Make::Default {
        positions: Vec::new(),
        check: None,
    };
}

/// What a production does with its symbols, inlined rules and groups included, in postfix order.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub instance: InstanceId,
    pub children: Vec<Child>,
    pub steps: Vec<Step>,
    /// It is one piece of an alternative that was cut into tails. Only the steps of all pieces
    /// together make a value.
    pub is_piece: bool,
    /// The branch that it takes at each choice, after how many children.
    #[cfg_attr(not(feature = "transform"), allow(dead_code))]
    pub branches: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// The next child.
    Take,
    Build(BuildId),
}
