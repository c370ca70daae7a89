//! Counts what was drawn, so that a property cannot pass by meeting only easy cases.

use std::collections::BTreeMap;

/// Shares of fewer cases than this mean little.
const SMALLEST_SAMPLE: usize = 16;

#[derive(Default)]
pub(super) struct Census {
    counts: BTreeMap<&'static str, usize>,
}

impl Census {
    pub(super) fn count(&mut self, what: &'static str) {
        self.count_if(true, what);
    }

    pub(super) fn count_if(&mut self, holds: bool, what: &'static str) {
        *self.counts.entry(what).or_default() += usize::from(holds);
    }

    pub(super) fn get(&self, what: &str) -> usize {
        self.counts.get(what).copied().unwrap_or(0)
    }

    /// Prints the counts, and demands that each of `shares` reaches its percentage of `whole`.
    pub(super) fn demand(&self, whole: &str, shares: &[(&str, usize)]) {
        for (what, count) in &self.counts {
            println!("{count:>9} {what}");
        }
        let total = self.get(whole);
        assert!(total > 0, "no {whole}");
        for &(what, percent) in shares {
            let count = self.get(what);
            assert!(
                total < SMALLEST_SAMPLE || count >= total * percent / 100,
                "only {count} {what} among {total} {whole}"
            );
        }
    }
}
