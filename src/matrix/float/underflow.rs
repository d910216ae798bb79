//! Corrects the residual x = A \ b of max-times floats for products that underflow.
//!
//! A bound of 0 gives the residual 0, though a tiny xⱼ would do, since its product rounds to 0. That
//! xⱼ is taken if it attains a bound that is otherwise missed. So A ⊗ x = b is solved whenever it can be.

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
        let least_bound = least_bound.min(precision.least_normal().recip());
        greatest / least >= least_bound / precision.least_normal() / precision.epsilon() / 4.0
    }
}

/// Corrects the unknowns of one system whose columns meet a bound of 0. `column(j)` has the (row, entry) of A.
pub(in crate::matrix) fn correct<'a, S: Dioid, I: Iterator<Item = (usize, &'a S)>>(
    precision: Precision,
    column: impl Fn(usize) -> I,
    bound: &[S],
    x: &mut [S],
) {
    let rows =
        |j: usize| column(j).map(|(i, a)| (i, max_times_value(a), max_times_value(&bound[i])));
    let (mut is_attained, mut zeroed) = (vec![false; bound.len()], Vec::new());
    for (j, x) in x.iter_mut().enumerate() {
        if rows(j).any(|(_, a, bound)| a > 0.0 && bound == 0.0) {
            *x = S::epsilon();
            zeroed.push(j);
        }
        rows(j).for_each(|(i, a, bound)| {
            is_attained[i] |= bound == 0.0 || precision.round(a * max_times_value(x)) == bound
        });
    }
    for j in zeroed {
        let factors = rows(j).map(|(_, a, bound)| precision.greatest_factor(a, bound));
        let greatest = factors.fold(f64::INFINITY, f64::min);
        if rows(j).any(|(i, a, bound)| !is_attained[i] && precision.round(a * greatest) == bound) {
            set_max_times_value(&mut x[j], greatest);
        }
    }
}
