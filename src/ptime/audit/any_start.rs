//! Infers the marking at which a record began, as the dual of a minimum-cost flow.
//!
//! If each transition t had fired r(t) times, a place from j to i held its initial tokens and
//! r(j) − r(i) more. Each date of the record asks for at least or at most so many, which makes
//! difference constraints. A faulty record breaks some, so the r is taken that misses them by least.
//! With modes that r rests on the widest windows, so an exact search for a feasible r comes first.

use std::collections::BTreeMap;

use super::any_start_modes::{Requirement, feasible_start};
use super::overtaking::Matching;
use crate::cycles::{PrimalDual, SoftConstraint};
use crate::ptime::{Firing, IntervalSystem, Log, Origin, Side, Start};
use crate::{Budget, Error, Rational, Result};

pub(super) fn require_support(system: &IntervalSystem, log: &Log) -> Result<()> {
    system.require_linear("a log with any start")?;
    if log.start == Start::Strict {
        return Err(Error::Invalid("a log cannot have both any start and a strict one".into()));
    }
    let rounds = || {
        (0..system.round.transitions()).map(|transition| system.round.variables(transition).len())
    };
    if rounds().min() != rounds().max() || system.places.iter().any(|info| info.batch > 1) {
        let advice = "number the firings in the log instead";
        return Err(Error::Unsupported(format!(
            "a line with batches cannot take any start; {advice}"
        )));
    }
    Ok(())
}

/// Candidates for r, the firings before the record. If any r fits the record, the first does.
pub(super) fn candidates(
    system: &IntervalSystem,
    log: &Log,
    matchings: &BTreeMap<usize, Matching>,
    budget: &Budget,
) -> Result<impl Iterator<Item = Vec<i64>> + use<>> {
    let record = Record { log, first: log.first_date(), until: log.last_date() };
    let word = system.round.variables(0).len();
    let (mut constraints, mut requirements) = (Vec::new(), Vec::new());
    for demand in demands(system, matchings) {
        if demand.ends.iter().all(|&end| !log.is_unwatched[end]) {
            budget.check_time()?;
            demand.add_ties(&record, &mut constraints);
            if word > 1 {
                requirements.push(demand.requirement(&record, budget)?);
            }
        }
    }
    let transitions = log.dates.len();
    let feasible =
        if word > 1 { feasible_start(&requirements, transitions, word, budget)? } else { None };
    let guess = PrimalDual { potentials: vec![Rational::ZERO; transitions], flows: Vec::new() };
    let firings = PrimalDual::optimal(&constraints, &guess, budget)?.potentials;
    let fewest = firings.iter().min().cloned().unwrap_or_default();
    let before: Vec<i64> =
        firings.iter().map(|count| (count - &fewest).to_integer().unwrap_or(0)).collect();
    let shifted = move |position: i64| before.iter().map(|count| count + position).collect();
    Ok(feasible.into_iter().chain((0..word as i64).map(shifted)))
}

struct Record<'a> {
    log: &'a Log,
    first: Rational,
    until: Rational,
}

/// A bound between two transitions, in all modes.
struct Demand<'a> {
    side: Side,
    /// The transition from which it counts, and the one that it bounds.
    ends: [usize; 2],
    delay: i64,
    /// For each position of the first transition in the word; `None` where that mode has no bound.
    offsets: Vec<Option<&'a Rational>>,
    /// Whether it stands for tokens, which cannot be fewer than none.
    counts_tokens: bool,
    /// Its exits, if they are not in the order of the entries.
    matching: Option<&'a Matching>,
}

fn demands<'a>(
    system: &'a IntervalSystem,
    matchings: &'a BTreeMap<usize, Matching>,
) -> impl Iterator<Item = Demand<'a>> {
    let (mut found, word) = (BTreeMap::new(), system.round.variables(0).len());
    for (index, link) in system.links.iter().enumerate() {
        let (key, matching) = match link.origin {
            Origin::Place(place) => ((place, link.side.index()), matchings.get(&place)),
            Origin::Room(place) => ((place, 2), None),
            Origin::Equation => ((index, 3), None),
            _ => continue,
        };
        let [from, to] = [(link.other, 1 - link.delay), (link.variable, 1)]
            .map(|(variable, number)| system.round.in_net(Firing { variable, number }));
        let demand = found.entry(key).or_insert_with(|| Demand {
            side: link.side,
            ends: [from.variable, to.variable],
            delay: to.number - from.number,
            offsets: vec![None; word],
            counts_tokens: link.side == Side::Lower && link.origin != Origin::Equation,
            matching,
        });
        demand.offsets[link.other - system.round.variables(from.variable).start] =
            Some(&link.offset);
    }
    found.into_values()
}

/// How many of the dates are at most `limit`.
fn up_to(dates: &[Rational], limit: &Rational) -> i64 {
    dates.partition_point(|date| date <= limit) as i64
}

impl Demand<'_> {
    /// The loosest offset, if every mode has one.
    fn widest(&self) -> Option<&Rational> {
        let offsets: Option<Vec<&Rational>> = self.offsets.iter().copied().collect();
        offsets?.into_iter().min_by_key(|offset| self.side.signed(offset))
    }

    /// Adds the constraints on r under the widest window. Violating one costs the number of dates
    /// that it would leave at fault.
    fn add_ties(
        &self,
        Record { log, first, until }: &Record<'_>,
        constraints: &mut Vec<SoftConstraint>,
    ) {
        let Some(offset) = self.widest() else { return };
        let [entries, exits] = self.ends.map(|transition| &log.dates[transition]);
        // How many dates ask for at least, or at most, so many tokens at the start.
        let mut votes: BTreeMap<i64, usize> = BTreeMap::new();
        if let Some(matching) = self.matching {
            votes.insert(matching.unmatched.len() as i64, 1);
        } else if self.side == Side::Lower {
            for (exit, taken) in exits.iter().zip(1..) {
                *votes.entry(taken - up_to(entries, &(exit - offset))).or_default() += 1;
            }
        } else {
            let limits = [first].into_iter().chain(entries).map(|entry| entry + offset).zip(0..);
            for (limit, brought) in limits.filter(|(limit, _)| limit < until) {
                *votes.entry(up_to(exits, &limit) - brought).or_default() += 1;
            }
        }
        let (head, tail) = self.side.arc(self.ends[0], self.ends[1]);
        let mut constraint = |tokens: i64, penalty: Rational| {
            let weight = self.side.signed(&(tokens - self.delay).into());
            constraints.push(SoftConstraint { tail, head, weight, penalty });
        };
        votes.into_iter().for_each(|(tokens, dates)| constraint(tokens, dates.into()));
        if self.counts_tokens {
            constraint(0, Rational::INFINITY);
        }
    }

    /// The least or the most tokens at the start, for each position of the producer in the word.
    fn requirement(&self, record: &Record<'_>, budget: &Budget) -> Result<Requirement> {
        let (head, tail) = self.side.arc(self.ends[0], self.ends[1]);
        let mut weights = Vec::new();
        for position in 0..self.offsets.len() as i64 {
            budget.check_time()?;
            let tokens = self.tokens_at(position, record);
            weights.push(tokens.map(|tokens| match self.side {
                Side::Lower => tokens - self.delay,
                Side::Upper => self.delay - tokens,
            }));
        }
        Ok(Requirement { tail, head, producer: self.ends[0], weights })
    }

    /// The marking that the dates need at least, or allow at most; `None` if none will do.
    fn tokens_at(&self, position: i64, Record { log, first, until }: &Record<'_>) -> Option<i64> {
        let [entries, exits] = self.ends.map(|transition| &log.dates[transition]);
        let (word, entered) = (self.offsets.len() as i64, entries.len() as i64);
        // Tokens are numbered by their entries. Those before 1 are initial, and those after never came.
        let limit = |token: i64| {
            let entry =
                usize::try_from(token - 1).map_or(first, |i| entries.get(i).unwrap_or(until));
            Some(entry + self.offsets[(position + token - 1).rem_euclid(word) as usize]?)
        };
        if let Some(matching) = self.matching {
            let initial = matching.unmatched.len() as i64;
            let is_kept = |(token, exit): (i64, Option<usize>)| {
                limit(token).is_none_or(|limit| match (self.side, exit) {
                    (Side::Lower, Some(exit)) => token < 1 || exits[exit] >= limit,
                    (Side::Lower, None) => true,
                    (Side::Upper, exit) => *exit.map_or(until, |exit| &exits[exit]) <= limit,
                })
            };
            return matching.pairs(initial, 0).all(is_kept).then_some(initial);
        }
        Some(if self.side == Side::Lower {
            let too_early = |token: i64| {
                let limit = limit(token)?;
                let is_early = |exit: &Rational| *exit < limit || token > entered;
                Some(exits.partition_point(is_early) as i64 - token + 1)
            };
            (1..=entered + word).filter_map(too_early).fold(0, i64::max)
        } else {
            let in_time = |token: i64| {
                Some(up_to(exits, &limit(token).filter(|limit| limit < until)?) - token)
            };
            (1 - word..=entered).filter_map(in_time).fold(ANY_NUMBER, i64::min)
        })
    }
}

/// More tokens than any marking or log has.
const ANY_NUMBER: i64 = 1 << 48;
