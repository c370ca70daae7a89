//! What must hold around a match for it to count.

use super::alphabet::{Alphabet, ClassId, ClassSet};
use super::compile::Compiler;
use super::dfa::step;
use super::expr::ExprId;
use super::limits;
use super::lower::{Outcome, Test};
use crate::diagnostic::{Diagnostic, Kind, Span};
use crate::util::{Id, define_id};

define_id!(GuardId);

/// The guard of a match that always counts.
pub(crate) const ALWAYS: GuardId = GuardId(0);

/// What can come before a match: a token on the same line, a line break, or nothing at all.
pub(crate) const SAME_LINE: u8 = 1;
pub(crate) const LINE_BREAK: u8 = 2;
pub(crate) const START: u8 = 4;
pub(crate) const ANYWHERE: u8 = SAME_LINE | LINE_BREAK | START;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guard {
    /// For each class that can follow, `Alphabet::end` included, what may come before.
    pub holds: Vec<u8>,
    /// States of `Machine::probes`. The match is off if what follows leads one of them to `FOUND`.
    pub probes: Vec<usize>,
}

impl Guard {
    pub(super) fn always(alphabet: &Alphabet) -> Self {
        Self {
            holds: vec![ANYWHERE; alphabet.len() + 1],
            probes: Vec::new(),
        }
    }

    pub(super) fn of(test: &Test, compiler: &mut Compiler) -> Outcome<Self> {
        Ok(Self {
            holds: evaluate(test, compiler)?,
            probes: Vec::new(),
        })
    }

    /// What may come before, for some following character.
    pub(crate) fn befores(&self) -> u8 {
        self.holds.iter().fold(0, |all, befores| all | befores)
    }

    /// What may come before, whatever follows.
    pub(crate) fn sure_befores(&self) -> u8 {
        let start = if self.probes.is_empty() { ANYWHERE } else { 0 };
        self.holds.iter().fold(start, |all, befores| all & befores)
    }

    pub(crate) fn reads_before(&self) -> bool {
        let mut holds = self.holds.iter();
        holds.any(|&befores| befores != 0 && befores != ANYWHERE)
    }

    pub(crate) fn reads_lines(&self) -> bool {
        let mut holds = self.holds.iter();
        holds.any(|&befores| (befores & SAME_LINE == 0) != (befores & LINE_BREAK == 0))
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let mut pairs = self.holds.iter().zip(&other.holds);
        pairs.any(|(own, others)| own & others != 0)
    }

    pub(super) fn implies(&self, other: &Self) -> bool {
        let mut pairs = self.holds.iter().zip(&other.holds);
        pairs.all(|(own, others)| own & !others == 0)
    }
}

fn evaluate(test: &Test, compiler: &mut Compiler) -> Outcome<Vec<u8>> {
    let end = compiler.alphabet.end();
    let only_if = |holds: bool| if holds { ANYWHERE } else { 0 };
    let mut join = |parts: &[Test], neutral: u8, join: fn(u8, u8) -> u8| -> Outcome<Vec<u8>> {
        let mut holds = vec![neutral; end + 1];
        for part in parts {
            for (all, one) in holds.iter_mut().zip(evaluate(part, compiler)?) {
                *all = join(*all, one);
            }
        }
        Ok(holds)
    };
    Ok(match test {
        Test::Start => vec![START; end + 1],
        Test::LineBreak => vec![START | LINE_BREAK; end + 1],
        Test::End => (0..=end).map(|class| only_if(class == end)).collect(),
        Test::All(parts) => join(parts, ANYWHERE, |all, one| all & one)?,
        Test::Any(parts) => join(parts, 0, |all, one| all | one)?,
        Test::Not(inner) => join(std::slice::from_ref(inner), ANYWHERE, |all, one| all & !one)?,
        Test::Next(pattern, span) => {
            let classes = first_classes(*pattern, *span, compiler)?;
            let holds = |class| only_if(classes.contains(ClassId::new(class)));
            (0..=end).map(holds).collect()
        }
    })
}

/// The characters that match the pattern of a `next`, which one character must decide.
fn first_classes(pattern: ExprId, span: Span, compiler: &mut Compiler) -> Outcome<ClassSet> {
    let dfa = compiler.dfa(pattern);
    let dfa = dfa.map_err(|_| limits::one_pattern("a condition", span))?;
    let row = &dfa.rows[0];
    if dfa.accepts(0) || row.iter().any(|edge| !dfa.accepts(edge.target)) {
        let fault = match dfa.accepts(0) {
            true => "this matches the empty text",
            false => "one character cannot tell whether this matches",
        };
        let diagnostic = Diagnostic::new(Kind::Pattern, "`next` looks at one character");
        let help = "give it single characters, as in `next(\"}\" | r\"[0-9]\")`, or `!next(\"}\")`";
        return Err(Box::new(diagnostic.label(span, fault).help(help)));
    }
    let classes = (0..compiler.alphabet.len()).filter(|&class| step(row, class).is_some());
    Ok(compiler.alphabet.set_of(classes))
}
