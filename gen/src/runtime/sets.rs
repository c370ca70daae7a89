//! Sets of terminals, one bit for each.

#[inline(always)]
pub fn has(set: &[u64], terminal: u16) -> bool {
    // The remainder changes nothing, but spares a bounds check.
    set[usize::from(terminal / 64) % set.len()] >> (terminal % 64) & 1 == 1
}

pub fn without<Set: AsMut<[u64]>>(mut set: Set, terminals: &[u16]) -> Set {
    for terminal in terminals {
        set.as_mut()[usize::from(terminal / 64)] &= !(1 << (terminal % 64));
    }
    set
}

/// Keeps the candidates that may follow `skip`. Each narrowing is a set of skips and what may follow
/// one of them; a state whose rules all skip alike has none.
#[inline]
pub fn narrow<Set: AsRef<[u64]>>(set: &mut [u64], skip: u16, narrowings: &[(Set, Set)]) {
    if narrowings.is_empty() {
        return;
    }
    for (index, word) in set.iter_mut().enumerate() {
        let fitting = narrowings
            .iter()
            .filter(|(skips, _)| has(skips.as_ref(), skip));
        *word &= fitting.fold(0, |kept, (_, rest)| kept | rest.as_ref()[index]);
    }
}
