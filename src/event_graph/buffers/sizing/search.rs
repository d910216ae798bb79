//! The loop that generates cuts: solve the covering problem, compute the period of its solution,
//! and turn the critical circuit or the deadlock of a failure into a new cut.
//!
//! Each cut is strengthened by doubling and bisection on its bounds. Growing a failed solution
//! until it passes, and then shrinking it, gives the upper bounds.

use super::cover::{Cover, Cut, is_met};
use crate::cycles::Adjacency;
use crate::event_graph::model::graph::Subgraph;
use crate::event_graph::{EventGraph, Wait};
use crate::{Budget, Exhausted, Rational};

/// No capacity is tried beyond it.
const MAX_FREE_CAPACITY: i128 = 1 << 62;

/// The number of transitions in a [`Stretch`].
const STRETCH: usize = 64;

/// A subgraph of neighbouring transitions. A large graph is tried stretch by stretch before it is
/// tried whole, since a cut from a subgraph holds for all of it and is cheaper to find.
struct Stretch {
    part: Subgraph,
    /// Free capacities of its places that are known to reach the target; `None` if none are.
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

/// The free capacity of each sized place, and the period that they give.
#[derive(Clone)]
pub(super) struct Trial {
    pub(super) free_capacities: Vec<i128>,
    pub(super) period: Rational,
}

impl Trial {
    pub(super) fn total(&self) -> i128 {
        self.free_capacities.iter().sum()
    }
}

/// Places are numbered among those that get a capacity.
pub(super) struct Search<'a> {
    /// Each such place has a reverse channel, whose tokens are its free capacity.
    graph: EventGraph<'a>,
    repetition: Vec<Rational>,
    /// The reverse channel of each place, and the place of each channel that is one.
    channels: Vec<usize>,
    places: Vec<Option<usize>>,
    /// The channels by their producers.
    leaving: Adjacency,
    /// The period of each place under its capacity alone, when that was last tried.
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
        let is_room = |&index: &usize| match graph.channels[index].wait {
            Wait::Room(place) => !graph.kept.contains(&place),
            _ => false,
        };
        let channels: Vec<usize> = (0..graph.channels.len()).filter(is_room).collect();
        let mut places = vec![None; graph.channels.len()];
        channels.iter().enumerate().for_each(|(place, &channel)| places[channel] = Some(place));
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

    /// A lower bound on the total free capacity that reaches the last target.
    pub(super) fn least_total(&self) -> i128 {
        self.cover.free_capacities.iter().sum::<i128>().max(self.cover.lower_bounds.iter().sum())
    }

    /// The cheapest trial so far that reaches the last target.
    pub(super) fn best(&self) -> Option<&Trial> {
        self.passed
            .iter()
            .filter(|trial| self.target.admits(&trial.period))
            .min_by_key(|trial| trial.total())
    }

    /// The least free capacities for a target that can be reached, and that is no looser than the
    /// last. `report` is called with the bounds on their total.
    pub(super) fn cheapest(
        &mut self,
        target: Target,
        report: &dyn Fn(i128, Option<i128>),
    ) -> Result<Trial, Exhausted> {
        self.target = target;
        self.stretches.iter_mut().for_each(|stretch| stretch.enough = None);
        (0..self.channels.len()).try_for_each(|place| self.raise_lower_bound(place))?;
        loop {
            self.cover.solve(self.budget)?;
            report(self.least_total(), self.best().map(Trial::total));
            if let Some(best) = self.best().filter(|best| best.total() == self.least_total()) {
                return Ok(best.clone());
            }
            let found = self.grow_until_feasible(self.cover.free_capacities.clone())?;
            if found.total() > self.least_total()
                && self.best().is_some_and(|best| best.total() >= found.total())
            {
                self.shrink(found)?;
            }
        }
    }

    /// A place and its reverse channel are the smallest circuit, and its cut is a lower bound.
    fn raise_lower_bound(&mut self, place: usize) -> Result<(), Exhausted> {
        let channel = self.channels[place];
        while !self.target.admits(&self.alone[place]) {
            let part = self.induced(self.graph.spanned([channel - 1, channel]), &[place]);
            self.set(place, self.cover.lower_bounds[place]);
            self.alone[place] = self.period(&part)?;
            if !self.target.admits(&self.alone[place]) {
                self.learn_cut(part, vec![place])?;
            }
        }
        Ok(())
    }

    /// Grows the free capacities greedily until they pass, and adds a cut for each failure.
    fn grow_until_feasible(&mut self, mut free_capacities: Vec<i128>) -> Result<Trial, Exhausted> {
        let mut strides = vec![0_u32; free_capacities.len()];
        loop {
            let Some(cut) = self.cover.cuts.iter().find(|cut| !is_met(cut, &free_capacities))
            else {
                match self.try_whole(&free_capacities)? {
                    Some(trial) => return Ok(trial),
                    None => free_capacities
                        .iter_mut()
                        .zip(&self.cover.lower_bounds)
                        .for_each(|(free, &bound)| *free = bound.max(*free)),
                }
                continue;
            };
            // A place that is picked again and again grows in ever longer strides.
            let stride =
                |place: usize| self.unit(place) * ((1 << (strides[place] / 2).min(50)) - 1);
            let options = cut
                .iter()
                .map(|&(place, free)| (free - free_capacities[place] + stride(place), place));
            let (more, place) = options.min().ok_or(Exhausted::Size)?;
            free_capacities[place] = Some(free_capacities[place] + more)
                .filter(|&free| free < MAX_FREE_CAPACITY)
                .ok_or(Exhausted::Size)?;
            strides[place] += 1;
        }
    }

    /// Looks for a cheaper trial below this one. A large graph is first shrunk as far as its stretches
    /// allow and tried whole only once, since a whole trial for each place takes quadratic time.
    fn shrink(&mut self, Trial { free_capacities, .. }: Trial) -> Result<(), Exhausted> {
        if !self.stretches.is_empty() {
            let shrunk = self.shrunk(free_capacities.clone(), Self::try_stretches)?;
            if self.try_whole(&shrunk)?.is_some() {
                return Ok(());
            }
        }
        self.shrunk(free_capacities, |search, free| Ok(search.try_whole(free)?.is_some())).map(drop)
    }

    /// Shrinks each place in turn as far as it `passes`.
    fn shrunk(
        &mut self,
        mut free_capacities: Vec<i128>,
        passes: fn(&mut Self, &[i128]) -> Result<bool, Exhausted>,
    ) -> Result<Vec<i128>, Exhausted> {
        for place in 0..free_capacities.len() {
            let (unit, mut enough) = (self.unit(place), free_capacities[place]);
            for attempt in 0.. {
                let least = self.cover.least_free_capacity(place, &free_capacities);
                if least >= enough {
                    break;
                }
                free_capacities[place] =
                    if attempt < 2 { least } else { least + (enough - least) / unit / 2 * unit };
                if passes(self, &free_capacities)? {
                    enough = free_capacities[place];
                }
            }
            free_capacities[place] = enough;
        }
        Ok(free_capacities)
    }

    /// The gcd of a place's weights. Its capacity matters only in steps of this size.
    fn unit(&self, place: usize) -> i128 {
        self.graph.channels[self.channels[place]].unit()
    }

    fn set(&mut self, place: usize, free: i128) {
        self.graph.channels[self.channels[place]].tokens = free;
    }

    /// With the free capacities that are set.
    fn period(&self, part: &Subgraph) -> Result<Rational, Exhausted> {
        Ok(self.graph.probe(part, &self.repetition, false, self.budget)?.period)
    }

    /// Whether every stretch passes. If one fails, this adds a cut that the free capacities violate.
    fn try_stretches(&mut self, free_capacities: &[i128]) -> Result<bool, Exhausted> {
        free_capacities.iter().enumerate().for_each(|(place, &free)| self.set(place, free));
        for index in 0..self.stretches.len() {
            let Stretch { part, enough } = &self.stretches[index];
            if enough
                .as_ref()
                .is_some_and(|all| all.iter().all(|&(place, free)| free <= free_capacities[place]))
            {
                continue;
            }
            let places = part.channels.iter().filter_map(|&channel| self.places[channel]);
            let tried = places.map(|place| (place, free_capacities[place])).collect();
            if self.try_part(&part.clone())?.is_none() {
                return Ok(false);
            }
            self.stretches[index].enough = Some(tried);
        }
        Ok(true)
    }

    /// The same for the whole graph.
    fn try_whole(&mut self, free_capacities: &[i128]) -> Result<Option<Trial>, Exhausted> {
        if !self.try_stretches(free_capacities)? {
            return Ok(None);
        }
        let Some(period) = self.try_part(&self.graph.whole())? else { return Ok(None) };
        let trial = Trial { free_capacities: free_capacities.to_vec(), period };
        self.passed.retain(|old| old.total() < trial.total() || old.period < trial.period);
        self.passed.push(trial.clone());
        Ok(Some(trial))
    }

    /// Its period with the free capacities that are set, if that will do. Otherwise it adds a cut.
    fn try_part(&mut self, part: &Subgraph) -> Result<Option<Rational>, Exhausted> {
        let probe = self.graph.probe(part, &self.repetition, true, self.budget)?;
        if self.target.admits(&probe.period) {
            return Ok(Some(probe.period));
        }
        let waits = probe.waits().into_iter();
        let circuit = self.graph.spanned(waits.filter_map(|wait| self.graph.channel_index(wait)));
        let places = circuit.channels.iter().filter_map(|&channel| self.places[channel]).collect();
        self.learn_cut(circuit, places)?;
        Ok(None)
    }

    /// The subgraph that the transitions of `part` induce, in which of the sized places only
    /// `places` have a capacity.
    fn induced(&self, part: Subgraph, places: &[usize]) -> Subgraph {
        let is_inner = |&(channel, to): &(usize, usize)| {
            part.transitions.binary_search(&to).is_ok()
                && self.places[channel].is_none_or(|place| places.binary_search(&place).is_ok())
        };
        let leaving = part.transitions.iter().flat_map(|&from| self.leaving.from(from));
        let mut channels: Vec<usize> =
            leaving.filter(is_inner).map(|(channel, _)| channel).collect();
        channels.sort_by(Ord::cmp);
        Subgraph { channels, transitions: part.transitions }
    }

    /// Adds the cut for `part`, which fails with the free capacities that are set for `places`
    /// (ascending). Each is raised as far as `part` still fails, and a place is left out of the cut
    /// if `part` fails even without its capacity.
    fn learn_cut(&mut self, part: Subgraph, mut places: Vec<usize>) -> Result<(), Exhausted> {
        let (mut part, mut cut) = (self.induced(part, &places), Cut::new());
        // Places with long steps are the cheapest to rule out.
        places.sort_by_key(|&place| std::cmp::Reverse(self.unit(place)));
        for place in places {
            let (unit, mut failing) =
                (self.unit(place), self.graph.channels[self.channels[place]].tokens);
            let passes = |search: &mut Self, part: &Subgraph, free: i128| {
                search.set(place, free);
                search.period(part).map(|period| search.target.admits(&period))
            };
            let (mut stride, mut passing) = (unit, failing + unit);
            if !passes(self, &part, passing)? {
                let mut without = part.clone();
                without.channels.retain(|&channel| channel != self.channels[place]);
                if !passes(self, &without, passing)? {
                    part = without;
                    continue;
                }
                loop {
                    (failing, stride) = (passing, 2 * stride);
                    passing = Some(failing + stride)
                        .filter(|&free| free < MAX_FREE_CAPACITY)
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
            cut.push((place, passing));
        }
        assert!(!cut.is_empty(), "the target is reached without capacities");
        self.cover.add(cut);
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
        transitions.sort_by(Ord::cmp);
        let inner = run.iter().flat_map(|&from| leaving.from(from));
        let inner = inner.filter(|(_, to)| transitions.binary_search(to).is_ok());
        let mut channels: Vec<usize> = inner.map(|(channel, _)| channel).collect();
        channels.sort_by(Ord::cmp);
        Stretch { part: Subgraph { transitions, channels }, enough: None }
    };
    let runs = (0..order.len())
        .step_by(STRETCH / 2)
        .map(|start| &order[start..order.len().min(start + STRETCH)]);
    runs.map(stretch).collect()
}
