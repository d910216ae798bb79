//! Many products at once, each on one thread.

use ndarray::Data;

use super::argmax::WithArgmax;
use crate::kernel::memory::pages;
use crate::matrix::{Matrix, MatrixBase};
use crate::number::limits::or_deferred;
use crate::{Complete, Dioid, Error, Result, threads};

impl<S: Dioid> Matrix<S> {
    /// The products `lefts[i] ⊗ rights[i]`, shared among threads. It pays for many small matrices,
    /// of which each would run on one thread.
    ///
    /// ```
    /// use dioid::{Matrix, MaxPlus, matrix};
    /// let steps: Vec<Matrix<MaxPlus<i32>>> = vec![matrix![1, 2; 3, 4], matrix![5]];
    /// assert_eq!(Matrix::mul_batch(&steps, &steps), [matrix![5, 6; 7, 8], matrix![10]]);
    /// ```
    ///
    /// # Panics
    /// Where [`try_mul_batch`](Self::try_mul_batch) fails.
    #[track_caller]
    pub fn mul_batch<A, B>(lefts: &[MatrixBase<A>], rights: &[MatrixBase<B>]) -> Vec<Self>
    where
        A: Data<Elem = S> + Sync,
        B: Data<Elem = S> + Sync,
    {
        or_deferred(Self::try_mul_batch(lefts, rights), || {
            lefts.iter().zip(rights).map(|(a, b)| Matrix::epsilon(a.nrows(), b.ncols())).collect()
        })
    }

    /// [`mul_batch`](Self::mul_batch), or the error of the first pair that fails.
    ///
    /// # Errors
    /// If the lengths differ, or a product fails.
    pub fn try_mul_batch<A, B>(
        lefts: &[MatrixBase<A>],
        rights: &[MatrixBase<B>],
    ) -> Result<Vec<Self>>
    where
        A: Data<Elem = S> + Sync,
        B: Data<Elem = S> + Sync,
    {
        for_pairs(lefts, rights, size_of::<S>(), MatrixBase::try_mul)
    }
}

impl<S: Complete> Matrix<S> {
    /// [`mul_with_argmax`](MatrixBase::mul_with_argmax) of each pair, shared among the threads.
    ///
    /// ```
    /// use dioid::{Matrix, MaxTimes, matrix};
    /// let step: Matrix<MaxTimes<f64>> = matrix![0.9, 0.4; 0.1, 0.6];
    /// let found = Matrix::mul_batch_with_argmax(&[step.view(), step.t()], &[step.view(); 2])?;
    /// assert_eq!(found[0].1[(1, 1)], Some(1));
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the lengths differ, or a product fails.
    pub fn mul_batch_with_argmax<A, B>(
        lefts: &[MatrixBase<A>],
        rights: &[MatrixBase<B>],
    ) -> Result<Vec<WithArgmax<S>>>
    where
        A: Data<Elem = S> + Sync,
        B: Data<Elem = S> + Sync,
    {
        for_pairs(lefts, rights, size_of::<(S, Option<u32>)>(), MatrixBase::try_mul_with_argmax)
    }
}

/// The results of a batch, which take `entry_bytes` for each entry, or the first error.
fn for_pairs<S: Dioid, A: Data<Elem = S> + Sync, B: Data<Elem = S> + Sync, R: Send>(
    lefts: &[MatrixBase<A>],
    rights: &[MatrixBase<B>],
    entry_bytes: usize,
    multiply: impl Fn(&MatrixBase<A>, &MatrixBase<B>) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    if lefts.len() != rights.len() {
        return Err(Error::Invalid(format!(
            "a batch has {} left factors but {} right ones",
            lefts.len(),
            rights.len()
        )));
    }
    let entries = lefts.iter().zip(rights).map(|(a, b)| a.nrows().saturating_mul(b.ncols()));
    pages::expect_small_buffers(entries.fold(0, usize::saturating_add).saturating_mul(entry_bytes));
    let mut products: Vec<Option<R>> = lefts.iter().map(|_| None).collect();
    threads::for_parts(&mut products, 1, &|start, part| {
        for (index, product) in (start..).zip(part) {
            *product = Some(multiply(&lefts[index], &rights[index])?);
        }
        Ok(())
    })?;
    Ok(products.into_iter().map(|product| product.expect("each part was run")).collect())
}
