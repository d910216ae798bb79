//! Two ways to put the columns of a row's terms in order: a rank sort for a few, and a bit set for many.
//! Marks only tell them apart.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd};

use super::rows::Rows;
use crate::kernel::memory::slices::prefetch;
use crate::kernel::simd::isa::on_any;

/// The low bits of a key, which number the terms of a short row. The others hold the column.
pub(super) const TERM_BITS: u32 = 7;
pub(super) const SHORT_ROW: usize = 1 << TERM_BITS;
/// The most columns for which a key is a positive `i32`.
pub(super) const KEYED_COLUMNS: usize = 1 << (31 - TERM_BITS);

pub(super) type Keys = [i32; SHORT_ROW];

/// Sorts the first `count` keys, which are distinct. A key's place is the number of smaller ones.
/// That is quadratic, but it runs on vectors and has no branch to mispredict.
pub(super) fn rank_sort(level: Level, keys: &Keys, count: usize, sorted: &mut Keys) {
    on_any!(level, simd => by_ranks(simd, keys, count, sorted));
}

#[inline(always)]
fn by_ranks<S: Simd>(simd: S, keys: &Keys, count: usize, sorted: &mut Keys) {
    const VECTORS: usize = 2;
    let (lanes, mut ranks) = (S::i32s::LEN, [0; SHORT_ROW]);
    for first in (0..count).step_by(VECTORS * lanes) {
        let load = |v: usize| S::i32s::from_slice(simd, &keys[first + v * lanes..][..lanes]);
        let (some, mut smaller) = ([load(0), load(1)], [S::i32s::splat(simd, 0); VECTORS]);
        for &key in &keys[..count] {
            for v in 0..VECTORS {
                smaller[v] =
                    S::i32s::splat(simd, key).simd_lt(some[v]).select(smaller[v] + 1, smaller[v]);
            }
        }
        for v in 0..VECTORS {
            smaller[v].store_slice(&mut ranks[first + v * lanes..][..lanes]);
        }
    }
    for (&key, &rank) in keys[..count].iter().zip(&ranks) {
        sorted[rank as usize % SHORT_ROW] = key;
    }
}

/// A set of columns, with a bit for each and above those a bit for each word that is in use.
pub(super) struct BitSet {
    words: Vec<u64>,
    used: Vec<u64>,
}

impl BitSet {
    pub(super) fn new(columns: usize) -> Self {
        Self { words: vec![0; columns.div_ceil(64)], used: vec![0; columns.div_ceil(64 * 64)] }
    }

    /// Whether a row of so many `terms` is worth a scan of the upper bits.
    pub(super) fn suits(columns: usize, terms: usize) -> bool {
        columns / (64 * 64) <= 8 * terms
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, column: u32) {
        let word = column as usize / 64;
        self.words[word] |= 1 << (column % 64);
        self.used[word / 64] |= 1 << (word % 64);
    }

    /// Empties the set into `columns`, in ascending order. There is room for all.
    pub(super) fn drain(&mut self, columns: &mut [u32]) {
        let mut count = 0;
        for (group, used) in self.used.iter_mut().enumerate() {
            while *used != 0 {
                let word = group * 64 + used.trailing_zeros() as usize;
                let mut bits = std::mem::take(&mut self.words[word]);
                while bits != 0 {
                    columns[count] = word as u32 * 64 + bits.trailing_zeros();
                    (count, bits) = (count + 1, bits & (bits - 1));
                }
                *used &= *used - 1;
            }
        }
    }
}

/// Counts the distinct columns of one row after another. Each column has the mark of the last row that had it.
pub(super) struct Marks {
    marks: Vec<u16>,
    mark: u16,
}

impl Marks {
    pub(super) fn new(columns: usize) -> Self {
        Self { marks: vec![0; columns], mark: 0 }
    }

    /// Starts a row. The test that it gives is true the first time that it meets a column.
    #[inline(always)]
    pub(super) fn next_row(&mut self) -> impl FnMut(u32) -> bool {
        if self.mark == u16::MAX {
            self.marks.fill(0);
            self.mark = 0;
        }
        self.mark += 1;
        let (marks, mark) = (&mut self.marks[..], self.mark);
        move |column| std::mem::replace(&mut marks[column as usize], mark) != mark
    }

    #[inline(always)]
    pub(super) fn count_distinct<'a>(&mut self, lists: impl Iterator<Item = &'a [u32]>) -> usize {
        let (mut is_new, mut count) = (self.next_row(), 0);
        for list in lists {
            for &column in list {
                count += usize::from(is_new(column));
            }
        }
        count
    }
}

/// Prefetches the rows of `b` that the entries of `a` soon after row `i` will need: first where each
/// starts, and later the row itself.
#[inline(always)]
pub(super) fn look_ahead<T: 'static>(a: Rows<T>, i: usize, b: Rows<T>) {
    const AHEAD: usize = 16;
    // The rows near the diagonal are read in order, which the processor foresees.
    const NEAR: usize = 1024;
    let row = &a.indices[a.span(i)];
    if row
        .first()
        .zip(row.last())
        .is_none_or(|(&first, &last)| first as usize + NEAR > i && (last as usize) < i + NEAR)
    {
        return;
    }
    for position in a.span(i) {
        let Some(&far) = a.indices.get(position + 2 * AHEAD) else { return };
        prefetch(b.starts, far as usize);
        let start = b.starts[a.indices[position + AHEAD] as usize];
        prefetch(b.indices, start);
        prefetch(b.indices, start + 7);
        if size_of::<T>() > 0 {
            prefetch(b.entries, start);
            prefetch(b.entries, start + 7);
        }
    }
}
