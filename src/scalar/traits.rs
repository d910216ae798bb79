//! The algebraic structures of matrix entries: dioids (idempotent semirings), complete dioids and
//! residuated ones, and the sealed traits of the dioids of numbers.

use std::fmt;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign};
use std::str::FromStr;

use num_traits::{One, Zero};

use super::{Eps, Top};
use crate::error::or_panic;
use crate::number::Arithmetic;
use crate::number::limits::or_deferred;
use crate::{Carrier, ParseNumberError, Result};

/// An idempotent semiring: ⊕ is associative, commutative and has a ⊕ a = a; ⊗ is associative and
/// distributes over it; ε is neutral for ⊕ and absorbing for ⊗. ⊗ need not commute.
///
/// Four methods give a type of your own matrix sums, products and powers.
///
/// ```
/// use dioid::{Dioid, Matrix};
///
/// #[derive(Clone, Debug, PartialEq)]
/// struct Reach(bool);
///
/// impl Dioid for Reach {
///     fn epsilon() -> Self { Reach(false) }
///     fn unit() -> Self { Reach(true) }
///     fn oplus(&self, other: &Self) -> Self { Reach(self.0 || other.0) }
///     fn otimes(&self, other: &Self) -> Self { Reach(self.0 && other.0) }
/// }
///
/// let step = Matrix::from_fn(3, 3, |i, j| Reach(i == j + 1));
/// assert_eq!(step.pow(2)[(2, 0)], Reach(true));
/// ```
pub trait Dioid: Clone + PartialEq + Send + Sync + 'static {
    /// ε, the zero: neutral for ⊕, absorbing for ⊗, and the least element.
    #[doc(alias("mp0", "mpzero", "zero"))]
    fn epsilon() -> Self;

    /// e, the unit: neutral for ⊗.
    #[doc(alias("mp1", "mpe", "mpone", "one"))]
    fn unit() -> Self;

    /// `self ⊕ other`, their least upper bound.
    #[must_use]
    fn oplus(&self, other: &Self) -> Self;

    /// `self ⊗ other`.
    ///
    /// # Panics
    /// Where [`try_otimes`](Self::try_otimes) fails.
    #[must_use]
    fn otimes(&self, other: &Self) -> Self;

    /// [`oplus`](Self::oplus), or the error. That of numbers never fails.
    ///
    /// # Errors
    /// If the result is too large, as a sum of [series](crate::series) can be.
    #[inline]
    fn try_oplus(&self, other: &Self) -> Result<Self> {
        Ok(self.oplus(other))
    }

    /// `self ⊗ other`, or the overflow. Override this if ⊗ can fail.
    ///
    /// # Errors
    /// If the product overflows.
    #[inline]
    fn try_otimes(&self, other: &Self) -> Result<Self> {
        Ok(self.otimes(other))
    }

    /// Whether this is ε.
    #[inline]
    fn is_epsilon(&self) -> bool {
        *self == Self::epsilon()
    }

    /// The dioid's own order: `self ⊕ other = other`.
    #[inline]
    fn precedes(&self, other: &Self) -> bool {
        self.oplus(other) == *other
    }

    /// `self ⊗ … ⊗ self`, and e for the exponent 0.
    ///
    /// # Panics
    /// On overflow.
    #[must_use]
    #[track_caller]
    fn power(&self, exponent: u64) -> Self {
        or_deferred(self.try_power(exponent), Self::epsilon)
    }

    /// [`power`](Self::power), or the overflow.
    ///
    /// # Errors
    /// If the power overflows.
    fn try_power(&self, exponent: u64) -> Result<Self> {
        Ok(by_squaring(self, exponent, Self::try_otimes)?.unwrap_or_else(Self::unit))
    }
}

/// A positive power in O(log exponent) products, none of a higher power than the one asked for.
pub(crate) fn by_squaring<T: Clone>(
    base: &T,
    exponent: u64,
    multiply: impl Fn(&T, &T) -> Result<T>,
) -> Result<Option<T>> {
    let Some(highest_bit) = exponent.checked_ilog2() else { return Ok(None) };
    let mut power = base.clone();
    for bit in (0..highest_bit).rev() {
        power = multiply(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, base)?;
        }
    }
    Ok(Some(power))
}

/// A dioid in which every set has a sum. Its matrices have a star.
///
/// ```
/// use dioid::{Complete, MaxPlus};
/// assert_eq!(MaxPlus::new(-2).star(), MaxPlus::new(0));
/// assert!(MaxPlus::new(2).star().is_top());
/// ```
pub trait Complete: Dioid {
    /// ⊤, the greatest element. ε ⊗ ⊤ = ε.
    #[doc(alias("mptop"))]
    fn top() -> Self;

    /// `self ∧ other`, their greatest lower bound.
    #[must_use]
    fn meet(&self, other: &Self) -> Self;

    /// [`meet`](Self::meet), or the error. That of numbers never fails.
    ///
    /// # Errors
    /// If the result is too large, as a meet of [series](crate::series) can be.
    #[inline]
    fn try_meet(&self, other: &Self) -> Result<Self> {
        Ok(self.meet(other))
    }

    /// The Kleene star, e ⊕ a ⊕ a² ⊕ …
    #[must_use]
    fn star(&self) -> Self;

    /// The star, or why this type cannot hold it. Override this if the star can fail.
    ///
    /// # Errors
    /// Never for numbers; see the limits of a [`Series`](crate::series::Series).
    #[inline]
    fn checked_star(&self) -> Result<Self> {
        Ok(self.star())
    }

    /// a ⊕ a² ⊕ …, which is a ⊗ a*.
    #[must_use]
    fn plus(&self) -> Self {
        self.otimes(&self.star())
    }

    /// Whether this is ⊤.
    #[inline]
    fn is_top(&self) -> bool {
        *self == Self::top()
    }
}

/// A complete dioid with residuals, which stand in for division: a \ b is the greatest x with
/// a ⊗ x ≤ b.
///
/// ```
/// use dioid::{MaxPlus, Residuated};
/// assert_eq!(MaxPlus::new(2).residuate_left(&MaxPlus::new(7)), MaxPlus::new(5));
/// ```
pub trait Residuated: Complete {
    /// `self \ bound`, the greatest x with `self ⊗ x ≤ bound`, or the overflow.
    ///
    /// # Errors
    /// If the residual overflows.
    fn try_residuate_left(&self, bound: &Self) -> Result<Self>;

    /// `self / factor`, the greatest x with `x ⊗ factor ≤ self`, or the overflow.
    ///
    /// # Errors
    /// If the residual overflows.
    fn try_residuate_right(&self, factor: &Self) -> Result<Self>;

    /// [`try_residuate_left`](Self::try_residuate_left), with a panic on overflow.
    ///
    /// # Panics
    /// Where [`try_residuate_left`](Self::try_residuate_left) fails.
    #[must_use]
    #[track_caller]
    fn residuate_left(&self, bound: &Self) -> Self {
        or_deferred(self.try_residuate_left(bound), Self::epsilon)
    }

    /// [`try_residuate_right`](Self::try_residuate_right), with a panic on overflow.
    ///
    /// # Panics
    /// Where [`try_residuate_right`](Self::try_residuate_right) fails.
    #[must_use]
    #[track_caller]
    fn residuate_right(&self, factor: &Self) -> Self {
        or_deferred(self.try_residuate_right(factor), Self::epsilon)
    }
}

/// One of [`MaxPlus`](crate::MaxPlus), [`MinPlus`](crate::MinPlus), [`MaxMin`](crate::MaxMin) and
/// [`MinMax`](crate::MinMax): a number read in a dioid. The trait is sealed.
///
/// ```
/// use dioid::{Eps, Matrix, MinPlus, Scalar, matrix};
///
/// fn delayed<S: Scalar>(step: S) -> Matrix<S> {
///     let shift: Matrix<S> = matrix![Eps, Eps; S::unit(), Eps];
///     shift * (step.clone() * step)
/// }
/// assert_eq!(delayed(MinPlus::new(4)), matrix![Eps, Eps; 8, Eps]);
/// ```
#[allow(private_bounds, reason = "this seals the trait")]
pub trait Scalar:
    Residuated
    + Ord
    + fmt::Debug
    + fmt::Display
    + FromStr<Err = ParseNumberError>
    + Default
    + From<Eps>
    + From<Top>
    + Zero
    + One
    + Add<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + AddAssign
    + MulAssign
    + DivAssign
    + Sum
    + Product
    + Wrapper
{
    /// The type of the number.
    type Value: Carrier;

    /// The dioid of the same numbers in the opposite order, whose ⊕ is this one's ∧.
    type Dual: Scalar<Value = Self::Value, Dual = Self>;

    /// The same algebra over another carrier.
    type Over<U: Carrier>: Scalar<Value = U>;

    /// Wraps a number, unless it is NaN.
    ///
    /// # Errors
    /// If it is NaN.
    fn from_value(value: Self::Value) -> Result<Self>;

    /// The number; ε and ⊤ are its infinities.
    fn as_value(&self) -> &Self::Value;

    /// The same number in the dual dioid, which exchanges ε and ⊤.
    #[inline]
    fn dual(&self) -> Self::Dual {
        or_panic(Self::Dual::from_value(self.as_value().clone()))
    }

    /// The opposite number in the dual dioid. This is an isomorphism: it keeps ⊕, ⊗, ε and ⊤.
    /// Only an integer's `MIN + 1` has no finite opposite and overflows.
    ///
    /// # Errors
    /// If it meets an integer's `MIN + 1`.
    #[inline]
    fn negated(&self) -> Result<Self::Dual> {
        Self::Dual::from_value(self.as_value().opposite().ok_or_else(Self::Value::overflow)?)
    }

    /// The dual product ⊙, for which ⊤ absorbs even ε, or the overflow.
    ///
    /// # Errors
    /// If the product overflows.
    fn dual_otimes(&self, other: &Self) -> Result<Self> {
        Ok(self.dual().try_otimes(&other.dual())?.dual())
    }

    /// The same value over another carrier: rounded for a float, exact or an error otherwise.
    ///
    /// # Errors
    /// If a value does not fit `U`.
    fn cast<U: Carrier>(&self) -> Result<Self::Over<U>> {
        Scalar::from_value(U::convert(&self.as_value().exact())?)
    }

    /// As [`cast`](Self::cast), but a float counts as its shortest decimal: 0.1 becomes 1/10.
    ///
    /// # Errors
    /// If the value does not fit `U`.
    fn cast_decimal<U: Carrier>(&self) -> Result<Self::Over<U>> {
        Scalar::from_value(U::convert(&self.as_value().decimal())?)
    }
}

/// [`MaxPlus`](crate::MaxPlus) or [`MinPlus`](crate::MinPlus): a [`Scalar`] whose ⊗ is addition.
///
/// ```
/// use dioid::{Matrix, MaxPlus, Tropical, matrix};
/// fn rate<S: Tropical>(a: &Matrix<S>) -> S::Mean {
///     a.eigenvalue().unwrap()
/// }
/// assert_eq!(rate::<MaxPlus<f64>>(&matrix![1, 5; 2, 3]).value(), 3.5);
/// ```
pub trait Tropical: Scalar {
    /// The same algebra over the carrier that holds means: the type of eigenvalues and eigenvectors.
    type Mean: Tropical<Value = <Self::Value as Carrier>::Quotient>;
}

/// The sealed side of [`Scalar`]: an implementor is a `repr(transparent)` wrapper of its `Value`.
pub(crate) trait Wrapper {
    const ALGEBRA: Algebra;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algebra {
    MaxPlus,
    MinPlus,
    MaxMin,
    MinMax,
}

impl Algebra {
    /// Whether ⊕ is the maximum.
    #[inline]
    pub(crate) const fn maximises(self) -> bool {
        matches!(self, Self::MaxPlus | Self::MaxMin)
    }

    /// Whether ⊗ is addition.
    #[inline]
    pub(crate) const fn adds(self) -> bool {
        matches!(self, Self::MaxPlus | Self::MinPlus)
    }
}
