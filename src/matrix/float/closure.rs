//! The closure of floats, in which only a circuit whose exact weight is positive diverges.
//!
//! The kernel's closure stands unless its diagonal comes near 0 or passes it. Only the strong
//! components of those entries are then decided in exact arithmetic.

use ndarray::{Array2, ArrayView2, Zip};

use super::precision::{Heights, greatest_gain, height, heights, set_height};
use super::reweighting;
use crate::budget::without_limit;
use crate::cycles::raise;
use crate::number::{Arithmetic, Bits, Precision, Whole};
use crate::{Complete, Dioid, MaxPlus, Rational, Result, kernel};

/// (A ⊕ `stay`·I)⁺, for a `stay` of ε or e.
pub(in crate::matrix) fn close<S: Complete>(
    precision: Precision,
    a: ArrayView2<'_, S>,
    stay: &S,
) -> Result<Array2<S>> {
    // A loop that gains nothing lies on no better path, and would hide the other circuits.
    let without_loops = || {
        let mut arcs = a.as_standard_layout().into_owned();
        arcs.diag_mut()
            .iter_mut()
            .filter(|own| height(*own) <= 0.0)
            .for_each(|own| *own = S::epsilon());
        arcs
    };
    let mut paths = kernel::close(without_loops)?;
    // Each of the n − 1 roundings along a circuit that is not negative errs by at most gap · n · gain.
    let (order, gain) = (a.nrows() as f64, greatest_gain(a));
    let doubt = order * order * precision.gap() * gain;
    if gain > 0.0
        && paths.diag().iter().any(|own| height(own) >= -doubt)
        && !Bits::of(a.iter().map(height)).are_exact(2 * a.nrows(), precision)
    {
        let mut mended = heights(paths.view());
        mend(&heights(without_loops().view()), &mut mended, doubt)?;
        Zip::from(&mut paths).and(&mended.0).for_each(|entry, own| set_height(entry, own.value()));
    }
    Zip::from(paths.diag_mut())
        .and(a.diag())
        .for_each(|own, arc| *own = own.oplus(arc).oplus(stay));
    Ok(paths)
}

fn mend(a: &Heights, paths: &mut Heights, doubt: f64) -> Result<()> {
    let order = a.nrows();
    let (mut potentials, mut diverges) = (vec![Rational::ZERO; order], vec![false; order]);
    let (mut is_seen, mut is_misjudged) = (vec![false; order], false);
    for node in 0..order {
        if is_seen[node] || paths[(node, node)].value() < -doubt {
            continue;
        }
        let is_member = |&other: &usize| {
            !paths[(node, other)].is_epsilon() && !paths[(other, node)].is_epsilon()
        };
        let members: Vec<usize> = (0..order).filter(is_member).collect();
        let found = component_potentials(&a.select(&members, &members));
        diverges[node] = found.is_none();
        for (position, &member) in members.iter().enumerate() {
            let own = paths[(member, member)];
            is_seen[member] = true;
            is_misjudged |= if diverges[node] { !own.is_top() } else { own.value() > 0.0 };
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
    let sound: Heights = reweighting::plus(entry, &potentials)?;
    for ((i, j), own) in paths.0.indexed_iter_mut() {
        if own.is_top() || sound[(i, j)].is_top() || (i == j && own.value() > 0.0) {
            *own = sound[(i, j)].oplus(&a[(i, j)]);
        }
    }
    Ok(())
}

/// Of a strongly connected matrix; `None` if a circuit is positive.
fn component_potentials(a: &Heights) -> Option<Vec<Rational>> {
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

fn least_potentials<W: Whole>(a: &Heights, exact: impl Fn(f64) -> W) -> Option<Vec<W>> {
    let mut potentials = vec![W::ZERO; a.nrows()];
    // Rows are quicker to walk than columns, so the arcs are reversed and the potentials negated.
    let order = a.nrows();
    let leaving = |tail: usize| {
        let heads = (0..order).filter(move |&head| !a[(tail, head)].is_epsilon());
        heads.map(move |head| (tail * order + head, head))
    };
    let entries = a.0.as_slice().expect("a selection is stored row by row");
    let extend = |value: &W, arc: usize| value.plus(&exact(entries[arc].value()));
    let cycle = without_limit(|budget| raise(&mut potentials, leaving, extend, budget));
    cycle.is_none().then(|| potentials.iter().map(|own| W::ZERO.minus(own)).collect())
}
