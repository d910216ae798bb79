//! Karp's formula for the maximum cycle mean of a dense matrix: O(n³) time and O(n²) memory.
//!
//! The table Dₖ = A ⊗ Dₖ₋₁ (see `karp`) takes at most n products on the kernel. Each Dₖ is normalised
//! to a greatest entry of 0, so the machine type need only hold the differences between walks of one
//! length. It stops early if a normalised vector repeats, as in the power algorithm.

use ndarray::{Array2, ArrayView2, Axis, s};
use num_traits::AsPrimitive;

use crate::number::limits;
use crate::{Budget, Carrier, Dioid, Error, Exhausted, MaxPlus, Rational, Scalar, kernel};

/// The weight of an arc that is not there.
pub(crate) const NO_ARC: i64 = i64::MIN;

/// The greatest cycle mean, or −∞ without a cycle. `None` if the numbers outgrow the machine's.
pub(crate) fn greatest_mean(
    weights: ArrayView2<i64>,
    budget: &Budget,
) -> Result<Option<Rational>, Exhausted> {
    let size = |&weight: &i64| if weight == NO_ARC { 0 } else { weight.abs() };
    let heaviest = weights.fold(0, |most, weight| size(weight).max(most));
    // The kernel is quick on integers below a twelfth of their range. Floats are exact up to 2⁵³.
    type Attempt = fn(ArrayView2<i64>, i64, &Budget) -> Result<Option<Rational>, Exhausted>;
    let attempts: [(i64, Attempt); 3] =
        [(1 << 27, in_carrier::<i32>), (1 << 51, in_carrier::<f64>), (1 << 59, in_carrier::<i64>)];
    for (limit, attempt) in attempts.into_iter().filter(|&(limit, _)| heaviest <= limit / 2) {
        if let Some(mean) = attempt(weights, limit, budget)? {
            return Ok(Some(mean));
        }
    }
    Ok(None)
}

/// `None` if two walks of one length differ by more than `limit`.
fn in_carrier<T: Carrier + AsPrimitive<i64>>(
    weights: ArrayView2<i64>,
    limit: i64,
    budget: &Budget,
) -> Result<Option<Rational>, Exhausted>
where
    i64: AsPrimitive<T>,
{
    let n = weights.nrows();
    let scalar = |weight: i64| {
        if weight == NO_ARC { MaxPlus::epsilon() } else { MaxPlus::<T>::new(weight.as_()) }
    };
    let whole = |walk: &MaxPlus<T>| if walk.is_epsilon() { NO_ARC } else { walk.as_value().as_() };
    let (matrix, mut table) =
        (weights.mapv(scalar), Array2::from_elem((n + 1, n), MaxPlus::epsilon()));
    table.row_mut(0).fill(MaxPlus::unit());
    let mut offsets: Vec<i128> = vec![0];
    for k in 1..=n {
        budget.check_time()?;
        let (known, next) = table.slice_mut(s![k - 1..=k, ..]).split_at(Axis(0), 1);
        match kernel::accumulate(matrix.view(), known.t(), next.reversed_axes()) {
            Err(Error::Undecided(cause)) => return Err(cause),
            other => other.expect("the walks were bounded to fit"),
        }
        limits::check()?;
        let walks = table.row_mut(k).into_slice().expect("the table has rows");
        let offset = walks.iter().map(whole).fold(NO_ARC, i64::max);
        if offset == NO_ARC {
            return Ok(Some(Rational::NEG_INFINITY));
        }
        let mut lowest = 0;
        for walk in walks.iter_mut().filter(|walk| !walk.is_epsilon()) {
            lowest = lowest.min(whole(walk) - offset);
            *walk = scalar(whole(walk) - offset);
        }
        if lowest < -limit {
            return Ok(None);
        }
        offsets.push(offsets[k - 1] + i128::from(offset));
        // Once a row is an earlier one, all later ones are, and what they gain is the mean.
        let earlier = k.next_power_of_two() / 2;
        if table.row(k) == table.row(earlier) {
            return Ok(Some(
                Rational::from(offsets[k] - offsets[earlier]) / Rational::from(k - earlier),
            ));
        }
    }
    // A node counts only while its least mean so far is above the greatest of the nodes before it.
    let (mut best, is_below) = (None, |a: (i128, i128), b: (i128, i128)| a.0 * b.1 < b.0 * a.1);
    for walks in table.columns().into_iter().filter(|walks| !walks[n].is_epsilon()) {
        let weight = |k: usize| offsets[k] + i128::from(whole(&walks[k]));
        let mut means = (0..n).map(|k| (weight(n) - weight(k), (n - k) as i128));
        let lower = |least: Option<(i128, i128)>, mean: (i128, i128)| {
            let can_improve = best.is_none_or(|best| is_below(best, mean));
            can_improve.then(|| least.filter(|&least| is_below(least, mean)).or(Some(mean)))
        };
        best = means.try_fold(None, lower).flatten().or(best);
    }
    Ok(Some(best.map_or(Rational::NEG_INFINITY, |(weight, arcs)| {
        Rational::from(weight) / Rational::from(arcs)
    })))
}
