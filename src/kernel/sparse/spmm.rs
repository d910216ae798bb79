//! A sparse matrix times a dense one (SpMM): row i of C is the ⊕ of aᵢₖ ⊗ (row k of B).
//!
//! On machine numbers a few vectors of C stay in registers while the row of A is read. The rows of B
//! come in no order that the processor could foresee, so they are prefetched.

use std::ops::Range;

use fearless_simd::{Level, Simd};

use super::laws::Laws;
use super::rows::{Output, Rows, in_bands};
use crate::Result;
use crate::kernel::memory::slices::prefetch;
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Pack, Short, Single, Wide};
use crate::kernel::simd::rule::Fixed;

/// The bytes of B that are on their way to the cache at any time.
const BYTES_AHEAD: usize = 4096;

/// A dense factor, row by row.
pub(super) type Dense<'a, T> = (&'a [T], usize);

/// Term by term, under any laws.
pub(super) fn product<L: Laws>(
    laws: L,
    a: Rows<L::Entry>,
    (b, width): Dense<L::Entry>,
    c: Output<L::Entry>,
) -> Result<()> {
    in_bands(a, width, c, &|rows, mut c| {
        let mut sums = vec![laws.empty(); width];
        for (place, i) in rows.enumerate() {
            for (k, entry) in a.row(i) {
                for (sum, other) in sums.iter_mut().zip(&b[k as usize * width..][..width]) {
                    laws.join(sum, laws.term(entry, other, k)?)?;
                }
            }
            for (j, sum) in sums.iter_mut().enumerate() {
                laws.store(std::mem::replace(sum, laws.empty()), &mut c, place * width + j)?;
            }
        }
        Ok(())
    })
}

/// Under the laws of [`Numbers`](super::laws::Numbers).
pub(super) fn vectorised<T: Lane, R: Fixed>(
    level: Level,
    a: Rows<T>,
    b: Dense<T>,
    c: Output<T>,
) -> Result<()> {
    in_bands(a, b.1, c, &|rows, c| {
        if b.1 < 4 {
            by_numbers::<T, R>(a, rows, b, c);
        } else {
            on_modern!(level, simd => band::<_, T, R>(simd, a, rows, b, c), else by_numbers::<T, R>(a, rows, b, c));
        }
        Ok(())
    })
}

/// Rows that fill no vector. One copy serves all instruction sets.
#[inline(never)]
fn by_numbers<T: Lane, R: Fixed>(a: Rows<T>, rows: Range<usize>, b: Dense<T>, c: Output<T>) {
    by_blocks::<Single<T>, R, 3>((), a, rows, b, c);
}

#[inline(always)]
fn band<S: Simd, T: Lane, R: Fixed>(
    simd: S,
    a: Rows<T>,
    rows: Range<usize>,
    b: Dense<T>,
    c: Output<T>,
) {
    let lanes = Wide::<S, T>::LEN;
    if b.1 > 2 * lanes {
        by_blocks::<Wide<S, T>, R, 4>(simd, a, rows, b, c);
    } else if b.1 >= lanes {
        by_blocks::<Wide<S, T>, R, 2>(simd, a, rows, b, c);
    } else if const { Wide::<S, T>::LEN > 2 * Short::<S, T>::LEN } {
        by_blocks::<Short<S, T>, R, 4>(simd, a, rows, b, c);
    } else if const { Wide::<S, T>::LEN > Short::<S, T>::LEN } {
        by_blocks::<Short<S, T>, R, 2>(simd, a, rows, b, c);
    }
}

/// The vectors at the end of a row overlap those before, since joining a term twice changes nothing.
#[inline(always)]
fn by_blocks<P: Pack, R: Fixed, const VECTORS: usize>(
    token: P::Token,
    a: Rows<P::Lane>,
    rows: Range<usize>,
    (b, width): Dense<P::Lane>,
    c: Output<P::Lane>,
) {
    let (rule, block, line) = (R::RULE, VECTORS * P::LEN, 64 / size_of::<P::Lane>());
    let ahead = BYTES_AHEAD / (width.min(block).max(line) * size_of::<P::Lane>());
    for (i, target) in rows.zip(c.entries.chunks_exact_mut(width)) {
        for left in (0..width).step_by(block) {
            let mut offsets = [0; VECTORS];
            for v in 0..VECTORS {
                offsets[v] = (left + v * P::LEN).min(width - P::LEN);
            }
            let mut sums = [P::splat(token, rule.neutral()); VECTORS];
            for position in a.span(i) {
                if P::LEN > 1
                    && let Some(&later) = a.indices.get(position + ahead)
                {
                    let start = later as usize * width + left;
                    for offset in (0..block).step_by(line).chain([block - 1]) {
                        prefetch(b, start + offset.min(width - left - 1));
                    }
                }
                let entry = P::splat(token, a.entries[position]);
                let others = &b[a.indices[position] as usize * width..][..width];
                for v in 0..VECTORS {
                    let other = rule.encode(token, P::load(token, &others[offsets[v]..]));
                    sums[v] = rule.join(rule.term(token, entry, other), sums[v]);
                }
            }
            for v in 0..VECTORS {
                if c.accumulates {
                    rule.merge(token, sums[v], &mut target[offsets[v]..]);
                } else {
                    rule.decode(token, sums[v]).store(&mut target[offsets[v]..]);
                }
            }
        }
    }
}
