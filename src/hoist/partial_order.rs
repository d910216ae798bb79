//! A cyclic order of some of the moves, and the ways to put another into it.
//!
//! Its bounds are those of the P-time net of the moves that it has: the hoist's shortest times from
//! each to the next, and the windows between two of them. Adding a move only tightens these, so the
//! least period of a partial order is a lower bound, and an empty range of periods rules it out.
//!
//! That period is found from the parent's: relax the bounds, and if a circuit is positive, go on to
//! its ratio. A search does this millions of times on a few dozen dates, so it has its own loop.

use super::times::{Pace, Soak, Tick, Times};

const NONE: usize = usize::MAX;

#[derive(Clone)]
pub(super) struct Partial<T> {
    pub(super) order: Vec<u16>,
    /// No order that it is part of has a shorter period.
    pub(super) pace: Pace<T>,
    /// The hoist's round without waiting, and the least that the other moves add to it.
    pub(super) work: T,
}

/// The bound that last raised a date: from a position, with its time and the periods that it spans.
#[derive(Clone, Copy)]
struct Cause<T> {
    tail: usize,
    time: T,
    periods: i32,
}

/// Room for the work on one partial order. Positions are those in the order.
pub(super) struct Bench<'a, T> {
    times: &'a Times<T>,
    /// The partial orders that were tried.
    pub(super) effort: u64,
    positions: Vec<usize>,
    /// The hoist's time from the first move to each position, and at last its round.
    elapsed: Vec<T>,
    /// With their heads, in the order of their tails.
    bounds: Vec<(Cause<T>, usize)>,
    dates: Vec<T>,
    causes: Vec<Option<Cause<T>>>,
    visits: Vec<usize>,
}

impl<'a, T: Tick> Bench<'a, T> {
    pub(super) fn new(times: &'a Times<T>) -> Self {
        let positions = vec![NONE; times.moves];
        let (elapsed, bounds, dates, causes, visits) = Default::default();
        Self { times, effort: 0, positions, elapsed, bounds, dates, causes, visits }
    }

    /// The order of one move; `None` if that is the whole line and has no period below `limit`.
    pub(super) fn seed(&mut self, first: usize, limit: Pace<T>) -> Option<Partial<T>> {
        let times = self.times;
        let others = (0..times.moves).filter(|&own| own != first).map(|own| times.detours[own]);
        let work = others.fold(times.shortest[first * times.moves + first], T::add);
        self.settled(vec![first as u16], Pace::whole(work.max(times.floor())), work, limit)
    }

    /// Adds to `children` each way to put in the move `new` that allows a period below `limit`.
    pub(super) fn extend(
        &mut self,
        parent: &Partial<T>,
        new: usize,
        limit: Pace<T>,
        children: &mut Vec<Partial<T>>,
    ) {
        let (times, order, count) = (self.times, &parent.order, parent.order.len());
        let gap = |from: usize, to: usize| times.shortest[from * times.moves + to];
        let at = |position: usize| usize::from(order[position % count]);
        self.elapsed.clear();
        self.elapsed.push(T::ZERO);
        for position in 0..count {
            self.elapsed.push(self.elapsed[position] + gap(at(position), at(position + 1)));
        }
        let position_of = |own: usize| order.iter().position(|&other| usize::from(other) == own);
        let emptier = (new + 1) % times.moves;
        let before = times.soaks[new].and_then(|soak| Some((soak, position_of(soak.filler)?)));
        let after = times.soaks[emptier].zip(position_of(emptier));

        for position in 0..count {
            let (there, back) = (gap(at(position), new), gap(new, at(position + 1)));
            let work = parent.work + there + back
                - gap(at(position), at(position + 1))
                - times.detours[new];
            // The hoist's time from a move of the order to the new one, and on to that again.
            let around = |other: usize| {
                let round = |passes: bool| if passes { self.elapsed[count] } else { T::ZERO };
                let to_new =
                    self.elapsed[position] - self.elapsed[other] + round(other > position) + there;
                (
                    to_new,
                    back + self.elapsed[other] - self.elapsed[position + 1]
                        + round(other <= position),
                )
            };
            let period = |soak: Soak<T>, (full, empty): (T, T)| {
                if soak.most.is_some_and(|most| full > most) {
                    times.ceiling
                } else {
                    full.max(soak.least) + empty
                }
            };
            let needed = [
                before.map(|(soak, filler)| period(soak, around(filler))),
                after
                    .map(|(soak, emptier)| (soak, around(emptier)))
                    .map(|(soak, (empty, full))| period(soak, (full, empty))),
            ];
            let least = Pace::whole(needed.into_iter().flatten().fold(work, T::max));
            if least.is_below(limit) {
                let order = [&order[..=position], &[new as u16], &order[position + 1..]].concat();
                let pace = if least.is_below(parent.pace) { parent.pace } else { least };
                children.extend(self.settled(order, pace, work, limit));
            }
        }
    }

    /// With its least period from `pace` on, if that is below `limit`.
    fn settled(
        &mut self,
        order: Vec<u16>,
        mut pace: Pace<T>,
        work: T,
        limit: Pace<T>,
    ) -> Option<Partial<T>> {
        self.effort += 1;
        self.list_bounds(&order);
        while pace.is_below(limit) {
            let Some(circuit) = self.positive_circuit(order.len(), pace) else {
                return Some(Partial { order, pace, work });
            };
            // One that spans no period, or runs backwards, is positive at every longer one too.
            pace = Some(circuit).filter(|circuit| circuit.periods > T::ZERO)?;
        }
        None
    }

    fn list_bounds(&mut self, order: &[u16]) {
        let (times, count) = (self.times, order.len());
        let gaps = if count == times.moves { &times.direct } else { &times.shortest };
        self.positions.fill(NONE);
        for (position, &own) in order.iter().enumerate() {
            self.positions[usize::from(own)] = position;
        }
        self.bounds.clear();
        for (tail, &own) in order.iter().enumerate() {
            let (own, next) = (usize::from(own), if tail + 1 == count { 0 } else { tail + 1 });
            let mut bound = |head: usize, time: T, periods: i32| {
                self.bounds.push((Cause { tail, time, periods }, head))
            };
            bound(next, gaps[own * times.moves + usize::from(order[next])], (next == 0).into());
            let emptier = if own + 1 == times.moves { 0 } else { own + 1 };
            if let (Some(soak), head @ ..NONE) = (times.soaks[emptier], self.positions[emptier]) {
                bound(head, soak.least, (head <= tail).into());
            }
            if let Some(Soak { filler, most: Some(most), .. }) = times.soaks[own]
                && let head @ ..NONE = self.positions[filler]
            {
                bound(head, T::ZERO - most, -i32::from(tail <= head));
            }
        }
    }

    /// Bellman and Ford's sweeps, until nothing moves or the causes close a circuit.
    fn positive_circuit(&mut self, count: usize, pace: Pace<T>) -> Option<Pace<T>> {
        self.dates.clear();
        self.dates.resize(count, T::ZERO);
        self.causes.clear();
        self.causes.resize(count, None);
        loop {
            // The bounds that lead on in the order are all met at the end of a sweep.
            let mut is_settled = true;
            for &(cause, head) in &self.bounds {
                let date = self.dates[cause.tail] + cause.time * pace.periods
                    - pace.time * cause.periods.into();
                if date > self.dates[head] {
                    (self.dates[head], self.causes[head]) = (date, Some(cause));
                    is_settled &= head > cause.tail;
                }
            }
            if is_settled {
                return None;
            } else if let Some(circuit) = self.circuit_of_causes(count) {
                return Some(circuit);
            }
        }
    }

    fn circuit_of_causes(&mut self, count: usize) -> Option<Pace<T>> {
        self.visits.clear();
        self.visits.resize(count, NONE);
        for start in 0..count {
            let mut node = start;
            while let Some(cause) = self.causes[node].filter(|_| self.visits[node] == NONE) {
                self.visits[node] = start;
                node = cause.tail;
            }
            if self.visits[node] == start {
                let (mut sum, first) = (Pace { time: T::ZERO, periods: T::ZERO }, node);
                while let Some(cause) = self.causes[node] {
                    sum.time += cause.time;
                    sum.periods += cause.periods.into();
                    node = cause.tail;
                    if node == first {
                        return Some(sum);
                    }
                }
            }
        }
        None
    }
}
