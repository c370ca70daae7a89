//! Times contenders in turns, so that whatever else the machine does hits them alike.

use std::hint::black_box;

use nix::time::{ClockId, clock_gettime};

const LEAST_ROUNDS: usize = 10;
/// The seconds that one race may use, once it has had its least rounds.
const BUDGET: f64 = 2.5;

/// Does the work once, and returns the seconds that count.
pub type Lap<'a> = &'a mut dyn FnMut() -> f64;

fn thread_seconds() -> f64 {
    let now = clock_gettime(ClockId::CLOCK_THREAD_CPUTIME_ID).expect("the thread has a clock");
    now.tv_sec() as f64 + now.tv_nsec() as f64 / 1e9
}

/// The seconds that `work` takes, without those for dropping its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let start = thread_seconds();
    let result = black_box(work());
    let seconds = thread_seconds() - start;
    drop(result);
    // A large request makes the allocator merge the freed blocks now, not in the next one's time.
    black_box(Vec::<u8>::with_capacity(1 << 20));
    seconds
}

/// The seconds for one of many calls, each too short for the clock. Dropping is included.
pub fn timed_often<T>(work: impl Fn() -> T) -> f64 {
    const CALLS: u32 = 2000;
    timed(|| (0..CALLS).for_each(|_| drop(black_box(work())))) / f64::from(CALLS)
}

/// Each contender's best lap. Noise only ever adds time.
pub fn best(contenders: &mut [Lap]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    let (start, mut rounds) = (thread_seconds(), 0);
    while rounds < LEAST_ROUNDS || thread_seconds() - start < BUDGET {
        for (lap, best) in contenders.iter_mut().zip(&mut best) {
            *best = best.min(lap());
        }
        rounds += 1;
    }
    best
}
