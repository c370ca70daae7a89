//! Quick ways over a run of bytes that keep the scanner in one state.
//!
//! Most test eight bytes at a time, with a sum or a difference that sets the top bit of each byte
//! that is out of range. A carry can spoil only later bytes, and only the first hit counts.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const TOPS: u64 = ONES << 7;

#[cfg_attr(not(debug_assertions), inline(always))]
fn word(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes[at..].first_chunk()?))
}

/// The end of the run of bytes from `at` that `stays` accepts.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_while(bytes: &[u8], mut at: usize, stays: impl Fn(u8) -> bool) -> usize {
    while let Some(&byte) = bytes.get(at) {
        if !stays(byte) {
            break;
        }
        at += 1;
    }
    at
}

/// The same for runs that tend to be longer, with one bounds check for eight bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn long_run_while(bytes: &[u8], mut at: usize, stays: impl Fn(u8) -> bool) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        for &byte in chunk {
            if !stays(byte) {
                return at;
            }
            at += 1;
        }
    }
    run_while(bytes, at, stays)
}

/// The same for white space, in which a byte is often repeated.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn space_run_while(bytes: &[u8], mut at: usize, stays: impl Fn(u8) -> bool) -> usize {
    while let Some(&byte) = bytes.get(at) {
        if !stays(byte) {
            break;
        }
        at += 1;
        if let Some(word) = word(bytes, at) {
            at += (word ^ (ONES * u64::from(byte))).trailing_zeros() as usize / 8;
        }
    }
    at
}

/// Cold, so that it stays a branch and the next token need not wait for its test.
#[cold]
pub fn step_back(at: usize) -> usize {
    at - 1
}

/// `run_while` for names. It passes over the letters from `first` (`a` or `A`) without a branch for
/// each, and with `any_case` over the capitals too.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn name_run_while(
    bytes: &[u8],
    mut at: usize,
    first: u8,
    any_case: bool,
    stays: impl Fn(u8) -> bool,
) -> usize {
    loop {
        if let Some(word) = word(bytes, at) {
            let word = if any_case { word | (ONES * 0x20) } else { word };
            let too_low = word.wrapping_sub(ONES * u64::from(first));
            let too_high = word.wrapping_add(ONES * u64::from(0x80 - 26 - first));
            let hits = (too_low | too_high) & TOPS;
            if hits == 0 {
                at += 8;
                continue;
            }
            at += hits.trailing_zeros() as usize / 8;
        }
        match bytes.get(at) {
            Some(&byte) if stays(byte) => at += 1,
            _ => return at,
        }
    }
}

/// The place of the first byte from `at` that is one of `stops`, less than `floor` (at most 0x80),
/// or not ASCII if `ascii_only`; or else the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_until<const N: usize>(
    bytes: &[u8],
    at: usize,
    stops: [u8; N],
    floor: u8,
    ascii_only: bool,
) -> usize {
    let mut rest = &bytes[at..];
    while let Some((&chunk, after)) = rest.split_first_chunk() {
        let word = u64::from_le_bytes(chunk);
        let mut low_hits = word.wrapping_sub(ONES * u64::from(floor));
        let mut high_hits = if ascii_only { TOPS } else { 0 };
        for stop in stops {
            let hits = (word ^ (ONES * u64::from(stop))).wrapping_sub(ONES);
            if stop < 0x80 {
                low_hits |= hits;
            } else {
                high_hits |= hits;
            }
        }
        let hits = ((low_hits & !word) | (high_hits & word)) & TOPS;
        if hits != 0 {
            return bytes.len() - rest.len() + hits.trailing_zeros() as usize / 8;
        }
        rest = after;
    }
    run_while(bytes, bytes.len() - rest.len(), |byte| {
        byte >= floor && (byte < 0x80 || !ascii_only) && stops.iter().all(|&stop| stop != byte)
    })
}
