//! `+`, `*`, `&` and comparison for matrices and vectors.

use std::cmp::Ordering;
use std::ops::AddAssign;

use ndarray::{Data, DataMut};

use super::fit::require;
use super::{Matrix, MatrixBase, Vector};
use crate::error::or_panic;
use crate::{Carrier, Complete, Dioid, MaxMin, MaxPlus, MinMax, MinPlus};

/// Implements an operator for owned and borrowed operands from its fallible form.
macro_rules! operator {
    ([$($bounds:tt)*] $Op:ident::$op:ident($a:ident: $Left:ty, $b:ident: $Right:ty) -> $Output:ty = $body:expr) => {
        operator!(@one [$($bounds)*] $Op::$op($a: &$Left, $b: &$Right) -> $Output = $body);
        operator!(@one [$($bounds)*] $Op::$op($a: &$Left, $b: $Right) -> $Output = $body);
        operator!(@one [$($bounds)*] $Op::$op($a: $Left, $b: &$Right) -> $Output = $body);
        operator!(@one [$($bounds)*] $Op::$op($a: $Left, $b: $Right) -> $Output = $body);
    };
    (@one [$($bounds:tt)*] $Op:ident::$op:ident($a:ident: $Left:ty, $b:ident: $Right:ty) -> $Output:ty = $body:expr) => {
        impl<$($bounds)*> std::ops::$Op<$Right> for $Left {
            type Output = $Output;

            #[track_caller]
            fn $op(self, other: $Right) -> $Output {
                let ($a, $b) = (&self, &other);
                $crate::error::or_panic($body)
            }
        }
    };
}
pub(super) use operator;

operator!([S: Dioid, D: Data<Elem = S>, E: Data<Elem = S>]
    Add::add(a: MatrixBase<D>, b: MatrixBase<E>) -> Matrix<S> = a.try_add(b));
operator!([S: Dioid, D: Data<Elem = S>, E: Data<Elem = S>]
    Mul::mul(a: MatrixBase<D>, b: MatrixBase<E>) -> Matrix<S> = a.try_mul(b));
operator!([S: Complete, D: Data<Elem = S>, E: Data<Elem = S>]
    BitAnd::bitand(a: MatrixBase<D>, b: MatrixBase<E>) -> Matrix<S> = a.try_meet(b));
operator!([S: Dioid, D: Data<Elem = S>] Mul::mul(a: MatrixBase<D>, x: Vector<S>) -> Vector<S> = a.try_mul_vector(x));
operator!([S: Dioid, D: Data<Elem = S>]
    Mul::mul(x: Vector<S>, a: MatrixBase<D>) -> Vector<S> = x.as_row().try_mul(a).map(Vector::from_matrix));
operator!([S: Dioid] Add::add(x: Vector<S>, y: Vector<S>) -> Vector<S> = x.try_add(y));
operator!([S: Complete] BitAnd::bitand(x: Vector<S>, y: Vector<S>) -> Vector<S> = x.try_meet(y));

macro_rules! scaling {
    ($($Name:ident),*) => {$(
        operator!([T: Carrier, D: Data<Elem = $Name<T>>]
            Mul::mul(a: MatrixBase<D>, s: $Name<T>) -> Matrix<$Name<T>> = a.try_scale(s));
        operator!([T: Carrier, D: Data<Elem = $Name<T>>]
            Mul::mul(s: $Name<T>, a: MatrixBase<D>) -> Matrix<$Name<T>> = a.try_scale(s));
        operator!([T: Carrier] Mul::mul(x: Vector<$Name<T>>, s: $Name<T>) -> Vector<$Name<T>> = x.try_scale(s));
        operator!([T: Carrier] Mul::mul(s: $Name<T>, x: Vector<$Name<T>>) -> Vector<$Name<T>> = x.try_scale(s));
    )*};
}
scaling!(MaxPlus, MinPlus, MaxMin, MinMax);

impl<S: Dioid, D: DataMut<Elem = S>, E: Data<Elem = S>> AddAssign<&MatrixBase<E>>
    for MatrixBase<D>
{
    #[track_caller]
    fn add_assign(&mut self, other: &MatrixBase<E>) {
        or_panic(require(self.shape() == other.shape(), "sum", self.shape(), other.shape()));
        self.0.zip_mut_with(&other.0, |entry, other| *entry = entry.oplus(other));
    }
}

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
