//! A fixed order of the moves: its P-time event graph, its feasible periods, and its fastest schedule.

use super::Line;
use crate::error::confirm;
use crate::net::{FreshNames, Net, NetBuilder, PlaceSpec, TransitionSpec};
use crate::ptime::{IntervalSystem, Periods};
use crate::{Budget, Error, Rational, Result};

/// The dates of the moves in one period. See the [module](super) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Schedule {
    order: Vec<usize>,
    period: Rational,
    starts: Vec<Rational>,
}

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
    /// Unless the order has each move once. Also if the budget runs out.
    pub fn rate(&self, order: &[usize], budget: &Budget) -> Result<Rating> {
        let (system, order) = (IntervalSystem::from_net(&self.net(order)?)?, self.rotated(order)?);
        let periods = system.periods(budget)?;
        let timetable =
            periods.range().map(|range| system.timetable(range.low(), budget)).transpose()?;
        let schedule = timetable.flatten().map(|timetable| Schedule {
            order,
            period: timetable.periods()[0].clone(),
            starts: timetable.starts().to_vec(),
        });
        Ok(Rating { periods, schedule })
    }

    /// The P-time net of an order. Transition i is the move from station i, and takes its time.
    /// There is a place for each station with a window, under its name, and one for each empty run,
    /// which a [repair](crate::ptime::repair) must keep. A station holds a part at the start if it is
    /// emptied before it is filled. The time to load or to unload a part is a loop on its move.
    ///
    /// # Errors
    /// Unless the order has each move once.
    pub fn net(&self, order: &[usize]) -> Result<Net> {
        let mut builder = self.builder();
        for (station, time) in self.moves().iter().enumerate() {
            builder.transition(TransitionSpec::new(self.lift(station)).duration(time.clone()))?;
        }
        self.connect(&mut builder, order, &mut self.fresh_names(), &|from| self.lift(from))?;
        builder.build()
    }

    /// The same net for a table, where windows read best: each move is a place with its own two ends.
    #[cfg(feature = "report")]
    pub(crate) fn net_without_durations(&self, order: &[usize]) -> Result<Net> {
        let (mut builder, mut names) = (self.builder(), self.fresh_names());
        let drop = |from: usize| format!("drop into {}", self.stations()[self.target(from)]);
        for (from, time) in self.moves().iter().enumerate() {
            let place = PlaceSpec::new(names.take(format!("move from {}", self.stations()[from])));
            let place =
                place.from(self.lift(from)).to(drop(from)).window(time.clone(), time.clone());
            builder.place(place.costs(Rational::INFINITY, Rational::INFINITY))?;
        }
        self.connect(&mut builder, order, &mut names, &drop)?;
        builder.build()
    }

    fn lift(&self, station: usize) -> String {
        format!("lift from {}", self.stations()[station])
    }

    fn fresh_names(&self) -> FreshNames {
        FreshNames::avoiding_all(self.stations().iter().cloned().collect())
    }

    fn builder(&self) -> NetBuilder {
        let mut builder = Net::builder();
        if let Some(name) = &self.name {
            builder.name(name);
        }
        if let Some(unit) = self.unit {
            builder.unit(unit);
        }
        builder
    }

    /// `end` names the transition with which a move ends.
    fn connect(
        &self,
        builder: &mut NetBuilder,
        order: &[usize],
        names: &mut FreshNames,
        end: &dyn Fn(usize) -> String,
    ) -> Result<()> {
        let (order, stations) = (self.rotated(order)?, self.stations());
        for (station, name) in stations.iter().enumerate().take(order.len()) {
            let Some((filler, window)) = self.filler(station).zip(self.window(station)) else {
                continue;
            };
            let place = PlaceSpec::new(name).from(end(filler)).to(self.lift(station));
            let place = place.tokens(is_loaded(&order, filler, station).into());
            builder.place(place.window(window.low().clone(), window.high().clone()))?;
        }
        for (&from, &next) in order.iter().zip(order.iter().cycle().skip(1)) {
            let (here, there) = (&stations[self.target(from)], &stations[next]);
            let name = if here == there {
                format!("wait at {here}")
            } else {
                format!("run from {here} to {there}")
            };
            let place = PlaceSpec::new(names.take(name)).from(end(from)).to(self.lift(next));
            let place =
                place.tokens((next == 0).into()).hold(self.travel(self.target(from), next).clone());
            builder.place(place.costs(Rational::INFINITY, 1))?;
        }
        for (station, serving, time) in self.handling() {
            let rest = time - &self.moves()[serving];
            if rest.is_positive() {
                let place =
                    PlaceSpec::new(names.take(format!("next part at {}", stations[station])));
                builder
                    .place(place.from(end(serving)).to(self.lift(serving)).tokens(1).hold(rest))?;
            }
        }
        Ok(())
    }

    /// Checks the order, and rotates it to start with the first station's move.
    pub(crate) fn rotated(&self, order: &[usize]) -> Result<Vec<usize>> {
        let mut counts = vec![0; self.moves().len()];
        let refuse = |station: usize, fault: &str| {
            let name = self
                .stations()
                .get(station)
                .map_or_else(|| station.to_string(), |name| format!("`{name}`"));
            Err(Error::Invalid(format!(
                "the order {fault} {name}; it has each station with a move once"
            )))
        };
        for &station in order {
            match counts.get_mut(station) {
                None => return refuse(station, "cannot lift from"),
                Some(1) => return refuse(station, "repeats"),
                Some(count) => *count = 1,
            }
        }
        if let Some(missing) = counts.iter().position(|&count| count == 0) {
            return refuse(missing, "lacks");
        }
        let (last, first) =
            order.split_at(order.iter().position(|&station| station == 0).unwrap_or(0));
        Ok([first, last].concat())
    }
}

/// Whether the station is emptied before it is filled.
fn is_loaded(order: &[usize], filler: usize, station: usize) -> bool {
    order.iter().find(|&&lift| lift == filler || lift == station) == Some(&station)
}

impl Schedule {
    /// The stations that the hoist lifts from, the first station first.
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

    /// How long each part stays in a station of `line` that has a [window](Line::window).
    pub fn stay(&self, line: &Line, station: usize) -> Option<Rational> {
        let filler = line.filler(station)?;
        let stay = self.starts.get(station)? - self.starts.get(filler)? - &line.moves()[filler];
        Some(if is_loaded(&self.order, filler, station) { stay + &self.period } else { stay })
    }

    /// Checks that the hoist is in time for each move, and that each stay lies in its window.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted), with what does not hold.
    pub fn verify(&self, line: &Line) -> Result<()> {
        let is_order = line.rotated(&self.order).is_ok_and(|order| order == self.order);
        confirm(is_order, || "the order is not one of this line's moves".into())?;
        let is_dated = self.starts.len() == self.order.len()
            && self.starts.iter().chain([&self.period]).all(Rational::is_finite);
        confirm(is_dated, || "there is not one date for each move".into())?;
        for (&from, &next) in self.order.iter().zip(self.order.iter().cycle().skip(1)) {
            let ready =
                &self.starts[from] + &line.moves()[from] + line.travel(line.target(from), next);
            let due = &self.starts[next] + if next == 0 { &self.period } else { &Rational::ZERO };
            let name = &line.stations()[next];
            confirm(ready <= due, || format!("the hoist is late at `{name}`"))?;
            let stay = line.window(next).zip(self.stay(line, next));
            confirm(stay.is_none_or(|(window, stay)| window.contains(&stay)), || {
                format!("the stay in `{name}` leaves its window")
            })?;
        }
        line.handling().try_for_each(|(station, _, time)| {
            let name = &line.stations()[station];
            confirm(*time <= self.period, || {
                format!("`{name}` takes longer than a period over a part")
            })
        })
    }
}
