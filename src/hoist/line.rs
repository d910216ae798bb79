//! The stations of a line, and the hoist's times between them.

use std::collections::HashSet;

use crate::net::TimeUnit;
use crate::{Error, Interval, Number, Rational, Result};

/// The stations that a line may have; its table of travel times is their square.
pub(crate) const MOST_STATIONS: usize = 400;

/// A tank, a chamber, or the place where parts enter or leave. See the [module](super) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Station {
    name: String,
    window: [Rational; 2],
    moving: Option<Rational>,
}

/// A NaN is refused like any time that is not finite.
fn time(value: impl Number) -> Rational {
    value.to_decimal().unwrap_or(Rational::NEG_INFINITY)
}

fn is_time(value: &Rational) -> bool {
    value.is_finite() && !value.is_negative()
}

impl Station {
    /// One in which a part may stay for any time. Without a move it is the exit.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), window: [Rational::ZERO, Rational::INFINITY], moving: None }
    }

    /// How long a part must soak, and how long it may.
    pub fn window(self, least: impl Number, most: impl Number) -> Self {
        Self { window: [time(least), time(most)], ..self }
    }

    /// The time to lift a part, carry it to the next station and put it down.
    pub fn moving(self, duration: impl Number) -> Self {
        Self { moving: Some(time(duration)), ..self }
    }

    /// What is wrong with it, if anything.
    pub(crate) fn check(&self, is_last: bool) -> Result<()> {
        let [least, most] = &self.window;
        let fault = match &self.moving {
            _ if self.name.is_empty() => "the name is empty".to_owned(),
            _ if !is_time(least) => {
                format!("the least stay is {least:#}, but must be finite and not negative")
            }
            _ if least > most => {
                format!("the window [{least:#}, {most:#}] is empty; the least stay comes first")
            }
            Some(time) if !is_time(time) => {
                format!("the move takes {time:#}, but must be finite and not negative")
            }
            None if !is_last => {
                "it has no `move`, the time to the next station; only the last may lack it".into()
            }
            _ => return Ok(()),
        };
        Err(Error::Invalid(format!("station `{}`: {fault}", self.name)))
    }
}

/// Stations in the order in which a part visits them. See the [module](super) for an example.
///
/// If the last has no move it is the exit, and parts wait before the first as long as need be. The
/// least stays of those two are the times to load and to unload a part, so no period is shorter.
/// Otherwise the last move returns to the first station, which is then like any other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Line {
    pub(crate) name: Option<String>,
    pub(crate) unit: Option<TimeUnit>,
    names: Vec<String>,
    windows: Vec<Interval>,
    moves: Vec<Rational>,
    travel: Vec<Vec<Rational>>,
}

impl Line {
    /// `travel[i][j]` is the time of the empty hoist from station i to station j. It need not be
    /// symmetric, nor obey the triangle inequality.
    ///
    /// # Errors
    /// On a time that is negative or not finite, an empty window, a name that is taken, a station
    /// before the last without a move, and a table of the wrong size.
    pub fn new<Row: IntoIterator<Item: Number>>(
        stations: impl IntoIterator<Item = Station>,
        travel: impl IntoIterator<Item = Row>,
    ) -> Result<Self> {
        let travel = travel.into_iter().map(|row| row.into_iter().map(time).collect());
        Self::checked(stations.into_iter().collect(), travel.collect())
    }

    /// The stations lie at these positions on a track, along which the empty hoist has this speed.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and on a speed that is not above 0.
    pub fn on_track(
        stations: impl IntoIterator<Item = Station>,
        positions: impl IntoIterator<Item: Number>,
        speed: impl Number,
    ) -> Result<Self> {
        let (positions, speed) = (Vec::from_iter(positions.into_iter().map(time)), time(speed));
        if !speed.is_positive() || !speed.is_finite() || !positions.iter().all(Rational::is_finite)
        {
            return Err(Error::Invalid(
                "positions must be finite, and so must a speed, which is above 0".into(),
            ));
        }
        require_few(positions.len())?;
        let row = |from: &Rational| positions.iter().map(|to| (to - from).abs() / &speed).collect();
        Self::checked(stations.into_iter().collect(), positions.iter().map(row).collect())
    }

    fn checked(stations: Vec<Station>, travel: Vec<Vec<Rational>>) -> Result<Self> {
        let (n, mut seen) = (stations.len(), HashSet::new());
        let refuse = |fault: String| Err(Error::Invalid(fault));
        require_few(n)?;
        for (index, station) in stations.iter().enumerate() {
            station.check(index + 1 == n)?;
            if !seen.insert(&station.name) {
                return refuse(format!("there are two stations `{}`", station.name));
            }
        }
        if stations.first().is_none_or(|first| first.moving.is_none()) {
            return refuse("a line needs a station with a move".into());
        } else if travel.len() != n || travel.iter().any(|row| row.len() != n) {
            return refuse(format!(
                "the travel times must be {n} × {n}, one for each pair of stations"
            ));
        } else if !travel.iter().flatten().all(is_time) {
            return refuse("a travel time must be finite and not negative".into());
        }
        let window = |Station { window: [least, most], .. }: &Station| {
            Interval::new(least.clone(), most.clone())
        };
        Ok(Self {
            name: None,
            unit: None,
            windows: stations.iter().filter_map(window).collect(),
            moves: stations.iter().filter_map(|station| station.moving.clone()).collect(),
            names: stations.into_iter().map(|station| station.name).collect(),
            travel,
        })
    }

    /// The names of the stations.
    pub fn stations(&self) -> &[String] {
        &self.names
    }

    /// The time of the move from each station but the exit.
    pub fn moves(&self) -> &[Rational] {
        &self.moves
    }

    /// The station to which a move carries its part.
    pub fn target(&self, from: usize) -> usize {
        (from + 1) % self.names.len()
    }

    /// The window of a station; `None` for the exit, and for the first station of a line with one.
    pub fn window(&self, station: usize) -> Option<&Interval> {
        self.filler(station).map(|_| &self.windows[station])
    }

    /// The time of the empty hoist between two stations.
    ///
    /// # Panics
    /// If there is no such station.
    pub fn travel(&self, from: usize, to: usize) -> &Rational {
        &self.travel[from][to]
    }

    /// The move that brings the part which the move from `station` takes.
    pub(crate) fn filler(&self, station: usize) -> Option<usize> {
        let previous = station.checked_sub(1).unwrap_or(self.names.len() - 1);
        (station.max(previous) < self.moves.len()).then_some(previous)
    }

    /// The first station and the exit of a line with one, each with the move that serves it and the
    /// time that it takes over a part.
    pub(crate) fn handling(&self) -> impl Iterator<Item = (usize, usize, &Rational)> {
        let ends = (0..self.names.len()).filter(|&station| self.filler(station).is_none());
        ends.map(|station| (station, station.saturating_sub(1), self.windows[station].low()))
    }

    /// The stations whose longest stays play no part.
    #[cfg(feature = "formats")]
    pub(crate) fn idle_limits(&self) -> impl Iterator<Item = &str> {
        let limited =
            self.handling().filter(|&(station, ..)| self.windows[station].high().is_finite());
        limited.map(|(station, ..)| &*self.names[station])
    }
}

fn require_few(stations: usize) -> Result<()> {
    if stations <= MOST_STATIONS {
        return Ok(());
    }
    Err(Error::Invalid(format!("there are too many stations: the limit is {MOST_STATIONS}")))
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Line {
    fn deserialize<Z: serde::Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        use serde::de::Error;

        #[derive(serde::Deserialize)]
        #[serde(rename = "Line")]
        struct Stored {
            name: Option<String>,
            unit: Option<TimeUnit>,
            names: Vec<String>,
            windows: Vec<Interval>,
            moves: Vec<Rational>,
            travel: Vec<Vec<Rational>>,
        }

        let Stored { name, unit, names, windows, moves, travel } =
            Stored::deserialize(deserializer)?;
        if windows.len() != names.len() || moves.len() > names.len() {
            return Err(Z::Error::custom("each station needs one window, and at most one move"));
        }
        let mut moves = moves.into_iter();
        let station = |(name, interval): (String, Interval)| {
            let window = [interval.low().clone(), interval.high().clone()];
            Station { name, window, moving: moves.next() }
        };
        let stations = names.into_iter().zip(windows).map(station).collect();
        Ok(Self { name, unit, ..Self::checked(stations, travel).map_err(Z::Error::custom)? })
    }
}
