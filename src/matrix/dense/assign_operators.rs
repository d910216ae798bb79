//! `+=`, `*=`, `/=` and `&=`, and sums and products over iterators.

use std::iter::{Product, Sum};
use std::ops::{AddAssign, BitAndAssign, DivAssign, MulAssign};

use ndarray::{Data, DataMut};

use super::operators::to_scalar;
use crate::error::or_panic;
use crate::matrix::storage::dimensions::require;
use crate::matrix::{Matrix, MatrixBase, SparseMatrix, Vector};
use crate::number::limits::or_deferred;
use crate::{Complete, Dioid, Rational, Scalar};

/// Implements an assigning operator for a borrowed and an owned operand.
macro_rules! assigning {
    ([$($bounds:tt)*] $Op:ident::$op:ident($a:ident: $Left:ty, $b:ident: $Right:ty) = $body:expr) => {
        assigning!(@one [$($bounds)*] $Op::$op($a: $Left, $b: &$Right) = $body);
        assigning!(@one [$($bounds)*] $Op::$op($a: $Left, $b: $Right) = $body);
    };
    (@one [$($bounds:tt)*] $Op:ident::$op:ident($a:ident: $Left:ty, $b:ident: $Right:ty) = $body:expr) => {
        impl<$($bounds)*> $Op<$Right> for $Left {
            #[track_caller]
            fn $op(&mut self, other: $Right) {
                let ($a, $b) = (self, &other);
                $body;
            }
        }
    };
}

#[track_caller]
fn merge<S: Dioid, D: DataMut<Elem = S>, E: Data<Elem = S>>(
    a: &mut MatrixBase<D>,
    b: &MatrixBase<E>,
    operation: &'static str,
    law: impl Fn(&S, &S) -> S,
) {
    or_panic(require(a.shape() == b.shape(), operation, a.shape(), b.shape()));
    a.0.zip_mut_with(&b.0, |entry, other| *entry = law(entry, other));
}

assigning!([S: Dioid, D: DataMut<Elem = S>, E: Data<Elem = S>]
    AddAssign::add_assign(a: MatrixBase<D>, b: MatrixBase<E>) = merge(a, b, "sum", S::oplus));
assigning!([S: Complete, D: DataMut<Elem = S>, E: Data<Elem = S>]
    BitAndAssign::bitand_assign(a: MatrixBase<D>, b: MatrixBase<E>) = merge(a, b, "meet", S::meet));
assigning!([S: Dioid, E: Data<Elem = S>]
    MulAssign::mul_assign(a: Matrix<S>, b: MatrixBase<E>) = *a = &*a * b.view());
assigning!(@one [S: Dioid, D: DataMut<Elem = S>]
    MulAssign::mul_assign(a: MatrixBase<D>, s: S) = a.mapv_inplace(|entry| entry.otimes(s)));
assigning!(@one [S: Scalar, D: DataMut<Elem = S>]
    DivAssign::div_assign(a: MatrixBase<D>, s: S) = a.mapv_inplace(|entry| entry.residuate_right(s)));

assigning!([S: Dioid] AddAssign::add_assign(x: Vector<S>, y: Vector<S>) = *x = or_panic(x.try_add(y)));
assigning!([S: Complete] BitAndAssign::bitand_assign(x: Vector<S>, y: Vector<S>) = *x = or_panic(x.try_meet(y)));
assigning!(@one [S: Dioid] MulAssign::mul_assign(x: Vector<S>, s: S) = *x = &*x * s.clone());
assigning!(@one [S: Scalar] DivAssign::div_assign(x: Vector<S>, s: S) = *x = x.map(|entry| entry.residuate_right(s)));

assigning!([S: Dioid] AddAssign::add_assign(a: SparseMatrix<S>, b: SparseMatrix<S>) = *a = or_panic(a.try_add(b)));
assigning!([S: Dioid] MulAssign::mul_assign(a: SparseMatrix<S>, b: SparseMatrix<S>) =
    *a = or_deferred(a.try_mul(b), || Self::epsilon(a.nrows(), b.ncols())));
assigning!(@one [S: Dioid] MulAssign::mul_assign(a: SparseMatrix<S>, s: S) = *a = &*a * s.clone());
assigning!(@one [S: Scalar] DivAssign::div_assign(a: SparseMatrix<S>, s: S) = *a = a.map(|entry| entry.residuate_right(s)));

/// `*=` and `/=` by a plain number.
macro_rules! by_number {
    ($($T:ty),*) => {$(
        by_number!(@one $T: [D: DataMut<Elem = S>] MatrixBase<D>);
        by_number!(@one $T: [] Vector<S>);
        by_number!(@one $T: [] SparseMatrix<S>);
    )*};
    (@one $T:ty: [$($more:tt)*] $Container:ty) => {
        assigning!(@one [S: Scalar<Value = $T>, $($more)*] MulAssign::mul_assign(a: $Container, x: $T) = *a *= to_scalar::<S>(x));
        assigning!(@one [S: Scalar<Value = $T>, $($more)*] DivAssign::div_assign(a: $Container, x: $T) = *a /= to_scalar::<S>(x));
    };
}
by_number!(f32, f64, i32, i64, Rational);

macro_rules! folding {
    ($($Fold:ident::$fold:ident for $Type:ty, $law:tt;)*) => {$(
        /// An empty iterator has no shape to go by, and gives a result without entries.
        impl<S: Dioid> $Fold for $Type {
            #[track_caller]
            fn $fold<I: Iterator<Item = Self>>(items: I) -> Self {
                items.reduce(|total, item| total $law &item).unwrap_or_default()
            }
        }

        impl<'a, S: Dioid> $Fold<&'a Self> for $Type {
            #[track_caller]
            fn $fold<I: Iterator<Item = &'a Self>>(mut items: I) -> Self {
                let first = items.next().cloned().unwrap_or_default();
                items.fold(first, |total, item| total $law item)
            }
        }
    )*};
}
folding! {
    Sum::sum for Matrix<S>, +;
    Product::product for Matrix<S>, *;
    Sum::sum for Vector<S>, +;
    Sum::sum for SparseMatrix<S>, +;
    Product::product for SparseMatrix<S>, *;
}
