//! Quick ways over a run of bytes that keep the scanner in one state.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const TOPS: u64 = ONES << 7;

/// The end of the run of bytes from `at` that `stays` accepts.
#[inline(always)]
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
#[inline(always)]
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

/// The place of the first byte from `at` that is one of `stops`, less than `floor` (at most 0x80),
/// or not ASCII if `ascii_only`; or else the end. It reads eight bytes at a time.
#[inline(always)]
pub fn run_until<const N: usize>(
    bytes: &[u8],
    mut at: usize,
    stops: [u8; N],
    floor: u8,
    ascii_only: bool,
) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        // A subtraction sets the top bit of each byte that is too small. Its borrow can spoil only
        // later bytes, and only the first hit counts.
        let word = u64::from_le_bytes(*chunk);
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
            return at + hits.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    run_while(bytes, at, |byte| {
        byte >= floor && (byte < 0x80 || !ascii_only) && stops.iter().all(|&stop| stop != byte)
    })
}
