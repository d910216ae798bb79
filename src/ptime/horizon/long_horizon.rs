//! The last compatible horizon of a sparse system that drifts, without unrolling its middle.
//!
//! A long horizon is split into a short *bottom*, a *gap* and a short *top*, and only the two ends
//! are unrolled. Going k times round a circuit of weight w and shift m gives the bound
//! x(i + km) ≥ x(i) + kw, which spans the gap. Such *shortcuts*, along the circuits of
//! `drift_circuits`, follow from the system's bounds, so a positive circuit through them and the
//! ends proves that the horizon fails. Bisection finds the widest gap without one, on the graph of
//! the few firings at which shortcuts start and end, the *anchors*.
//!
//! That this horizon is compatible is proved by dates. Each circuit gives a schedule of its own
//! period, and a firing in the gap takes the latest of them. They are affine in k on each residue
//! class, so a bound holds throughout the gap if it holds at both sides. The ends must then agree
//! with these dates. If they do not, they were too short, and there is no answer.

use super::drift_circuits::{DriftCircuit, DriftCircuits};
use super::unrolled::Unrolled;
use crate::cycles::{Digraph, bellman_ford};
use crate::ptime::model::constraint_graph::ConstraintGraph;
use crate::ptime::{Firing, Horizon, IntervalSystem, Side, Start};
use crate::{Budget, Rational, Result};

/// Keeps the numbers of firings inside 64 bits.
const WIDEST_GAP: i64 = 1 << 60;

/// The most anchors in one end.
const MOST_ANCHORS: i64 = 256;

const BOTTOM: usize = 0;
const TOP: usize = 1;

/// `end` is a compatible horizon. `None` if it is too short to settle the question.
pub(super) fn last_horizon(
    system: &IntervalSystem,
    end: &Horizon,
    budget: &Budget,
) -> Result<Option<Rational>> {
    let Some(circuits) = DriftCircuits::of(system, budget)? else { return Ok(None) };
    let (length, memory) = (end.length as i64, system.memory().into_iter().fold(1, i64::max));
    let fits = |circuit: &DriftCircuit| 2 * (circuit.span() + circuit.reach + memory) <= length;
    if !circuits.all.iter().all(fits)
        || circuits.all.iter().map(DriftCircuit::span).sum::<i64>() > MOST_ANCHORS
    {
        return Ok(None);
    }
    let free = Horizon::new(end.length, Start::Free);
    let (bottom, has_separate_top) = (End::new(system, end, budget)?, end.start == Start::Strict);
    let top = has_separate_top.then(|| End::new(system, &free, budget)).transpose()?;
    let ends = [&bottom, top.as_ref().unwrap_or(&bottom)];
    if ends[TOP].constraints.positive_circuit().is_some() {
        return Ok(None);
    }
    let contracted = ContractedHorizon::new(system, circuits, ends, memory);

    let (mut good, mut bad) = (memory, WIDEST_GAP);
    let Some(mut dates) = contracted.anchor_dates(good, budget)? else { return Ok(None) };
    if contracted.anchor_dates(bad, budget)?.is_some() {
        return Ok(None);
    }
    while good + 1 < bad {
        let gap = good.midpoint(bad);
        match contracted.anchor_dates(gap, budget)? {
            Some(found) => (good, dates) = (gap, found),
            None => bad = gap,
        }
    }
    Ok(contracted.extends_to_horizon(good, &dates, budget)?.then(|| (2 * length + good).into()))
}

struct End<'a> {
    unrolled: Unrolled<'a>,
    constraints: ConstraintGraph,
}

impl<'a> End<'a> {
    fn new(system: &'a IntervalSystem, horizon: &'a Horizon, budget: &Budget) -> Result<Self> {
        let unrolled = Unrolled::new(system, horizon, budget)?;
        Ok(Self {
            constraints: unrolled.solve(Side::Lower, Some(Rational::ZERO), budget)?,
            unrolled,
        })
    }

    fn node(&self, firing: Firing) -> usize {
        self.unrolled.node(Some(firing))
    }
}

/// A long horizon, contracted to its anchors.
struct ContractedHorizon<'a> {
    system: &'a IntervalSystem,
    circuits: DriftCircuits,
    ends: [&'a End<'a>; 2],
    length: i64,
    memory: i64,
    /// For each circuit, as many firings of its root in the middle of an end as it spans.
    anchors: Vec<Firing>,
    /// The heaviest paths among the anchors of the bottom, and among those of the top, which follow.
    within: Digraph<Rational>,
}

/// Dates at a circuit's period, kept for each variable and each firing of one span from `first` on.
struct Schedule<'a> {
    circuit: &'a DriftCircuit,
    first: i64,
    /// Each date, less the period for each firing since `first`.
    offsets: Vec<Rational>,
}

impl Schedule<'_> {
    fn node(&self, variable: usize, number: i64) -> usize {
        let span = self.circuit.span();
        variable * span as usize + (number - self.first).rem_euclid(span) as usize
    }

    fn rise(&self, number: i64) -> Rational {
        Rational::from(number - self.first) * &self.circuit.period
    }

    fn date(&self, variable: usize, number: i64) -> Rational {
        &self.offsets[self.node(variable, number)] + self.rise(number)
    }
}

impl<'a> ContractedHorizon<'a> {
    fn new(
        system: &'a IntervalSystem,
        circuits: DriftCircuits,
        ends: [&'a End<'a>; 2],
        memory: i64,
    ) -> Self {
        let length = ends[BOTTOM].unrolled.horizon.length as i64;
        let of_circuit = |circuit: &DriftCircuit| {
            let variable = circuit.root;
            (0..circuit.span()).map(move |later| Firing { variable, number: length / 2 + later })
        };
        let anchors: Vec<Firing> = circuits.all.iter().flat_map(of_circuit).collect();
        let mut within = Digraph::new(2 * anchors.len());
        for (index, &source) in anchors.iter().enumerate() {
            let mut paths = Vec::new();
            for side in [BOTTOM, TOP] {
                let (end, first) = (ends[side], side * anchors.len());
                if side == BOTTOM || !std::ptr::eq(end, ends[BOTTOM]) {
                    paths = end.constraints.least_above([end.node(source)]);
                }
                let weights = anchors.iter().map(|&target| &paths[end.node(target)]).zip(first..);
                for (weight, target) in weights.filter(|(weight, _)| weight.is_finite()) {
                    within.push(first + index, target, weight.clone(), Rational::ONE);
                }
            }
        }
        Self { system, circuits, ends, length, memory, anchors, within }
    }

    /// Dates for the anchors that suit the ends and the shortcuts, unless a circuit is positive.
    fn anchor_dates(&self, gap: i64, budget: &Budget) -> Result<Option<Vec<Rational>>> {
        let (mut graph, mut first) = (self.within.clone(), 0);
        let (distance, count) = (self.length + gap, self.anchors.len());
        for circuit in &self.circuits.all {
            for from in 0..circuit.span() {
                let to = (from - distance).rem_euclid(circuit.span());
                let time = Rational::from(distance + to - from) * &circuit.period;
                let side = if circuit.shift > 0 { Side::Lower } else { Side::Upper };
                let (tail, head) = side.arc(first + from as usize, count + first + to as usize);
                graph.push(tail, head, side.signed(&time), Rational::ONE);
            }
            first += circuit.span() as usize;
        }
        let constraints = ConstraintGraph::new(graph, Some(Rational::ZERO), budget)?;
        if constraints.positive_circuit().is_some() {
            return Ok(None);
        }
        // A strict start pushes the anchors on, and may hold them back too, which the proof sees.
        let (bottom, mut dates) = (self.ends[BOTTOM], vec![Rational::ZERO; 2 * count]);
        if bottom.unrolled.horizon.start == Start::Strict {
            let earliest = bottom.constraints.least_above([bottom.unrolled.zero()]);
            for (date, &anchor) in dates.iter_mut().zip(&self.anchors) {
                *date = earliest[bottom.node(anchor)].clone();
            }
        }
        constraints.longest_paths(&mut dates);
        Ok(Some(dates))
    }

    /// Whether the anchors' dates extend to the whole horizon.
    fn extends_to_horizon(&self, gap: i64, anchors: &[Rational], budget: &Budget) -> Result<bool> {
        let before = [0, self.length + gap];
        let mut dates = [BOTTOM, TOP].map(|side| {
            let end = self.ends[side];
            let mut dates = vec![Rational::NEG_INFINITY; end.unrolled.zero() + 1];
            dates[end.unrolled.zero()] = Rational::ZERO;
            for (&anchor, date) in self.anchors.iter().zip(&anchors[side * self.anchors.len()..]) {
                dates[end.node(anchor)] = date.clone();
            }
            end.constraints.longest_paths(&mut dates);
            dates
        });
        let schedules =
            self.circuits.all.iter().map(|circuit| self.schedule(circuit, before, &dates, budget));
        let schedules = schedules.collect::<Result<Vec<Schedule<'_>>>>()?;
        if !schedules.iter().all(|schedule| self.is_dominated(schedule, &schedules, gap)) {
            return Ok(false);
        }
        // The bounds of the gap read the bottom's last firings, and the top's read the gap's.
        let memory = self.system.memory();
        for (side, last) in [(BOTTOM, self.length), (TOP, 0)] {
            let mut boundary = Vec::new();
            for (variable, &depth) in memory.iter().enumerate() {
                for number in last + 1 - depth..=last {
                    let date = schedules
                        .iter()
                        .map(|schedule| schedule.date(variable, before[side] + number))
                        .max();
                    boundary.push((
                        self.ends[side].node(Firing { variable, number }),
                        date.unwrap_or_default(),
                    ));
                }
            }
            let dates = &mut dates[side];
            for (node, date) in &boundary {
                dates[*node] = date.clone();
            }
            self.ends[side].constraints.longest_paths(dates);
            if !boundary.iter().all(|(node, date)| date.is_finite() && dates[*node] == *date) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The schedule of a circuit, propagated from the end at which its shortcuts start. `before`
    /// counts the firings below each end.
    fn schedule<'l>(
        &self,
        circuit: &'l DriftCircuit,
        before: [i64; 2],
        dates: &[Vec<Rational>; 2],
        budget: &Budget,
    ) -> Result<Schedule<'l>> {
        let (n, span) = (self.system.names.len(), circuit.span());
        let mut schedule = Schedule {
            circuit,
            first: 0,
            offsets: vec![Rational::NEG_INFINITY; n * span as usize],
        };
        let mut sources = vec![(if circuit.shift > 0 { BOTTOM } else { TOP }, circuit.root)];
        // Under a strict start, no circuit may reach some variables. They take the schedule of the
        // least period.
        let is_strict = self.ends[BOTTOM].unrolled.horizon.start == Start::Strict;
        if is_strict && self.circuits.all.iter().all(|other| other.period >= circuit.period) {
            sources.extend((0..n).map(|variable| (BOTTOM, variable)));
        }
        for (side, variable) in sources {
            for number in self.length / 2..self.length / 2 + span {
                let date = &dates[side][self.ends[side].node(Firing { variable, number })];
                let (node, rise) = (
                    schedule.node(variable, before[side] + number),
                    schedule.rise(before[side] + number),
                );
                schedule.offsets[node] = (date - rise).max(schedule.offsets[node].clone());
            }
        }
        let links = &self.system.links;
        let weights: Vec<Rational> =
            links.iter().map(|link| link.weight_at(&circuit.period)).collect();
        let mut offsets = std::mem::take(&mut schedule.offsets);
        let leaving = |node: usize| {
            let (variable, number, schedule) =
                (node / span as usize, node as i64 % span, &schedule);
            let open = self
                .circuits
                .leaving
                .from(variable)
                .filter(|&(_, head)| !self.circuits.stops(circuit, head));
            open.map(move |(link, head)| (link, schedule.node(head, number + links[link].arc().3)))
        };
        let positive =
            bellman_ford(&mut offsets, leaving, |offset, link| offset + &weights[link], budget)?;
        assert!(positive.is_none(), "no positive circuit is left");
        Ok(Schedule { offsets, ..schedule })
    }

    /// Whether each bound that `schedule` was not propagated along is met by one of the `schedules`
    /// throughout the gap.
    fn is_dominated(&self, schedule: &Schedule<'_>, schedules: &[Schedule<'_>], gap: i64) -> bool {
        let (first, last) = (self.length + 1 - self.memory, self.length + gap);
        let arcs = self.system.links.iter().map(|link| link.arc());
        arcs.filter(|&(_, head, ..)| self.circuits.stops(schedule.circuit, head)).all(
            |(tail, head, weight, shift)| {
                schedules.iter().any(|other| {
                    let repeat = num_integer::lcm(schedule.circuit.span(), other.circuit.span());
                    (first..first + repeat).chain(last + 1 - repeat..=last).all(|number| {
                        schedule.date(tail, number - shift) + &weight <= other.date(head, number)
                    })
                })
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::net::{Net, PlaceSpec};

    /// A tree with wide windows, and a few machines of nearly the same pace.
    fn drifting(rng: &mut Rng, n: usize) -> IntervalSystem {
        let mut net = Net::builder();
        let mut add = |name: String, from: usize, to: usize, tokens: u64, window: [Rational; 2]| {
            let [least, most] = window;
            net.place(
                PlaceSpec::new(name)
                    .from(format!("t{from}"))
                    .to(format!("t{to}"))
                    .tokens(tokens)
                    .window(least, most),
            )
            .unwrap();
        };
        for from in 1..n {
            let most =
                if rng.u8(..60) == 0 { Rational::INFINITY } else { rng.i64(150..400).into() };
            add(
                format!("p{from}"),
                rng.usize(..from),
                from,
                rng.u64(0..2),
                [rng.i64(0..20).into(), most],
            );
        }
        for machine in 0..rng.usize(2..6) {
            let (at, tokens) = (rng.usize(..n), rng.u64(1..4));
            let time = Rational::new(10_000 + rng.i64(-9..9), 100) * Rational::from(tokens);
            let window = if machine % 2 == 0 { [time, 1000.into()] } else { [0.into(), time] };
            add(format!("m{machine}"), at, at, tokens, window);
        }
        IntervalSystem::from_net(&net.build().unwrap()).unwrap()
    }

    /// Nets this small go by dense doubling in `max_horizon`.
    #[test]
    fn contraction_agrees_with_dense_doubling() {
        let (budget, mut long, mut settled) = (Budget::default(), 0, [0; 2]);
        for seed in 0..600 {
            let mut rng = Rng::with_seed(seed);
            let (system, is_strict) = (drifting(&mut rng, 4), seed % 2);
            let start = [Start::Free, Start::Strict][is_strict as usize];
            let last = system.max_horizon(start, &budget).unwrap();
            if last < 100.into() || !last.is_finite() {
                continue;
            }
            let failing = system.periods(&budget).unwrap().failing;
            let system = if start == Start::Free { system.restricted(&failing) } else { system };
            let found = last_horizon(&system, &Horizon::new(32, start), &budget).unwrap();
            assert!(found.as_ref().is_none_or(|found| *found == last), "seed {seed}");
            settled[is_strict as usize] += usize::from(found.is_some());
            long += 1;
        }
        assert!(
            settled[1] > 10 && 10 * (settled[0] + settled[1]) > 9 * long,
            "{settled:?} of {long}"
        );
    }
}
