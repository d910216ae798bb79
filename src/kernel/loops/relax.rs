//! The two scans of Dijkstra's algorithm on a dense matrix of costs, as a floating-point filter.
//!
//! They run on approximations, and decide only what lies outside a [`Margin`] of error. The columns
//! within it are listed, for the caller to decide exactly.

use crate::kernel::simd::isa::{level, on_any};
use crate::kernel::simd::lanes::{Lane, Pack, Single, Wide};

/// Two distances near d are told apart if they differ by relative · |d| + absolute.
#[derive(Clone, Copy)]
pub(crate) struct Margin {
    pub(crate) relative: f64,
    pub(crate) absolute: f64,
}

/// The tentative distance of each column, and the row that gave it.
pub(crate) struct Distances {
    pub(crate) lengths: Vec<f64>,
    /// As the bits of a lane.
    rows: Vec<f64>,
    /// The lanes that a scan has picked in each vector. A scan that listed them itself would spill its registers.
    picked: Vec<u8>,
}

impl Distances {
    pub(crate) fn new(columns: usize) -> Self {
        let picked = vec![0; columns.next_multiple_of(8)];
        Self { lengths: vec![f64::INFINITY; columns], rows: vec![0.0; columns], picked }
    }

    #[inline]
    pub(crate) fn row(&self, column: usize) -> usize {
        self.rows[column].to_index() as usize
    }

    #[inline]
    pub(crate) fn set(&mut self, column: usize, length: f64, row: usize) {
        (self.lengths[column], self.rows[column]) = (length, f64::from_index(row as u32));
    }

    /// Lowers each distance to cost · factor − price + `offset` where that is surely less, and lists in `close`
    /// the columns where it may be. Gives the least distance.
    pub(crate) fn relax(
        &mut self,
        (row, offset): (usize, f64),
        (costs, factor): (&[f64], f64),
        prices: &[f64],
        margin: Margin,
        close: &mut Vec<usize>,
    ) -> f64 {
        let (row, scaled) = (f64::from_index(row as u32), (costs, factor));
        if costs.len() < 8 {
            return self.relax_by::<Single<f64>>((), (row, offset), scaled, prices, margin, close);
        }
        on_any!(level(), simd => self.relax_by::<Wide<_, f64>>(simd, (row, offset), scaled, prices, margin, close))
    }

    /// The last vector overlaps the one before it, so a column may be listed against its own row.
    #[inline(always)]
    fn relax_by<P: Pack<Lane = f64>>(
        &mut self,
        token: P::Token,
        (row, offset): (f64, f64),
        (costs, factor): (&[f64], f64),
        prices: &[f64],
        Margin { relative, absolute }: Margin,
        close: &mut Vec<usize>,
    ) -> f64 {
        let (count, mut least) = (costs.len(), P::splat(token, f64::INFINITY));
        let (lengths, rows, prices) =
            (&mut self.lengths[..count], &mut self.rows[..count], &prices[..count]);
        let (zero, one) = (P::splat(token, 0.0), P::splat(token, 1.0));
        for (index, picked) in self.picked[..count.div_ceil(P::LEN)].iter_mut().enumerate() {
            let at = (index * P::LEN).min(count - P::LEN);
            let reduced = P::load(token, &costs[at..])
                .mul(P::splat(token, factor))
                .sub(P::load(token, &prices[at..]));
            let (through, known) =
                (reduced.add(P::splat(token, offset)), P::load(token, &lengths[at..]));
            let size = through.max(zero.sub(through));
            let margin = size.mul(P::splat(token, relative)).add(P::splat(token, absolute));
            let most = through.add(margin);
            let length = most.if_lt(known, through, known);
            most.if_lt(known, P::splat(token, row), P::load(token, &rows[at..]))
                .store(&mut rows[at..]);
            length.store(&mut lengths[at..]);
            least = length.min(least);
            let is_close = most.if_lt(known, zero, through.sub(margin).if_lt(known, one, zero));
            *picked = is_close.equal_lanes(one) as u8;
        }
        let least = least.reduce(false);
        self.list(P::LEN, close);
        least
    }

    /// Lists the columns whose distance is at most `limit`. One may come twice.
    pub(crate) fn within(&mut self, limit: f64, near: &mut Vec<usize>) {
        if self.lengths.len() < 8 {
            return self.within_by::<Single<f64>>((), limit, near);
        }
        on_any!(level(), simd => self.within_by::<Wide<_, f64>>(simd, limit, near));
    }

    #[inline(always)]
    fn within_by<P: Pack<Lane = f64>>(
        &mut self,
        token: P::Token,
        limit: f64,
        near: &mut Vec<usize>,
    ) {
        let (all, limit) = (&self.lengths[..], P::splat(token, limit));
        for (index, picked) in self.picked[..all.len().div_ceil(P::LEN)].iter_mut().enumerate() {
            let lengths = P::load(token, &all[(index * P::LEN).min(all.len() - P::LEN)..]);
            *picked = lengths.min(limit).equal_lanes(lengths) as u8;
        }
        self.list(P::LEN, near);
    }

    /// Lists the columns that were picked from vectors of so many `lanes`.
    #[inline(always)]
    fn list(&self, lanes: usize, columns: &mut Vec<usize>) {
        let (count, words) = (self.lengths.len(), self.picked.as_chunks().0);
        for (index, word) in words[..count.div_ceil(8 * lanes)].iter().enumerate() {
            let mut bits = u64::from_le_bytes(*word);
            while bits != 0 {
                let bit = bits.trailing_zeros() as usize;
                columns.push(((8 * index + bit / 8) * lanes).min(count - lanes) + bit % 8);
                bits &= bits - 1;
            }
        }
    }
}
