//! Made-up hooks. The compiled scanners get a copy of this file.

use super::scan_hooks::Hooks;

#[derive(Default)]
pub struct MadeUp {
    pub narrows: bool,
    pub reached_end: bool,
}

impl Hooks for MadeUp {
    fn call(&mut self, terminal: u16, at: usize) -> Option<usize> {
        let length = (at * 7 + usize::from(terminal) * 5) % 17;
        (length < 4).then_some(length)
    }

    fn narrow(&mut self, set: &mut [u64], skip: u16) {
        if self.narrows {
            set[0] &= !(1 << (skip * 5 % 9));
        }
    }

    fn reached_end(&mut self) {
        self.reached_end = true;
    }
}
