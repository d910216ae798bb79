//! Trials of capacities, and the demands that they teach.

use super::cover::{Cover, Demand, is_met};
use crate::cycles::Adjacency;
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::{EventGraph, Wait};
use crate::order::Order;
use crate::{Budget, Exhausted, Rational};

/// No capacity is tried beyond it.
const MOST_ROOM: i128 = 1 << 62;

/// The transitions of a stretch. A graph of several is tried stretch by stretch before it is tried whole.
const STRETCH: usize = 64;

/// Transitions that lie near each other.
struct Stretch {
    part: Subgraph,
    /// Rooms of its places that are known to reach the target; `None` if none are.
    enough: Option<Vec<(usize, i128)>>,
}

/// The periods that will do.
#[derive(Clone)]
pub(super) enum Target {
    UpTo(Rational),
    Below(Rational),
}

impl Target {
    pub(super) fn admits(&self, period: &Rational) -> bool {
        match self {
            Self::UpTo(limit) => period <= limit,
            Self::Below(limit) => period < limit,
        }
    }
}

/// The free room of each bounded place at the start, and the period that this gives.
#[derive(Clone)]
pub(super) struct Trial {
    pub(super) rooms: Vec<i128>,
    pub(super) period: Rational,
}

impl Trial {
    pub(super) fn total(&self) -> i128 {
        self.rooms.iter().sum()
    }
}

/// Places are numbered among those that get a capacity.
pub(super) struct Search<'a> {
    /// Each such place has a channel for its room.
    graph: EventGraph<'a>,
    repetition: Vec<Rational>,
    /// The channel of each room, and the room of each channel that is one.
    channels: Vec<usize>,
    places: Vec<Option<usize>>,
    /// The channels by their producers.
    leaving: Adjacency,
    /// The period of each place with its own room alone, when that was last tried.
    alone: Vec<Rational>,
    stretches: Vec<Stretch>,
    cover: Cover,
    /// The trials that passed some target.
    passed: Vec<Trial>,
    target: Target,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        graph: EventGraph<'a>,
        repetition: Vec<Rational>,
        budget: &'a Budget,
    ) -> Self {
        let is_room = |&index: &usize| matches!(graph.channels[index].wait, Wait::Room(place) if !graph.kept.contains(&place));
        let channels: Vec<usize> = (0..graph.channels.len()).filter(is_room).collect();
        let mut places = vec![None; graph.channels.len()];
        channels.iter().enumerate().for_each(|(place, &own)| places[own] = Some(place));
        let (cover, target) = (Cover::new(channels.len()), Target::Below(Rational::INFINITY));
        let (leaving, alone) =
            (graph.leaving(&graph.whole()), vec![Rational::INFINITY; channels.len()]);
        let (passed, stretches) = (Vec::new(), stretches(&leaving, graph.serial.len()));
        Self {
            graph,
            repetition,
            channels,
            places,
            leaving,
            alone,
            stretches,
            cover,
            passed,
            target,
            budget,
        }
    }

    /// No rooms of a smaller total reach the last target.
    pub(super) fn lower_bound(&self) -> i128 {
        self.cover.rooms.iter().sum::<i128>().max(self.cover.floors.iter().sum())
    }

    /// The cheapest trial so far that reaches the last target.
    pub(super) fn best(&self) -> Option<&Trial> {
        self.passed
            .iter()
            .filter(|own| self.target.admits(&own.period))
            .min_by_key(|own| own.total())
    }

    /// The cheapest rooms for a target that can be reached, and that is no looser than the last.
    /// `report` hears of the bounds on their total.
    pub(super) fn cheapest(
        &mut self,
        target: Target,
        report: &dyn Fn(i128, Option<i128>),
    ) -> Result<Trial, Exhausted> {
        self.target = target;
        self.stretches.iter_mut().for_each(|stretch| stretch.enough = None);
        (0..self.channels.len()).try_for_each(|place| self.raise_floor(place))?;
        loop {
            self.cover.solve(self.budget)?;
            report(self.lower_bound(), self.best().map(Trial::total));
            if let Some(best) = self.best().filter(|best| best.total() == self.lower_bound()) {
                return Ok(best.clone());
            }
            let found = self.climb(self.cover.rooms.clone())?;
            if found.total() > self.lower_bound()
                && self.best().is_some_and(|best| best.total() >= found.total())
            {
                self.descend(found)?;
            }
        }
    }

    /// A place and its own room are the smallest circuits, and their demands are plain floors.
    fn raise_floor(&mut self, place: usize) -> Result<(), Exhausted> {
        let channel = self.channels[place];
        while !self.target.admits(&self.alone[place]) {
            let part = self.with_loops(self.graph.spanned([channel - 1, channel]), &[place]);
            self.set(place, self.cover.floors[place]);
            self.alone[place] = self.period(&part)?;
            if !self.target.admits(&self.alone[place]) {
                self.learn(part, vec![place])?;
            }
        }
        Ok(())
    }

    /// Grows the rooms until they pass, and learns from each failure.
    fn climb(&mut self, mut rooms: Vec<i128>) -> Result<Trial, Exhausted> {
        let mut strides = vec![0_u32; rooms.len()];
        loop {
            let Some(demand) = self.cover.demands.iter().find(|demand| !is_met(demand, &rooms))
            else {
                match self.try_whole(&rooms)? {
                    Some(trial) => return Ok(trial),
                    None => rooms
                        .iter_mut()
                        .zip(&self.cover.floors)
                        .for_each(|(room, &floor)| *room = floor.max(*room)),
                }
                continue;
            };
            // A place that is picked again and again grows in ever longer strides.
            let stride =
                |place: usize| self.unit(place) * ((1 << (strides[place] / 2).min(50)) - 1);
            let options =
                demand.iter().map(|&(place, room)| (room - rooms[place] + stride(place), place));
            let (more, place) = options.min().ok_or(Exhausted::Size)?;
            rooms[place] = Some(rooms[place] + more)
                .filter(|&room| room < MOST_ROOM)
                .ok_or(Exhausted::Size)?;
            strides[place] += 1;
        }
    }

    /// Shrinks each place in turn as far as it goes.
    fn descend(&mut self, Trial { mut rooms, .. }: Trial) -> Result<(), Exhausted> {
        for place in 0..rooms.len() {
            let (unit, mut enough) = (self.unit(place), rooms[place]);
            for attempt in 0.. {
                let least = self.cover.least_room(place, &rooms);
                if least >= enough {
                    break;
                }
                rooms[place] =
                    if attempt < 2 { least } else { least + (enough - least) / unit / 2 * unit };
                if self.try_whole(&rooms)?.is_some() {
                    enough = rooms[place];
                }
            }
            rooms[place] = enough;
        }
        Ok(())
    }

    /// The step in which a room matters.
    fn unit(&self, place: usize) -> i128 {
        self.graph.channels[self.channels[place]].unit()
    }

    fn set(&mut self, place: usize, room: i128) {
        self.graph.channels[self.channels[place]].tokens = room;
    }

    /// With the rooms that are set.
    fn period(&self, part: &Subgraph) -> Result<Rational, Exhausted> {
        Ok(self.graph.probe(part, &self.repetition, false, self.budget)?.period)
    }

    /// If the rooms fail, there is a new demand that they do not meet.
    fn try_whole(&mut self, rooms: &[i128]) -> Result<Option<Trial>, Exhausted> {
        rooms.iter().enumerate().for_each(|(place, &room)| self.set(place, room));
        for index in 0..self.stretches.len() {
            let Stretch { part, enough } = &self.stretches[index];
            if enough
                .as_ref()
                .is_some_and(|all| all.iter().all(|&(place, room)| room <= rooms[place]))
            {
                continue;
            }
            let places = part.channels.iter().filter_map(|&channel| self.places[channel]);
            let tried = places.map(|place| (place, rooms[place])).collect();
            if self.try_part(&part.clone())?.is_none() {
                return Ok(None);
            }
            self.stretches[index].enough = Some(tried);
        }
        let Some(period) = self.try_part(&self.graph.whole())? else { return Ok(None) };
        let trial = Trial { rooms: rooms.to_vec(), period };
        self.passed.retain(|old| old.total() < trial.total() || old.period < trial.period);
        self.passed.push(trial.clone());
        Ok(Some(trial))
    }

    /// Its period with the rooms that are set, if that will do. Otherwise it learns a demand.
    fn try_part(&mut self, part: &Subgraph) -> Result<Option<Rational>, Exhausted> {
        let probe = self.graph.probe(part, &self.repetition, true, self.budget)?;
        if self.target.admits(&probe.period) {
            return Ok(Some(probe.period));
        }
        let waits = probe.waits().into_iter();
        let circuit = self.graph.spanned(waits.filter_map(|wait| self.graph.channel_index(wait)));
        let places = circuit.channels.iter().filter_map(|&channel| self.places[channel]).collect();
        self.learn(circuit, places)?;
        Ok(None)
    }

    /// The transitions of `part` with all tokens among them, and the rooms of `places` only.
    fn with_loops(&self, part: Subgraph, places: &[usize]) -> Subgraph {
        let is_inner = |&(channel, to): &(usize, usize)| {
            part.transitions.binary_search(&to).is_ok()
                && self.places[channel].is_none_or(|place| places.binary_search(&place).is_ok())
        };
        let leaving = part.transitions.iter().flat_map(|&from| self.leaving.from(from));
        let mut channels: Vec<usize> =
            leaving.filter(is_inner).map(|(channel, _)| channel).collect();
        channels.order_by(Ord::cmp);
        Subgraph { channels, transitions: part.transitions }
    }

    /// The rooms that are set for `places`, which ascend, make `part` fail. Each is grown as far as
    /// that stays so.
    fn learn(&mut self, part: Subgraph, mut places: Vec<usize>) -> Result<(), Exhausted> {
        let (mut part, mut demand) = (self.with_loops(part, &places), Demand::new());
        // Places with long steps are the cheapest to rule out.
        places.order_by_key(|&place| std::cmp::Reverse(self.unit(place)));
        for place in places {
            let (unit, mut failing) =
                (self.unit(place), self.graph.channels[self.channels[place]].tokens);
            let passes = |search: &mut Self, part: &Subgraph, room: i128| {
                search.set(place, room);
                search.period(part).map(|period| search.target.admits(&period))
            };
            let (mut stride, mut passing) = (unit, failing + unit);
            if !passes(self, &part, passing)? {
                let mut without = part.clone();
                without.channels.retain(|&own| own != self.channels[place]);
                if !passes(self, &without, passing)? {
                    part = without;
                    continue;
                }
                loop {
                    (failing, stride) = (passing, 2 * stride);
                    passing = Some(failing + stride)
                        .filter(|&room| room < MOST_ROOM)
                        .ok_or(Exhausted::Size)?;
                    if passes(self, &part, passing)? {
                        break;
                    }
                }
            }
            while passing - failing > unit {
                let middle = failing + (passing - failing) / unit / 2 * unit;
                *if passes(self, &part, middle)? { &mut passing } else { &mut failing } = middle;
            }
            self.set(place, failing);
            demand.push((place, passing));
        }
        assert!(!demand.is_empty(), "the target is reached without capacities");
        self.cover.add(demand);
        Ok(())
    }
}

/// Runs of a depth-first order, of which each overlaps half of the next. A small graph has none.
fn stretches(leaving: &Adjacency, transitions: usize) -> Vec<Stretch> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; transitions]);
    let mut open: Vec<usize> =
        (0..transitions).rev().filter(|_| transitions > 4 * STRETCH).collect();
    while let Some(transition) = open.pop() {
        if !std::mem::replace(&mut is_seen[transition], true) {
            order.push(transition);
            open.extend(leaving.from(transition).map(|(_, to)| to));
        }
    }
    let stretch = |run: &[usize]| {
        let mut transitions = run.to_vec();
        transitions.order_by(Ord::cmp);
        let inner = run.iter().flat_map(|&from| leaving.from(from));
        let inner = inner.filter(|(_, to)| transitions.binary_search(to).is_ok());
        let mut channels: Vec<usize> = inner.map(|(channel, _)| channel).collect();
        channels.order_by(Ord::cmp);
        Stretch { part: Subgraph { transitions, channels }, enough: None }
    };
    let runs = (0..order.len())
        .step_by(STRETCH / 2)
        .map(|start| &order[start..order.len().min(start + STRETCH)]);
    runs.map(stretch).collect()
}
