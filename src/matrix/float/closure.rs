//! The Kleene closure of a matrix of floats, which diverges only on circuits of positive exact weight.
//!
//! The kernel's rounded closure is accepted if no entry is positive, if no sum rounds, or if its
//! diagonal is below 0 by more than rounding can explain. Otherwise Bellman–Ford, in exact
//! arithmetic, searches the strong components in doubt for a positive circuit. If rounding
//! misjudged one, `reweighting` recomputes the entries that are affected.

use ndarray::{Array2, ArrayView2, Zip};

use super::precision::{
    MaxPlusMatrix, greatest_weight, max_plus_value, set_max_plus_value, to_max_plus,
};
use super::reweighting;
use crate::budget::without_limit;
use crate::cycles::bellman_ford;
use crate::number::{Arithmetic, Bits, Precision, Whole};
use crate::{Complete, Dioid, MaxPlus, Rational, Result, kernel};

/// (A ⊕ `diagonal`·I)⁺: A⁺ for a `diagonal` of ε, and A* for e.
pub(in crate::matrix) fn close<S: Complete>(
    precision: Precision,
    a: ArrayView2<'_, S>,
    diagonal: &S,
) -> Result<Array2<S>> {
    // A self-loop of weight ≤ 0 lies on no better path, and would hide the other circuits.
    let without_loops = || {
        let mut arcs = a.as_standard_layout().into_owned();
        arcs.diag_mut()
            .iter_mut()
            .filter(|entry| max_plus_value(*entry) <= 0.0)
            .for_each(|entry| *entry = S::epsilon());
        arcs
    };
    let mut paths = kernel::close(without_loops)?;
    // Each of the n − 1 roundings along a circuit that is not negative errs by at most eps · n · max_weight.
    let (order, max_weight) = (a.nrows() as f64, greatest_weight(a));
    let error_bound = order * order * precision.epsilon() * max_weight;
    if max_weight > 0.0
        && paths.diag().iter().any(|entry| max_plus_value(entry) >= -error_bound)
        && !Bits::of(a.iter().map(max_plus_value)).are_exact(2 * a.nrows(), precision)
    {
        let mut corrected = to_max_plus(paths.view());
        correct_divergence(&to_max_plus(without_loops().view()), &mut corrected, error_bound)?;
        Zip::from(&mut paths)
            .and(&corrected.0)
            .for_each(|entry, weight| set_max_plus_value(entry, weight.value()));
    }
    Zip::from(paths.diag_mut())
        .and(a.diag())
        .for_each(|entry, arc| *entry = entry.oplus(arc).oplus(diagonal));
    Ok(paths)
}

/// Decides exactly which components diverge, and corrects `paths` where rounding misjudged one.
fn correct_divergence(
    a: &MaxPlusMatrix,
    paths: &mut MaxPlusMatrix,
    error_bound: f64,
) -> Result<()> {
    let order = a.nrows();
    let (mut potentials, mut diverges) = (vec![Rational::ZERO; order], vec![false; order]);
    let (mut is_seen, mut is_misjudged) = (vec![false; order], false);
    for node in 0..order {
        if is_seen[node] || paths[(node, node)].value() < -error_bound {
            continue;
        }
        let is_member = |&other: &usize| {
            !paths[(node, other)].is_epsilon() && !paths[(other, node)].is_epsilon()
        };
        let members: Vec<usize> = (0..order).filter(is_member).collect();
        let found = component_potentials(&a.select(&members, &members));
        diverges[node] = found.is_none();
        for (position, &member) in members.iter().enumerate() {
            let circuit = paths[(member, member)];
            is_seen[member] = true;
            is_misjudged |= if diverges[node] { !circuit.is_top() } else { circuit.value() > 0.0 };
            if let Some(found) = &found {
                potentials[member] = found[position].clone();
            }
        }
    }
    if !is_misjudged {
        return Ok(());
    }
    let entry = |i: usize, j: usize| {
        if i == j && diverges[i] { Rational::INFINITY } else { a[(i, j)].value().exact() }
    };
    let reweighted: MaxPlusMatrix = reweighting::plus(entry, &potentials)?;
    for ((i, j), path) in paths.0.indexed_iter_mut() {
        if path.is_top() || reweighted[(i, j)].is_top() || (i == j && path.value() > 0.0) {
            *path = reweighted[(i, j)].oplus(&a[(i, j)]);
        }
    }
    Ok(())
}

/// Exact feasible potentials of a strongly connected matrix; `None` if a circuit is positive.
fn component_potentials(a: &MaxPlusMatrix) -> Option<Vec<Rational>> {
    if a.iter().any(MaxPlus::is_top) {
        return None;
    }
    let bits = Bits::of(a.iter().map(MaxPlus::value));
    if !bits.fit(a.nrows() + 1, i128::BITS - 1) {
        return least_potentials(a, |weight| weight.exact());
    }
    let unit = bits.unit().exact();
    let wholes = least_potentials(a, |weight| bits.whole(weight))?;
    Some(wholes.iter().map(|whole| whole.widen() * &unit).collect())
}

fn least_potentials<W: Whole>(a: &MaxPlusMatrix, exact: impl Fn(f64) -> W) -> Option<Vec<W>> {
    let mut potentials = vec![W::ZERO; a.nrows()];
    // Rows are quicker to walk than columns, so the arcs are reversed and the potentials negated.
    let order = a.nrows();
    let leaving = |tail: usize| {
        let heads = (0..order).filter(move |&head| !a[(tail, head)].is_epsilon());
        heads.map(move |head| (tail * order + head, head))
    };
    let entries = a.0.as_slice().expect("a selection is stored row by row");
    let extend = |value: &W, arc: usize| value.plus(&exact(entries[arc].value()));
    let cycle = without_limit(|budget| bellman_ford(&mut potentials, leaving, extend, budget));
    cycle.is_none().then(|| potentials.iter().map(|potential| W::ZERO.minus(potential)).collect())
}
