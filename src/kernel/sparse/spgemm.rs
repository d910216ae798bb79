//! The numeric phase of sparse ⊗ sparse (SpGEMM), row by row and in about the time of its terms.
//!
//! Gustavson, "Two fast algorithms for sparse matrices: multiplication and permuted transposition".
//! A long row is summed in a dense accumulator, as there. A short one stays in the L1 cache: its
//! terms are listed, sorted by column and merged. So are all rows if B is so wide that an
//! accumulator would be larger than the result. Where many terms share a few columns, as in a
//! stencil, they are accumulated and only those columns are sorted.

use std::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::Level;

use super::columns::{
    BitSet, KEYED_COLUMNS, Keys, Marks, SHORT_ROW, TERM_BITS, look_ahead, rank_sort,
};
use super::laws::Laws;
use super::rows::{Output, Rows};
use super::symbolic::Sizes;
use crate::number::limits;
use crate::{Result, threads};

/// The pattern of a result whose [`Sizes`] are known.
pub(crate) struct Pattern<'a> {
    pub(crate) sizes: &'a Sizes,
    /// Receives the column of each entry.
    pub(crate) indices: &'a mut [u32],
    /// Set if an entry turns out to be ε, as when floats overflow.
    pub(crate) has_epsilon: &'a AtomicBool,
}

pub(super) fn product<L: Laws>(
    level: Level,
    laws: L,
    [a, b]: [Rows<L::Entry>; 2],
    Pattern { sizes, mut indices, has_epsilon }: Pattern,
    mut c: Output<L::Entry>,
) -> Result<()> {
    let may_accumulate = b.columns / 4 <= indices.len();
    let parts = sizes.bands().map(|rows| {
        let length = sizes.starts[rows.end] - sizes.starts[rows.start];
        (rows, indices.split_off_mut(..length), c.take(length))
    });
    threads::share(sizes.workers(), parts, |parts| {
        let mut scratch = Scratch::new(level, laws, [a, b]);
        for (rows, indices, mut c) in parts {
            limits::check()?;
            let mut indices = indices.expect("the bands cover each row once");
            for i in rows {
                look_ahead(a, i, b);
                let (terms, length) = (sizes.terms_of(i), sizes.starts[i + 1] - sizes.starts[i]);
                let (columns, mut row);
                ((columns, indices), row) = (indices.split_at_mut(length), c.take(length));
                let has_keys = length < SHORT_ROW && b.columns <= KEYED_COLUMNS;
                if has_keys && may_accumulate && 2 * terms > 3 * length {
                    scratch.overlapping_row(i, columns, &mut row)?;
                } else if terms <= SHORT_ROW && b.columns <= KEYED_COLUMNS {
                    scratch.short_row(i, columns, &mut row)?;
                } else if may_accumulate && BitSet::suits(b.columns, terms) {
                    scratch.accumulated_row(i, columns, &mut row)?;
                } else {
                    scratch.sorted_row(i, columns, &mut row)?;
                }
                if row.entries.iter().fold(false, |found, entry| found | laws.is_epsilon(entry)) {
                    has_epsilon.store(true, Ordering::Relaxed);
                }
            }
        }
        Ok(())
    })
}

/// One thread's memory. Each method computes row `i` into its `columns` and its `row` of entries.
struct Scratch<'a, L: Laws> {
    level: Level,
    laws: L,
    a: Rows<'a, L::Entry>,
    b: Rows<'a, L::Entry>,
    terms: [L::Sum; SHORT_ROW],
    keys: [Keys; 2],
    /// A sum for each column, made on first use.
    accumulator: Option<(Vec<L::Sum>, BitSet, Marks)>,
    /// The order that sorted the columns of the last overlapping row.
    order: Vec<u8>,
}

impl<'a, L: Laws> Scratch<'a, L> {
    fn new(level: Level, laws: L, [a, b]: [Rows<'a, L::Entry>; 2]) -> Self {
        let terms = std::array::from_fn(|_| laws.empty());
        Self {
            level,
            laws,
            a,
            b,
            terms,
            keys: [[0; SHORT_ROW]; 2],
            accumulator: None,
            order: Vec::new(),
        }
    }

    #[inline(never)]
    fn short_row(
        &mut self,
        i: usize,
        columns: &mut [u32],
        row: &mut Output<L::Entry>,
    ) -> Result<()> {
        let (laws, [keys, sorted], mut count) = (self.laws, &mut self.keys, 0);
        for (k, entry) in self.a.row(i) {
            for (j, other) in self.b.row(k as usize) {
                keys[count % SHORT_ROW] = (j << TERM_BITS | count as u32) as i32;
                self.terms[count % SHORT_ROW] = laws.term(entry, other, k)?;
                count += 1;
            }
        }
        rank_sort(self.level, keys, count, sorted);
        let term =
            |&key: &i32| (key as u32 >> TERM_BITS, self.terms[key as usize % SHORT_ROW].clone());
        merge(laws, sorted[..count].iter().map(term), columns, row)
    }

    #[inline(never)]
    fn accumulated_row(
        &mut self,
        i: usize,
        columns: &mut [u32],
        row: &mut Output<L::Entry>,
    ) -> Result<()> {
        let laws = self.laws;
        let (sums, set, _) =
            self.accumulator.get_or_insert_with(|| accumulator(laws, self.b.columns));
        for (k, entry) in self.a.row(i) {
            for (j, other) in self.b.row(k as usize) {
                laws.join(&mut sums[j as usize], laws.term(entry, other, k)?)?;
                set.insert(j);
            }
        }
        set.drain(columns);
        take(laws, sums, columns, row)
    }

    #[inline(never)]
    fn overlapping_row(
        &mut self,
        i: usize,
        columns: &mut [u32],
        row: &mut Output<L::Entry>,
    ) -> Result<()> {
        let (laws, a, b, [keys, sorted], mut count) =
            (self.laws, self.a, self.b, &mut self.keys, 0);
        let (sums, _, marks) = self.accumulator.get_or_insert_with(|| accumulator(laws, b.columns));
        let (sums, mut is_new) = (&mut sums[..], marks.next_row());
        for (k, entry) in a.row(i) {
            for (j, other) in b.row(k as usize) {
                laws.join(&mut sums[j as usize], laws.term(entry, other, k)?)?;
                keys[count % SHORT_ROW] = j as i32;
                count += usize::from(is_new(j));
            }
        }
        // The rows of a stencil meet their columns in the same order.
        let arrange = |order: &[u8], keys: &Keys, columns: &mut [u32]| {
            columns
                .iter_mut()
                .zip(order)
                .for_each(|(j, &at)| *j = keys[at as usize % SHORT_ROW] as u32);
        };
        arrange(&self.order, keys, columns);
        if self.order.len() != count || !columns.is_sorted() {
            let mut numbered = *keys;
            numbered[..count]
                .iter_mut()
                .zip(0..)
                .for_each(|(key, at)| *key = *key << TERM_BITS | at);
            rank_sort(self.level, &numbered, count, sorted);
            self.order.clear();
            self.order.extend(sorted[..count].iter().map(|&key| (key as usize % SHORT_ROW) as u8));
            arrange(&self.order, keys, columns);
        }
        take(laws, sums, columns, row)
    }

    #[inline(never)]
    fn sorted_row(&self, i: usize, columns: &mut [u32], row: &mut Output<L::Entry>) -> Result<()> {
        let (mut terms, mut keys) = (Vec::new(), Vec::new());
        for (k, entry) in self.a.row(i) {
            for (j, other) in self.b.row(k as usize) {
                keys.push((j, terms.len()));
                terms.push(self.laws.term(entry, other, k)?);
            }
        }
        keys.sort();
        merge(self.laws, keys.into_iter().map(|(j, at)| (j, terms[at].clone())), columns, row)
    }
}

fn accumulator<L: Laws>(laws: L, width: usize) -> (Vec<L::Sum>, BitSet, Marks) {
    (vec![laws.empty(); width], BitSet::new(width), Marks::new(width))
}

/// Moves the sums of these `columns` out of the accumulator.
#[inline(always)]
fn take<L: Laws>(
    laws: L,
    sums: &mut [L::Sum],
    columns: &[u32],
    row: &mut Output<L::Entry>,
) -> Result<()> {
    for (at, &j) in columns.iter().enumerate() {
        laws.store(std::mem::replace(&mut sums[j as usize], laws.empty()), row, at)?;
    }
    Ok(())
}

/// Joins the terms of each column. They come by column, and then by inner index.
#[inline(always)]
fn merge<L: Laws>(
    laws: L,
    terms: impl Iterator<Item = (u32, L::Sum)>,
    columns: &mut [u32],
    row: &mut Output<L::Entry>,
) -> Result<()> {
    let mut terms = terms.peekable();
    for (at, column) in columns.iter_mut().enumerate() {
        let (j, first) = terms.next().expect("the columns were counted");
        let mut sum = laws.empty();
        laws.join(&mut sum, first)?;
        while let Some((_, term)) = terms.next_if(|(next, _)| *next == j) {
            laws.join(&mut sum, term)?;
        }
        *column = j;
        laws.store(sum, row, at)?;
    }
    Ok(())
}
