//! Copies operands into the order in which the micro-kernel reads them.
//!
//! Packing encodes the infinities and pads the edges with ε, so the inner loop has no special case.

use fearless_simd::Simd;

use crate::kernel::memory::grid::Grid;
use crate::kernel::simd::lanes::{Lane, Pack, Wide};
use crate::kernel::simd::rule::{Encoder, Rule};

/// The rows by which a prefetch runs ahead.
const AHEAD: usize = 12;
/// The rows up to which a panel is copied before a prefetch could help.
const LONG_PANEL: usize = 64;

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

/// Encodes `source` into the start of `target`.
#[inline(always)]
pub(in crate::kernel) fn line<S: Simd, T: Lane>(
    simd: S,
    rule: Rule,
    source: &[T],
    target: &mut [T],
) {
    copy::<Wide<S, T>>(simd, rule.encoder(), source, target);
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
        || {
            let ((rows, columns), lanes) = (source.shape(), Wide::<S, T>::LEN);
            if !source.t().has_rows() || rows < lanes || columns < lanes {
                for i in 0..rows {
                    for j in 0..columns {
                        target[i * stride + j] = encoder.one(*source.at(i, j));
                    }
                }
                return;
            }
            // The last square of each side overlaps the one before it.
            for left in (0..columns).step_by(lanes).map(|left| left.min(columns - lanes)) {
                let ahead = (left + lanes).min(columns)..columns.min(left + 2 * lanes);
                if rows <= 4 * lanes {
                    source.t().block(ahead, 0..rows).prefetch();
                }
                for top in (0..rows).step_by(lanes).map(|top| top.min(rows - lanes)) {
                    let square = source.block(top..top + lanes, left..left + lanes).t();
                    transpose::<Wide<S, T>>(
                        simd,
                        encoder,
                        square,
                        stride,
                        &mut target[top * stride + left..],
                    );
                }
            }
        },
    );
}

/// Transposes a square whose rows are one vector each, by a perfect shuffle for each bit of an index.
#[inline(always)]
fn transpose<P: Pack>(
    token: P::Token,
    encoder: Encoder<P::Lane>,
    square: Grid<P::Lane>,
    stride: usize,
    target: &mut [P::Lane],
) {
    const MAX_LANES: usize = 32;
    let mut lines = [P::splat(token, P::Lane::ZERO); MAX_LANES];
    for i in 0..P::LEN {
        lines[i] = encoder.apply(token, P::load(token, square.row(i)));
    }
    for _ in 0..const { P::LEN.ilog2() } {
        let mut shuffled = lines;
        for i in 0..P::LEN / 2 {
            (shuffled[2 * i], shuffled[2 * i + 1]) = lines[i].interleave(lines[i + P::LEN / 2]);
        }
        lines = shuffled;
    }
    for i in 0..P::LEN {
        lines[i].store(&mut target[i * stride..]);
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
    if b.has_rows() && n == width {
        for (p, line) in (0..depth).zip(panels.chunks_exact_mut(width)) {
            // The processor foresees only long rows by itself.
            if depth > LONG_PANEL && p + AHEAD < depth {
                b.block(p + AHEAD..p + AHEAD + 1, 0..width).prefetch();
            }
            copy::<Wide<S, T>>(simd, encoder, &b.row(p)[..width], line);
        }
    } else if b.has_rows() {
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
