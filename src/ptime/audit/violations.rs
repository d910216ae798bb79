//! Every violation in a plan or a record.
//!
//! Each bound is tried once at each firing. A firing that brought an initial token has no date.
//! Only lower bounds on other firings limit it from above, so it is given the latest date that
//! those allow: an upper bound that fails even then fails with any date.

use std::collections::BTreeMap;

use super::any_start;
use super::overtaking::{self, Matching};
use crate::budget::Ticker;
use crate::ptime::model::link::Link;
use crate::ptime::{Bound, Conflict, Firing, IntervalSystem, Log, Origin, Side, SystemType};
use crate::ptime::{Trajectory, Violation};
use crate::{Budget, Error, Rational, Result};

/// The initial tokens of one place that are listed as never taken.
const MOST_UNTAKEN: usize = 10_000;

/// The violations beyond which a batch is listed by its worst token alone.
const MOST_IN_BATCHES: usize = 100_000;

/// The different stays of one window that are kept beside the shortest and the longest.
const SAMPLES: usize = 40;

/// The answer of [`IntervalSystem::audit`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Audit {
    /// One for each token and bound, in order of time. Their firings are those of the net, also in
    /// an unrolled system, and are numbered as in the log.
    pub violations: Vec<Violation>,
    /// Bounds that no dates before the start can keep, such as a circuit without tokens.
    pub conflict: Option<Conflict>,
    /// Up to when the dates are a complete record; `None` for a plan.
    pub until: Option<Rational>,
    /// The firings that each transition is taken to have made before its first date.
    pub fired_before: Vec<i64>,
    /// The places in which parts overtook each other, and whose tokens were matched by case.
    pub overtaken: Vec<usize>,
    /// By place and rule.
    #[cfg_attr(feature = "serde", serde(with = "as_pairs"))]
    pub(crate) stays: BTreeMap<(usize, usize), Vec<Rational>>,
}

impl Audit {
    /// Whether the dates keep every bound.
    pub fn is_valid(&self) -> bool {
        self.violations.is_empty() && self.conflict.is_none()
    }
}

impl IntervalSystem {
    /// Tries every bound on every date of a log. In a record, a token that is still there past the
    /// end of its window has died, and a firing whose token never came is a fault.
    ///
    /// ```
    /// # use dioid::{Budget, Rational, net::*, ptime::*};
    /// let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
    /// let system = IntervalSystem::from_net(&Net::builder().place(bath)?.build()?)?;
    /// let log = Log::new(vec![vec![0.into(), 7.into()], vec![5.into()]]);
    /// assert!(system.audit(&log, &Budget::default())?.is_valid());
    ///
    /// // By 20, the second part should have left.
    /// let audit = system.audit(&log.until(20), &Budget::default())?;
    /// assert_eq!(audit.violations[0].limit, 13.into());
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the log has not one list of finite dates for each transition, or the budget runs out. Any
    /// start is refused beside a strict one, batches and choices.
    pub fn audit(&self, log: &Log, budget: &Budget) -> Result<Audit> {
        let is_finite = log.dates.iter().flatten().chain(&log.until).all(Rational::is_finite);
        if log.dates.len() != self.round.transitions() || !is_finite {
            let rule = "a log has a list of finite dates for each transition, and a finite end";
            return Err(Error::Invalid(rule.into()));
        }
        let lacks_cases =
            |(cases, dates): (&Vec<usize>, &Vec<Rational>)| (1..dates.len()).contains(&cases.len());
        if log.cases.iter().zip(&log.dates).any(lacks_cases) {
            return Err(Error::Invalid("a transition needs a case for each date, or none".into()));
        }
        if log.has_any_start {
            any_start::require_support(self, log)?;
        }
        budget.run(|| {
            let until = (!self.is_plan(log)).then(|| log.last_date());
            let matchings = overtaking::matchings(self, log);
            let mut best =
                Auditor::new(self, log, &matchings, log.before.clone(), until).finish(budget)?;
            if best.is_valid() || !log.has_any_start {
                return Ok(best);
            }
            for before in any_start::candidates(self, log, &matchings, budget)? {
                let auditor = Auditor::new(self, log, &matchings, before, Some(log.last_date()));
                let audit = Auditor { dates_the_past: false, ..auditor }.finish(budget)?;
                if audit.violations.len() < best.violations.len() || audit.is_valid() {
                    best = audit;
                }
                if best.is_valid() {
                    break;
                }
            }
            Ok(best)
        })
    }

    fn is_plan(&self, log: &Log) -> bool {
        let watched = (0..log.dates.len()).filter(|&transition| !log.is_unwatched[transition]);
        let mut rounds = watched.map(|transition| {
            let each = self.round.variables(transition).len() as i64;
            [log.before[transition], log.dates[transition].len() as i64]
                .map(|count| Rational::new(count, each))
        });
        log.until.is_none()
            && rounds.next().is_none_or(|first| rounds.all(|counts| counts == first))
    }
}

/// What a log says of one firing.
#[derive(Clone, Copy, PartialEq)]
enum When<'a> {
    Before,
    At(&'a Rational),
    After,
}

struct Auditor<'a> {
    system: &'a IntervalSystem,
    log: &'a Log,
    matchings: &'a BTreeMap<usize, Matching>,
    audit: Audit,
    /// With any start, the tokens that are there at first may be of any age.
    dates_the_past: bool,
    /// No firing before the log is later than this: with any start, its first date.
    end_of_past: Rational,
    /// By transition and number, the latest dates that the log leaves to the firings before it.
    latest: BTreeMap<(usize, i64), Rational>,
    /// The upper bounds that count from those, with the dates of their firings.
    waiting: Vec<(Bound, Option<&'a Rational>)>,
}

impl<'a> Auditor<'a> {
    fn new(
        system: &'a IntervalSystem,
        log: &'a Log,
        matchings: &'a BTreeMap<usize, Matching>,
        fired_before: Vec<i64>,
        until: Option<Rational>,
    ) -> Self {
        let audit = Audit {
            violations: Vec::new(),
            conflict: None,
            until,
            fired_before,
            overtaken: matchings.keys().copied().collect(),
            stays: BTreeMap::new(),
        };
        Self {
            system,
            log,
            matchings,
            audit,
            dates_the_past: true,
            end_of_past: if log.has_any_start { log.first_date() } else { Rational::INFINITY },
            latest: BTreeMap::new(),
            waiting: Vec::new(),
        }
    }

    fn when(&self, Firing { variable, number }: Firing) -> When<'a> {
        match usize::try_from(number - self.audit.fired_before[variable] - 1) {
            Ok(index) => self.log.dates[variable].get(index).map_or(When::After, When::At),
            Err(_) => When::Before,
        }
    }

    fn finish(mut self, budget: &Budget) -> Result<Audit> {
        let (system, log) = (self.system, self.log);
        for link in &system.links {
            let owners = [link.variable, link.other].map(|variable| system.round.owner(variable));
            if owners.iter().any(|&transition| log.is_unwatched[transition]) {
                continue;
            }
            let place = if let Origin::Place(place) = link.origin { Some(place) } else { None };
            let stays = match place.and_then(|place| self.matchings.get(&place)) {
                Some(matching) => self.follow_by_case(link, matching, budget)?,
                None => self.follow(link, budget)?,
            };
            if let Some(place) = place {
                let all = self.audit.stays.entry((place, link.rule as usize)).or_default();
                stays.into_iter().for_each(|stay| sample(all, stay));
            }
        }
        let is_linear = system.system_type() == SystemType::Linear;
        let dates = || Trajectory::from(log.dates.clone());
        if !is_linear {
            self.audit.violations.extend(system.missed_choices(&dates(), log.start));
        }
        let has_no_violation = self.audit.violations.is_empty() && self.matchings.is_empty();
        self.check_initial_tokens();

        let mut audit = self.audit;
        let is_from_start =
            system.round.is_plain() && audit.fired_before.iter().all(|&count| count == 0);
        audit.conflict = if has_no_violation && is_from_start && !(is_linear && audit.is_valid()) {
            system.start_conflict(&dates(), log.start, budget)?
        } else {
            system
                .deadlock
                .as_ref()
                .map(|deadlock| deadlock.mapped(&|bound| system.bound_in_net(bound)))
        };
        let as_logged = |Firing { variable, number }: Firing| Firing {
            variable,
            number: number - audit.fired_before[variable] + log.before[variable],
        };
        for violation in &mut audit.violations {
            violation.bound = violation.bound.mapped(as_logged);
        }
        audit.violations.sort_by(|a, b| a.moment().cmp(b.moment()));
        Ok(audit)
    }

    /// One link, at each firing of the log and each that is overdue. Returns some of the stays.
    fn follow(&mut self, link: &Link, budget: &Budget) -> Result<Vec<Rational>> {
        let (system, mut ticker) = (self.system, Ticker::new(budget));
        let variable = system.round.owner(link.variable);
        let first = system
            .round
            .in_round(Firing { variable, number: self.audit.fired_before[variable] + 1 });
        let (mut stays, mut untaken) = (Vec::new(), 0);
        for round in first.number.. {
            ticker.tick()?;
            let bound = self.bound(link, round);
            let date = match self.when(bound.firing) {
                When::Before => continue,
                When::At(date) => Some(date),
                When::After if self.audit.until.is_none() || link.side == Side::Lower => break,
                When::After if self.reference(&bound) == When::After || untaken == MOST_UNTAKEN => {
                    break;
                }
                When::After => None,
            };
            untaken += usize::from(date.is_none() && round <= link.delay);
            // The other tokens of a batch can fail only if the worst one does.
            let mut may_fail = self.check_token(link, bound, date, &mut stays);
            for steps in 1..link.covers {
                if !may_fail || self.audit.violations.len() + self.waiting.len() >= MOST_IN_BATCHES
                {
                    break;
                }
                let bound = self.bound(&system.next_in_batch(link, steps), round);
                may_fail = self.check_token(link, bound, date, &mut stays);
            }
            budget.check_size(self.audit.violations.len() * 2)?;
        }
        Ok(stays)
    }

    /// As [`follow`](Self::follow), but each token leaves with its own part.
    fn follow_by_case(
        &mut self,
        link: &Link,
        matching: &Matching,
        budget: &Budget,
    ) -> Result<Vec<Rational>> {
        let (round, log, mut ticker) = (&self.system.round, self.log, Ticker::new(budget));
        let [from, to] = [(link.other, 1 - link.delay), (link.variable, 1)]
            .map(|(variable, number)| round.in_net(Firing { variable, number }));
        let [entered, left] = [from, to].map(|end| self.audit.fired_before[end.variable]);
        let initial = to.number - from.number + entered - left;
        let (exits, mut stays) = (&log.dates[to.variable], Vec::new());
        let mut still_there = 0;
        for (token, exit) in matching.pairs(initial, MOST_UNTAKEN) {
            ticker.tick()?;
            still_there += usize::from(exit.is_none());
            let in_turn = round.in_round(Firing { number: left + initial + token, ..to });
            if in_turn.variable == link.variable && (exit.is_some() || link.side == Side::Upper) {
                let mut bound = self.bound(link, in_turn.number);
                bound.firing.number =
                    left + exit.map_or(exits.len() + still_there, |exit| exit + 1) as i64;
                self.check_token(link, bound, exit.map(|exit| &exits[exit]), &mut stays);
            }
        }
        Ok(stays)
    }

    fn bound(&self, link: &Link, round: i64) -> Bound {
        self.system.bound_in_net(&self.system.bound(link, round, self.log.start))
    }

    fn reference(&self, bound: &Bound) -> When<'a> {
        bound.reference.map_or(When::At(&Rational::ZERO), |firing| self.when(firing))
    }

    /// Notes the stay, and tells whether the bound fails or still may.
    fn check_token(
        &mut self,
        link: &Link,
        bound: Bound,
        date: Option<&'a Rational>,
        stays: &mut Vec<Rational>,
    ) -> bool {
        let reference = self.reference(&bound);
        if let (Origin::Place(_), Some(date), When::At(entry)) = (link.origin, date, reference) {
            sample(stays, date - entry - &bound.offset + &link.initial);
        }
        let known = self.audit.violations.len() + self.waiting.len();
        self.check(bound, date, reference);
        self.audit.violations.len() + self.waiting.len() > known
    }

    /// A firing without a `date` had not come when the record ended.
    fn check(&mut self, bound: Bound, date: Option<&'a Rational>, reference: When<'_>) {
        let until = self.audit.until.as_ref();
        let reference = match reference {
            When::Before if self.dates_the_past => return self.defer(bound, date),
            When::Before if bound.side == Side::Upper => When::At(&self.end_of_past),
            other => other,
        };
        let violation = match (reference, date) {
            (When::At(reference), Some(date)) => Violation::of(bound, date, reference),
            (When::At(reference), None) => until
                .and_then(|until| Violation::of(bound, until, reference))
                .map(|violation| Violation { date: Rational::INFINITY, ..violation }),
            (When::After, Some(date)) if bound.side == Side::Lower => until
                .is_none_or(|until| until + &bound.offset >= *date)
                .then(|| Violation { bound, date: date.clone(), limit: Rational::INFINITY }),
            _ => None,
        };
        self.audit.violations.extend(violation);
    }

    fn defer(&mut self, bound: Bound, date: Option<&'a Rational>) {
        let Some(Firing { variable, number }) = bound.reference else { return };
        let latest = self.latest.entry((variable, number)).or_insert(self.end_of_past.clone());
        match date {
            Some(date) if bound.side == Side::Lower => {
                *latest = (date - &bound.offset).min(latest.clone())
            }
            _ => self.waiting.push((bound, date)),
        }
    }

    fn check_initial_tokens(&mut self) {
        let mut next: Option<((usize, i64), Rational)> = None;
        for (&(transition, number), latest) in self.latest.iter_mut().rev() {
            if let Some(((_, later), date)) = next.filter(|((other, _), _)| *other == transition) {
                let spacing =
                    &self.system.links[self.system.round.variables(transition).start].offset;
                *latest = (date - spacing * Rational::from(later - number)).min(latest.clone());
            }
            next = Some(((transition, number), latest.clone()));
        }
        for (bound, date) in std::mem::take(&mut self.waiting) {
            let Some(Firing { variable, number }) = bound.reference else { continue };
            let latest = self.latest[&(variable, number)].clone();
            self.check(bound, date, When::At(&latest));
        }
    }
}

/// Keeps the shortest stay, the longest, and a few between them, in order.
fn sample(stays: &mut Vec<Rational>, stay: Rational) {
    let Err(position) = stays.binary_search(&stay) else { return };
    match position {
        _ if stays.len() < SAMPLES => stays.insert(position, stay),
        0 => stays[0] = stay,
        SAMPLES => stays[SAMPLES - 1] = stay,
        _ => {}
    }
}

/// A map as a list of its entries, since JSON has only strings for keys.
#[cfg(feature = "serde")]
mod as_pairs {
    use std::collections::BTreeMap;

    use serde::{Deserialize, Deserializer, Serializer};

    use crate::Rational;

    type Stays = BTreeMap<(usize, usize), Vec<Rational>>;

    pub(in crate::ptime) fn serialize<Z: Serializer>(
        map: &Stays,
        serializer: Z,
    ) -> Result<Z::Ok, Z::Error> {
        serializer.collect_seq(map)
    }

    pub(in crate::ptime) fn deserialize<'de, Z: Deserializer<'de>>(
        deserializer: Z,
    ) -> Result<Stays, Z::Error> {
        Vec::<(_, _)>::deserialize(deserializer).map(Stays::from_iter)
    }
}
