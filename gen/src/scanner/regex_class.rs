//! The characters of a regular expression's classes.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::{self, ClassUnicodeRange, HirKind, translate::TranslatorBuilder};

use super::regex::Fault;

/// Without the Unicode flag, the characters up to U+00FF stand for bytes.
pub(super) type Class = hir::ClassUnicode;

pub(super) fn single(c: char) -> Class {
    range(c, c)
}

fn range(first: char, last: char) -> Class {
    Class::new([ClassUnicodeRange::new(first, last)])
}

/// The flags in force at a place in a regular expression.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mode {
    pub folds_case: bool,
    pub dot_is_any: bool,
    pub is_crlf: bool,
    pub is_unicode: bool,
    pub swaps_greed: bool,
}

impl Mode {
    pub(super) fn dot(self) -> Class {
        let mut excluded = Class::empty();
        if !self.dot_is_any {
            excluded.union(&single('\n'));
            excluded.union(&single(if self.is_crlf { '\r' } else { '\n' }));
        }
        self.negated_if(true, excluded)
    }

    pub(super) fn perl(self, class: &ast::ClassPerl) -> Result<Class, Fault> {
        self.named(&Ast::class_perl(class.clone()))
    }

    pub(super) fn unicode(self, class: &ast::ClassUnicode) -> Result<Class, Fault> {
        let named = self.named(&Ast::class_unicode(class.clone()))?;
        Ok(self.folded_inside(class.is_negated(), named))
    }

    pub(super) fn bracketed(self, class: &ast::ClassBracketed) -> Result<Class, Fault> {
        Ok(self.negated_if(class.negated, self.set(&class.kind)?))
    }

    /// Adds the other cases under `(?i)`. No ASCII letter is a case of a letter outside ASCII.
    pub(super) fn folded(self, class: Class) -> Class {
        if !self.folds_case {
            return class;
        }
        let ascii = range('\0', '\x7f');
        let mut narrow = class.clone();
        narrow.intersect(&ascii);
        narrow.case_fold_simple();
        narrow.intersect(&ascii);
        let mut wide = class;
        if self.is_unicode {
            wide.difference(&ascii);
            wide.case_fold_simple();
            wide.difference(&ascii);
        }
        wide.union(&narrow);
        wide
    }

    /// Folding comes before a class's own negation.
    fn folded_inside(self, is_negated: bool, class: Class) -> Class {
        if !self.folds_case {
            return class;
        }
        self.negated_if(is_negated, self.folded(self.negated_if(is_negated, class)))
    }

    fn negated_if(self, is_negated: bool, class: Class) -> Class {
        if !is_negated {
            return class;
        }
        let mut rest = range('\0', if self.is_unicode { char::MAX } else { '\u{ff}' });
        rest.difference(&class);
        rest
    }

    fn set(self, set: &ClassSet) -> Result<Class, Fault> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(operation) => operation,
        };
        let mut left = self.set(&operation.lhs)?;
        let right = self.set(&operation.rhs)?;
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Ok(left)
    }

    fn item(self, item: &ClassSetItem) -> Result<Class, Fault> {
        Ok(match item {
            ClassSetItem::Empty(_) => Class::empty(),
            ClassSetItem::Literal(literal) => self.folded(single(self.member(literal)?)),
            ClassSetItem::Range(ends) => {
                self.folded(range(self.member(&ends.start)?, self.member(&ends.end)?))
            }
            ClassSetItem::Ascii(class) => {
                let named = self.named(&Ast::class_bracketed(ast::ClassBracketed {
                    span: class.span,
                    negated: false,
                    kind: ClassSet::Item(item.clone()),
                }))?;
                self.folded_inside(class.negated, named)
            }
            ClassSetItem::Unicode(class) => self.unicode(class)?,
            ClassSetItem::Perl(class) => self.perl(class)?,
            ClassSetItem::Bracketed(class) => self.bracketed(class)?,
            ClassSetItem::Union(union) => {
                let mut ranges = Vec::new();
                for item in &union.items {
                    ranges.extend_from_slice(self.item(item)?.ranges());
                }
                Class::new(ranges)
            }
        })
    }

    fn member(self, literal: &ast::Literal) -> Result<char, Fault> {
        if self.is_unicode || literal.c.is_ascii() || literal.byte().is_some() {
            return Ok(literal.c);
        }
        let message = "a class of bytes cannot hold this character without the `(?u)` flag";
        Err(Fault::new(&literal.span, message))
    }

    /// Looks a class up in regex-syntax's tables.
    fn named(self, class: &Ast) -> Result<Class, Fault> {
        let mut builder = TranslatorBuilder::new();
        let mut translator = builder.utf8(false).unicode(self.is_unicode).build();
        let hir = translator.translate("", class);
        let hir = hir.map_err(|error| Fault::new(error.span(), error.kind()))?;
        Ok(match hir.into_kind() {
            HirKind::Class(hir::Class::Unicode(class)) => class,
            HirKind::Class(hir::Class::Bytes(class)) => {
                let ranges = class.iter();
                Class::new(ranges.map(|r| ClassUnicodeRange::new(r.start().into(), r.end().into())))
            }
            // A class of one character comes back as a literal.
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                Class::new(text.chars().map(|c| ClassUnicodeRange::new(c, c)))
            }
            _ => Class::empty(),
        })
    }
}
