//! A matrix packed for products with many vectors.
//!
//! Its rows are cut into blocks that fill one vector register or four. A block is stored column by
//! column, without the columns in which it has only ε. So a product reads memory in order, needs no
//! reduction across lanes, and takes time by the entries that a banded or sparse matrix has.

use std::ops::Range;

use fearless_simd::Level;

use crate::Carrier;
use crate::kernel::memory::grid::Grid;
use crate::kernel::memory::slices::{numbers, scalars};
use crate::kernel::range::fits;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Rule, Term};

/// The rows of the smallest block.
pub(super) const SHORT: usize = 4;
/// The vectors in a column of the largest.
pub(super) const VECTORS: usize = 4;

/// The room for a result with so many rows: a whole number of the longest vectors.
#[inline]
pub(crate) fn padded(rows: usize) -> usize {
    rows.next_multiple_of(16)
}

/// What is done with the matrix M and a vector x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// M ⊗ x.
    Product,
    /// Mᵀ \ x, where no difference rounds.
    Residual,
    /// Mᵀ \ x in max-plus or min-plus floats: the greatest y for which Mᵀ ⊗ y rounds to at most x.
    /// No finite number may be near the end of the floats' range.
    RoundedResidual,
}

/// The columns that a block stores.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Columns {
    /// Those in which it has an entry other than ε.
    Used,
    All,
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub(super) rows: Range<usize>,
    /// Its part of [`Panel::positions`].
    pub(super) columns: Range<usize>,
    /// Where its entries start.
    pub(super) start: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Panel<T> {
    /// A residual runs as a product under the dual rule, on negated entries if it is one of sums.
    rule: Rule,
    action: Action,
    blocks: Vec<Block>,
    /// For each column of each block, the position in x of the entry that it multiplies.
    positions: Vec<u32>,
    /// They are [encoded](Rule::encoded).
    entries: Vec<T>,
}

/// A panel of scalars as one of numbers.
#[derive(Clone, Copy)]
pub(super) struct Packed<'a, T> {
    pub(super) rule: Rule,
    pub(super) action: Action,
    pub(super) blocks: &'a [Block],
    pub(super) positions: &'a [u32],
    pub(super) entries: &'a [T],
}

impl<'a, T> Packed<'a, T> {
    /// The entries of a panel that has one block.
    #[inline(always)]
    pub(super) fn only_block(&self) -> &'a [T] {
        &self.entries[self.blocks[0].start..]
    }
}

impl<S: 'static> Panel<S> {
    #[inline(always)]
    pub(super) fn numbers<T: Carrier>(&self) -> Packed<'_, T> {
        let Self { rule, action, blocks, positions, entries } = self;
        Packed { rule: *rule, action: *action, blocks, positions, entries: numbers(entries) }
    }
}

impl<T: Carrier> Panel<T> {
    /// The entries are only ever read as numbers again, so it does not matter that they are encoded.
    pub(super) fn scalars<S: 'static>(self) -> Panel<S> {
        let Self { rule, action, blocks, positions, entries } = self;
        Panel { rule, action, blocks, positions, entries: scalars(entries) }
    }

    /// The `parts` stand side by side, each with the position in x of its first column. `None` if the
    /// processor or the rule has no loop, or integers are out of range.
    pub(super) fn new(
        level: Level,
        product: Rule,
        action: Action,
        columns: Columns,
        parts: &[(Grid<T>, usize)],
    ) -> Option<Self>
    where
        T: Lane,
    {
        let lanes = on_modern!(level, simd => Some(lanes_of::<_, T>(simd)), else None)?;
        let rule = match (action, product.term) {
            (Action::Product, _) => product,
            (_, Term::Sum) => product.dual(),
            (_, Term::Bottleneck) => Rule { term: Term::Residual, ..product.dual() },
            _ => return None,
        };
        let is_usable = |&(part, first): &(Grid<T>, usize)| {
            fits(level, product, part) && u32::try_from(first + part.shape().1).is_ok()
        };
        if cfg!(unoptimised) || !parts.iter().all(is_usable) {
            return None;
        }
        let epsilon = product.neutral::<T>();
        let stored = |entry: T| match rule.term {
            Term::Sum if action != Action::Product => T::ZERO - product.encoded(entry),
            _ => product.encoded(entry),
        };

        let (height, mut blocks) = (parts.first()?.0.shape().0, Vec::<Block>::new());
        let (mut positions, mut entries) = (Vec::new(), Vec::<T>::new());
        let width: usize = parts.iter().map(|(part, _)| part.shape().1).sum();
        // The entries start on a cache line.
        entries.reserve_exact(padded(height) * width + 16);
        entries.resize(entries.as_ptr().align_offset(64).min(16), epsilon);
        let mut top = 0;
        while top < height {
            let size = match height - top {
                rest if rest > (VECTORS - 1) * lanes => VECTORS * lanes,
                rest if rest > SHORT => lanes,
                _ => SHORT,
            };
            let (rows, start, first) = (top..top + size, entries.len(), positions.len());
            for &(part, offset) in parts {
                for j in 0..part.shape().1 {
                    let column =
                        rows.clone().map(|i| if i < height { *part.at(i, j) } else { epsilon });
                    if columns == Columns::All || column.clone().any(|entry| entry != epsilon) {
                        positions.push((offset + j) as u32);
                        entries.extend(column.map(stored));
                    }
                }
            }
            blocks.push(Block { rows, columns: first..positions.len(), start });
            top += size;
        }
        if entries.len() < entries.capacity() / 2 {
            entries.shrink_to_fit();
        }
        Some(Self { rule, action, blocks, positions, entries })
    }
}

fn lanes_of<S: fearless_simd::Simd, T: Lane>(_: S) -> usize {
    Wide::<S, T>::LEN.max(SHORT)
}
