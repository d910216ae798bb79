//! The last compatible horizon of a sparse system that drifts, without unrolling its middle.
//!
//! A long horizon is a short one at its bottom, a gap, and a short one at its top. Each
//! [lane](super::drift_circuits) leaps the gap by many passes of its circuit. These are true consequences
//! of the bounds, so a positive circuit of ends and leaps proves that the horizon fails. The widest
//! gap without one is found on the few firings at which the leaps start and land.
//!
//! That this horizon is compatible is proved by dates. In the gap each firing takes the greatest of
//! the lanes' lines, which are affine up to their repeats, so that a bound holds throughout if it
//! holds at both sides. The ends must then join these dates. If they do not, they were too short.

use super::drift_circuits::{Lane, Lanes};
use super::unrolled::Unrolled;
use crate::cycles::{Digraph, raise};
use crate::ptime::model::constraint_graph::Solved;
use crate::ptime::{Firing, Horizon, IntervalSystem, Side, Start};
use crate::{Budget, Rational, Result};

/// Keeps the numbers of firings inside 64 bits.
const WIDEST_GAP: i64 = 1 << 60;

/// The firings at which leaps start or land, in one end.
const MOST_ANCHORS: i64 = 256;

const BOTTOM: usize = 0;
const TOP: usize = 1;

/// `end` is a compatible horizon. `None` if it is too short to settle the question.
pub(super) fn last_horizon(
    system: &IntervalSystem,
    end: &Horizon,
    budget: &Budget,
) -> Result<Option<Rational>> {
    let Some(lanes) = Lanes::of(system, budget)? else { return Ok(None) };
    let (length, memory) = (end.length as i64, system.memory().into_iter().fold(1, i64::max));
    let is_roomy = |lane: &Lane| 2 * (lane.span() + lane.reach + memory) <= length;
    if !lanes.all.iter().all(is_roomy)
        || lanes.all.iter().map(Lane::span).sum::<i64>() > MOST_ANCHORS
    {
        return Ok(None);
    }
    let free = Horizon::new(end.length, Start::Free);
    let (bottom, own_top) = (End::new(system, end, budget)?, end.start == Start::Strict);
    let top = own_top.then(|| End::new(system, &free, budget)).transpose()?;
    let ends = [&bottom, top.as_ref().unwrap_or(&bottom)];
    if ends[TOP].solved.positive_circuit().is_some() {
        return Ok(None);
    }
    let leaps = Leaps::new(system, lanes, ends, memory);

    let (mut good, mut bad) = (memory, WIDEST_GAP);
    let Some(mut dates) = leaps.anchor_dates(good, budget)? else { return Ok(None) };
    if leaps.anchor_dates(bad, budget)?.is_some() {
        return Ok(None);
    }
    while good + 1 < bad {
        let gap = good.midpoint(bad);
        match leaps.anchor_dates(gap, budget)? {
            Some(found) => (good, dates) = (gap, found),
            None => bad = gap,
        }
    }
    Ok(leaps.are_joined(good, &dates, budget)?.then(|| (2 * length + good).into()))
}

struct End<'a> {
    unrolled: Unrolled<'a>,
    solved: Solved,
}

impl<'a> End<'a> {
    fn new(system: &'a IntervalSystem, horizon: &'a Horizon, budget: &Budget) -> Result<Self> {
        let unrolled = Unrolled::new(system, horizon, budget)?;
        Ok(Self { solved: unrolled.solve(Side::Lower, Some(Rational::ZERO), budget)?, unrolled })
    }

    fn node(&self, firing: Firing) -> usize {
        self.unrolled.node(Some(firing))
    }
}

struct Leaps<'a> {
    system: &'a IntervalSystem,
    lanes: Lanes,
    ends: [&'a End<'a>; 2],
    length: i64,
    memory: i64,
    /// For each lane, as many firings of its hub in the middle of an end as it spans.
    anchors: Vec<Firing>,
    /// The heaviest paths among the anchors of the bottom, and among those of the top, which follow.
    within: Digraph<Rational>,
}

/// The dates of a lane's line, for each variable and each firing of one span from `first` on.
struct Line<'a> {
    lane: &'a Lane,
    first: i64,
    /// Less the lane's period for each firing since `first`.
    offsets: Vec<Rational>,
}

impl Line<'_> {
    fn node(&self, variable: usize, number: i64) -> usize {
        let span = self.lane.span();
        variable * span as usize + (number - self.first).rem_euclid(span) as usize
    }

    fn rise(&self, number: i64) -> Rational {
        Rational::from(number - self.first) * &self.lane.period
    }

    fn date(&self, variable: usize, number: i64) -> Rational {
        &self.offsets[self.node(variable, number)] + self.rise(number)
    }
}

impl<'a> Leaps<'a> {
    fn new(system: &'a IntervalSystem, lanes: Lanes, ends: [&'a End<'a>; 2], memory: i64) -> Self {
        let length = ends[BOTTOM].unrolled.horizon.length as i64;
        let of_lane = |lane: &Lane| {
            let variable = lane.hub;
            (0..lane.span()).map(move |later| Firing { variable, number: length / 2 + later })
        };
        let anchors: Vec<Firing> = lanes.all.iter().flat_map(of_lane).collect();
        let mut within = Digraph::new(2 * anchors.len());
        for (index, &source) in anchors.iter().enumerate() {
            let mut paths = Vec::new();
            for side in [BOTTOM, TOP] {
                let (end, first) = (ends[side], side * anchors.len());
                if side == BOTTOM || !std::ptr::eq(end, ends[BOTTOM]) {
                    paths = end.solved.least_above([end.node(source)]);
                }
                let weights = anchors.iter().map(|&target| &paths[end.node(target)]).zip(first..);
                for (weight, target) in weights.filter(|(weight, _)| weight.is_finite()) {
                    within.push(first + index, target, weight.clone(), Rational::ONE);
                }
            }
        }
        Self { system, lanes, ends, length, memory, anchors, within }
    }

    /// Dates for the anchors that suit the ends and the leaps, unless a circuit is positive.
    fn anchor_dates(&self, gap: i64, budget: &Budget) -> Result<Option<Vec<Rational>>> {
        let (mut graph, mut first) = (self.within.clone(), 0);
        let (distance, count) = (self.length + gap, self.anchors.len());
        for lane in &self.lanes.all {
            for from in 0..lane.span() {
                let to = (from - distance).rem_euclid(lane.span());
                let time = Rational::from(distance + to - from) * &lane.period;
                let side = if lane.shift > 0 { Side::Lower } else { Side::Upper };
                let (tail, head) = side.arc(first + from as usize, count + first + to as usize);
                graph.push(tail, head, side.signed(&time), Rational::ONE);
            }
            first += lane.span() as usize;
        }
        let solved = Solved::new(graph, Some(Rational::ZERO), budget)?;
        if solved.positive_circuit().is_some() {
            return Ok(None);
        }
        // A strict start pushes the anchors on, and may hold them back too, which the proof sees.
        let (bottom, mut dates) = (self.ends[BOTTOM], vec![Rational::ZERO; 2 * count]);
        if bottom.unrolled.horizon.start == Start::Strict {
            let earliest = bottom.solved.least_above([bottom.unrolled.zero()]);
            for (date, &anchor) in dates.iter_mut().zip(&self.anchors) {
                *date = earliest[bottom.node(anchor)].clone();
            }
        }
        solved.spread(&mut dates);
        Ok(Some(dates))
    }

    /// Whether the anchors' dates extend to the whole horizon.
    fn are_joined(&self, gap: i64, anchors: &[Rational], budget: &Budget) -> Result<bool> {
        let before = [0, self.length + gap];
        let mut dates = [BOTTOM, TOP].map(|side| {
            let end = self.ends[side];
            let mut dates = vec![Rational::NEG_INFINITY; end.unrolled.zero() + 1];
            dates[end.unrolled.zero()] = Rational::ZERO;
            for (&anchor, date) in self.anchors.iter().zip(&anchors[side * self.anchors.len()..]) {
                dates[end.node(anchor)] = date.clone();
            }
            end.solved.spread(&mut dates);
            dates
        });
        let lines = self.lanes.all.iter().map(|lane| self.line(lane, before, &dates, budget));
        let lines = lines.collect::<Result<Vec<Line<'_>>>>()?;
        if !lines.iter().all(|line| self.is_overtaken(line, &lines, gap)) {
            return Ok(false);
        }
        // The bounds of the gap read the bottom's last firings, and the top's read the gap's.
        let memory = self.system.memory();
        for (side, last) in [(BOTTOM, self.length), (TOP, 0)] {
            let mut rim = Vec::new();
            for (variable, &depth) in memory.iter().enumerate() {
                for number in last + 1 - depth..=last {
                    let date =
                        lines.iter().map(|line| line.date(variable, before[side] + number)).max();
                    rim.push((
                        self.ends[side].node(Firing { variable, number }),
                        date.unwrap_or_default(),
                    ));
                }
            }
            let dates = &mut dates[side];
            for (node, date) in &rim {
                dates[*node] = date.clone();
            }
            self.ends[side].solved.spread(dates);
            if !rim.iter().all(|(node, date)| date.is_finite() && dates[*node] == *date) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// From the end at which the lane's leaps start. `before` are the firings below each end.
    fn line<'l>(
        &self,
        lane: &'l Lane,
        before: [i64; 2],
        dates: &[Vec<Rational>; 2],
        budget: &Budget,
    ) -> Result<Line<'l>> {
        let (n, span) = (self.system.names.len(), lane.span());
        let mut line =
            Line { lane, first: 0, offsets: vec![Rational::NEG_INFINITY; n * span as usize] };
        let mut sources = vec![(if lane.shift > 0 { BOTTOM } else { TOP }, lane.hub)];
        // Under a strict start, some variables may follow no lane. The slowest line carries them.
        let is_strict = self.ends[BOTTOM].unrolled.horizon.start == Start::Strict;
        if is_strict && self.lanes.all.iter().all(|other| other.period >= lane.period) {
            sources.extend((0..n).map(|variable| (BOTTOM, variable)));
        }
        for (side, variable) in sources {
            for number in self.length / 2..self.length / 2 + span {
                let date = &dates[side][self.ends[side].node(Firing { variable, number })];
                let (node, rise) =
                    (line.node(variable, before[side] + number), line.rise(before[side] + number));
                line.offsets[node] = (date - rise).max(line.offsets[node].clone());
            }
        }
        let links = &self.system.links;
        let weights: Vec<Rational> =
            links.iter().map(|link| link.weight_at(&lane.period)).collect();
        let mut offsets = std::mem::take(&mut line.offsets);
        let leaving = |node: usize| {
            let (variable, number, line) = (node / span as usize, node as i64 % span, &line);
            let open = self
                .lanes
                .leaving
                .from(variable)
                .filter(|&(_, head)| !self.lanes.stops(lane, head));
            open.map(move |(link, head)| (link, line.node(head, number + links[link].arc().3)))
        };
        let rival = raise(&mut offsets, leaving, |offset, link| offset + &weights[link], budget)?;
        assert!(rival.is_none(), "the lanes are complete");
        Ok(Line { offsets, ..line })
    }

    /// Whether, wherever `line` stops, one line is at least as late throughout the gap.
    fn is_overtaken(&self, line: &Line<'_>, lines: &[Line<'_>], gap: i64) -> bool {
        let (first, last) = (self.length + 1 - self.memory, self.length + gap);
        let arcs = self.system.links.iter().map(|link| link.arc());
        arcs.filter(|&(_, head, ..)| self.lanes.stops(line.lane, head)).all(
            |(tail, head, weight, shift)| {
                lines.iter().any(|other| {
                    let repeat = num_integer::lcm(line.lane.span(), other.lane.span());
                    (first..first + repeat).chain(last + 1 - repeat..=last).all(|number| {
                        line.date(tail, number - shift) + &weight <= other.date(head, number)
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
    fn leaps_agree_with_dense_doubling() {
        let (budget, mut long, mut leapt) = (Budget::default(), 0, [0; 2]);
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
            leapt[is_strict as usize] += usize::from(found.is_some());
            long += 1;
        }
        assert!(leapt[1] > 10 && 10 * (leapt[0] + leapt[1]) > 9 * long, "{leapt:?} of {long}");
    }
}
