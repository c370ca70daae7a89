//! A hash set that costs little to compile and to run unoptimised, unlike the standard one.

use std::borrow::Borrow;
use std::hash::Hash;

use super::slots::{Slots, hash_of};

/// The keys stay in order of insertion, until one is removed.
#[derive(Clone, Debug)]
pub(crate) struct Set<K> {
    keys: Vec<K>,
    slots: Slots,
}

// The standard set's methods, whether or not a stage needs each in this configuration.
#[allow(dead_code)]
impl<K> Set<K> {
    pub(crate) fn len(&self) -> usize {
        self.keys.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, K> {
        self.keys.iter()
    }

    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    pub(crate) fn contains<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.position(key).is_ok()
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool
    where
        K: Eq + Hash,
    {
        self.iter().all(|key| other.contains(key))
    }

    /// Returns whether the key is new.
    pub(crate) fn insert(&mut self, key: K) -> bool
    where
        K: Eq + Hash,
    {
        let Err(hash) = self.position(&key) else {
            return false;
        };
        self.push(key, hash);
        true
    }

    pub(crate) fn remove<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.swap_remove(key).is_some()
    }

    /// The key's position, or else its hash.
    pub(super) fn position<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Result<usize, u32>
    where
        K: Borrow<Q>,
    {
        let (keys, hash) = (self.keys.as_slice(), hash_of(key));
        match self.slots.find(hash, &|at| *keys[at].borrow() == *key) {
            Some(position) => Ok(position),
            None => Err(hash),
        }
    }

    pub(super) fn push(&mut self, key: K, hash: u32) {
        self.slots.push(hash);
        self.keys.push(key);
    }

    /// Returns the position, which the last key takes.
    pub(super) fn swap_remove<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let position = self.position(key).ok()?;
        self.slots.swap_remove(position);
        self.keys.swap_remove(position);
        Some(position)
    }
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self {
            keys: Vec::new(),
            slots: Slots::default(),
        }
    }
}

impl<K: Eq + Hash> PartialEq for Set<K> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.is_subset(other)
    }
}

impl<K: Eq + Hash> Eq for Set<K> {}

impl<K: Eq + Hash> Extend<K> for Set<K> {
    fn extend<Keys: IntoIterator<Item = K>>(&mut self, keys: Keys) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Eq + Hash> FromIterator<K> for Set<K> {
    fn from_iter<Keys: IntoIterator<Item = K>>(keys: Keys) -> Self {
        let mut set = Self::default();
        set.extend(keys);
        set
    }
}

impl<K> IntoIterator for Set<K> {
    type Item = K;
    type IntoIter = std::vec::IntoIter<K>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter()
    }
}

impl<'s, K> IntoIterator for &'s Set<K> {
    type Item = &'s K;
    type IntoIter = std::slice::Iter<'s, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
