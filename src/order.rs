//! Sorting that is compiled once.
//!
//! The standard library copies its whole sort for each closure, and for each iterator that is collected
//! into a tree. Loops whose time goes into sorting call it directly, and all others come here.

use std::cmp::Ordering;

/// Stable sorts of a slice.
pub(crate) trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Works out each key once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let sources = sorted(self.len(), &|a, b| compare(&self[a], &self[b]));
        arrange(sources, &mut |a, b| self.swap(a, b));
    }

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let sources = sorted(keys.len(), &|a, b| keys[a].cmp(&keys[b]));
        arrange(sources, &mut |a, b| self.swap(a, b));
    }
}

/// For each position, the one whose item belongs there.
fn sorted(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    sources
}

/// Moves the items there, cycle by cycle.
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut at = first;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == first {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}

/// `collect` for a `BTreeMap` or a `BTreeSet`, item by item.
pub(crate) trait IntoTree: Iterator + Sized {
    fn into_tree<Tree: Default + Extend<Self::Item>>(self) -> Tree {
        let mut tree = Tree::default();
        tree.extend(self);
        tree
    }
}

impl<I: Iterator> IntoTree for I {}

#[test]
fn it_sorts_as_the_standard_library_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    for count in 0..60 {
        let mut items = Vec::from_iter((0..count).map(|index| (rng.u8(..9), index)));
        let (mut by_key, mut compared) = (items.clone(), items.clone());
        items.sort_by_key(|item| item.0);
        by_key.order_by_key(|item| item.0);
        compared.order_by(|a, b| a.0.cmp(&b.0));
        assert_eq!([&by_key, &compared], [&items; 2]);
    }
}
