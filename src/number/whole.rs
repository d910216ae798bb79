//! Exact work on machine integers: scale by a common denominator, then take the narrowest type
//! that a bound on the intermediate values allows.

use std::any::Any;
use std::mem::needs_drop;

use num_traits::One;

use super::{Rational, limits};
use crate::Exhausted;

/// The arithmetic of a solver's inner loop: `i64`, `i128`, or [`Rational`] when neither is enough.
///
/// The machine types do not check for overflow; the caller has picked one by [`Whole::holds`].
pub(crate) trait Whole: Clone + Ord + Send + Sync + std::fmt::Debug + 'static {
    const ZERO: Self;
    /// Above every value that is worked with.
    const GREATEST: Self;

    /// Whether every integer up to `bound` in size fits.
    fn holds(bound: &Rational) -> bool;
    fn narrow(value: &Rational) -> Self;
    fn from_wide(value: i128) -> Self;
    /// The reverse of [`from_wide`](Self::from_wide), for the machine types.
    #[inline]
    fn to_wide(&self) -> Option<i128> {
        let any: &dyn Any = self;
        any.downcast_ref().copied().or_else(|| any.downcast_ref::<i64>().map(|&x| x.into()))
    }
    fn widen(&self) -> Rational;
    /// An approximation, for heuristics.
    #[inline]
    fn approximate(&self) -> f32 {
        let machine = (self as &dyn Any).downcast_ref::<i64>();
        machine.map_or_else(|| self.widen().to_f64() as f32, |&number| number as f32)
    }
    /// Checks the limits in a loop. Only `Rational` needs that: a step on machine integers is short.
    #[inline(always)]
    fn tick() -> Result<(), Exhausted> {
        if needs_drop::<Self>() { limits::tick() } else { Ok(()) }
    }
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
}

macro_rules! whole {
    ($type:ty, $zero:expr, $greatest:expr, $narrow:expr, $from_wide:expr) => {
        impl Whole for $type {
            const ZERO: Self = $zero;
            const GREATEST: Self = $greatest;

            fn holds(bound: &Rational) -> bool {
                $narrow(&bound.ceil()).is_some_and(|_: Self| true)
            }
            #[inline]
            fn narrow(value: &Rational) -> Self {
                $narrow(value).expect("the value was scaled and bounded to fit")
            }
            #[inline]
            fn from_wide(value: i128) -> Self {
                ($from_wide)(value)
            }
            #[inline]
            fn widen(&self) -> Rational {
                self.to_owned().into()
            }
            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            #[inline]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
        }
    };
}
whole!(i64, 0, i64::MAX, Rational::to_integer, |wide: i128| wide as i64);
whole!(i128, 0, i128::MAX, Rational::to_integer, std::convert::identity);
whole!(
    Rational,
    Rational::ZERO,
    Rational::INFINITY,
    |value: &Rational| Some(value.clone()),
    Rational::from
);

/// The factor that makes some numbers whole.
pub(crate) struct Scale {
    /// Their least common denominator, or 1 if that outgrows `i128`.
    pub(crate) factor: Rational,
    /// Whether the factor does make them whole.
    pub(crate) is_whole: bool,
    /// The greatest absolute value of a finite one, times the factor.
    pub(crate) greatest: Rational,
}

impl Scale {
    pub(crate) fn of(values: impl IntoIterator<Item = Rational>) -> Self {
        let (mut common, mut greatest, mut greatest_small) = (Some(1_i128), Rational::ZERO, 0);
        for value in values {
            if let Some(small) = value.to_integer::<i64>() {
                greatest_small = small.unsigned_abs().max(greatest_small);
            } else if value.is_finite() {
                common = common.zip(value.denominator().to_integer::<i128>()).and_then(
                    |(common, denominator)| {
                        if common % denominator == 0 {
                            Some(common)
                        } else {
                            (common / num_integer::gcd(common, denominator))
                                .checked_mul(denominator)
                        }
                    },
                );
                greatest = greatest.max(value.abs());
            }
        }
        let factor = Rational::from(common.unwrap_or(1));
        Self {
            greatest: greatest.max(greatest_small.into()) * &factor,
            factor,
            is_whole: common.is_some(),
        }
    }

    /// One of the numbers, scaled. `W` holds it.
    #[inline(always)]
    pub(crate) fn apply<W: Whole>(&self, value: Rational) -> W {
        W::narrow(&if self.factor.is_one() { value } else { value * &self.factor })
    }
}
