//! The micro-kernel: it accumulates a tile of C in registers, by one outer product per inner index.
//!
//! It is the only part of the cache-blocked product that is compiled for each rule.

use std::ops::Range;

use fearless_simd::Simd;

use crate::kernel::memory::grid::GridMut;
use crate::kernel::simd::accumulator::Accumulator;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};

/// The length of the inner index that one pass covers.
pub(super) const DEPTH: usize = 256;
/// The most rows in a tile.
pub(super) const MAX_ROWS: usize = 5;
/// The most numbers in a row of a tile.
pub(super) const MAX_WIDTH: usize = 128;

/// Joins packed rows of A times a packed panel of B, over some inner indices, into a whole tile.
type Run<S, T> = fn(S, &[[T; DEPTH]], &[T], Range<usize>, GridMut<T>);

/// A micro-kernel, and the shape of the tile of C that it keeps in registers.
pub(in crate::kernel) struct Tile<S, T> {
    pub(in crate::kernel) rows: usize,
    pub(in crate::kernel) run: Run<S, T>,
}

impl<S: Simd, T: Lane> Tile<S, T> {
    const HAS_32_REGISTERS: bool = size_of::<T::Vector<S>>() == 64;
    /// The numbers in a row.
    pub(super) const WIDTH: usize = Wide::<S, T>::LEN * if Self::HAS_32_REGISTERS { 4 } else { 2 };

    pub(in crate::kernel) fn of(rule: Rule) -> Self {
        with_fixed!(rule, [Sum, Bottleneck, Residual] and products of T, R => Self::of_fixed::<R>())
    }

    /// AVX-512 has 32 registers and the others are given 16. On AVX2 a fifth row spares loads. On
    /// AVX-512 only the fused float sum, whose latency is longest, gains from one.
    fn of_fixed<R: Fixed>() -> Self {
        if const { size_of::<T::Vector<S>>() == 32 && R::RULE.commutes() } {
            Self::shaped::<R, MAX_ROWS, 2>()
        } else if const { !Self::HAS_32_REGISTERS } {
            Self::shaped::<R, 4, 2>()
        } else if const { T::SENTINELS.is_none() && matches!(R::RULE.term, Term::Sum) } {
            Self::shaped::<R, MAX_ROWS, 4>()
        } else {
            Self::shaped::<R, 4, 4>()
        }
    }

    fn shaped<R: Fixed, const ROWS: usize, const VECTORS: usize>() -> Self {
        let run: Run<S, T> = |simd, rows, panel, span, c| {
            let rows = rows.first_chunk().expect("the rows fill a tile");
            simd.vectorize(
                #[inline(always)]
                || run::<S, T, R, ROWS, VECTORS>(simd, rows, panel, span, c),
            );
        };
        Self { rows: ROWS, run }
    }
}

#[inline(always)]
fn run<S: Simd, T: Lane, R: Fixed, const ROWS: usize, const VECTORS: usize>(
    simd: S,
    rows: &[[T; DEPTH]; ROWS],
    panel: &[T],
    span: Range<usize>,
    mut c: GridMut<T>,
) {
    let (lanes, accumulator) = (Wide::<S, T>::LEN, Accumulator::<S, T, R>::new(simd));
    let mut sums = [[accumulator.start(); VECTORS]; ROWS];
    // Slices of one length leave no check of bounds in the loop.
    let (depth, width) = (span.len(), VECTORS * lanes);
    let mut factors: [&[T]; ROWS] = [&[]; ROWS];
    for i in 0..ROWS {
        factors[i] = &rows[i][span.start..][..depth];
    }
    for (p, line) in (0..depth).zip(panel[span.start * width..].chunks_exact(width)) {
        let mut b = [accumulator.start(); VECTORS];
        for v in 0..VECTORS {
            b[v] = accumulator.biased(Pack::load(simd, &line[v * lanes..]));
        }
        for i in 0..ROWS {
            let a = Wide::<S, T>::splat(simd, factors[i][p]);
            for v in 0..VECTORS {
                sums[i][v] = accumulator.update_fused(sums[i][v], (a, b[v]));
            }
        }
    }
    for i in 0..ROWS {
        let row = &mut c.row(i)[..width];
        for v in 0..VECTORS {
            R::RULE.merge(simd, accumulator.finish(sums[i][v]), &mut row[v * lanes..]);
        }
    }
}
