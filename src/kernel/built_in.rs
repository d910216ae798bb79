//! Recognises the built-in dioids by their type. The tests fold to constants, so generic code pays
//! nothing to reach loops that are compiled once, in this crate.

use super::memory::grid::is;
use super::memory::slices::{numbers, numbers_mut};
use super::simd::lanes::Lane;
use crate::number::Arithmetic;
use crate::scalar::Algebra;
use crate::{Boolean, Dioid, Rational, Result};

/// Returns `$body` from the enclosing function if `$S` is one of the four dioids of numbers, over
/// some carrier `$T`.
macro_rules! if_built_in {
    ($S:ty, $T:ident, $algebra:ident => $body:expr) => {
        $crate::kernel::built_in::if_built_in!($S, $T in [f32, f64, i32, i64, $crate::Rational], $algebra => $body)
    };
    ($S:ty, $T:ident in [$($carrier:ty),*], $algebra:ident => $body:expr) => {$(
        if let Some($algebra) = $crate::kernel::memory::grid::algebra_over::<$S, $carrier>() {
            type $T = $carrier;
            return $body;
        }
    )*};
}
pub(in crate::kernel) use if_built_in;

/// The same for [`MaxTimes`](crate::MaxTimes).
macro_rules! if_max_times {
    ($S:ty, $T:ident => $body:expr) => {
        if $crate::kernel::memory::grid::is::<$S, $crate::MaxTimes<f32>>() {
            type $T = f32;
            return $body;
        } else if $crate::kernel::memory::grid::is::<$S, $crate::MaxTimes<f64>>() {
            type $T = f64;
            return $body;
        }
    };
}
pub(in crate::kernel) use if_max_times;

/// The same for any of the five over machine numbers, with the `$rule` of its product.
macro_rules! if_on_lanes {
    ($S:ty, $T:ident, $rule:ident => $body:expr) => {
        $crate::kernel::built_in::if_built_in!($S, $T in [f32, f64, i32, i64], algebra => {
            let $rule = $crate::kernel::simd::rule::Rule::of(algebra);
            $body
        });
        $crate::kernel::built_in::if_max_times!($S, $T => {
            let $rule = $crate::kernel::simd::rule::Rule::MAX_TIMES;
            $body
        });
    };
}
pub(in crate::kernel) use if_on_lanes;

/// The algebra of `S`, if it is one of the four dioids of numbers.
#[inline(always)]
#[expect(dead_code, reason = "the carrier does not matter")]
pub(crate) fn algebra<S: 'static>() -> Option<Algebra> {
    if_built_in!(S, T, algebra => Some(algebra));
    None
}

/// Whether the kernels sum the infinities of `S` as finite integers.
#[inline(always)]
pub(crate) fn has_sentinels<S: 'static>() -> bool {
    if_built_in!(S, T, algebra => !T::ROUNDS && algebra.adds());
    false
}

/// The bits that the dense kernels spend on an entry, for the dioids whose ⊕ is a choice. Small
/// integers run in narrower lanes than their own.
#[inline]
#[expect(clippy::manual_bits, reason = "floats have no `BITS`")]
pub(crate) fn lane_bits<S: 'static>() -> Option<usize> {
    if_built_in!(S, T, _algebra => Some(if T::ROUNDS { 8 * size_of::<T>() } else { 32 }));
    if_max_times!(S, T => Some(8 * size_of::<T>()));
    is::<S, Boolean>().then_some(2)
}

/// A number that falls as a scalar of machine numbers rises in its dioid's order.
#[inline(always)]
pub(crate) fn rank<S: 'static>(scalar: &S) -> Option<u64> {
    if_on_lanes!(S, T, rule => {
        let ascending = numbers::<S, T>(std::slice::from_ref(scalar))[0].ordinal();
        Some(if rule.maximises { !ascending } else { ascending })
    });
    None
}

/// The numbers of one of the four dioids, if they are `f64`.
pub(crate) fn as_floats<S: 'static>(scalars: &[S]) -> Option<&[f64]> {
    if_built_in!(S, T in [f64], _algebra => Some(numbers::<S, T>(scalars)));
    None
}

/// The exact value of one of the four dioids' scalars, negated if its ⊕ is min.
#[inline]
pub(crate) fn exact_weight<S: 'static>(scalar: &S) -> Rational {
    if_built_in!(S, T, algebra => {
        let value = numbers::<S, T>(std::slice::from_ref(scalar))[0].exact();
        if algebra.maximises() { value } else { -value }
    });
    unreachable!("only numbers have a weight")
}

/// The reverse of [`exact_weight`]: the nearest float, or the equal integer.
#[inline]
pub(crate) fn from_exact_weight<S: Dioid>(weight: Rational) -> Result<S> {
    let mut scalar = [S::epsilon()];
    let mut write = || -> Result<()> {
        if_built_in!(S, T, algebra => {
            let value = if algebra.maximises() { T::nearest(&weight) } else { T::nearest(&-&weight) };
            value.map(|value| numbers_mut::<S, T>(&mut scalar)[0] = value)
        });
        unreachable!("only numbers have a weight")
    };
    write()?;
    let [scalar] = scalar;
    Ok(scalar)
}
