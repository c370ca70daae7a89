//! The part of a hash table that does not depend on its keys, and so is compiled only once.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Link {
    hash: u32,
    next: u32,
}

/// Finds positions in a vector of keys, which the owner keeps in step with it.
#[derive(Clone, Debug, Default)]
pub(super) struct Slots {
    /// The start of each bucket's chain. Their number is zero or a power of two.
    heads: Vec<u32>,
    links: Vec<Link>,
}

pub(super) fn hash_of<K: Hash + ?Sized>(key: &K) -> u32 {
    let mut hasher = FxHasher::default();
    key.hash(&mut hasher);
    let hash = hasher.finish();
    (hash ^ hash >> 32) as u32
}

impl Slots {
    pub(super) fn find(&self, hash: u32, is_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (heads, links) = (self.heads.as_slice(), self.links.as_slice());
        if heads.is_empty() {
            return None;
        }
        let mut position = heads[hash as usize & (heads.len() - 1)];
        while position != NONE {
            let link = links[position as usize];
            if link.hash == hash && is_key(position as usize) {
                return Some(position as usize);
            }
            position = link.next;
        }
        None
    }

    /// For a key that is pushed after all others.
    pub(super) fn push(&mut self, hash: u32) {
        self.links.push(Link { hash, next: NONE });
        let mut position = self.links.len() - 1;
        if position >= self.heads.len() {
            self.heads = vec![NONE; (4 * position).next_power_of_two().max(8)];
            position = 0;
        }
        let (heads, links) = (self.heads.as_mut_slice(), self.links.as_mut_slice());
        while position < links.len() {
            let head = &mut heads[links[position].hash as usize & (heads.len() - 1)];
            links[position].next = *head;
            *head = position as u32;
            position += 1;
        }
    }

    /// Goes with `Vec::swap_remove`.
    pub(super) fn swap_remove(&mut self, position: usize) {
        let last = self.links.len() - 1;
        *self.pointer_to(position) = self.links[position].next;
        if position != last {
            *self.pointer_to(last) = position as u32;
        }
        self.links.swap_remove(position);
    }

    fn pointer_to(&mut self, position: usize) -> &mut u32 {
        let bucket = self.links[position].hash as usize & (self.heads.len() - 1);
        let mut before = self.heads[bucket] as usize;
        if before == position {
            return &mut self.heads[bucket];
        }
        while self.links[before].next as usize != position {
            before = self.links[before].next as usize;
        }
        &mut self.links[before].next
    }
}
