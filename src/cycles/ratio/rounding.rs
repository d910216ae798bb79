//! Exact cycle ratios by rounding and correction, for weights whose common denominator is too large
//! for machine integers, as when one float is tiny.
//!
//! The weights are rounded to a grid that does fit, and the rounded graph is solved. Its potentials
//! give each arc a slack. The rounding errors can matter only on arcs whose slack is within a bound on
//! those errors. These arcs are solved again in rationals, with their reduced weights, and the ratios
//! and potentials of the two solutions are added.

use super::classes::{Classes, Outcome, Scales};
use crate::cycles::{Digraph, Edge, Objective, Query};
use crate::number::limits;
use crate::{Carrier, Exhausted, Rational};

/// The weight of each arc that rounding changed, less what it became; in the query's orientation.
type Errors = Vec<(usize, Rational)>;

/// Smaller graphs are solved in fractions at once.
const LEAST_ARCS: usize = 16;

impl Classes {
    /// Finds for each component the least λ ≥ `floor` such that no cycle has weight > λ·transit.
    /// Without a floor, one below every cycle's ratio is taken. Transits may be negative only if
    /// they are whole or a floor is given.
    pub(crate) fn of<W: Carrier>(
        graph: &Digraph<W>,
        query: &Query,
        floor: Option<Rational>,
    ) -> Result<Self, Exhausted> {
        let scales = Scales::of(graph, query);
        let Scales { weight, transit } = &scales;
        if floor.is_none()
            && graph.arc_count() >= LEAST_ARCS
            && transit.is_whole
            && (!weight.is_whole || weight.factor > Rational::ONE)
        {
            // The greatest denominator with which all the sums of a solver stay within 128 bits.
            let size = (&weight.greatest / &weight.factor + Rational::from(2))
                * (&transit.greatest + Rational::from(2));
            let nodes = Rational::from(graph.node_count());
            let limit = (Rational::from(i128::MAX / 32) / (size * &nodes * &nodes)).floor();
            let shortest =
                || graph.arcs().map(|arc| query.transit(&arc)).min().filter(Rational::is_positive);
            if (!weight.is_whole || weight.factor > limit)
                && let Some((limit, shortest)) =
                    limit.to_integer().filter(|&limit| limit > 0).zip(shortest())
                && let Some(classes) =
                    solve(graph, query, limit, [shortest, &transit.greatest / &transit.factor])?
            {
                return Ok(classes);
            }
        }
        Self::scaled(graph, query, scales, floor, None)
    }
}

/// Transits lie from `shortest` to `longest`, above 0, and `limit` bounds the grid's denominator.
fn solve<W: Carrier>(
    graph: &Digraph<W>,
    query: &Query,
    limit: i128,
    [shortest, longest]: [Rational; 2],
) -> Result<Option<Classes>, Exhausted> {
    let Some((rounded, errors)) = rounded(graph, query, limit) else { return Ok(None) };
    let mut classes = Classes::exactly(&rounded, query, None)?;
    drop(rounded);
    let values = classes.values();
    let component = |node: usize| classes.components.containing(node);
    let is_inner = |arc: &Edge<'_, W>| component(arc.from) == component(arc.to);
    let excess = |arc: &Edge<'_, W>| {
        query.reduced_weight(arc, &values[component(arc.from)]) + &classes.potentials[arc.from]
            - &classes.potentials[arc.to]
    };
    let mut critical = classes.outcomes.iter().flat_map(|(_, outcome)| &outcome.cycle);
    let is_rounded = |arc: &usize| errors.binary_search_by_key(arc, |&(index, _)| index).is_ok();
    let mut changed = errors.iter().map(|&(index, _)| graph.arc(index)).filter(is_inner);
    if !critical.any(is_rounded) && !changed.any(|arc| excess(&arc).is_positive()) {
        return Ok(Some(classes));
    }

    // No ratio moves by more than the errors per transit, and no potential by more than a path's worth.
    let error: f64 = errors.iter().map(|(_, error)| error.abs().to_f64() + f64::MIN_POSITIVE).sum();
    let error_bound =
        4.0 * error * (1.0 + graph.node_count() as f64 * (longest / shortest).to_f64());
    let [potentials, ratios] =
        [&classes.potentials, &values].map(|all| Vec::from_iter(all.iter().map(Rational::to_f64)));
    let mut tight = Digraph::new(graph.node_count());
    let mut origins = Vec::new();
    for (index, arc) in graph.arcs().enumerate().filter(|(_, arc)| is_inner(arc)) {
        let cost = ratios[component(arc.from)] * query.transit(&arc).to_f64();
        let terms = [query.weight(&arc).to_f64(), -cost, potentials[arc.from], -potentials[arc.to]];
        let float_error = 1e-12 * terms.iter().map(|term| term.abs()).sum::<f64>();
        let is_slack = terms.iter().sum::<f64>() < -(error_bound + float_error);
        if !is_slack {
            tight.push(arc.from, arc.to, excess(&arc), query.transit(&arc));
            origins.push(index);
        }
    }
    let residual = Query::ratio(Objective::Max).with_budget(&query.budget);
    let mut inner = Classes::exactly(&tight, &residual, None)?;
    let mut best: Vec<Option<Outcome>> = values.iter().map(|_| None).collect();
    for (_, outcome) in std::mem::take(&mut inner.outcomes) {
        let slot = &mut best[component(tight.arc(outcome.cycle[0]).from)];
        if slot.as_ref().is_none_or(|other| other.value < outcome.value) {
            *slot = Some(outcome);
        }
    }
    let gain = |arc: usize| {
        let change = best[component(tight.arc(arc).from)].as_ref().map(|outcome| &outcome.value);
        residual.reduced_weight(&tight.arc(arc), change.unwrap_or(&Rational::ZERO))
    };
    let mut lifts = vec![Rational::ZERO; graph.node_count()];
    inner.longest_paths(&mut lifts, gain, |_| false);
    classes.potentials.iter_mut().zip(lifts).for_each(|(potential, lift)| *potential += lift);
    for (component, outcome) in &mut classes.outcomes {
        let Some(change) = best[*component].take() else { continue };
        outcome.value += change.value;
        outcome.cycle = change.cycle.into_iter().map(|arc| origins[arc]).collect();
    }
    Ok(Some(classes))
}

/// Rounds the weights to multiples of 1/g, where g ≤ `limit` is a multiple of the denominators that fit.
fn rounded<W: Carrier>(
    graph: &Digraph<W>,
    query: &Query,
    limit: i128,
) -> Option<(Digraph<W>, Errors)> {
    let (mut grid, mut off_grid) = (1_i128, Vec::new());
    for (index, arc) in graph.arcs().enumerate() {
        limits::tick().ok()?;
        let common = arc.weight.exact().denominator().to_integer::<i128>().and_then(
            |denominator| match grid % denominator {
                0 => Some(grid),
                _ => (grid / num_integer::gcd(grid, denominator)).checked_mul(denominator),
            },
        );
        match common.filter(|&common| common <= limit) {
            Some(common) => grid = common,
            None => off_grid.push(index),
        }
    }
    // A finer grid makes larger numbers, so it is taken only if the errors would count.
    const NEGLIGIBLE: f64 = 1e-6;
    let error =
        |&index: &usize| graph.arc(index).weight.exact().to_f64().abs().min(1.0 / grid as f64);
    if off_grid.iter().map(error).sum::<f64>() * graph.node_count() as f64 > NEGLIGIBLE {
        grid <<= (limit / grid).ilog2();
    }
    let (grid, mut rounded, mut errors) = (Rational::from(grid), graph.clone(), Errors::new());
    for index in off_grid {
        limits::tick().ok()?;
        let exact = graph.arc(index).weight.exact();
        let near = (&exact * &grid + Rational::new(1, 2)).floor() / &grid;
        rounded.set_weight(index, W::from_exact(&near)?);
        errors.push((index, query.orient(exact - near)));
    }
    Some((rounded, errors))
}
