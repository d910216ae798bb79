//! A covering problem: the least total free capacity that meets every cut found so far.
//!
//! Minimise Σ x(p), where each cut asks that x(p) ≥ b for at least one of its pairs (p, b). It is
//! solved exactly by branch and bound, with a lower bound by dual ascent, in exponential time at
//! worst.

use crate::budget::Ticker;
use crate::cycles::{Adjacency, Components};
use crate::{Budget, Exhausted};

/// A disjunction: at least one of these places has at least this free capacity.
pub(super) type Cut = Vec<(usize, i128)>;

pub(super) struct Cover {
    /// From the cuts that name a single place.
    pub(super) lower_bounds: Vec<i128>,
    pub(super) cuts: Vec<Cut>,
    /// An optimum for the cuts that were known at the last `solve`.
    pub(super) free_capacities: Vec<i128>,
}

pub(super) fn is_met(cut: &Cut, free_capacities: &[i128]) -> bool {
    cut.iter().any(|&(place, free)| free_capacities[place] >= free)
}

impl Cover {
    pub(super) fn new(places: usize) -> Self {
        Self { lower_bounds: vec![0; places], cuts: Vec::new(), free_capacities: vec![0; places] }
    }

    pub(super) fn add(&mut self, cut: Cut) {
        let implies = |old: &Cut| {
            cut.iter().all(|&(place, free)| {
                old.iter().any(|&(other, less)| other == place && less <= free)
            })
        };
        self.cuts.retain(|old| !implies(old));
        match cut[..] {
            [(place, free)] => self.lower_bounds[place] = free.max(self.lower_bounds[place]),
            _ => self.cuts.push(cut),
        }
    }

    /// The least free capacity of a place that the cuts allow, with those of the others fixed.
    pub(super) fn least_free_capacity(&self, place: usize, free_capacities: &[i128]) -> i128 {
        let needed = self.cuts.iter().filter_map(|cut| {
            let &(_, free) = cut.iter().find(|&&(other, _)| other == place)?;
            cut.iter()
                .all(|&(other, free)| other == place || free_capacities[other] < free)
                .then_some(free)
        });
        needed.fold(self.lower_bounds[place], i128::max)
    }

    /// Makes `free_capacities` optimal again. Places that share no cut are solved apart.
    pub(super) fn solve(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        let pairs =
            self.cuts.iter().flat_map(|cut| cut.windows(2).map(|pair| (pair[0].0, pair[1].0)));
        let groups = Components::of(&Adjacency::new(
            self.free_capacities.len(),
            pairs.flat_map(|(a, b)| [(a, b), (b, a)]),
        ));
        let mut cuts = vec![Vec::new(); groups.count()];
        self.cuts.iter().for_each(|cut| cuts[groups.containing(cut[0].0)].push(cut));
        let mut free_capacities = self.lower_bounds.clone();
        for (group, cuts) in cuts.iter().enumerate().filter(|(_, cuts)| !cuts.is_empty()) {
            let places: Vec<usize> = groups.members(group).collect();
            let found = BranchAndBound::cheapest(
                &self.lower_bounds,
                &self.free_capacities,
                &places,
                cuts,
                budget,
            )?;
            places.iter().for_each(|&place| free_capacities[place] = found[place]);
        }
        self.free_capacities = free_capacities;
        Ok(())
    }
}

/// Branches on a violated cut: each of its places in turn meets it, and those before it do not.
struct BranchAndBound<'a> {
    free_capacities: Vec<i128>,
    /// Strict: each free capacity stays below its bound.
    upper_bounds: Vec<i128>,
    best: Option<Vec<i128>>,
    /// The cost of the incumbent: what it adds to the lower bounds.
    limit: i128,
    /// For each place, the sum of the dual values of its cuts so far.
    charged: Vec<i128>,
    ticker: Ticker<'a>,
}

impl<'a> BranchAndBound<'a> {
    /// `guess`, raised greedily to meet the cuts, is the first incumbent.
    fn cheapest(
        lower_bounds: &[i128],
        guess: &[i128],
        places: &[usize],
        cuts: &[&Cut],
        budget: &'a Budget,
    ) -> Result<Vec<i128>, Exhausted> {
        let mut guess: Vec<i128> =
            guess.iter().zip(lower_bounds).map(|(&free, &bound)| free.max(bound)).collect();
        for cut in cuts {
            if let Some(&(place, free)) =
                cut.iter().min_by_key(|&&(place, free)| free - guess[place])
            {
                guess[place] = free.max(guess[place]);
            }
        }
        let limit = places.iter().map(|&place| guess[place] - lower_bounds[place]).sum();
        let (upper_bounds, charged) =
            (vec![i128::MAX; lower_bounds.len()], vec![0; lower_bounds.len()]);
        let mut search = Self {
            free_capacities: lower_bounds.to_vec(),
            upper_bounds,
            best: None,
            limit,
            charged,
            ticker: Ticker::new(budget),
        };
        search.branch(cuts, 0)?;
        Ok(search.best.unwrap_or(guess))
    }

    /// The places that can still meet a cut within the limit, each with the cost that this adds.
    fn options(&self, cut: &Cut, cost: i128) -> impl Iterator<Item = (usize, i128)> {
        let open = cut.iter().filter(|&&(place, free)| free < self.upper_bounds[place]);
        open.map(|&(place, free)| (place, free - self.free_capacities[place]))
            .filter(move |&(_, more)| cost + more < self.limit)
    }

    fn branch(&mut self, cuts: &[&Cut], cost: i128) -> Result<(), Exhausted> {
        self.ticker.tick()?;
        let rank = |cut: &Cut| {
            let (count, least) = self
                .options(cut, cost)
                .fold((0, i128::MAX), |(count, least), (_, more)| (count + 1, least.min(more)));
            (count.min(2), std::cmp::Reverse(least), count)
        };
        let mut open: Vec<&Cut> =
            cuts.iter().copied().filter(|cut| !is_met(cut, &self.free_capacities)).collect();
        open.sort_by_cached_key(|cut| rank(cut));
        let Some(hardest) = open.first() else {
            if cost < self.limit {
                (self.best, self.limit) = (Some(self.free_capacities.clone()), cost);
            }
            return Ok(());
        };
        if self.bound(&open, cost) >= self.limit {
            return Ok(());
        }
        let mut options: Vec<(usize, i128)> = self.options(hardest, cost).collect();
        options.sort_by_key(|&(_, more)| more);
        let upper_bounds: Vec<i128> =
            options.iter().map(|&(place, _)| self.upper_bounds[place]).collect();
        for &(place, more) in &options {
            self.free_capacities[place] += more;
            self.branch(&open, cost + more)?;
            self.upper_bounds[place] = self.free_capacities[place];
            self.free_capacities[place] -= more;
        }
        options
            .iter()
            .zip(upper_bounds)
            .for_each(|(&(place, _), upper_bound)| self.upper_bounds[place] = upper_bound);
        Ok(())
    }

    /// A lower bound by dual ascent. Each cut in turn is charged the least that one of its places
    /// would add, less what earlier cuts charged to that place.
    fn bound(&mut self, open: &[&Cut], cost: i128) -> i128 {
        open.iter().copied().flatten().for_each(|&(place, _)| self.charged[place] = 0);
        let mut bound = cost;
        for cut in open {
            let Some(charge) =
                self.options(cut, cost).map(|(place, more)| more - self.charged[place]).min()
            else {
                return i128::MAX;
            };
            if charge > 0 {
                bound += charge;
                cut.iter().for_each(|&(place, _)| self.charged[place] += charge);
            }
        }
        bound
    }
}
