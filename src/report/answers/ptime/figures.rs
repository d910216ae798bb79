//! The pictures of a P-time net.

use std::collections::BTreeSet;

use crate::Rational;
use crate::net::Net;
use crate::ptime::{Bound, Origin, Timetable, Trajectory};
use crate::report::pictures::{self, Bar, Lane, Marked, Picture, ROWS, Residence, Total};

/// The periods of a timetable that are drawn, beyond those that its initial tokens take.
const PERIODS: usize = 4;
const MOST_TOKENS: u64 = 20;

/// The part of a net that some bounds come from, and the places that a chart has room for.
pub(super) struct Focus<'a> {
    net: &'a Net,
    places: Vec<usize>,
    transitions: Vec<usize>,
    shown: Vec<usize>,
}

/// A token's way through a place.
struct Visit {
    arrival: Rational,
    exit: Rational,
}

struct Captions {
    schedule: &'static str,
    stays: &'static str,
}

impl<'a> Focus<'a> {
    pub(super) fn on(net: &'a Net, bounds: &[&Bound]) -> Self {
        let (mut places, mut transitions) = (BTreeSet::new(), Vec::new());
        for bound in bounds {
            if let Origin::Place(place) | Origin::Room(place) = bound.origin {
                places.insert(place);
            }
            transitions.push(bound.firing.variable);
            transitions.extend(bound.reference.map(|reference| reference.variable));
        }
        let others = (0..net.places().len()).filter(|place| !places.contains(place));
        let has_exit = |&place: &usize| !net.places()[place].consumers().is_empty();
        let mut shown: Vec<usize> =
            places.iter().copied().chain(others).filter(has_exit).take(ROWS).collect();
        shown.sort_unstable();
        Self { net, places: places.into_iter().collect(), transitions, shown }
    }

    /// The net with the part marked, which is called `meaning`.
    pub(super) fn net(&self, meaning: &str) -> Picture {
        let (places, transitions) = (&self.places, &self.transitions);
        pictures::net(self.net, &Marked { places, transitions, meaning })
    }

    pub(super) fn timetable(&self, timetable: &Timetable) -> Vec<Picture> {
        let tokens = self.shown.iter().map(|&place| self.net.places()[place].tokens());
        let firings = PERIODS + tokens.max().unwrap_or(0).min(MOST_TOKENS) as usize;
        let captions = Captions {
            schedule: "The fastest timetable. Each bar is one token's stay in a place.",
            stays: "The dot is the stay in that timetable. \
                Green is what the place can have at that period if the others adapt.",
        };
        self.charts(&timetable.trajectory(firings), Some(timetable), &captions)
    }

    pub(super) fn last_run(&self, dates: &Trajectory) -> Vec<Picture> {
        let captions = Captions {
            schedule: "The longest run that keeps every bound. \
                Each bar is one token's stay in a place.",
            stays: "Each dot is one token's stay in that run.",
        };
        self.charts(dates, None, &captions)
    }

    /// Of the tokens that the trajectory both brings and takes.
    fn visits(&self, place: usize, dates: &Trajectory) -> Vec<Visit> {
        let place = &self.net.places()[place];
        let (from, to) = (place.producers()[0].transition(), place.consumers()[0].transition());
        let duration = self.net.transitions()[from].duration(0);
        let exits = dates.dates(to).iter().skip(place.tokens() as usize);
        let visit = |(start, exit): (&Rational, &Rational)| Visit {
            arrival: start + duration,
            exit: exit.clone(),
        };
        dates.dates(from).iter().zip(exits).map(visit).collect()
    }

    fn charts(
        &self,
        dates: &Trajectory,
        timetable: Option<&Timetable>,
        captions: &Captions,
    ) -> Vec<Picture> {
        let (mut lanes, mut rows) = (Vec::new(), Vec::new());
        for &index in &self.shown {
            let (place, visits) = (&self.net.places()[index], self.visits(index, dates));
            let (name, is_marked) = (place.name().to_owned(), self.places.contains(&index));
            let bars = visits.iter().map(|visit| Bar::new(&visit.arrival, &visit.exit)).collect();
            lanes.push(Lane { name: name.clone(), bars, is_marked });

            let mut stays: Vec<Rational> =
                visits.iter().map(|visit| &visit.exit - &visit.arrival).collect();
            stays.extend(timetable.and_then(|timetable| timetable.stay(index)));
            stays.dedup();
            let range = timetable.and_then(|timetable| timetable.stays(index));
            rows.push(Residence { name, window: place.window().clone(), stays, range, is_marked });
        }
        if lanes.iter().all(|lane| lane.bars.is_empty()) {
            return Vec::new();
        }
        // A timetable goes on in every lane, so its chart stops where the first one does.
        let ends = lanes.iter().filter_map(|lane| lane.bars.last()).map(|bar| bar.end);
        let until = match timetable {
            Some(_) => ends.fold(f64::INFINITY, f64::min),
            None => ends.fold(0.0, f64::max),
        };
        let total = Total { count: self.net.places().len(), noun: "places" };
        vec![
            pictures::gantt(&lanes, until, total, captions.schedule),
            pictures::residences(&rows, total, captions.stays),
        ]
    }
}
