//! Corrects the residual x = A \ b of max-times floats for products that underflow.
//!
//! A bound of 0 gives the residual 0, though a tiny xⱼ would do, since its product rounds to 0. That
//! xⱼ is taken if it attains another row's bound. So A ⊗ x = b is solved whenever it can be.

use super::precision::{max_times_value, set_max_times_value};
use crate::Dioid;
use crate::number::Precision;

/// Whether a product of entries of `a` can underflow in one row and attain one of the `bounds` in another.
pub(in crate::matrix) fn may_matter<'a, S: Dioid>(
    precision: Precision,
    a: impl Iterator<Item = &'a S>,
    bounds: impl Iterator<Item = &'a S> + Clone,
) -> bool {
    let extremes = |(least, greatest): (f64, f64), entry: &S| {
        let value = max_times_value(entry);
        (if value > 0.0 { least.min(value) } else { least }, greatest.max(value))
    };
    bounds.clone().any(S::is_epsilon) && {
        let (least, greatest) = a.fold((f64::INFINITY, 0.0), extremes);
        let least_bound = bounds.fold((f64::INFINITY, 0.0), extremes).0;
        greatest / least >= least_bound / precision.least_normal() / precision.epsilon()
    }
}

/// Raises one xⱼ, whose `column` of A has these (entry, bound).
pub(in crate::matrix) fn raise<'a, S: Dioid>(
    precision: Precision,
    x: &mut S,
    column: impl Iterator<Item = (&'a S, &'a S)> + Clone,
) {
    if !x.is_epsilon() {
        return;
    }
    let mut rows = column.map(|(a, bound)| (max_times_value(a), max_times_value(bound)));
    let factors = rows.clone().map(|(a, bound)| precision.greatest_factor(a, bound));
    let greatest = factors.fold(f64::INFINITY, f64::min);
    if rows.any(|(a, bound)| bound > 0.0 && precision.round(a * greatest) == bound) {
        set_max_times_value(x, greatest);
    }
}
