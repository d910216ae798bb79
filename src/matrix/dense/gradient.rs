//! Reverse-mode differentiation of C = A ⊗ B in max-plus or min-plus.
//!
//! The gradient of `C[i, j]` is added to those of `A[i, p]` and `B[p, j]`, where p is its argmax.

use std::ops::AddAssign;

use ndarray::{Array2, ArrayBase, ArrayView2, Data, Ix2};
use num_traits::Zero;

use crate::kernel::memory::pages;
use crate::kernel::memory::slices::{into_rows, prefetch};
use crate::matrix::storage::dimensions::require;
use crate::memory::require_room;
use crate::{Error, Result, threads};

/// Entries below which a second thread costs more than it gives.
const WORK_PER_THREAD: usize = 1 << 16;

/// The bytes of a row of B's gradient that are gathered at a time, so that those rows stay in the cache.
const STRIP_BYTES: usize = 256;
/// The rows by which a prefetch runs ahead, since the processor does not foresee a strip.
const AHEAD: usize = 4;

/// The backward pass of C = A ⊗ B in max-plus or min-plus: the gradients of A and B, from that of C.
///
/// Each entry's gradient goes to the two entries that its [`argmax`](crate::MatrixBase::mul_with_argmax)
/// names, and that of an ε nowhere. `inner` is the number of A's columns. O(m·n).
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix, mul_backward};
/// let (a, b): (Matrix<MaxPlus<f32>>, Matrix<_>) = (matrix![1, 5], matrix![9, 0; 0, 0]);
/// let (_, argmax) = a.mul_with_argmax(&b);
/// let (of_a, of_b) = mul_backward(&argmax, &ndarray::array![[0.5, 2.0]], a.ncols())?;
/// assert_eq!(of_a, ndarray::array![[0.5, 2.0]]);
/// assert_eq!(of_b, ndarray::array![[0.5, 0.0], [0.0, 2.0]]);
/// # Ok::<(), dioid::Error>(())
/// ```
///
/// # Errors
/// If the shapes differ, an index is not below `inner`, or the results are too large for the memory.
#[doc(alias("gradient", "tropical_backward_a", "tropical_backward_b", "vjp"))]
pub fn mul_backward<G: Copy + Zero + AddAssign + Send + Sync>(
    argmax: &ArrayBase<impl Data<Elem = Option<u32>>, Ix2>,
    gradient: &ArrayBase<impl Data<Elem = G>, Ix2>,
    inner: usize,
) -> Result<(Array2<G>, Array2<G>)> {
    let (m, n) = argmax.dim();
    require(gradient.dim() == (m, n), "an argmax and its gradient", (m, n), gradient.dim())?;
    require_room::<G>(m.saturating_add(n), inner)?;
    let (argmax, gradient) = (argmax.as_standard_layout(), gradient.as_standard_layout());
    let (argmax, gradient) = (argmax.view(), gradient.view());
    let (left, right) =
        (|| left_gradient(argmax, gradient, inner), || right_gradient(argmax, gradient, inner));
    let gradients = if m.max(inner) * n <= WORK_PER_THREAD {
        both_gradients(argmax, gradient, inner)
    } else if m * n > WORK_PER_THREAD {
        let (left, right) = threads::join(left, right);
        left.zip(right)
    } else {
        left().zip(right())
    };
    gradients
        .ok_or_else(|| Error::Invalid(format!("an argmax is not below the inner size, {inner}")))
}

/// In one pass, for gradients that stay in the cache.
fn both_gradients<G: Copy + Zero + AddAssign>(
    argmax: ArrayView2<Option<u32>>,
    gradient: ArrayView2<G>,
    inner: usize,
) -> Option<(Array2<G>, Array2<G>)> {
    let (m, n) = argmax.dim();
    let (mut left, mut right) = (vec![G::zero(); m * inner], vec![G::zero(); inner * n]);
    for i in 0..m {
        let row_sums = &mut left[i * inner..][..inner];
        for (j, (at, &upstream)) in row(argmax, i).iter().zip(row(gradient, i)).enumerate() {
            if let Some(p) = at {
                *row_sums.get_mut(*p as usize)? += upstream;
                right[*p as usize * n + j] += upstream;
            }
        }
    }
    Some((into_rows(left, (m, inner)), into_rows(right, (inner, n))))
}

fn row<T>(all: ArrayView2<'_, T>, i: usize) -> &[T] {
    &all.to_slice().expect("the layout is standard")[i * all.ncols()..][..all.ncols()]
}

fn left_gradient<G: Copy + Zero + AddAssign>(
    argmax: ArrayView2<Option<u32>>,
    gradient: ArrayView2<G>,
    inner: usize,
) -> Option<Array2<G>> {
    let mut sums = pages::filled(argmax.nrows() * inner, G::zero());
    for i in 0..argmax.nrows() {
        let row_sums = &mut sums[i * inner..][..inner];
        for (at, &upstream) in row(argmax, i).iter().zip(row(gradient, i)) {
            if let Some(p) = at {
                *row_sums.get_mut(*p as usize)? += upstream;
            }
        }
    }
    Array2::from_shape_vec((argmax.nrows(), inner), sums).ok()
}

fn right_gradient<G: Copy + Zero + AddAssign>(
    argmax: ArrayView2<Option<u32>>,
    gradient: ArrayView2<G>,
    inner: usize,
) -> Option<Array2<G>> {
    let (m, n) = argmax.dim();
    let width = (STRIP_BYTES / size_of::<G>().max(1)).clamp(1, n.max(1));
    let (mut sums, mut strip) =
        (pages::filled(inner * n, G::zero()), vec![G::zero(); inner * width]);
    for left in (0..n).step_by(width) {
        let columns = left..n.min(left + width);
        for i in 0..m {
            let ahead = (i + AHEAD).min(m - 1);
            for j in columns.clone().step_by(8) {
                prefetch(row(argmax, ahead), j);
                prefetch(row(gradient, ahead), j);
            }
            let entries =
                row(argmax, i)[columns.clone()].iter().zip(&row(gradient, i)[columns.clone()]);
            for (j, (at, &upstream)) in entries.enumerate() {
                if let Some(p) = at {
                    *strip.get_mut(*p as usize * width + j)? += upstream;
                }
            }
        }
        for (target, source) in sums.chunks_exact_mut(n).zip(strip.chunks_exact_mut(width)) {
            target[columns.clone()].copy_from_slice(&source[..columns.len()]);
            source.fill(G::zero());
        }
    }
    Array2::from_shape_vec((inner, n), sums).ok()
}
