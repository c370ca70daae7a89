//! White space that can be passed over before the jump on a token's first byte, which then runs
//! once for each token.

use super::Options;
use crate::scanner::{ANYWHERE, Scanner, step};
use crate::specialize::TerminalId;

pub(super) struct Space {
    pub skip: TerminalId,
    /// Its ASCII characters.
    pub bytes: Vec<u8>,
    /// Whether some character beyond ASCII means one thing after a space and another by itself.
    /// The automaton must then take over at the last space before such a character.
    pub may_go_on: bool,
}

/// The skip that holds the space, if it takes every run of its ASCII characters whatever else is a
/// candidate, and no hook can tell how such a run is divided.
pub(super) fn find(scanner: &Scanner, options: &Options) -> Option<Space> {
    let (alphabet, machine) = (&scanner.alphabet, &scanner.machine);
    let rows = &machine.dfa.rows;
    let after = |state: usize, byte: u8| step(&rows[state], alphabet.class_of(byte.into()));
    let state = after(0, b' ')?;
    let skip = machine.accepts(state).first()?.terminal;
    let is_space = |&byte: &u8| after(0, byte) == Some(state);
    let repeats = rows[state].iter().all(|edge| edge.target == state)
        && (0..0x80).all(|byte| is_space(&byte) == after(state, byte).is_some());
    let is_plain = scanner.skips.contains(skip)
        && machine.sure_befores(state, skip) == ANYWHERE
        && (rows[state].is_empty() || repeats);
    let is_unseen = !options.narrows && !options.notes_skips && scanner.functions.is_empty();
    let entrances = rows[0].iter().filter(|edge| edge.target == state);
    (is_plain && is_unseen).then(|| Space {
        skip,
        bytes: (0..0x80).filter(is_space).collect(),
        may_go_on: !rows[state].is_empty() && !entrances.eq(&rows[state]),
    })
}
