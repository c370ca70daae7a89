//! What lies between the last token and a place in the input.

/// Remembers how far the text after the last token is free of line breaks, so that many skips or
/// empty tokens in a row do not search it again.
#[derive(Debug, Default)]
pub struct Lines {
    last_end: usize,
    unbroken_until: usize,
}

impl Lines {
    /// 1 on the last token's line, 2 after a line break or before the first token, 4 at offset 0.
    #[inline(always)]
    pub fn before(&mut self, bytes: &[u8], last_end: usize, at: usize) -> u8 {
        match at {
            0 => 4,
            _ => 1 + u8::from(self.is_broken(bytes, last_end, at)),
        }
    }

    /// Whether no token comes before `at` on its line.
    #[inline(always)]
    pub fn is_broken(&mut self, bytes: &[u8], last_end: usize, at: usize) -> bool {
        if last_end == 0 || at == last_end {
            return last_end == 0;
        }
        matches!(bytes.get(last_end), Some(b'\n' | b'\r'))
            || at - last_end > 1 && self.search(bytes, last_end, at)
    }

    #[inline(never)]
    fn search(&mut self, bytes: &[u8], last_end: usize, end: usize) -> bool {
        let is_known = self.last_end == last_end;
        let mut at = if is_known {
            self.unbroken_until
        } else {
            last_end
        };
        while at < end {
            match bytes.get(at..end) {
                Some([b'\n' | b'\r', ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..]) => break,
                // Bytes may be skipped one by one, so the rest of a break can still follow.
                Some([0xE2] | [0xE2, 0x80]) => {
                    (self.last_end, self.unbroken_until) = (last_end, at);
                    return false;
                }
                _ => at += 1,
            }
        }
        (self.last_end, self.unbroken_until) = (last_end, at);
        at < end
    }
}
