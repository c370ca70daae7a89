//! A hash map over `Set`, so that all maps with one type of key share its code.

use std::borrow::Borrow;
use std::hash::Hash;
use std::iter::Zip;
use std::ops::Index;
use std::{slice, vec};

use super::Set;

/// The entries stay in order of insertion, until one is removed.
#[derive(Clone, Debug)]
pub(crate) struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

pub(crate) struct Entry<'m, K, V> {
    map: &'m mut Map<K, V>,
    key: K,
}

// The standard map's methods, whether or not a stage needs each in this configuration.
#[allow(dead_code)]
impl<K, V> Map<K, V> {
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub(crate) fn clear(&mut self) {
        *self = Self::default();
    }

    pub(crate) fn iter(&self) -> Zip<slice::Iter<'_, K>, slice::Iter<'_, V>> {
        self.keys.iter().zip(self.values.iter())
    }

    pub(crate) fn keys(&self) -> slice::Iter<'_, K> {
        self.keys.iter()
    }

    pub(crate) fn values(&self) -> slice::Iter<'_, V> {
        self.values.iter()
    }

    pub(crate) fn values_mut(&mut self) -> slice::IterMut<'_, V> {
        self.values.iter_mut()
    }

    pub(crate) fn into_values(self) -> vec::IntoIter<V> {
        self.values.into_iter()
    }

    pub(crate) fn contains_key<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    pub(crate) fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.keys.position(key) {
            Ok(position) => Some(&self.values.as_slice()[position]),
            Err(_) => None,
        }
    }

    pub(crate) fn get_mut<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        match self.keys.position(key) {
            Ok(position) => Some(&mut self.values.as_mut_slice()[position]),
            Err(_) => None,
        }
    }

    pub(crate) fn remove<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        Some(self.values.swap_remove(self.keys.swap_remove(key)?))
    }

    /// Returns the key's earlier value.
    pub(crate) fn insert(&mut self, key: K, value: V) -> Option<V>
    where
        K: Eq + Hash,
    {
        match self.keys.position(&key) {
            Ok(position) => Some(std::mem::replace(&mut self.values[position], value)),
            Err(hash) => {
                self.keys.push(key, hash);
                self.values.push(value);
                None
            }
        }
    }

    pub(crate) fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { map: self, key }
    }
}

impl<'m, K: Eq + Hash, V> Entry<'m, K, V> {
    pub(crate) fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'m mut V {
        let Map { keys, values } = self.map;
        let position = match keys.position(&self.key) {
            Ok(position) => position,
            Err(hash) => {
                values.push(make(&self.key));
                keys.push(self.key, hash);
                values.len() - 1
            }
        };
        &mut values.as_mut_slice()[position]
    }

    pub(crate) fn or_insert_with(self, make: impl FnOnce() -> V) -> &'m mut V {
        self.or_insert_with_key(|_| make())
    }

    pub(crate) fn or_insert(self, value: V) -> &'m mut V {
        self.or_insert_with_key(|_| value)
    }

    pub(crate) fn or_default(self) -> &'m mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self {
            keys: Set::default(),
            values: Vec::new(),
        }
    }
}

impl<K: Borrow<Q>, Q: Eq + Hash + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Eq + Hash, V> Extend<(K, V)> for Map<K, V> {
    fn extend<Pairs: IntoIterator<Item = (K, V)>>(&mut self, pairs: Pairs) {
        for (key, value) in pairs {
            self.insert(key, value);
        }
    }
}

impl<K: Eq + Hash, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<Pairs: IntoIterator<Item = (K, V)>>(pairs: Pairs) -> Self {
        let mut map = Self::default();
        map.extend(pairs);
        map
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = Zip<vec::IntoIter<K>, vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter().zip(self.values)
    }
}

impl<'m, K, V> IntoIterator for &'m Map<K, V> {
    type Item = (&'m K, &'m V);
    type IntoIter = Zip<slice::Iter<'m, K>, slice::Iter<'m, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::Map;

    /// Equal hashes, so that chains grow long.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Crowded(usize);

    impl std::hash::Hash for Crowded {
        fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
            hasher.write_usize(self.0 / 4);
        }
    }

    #[test]
    fn it_behaves_like_the_standard_map() {
        let (mut ours, mut standard) = (Map::default(), BTreeMap::new());
        for step in 0..5000usize {
            let key = Crowded(step * step / 7 % 211);
            match step % 5 {
                0 | 1 => assert_eq!(ours.insert(key, step), standard.insert(key, step)),
                2 => assert_eq!(ours.remove(&key), standard.remove(&key)),
                3 => assert_eq!(
                    ours.entry(key).or_default(),
                    standard.entry(key).or_default()
                ),
                _ => assert_eq!(ours.get(&key), standard.get(&key)),
            }
            assert_eq!(ours.len(), standard.len());
        }
        assert_eq!(BTreeMap::from_iter(ours), standard);
    }
}
