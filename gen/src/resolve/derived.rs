//! What `trees` adds to its copy of the library: nodes that stand in for the actions.

// Without the feature, nothing makes these.
#![cfg_attr(not(feature = "trees"), allow(dead_code))]

use super::{Library, RuleId, TokenId};
pub(crate) use crate::syntax::TreeKind;
use crate::util::{IdVec, Map, define_id};

define_id!(ConstructorId);

impl ConstructorId {
    /// In a lossless tree, strings its parts together without a node around them.
    pub(crate) const JOIN: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(crate) struct DerivedTree {
    pub kind: TreeKind,
    /// The items of the output's `mod tree`.
    pub rust: String,
    pub constructors: IdVec<ConstructorId, Constructor>,
    /// By rule, arm and alternative. The others keep their actions.
    pub of_alternative: Map<(RuleId, usize, usize), ConstructorId>,
    /// The variant of `Kind` for each token of a lossless tree.
    pub token_kinds: Map<TokenId, String>,
    /// The inline macros that stand for groups with choices, one argument for each.
    pub choices: Vec<RuleId>,
}

/// An expression that makes a node.
#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    /// The items that are fields. A lossless node takes all items.
    pub positions: Vec<usize>,
    /// The text around the fields and then the span, or around a lossless node's list of parts.
    pub pieces: Vec<String>,
}

impl Library {
    pub(crate) fn tree_kind(&self) -> Option<TreeKind> {
        self.tree.as_ref().map(|tree| tree.kind)
    }

    pub(crate) fn is_lossless(&self) -> bool {
        self.tree_kind() == Some(TreeKind::Lossless)
    }

    pub(crate) fn constructor(
        &self,
        alternative: (RuleId, usize, usize),
    ) -> Option<(ConstructorId, &Constructor)> {
        let tree = self.tree.as_ref()?;
        let id = *tree.of_alternative.get(&alternative)?;
        Some((id, &tree.constructors[id]))
    }

    pub(crate) fn is_choice(&self, rule: RuleId) -> bool {
        let tree = self.tree.as_ref();
        tree.is_some_and(|tree| tree.choices.contains(&rule))
    }
}
