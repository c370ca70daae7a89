//! Helpers for the value stacks, of which there is one for each type.
//!
//! Their rare paths are `extern "C"`, which tells the compiler that they never unwind. A value that
//! might have to be dropped on unwinding is built in memory and then copied, which stalls the
//! processor and swells the code; these go from registers straight to their stack.

use super::alloc::vec::Vec;

/// A stack's first room: short inputs never need more, and allocators are quick at this size.
const FIRST_BYTES: usize = 256;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    // Unlike an `if`, the loop proves that `Vec::push` has room.
    while stack.len() == stack.capacity() {
        reserve(stack, FIRST_BYTES / size_of::<T>().max(1));
    }
    stack.push(value);
}

/// `push` for a list that the user gets, which grows as a `Vec` does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn append<T>(list: &mut Vec<T>, value: T) {
    while list.len() == list.capacity() {
        reserve(list, 1);
    }
    list.push(value);
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn top<T>(stack: &mut [T]) -> &mut T {
    match stack.last_mut() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// A list of one, with the room that its second element would claim anyway.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn list<T>(first: T) -> Vec<T> {
    let first = core::mem::ManuallyDrop::new(first);
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(core::mem::ManuallyDrop::into_inner(first));
    list
}

#[cold]
#[inline(never)]
extern "C" fn reserve<T>(stack: &mut Vec<T>, count: usize) {
    match stack.capacity() {
        0 => *stack = Vec::with_capacity(count.max(1)),
        _ => stack.reserve(1),
    }
}

#[cold]
pub extern "C" fn out_of_step() -> ! {
    unreachable!("the tables reduce only what has been pushed")
}
