//! A fixed order of the moves as a P-time event graph, and the periods at which it works.

use super::schedule::Arrangement;
use super::{Line, Schedule};
use crate::net::{FreshNames, Net, PlaceSpec, TransitionSpec};
use crate::ptime::{IntervalSystem, Periods};
use crate::sequence::marking::renumbering;
use crate::{Budget, Error, Rational, Result};

/// The answer of [`Line::rate`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Rating {
    /// Those of the order's [net](Line::net), with their evidence.
    pub periods: Periods,
    /// At the least period, if there is one.
    pub schedule: Option<Schedule>,
}

impl Line {
    /// The periods at which the hoist can keep this order of moves, and the fastest schedule. The
    /// order repeats, so it may begin with any move.
    ///
    /// ```
    /// use dioid::hoist::{Line, Station};
    /// let bath = Station::new("bath").window(60, 90).moving(14);
    /// let stations = [Station::new("load").moving(14), bath, Station::new("exit")];
    /// let line = Line::new(stations, [[0, 2, 4], [2, 0, 2], [4, 2, 0]])?;
    /// let rating = line.rate(&[0, 1], &Default::default())?;
    /// assert_eq!(rating.schedule.unwrap().period(), &92.into());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`net`](Self::net), and if the budget runs out.
    pub fn rate(&self, order: &[usize], budget: &Budget) -> Result<Rating> {
        let (system, order) = (IntervalSystem::from_net(&self.net(order)?)?, self.rotated(order)?);
        let periods = system.periods(budget)?;
        let timetable =
            periods.range().map(|range| system.timetable(range.low(), budget)).transpose()?;
        let schedule = timetable.flatten().map(|timetable| {
            Schedule::new(
                Arrangement::plain(order),
                timetable.periods()[0].clone(),
                timetable.starts().to_vec(),
            )
        });
        Ok(Rating { periods, schedule })
    }

    /// The P-time net of an order. Transition i is the move from station i, and takes its time.
    /// There is a place for each station with a window, under its name, and one for each empty run,
    /// which a [repair](crate::ptime::repair) must keep. A station holds a part at the start if it is
    /// emptied before it is filled. The time to load or to unload a part is a loop on its move.
    ///
    /// # Errors
    /// Unless the order has each move once. Also if the line has more than one hoist over single tanks,
    /// where an order does not settle everything: see [`best_in_order`](Self::best_in_order).
    pub fn net(&self, order: &[usize]) -> Result<Net> {
        self.undated(order)?.net(self)
    }

    /// A schedule that has only its order.
    pub(crate) fn undated(&self, order: &[usize]) -> Result<Schedule> {
        if !self.is_plain() {
            return Err(Error::Unsupported(
                "an order alone does not settle this line; `best_in_order` does".into(),
            ));
        }
        Ok(Schedule::new(Arrangement::plain(self.rotated(order)?), Rational::ZERO, Vec::new()))
    }
}

/// The start of a move, or its end.
#[derive(Clone, Copy)]
enum Event {
    Lift(usize),
    Drop(usize),
}

/// A place, whose tokens may be negative.
struct Wait {
    name: String,
    ends: [Event; 2],
    tokens: i64,
    window: [Rational; 2],
    /// Those of a repair.
    costs: [Rational; 2],
}

impl Wait {
    /// One without a max, whose min a repair must keep.
    fn fixed(name: String, ends: [Event; 2], tokens: i64, least: Rational) -> Self {
        Self {
            name,
            ends,
            tokens,
            window: [least, Rational::INFINITY],
            costs: [Rational::INFINITY, Rational::ONE],
        }
    }
}

impl Schedule {
    /// The P-time net of its orders, as [`Line::net`] describes it. With several hoists, each move is a
    /// place between its lift and its drop. The line's jitter is taken off the windows, so that the net's dates are planned ones.
    ///
    /// # Errors
    /// If it is not a schedule of this line.
    pub fn net(&self, line: &Line) -> Result<Net> {
        self.net_with(line, self.rounds().count() == 1)
    }

    /// Without `has_durations` it suits a table, where windows read best.
    pub(crate) fn net_with(&self, line: &Line, has_durations: bool) -> Result<Net> {
        let (n, stations, has_durations) = (
            line.rotated(self.order())?.len(),
            line.stations(),
            has_durations && self.rounds().count() == 1,
        );
        let mut builder = Net::builder();
        line.name.iter().for_each(|name| _ = builder.name(name));
        line.unit.iter().for_each(|&unit| _ = builder.unit(unit));
        let node = |event: Event| match event {
            Event::Drop(from) if !has_durations => {
                (n + from, format!("drop into {}", stations[line.target(from)]))
            }
            Event::Lift(from) | Event::Drop(from) => {
                (from, format!("lift from {}", stations[from]))
            }
        };
        let (mut waits, mut names) =
            (Vec::new(), FreshNames::avoiding_all(stations.iter().cloned().collect()));
        for (from, time) in line.moves().iter().enumerate() {
            if has_durations {
                builder
                    .transition(TransitionSpec::new(node(Event::Lift(from)).1).duration(time))?;
                continue;
            }
            let (name, ends) = (
                names.take(format!("move from {}", stations[from])),
                [Event::Lift(from), Event::Drop(from)],
            );
            waits.push(Wait {
                name,
                ends,
                tokens: 0,
                window: [time.clone(), time.clone()],
                costs: [Rational::INFINITY, Rational::INFINITY],
            });
        }
        waits.extend(self.stays(line));
        let others = self.runs(line).into_iter().chain(self.meetings(line));
        waits.extend(others.map(|wait| Wait { name: names.take(wait.name.clone()), ..wait }));

        let arcs = Vec::from_iter(
            waits.iter().map(|wait| (node(wait.ends[0]).0, node(wait.ends[1]).0, wait.tokens)),
        );
        let rise = renumbering(2 * n, &arcs)
            .ok_or_else(|| Error::Invalid("this is no schedule of the line".into()))?;
        for (
            Wait { name, ends, window: [least, most], costs: [of_least, of_most], .. },
            (from, to, tokens),
        ) in waits.into_iter().zip(arcs)
        {
            let place = PlaceSpec::new(name)
                .from(node(ends[0]).1)
                .to(node(ends[1]).1)
                .tokens((tokens + rise[to] - rise[from]) as u64);
            builder.place(place.window(least, most).costs(of_least, of_most))?;
        }
        builder.build()
    }

    fn stays(&self, line: &Line) -> Vec<Wait> {
        let stay = |station: usize| {
            let (filler, window) = line.filler(station).zip(line.window(station))?;
            let least = if self.hoist(filler) == self.hoist(station) {
                window.low()
            } else {
                window.low().max(line.clearance())
            };
            Some(Wait {
                name: line.stations()[station].clone(),
                ends: [Event::Drop(filler), Event::Lift(station)],
                tokens: self.laps(line, station).into(),
                window: [least + line.jitter(filler), window.high() - line.jitter(station)],
                costs: [Rational::ONE, Rational::ONE],
            })
        };
        (0..self.order().len()).filter_map(stay).collect()
    }

    /// Those of the empty hoists, and the waits for the next part at both ends of the line.
    fn runs(&self, line: &Line) -> Vec<Wait> {
        let (stations, mut waits) = (line.stations(), Vec::new());
        for round in self.rounds() {
            for (&from, &next) in round.iter().zip(round.iter().cycle().skip(1)) {
                let (here, there) = (&stations[line.target(from)], &stations[next]);
                let name = if here == there {
                    format!("wait at {here}")
                } else {
                    format!("run from {here} to {there}")
                };
                let least = line.travel(line.target(from), next) + line.jitter(from);
                waits.push(Wait::fixed(
                    name,
                    [Event::Drop(from), Event::Lift(next)],
                    (next == round[0]).into(),
                    least,
                ));
            }
        }
        for (station, serving, time) in
            line.handling().filter(|(_, serving, time)| *time > line.moves()[*serving])
        {
            let (name, rest) = (
                format!("next part at {}", stations[station]),
                time - &line.moves()[serving] + line.jitter(serving),
            );
            let wait = Wait::fixed(
                name,
                [Event::Drop(serving), Event::Lift(serving)],
                line.units(station).into(),
                rest,
            );
            waits.push(Wait { costs: [Rational::ONE, Rational::ONE], ..wait });
        }
        waits
    }

    /// The tanks and the carriers that pass from one hoist to another. A hoist's own order keeps the rest apart.
    fn meetings(&self, line: &Line) -> Vec<Wait> {
        let (last, mut waits) = (self.order().len() - 1, Vec::new());
        let whole = |periods: Rational| periods.to_integer::<i64>().unwrap_or(0);
        let mut refills = Vec::from_iter(
            (0..=last).map(|station| (station, station, i64::from(line.units(station)))),
        );
        for (one, other) in line.shared_tanks() {
            let turn = whole(self.refill(line, one, other));
            refills.extend([(one, other, turn), (other, one, 1 - turn)]);
        }
        for (own, next, periods) in refills {
            if let Some(filler) =
                line.filler(next).filter(|&filler| self.hoist(filler) != self.hoist(own))
            {
                let (name, tokens) = (
                    format!("room in {}", line.stations()[next]),
                    periods - i64::from(self.laps(line, own)),
                );
                waits.push(Wait::fixed(
                    name,
                    [Event::Lift(own), Event::Drop(filler)],
                    tokens,
                    line.clearance() + line.jitter(own),
                ));
            }
        }
        if let Some(count) =
            line.carriers().filter(|_| self.hoist(last) > 0 && line.filler(0).is_none())
        {
            let laps: i64 = (0..=last).map(|station| i64::from(self.laps(line, station))).sum();
            waits.push(Wait::fixed(
                "carriers".into(),
                [Event::Drop(last), Event::Lift(0)],
                i64::from(count) - laps,
                line.jitter(last),
            ));
        }
        waits
    }
}
