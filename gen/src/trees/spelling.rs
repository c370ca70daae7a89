//! Shapes as types: as Rust text, and as the later stages take them.

use super::model::Model;
use super::shapes::{Shape, Shapes};
use crate::resolve::{Rule, Type, TypePiece, WrittenType, WrittenTypeId};
use crate::util::IdVec;

impl Model {
    /// An expanded shape as Rust, where `home` is the path to the tree's module.
    pub(super) fn spell(
        &self,
        shape: &Shape,
        home: &str,
        generic: &dyn Fn(&Shape) -> String,
    ) -> String {
        let parts = shape.parts().iter();
        let mut parts: Vec<_> = parts.map(|part| self.spell(part, home, generic)).collect();
        match shape {
            Shape::Unit | Shape::Call(..) => "()".into(),
            Shape::Token => format!("{home}Token<'input>"),
            Shape::Span => format!("{home}support::Range<usize>"),
            Shape::Never => format!("{home}support::Infallible"),
            Shape::Option(_) => format!("{home}support::Option<{}>", parts[0]),
            Shape::List(_) => format!("{home}support::Vec<{}>", parts[0]),
            Shape::Boxed(_) => format!("{home}support::Box<{}>", parts[0]),
            Shape::Tuple(_) => format!("({})", parts.join(", ")),
            Shape::Parameter(..) => generic(shape),
            Shape::Node(rule, _) => {
                let node = &self.nodes[self.places[rule]];
                if node.borrows {
                    parts.insert(0, "'input".into());
                }
                match parts.is_empty() {
                    true => format!("{home}{}", node.name),
                    false => format!("{home}{}<{}>", node.name, parts.join(", ")),
                }
            }
        }
    }

    /// An expanded shape as a type that `rule` could have written.
    pub(super) fn written(
        &self,
        shape: &Shape,
        rule: &Rule,
        shapes: &Shapes,
        table: &mut IdVec<WrittenTypeId, WrittenType>,
    ) -> Option<Type> {
        if let Shape::Parameter(index, given) = shape {
            let mut types = Vec::new();
            for argument in given {
                let argument = argument.as_ref().filter(|argument| !argument.is_macro())?;
                types.push(self.written(&shapes.expand(argument)?, rule, shapes, table)?);
            }
            return Some(match types.is_empty() {
                true => Type::Parameter(*index),
                false => Type::Applied(*index, types),
            });
        }
        let mut generics = Vec::new();
        shape.collect_generics(&mut generics);
        let hole = |generic: &Shape| {
            let place = generics.iter().position(|known| known == generic);
            format!("${}$", place.unwrap_or_default())
        };
        let text = self.spell(shape, "super::tree::", &hole);
        let pieces = text.split('$').map(|piece| match piece.parse() {
            Ok(hole) => TypePiece::Hole(hole),
            Err(_) => TypePiece::Text(piece.into()),
        });
        let id = table.push(WrittenType {
            span: rule.span,
            pieces: pieces.clone().collect(),
            key: pieces.collect(),
        });
        let holes = generics.iter();
        let holes = holes.map(|generic| self.written(generic, rule, shapes, table));
        Some(Type::Written(id, holes.collect::<Option<_>>()?))
    }
}
