//! Slices and vectors of scalars as those of their numbers, and hints to the cache.

use ndarray::{Array2, ArrayBase, ArrayView2, Data, Ix2};

use super::grid::{algebra_over, is};
use super::pages;
use crate::{Carrier, Dioid, MaxTimes};

/// Whether `S` is a transparent wrapper of `T`. This folds to a constant.
#[inline(always)]
fn wraps<S: 'static, T: Carrier>() -> bool {
    algebra_over::<S, T>().is_some() || is::<S, MaxTimes<T>>()
}

/// The numbers inside scalars.
///
/// # Panics
/// Unless `S` is one of the five dioids over `T`.
#[inline(always)]
pub(in crate::kernel) fn numbers<S: 'static, T: Carrier>(scalars: &[S]) -> &[T] {
    assert!(wraps::<S, T>());
    // SAFETY: `S` is a transparent wrapper of `T`, and the borrow is the same.
    unsafe { std::slice::from_raw_parts(scalars.as_ptr().cast(), scalars.len()) }
}

/// As [`numbers`]. The kernels write no NaN, so the scalars stay valid.
#[inline(always)]
pub(in crate::kernel) fn numbers_mut<S: 'static, T: Carrier>(scalars: &mut [S]) -> &mut [T] {
    assert!(wraps::<S, T>());
    // SAFETY: as in `numbers`, and the borrow stays exclusive.
    unsafe { std::slice::from_raw_parts_mut(scalars.as_mut_ptr().cast(), scalars.len()) }
}

/// The reverse of [`numbers`], for numbers that a kernel has computed.
#[inline(always)]
pub(in crate::kernel) fn scalars<T: Carrier, S: 'static>(numbers: Vec<T>) -> Vec<S> {
    assert!(wraps::<S, T>());
    let mut numbers = std::mem::ManuallyDrop::new(numbers);
    // SAFETY: `S` has the layout of `T`, and the new vector is the allocation's only owner.
    unsafe { Vec::from_raw_parts(numbers.as_mut_ptr().cast(), numbers.len(), numbers.capacity()) }
}

/// Entries of any value, all of which are to be overwritten. Many machine numbers come as fresh
/// pages, so the threads that write them are the first to touch them.
#[inline]
pub(crate) fn blank<S: Dioid>(length: usize) -> Vec<S> {
    macro_rules! if_over {
        ($($T:ty),*) => {$(
            if wraps::<S, $T>() {
                return scalars(pages::zeroed::<$T>(length));
            }
        )*};
    }
    if_over!(f32, f64, i32, i64);
    pages::filled(length, S::epsilon())
}

/// As ndarray's `as_slice`, whose test of the layout takes as long as a small sum.
#[inline(always)]
pub(crate) fn as_rows<D: Data>(array: &ArrayBase<D, Ix2>) -> Option<&[D::Elem]> {
    let (rows, columns) = array.dim();
    if *array.strides() != [columns as isize, 1] {
        return array.as_slice();
    }
    // SAFETY: with these strides the entries follow each other from the first on, and they stay borrowed.
    Some(unsafe { std::slice::from_raw_parts(array.as_ptr(), rows * columns) })
}

/// A copy by rows.
pub(crate) fn to_rows<S: Clone + Send + Sync>(view: ArrayView2<S>) -> Array2<S> {
    match as_rows(&view) {
        Some(entries) => into_rows(pages::cloned_by_threads(entries), view.dim()),
        None => view.as_standard_layout().into_owned(),
    }
}

/// The matrix with these entries, row by row. ndarray's own checks take as long as a small product.
///
/// # Panics
/// Unless they fill the shape.
#[inline(always)]
pub(crate) fn into_rows<S>(entries: Vec<S>, shape: (usize, usize)) -> Array2<S> {
    if entries.is_empty() || size_of::<S>() == 0 {
        return into_no_bytes(entries, shape);
    }
    assert!(shape.0.checked_mul(shape.1) == Some(entries.len()));
    // SAFETY: the entries fill the shape, no side is 0, and a vector has under `isize::MAX` bytes.
    unsafe { Array2::from_shape_vec_unchecked(shape, entries) }
}

#[cold]
fn into_no_bytes<S>(entries: Vec<S>, shape: (usize, usize)) -> Array2<S> {
    Array2::from_shape_vec(shape, entries).expect("the entries fill the shape")
}

/// `*slot = Some(index)` as one word. The compiler joins such writes into vectors, but not those of a tag
/// and its value.
#[inline(always)]
pub(in crate::kernel) fn write_some(slot: &mut Option<u32>, index: u32) {
    const fn bits(index: u32) -> u64 {
        // SAFETY: this runs at compile time alone, where another size or any padding is an error.
        unsafe { std::mem::transmute(Some(index)) }
    }
    const TAG: u64 = bits(0);
    const SHIFT: u32 = (bits(1) ^ TAG).trailing_zeros();
    if const { bits(u32::MAX) == TAG | (u32::MAX as u64) << SHIFT } {
        let word = TAG | u64::from(index) << SHIFT;
        // SAFETY: these are the eight bytes of `Some(index)`: the tag, and the index in the other half.
        unsafe { std::ptr::from_mut(slot).cast::<u64>().write_unaligned(word) }
    } else {
        *slot = Some(index);
    }
}

/// Asks for an item to be brought into the cache. It need not exist.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, which neither reads nor faults.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}
