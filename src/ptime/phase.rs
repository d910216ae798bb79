//! Where in its cycle a line was when a record began.
//!
//! If each transition t had fired r(t) times, a place from j to i held its initial tokens and
//! r(j) − r(i) more. Each date of the record asks for at least or at most so many, which makes
//! difference constraints. A faulty record breaks some, so the r is taken that misses them by least.

use std::collections::BTreeMap;

use super::{Firing, IntervalSystem, Log, Origin, Side, Start};
use crate::cycles::{Tension, Tie};
use crate::{Budget, Error, Rational, Result};

pub(super) fn require_support(system: &IntervalSystem, log: &Log) -> Result<()> {
    system.require_linear("a log with any start")?;
    if log.start == Start::Strict {
        return Err(Error::Invalid("a log cannot have both any start and a strict one".into()));
    }
    let rounds = || (0..system.round.transitions()).map(|own| system.round.variables(own).len());
    if rounds().min() != rounds().max() || system.stocks.iter().any(|stock| stock.batch > 1) {
        let advice = "number the firings in the log instead";
        return Err(Error::Unsupported(format!(
            "a line with batches cannot take any start; {advice}"
        )));
    }
    Ok(())
}

/// The firings before the record that fit it best, at each position in the word of modes.
pub(super) fn candidates(
    system: &IntervalSystem,
    log: &Log,
    budget: &Budget,
) -> Result<impl Iterator<Item = Vec<i64>> + use<>> {
    let (until, mut ties) = (log.last_date(), Vec::new());
    for demand in demands(system).filter(|own| own.ends.iter().all(|&end| !log.is_unwatched[end])) {
        budget.check_time()?;
        demand.add_ties(log, &until, &mut ties);
    }
    let guess = Tension { potentials: vec![Rational::ZERO; log.dates.len()], flows: Vec::new() };
    let firings = Tension::optimal(&ties, &guess, budget)?.potentials;
    let fewest = firings.iter().min().cloned().unwrap_or_default();
    let before: Vec<i64> =
        firings.iter().map(|own| (own - &fewest).to_integer().unwrap_or(0)).collect();
    let word = system.round.variables(0).len() as i64;
    Ok((0..word).map(move |position| before.iter().map(|own| own + position).collect()))
}

/// A bound between two transitions, as loose as in any mode.
struct Demand {
    side: Side,
    /// The transition from which it counts, and the one that it bounds.
    ends: [usize; 2],
    delay: i64,
    offset: Rational,
    /// Whether it stands for tokens, which cannot be fewer than none.
    counts_tokens: bool,
}

fn demands(system: &IntervalSystem) -> impl Iterator<Item = Demand> {
    let mut found: BTreeMap<_, (Demand, usize)> = BTreeMap::new();
    for (index, link) in system.links.iter().enumerate() {
        let key = match link.origin {
            Origin::Place(place) => (place, link.side.index()),
            Origin::Room(place) => (place, 2),
            Origin::Equation => (index, 3),
            _ => continue,
        };
        let [from, to] = [(link.other, 1 - link.delay), (link.variable, 1)]
            .map(|(variable, number)| system.round.in_net(Firing { variable, number }));
        let demand = Demand {
            side: link.side,
            ends: [from.variable, to.variable],
            delay: to.number - from.number,
            offset: link.offset.clone(),
            counts_tokens: link.side == Side::Lower && link.origin != Origin::Equation,
        };
        let (own, modes) = found.entry(key).or_insert((demand, 0));
        if link.side.signed(&link.offset) < link.side.signed(&own.offset) {
            own.offset = link.offset.clone();
        }
        *modes += 1;
    }
    let word = system.round.variables(0).len();
    found.into_values().filter(move |&(_, modes)| modes == word).map(|(demand, _)| demand)
}

impl Demand {
    fn add_ties(&self, log: &Log, until: &Rational, ties: &mut Vec<Tie>) {
        let [entries, exits] = self.ends.map(|transition| &log.dates[transition]);
        let up_to = |dates: &[Rational], limit: Rational| {
            dates.partition_point(|date| *date <= limit) as i64
        };
        // How many dates ask for at least, or at most, so many tokens at the start.
        let mut wishes: BTreeMap<i64, usize> = BTreeMap::new();
        if self.side == Side::Lower {
            for (exit, taken) in exits.iter().zip(1..) {
                *wishes.entry(taken - up_to(entries, exit - &self.offset)).or_default() += 1;
            }
        } else {
            let limits = entries.iter().map(|entry| entry + &self.offset).zip(1..);
            for (limit, brought) in limits.filter(|(limit, _)| limit < until) {
                *wishes.entry(up_to(exits, limit) - brought).or_default() += 1;
            }
        }
        let (head, tail) = self.side.arc(self.ends[0], self.ends[1]);
        let mut tie = |tokens: i64, price: Rational| {
            ties.push(Tie {
                tail,
                head,
                weight: self.side.signed(&(tokens - self.delay).into()),
                price,
            });
        };
        wishes.into_iter().for_each(|(tokens, dates)| tie(tokens, dates.into()));
        if self.counts_tokens {
            tie(0, Rational::INFINITY);
        }
    }
}
