//! A transformation as data. The generator writes it out with `Debug`, which gives Rust.
//!
//! A *sort* is what a node can stand for: a token, a rule with its arguments, a group, an option or
//! a repetition. A *shape* is one alternative of a sort.

use core::fmt;
use core::ops::{Deref, Range};

use super::alloc::vec::Vec;

/// Built by the generator, or read from a `static` of its output.
#[derive(Clone)]
pub enum List<T: 'static> {
    Static { items: &'static [T] },
    Owned(Vec<T>),
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Static { items } => items,
            Self::Owned(items) => items,
        }
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Owned(items.into_iter().collect())
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Static { items: &[")?;
        for (index, item) in self.iter().enumerate() {
            let ends_line = core::mem::needs_drop::<T>() || index % 20 == 19;
            write!(f, "{item:?},{}", if ends_line { "\n" } else { "" })?;
        }
        f.write_str("] }")
    }
}

/// Terminals, one bit for each.
pub type Bits = List<u64>;
/// UTF-8.
pub type Text = List<u8>;

#[derive(Debug)]
pub struct Program {
    pub languages: List<Language>,
    /// Each reads what the one before has printed.
    pub stages: List<Stage>,
}

#[derive(Debug)]
pub struct Language {
    pub lexicon: Lexicon,
    pub table: Table,
    pub arm_bits: u32,
    pub lengths: List<usize>,
    pub names: List<&'static str>,
    pub stack_limit: u64,
    pub candidates: List<Candidates>,
    pub candidates_of: List<u32>,
    /// For each reduction, what it is under each instance.
    pub readings: List<List<Reading>>,
    /// The shapes of each sort.
    pub sorts: List<Range<usize>>,
    pub shapes: List<Shape>,
    /// The sort and the instance of each entry point.
    pub entries: List<(usize, u32)>,
}

/// The arrays of `scan_tables::Tables`, and what else a scan needs.
#[derive(Clone, Debug)]
pub struct Lexicon {
    pub byte_classes: List<u16>,
    pub wide_firsts: List<u32>,
    pub wide_classes: List<u16>,
    pub end_class: usize,
    pub found: u16,
    pub states: List<[u32; 4]>,
    pub cells: List<[u16; 2]>,
    pub rows: List<u16>,
    pub lists: List<u16>,
    pub accepts: List<[u32; 3]>,
    pub holds: List<u8>,
    pub skips: Bits,
    pub nameable: Bits,
    /// Winners first, each with what may come before it for each next class.
    pub inserted: List<(u16, List<u8>)>,
}

#[derive(Debug)]
pub enum Table {
    Matrix {
        width: usize,
        cells: List<u64>,
    },
    Combs {
        offsets: List<u64>,
        terminals: List<u64>,
        actions: List<u64>,
        defaults: List<u64>,
        goto_offsets: List<u64>,
        gotos: List<u64>,
    },
}

#[derive(Debug)]
pub struct Candidates {
    pub all: Bits,
    pub doubtful: Bits,
    pub doubtful_if_inserting: Bits,
    pub narrowings: List<(Bits, Bits)>,
}

impl AsRef<[u64]> for Bits {
    fn as_ref(&self) -> &[u64] {
        self
    }
}

#[derive(Debug)]
pub struct Reading {
    pub instance: u32,
    pub moves: List<Move>,
}

/// What a production holds, in the order of a walk from its root.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Which shape the next sort that has several takes.
    Choose(usize),
    Terminal,
    Instance(u32),
}

#[derive(Debug)]
pub struct Shape {
    pub sort: usize,
    pub children: List<usize>,
    pub terminal: Option<u16>,
    /// Whether the parser reduces it by itself, and not as a part of its parent.
    pub is_rule: bool,
    pub is_list: bool,
    /// A token's precedence level or that of a `#[prec]`; 0 is none.
    pub level: usize,
    /// The terminals refused in front of a child, or at the end.
    pub guards: List<(usize, Bits)>,
    pub contests: List<Contest>,
    /// For an inserted token alone: the sibling shape that is one literal, and that literal.
    pub spelled: Option<(usize, Text)>,
}

/// How precedence has settled a shape's conflicts when it has this level.
#[derive(Debug)]
pub struct Contest {
    pub level: usize,
    /// The parser does not finish the shape in front of these.
    pub loses: Bits,
    /// The parser does not go on with the shape's last child at these.
    pub beats: Bits,
}

#[derive(Debug)]
pub struct Stage {
    pub source: usize,
    pub target: usize,
    pub transformers: List<Transformer>,
    /// For each sort of the target, code with one parameter, or none.
    pub brackets: List<List<Op>>,
    /// For each entry point of the source, its transformer and the target's entry point.
    pub entries: List<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub enum Transformer {
    /// One case for each shape of its sort.
    OfRule {
        cases: List<Case>,
    },
    OfToken {
        shape: usize,
        spelling: Spelling,
    },
}

#[derive(Clone, Debug)]
pub struct Case {
    pub is_copy: bool,
    pub code: List<Op>,
}

/// A step of a stack machine over the target's trees.
#[derive(Clone, Debug)]
pub enum Op {
    Call {
        transformer: usize,
        child: usize,
        arguments: usize,
    },
    Parameter(usize),
    /// A copy of this place of the stack.
    Local(usize),
    Leaf(usize, Text, Hint),
    Branch(usize),
    /// Puts the top value into a gap.
    Plug(Hint),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spacing {
    #[default]
    Tight,
    Space,
    Line,
}

/// What came before a token or a gap where it was written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hint {
    pub spacing: Spacing,
    /// That of its line, in columns.
    pub indent: u16,
}

impl Hint {
    /// The hint for what follows `skipped`, which follows something with this hint.
    pub fn after(self, skipped: &[u8]) -> Self {
        let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let Some(last_break) = skipped.iter().rposition(is_break) else {
            let spacing = match skipped {
                [] => Spacing::Tight,
                _ => Spacing::Space,
            };
            return Self { spacing, ..self };
        };
        let widths = skipped[last_break + 1..]
            .iter()
            .map_while(|byte| match byte {
                b' ' => Some(1),
                b'\t' => Some(4),
                _ => None,
            });
        Self {
            spacing: Spacing::Line,
            indent: widths.fold(0, u16::saturating_add),
        }
    }
}

/// What a token transformer does to a text. Without cases it keeps it.
#[derive(Clone, Debug)]
pub struct Spelling {
    pub cases: List<TokenCase>,
    /// Longest first.
    pub replacements: List<(Text, Text)>,
}

/// `prefix body suffix => before body after`
#[derive(Clone, Debug)]
pub struct TokenCase {
    pub prefix: Text,
    pub has_body: bool,
    pub suffix: Text,
    pub before: Text,
    pub keeps_body: bool,
    pub after: Text,
}

impl Spelling {
    pub fn apply(&self, text: &[u8]) -> Vec<u8> {
        let matched = self.cases.iter().find_map(|case| {
            let rest = text.strip_prefix(&*case.prefix)?;
            let body = rest.strip_suffix(&*case.suffix)?;
            (case.has_body || body.is_empty()).then_some((case, body))
        });
        let Some((case, mut body)) = matched else {
            return text.to_vec();
        };
        let mut output = case.before.to_vec();
        while case.keeps_body && !body.is_empty() {
            let mut replacements = self.replacements.iter();
            let (length, new) = match replacements.find(|(old, _)| body.starts_with(old)) {
                Some((old, new)) => (old.len(), &**new),
                None => (1, &body[..1]),
            };
            output.extend_from_slice(new);
            body = &body[length..];
        }
        output.extend_from_slice(&case.after);
        output
    }
}
