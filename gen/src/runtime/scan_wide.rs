//! Characters beyond ASCII.

/// The length of the character that starts with `lead`, which is not ASCII.
#[inline(always)]
pub fn width(lead: u8) -> usize {
    lead.leading_ones() as usize
}

/// The class and the length of the character at `at`, which is not ASCII. `firsts` holds the first
/// character of each run of one class.
#[cold]
#[inline(never)]
pub fn wide_class(firsts: &[u32], classes: &[u16], bytes: &[u8], at: usize) -> (u16, usize) {
    let width = width(bytes[at]);
    let mut code = u32::from(bytes[at] & (0x7F >> width));
    for byte in &bytes[at + 1..at + width] {
        code = (code << 6) | u32::from(byte & 0x3F);
    }
    (
        classes[firsts.partition_point(|&first| first <= code) - 1],
        width,
    )
}
