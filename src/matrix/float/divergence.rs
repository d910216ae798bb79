//! Decides exactly which strong components of a matrix of floats have a circuit above e, and corrects
//! a rounded closure that misjudged one.
//!
//! Bellman–Ford runs on the exact weights: sums in max-plus, products in max-times. It gives a circuit,
//! or the potentials with which `reweighting` recomputes the entries that are affected.

use super::reweighting::{self, Group};
use crate::budget::without_limit;
use crate::cycles::{Adjacency, Components, bellman_ford};
use crate::matrix::Matrix;
use crate::number::{Arithmetic, Bits, Whole};
use crate::{Complete, MaxPlus, MaxTimes, Rational, Result};

/// The two dioids in which floats are corrected.
pub(super) trait Weight: Complete + Copy + PartialOrd + From<f64> {
    const GROUP: Group;

    fn number(&self) -> f64;

    /// Exact feasible potentials of a strongly connected matrix without ⊤; `None` if a circuit gains.
    fn potentials(a: &Matrix<Self>) -> Option<Vec<Rational>>;
}

impl Weight for MaxPlus<f64> {
    const GROUP: Group = Group::Sums;

    fn number(&self) -> f64 {
        self.value()
    }

    fn potentials(a: &Matrix<Self>) -> Option<Vec<Rational>> {
        let bits = Bits::of(a.iter().map(MaxPlus::value));
        if !bits.fit(a.nrows() + 1, i128::BITS - 1) {
            let sums = heaviest_paths(a, Rational::ZERO, |sum, weight| sum + weight.exact())?;
            return Some(sums.iter().map(|sum| -sum).collect());
        }
        let unit = bits.unit().exact();
        let sums = heaviest_paths(a, 0, |sum, weight| sum + bits.whole(weight))?;
        Some(sums.iter().map(|sum| -sum.widen() * &unit).collect())
    }
}

impl Weight for MaxTimes<f64> {
    const GROUP: Group = Group::Products;

    fn number(&self) -> f64 {
        self.value()
    }

    fn potentials(a: &Matrix<Self>) -> Option<Vec<Rational>> {
        let products =
            heaviest_paths(a, Rational::ONE, |product, weight| product * weight.exact())?;
        Some(products.iter().map(Rational::recip).collect())
    }
}

/// The heaviest path that leaves each node; `None` if a circuit gains. Rows are quicker to walk than
/// columns, so the arcs are followed backwards, and these weights are the inverses of potentials.
fn heaviest_paths<M: Weight, W: Ord + Clone>(
    a: &Matrix<M>,
    unit: W,
    extend: impl Fn(&W, f64) -> W,
) -> Option<Vec<W>> {
    let (order, mut weights) = (a.nrows(), vec![unit; a.nrows()]);
    let leaving = |tail: usize| {
        let heads = (0..order).filter(move |&head| !a[(tail, head)].is_epsilon());
        heads.map(move |head| (tail * order + head, head))
    };
    let entries = a.0.as_slice().expect("a selection is stored row by row");
    let extend = |weight: &W, arc: usize| extend(weight, entries[arc].number());
    let cycle = without_limit(|budget| bellman_ford(&mut weights, leaving, extend, budget));
    cycle.is_none().then_some(weights)
}

/// `paths` is the rounded A⁺. No circuit gains in a component whose diagonal there is below `safe`.
pub(super) fn correct<M: Weight>(a: &Matrix<M>, paths: &mut Matrix<M>, safe: M) -> Result<()> {
    let order = a.nrows();
    let arcs = a.triplets().filter(|(_, _, arc)| !arc.is_epsilon()).map(|(i, j, _)| (i, j));
    let components = Components::of(&Adjacency::new(order, arcs));
    let mut potentials = vec![M::unit().number().exact(); order];
    let (mut diverges, mut is_misjudged) = (vec![false; order], false);
    for component in 0..components.count() {
        let members: Vec<usize> = components.members(component).collect();
        if members.iter().all(|&node| paths[(node, node)] < safe) {
            continue;
        }
        let block = a.select(&members, &members);
        let found = if block.iter().any(M::is_top) { None } else { M::potentials(&block) };
        for (position, &member) in members.iter().enumerate() {
            let circuit = paths[(member, member)];
            diverges[member] = found.is_none();
            is_misjudged |= if found.is_none() { !circuit.is_top() } else { circuit > M::unit() };
            if let Some(found) = &found {
                potentials[member] = found[position].clone();
            }
        }
    }
    if !is_misjudged {
        return Ok(());
    }
    let entry = |i: usize, j: usize| {
        if i == j && diverges[i] { Rational::INFINITY } else { a[(i, j)].number().exact() }
    };
    let numbers = (|weight: &M| weight.number().exact(), |exact| f64::nearest(&exact).map(M::from));
    let reweighted = reweighting::plus_in(M::GROUP, numbers, entry, &potentials)?;
    for ((i, j), path) in paths.0.indexed_iter_mut() {
        if path.is_top() || reweighted[(i, j)].is_top() || (i == j && *path > M::unit()) {
            *path = reweighted[(i, j)].oplus(&a[(i, j)]);
        }
    }
    Ok(())
}
