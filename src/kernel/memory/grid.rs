//! Strided views of a matrix, and the casts between scalars and their numbers.
//!
//! A [`Grid`] says what an ndarray view says, but a row or a block of it costs a few instructions,
//! which decides the speed of small products.

use std::any::TypeId;
use std::marker::PhantomData;
use std::ops::Range;

use ndarray::{Array2, ArrayView2, ArrayViewMut2};
use num_traits::Float;

use super::scan::are_all_at_least;
use crate::number::{Arithmetic, limits};
use crate::scalar::Algebra;
use crate::{Boolean, Carrier, Error, MaxMin, MaxPlus, MaxTimes, MinMax, MinPlus, Result, Scalar};

/// The length from which converting a row is worth a check of the time limit.
const LONG_ROW: usize = 64;

/// Invariant: for `i < rows` and `j < columns`, `start + i·row_stride + j·column_stride` is a
/// live `T` that nothing changes during `'a`.
pub(in crate::kernel) struct Grid<'a, T> {
    start: *const T,
    rows: usize,
    columns: usize,
    row_stride: isize,
    column_stride: isize,
    borrow: PhantomData<&'a T>,
}

/// Invariant: as [`Grid`], and the entries are distinct and borrowed exclusively.
pub(in crate::kernel) struct GridMut<'a, T>(Grid<'a, T>, PhantomData<&'a mut T>);

// SAFETY: a `Grid` is a shared borrow of its entries, like `&[T]`.
unsafe impl<T: Sync> Send for Grid<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Grid<'_, T> {}

impl<T> Clone for Grid<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<T> Copy for Grid<'_, T> {}

impl<'a, T> From<ArrayView2<'a, T>> for Grid<'a, T> {
    #[inline]
    fn from(view: ArrayView2<'a, T>) -> Self {
        Self::from_parts(view.as_ptr(), view.dim(), view.strides())
    }
}

impl<'a, T> From<ArrayViewMut2<'a, T>> for GridMut<'a, T> {
    #[inline]
    fn from(mut view: ArrayViewMut2<'a, T>) -> Self {
        Self(Grid::from_parts(view.as_mut_ptr(), view.dim(), view.strides()), PhantomData)
    }
}

impl<'a, T> Grid<'a, T> {
    #[inline]
    fn from_parts(start: *const T, (rows, columns): (usize, usize), strides: &[isize]) -> Self {
        Self {
            start,
            rows,
            columns,
            row_stride: strides[0],
            column_stride: strides[1],
            borrow: PhantomData,
        }
    }

    /// A slice as one row.
    #[inline(always)]
    pub(in crate::kernel) fn of_row(entries: &'a [T]) -> Self {
        Self::from_parts(entries.as_ptr(), (1, entries.len()), &[0, 1])
    }

    /// The start of `entries`, row by row.
    #[inline(always)]
    pub(in crate::kernel) fn from_rows(entries: &'a [T], rows: usize, columns: usize) -> Self {
        assert!(rows.checked_mul(columns).is_some_and(|count| count <= entries.len()));
        Self::from_parts(entries.as_ptr(), (rows, columns), &[columns as isize, 1])
    }

    #[inline(always)]
    pub(in crate::kernel) fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// Whether each row is a slice.
    #[inline(always)]
    pub(in crate::kernel) fn has_rows(&self) -> bool {
        self.column_stride == 1 || self.columns <= 1
    }

    /// All entries as one slice, if the rows follow each other in memory.
    #[inline(always)]
    pub(in crate::kernel) fn flat(&self) -> Option<&'a [T]> {
        let dense = self.has_rows() && (self.rows <= 1 || self.row_stride == self.columns as isize);
        // SAFETY: the rows are adjacent slices, so together they are `rows · columns` live entries.
        // The pointer of an empty grid is still aligned and not null, as ndarray's is.
        dense.then(|| unsafe { std::slice::from_raw_parts(self.start, self.rows * self.columns) })
    }

    #[inline(always)]
    fn address(&self, i: usize, j: usize) -> *const T {
        self.start.wrapping_offset(i as isize * self.row_stride + j as isize * self.column_stride)
    }

    #[inline(always)]
    pub(in crate::kernel) fn at(&self, i: usize, j: usize) -> &'a T {
        assert!(i < self.rows && j < self.columns);
        // SAFETY: the indices were just checked, so the invariant applies.
        unsafe { &*self.address(i, j) }
    }

    #[inline(always)]
    pub(in crate::kernel) fn row(&self, i: usize) -> &'a [T] {
        assert!(i < self.rows && self.has_rows());
        // SAFETY: the row exists and its entries are adjacent.
        unsafe { std::slice::from_raw_parts(self.address(i, 0), self.columns) }
    }

    #[inline(always)]
    pub(in crate::kernel) fn t(self) -> Self {
        Self {
            rows: self.columns,
            columns: self.rows,
            row_stride: self.column_stride,
            column_stride: self.row_stride,
            ..self
        }
    }

    #[inline(always)]
    pub(in crate::kernel) fn block(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        assert!(rows.end <= self.rows && columns.end <= self.columns);
        let empty = rows.is_empty() || columns.is_empty();
        let start = if empty { self.start } else { self.address(rows.start, columns.start) };
        Self { start, rows: rows.len(), columns: columns.len(), ..self }
    }

    /// Asks for the entries to be brought into the L2 cache, if the rows are slices.
    #[inline(always)]
    pub(in crate::kernel) fn prefetch(self) {
        #[cfg(target_arch = "x86_64")]
        for i in 0..if self.has_rows() { self.rows } else { 0 } {
            use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
            let (start, bytes) = (self.address(i, 0).cast::<i8>(), self.columns * size_of::<T>());
            for offset in (0..bytes + 63).step_by(64) {
                // SAFETY: every x86-64 has the instruction, which neither reads nor faults.
                unsafe { _mm_prefetch::<_MM_HINT_T1>(start.wrapping_add(offset)) };
            }
        }
    }

    /// A row-major copy through `convert`, or its first failure.
    pub(in crate::kernel) fn try_map<U>(
        self,
        mut convert: impl FnMut(&T) -> crate::Result<U>,
    ) -> crate::Result<Array2<U>> {
        let mut entries = Vec::with_capacity(self.rows * self.columns);
        for i in 0..self.rows {
            if self.columns >= LONG_ROW {
                limits::check()?;
            }
            for j in 0..self.columns {
                entries.push(convert(self.at(i, j))?);
            }
        }
        Ok(Array2::from_shape_vec(self.shape(), entries).expect("one value per entry"))
    }

    /// A row-major copy through `convert`.
    #[inline(always)]
    fn map_to_rows<U>(self, mut convert: impl FnMut(&T) -> U) -> Array2<U> {
        let mut entries = Vec::with_capacity(self.rows * self.columns);
        match self.flat() {
            Some(all) => entries.extend(all.iter().map(convert)),
            None if self.has_rows() => {
                (0..self.rows).for_each(|i| entries.extend(self.row(i).iter().map(&mut convert)))
            }
            None => (0..self.rows)
                .for_each(|i| entries.extend((0..self.columns).map(|j| convert(self.at(i, j))))),
        }
        Array2::from_shape_vec(self.shape(), entries).expect("one value per entry")
    }

    /// A copy through `convert`, by rows or by columns as the entries lie in memory.
    #[inline(always)]
    pub(in crate::kernel) fn map<U>(self, convert: impl FnMut(&T) -> U) -> Array2<U> {
        let copy = if self.has_rows() { self } else { self.t() }.map_to_rows(convert);
        if self.has_rows() { copy } else { copy.reversed_axes() }
    }

    /// A row-major copy.
    pub(in crate::kernel) fn to_rows(self) -> Array2<T>
    where
        T: Clone,
    {
        self.map_to_rows(T::clone)
    }

    pub(in crate::kernel) fn iter(self) -> impl Iterator<Item = &'a T> + Clone {
        (0..self.rows).flat_map(move |i| (0..self.columns).map(move |j| self.at(i, j)))
    }

    /// The same entries, under the name that their type was found to have.
    #[inline(always)]
    pub(in crate::kernel) fn known_as<U: 'static>(self) -> Grid<'a, U>
    where
        T: 'static,
    {
        assert!(is::<T, U>());
        Grid::from_parts(self.start.cast(), self.shape(), &[self.row_stride, self.column_stride])
    }

    /// The numbers inside scalars.
    ///
    /// # Panics
    /// Unless `T` is one of the five dioids over `U`.
    #[inline(always)]
    pub(in crate::kernel) fn numbers<U: Carrier>(self) -> Grid<'a, U>
    where
        T: 'static,
    {
        // The assertion keeps the invariant: each of these types is a transparent wrapper of `U`.
        assert!(algebra_over::<T, U>().is_some() || is::<T, MaxTimes<U>>());
        Grid::from_parts(self.start.cast(), self.shape(), &[self.row_stride, self.column_stride])
    }
}

impl<'a, T> GridMut<'a, T> {
    /// As [`Grid::from_rows`].
    #[inline(always)]
    pub(in crate::kernel) fn from_rows(entries: &'a mut [T], rows: usize, columns: usize) -> Self {
        assert!(rows.checked_mul(columns).is_some_and(|count| count <= entries.len()));
        let strides = [columns as isize, 1];
        Self(Grid::from_parts(entries.as_mut_ptr(), (rows, columns), &strides), PhantomData)
    }

    #[inline(always)]
    pub(in crate::kernel) fn read(&self) -> Grid<'_, T> {
        self.0
    }

    #[inline(always)]
    pub(in crate::kernel) fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    #[inline(always)]
    pub(in crate::kernel) fn at(&mut self, i: usize, j: usize) -> &mut T {
        assert!(i < self.0.rows && j < self.0.columns);
        // SAFETY: the indices were just checked, and `self` is borrowed exclusively.
        unsafe { &mut *self.0.address(i, j).cast_mut() }
    }

    #[inline(always)]
    pub(in crate::kernel) fn row(&mut self, i: usize) -> &mut [T] {
        assert!(i < self.0.rows && self.0.has_rows());
        // SAFETY: the row exists, its entries are adjacent, and `self` is borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(self.0.address(i, 0).cast_mut(), self.0.columns) }
    }

    #[inline(always)]
    pub(in crate::kernel) fn flat(&mut self) -> Option<&mut [T]> {
        let length = self.0.flat()?.len();
        // SAFETY: these are the entries that `Grid::flat` covers, and `self` is borrowed exclusively.
        Some(unsafe { std::slice::from_raw_parts_mut(self.0.start.cast_mut(), length) })
    }

    #[inline(always)]
    pub(in crate::kernel) fn t(self) -> Self {
        Self(self.0.t(), PhantomData)
    }

    #[inline(always)]
    pub(in crate::kernel) fn block(
        &mut self,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> GridMut<'_, T> {
        GridMut(self.0.block(rows, columns), PhantomData)
    }

    #[inline(always)]
    pub(in crate::kernel) fn reborrow(&mut self) -> GridMut<'_, T> {
        GridMut(self.0, PhantomData)
    }

    /// The rows above `i`, and the others. They share no entry.
    pub(in crate::kernel) fn split_rows(self, i: usize) -> (Self, Self) {
        let (rows, columns) = self.shape();
        let part = |range: Range<usize>| Self(self.0.block(range, 0..columns), PhantomData);
        (part(0..i), part(i..rows))
    }

    pub(in crate::kernel) fn assign(&mut self, source: Array2<T>)
    where
        T: Clone,
    {
        assert_eq!(source.dim(), self.shape());
        let source = Grid::from(source.view());
        for i in 0..self.0.rows {
            if self.0.has_rows() && source.has_rows() {
                self.row(i).clone_from_slice(source.row(i));
            } else {
                (0..self.0.columns).for_each(|j| self.at(i, j).clone_from(source.at(i, j)));
            }
        }
    }

    /// As [`Grid::known_as`].
    #[inline(always)]
    pub(in crate::kernel) fn known_as<U: 'static>(self) -> GridMut<'a, U>
    where
        T: 'static,
    {
        GridMut(self.0.known_as(), PhantomData)
    }

    /// As [`Grid::numbers`]. The kernels write no NaN, so the scalars stay valid.
    #[inline(always)]
    pub(in crate::kernel) fn numbers<U: Carrier>(self) -> GridMut<'a, U>
    where
        T: 'static,
    {
        GridMut(self.0.numbers(), PhantomData)
    }
}

impl<'a, T: Carrier> GridMut<'a, T> {
    /// The reverse of [`numbers`](Self::numbers), for numbers that were scalars and so hold no NaN.
    pub(in crate::kernel) fn scalars<S: Scalar<Value = T>>(self) -> GridMut<'a, S> {
        // This keeps the invariant: `Scalar` is sealed to transparent wrappers of their value.
        let Grid { start, row_stride, column_stride, .. } = self.0;
        GridMut(
            Grid::from_parts(start.cast(), self.shape(), &[row_stride, column_stride]),
            PhantomData,
        )
    }
}

/// Whether the two are one type. This folds to a constant.
#[inline(always)]
pub(in crate::kernel) fn is<S: 'static, T: 'static>() -> bool {
    TypeId::of::<S>() == TypeId::of::<T>()
}

/// The algebra of `S`, if it is one of the four dioids over `T`. This folds to a constant.
#[inline(always)]
pub(in crate::kernel) fn algebra_over<S: 'static, T: Carrier>() -> Option<Algebra> {
    let id = TypeId::of::<S>();
    if id == TypeId::of::<MaxPlus<T>>() {
        Some(Algebra::MaxPlus)
    } else if id == TypeId::of::<MinPlus<T>>() {
        Some(Algebra::MinPlus)
    } else if id == TypeId::of::<MaxMin<T>>() {
        Some(Algebra::MaxMin)
    } else if id == TypeId::of::<MinMax<T>>() {
        Some(Algebra::MinMax)
    } else {
        None
    }
}

fn refuse_nan<T: Carrier>(view: ArrayView2<'_, T>) -> Result<()> {
    if !T::ROUNDS || are_all_at_least(view, <T as Arithmetic>::LOWEST) {
        Ok(())
    } else {
        Err(Error::NotANumber)
    }
}

pub(crate) fn wrap_max_times<T: Carrier + Float>(
    view: ArrayView2<'_, T>,
) -> Result<ArrayView2<'_, MaxTimes<T>>> {
    if !are_all_at_least(view, T::zero()) {
        view.iter().try_for_each(|&value| MaxTimes::try_new(value).map(drop))?;
    }
    // SAFETY: `MaxTimes` is a transparent wrapper of its value, and the borrow is the same.
    Ok(unsafe { view.raw_view().cast::<MaxTimes<T>>().deref_into_view() })
}

pub(crate) fn wrap_booleans(view: ArrayView2<'_, bool>) -> ArrayView2<'_, Boolean> {
    // SAFETY: `Boolean` is a transparent wrapper of a `bool`, and the borrow is the same.
    unsafe { view.raw_view().cast::<Boolean>().deref_into_view() }
}

pub(crate) fn wrap_view<S: Scalar>(view: ArrayView2<'_, S::Value>) -> Result<ArrayView2<'_, S>> {
    refuse_nan(view)?;
    // SAFETY: `Scalar` is sealed to transparent wrappers of their value, and the borrow is the same.
    Ok(unsafe { view.raw_view().cast::<S>().deref_into_view() })
}

pub(crate) fn wrap_view_mut<S: Scalar>(
    mut view: ArrayViewMut2<'_, S::Value>,
) -> Result<ArrayViewMut2<'_, S>> {
    refuse_nan(view.view())?;
    // SAFETY: as in `wrap_view`; `view` is consumed, so the borrow stays exclusive.
    Ok(unsafe { view.raw_view_mut().cast::<S>().deref_into_view_mut() })
}

pub(crate) fn unwrap_view<S: Scalar>(view: ArrayView2<'_, S>) -> ArrayView2<'_, S::Value> {
    // SAFETY: as in `wrap_view`.
    unsafe { view.raw_view().cast::<S::Value>().deref_into_view() }
}
