//! The circuits along which a drifting system gains over long distances.
//!
//! A *lane* is a circuit through a *hub* variable. It gives a line: dates that grow at the lane's own
//! period. Another circuit *outruns* that line if it has a positive weight at that period. The lanes
//! are complete once each circuit that outruns a lane passes the hub of a lane that does.

use crate::cycles::{Adjacency, Digraph};
use crate::ptime::model::constraint_graph::Solved;
use crate::ptime::{IntervalSystem, Obstruction};
use crate::{Budget, Rational, Result};

/// Beyond this many lanes, the drift is not between a few circuits.
const MOST_LANES: usize = 24;

#[derive(Clone)]
pub(in crate::ptime) struct Lane {
    pub(super) hub: usize,
    /// The firings by which one pass goes forwards; not 0.
    pub(in crate::ptime) shift: i64,
    pub(in crate::ptime) period: Rational,
    /// How far a pass strays from the firing at which it starts.
    pub(in crate::ptime) reach: i64,
}

impl Lane {
    fn of(system: &IntervalSystem, circuit: &[usize]) -> Option<Self> {
        let (mut weight, mut shift, mut reach) = (Rational::ZERO, 0_i64, 0);
        for &index in circuit {
            let (_, _, own_weight, own_shift) = system.links[index].arc();
            weight += own_weight;
            shift += own_shift;
            reach = shift.abs().max(reach);
        }
        let hub = system.links[circuit[0]].ends().0;
        (shift != 0).then(|| Self { hub, shift, period: weight / Rational::from(shift), reach })
    }

    /// The firings after which its line repeats.
    pub(in crate::ptime) fn span(&self) -> i64 {
        self.shift.abs()
    }

    fn outruns(&self, other: &Self) -> bool {
        if self.shift > 0 { self.period > other.period } else { self.period < other.period }
    }
}

pub(in crate::ptime) struct Lanes {
    pub(in crate::ptime) all: Vec<Lane>,
    /// The links by their tails.
    pub(in crate::ptime) leaving: Adjacency,
}

impl Lanes {
    /// `None` if the system does not drift, or in too many ways.
    pub(in crate::ptime) fn of(system: &IntervalSystem, budget: &Budget) -> Result<Option<Self>> {
        let periods = system.periods(budget)?;
        let Some(Obstruction::Drift { slow, fast }) = periods.obstruction() else {
            return Ok(None);
        };
        let all = [slow, fast].iter().filter_map(|own| Lane::of(system, &own.links)).collect();
        let leaving =
            Adjacency::new(system.names.len(), system.links.iter().map(|link| link.ends()));
        let mut lanes = Self { all, leaving };
        let mut done = 0;
        for _ in 0..4 * MOST_LANES {
            let Some(lane) = lanes.all.get(done) else { return Ok(Some(lanes)) };
            match lanes.rival(system, lane, budget)?.map(|circuit| Lane::of(system, &circuit)) {
                None => done += 1,
                Some(Some(rival)) if lanes.all.len() < MOST_LANES => lanes.all.push(rival),
                Some(_) => break,
            }
        }
        Ok(None)
    }

    /// Whether a lane through this variable outruns the line of `lane`, which then stops before it.
    pub(super) fn stops(&self, lane: &Lane, variable: usize) -> bool {
        self.all.iter().any(|other| other.hub == variable && other.outruns(lane))
    }

    /// A circuit that outruns `lane`, and does not stop it yet.
    fn rival(
        &self,
        system: &IntervalSystem,
        lane: &Lane,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>> {
        let (mut graph, mut links) = (Digraph::new(system.names.len()), Vec::new());
        for (index, link) in system.links.iter().enumerate() {
            let (tail, head) = link.ends();
            if !self.stops(lane, head) {
                graph.push(tail, head, link.weight_at(&lane.period), Rational::ONE);
                links.push(index);
            }
        }
        let solved = Solved::new(graph, Some(Rational::ZERO), budget)?;
        Ok(solved.positive_circuit().map(|arcs| arcs.iter().map(|&arc| links[arc]).collect()))
    }
}
