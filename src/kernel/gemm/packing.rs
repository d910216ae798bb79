//! Copies operands into the order in which the micro-kernel reads them.
//!
//! Packing encodes the infinities and pads the edges with ε, so the inner loop has no special case.

use fearless_simd::Simd;

use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Encoder, Rule};

#[inline(always)]
fn copy<P: Pack>(
    token: P::Token,
    encoder: Encoder<P::Lane>,
    source: &[P::Lane],
    target: &mut [P::Lane],
) {
    let (whole, target) = (source.len() - source.len() % P::LEN, &mut target[..source.len()]);
    for (packed, entries) in target.chunks_exact_mut(P::LEN).zip(source.chunks_exact(P::LEN)) {
        encoder.apply(token, P::load(token, entries)).store(packed);
    }
    for (packed, &entry) in target[whole..].iter_mut().zip(&source[whole..]) {
        *packed = encoder.one(entry);
    }
}

/// Puts entry (i, j) at `i·stride + j`, for a `source` whose rows are not slices.
///
/// The loop is long, so all callers share one copy of it.
#[inline(never)]
pub(in crate::kernel) fn gather<S: Simd, T: Lane>(
    simd: S,
    encoder: Encoder<T>,
    source: Grid<T>,
    stride: usize,
    target: &mut [T],
) {
    simd.vectorize(
        #[inline(always)]
        || by_streams(encoder, source, stride, target),
    );
}

#[inline(always)]
fn by_streams<T: Lane>(encoder: Encoder<T>, source: Grid<T>, stride: usize, target: &mut [T]) {
    const STREAMS: usize = 8;
    let (rows, columns) = source.shape();
    let whole = if source.t().has_rows() { columns - columns % STREAMS } else { 0 };
    for first in (0..whole).step_by(STREAMS) {
        let mut streams: [&[T]; STREAMS] = [&[]; STREAMS];
        for (j, stream) in streams.iter_mut().enumerate() {
            *stream = &source.t().row(first + j)[..rows];
        }
        for i in 0..rows {
            let mut entries = [T::default(); STREAMS];
            for j in 0..STREAMS {
                entries[j] = encoder.one(streams[j][i]);
            }
            target[i * stride + first..][..STREAMS].copy_from_slice(&entries);
        }
    }
    for i in 0..rows {
        for j in whole..columns {
            target[i * stride + j] = encoder.one(*source.at(i, j));
        }
    }
}

/// Fills the start of each of `rows`. The results of those past the edge of `a` are never stored.
#[inline(always)]
pub(in crate::kernel) fn rows<S: Simd, T: Lane, const LENGTH: usize>(
    simd: S,
    rule: Rule,
    a: Grid<T>,
    rows: &mut [[T; LENGTH]],
) {
    let ((height, depth), encoder) = (a.shape(), rule.encoder());
    if a.has_rows() {
        for (i, row) in rows[..height].iter_mut().enumerate() {
            copy::<Wide<S, T>>(simd, encoder, a.row(i), row);
        }
    } else {
        gather(simd, encoder, a, LENGTH, rows.as_flattened_mut());
    }
    for row in &mut rows[height..] {
        row[..depth].fill(rule.encoded(rule.neutral()));
    }
}

/// Lays `b` out as panels of `width` columns, each row by row.
#[inline(always)]
pub(in crate::kernel) fn panels<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    b: Grid<T>,
    width: usize,
    panels: &mut [T],
) {
    let ((depth, n), encoder) = (b.shape(), rule.encoder());
    if n % width != 0 {
        panels[n / width * width * depth..][..width * depth].fill(rule.encoded(rule.neutral()));
    }
    if b.has_rows() {
        for p in 0..depth {
            let pieces = b.row(p).chunks_exact(width);
            let rest = pieces.remainder();
            for (index, piece) in pieces.enumerate() {
                copy::<Wide<S, T>>(
                    simd,
                    encoder,
                    piece,
                    &mut panels[(index * depth + p) * width..][..width],
                );
            }
            if !rest.is_empty() {
                copy::<Wide<S, T>>(
                    simd,
                    encoder,
                    rest,
                    &mut panels[(n / width * depth + p) * width..],
                );
            }
        }
    } else {
        for (start, panel) in (0..n).step_by(width).zip(panels.chunks_exact_mut(depth * width)) {
            gather(simd, encoder, b.block(0..depth, start..n.min(start + width)), width, panel);
        }
    }
}
