//! Branch and bound over the orders of moves.
//!
//! Moves go one by one into a cyclic order, each beside a station that is there already, so that its
//! window binds at once (after Shapiro and Nuttle, "Hoist scheduling for a PCB electroplating
//! facility"). A *pass* rules out every period below a limit, or finds the best one. Its cost grows
//! steeply with the limit, so the limits rise from the lower bound, and the last pass costs about as
//! much as all before it. Between passes, a beam looks for a good order, and samples of the tree
//! pick the sequence of insertions that keeps it smallest.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use super::partial_order::{Bench, Partial};
use super::times::{Pace, Tick, Times};
use crate::budget::Ticker;
use crate::order::Order;
use crate::{Budget, Rational, Result, threads};

/// The subtrees that threads share.
const SUBTREES: usize = 400;

/// The effort of a pass from which it pays to plan the next.
const COSTLY: u64 = 5_000;

const WIDEST_BEAM: u64 = 50_000;

/// The best order so far. Of equal ones that of the first subtree wins, whichever thread has it.
#[derive(Clone)]
struct Record<T> {
    pace: Pace<T>,
    subtree: usize,
    order: Option<Vec<u16>>,
}

pub(super) struct Search<'a, T> {
    times: &'a Times<T>,
    budget: &'a Budget,
    /// What a scaled 1 stands for.
    unit: Rational,
    sequence: Vec<usize>,
    /// No order has a shorter period.
    floor: Pace<T>,
    best: Mutex<Record<T>>,
}

impl<'a, T: Tick> Search<'a, T> {
    pub(super) fn new(times: &'a Times<T>, unit: Rational, budget: &'a Budget) -> Self {
        let best = Record { pace: Pace::whole(times.ceiling), subtree: 0, order: None };
        let (sequence, floor) = ((0..times.moves).collect(), Pace::whole(times.floor()));
        Self { times, budget, unit, sequence, floor, best: Mutex::new(best) }
    }

    fn record(&self) -> std::sync::MutexGuard<'_, Record<T>> {
        self.best.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    pub(super) fn floor(&self) -> Rational {
        self.floor.value() * &self.unit
    }

    pub(super) fn order(&self) -> Option<Vec<usize>> {
        Some(self.record().order.as_ref()?.iter().map(|&own| own.into()).collect())
    }

    pub(super) fn run(&mut self) -> Result<()> {
        let (moves, mut step, mut effort) = (self.times.moves as u64, Rational::new(1, 16), 0);
        if let Some(root) = Bench::new(self.times).seed(0, Pace::whole(self.times.ceiling)) {
            self.floor = root.pace;
        }
        loop {
            if effort == 0 || effort > COSTLY {
                self.beam((effort / (16 * moves)).clamp(8, WIDEST_BEAM) as usize)?;
            }
            let best = self.record().pace;
            self.budget.report("period", || (self.floor(), best.value() * &self.unit));
            let raised = (self.floor.value() * (Rational::ONE + &step)).floor() + Rational::ONE;
            let limit = if raised < best.value() { Pace::whole(T::narrow(&raised)) } else { best };
            if effort > COSTLY {
                self.plan(limit, (effort / (40 * moves * moves)).clamp(4, 400) as usize)?;
            }
            let spent = self.pass(limit)?.max(1);
            let best = self.record().pace;
            if !limit.is_below(best) {
                self.floor = best;
                return Ok(());
            }
            self.floor = limit;
            // Aim at three times the effort in each pass.
            if spent > COSTLY && effort > 0 && !(2 * effort..6 * effort).contains(&spent) {
                step *= if spent < 2 * effort { Rational::new(3, 2) } else { Rational::new(1, 2) };
            }
            effort = spent;
        }
    }

    /// All the children of one level of the tree.
    fn level(
        &self,
        bench: &mut Bench<'_, T>,
        parents: &[Partial<T>],
        new: usize,
        limit: Pace<T>,
    ) -> Result<Vec<Partial<T>>> {
        let (mut children, mut ticker) = (Vec::new(), Ticker::new(self.budget));
        for parent in parents {
            ticker.tick()?;
            bench.extend(parent, new, limit, &mut children);
        }
        Ok(children)
    }

    /// Follows only the most promising partial orders of each level.
    fn beam(&self, width: usize) -> Result<()> {
        let (mut bench, limit) = (Bench::new(self.times), self.record().pace);
        // One part at a time is a schedule in nearly any line, and so a start.
        let mut plain = bench.seed(0, limit);
        for new in 1..self.times.moves {
            let children = self.level(&mut bench, plain.as_slice(), new, limit)?;
            plain = children.into_iter().find(|child| child.order.is_sorted());
        }
        plain.into_iter().for_each(|order| self.offer(order, 0));

        let mut nodes = Vec::from_iter(bench.seed(self.sequence[0], limit));
        for &new in &self.sequence[1..] {
            nodes = self.level(&mut bench, &nodes, new, limit)?;
            nodes.order_by(|a, b| a.pace.compare(b.pace).then(a.work.cmp(&b.work)));
            // Those that promise most are often the first to die, so some of each kind go on.
            let others = nodes.split_off(nodes.len().min(width / 2));
            nodes.extend(sample(others, width / 2));
        }
        nodes.into_iter().for_each(|order| self.offer(order, 0));
        Ok(())
    }

    fn offer(&self, found: Partial<T>, subtree: usize) {
        let mut best = self.record();
        if found.pace.compare(best.pace).then(subtree.cmp(&best.subtree)).is_lt() {
            *best = Record { pace: found.pace, subtree, order: Some(found.order) };
            self.budget.report("period", || (self.floor(), found.pace.value() * &self.unit));
        }
    }

    /// From each first move, grows the stretch of stations on the side that has the fewer children.
    fn plan(&mut self, limit: Pace<T>, samples: usize) -> Result<()> {
        let (n, mut bench, mut least) = (self.times.moves, Bench::new(self.times), f64::INFINITY);
        for first in 0..n {
            let (mut nodes, mut sequence) = (Vec::from_iter(bench.seed(first, limit)), vec![first]);
            let (mut ends, mut width, mut size) = ([first; 2], 1.0, 0.0);
            while sequence.len() < n && size < least {
                let sides = [(ends[0] + n - 1) % n, (ends[1] + 1) % n];
                let (left, right) = (
                    self.level(&mut bench, &nodes, sides[0], limit)?,
                    self.level(&mut bench, &nodes, sides[1], limit)?,
                );
                let side = usize::from(right.len() <= left.len());
                let children = if side == 0 { left } else { right };
                width *= (children.len() as f64).max(0.5) / nodes.len().max(1) as f64;
                size += width;
                ends[side] = sides[side];
                sequence.push(sides[side]);
                nodes = sample(children, samples);
            }
            if size < least {
                (least, self.sequence) = (size, sequence);
            }
        }
        Ok(())
    }

    /// Looks at every order with a period below `limit`, and returns the effort.
    fn pass(&self, limit: Pace<T>) -> Result<u64> {
        let mut bench = Bench::new(self.times);
        let mut roots = Vec::from_iter(bench.seed(self.sequence[0], limit));
        for &new in &self.sequence[1..] {
            if roots.len() < SUBTREES {
                roots = self.level(&mut bench, &roots, new, limit)?;
            }
        }
        let effort = AtomicU64::new(bench.effort);
        let dive = |(index, root): (usize, &Partial<T>)| {
            effort.fetch_add(self.dive(root, index + 1, limit)?, Ordering::Relaxed);
            Ok(())
        };
        let next = AtomicU64::new(0);
        let take = || {
            Some(next.fetch_add(1, Ordering::Relaxed) as usize).filter(|&index| index < roots.len())
        };
        let mut workers = vec![(); if roots.len() < SUBTREES { 1 } else { threads::count() }];
        threads::for_parts(&mut workers, 1, &|_, _| {
            std::iter::from_fn(take).map(|index| (index, &roots[index])).try_for_each(dive)
        })?;
        Ok(effort.into_inner())
    }

    fn dive(&self, root: &Partial<T>, subtree: usize, limit: Pace<T>) -> Result<u64> {
        let (mut bench, mut stack, mut steps) = (Bench::new(self.times), vec![root.clone()], 0_u32);
        let mut own = limit;
        while let Some(node) = stack.pop() {
            if steps % 256 == 0 {
                self.budget.check_time()?;
                own = self.limit_for(subtree, limit);
            }
            steps = steps.wrapping_add(1);
            if !node.pace.is_below(own) {
                continue;
            }
            let Some(&new) = self.sequence.get(node.order.len()) else {
                self.offer(node, subtree);
                own = self.limit_for(subtree, limit);
                continue;
            };
            bench.extend(&node, new, own, &mut stack);
        }
        Ok(bench.effort)
    }

    /// A subtree before the best one's may still equal it.
    fn limit_for(&self, subtree: usize, limit: Pace<T>) -> Pace<T> {
        let best = self.record();
        // Two periods differ by at least 1 in the product of their denominators.
        let finer = T::from(self.times.moves as i32 + 1);
        let above =
            Pace { time: best.pace.time * finer + 1.into(), periods: best.pace.periods * finer };
        let own = if subtree < best.subtree { above } else { best.pace };
        if own.is_below(limit) { own } else { limit }
    }
}

/// At most `count`, evenly spread.
fn sample<T>(all: Vec<T>, count: usize) -> Vec<T> {
    let total = all.len();
    let is_taken = |index: usize| index * count / total != (index + 1) * count / total;
    all.into_iter().enumerate().filter(|&(index, _)| is_taken(index)).map(|(_, own)| own).collect()
}
