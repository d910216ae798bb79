//! `+`, `*`, `/`, `&` and comparison for matrices and vectors.

use std::cmp::Ordering;

use ndarray::Data;

use crate::matrix::{Matrix, MatrixBase, SparseMatrix, Vector};
use crate::{
    Carrier, Complete, Dioid, MaxMin, MaxPlus, MinMax, MinPlus, Rational, Residuated, Scalar,
};

/// Implements an operator for owned and borrowed operands from its fallible form.
/// If a spent budget can stop it, `else` gives the placeholder to return: ε in the result's shape.
macro_rules! operator {
    (
        [$($bounds:tt)*] $Op:ident::$op:ident($a:ident: $Left:ty, $b:ident: $Right:ty)
        -> $Output:ty = $body:expr $(, else $placeholder:expr)?
    ) => {
        operator!(@one [$($bounds)*] $Op::$op($a: &$Left, $b: &$Right) -> $Output = $body $(, else $placeholder)?);
        operator!(@one [$($bounds)*] $Op::$op($a: &$Left, $b: $Right) -> $Output = $body $(, else $placeholder)?);
        operator!(@one [$($bounds)*] $Op::$op($a: $Left, $b: &$Right) -> $Output = $body $(, else $placeholder)?);
        operator!(@one [$($bounds)*] $Op::$op($a: $Left, $b: $Right) -> $Output = $body $(, else $placeholder)?);
    };
    (
        @one [$($bounds:tt)*] $Op:ident::$op:ident($a:ident: $Left:ty, $b:ident: $Right:ty)
        -> $Output:ty = $body:expr $(, else $placeholder:expr)?
    ) => {
        impl<$($bounds)*> std::ops::$Op<$Right> for $Left {
            type Output = $Output;

            #[inline]
            #[track_caller]
            fn $op(self, other: $Right) -> $Output {
                let ($a, $b) = (&self, &other);
                operator!(@unwrap $body $(, $placeholder)?)
            }
        }
    };
    (@unwrap $result:expr) => { $crate::error::or_panic($result) };
    (@unwrap $result:expr, $placeholder:expr) => { $crate::number::limits::or_deferred($result, || $placeholder) };
}
pub(in crate::matrix) use operator;

operator!([S: Dioid, D: Data<Elem = S>, E: Data<Elem = S>]
    Add::add(a: MatrixBase<D>, b: MatrixBase<E>) -> Matrix<S> = a.try_add(b), else a.map(|_| S::epsilon()));
operator!([S: Dioid, D: Data<Elem = S>, E: Data<Elem = S>]
    Mul::mul(a: MatrixBase<D>, b: MatrixBase<E>) -> Matrix<S> = a.try_mul(b),
    else Matrix::epsilon(a.nrows(), b.ncols()));
operator!([S: Complete, D: Data<Elem = S>, E: Data<Elem = S>]
    BitAnd::bitand(a: MatrixBase<D>, b: MatrixBase<E>) -> Matrix<S> = a.try_meet(b), else a.map(|_| S::epsilon()));
operator!([S: Dioid, D: Data<Elem = S>] Mul::mul(a: MatrixBase<D>, x: Vector<S>) -> Vector<S> = a.try_mul_vector(x),
    else Vector::from_elem(a.nrows(), S::epsilon()));
operator!([S: Dioid, D: Data<Elem = S>]
    Mul::mul(x: Vector<S>, a: MatrixBase<D>) -> Vector<S> = a.try_mul_row(x),
    else Vector::from_elem(a.ncols(), S::epsilon()));
operator!([S: Dioid] Add::add(x: Vector<S>, y: Vector<S>) -> Vector<S> = x.try_add(y));
operator!([S: Complete] BitAnd::bitand(x: Vector<S>, y: Vector<S>) -> Vector<S> = x.try_meet(y));

operator!([S: Residuated, D: Data<Elem = S>, E: Data<Elem = S>]
    Div::div(b: MatrixBase<D>, a: MatrixBase<E>) -> Matrix<S> = b.try_residuate_right(a),
    else Matrix::epsilon(b.nrows(), a.nrows()));
operator!([S: Complete] BitAnd::bitand(a: SparseMatrix<S>, b: SparseMatrix<S>) -> SparseMatrix<S> = a.try_meet(b));

operator!([S: Dioid, D: Data<Elem = S>]
    Add::add(a: MatrixBase<D>, b: SparseMatrix<S>) -> Matrix<S> = b.try_to_dense().and_then(|b| a.try_add(&b)));
operator!([S: Dioid, D: Data<Elem = S>]
    Add::add(a: SparseMatrix<S>, b: MatrixBase<D>) -> Matrix<S> = a.try_to_dense().and_then(|a| a.try_add(b)));

/// `*` and `/` by a scalar or a plain number, entry by entry. `$Container` holds entries of the type `S`.
macro_rules! scaling {
    ([$($more:tt)*] $Container:ty => $Output:ty) => {
        scaling!(@both [S: Dioid, $($more)*] Mul::mul(a: $Container, s: S) -> $Output =
            a.try_scale(s), else a.map(|_| S::epsilon()));
        scaling!(@both [S: Scalar, $($more)*]
            Div::div(a: $Container, s: S) -> $Output = a.try_map(|x| x.try_residuate_right(s)));
        scaling!(@plain [$($more)*] $Container => $Output: f32, f64, i32, i64, Rational);
    };
    (@plain $more:tt $Container:ty => $Output:ty: $($T:ty),*) => {$(scaling!(@number $more $Container => $Output: $T);)*};
    (@number [$($more:tt)*] $Container:ty => $Output:ty: $T:ty) => {
        scaling!(@both [S: Scalar<Value = $T>, $($more)*]
            Mul::mul(a: $Container, x: $T) -> $Output = a.try_scale(&to_scalar(x)));
        scaling!(@both [S: Scalar<Value = $T>, $($more)*]
            Div::div(a: $Container, x: $T) -> $Output = a.try_map(|entry| entry.try_residuate_right(&to_scalar(x))));
    };
    (
        @both $bounds:tt $Op:ident::$op:ident($a:ident: $Left:ty, $b:ident: $Right:ty)
        -> $Output:ty = $body:expr $(, else $placeholder:expr)?
    ) => {
        operator!(@one $bounds $Op::$op($a: &$Left, $b: $Right) -> $Output = $body $(, else $placeholder)?);
        operator!(@one $bounds $Op::$op($a: $Left, $b: $Right) -> $Output = $body $(, else $placeholder)?);
    };
}
scaling!([D: Data<Elem = S>] MatrixBase<D> => Matrix<S>);
scaling!([] Vector<S> => Vector<S>);
scaling!([] SparseMatrix<S> => SparseMatrix<S>);

#[track_caller]
pub(super) fn to_scalar<S: Scalar>(number: &S::Value) -> S {
    crate::error::or_panic(S::from_value(number.clone()))
}

/// A scalar on the left, or a borrowed one on the right. These need the dioid by name.
macro_rules! named_scaling {
    ($($Name:ident),*) => {$(
        named_scaling!(@one $Name [D: Data<Elem = $Name<T>>] MatrixBase<D> => Matrix<$Name<T>>);
        named_scaling!(@one $Name [] Vector<$Name<T>> => Vector<$Name<T>>);
        named_scaling!(@one $Name [] SparseMatrix<$Name<T>> => SparseMatrix<$Name<T>>);
    )*};
    (@one $Name:ident [$($more:tt)*] $Container:ty => $Output:ty) => {
        scaling!(@both [T: Carrier, $($more)*] Mul::mul(a: $Container, s: &$Name<T>) -> $Output = a.try_scale(s));
        operator!([T: Carrier, $($more)*] Mul::mul(s: $Name<T>, a: $Container) -> $Output = a.try_scale(s));
    };
}
named_scaling!(MaxPlus, MinPlus, MaxMin, MinMax);

impl<S: Dioid, D: Data<Elem = S>, E: Data<Elem = S>> PartialEq<MatrixBase<E>> for MatrixBase<D> {
    fn eq(&self, other: &MatrixBase<E>) -> bool {
        self.0 == other.0
    }
}

impl<S: Dioid + Eq, D: Data<Elem = S>> Eq for MatrixBase<D> {}

/// The dioid's order, entry by entry. Matrices of different shapes are not comparable.
impl<S: Dioid, D: Data<Elem = S>, E: Data<Elem = S>> PartialOrd<MatrixBase<E>> for MatrixBase<D> {
    fn partial_cmp(&self, other: &MatrixBase<E>) -> Option<Ordering> {
        if self.shape() != other.shape() {
            return None;
        }
        let pairs = || self.iter().zip(other.iter());
        match (pairs().all(|(a, b)| a.precedes(b)), pairs().all(|(a, b)| b.precedes(a))) {
            (true, true) => Some(Ordering::Equal),
            (true, false) => Some(Ordering::Less),
            (false, true) => Some(Ordering::Greater),
            (false, false) => None,
        }
    }
}
