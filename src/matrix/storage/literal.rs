//! Matrix and vector literals.

/// A [`Matrix`](crate::Matrix) from its rows, which semicolons separate.
///
/// An entry is anything that converts `into` the scalar: a number, a scalar,
/// [`Eps`](crate::Eps) or [`Top`](crate::Top). Rows of unequal length do not compile.
///
/// ```
/// use dioid::{Eps, Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![
///     0.5, Eps;
///     -2,  3
/// ];
/// assert_eq!(a.to_string(), "0.5  -inf\n -2     3");
/// ```
///
/// ```compile_fail
/// let a: dioid::Matrix<dioid::MaxPlus<f64>> = dioid::matrix![1, 2; 3];
/// ```
#[macro_export]
macro_rules! matrix {
    ($($($entry:expr),+ $(,)?);+ $(;)?) => {
        $crate::Matrix::from([$([$(::core::convert::Into::into($entry)),+]),+])
    };
}

/// A [`Vector`](crate::Vector) from its entries, written as in [`matrix!`].
#[macro_export]
macro_rules! vector {
    ($($entry:expr),* $(,)?) => {
        $crate::Vector::from(::std::vec![$(::core::convert::Into::into($entry)),*])
    };
}
