//! From what happens on each class of characters to the arms of a `match` on the next byte.

use crate::scanner::Alphabet;

#[derive(Clone, Debug)]
pub(super) enum Next {
    /// One of these bytes, in ascending order.
    Bytes(Vec<u8>),
    /// Any character beyond ASCII.
    Wide,
    /// A character of one of these classes, which are all beyond ASCII.
    Classes(Vec<usize>),
    End,
}

/// Outcomes are indices into a list of the caller's.
#[derive(Clone, Debug)]
pub(super) struct Split {
    pub arms: Vec<(Next, usize)>,
    pub otherwise: usize,
}

impl Split {
    /// `outcomes` has one for each class and one for the end, or `None` where the class cannot
    /// occur. An outcome that `consumes` the character needs its length, so it gets its own arms.
    pub(super) fn new(
        alphabet: &Alphabet,
        outcomes: &[Option<usize>],
        consumes: impl Fn(usize) -> bool,
    ) -> Self {
        let count = outcomes.iter().flatten().max().map_or(0, |last| last + 1);
        let mut bytes = vec![Vec::new(); count];
        for (first, last, class) in alphabet.byte_runs() {
            if let Some(outcome) = outcomes[class] {
                bytes[outcome].extend(first..=last);
            }
        }
        let mut wide = vec![Vec::new(); count];
        for class in alphabet.wide_classes() {
            if let Some(outcome) = outcomes[class] {
                wide[outcome].push(class);
            }
        }
        let at_end = outcomes[alphabet.end()].unwrap_or_default();
        let others = (0..count).filter(|&outcome| !consumes(outcome));
        let most_common = others.max_by_key(|&outcome| (bytes[outcome].len(), outcome == at_end));
        let otherwise = most_common.unwrap_or(at_end);

        let is_uniform = wide.iter().filter(|classes| !classes.is_empty()).count() == 1;
        let mut arms = Vec::new();
        let mut wide_arms = Vec::new();
        for (outcome, (mut bytes, classes)) in bytes.into_iter().zip(wide).enumerate() {
            if outcome == otherwise {
                continue;
            }
            match (classes.is_empty(), is_uniform) {
                (true, _) => {}
                (false, false) => wide_arms.push((Next::Classes(classes), outcome)),
                (false, true) if consumes(outcome) => wide_arms.push((Next::Wide, outcome)),
                (false, true) => bytes.extend(0x80..=0xFF),
            }
            if !bytes.is_empty() {
                arms.push((Next::Bytes(bytes), outcome));
            }
        }
        arms.extend(wide_arms);
        if at_end != otherwise {
            arms.push((Next::End, at_end));
        }
        Self { arms, otherwise }
    }
}
