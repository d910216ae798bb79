//! The Kleene closure of a matrix of floats, which diverges only on circuits whose exact weight lies
//! above e.
//!
//! The kernel's rounded closure is accepted if no entry lies above e, if no sum rounds, or if its
//! diagonal is below e by more than rounding can explain. Otherwise `divergence` looks at it exactly.

use ndarray::{Array2, ArrayView2, Zip};

use super::divergence::{self, Weight};
use super::precision::{Rounding, greatest_weight, max_plus_value, set_max_plus_value};
use super::precision::{max_times_value, set_max_times_value};
use crate::kernel::memory::slices::to_rows;
use crate::matrix::MatrixBase;
use crate::number::{Bits, Precision};
use crate::{Complete, MaxPlus, MaxTimes, Result, kernel, threads};

/// The entries from which a second thread scans the arcs while the closure starts.
const LARGE: usize = 1 << 16;

/// (A ⊕ `diagonal`·I)⁺: A⁺ for a `diagonal` of ε, and A* for e.
pub(in crate::matrix) fn close<S: Complete>(
    rounding: Rounding,
    a: ArrayView2<'_, S>,
    diagonal: &S,
) -> Result<Array2<S>> {
    // A self-loop that does not gain lies on no better path, and would hide the other circuits.
    let without_loops = || {
        let mut arcs = to_rows(a);
        arcs.diag_mut()
            .iter_mut()
            .filter(|entry| entry.precedes(&S::unit()))
            .for_each(|entry| *entry = S::epsilon());
        arcs
    };
    let close = || kernel::close(without_loops);
    let scan = || if matches!(rounding, Rounding::Sums(_)) { greatest_weight(a) } else { 0.0 };
    let (paths, max_weight) =
        if a.len() < LARGE { (close(), scan()) } else { threads::join(close, scan) };
    let mut paths = paths?;
    match rounding {
        Rounding::Sums(precision) => {
            if let Some(safe) = doubtful_sums(precision, (a, max_weight), paths.view()) {
                correct(without_loops(), &mut paths, safe, (max_plus_value, set_max_plus_value))?;
            }
        }
        Rounding::Products(precision) => {
            if let Some(safe) = doubtful_products(precision, a, paths.view()) {
                correct(without_loops(), &mut paths, safe, (max_times_value, set_max_times_value))?;
            }
        }
    }
    Zip::from(paths.diag_mut())
        .and(a.diag())
        .for_each(|entry, arc| *entry = entry.oplus(arc).oplus(diagonal));
    Ok(paths)
}

/// The weight below which a rounded circuit surely does not gain, if one is not below it.
fn doubtful_sums<S: Complete>(
    precision: Precision,
    (a, max_weight): (ArrayView2<'_, S>, f64),
    paths: ArrayView2<'_, S>,
) -> Option<MaxPlus<f64>> {
    // Each of the n − 1 roundings along a circuit that is not negative errs by at most eps · n · max_weight.
    let order = a.nrows() as f64;
    let safe = -order * order * precision.epsilon() * max_weight;
    let is_doubtful = max_weight > 0.0
        && paths.diag().iter().any(|entry| max_plus_value(entry) >= safe)
        && !Bits::of(a.iter().map(max_plus_value)).are_exact(2 * a.nrows(), precision);
    is_doubtful.then(|| MaxPlus::new(safe))
}

/// The same in max-times.
fn doubtful_products<S: Complete>(
    precision: Precision,
    a: ArrayView2<'_, S>,
    paths: ArrayView2<'_, S>,
) -> Option<MaxTimes<f64>> {
    let reaches = |entries: ArrayView2<'_, S>, least: f64| {
        entries.fold(false, |found, entry| found | (max_times_value(entry) >= least))
    };
    if !reaches(a, 1_f64.next_up()) {
        return None;
    } else if reaches(paths, precision.least_normal().sqrt().recip() / 2.0) {
        // A part of a gaining circuit can underflow only if another part is this large.
        return Some(MaxTimes::new(0.0));
    }
    let safe = (1.0 - 2.0 * a.nrows() as f64 * precision.epsilon()).max(0.0);
    reaches(paths.diag().insert_axis(ndarray::Axis(0)), safe).then(|| MaxTimes::new(safe))
}

/// Corrects `paths` on copies in `f64`, which `read` and `write` convert.
fn correct<S: Complete, M: Weight>(
    a: Array2<S>,
    paths: &mut Array2<S>,
    safe: M,
    (read, write): (impl Fn(&S) -> f64, impl Fn(&mut S, f64)),
) -> Result<()> {
    let widened = |entries: &Array2<S>| MatrixBase(entries.map(|entry| M::from(read(entry))));
    let mut corrected = widened(paths);
    divergence::correct(&widened(&a), &mut corrected, safe)?;
    Zip::from(paths).and(&corrected.0).for_each(|entry, weight| write(entry, weight.number()));
    Ok(())
}
