//! A line as the constraints of the search for orders.
//!
//! The unknowns are the lifts within one period, from that of the first station on. So most bounds do
//! not depend on the period, and hold over a wide range of them. There is a Boolean for each two moves
//! of a hoist, and an integer for the periods that each stay reaches into.

use super::Line;
use super::schedule::Arrangement;
use crate::number::Scale;
use crate::sequence::search::{Arc, Constraints, Integer, Literal, Ratio, Solution, scale_of};
use crate::{Budget, Rational, Result};

pub(super) struct Problem<'a> {
    line: &'a Line,
    pub(super) scale: Scale,
    pub(super) constraints: Constraints,
    /// With a period that is given, the search lowers that less the jitter of all moves.
    period: Option<i128>,
    /// From the start of one move to that of the next, by rows; and the same if others may come between.
    direct: Vec<i128>,
    shortest: Vec<i128>,
    /// By rows: that two moves have one hoist, and that it makes the first earlier in the period.
    together: Vec<Literal>,
    before: Vec<Literal>,
    /// By move, the laps of its station: the ends of periods between the lift that fills it and its own.
    laps: Vec<Integer>,
}

impl<'a> Problem<'a> {
    pub(super) fn new(line: &'a Line, period: Option<&Rational>, budget: &Budget) -> Result<Self> {
        let n = line.moves().len();
        let scale = scale_of(line.times().chain(period.cloned()))?;
        let gap = |pair: usize| {
            &line.moves()[pair / n]
                + line.travel(line.target(pair / n), pair % n)
                + line.jitter(pair / n)
        };
        let direct = Vec::from_iter((0..n * n).map(|pair| scale.apply::<i128>(gap(pair))));
        let mut shortest = direct.clone();
        for middle in 0..n {
            for (from, to) in pairs(n) {
                shortest[from * n + to] = shortest[from * n + to]
                    .min(shortest[from * n + middle] + shortest[middle * n + to]);
            }
        }
        let mut problem = Self {
            line,
            period: period.map(|period| scale.apply(period.clone())),
            scale,
            constraints: Constraints::new(n),
            direct,
            shortest,
            together: vec![Literal::TRUE; n * n],
            before: vec![Literal::TRUE; n * n],
            laps: Vec::new(),
        };
        problem.add_zones();
        problem.add_orders();
        problem.add_direct_runs(budget)?;
        (0..n).for_each(|station| problem.add_stay(station));
        line.shared_tanks().for_each(|twins| problem.add_shared_tank(twins));
        problem.add_ends();
        Ok(problem)
    }

    fn count(&self) -> usize {
        self.line.moves().len()
    }

    fn pair(&self, from: usize, to: usize) -> usize {
        from * self.count() + to
    }

    /// No solution is lower: the hoists must make all moves.
    pub(super) fn lower_bound(&self) -> Ratio {
        let load: i128 =
            self.shortest.chunks(self.count()).filter_map(|row| row.iter().min()).sum();
        Ratio::new(
            if self.period.is_some() { 0 } else { load / self.line.hoist_count() as i128 },
            1,
        )
    }

    /// An arc whose time allows for the jitter of its tail already.
    fn when(&mut self, conditions: &[Literal], arc: Arc) {
        let arc = match self.period {
            Some(period) => {
                Arc::bound((arc.tail, arc.head), arc.time + (1 - i128::from(arc.shift)) * period, 1)
            }
            None => arc,
        };
        self.constraints.when(conditions, arc);
    }

    /// An arc that no jitter changes.
    fn exactly_when(
        &mut self,
        conditions: &[Literal],
        ends: (usize, usize),
        time: i128,
        shift: i64,
    ) {
        let (time, shift) =
            self.period.map_or((time, shift), |period| (time - i128::from(shift) * period, 0));
        self.constraints.when(conditions, Arc::bound(ends, time, shift));
    }

    /// A time from the start of a move, which may be late.
    fn after(&self, from: usize, time: Rational) -> i128 {
        self.scale.apply(time + self.line.jitter(from))
    }

    fn add_zones(&mut self) {
        let n = self.count();
        let cut = |from: usize| match self.line.zone(from).zip(self.line.zone(from - 1)) {
            Some((own, previous)) => Literal::constant(own != previous),
            None => self.constraints.boolean(),
        };
        let cuts = Vec::from_iter((1..n).map(cut));
        if self.line.zone(0).is_none() {
            self.constraints.at_most(self.line.hoist_count() - 1, &cuts);
        }
        for (first, last) in pairs(n).filter(|(first, last)| first < last) {
            let both = self.constraints.all(self.together[first * n + last - 1], !cuts[last - 1]);
            (self.together[first * n + last], self.together[last * n + first]) = (both, both);
        }
    }

    /// Near moves come first, which is where the search begins.
    fn add_orders(&mut self) {
        let n = self.count();
        for (first, last) in
            (1..n).flat_map(|apart| (apart..n).map(move |last| (last - apart, last)))
        {
            let together = self.together[first * n + last];
            let is_swapped = if first == 0 || together == Literal::FALSE {
                Literal::FALSE
            } else {
                self.constraints.boolean()
            };
            // Where both have the first move's hoist, its bounds keep them within one period.
            let is_enclosed = first > 0 && self.together[last] == Literal::TRUE;
            for (from, to, is_so) in [(first, last, !is_swapped), (last, first, is_swapped)] {
                let before = self.constraints.all(together, is_so);
                self.before[from * n + to] = before;
                self.when(&[before], Arc::place((from, to), self.shortest[from * n + to], 0));
                if !is_enclosed {
                    self.when(&[before], Arc::place((to, from), self.shortest[to * n + from], 1));
                }
            }
        }
        for from in 0..n {
            self.when(&[], Arc::place((from, from), self.shortest[from * n + from], 1));
            self.exactly_when(&[], (0, from), 0, 0);
            self.exactly_when(&[], (from, 0), 0, 1);
        }
    }

    /// Where the way by another move is quicker than the empty run, that run's time holds unless such a move comes between.
    fn add_direct_runs(&mut self, budget: &Budget) -> Result<()> {
        let (n, direct) = (self.count(), self.direct.clone());
        let slow = Vec::from_iter(
            pairs(n).filter(|&(from, to)| direct[from * n + to] > self.shortest[from * n + to]),
        );
        let is_shortcut = |&by: &usize| {
            slow.iter().any(|&(from, to)| {
                direct[from * n + by] + direct[by * n + to] < direct[from * n + to]
            })
        };
        let shortcuts = Vec::from_iter((0..n).filter(is_shortcut));
        budget.check_size(32 * slow.len() * shortcuts.len())?;
        for (from, to) in slow {
            let (mut within, mut around) =
                (vec![self.before[from * n + to]], vec![self.before[to * n + from]]);
            for &by in shortcuts.iter().filter(|&&by| by != from && by != to) {
                let (is_later, is_earlier) = (self.before[from * n + by], self.before[by * n + to]);
                within.push(!self.constraints.all(is_later, is_earlier));
                around.extend([!is_later, !is_earlier]);
            }
            if from != to {
                self.when(&within, Arc::place((from, to), direct[from * n + to], 0));
            }
            self.when(&around, Arc::place((from, to), direct[from * n + to], 1));
        }
        Ok(())
    }

    fn add_stay(&mut self, station: usize) {
        let line = self.line;
        let Some((filler, window)) = line.filler(station).zip(line.window(station)) else {
            return self.laps.push(self.constraints.integer(0, 0));
        };
        let (together, units) =
            (self.together[self.pair(filler, station)], i64::from(line.units(station)));
        let laps = match (together == Literal::TRUE, units) {
            (true, 1) => {
                Integer { least: 0, exceeds: vec![self.before[self.pair(station, filler)]] }
            }
            (is_together, _) => self.constraints.integer(0, units + i64::from(!is_together)),
        };
        let moving = &line.moves()[filler];
        for lap in laps.values() {
            self.when(
                &[laps.at_most(lap)],
                Arc::place((filler, station), self.after(filler, moving + window.low()), lap),
            );
            if line.clearance() > window.low() {
                let cleared = self.after(filler, moving + line.clearance());
                self.when(
                    &[laps.at_most(lap), !together],
                    Arc::place((filler, station), cleared, lap),
                );
            }
            if window.high().is_finite() {
                self.when(
                    &[laps.at_least(lap)],
                    Arc::bound(
                        (station, filler),
                        self.after(station, -(moving + window.high())),
                        -lap,
                    ),
                );
            }
            if together != Literal::TRUE || (lap == units && units > 1) {
                self.add_vacating(&[laps.at_least(lap)], (station, filler), units - lap);
            }
        }
        self.laps.push(laps);
    }

    /// That one move lifts a part out of a tank before another, so many periods on, drops the next into it.
    fn add_vacating(
        &mut self,
        conditions: &[Literal],
        (lifter, filler): (usize, usize),
        shift: i64,
    ) {
        let (together, ends) = (self.together[self.pair(lifter, filler)], (lifter, filler));
        let [with_one, with_two] = [together, !together].map(|case| [conditions, &[case]].concat());
        if shift < 0 {
            self.constraints.require(&Vec::from_iter(with_one.into_iter().map(|literal| !literal)));
        } else if shift == 0 {
            let order = self.before[self.pair(lifter, filler)];
            self.constraints.require(&Vec::from_iter(
                with_one.into_iter().map(|literal| !literal).chain([order]),
            ));
        }
        let cleared = self.after(lifter, self.line.clearance() - &self.line.moves()[filler]);
        self.when(&with_two, Arc::bound(ends, cleared, shift));
    }

    /// The later station's stay, moved by `turn` periods, lies between two of the earlier one's.
    fn add_shared_tank(&mut self, (earlier, later): (usize, usize)) {
        let turn = self.constraints.integer(-2, 3);
        for k in turn.values() {
            for (own, next, is_so, periods) in
                [(earlier, later, turn.at_most(k), k), (later, earlier, turn.at_least(k), 1 - k)]
            {
                let (laps, filler) =
                    (self.laps[own].clone(), self.line.filler(next).unwrap_or(next));
                laps.values().for_each(|lap| {
                    self.add_vacating(&[is_so, laps.at_least(lap)], (own, filler), periods - lap)
                });
            }
        }
    }

    /// Loading, unloading and the carriers.
    fn add_ends(&mut self) {
        let (line, last) = (self.line, self.count() - 1);
        for (station, serving, time) in line.handling() {
            self.when(
                &[],
                Arc::place(
                    (serving, serving),
                    self.after(serving, time),
                    line.units(station).into(),
                ),
            );
        }
        if let Some(period) = self.period {
            // The jitter is not negative.
            self.constraints.when(&[], Arc::bound((0, 0), -period, -1));
        }
        let Some(carriers) = line.carriers() else { return };
        let mut laps = Vec::from_iter(self.laps.iter().flat_map(|laps| laps.exceeds.clone()));
        if line.filler(0).is_none() {
            let (overruns, done) =
                (self.constraints.boolean(), self.after(last, line.moves()[last].clone()));
            self.when(&[!overruns], Arc::place((last, 0), done, 1));
            laps.extend([Literal::TRUE, overruns]);
        }
        self.constraints.at_most(carriers as usize, &laps);
    }

    /// Each hoist makes its moves in this cyclic order. The zones are given.
    pub(super) fn keep_order(&mut self, order: &[usize]) {
        for hoist in 0..self.line.hoist_count() {
            let own = Vec::from_iter(
                order.iter().copied().filter(|&from| self.line.zone(from) == Some(hoist)),
            );
            let steps = own.iter().zip(own.iter().cycle().skip(1));
            let wraps =
                Vec::from_iter(steps.map(|(&from, &next)| self.before[self.pair(next, from)]));
            self.constraints.at_most(1, &wraps);
        }
    }

    /// With the dates of its lifts.
    pub(super) fn arrangement(&self, solution: &Solution) -> (Arrangement, Vec<Rational>) {
        let (n, holds) = (self.count(), |literal: Literal| literal.holds_in(&solution.values));
        let hoists = Vec::from_iter((0..n).map(|last| {
            (1..=last).filter(|&from| !holds(self.together[self.pair(from - 1, from)])).count()
        }));
        let mut order = Vec::from_iter(0..n);
        order.sort_by_cached_key(|&to| {
            (hoists[to], (0..n).filter(|&from| holds(self.before[self.pair(from, to)])).count())
        });
        let laps = self.laps.iter().map(|laps| laps.value_in(&solution.values) as u32).collect();
        let unit = Rational::from(solution.period.shift) * &self.scale.factor;
        let starts =
            solution.dates.iter().map(|&date| Rational::from(date - solution.dates[0]) / &unit);
        (Arrangement { order, hoists, laps }.shortened(self.line), starts.collect())
    }
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |from| (0..n).map(move |to| (from, to)))
}
