//! The priority queue of Dijkstra's algorithm: a radix heap in base 256, behind a small binary heap.
//!
//! Ahuja, Mehlhorn, Orlin and Tarjan, "Faster algorithms for the shortest path problem". An item
//! waits in the bucket of the highest digit in which its rank differs from a moving limit, and changes
//! bucket two or three times in practice. Only the next few items are compared with each other.
//! Labels without a rank all stay in the binary heap.

use std::collections::BinaryHeap;

/// The items of the binary heap from which the buckets take over.
const CROWDED: usize = 96;
/// The most items that go from a bucket to the binary heap without being split further.
const FEW: usize = 24;

/// What Dijkstra's algorithm can order. The greatest label comes first.
pub(crate) trait Label: Ord + Clone {
    /// The label of a node that no path reaches, below all others.
    fn unreached() -> Self;

    /// A number that does not rise as the label does. Either all labels have one, or none.
    #[inline]
    fn rank(&self) -> Option<u64> {
        None
    }
}

/// A label and its node.
pub(super) type Item<L> = (L, usize);

pub(super) struct RadixHeap<L> {
    /// The items whose rank is at most `limit`.
    near: BinaryHeap<Item<L>>,
    limit: u64,
    /// By the place of the digit, and then by its value. They are made on first use.
    buckets: Vec<Vec<Item<L>>>,
    /// A bit for each bucket that has items.
    used: [u64; 8 * 256 / 64],
}

impl<L: Label> RadixHeap<L> {
    pub(super) fn new() -> Self {
        Self { near: BinaryHeap::new(), limit: u64::MAX, buckets: Vec::new(), used: [0; _] }
    }

    #[inline]
    pub(super) fn push(&mut self, item: Item<L>) {
        match item.0.rank() {
            Some(rank) if rank > self.limit => self.put_in_bucket(rank, item),
            _ => self.push_near(item),
        }
    }

    fn push_near(&mut self, item: Item<L>) {
        self.near.push(item);
        if self.near.len() > CROWDED
            && let Some(first) = self.near.peek().and_then(|item| item.0.rank())
            && first < self.limit
        {
            self.lower_limit(first);
        }
    }

    /// The place of the highest digit in which two ranks differ.
    #[inline]
    fn place(a: u64, b: u64) -> usize {
        ((a ^ b) | 1).ilog2() as usize / 8
    }

    #[inline]
    fn put_in_bucket(&mut self, rank: u64, item: Item<L>) {
        let place = Self::place(rank, self.limit);
        let bucket = 256 * place + usize::from((rank >> (8 * place)) as u8);
        self.used[bucket / 64] |= 1 << (bucket % 64);
        self.buckets[bucket].push(item);
    }

    /// Puts each item where it belongs under the present limit.
    fn distribute(&mut self, items: impl Iterator<Item = Item<L>>) {
        for item in items {
            match item.0.rank() {
                Some(rank) if rank > self.limit => self.put_in_bucket(rank, item),
                _ => self.near.push(item),
            }
        }
    }

    /// The buckets below the place in which the limit changes no longer hold under the new one.
    #[cold]
    fn lower_limit(&mut self, limit: u64) {
        self.buckets.resize_with(8 * 256, Vec::new);
        let mut items = std::mem::take(&mut self.near).into_vec();
        let valid = 256 * Self::place(limit, self.limit);
        while let Some(bucket) = self.first_bucket().filter(|&bucket| bucket < valid) {
            items.append(&mut self.take_bucket(bucket));
        }
        self.limit = limit;
        self.distribute(items.into_iter());
    }

    fn first_bucket(&self) -> Option<usize> {
        let word = self.used.iter().position(|&word| word != 0)?;
        Some(64 * word + self.used[word].trailing_zeros() as usize)
    }

    fn take_bucket(&mut self, bucket: usize) -> Vec<Item<L>> {
        self.used[bucket / 64] &= !(1 << (bucket % 64));
        std::mem::take(&mut self.buckets[bucket])
    }

    /// The greatest item of the binary heap. After that, [`refill`](Self::refill) brings the next ones.
    #[inline]
    pub(super) fn pop_near(&mut self) -> Option<Item<L>> {
        self.near.pop()
    }

    /// Opens the first bucket, once the binary heap is empty, and is false if there is none. Items
    /// that are no longer `valid` are dropped. `next` sees those that are about to come out, and
    /// may take them out itself.
    #[inline]
    pub(super) fn refill(
        &mut self,
        valid: impl Fn(&Item<L>) -> bool,
        next: impl FnOnce(&mut Vec<Item<L>>),
    ) -> bool {
        let Some(bucket) = self.first_bucket() else { return false };
        let (mut items, mut kept) = (self.take_bucket(bucket), 0);
        // As `retain`, without a branch.
        for index in 0..items.len() {
            items.swap(kept, index);
            kept += usize::from(valid(&items[kept]));
        }
        items.truncate(kept);
        let ranks = items.iter().filter_map(|item| item.0.rank());
        let (least, greatest) = ranks.fold((u64::MAX, 0), |(a, b), x| (a.min(x), b.max(x)));
        if items.len() > FEW && least < greatest {
            self.limit = least;
            self.distribute(items.drain(..));
        } else if !items.is_empty() {
            self.limit = greatest;
            next(&mut items);
            self.near.extend(items.drain(..));
        }
        self.buckets[bucket] = items;
        true
    }

    pub(super) fn clear(&mut self) {
        self.near.clear();
        self.limit = u64::MAX;
        while let Some(bucket) = self.first_bucket() {
            self.take_bucket(bucket);
        }
    }
}
