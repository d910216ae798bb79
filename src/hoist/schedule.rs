//! The dates of a line's moves in one period, and their checker.

use super::Line;
use crate::error::confirm;
use crate::{Rational, Result};

/// All that a search chooses, apart from dates.
pub(super) struct Arrangement {
    /// The moves of the first hoist, then those of the second, and so on.
    pub(super) order: Vec<usize>,
    /// By move.
    pub(super) hoists: Vec<usize>,
    /// By move: how often the period ends between the lift that fills its station and its own.
    pub(super) laps: Vec<u32>,
}

impl Arrangement {
    /// One hoist over single tanks, which needs no lists of hoists and laps. A station has a lap if it is
    /// emptied before it is filled.
    pub(super) fn plain(order: Vec<usize>) -> Self {
        Self { order, hoists: Vec::new(), laps: Vec::new() }
    }

    /// In the [plain](Self::plain) form if it has one, so that equal schedules compare equal.
    pub(super) fn shortened(self, line: &Line) -> Self {
        let is_plain = |(station, (&hoist, &laps)): (usize, (&usize, &u32))| {
            hoist == 0 && laps == u32::from(is_loaded(line, &self.order, station))
        };
        if self.hoists.iter().zip(&self.laps).enumerate().all(is_plain) {
            Self::plain(self.order)
        } else {
            self
        }
    }
}

fn is_loaded(line: &Line, order: &[usize], station: usize) -> bool {
    line.filler(station).is_some_and(|filler| {
        order.iter().find(|&&lift| lift == filler || lift == station) == Some(&station)
    })
}

/// The dates of the moves in one period. See the [module](super) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub(super) order: Vec<usize>,
    pub(super) period: Rational,
    pub(super) starts: Vec<Rational>,
    /// As in [`Arrangement`]. Where they are empty, it is a plain one.
    pub(super) hoists: Vec<usize>,
    pub(super) laps: Vec<u32>,
}

impl Schedule {
    pub(super) fn new(
        Arrangement { order, hoists, laps }: Arrangement,
        period: Rational,
        starts: Vec<Rational>,
    ) -> Self {
        Self { order, period, starts, hoists, laps }
    }

    /// The stations that the hoist lifts from, the first station first. With several hoists, those of
    /// the first come first.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The time after which it all repeats, and another part is done.
    pub fn period(&self) -> &Rational {
        &self.period
    }

    /// When the move from each station starts, from 0 on.
    pub fn starts(&self) -> &[Rational] {
        &self.starts
    }

    /// The hoist that lifts from a station, from 0.
    pub fn hoist(&self, station: usize) -> usize {
        self.hoists.get(station).copied().unwrap_or(0)
    }

    /// The cyclic order of each hoist.
    pub(crate) fn rounds(&self) -> impl Iterator<Item = &[usize]> {
        self.order.chunk_by(|&one, &other| self.hoist(one) == self.hoist(other))
    }

    pub(super) fn laps(&self, line: &Line, station: usize) -> u32 {
        self.laps
            .get(station)
            .copied()
            .unwrap_or_else(|| is_loaded(line, &self.order, station).into())
    }

    /// How long each part stays in a station of `line` that has a [window](Line::window).
    pub fn stay(&self, line: &Line, station: usize) -> Option<Rational> {
        let filler = line.filler(station)?;
        let stay = self.starts.get(station)? - self.starts.get(filler)? - &line.moves()[filler];
        Some(stay + Rational::from(self.laps(line, station)) * &self.period)
    }

    /// Checks that each hoist is in time for its moves, that each stay lies in its window, and that tanks
    /// and carriers suffice. All that holds with the line's jitter.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, line: &Line) -> Result<()> {
        let is_order = line.rotated(&self.order).is_ok_and(|order| order == self.order);
        confirm(is_order, || "the order is not one of this line's moves".into())?;
        let is_dated = self.starts.len() == self.order.len()
            && self.starts.iter().chain([&self.period]).all(Rational::is_finite);
        confirm(is_dated, || "there is not one date for each move".into())?;
        let zones = Vec::from_iter((0..self.order.len()).map(|from| self.hoist(from)));
        let is_given = zones
            .iter()
            .enumerate()
            .all(|(from, &own)| line.zone(from).is_none_or(|given| given == own));
        let rounds = self.rounds().map(|round| self.hoist(round[0]));
        let is_split = zones.is_sorted()
            && rounds.eq(0..=zones[zones.len() - 1])
            && zones[zones.len() - 1] < line.hoist_count();
        confirm(is_given && is_split, || "the hoists do not have the line's zones".into())?;
        self.rounds().try_for_each(|round| self.check_hoist(line, round))?;
        (0..self.order.len()).try_for_each(|station| self.check_stay(line, station))?;
        for (one, other) in line.shared_tanks() {
            let periods = self.refill(line, one, other) + self.refill(line, other, one);
            confirm(periods <= Rational::ONE, || {
                format!("two parts meet in `{}`", line.tank(one))
            })?;
        }
        let last = self.order.len() - 1;
        let stays = (0..=last).filter_map(|station| self.stay(line, station));
        let late = if line.filler(0).is_none() { line.jitter(last) } else { Rational::ZERO };
        let busy = stays.sum::<Rational>() + line.moves().iter().cloned().sum::<Rational>() + late;
        let suffice =
            line.carriers().is_none_or(|count| busy <= Rational::from(count) * &self.period);
        confirm(suffice, || "it needs more carriers".into())?;
        line.handling().try_for_each(|(station, serving, time)| {
            let name = &line.stations()[station];
            confirm(
                time + line.jitter(serving) <= Rational::from(line.units(station)) * &self.period,
                || format!("`{name}` takes longer than a period over a part"),
            )
        })
    }

    fn check_hoist(&self, line: &Line, round: &[usize]) -> Result<()> {
        for (&from, &next) in round.iter().zip(round.iter().cycle().skip(1)) {
            let ready = &self.starts[from]
                + line.jitter(from)
                + &line.moves()[from]
                + line.travel(line.target(from), next);
            let due =
                &self.starts[next] + if next == round[0] { &self.period } else { &Rational::ZERO };
            confirm(ready <= due, || format!("the hoist is late at `{}`", line.stations()[next]))?;
        }
        Ok(())
    }

    fn check_stay(&self, line: &Line, station: usize) -> Result<()> {
        let (Some(filler), Some(window), Some(stay)) =
            (line.filler(station), line.window(station), self.stay(line, station))
        else {
            return Ok(());
        };
        let (name, is_handed_over) =
            (&line.stations()[station], self.hoist(filler) != self.hoist(station));
        let (shortest, longest) = (&stay - line.jitter(filler), stay + line.jitter(station));
        confirm(window.contains(&shortest) && window.contains(&longest), || {
            format!("the stay in `{name}` leaves its window")
        })?;
        confirm(!is_handed_over || shortest >= *line.clearance(), || {
            format!("two hoists meet at `{name}`")
        })?;
        confirm(self.refill(line, station, station) <= line.units(station).into(), || {
            format!("`{name}` holds too many parts")
        })
    }

    /// The periods by which the stay in `next` must be moved, so that it begins once that in `own` is over.
    /// Both count from the lift that fills them.
    pub(super) fn refill(&self, line: &Line, own: usize, next: usize) -> Rational {
        let (filler, laps) =
            (line.filler(next).unwrap_or(next), Rational::from(self.laps(line, own)));
        if self.hoist(own) == self.hoist(filler) {
            let rank = |from: usize| self.order.iter().position(|&lift| lift == from);
            return laps + Rational::from(u32::from(rank(filler) < rank(own)));
        }
        let early = &self.starts[own] + line.jitter(own) + line.clearance()
            - &self.starts[filler]
            - &line.moves()[filler];
        if self.period.is_positive() { laps + (early / &self.period).ceil() } else { laps }
    }
}
