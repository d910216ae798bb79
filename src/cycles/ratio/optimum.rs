//! The critical cycle of a whole graph, and the checker of its certificate.

use num_traits::{CheckedDiv, Zero};

use crate::budget::without_limit;
use crate::cycles::{Algorithm, Classes, Components, Digraph, Objective, Query};
use crate::error::confirm;
use crate::{Budget, Carrier, Error, Exhausted, Rational, Result};

/// A cycle of extreme mean or ratio, with the proof that no other beats it.
///
/// ```
/// # use dioid::cycles::*;
/// let mut graph = Digraph::new(2);
/// graph.add_arc(0, 1, 4);
/// graph.add_arc(1, 0, 2);
/// let best = graph.max_cycle_mean().unwrap();
/// assert_eq!(best.arcs().len(), 2);
/// best.verify(&graph)?;
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CriticalCycle {
    #[cfg_attr(feature = "serde", serde(with = "super::query::stored"))]
    query: Query,
    value: Rational,
    arcs: Vec<usize>,
    potentials: Vec<Rational>,
}

impl<W: Carrier> Digraph<W> {
    /// The cycle of the greatest weight per arc; `None` if the graph has no cycle.
    pub fn max_cycle_mean(&self) -> Option<CriticalCycle> {
        self.unlimited(Query::mean(Objective::Max))
    }

    /// The cycle of the least weight per arc; `None` if the graph has no cycle.
    pub fn min_cycle_mean(&self) -> Option<CriticalCycle> {
        self.unlimited(Query::mean(Objective::Min))
    }

    /// The cycle of the greatest weight per transit; see [`critical_cycle`](Self::critical_cycle).
    #[doc(alias("semihoward"))]
    pub fn max_cycle_ratio(&self) -> Option<CriticalCycle> {
        self.unlimited(Query::ratio(Objective::Max))
    }

    /// The cycle of the least weight per transit; see [`critical_cycle`](Self::critical_cycle).
    pub fn min_cycle_ratio(&self) -> Option<CriticalCycle> {
        self.unlimited(Query::ratio(Objective::Min))
    }

    /// The cycle that `query` asks for; `None` if no cycle has a ratio.
    ///
    /// The answer is exact for every carrier: a float counts as the binary fraction that it is. A
    /// cycle without transit has the ratio +∞ or −∞ by the sign of its weight, and none if its
    /// weight is 0 too.
    ///
    /// # Errors
    /// If the budget runs out, or if Karp's algorithm is asked for a ratio.
    pub fn critical_cycle(&self, query: &Query) -> Result<Option<CriticalCycle>> {
        if query.algorithm == Algorithm::Karp && !query.per_arc {
            return Err(Error::Invalid("Karp's algorithm finds cycle means, not ratios".into()));
        }
        query.budget.run(|| Ok(self.search(query)?))
    }

    fn unlimited(&self, query: Query) -> Option<CriticalCycle> {
        without_limit(|budget: &Budget| self.search(&query.with_budget(budget)))
    }

    fn search(&self, query: &Query) -> Result<Option<CriticalCycle>, Exhausted> {
        let mut classes = Classes::of(self, query, None)?;
        let outcomes =
            std::mem::take(&mut classes.outcomes).into_iter().map(|(_, outcome)| outcome);
        let best = outcomes
            .map(|outcome| match outcome.unbounded {
                Some(cycle) => (Rational::INFINITY, cycle),
                None => (outcome.value, outcome.cycle),
            })
            .filter(|(_, cycle)| !cycle.is_empty())
            .reduce(|best, other| if other.0 > best.0 { other } else { best });
        let Some((value, arcs)) =
            best.or_else(|| Some((Rational::NEG_INFINITY, self.negative_cycle(query, &classes)?)))
        else {
            return Ok(None);
        };
        if value == Rational::INFINITY {
            classes.potentials.clear();
        } else {
            let level = finite_or_zero(&value);
            classes.extend_potentials(|arc| query.reduced_weight(&self.arc(arc), &level));
        }
        let potentials =
            classes.potentials.into_iter().map(|potential| query.orient(potential)).collect();
        Ok(Some(CriticalCycle {
            query: query.clone(),
            value: query.orient(value),
            arcs,
            potentials,
        }))
    }

    /// With no transit on any cycle and no cycle above 0, a slack arc lies on one below 0.
    fn negative_cycle(&self, query: &Query, classes: &Classes) -> Option<Vec<usize>> {
        let (index, arc) = self.arcs().enumerate().find(|(_, arc)| {
            classes.components.same(arc.from, arc.to)
                && &classes.potentials[arc.from] + query.weight(arc) < classes.potentials[arc.to]
        })?;
        Some(classes.adjacency.cycle_through(index, arc.from, arc.to))
    }
}

fn finite_or_zero(value: &Rational) -> Rational {
    if value.is_finite() { value.clone() } else { Rational::ZERO }
}

impl CriticalCycle {
    /// The extreme mean or ratio λ. It is infinite only for a cycle without transit.
    pub fn value(&self) -> &Rational {
        &self.value
    }

    /// The numbers of the cycle's arcs, in walking order. No node is entered twice.
    pub fn arcs(&self) -> &[usize] {
        &self.arcs
    }

    /// A number π per node such that, for a maximum, π(to) − π(from) ≥ weight − λ·transit on every
    /// arc, and ≤ for a minimum. Summed around any cycle, this shows that it does not beat λ.
    ///
    /// Empty if λ is the infinity that nothing beats. For the other infinity, read λ as 0: no
    /// cycle then has any transit.
    pub fn potentials(&self) -> &[Rational] {
        &self.potentials
    }

    /// Checks in O(n + m), and without the solver, that this is the extreme cycle of `graph`.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify<W: Carrier>(&self, graph: &Digraph<W>) -> Result<()> {
        let query = &self.query;
        let exist = !self.arcs.is_empty() && self.arcs.iter().all(|&arc| arc < graph.arc_count());
        confirm(exist, || "the cycle is not made of the graph's arcs".into())?;
        let cycle = || self.arcs.iter().map(|&arc| graph.arc(arc));
        let closed = cycle().zip(cycle().cycle().skip(1)).all(|(arc, next)| arc.to == next.from);
        confirm(closed, || "the arcs are not a closed walk".into())?;

        let weight: Rational = cycle().map(|arc| query.weight(&arc)).sum();
        let transit: Rational = cycle().map(|arc| query.transit(&arc)).sum();
        let value = query.orient(self.value.clone());
        let attained = weight
            .checked_div(&transit)
            .or_else(|| (!weight.is_zero()).then(|| &weight * Rational::INFINITY));
        confirm(attained.as_ref() == Some(&value), || {
            format!("the cycle does not attain {}", self.value)
        })?;
        if value == Rational::INFINITY {
            return Ok(());
        }
        if value == Rational::NEG_INFINITY {
            let components = Components::of(&graph.adjacency());
            let has_no_transit = graph
                .arcs()
                .all(|arc| !components.same(arc.from, arc.to) || query.transit(&arc).is_zero());
            confirm(has_no_transit, || "another cycle has a finite ratio".into())?;
        }

        let fits = self.potentials.len() == graph.node_count()
            && self.potentials.iter().all(Rational::is_finite);
        confirm(fits, || "there is not one potential per node".into())?;
        let level = finite_or_zero(&value);
        graph.arcs().enumerate().try_for_each(|(index, arc)| {
            let rise = query.orient(&self.potentials[arc.to] - &self.potentials[arc.from]);
            confirm(rise >= query.reduced_weight(&arc, &level), || {
                format!("arc {index} breaks the potentials")
            })
        })
    }
}
