//! The Rust types of values. Types that are plainly the same have one id, and so one value stack.

use super::TermId;
use crate::resolve::{Grammar, Input, Library, TypePiece, WrittenTypeId};
use crate::util::{Id, IdVec, Map, define_id};

/// A longer key stands in others by its id, because nested macros can double it at each level.
const KEY_LIMIT: usize = 200;

define_id!(TyId);

#[derive(Clone, Debug)]
pub(crate) enum Ty {
    Unit,
    /// `&'input str`, or `&'input [u8]`. In a derived tree, what stands for a token.
    Text,
    Option(TyId),
    Vec(TyId),
    Tuple(Vec<TyId>),
    Written(WrittenTypeId, Vec<TyId>),
    /// The type of a `Term::Placeholder`: a generic parameter of a macro's functions.
    Generic(TermId),
}

#[derive(Debug, Default)]
pub(crate) struct Types {
    types: IdVec<TyId, Ty>,
    keys: IdVec<TyId, String>,
    is_generic: IdVec<TyId, bool>,
    sizes: IdVec<TyId, usize>,
    by_key: Map<String, TyId>,
}

impl Types {
    pub(crate) const UNIT: TyId = TyId(0);
    pub(crate) const TEXT: TyId = TyId(1);

    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut types = Self::default();
        let text = match grammar.input {
            Input::Bytes => "&'input[u8]",
            Input::Text | Input::Tokens(_) => "&'input str",
        };
        types.add(Ty::Unit, "()".into(), 1);
        types.add(Ty::Text, text.into(), 1);
        types
    }

    pub(crate) fn get(&self, ty: TyId) -> &Ty {
        &self.types[ty]
    }

    pub(crate) fn is_generic(&self, ty: TyId) -> bool {
        self.is_generic[ty]
    }

    /// How many types it names when it is written out in full.
    pub(super) fn size(&self, ty: TyId) -> usize {
        self.sizes[ty]
    }

    pub(super) fn intern(&mut self, ty: Ty, library: &Library) -> TyId {
        let key = match &ty {
            Ty::Unit => return Self::UNIT,
            Ty::Text => return Self::TEXT,
            Ty::Option(inner) => format!("Option<{}>", self.keys[*inner]),
            Ty::Vec(inner) => format!("Vec<{}>", self.keys[*inner]),
            Ty::Generic(term) => format!("${}", term.index()),
            Ty::Tuple(fields) => {
                let fields: Vec<_> = fields.iter().map(|&field| &self.keys[field][..]).collect();
                format!("({})", fields.join(","))
            }
            Ty::Written(written, holes) => {
                let pieces = library.types[*written].key.iter().map(|piece| match piece {
                    TypePiece::Text(text) => text,
                    TypePiece::Hole(hole) => &self.keys[holes[*hole]],
                    TypePiece::ElidedLifetime => "'_ ",
                });
                pieces.collect()
            }
        };
        if let Some(&known) = self.by_key.get(&key) {
            return known;
        }
        let mut mentioned = ty.parts().to_vec();
        if let Ty::Written(written, holes) = &ty {
            let pieces = library.types[*written].pieces.iter();
            let filled = pieces.filter_map(|piece| match piece {
                TypePiece::Hole(hole) => Some(holes[*hole]),
                TypePiece::Text(_) | TypePiece::ElidedLifetime => None,
            });
            mentioned = filled.collect();
        }
        let sizes = mentioned.iter().map(|&part| self.sizes[part]);
        let size = sizes.fold(1, usize::saturating_add);
        self.add(ty, key, size)
    }

    fn add(&mut self, ty: Ty, key: String, size: usize) -> TyId {
        self.sizes.push(size);
        let has_generic_part = ty.parts().iter().any(|&part| self.is_generic[part]);
        self.is_generic
            .push(has_generic_part || matches!(ty, Ty::Generic(_)));
        let id = self.types.push(ty);
        self.keys.push(match key.len() {
            0..=KEY_LIMIT => key.clone(),
            _ => format!("#{}", id.index()),
        });
        self.by_key.insert(key, id);
        id
    }

    /// Adds the generic parameters that `ty` mentions to `found`.
    pub(super) fn collect_generics(&self, ty: TyId, found: &mut Vec<TyId>) {
        let mut seen = crate::util::Set::default();
        let mut open = vec![ty];
        while let Some(ty) = open.pop() {
            if !self.is_generic[ty] || !seen.insert(ty) {
                continue;
            }
            if matches!(self.types[ty], Ty::Generic(_)) && !found.contains(&ty) {
                found.push(ty);
            }
            open.extend(self.types[ty].parts());
        }
    }
}

impl Ty {
    pub(crate) fn parts(&self) -> &[TyId] {
        match self {
            Ty::Unit | Ty::Text | Ty::Generic(_) => &[],
            Ty::Option(inner) | Ty::Vec(inner) => std::slice::from_ref(inner),
            Ty::Tuple(parts) | Ty::Written(_, parts) => parts,
        }
    }
}
