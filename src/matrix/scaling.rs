//! Max-plus and min-plus entries as whole multiples of one unit, so that their sums are exact.
//!
//! All are read in max-plus: a min-plus number is negated.

use std::mem::needs_drop;

use num_traits::One;

use super::float::precision::{max_plus_value, precision, set_max_plus_value};
use crate::kernel::built_in::{exact_weight, from_exact_weight};
use crate::number::{Arithmetic, Bits, Precision, Scale, Whole};
use crate::{Complete, Rational, Result};

pub(super) struct Scaling {
    method: Method,
    /// A bound on the absolute values of the finite entries, once scaled.
    pub(super) greatest: Rational,
    /// What a scaled 1 stands for.
    pub(super) unit: Rational,
}

enum Method {
    /// Floats that fit 128 bits, which is much quicker than through fractions, and their unit.
    Binary(Bits, f64),
    Scaled(Scale),
}

impl Scaling {
    pub(super) fn of<S: Complete>(slices: &[&[S]]) -> Self {
        let bits = precision::<S>().map(|_| Bits::of_slices(slices, max_plus_value));
        if let Some(bits) = bits.filter(|bits| bits.fit(2, i128::BITS - 1)) {
            let (greatest, unit) = (bits.strict_bound().into(), bits.unit().exact());
            return Self { method: Method::Binary(bits, bits.unit()), greatest, unit };
        }
        let entries = slices.iter().copied().flatten();
        let scale = if bits.is_none() && !needs_drop::<S>() {
            // Of integers only the extremes matter.
            let finite = |entry: &S| {
                if entry.is_epsilon() | entry.is_top() { S::unit() } else { entry.clone() }
            };
            let widen = |[low, high]: [S; 2], entry: S| [low.meet(&entry), high.oplus(&entry)];
            Scale::of(
                entries.map(finite).fold([S::unit(), S::unit()], widen).iter().map(exact_weight),
            )
        } else {
            Scale::of(entries.map(exact_weight))
        };
        let (greatest, unit) = (scale.greatest.ceil(), scale.factor.recip());
        Self { method: Method::Scaled(scale), greatest, unit }
    }

    /// If not, the common denominator is too large, and the entries stay fractions.
    pub(super) fn is_whole(&self) -> bool {
        !matches!(self.method, Method::Scaled(Scale { is_whole: false, .. }))
    }

    /// A finite entry, scaled.
    #[inline]
    pub(super) fn whole<S: Complete, W: Whole>(&self, entry: &S) -> W {
        match &self.method {
            Method::Binary(bits, _) => W::from_wide(bits.whole(max_plus_value(entry))),
            Method::Scaled(scale) => scale.apply(exact_weight(entry)),
        }
    }

    /// What floats are multiplied by to be scaled, if that is a float too.
    pub(super) fn float_factor(&self) -> Option<f64> {
        let Method::Binary(_, unit) = self.method else { return None };
        Some(unit.recip()).filter(|factor| factor.is_normal())
    }

    /// The float nearest to an entry once it is scaled to a whole number; −∞ for ε.
    #[inline(always)]
    pub(super) fn approximate<S: Complete>(&self, entry: &S) -> f64 {
        match &self.method {
            Method::Binary(_, unit) => max_plus_value(entry) / unit,
            _ if entry.is_epsilon() => f64::NEG_INFINITY,
            Method::Scaled(scale) => match scale.apply::<i128>(exact_weight(entry)) {
                small if i64::try_from(small).is_ok() => small as i64 as f64,
                large => large as f64,
            },
        }
    }

    /// The reverse of [`whole`](Self::whole). A float is rounded once.
    #[inline]
    pub(super) fn scalar<S: Complete, W: Whole>(&self, whole: &W) -> Result<S> {
        let (Method::Binary(_, unit), Some(wide)) = (&self.method, whole.to_wide()) else {
            let weight =
                if self.unit.is_one() { whole.widen() } else { whole.widen() * &self.unit };
            return from_exact_weight(weight);
        };
        let is_single = precision::<S>() == Some(Precision::Single);
        let (rounded, mut scalar) =
            (if is_single { (wide as f32).into() } else { wide as f64 }, S::unit());
        set_max_plus_value(&mut scalar, rounded * unit);
        Ok(scalar)
    }
}

/// Evaluates `$body` with `$W` as the narrowest whole numbers that hold `$bound`.
macro_rules! in_wholes {
    ($scaling:expr, $bound:expr, $W:ident => $body:expr) => {
        if $scaling.is_whole() && <i64 as $crate::number::Whole>::holds($bound) {
            type $W = i64;
            $body
        } else if $scaling.is_whole() && <i128 as $crate::number::Whole>::holds($bound) {
            type $W = i128;
            $body
        } else {
            type $W = $crate::Rational;
            $body
        }
    };
}
pub(super) use in_wholes;
