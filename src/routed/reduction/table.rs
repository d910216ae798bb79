//! An ordered map from numbers, whose tree is compiled once for all kinds of value.

use std::collections::BTreeMap;
use std::ops::Index;

#[derive(Clone, Debug)]
pub(in crate::routed) struct Table<V> {
    /// The slot of each key.
    order: BTreeMap<usize, usize>,
    slots: Vec<(usize, V)>,
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Self { order: BTreeMap::new(), slots: Vec::new() }
    }
}

impl<V> Table<V> {
    pub(in crate::routed) fn len(&self) -> usize {
        self.slots.len()
    }

    pub(in crate::routed) fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    pub(in crate::routed) fn contains_key(&self, key: &usize) -> bool {
        self.order.contains_key(key)
    }

    pub(in crate::routed) fn get(&self, key: &usize) -> Option<&V> {
        Some(&self.slots[*self.order.get(key)?].1)
    }

    pub(in crate::routed) fn get_mut(&mut self, key: &usize) -> Option<&mut V> {
        Some(&mut self.slots[*self.order.get(key)?].1)
    }

    pub(in crate::routed) fn insert(&mut self, key: usize, value: V) {
        let slot = *self.order.entry(key).or_insert(self.slots.len());
        match self.slots.get_mut(slot) {
            Some((_, old)) => *old = value,
            None => self.slots.push((key, value)),
        }
    }

    pub(in crate::routed) fn remove(&mut self, key: &usize) -> Option<V> {
        let slot = self.order.remove(key)?;
        let (_, value) = self.slots.swap_remove(slot);
        if let Some(&(moved, _)) = self.slots.get(slot) {
            self.order.insert(moved, slot);
        }
        Some(value)
    }

    /// By rising key, as are `values` and `iter`.
    pub(in crate::routed) fn keys(&self) -> impl Iterator<Item = &usize> + Clone {
        self.order.keys()
    }

    pub(in crate::routed) fn values(&self) -> impl Iterator<Item = &V> + Clone {
        self.order.values().map(|&slot| &self.slots[slot].1)
    }

    pub(in crate::routed) fn iter(&self) -> impl Iterator<Item = (&usize, &V)> + Clone {
        self.order.iter().map(|(key, &slot)| (key, &self.slots[slot].1))
    }

    /// In any order.
    pub(super) fn into_entries(self) -> Vec<(usize, V)> {
        self.slots
    }
}

impl<V> FromIterator<(usize, V)> for Table<V> {
    fn from_iter<I: IntoIterator<Item = (usize, V)>>(entries: I) -> Self {
        let mut table = Self::default();
        for (key, value) in entries {
            table.insert(key, value);
        }
        table
    }
}

impl<V> Index<&usize> for Table<V> {
    type Output = V;

    fn index(&self, key: &usize) -> &V {
        self.get(key).expect("the key is in the table")
    }
}

#[test]
fn it_is_a_tree_map() {
    let (mut table, mut tree) = (Table::default(), BTreeMap::new());
    let mut rng = fastrand::Rng::with_seed(1);
    for value in 0..500 {
        let key = rng.usize(..20);
        if rng.bool() {
            table.insert(key, value);
            tree.insert(key, value);
        } else {
            assert_eq!(table.remove(&key), tree.remove(&key));
        }
        assert!(table.iter().eq(&tree) && table.len() == tree.len());
    }
}
