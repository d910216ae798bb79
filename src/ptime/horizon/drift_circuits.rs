//! The circuits that set the growth of the dates on a long horizon, if the system *drifts*: one
//! circuit needs a longer period than another allows.
//!
//! A circuit of weight w and shift m ≠ 0 has the period λ = w/m, and one of its variables is its
//! *root*. Another circuit is *positive at λ* if w′ − λ·m′ > 0, so that dates of period λ violate
//! it. Starting from the two circuits that disagree, each cycle-mean search adds one. The set is
//! complete when every circuit that is positive at a member's period passes the root of a member
//! that is too.

use crate::cycles::{Adjacency, Digraph};
use crate::ptime::model::constraint_graph::ConstraintGraph;
use crate::ptime::{IntervalSystem, Obstruction};
use crate::{Budget, Rational, Result};

/// With more circuits than this, the search gives up.
const MOST_CIRCUITS: usize = 24;

#[derive(Clone)]
pub(in crate::ptime) struct DriftCircuit {
    pub(super) root: usize,
    /// The firings by which one pass goes forwards; not 0.
    pub(in crate::ptime) shift: i64,
    pub(in crate::ptime) period: Rational,
    /// How far a pass strays from the firing at which it starts.
    pub(in crate::ptime) reach: i64,
}

impl DriftCircuit {
    fn of(system: &IntervalSystem, links: &[usize]) -> Option<Self> {
        let (mut weight, mut shift, mut reach) = (Rational::ZERO, 0_i64, 0);
        for &index in links {
            let (_, _, link_weight, link_shift) = system.links[index].arc();
            weight += link_weight;
            shift += link_shift;
            reach = shift.abs().max(reach);
        }
        let root = system.links[links[0]].ends().0;
        (shift != 0).then(|| Self { root, shift, period: weight / Rational::from(shift), reach })
    }

    /// The firings that one pass covers.
    pub(in crate::ptime) fn span(&self) -> i64 {
        self.shift.abs()
    }

    fn is_positive_at(&self, period: &Rational) -> bool {
        if self.shift > 0 { self.period > *period } else { self.period < *period }
    }
}

pub(in crate::ptime) struct DriftCircuits {
    pub(in crate::ptime) all: Vec<DriftCircuit>,
    /// The links by their tails.
    pub(in crate::ptime) leaving: Adjacency,
}

impl DriftCircuits {
    /// `None` if the system does not drift, or in too many ways.
    pub(in crate::ptime) fn of(system: &IntervalSystem, budget: &Budget) -> Result<Option<Self>> {
        let periods = system.periods(budget)?;
        let Some(Obstruction::Drift { slow, fast }) = periods.obstruction() else {
            return Ok(None);
        };
        let all = [slow, fast]
            .iter()
            .filter_map(|limit| DriftCircuit::of(system, &limit.links))
            .collect();
        let leaving =
            Adjacency::new(system.names.len(), system.links.iter().map(|link| link.ends()));
        let mut circuits = Self { all, leaving };
        let mut done = 0;
        for _ in 0..4 * MOST_CIRCUITS {
            let Some(circuit) = circuits.all.get(done) else { return Ok(Some(circuits)) };
            match circuits
                .positive_at_period_of(system, circuit, budget)?
                .map(|links| DriftCircuit::of(system, &links))
            {
                None => done += 1,
                Some(Some(positive)) if circuits.all.len() < MOST_CIRCUITS => {
                    circuits.all.push(positive)
                }
                Some(_) => break,
            }
        }
        Ok(None)
    }

    /// Whether this variable is the root of a member that is positive at the period of `circuit`.
    /// Dates of that period are not propagated into it.
    pub(super) fn stops(&self, circuit: &DriftCircuit, variable: usize) -> bool {
        self.all.iter().any(|other| other.root == variable && other.is_positive_at(&circuit.period))
    }

    /// A circuit that is positive at the period of `circuit`, and passes no root that stops it.
    fn positive_at_period_of(
        &self,
        system: &IntervalSystem,
        circuit: &DriftCircuit,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>> {
        let (mut graph, mut links) = (Digraph::new(system.names.len()), Vec::new());
        for (index, link) in system.links.iter().enumerate() {
            let (tail, head) = link.ends();
            if !self.stops(circuit, head) {
                graph.push(tail, head, link.weight_at(&circuit.period), Rational::ONE);
                links.push(index);
            }
        }
        let constraints = ConstraintGraph::new(graph, Some(Rational::ZERO), budget)?;
        Ok(constraints.positive_circuit().map(|arcs| arcs.iter().map(|&arc| links[arc]).collect()))
    }
}
