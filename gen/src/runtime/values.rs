//! Helpers for the value stacks, of which there is one for each type.

use super::alloc::vec::Vec;

#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => out_of_step(),
    }
}

#[inline(always)]
pub fn top<T>(stack: &mut [T]) -> &mut T {
    match stack.last_mut() {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// A list of one, with the room that its second element would claim anyway.
#[inline(always)]
pub fn list<T>(first: T) -> Vec<T> {
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(first);
    list
}

#[cold]
pub fn out_of_step() -> ! {
    unreachable!("the tables reduce only what has been pushed")
}
