//! The cheapest rooms that meet a set of demands.

use crate::budget::Ticker;
use crate::cycles::{Adjacency, Components};
use crate::order::Order;
use crate::{Budget, Exhausted};

/// At least one of these places has at least this room.
pub(super) type Demand = Vec<(usize, i128)>;

pub(super) struct Cover {
    /// What each place needs in any case.
    pub(super) floors: Vec<i128>,
    pub(super) demands: Vec<Demand>,
    /// The cheapest rooms for the demands that were known at the last search.
    pub(super) rooms: Vec<i128>,
}

pub(super) fn is_met(demand: &Demand, rooms: &[i128]) -> bool {
    demand.iter().any(|&(place, room)| rooms[place] >= room)
}

impl Cover {
    pub(super) fn new(places: usize) -> Self {
        Self { floors: vec![0; places], demands: Vec::new(), rooms: vec![0; places] }
    }

    pub(super) fn add(&mut self, demand: Demand) {
        let implies = |old: &Demand| {
            demand
                .iter()
                .all(|&(place, room)| old.iter().any(|&(own, less)| own == place && less <= room))
        };
        self.demands.retain(|old| !implies(old));
        match demand[..] {
            [(place, room)] => self.floors[place] = room.max(self.floors[place]),
            _ => self.demands.push(demand),
        }
    }

    /// The least room of a place that the demands allow beside the `rooms` of the others.
    pub(super) fn least_room(&self, place: usize, rooms: &[i128]) -> i128 {
        let needed = self.demands.iter().filter_map(|demand| {
            let &(_, room) = demand.iter().find(|&&(own, _)| own == place)?;
            demand.iter().all(|&(own, room)| own == place || rooms[own] < room).then_some(room)
        });
        needed.fold(self.floors[place], i128::max)
    }

    /// Makes `rooms` the cheapest again. Places that share no demand are solved apart.
    pub(super) fn solve(&mut self, budget: &Budget) -> Result<(), Exhausted> {
        let pairs = self
            .demands
            .iter()
            .flat_map(|demand| demand.windows(2).map(|pair| (pair[0].0, pair[1].0)));
        let groups = Components::of(&Adjacency::new(
            self.rooms.len(),
            pairs.flat_map(|(a, b)| [(a, b), (b, a)]),
        ));
        let mut demands = vec![Vec::new(); groups.count()];
        self.demands.iter().for_each(|demand| demands[groups.containing(demand[0].0)].push(demand));
        let mut rooms = self.floors.clone();
        for (group, demands) in demands.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            let places: Vec<usize> = groups.members(group).collect();
            let found = Branching::cheapest(&self.floors, &self.rooms, &places, demands, budget)?;
            places.iter().for_each(|&place| rooms[place] = found[place]);
        }
        self.rooms = rooms;
        Ok(())
    }
}

/// Branches on a demand that is not met: each of its places in turn has the room, and those before
/// it have less.
struct Branching<'a> {
    rooms: Vec<i128>,
    /// No place has this much room.
    ceilings: Vec<i128>,
    best: Option<Vec<i128>>,
    /// What the best adds to the floors.
    limit: i128,
    /// What each place's next step has paid towards the bound from below.
    paid: Vec<i128>,
    ticker: Ticker<'a>,
}

impl<'a> Branching<'a> {
    /// `guess` is kept if it meets the demands and nothing is cheaper.
    fn cheapest(
        floors: &[i128],
        guess: &[i128],
        places: &[usize],
        demands: &[&Demand],
        budget: &'a Budget,
    ) -> Result<Vec<i128>, Exhausted> {
        let mut guess: Vec<i128> =
            guess.iter().zip(floors).map(|(&own, &floor)| own.max(floor)).collect();
        for demand in demands {
            if let Some(&(place, room)) =
                demand.iter().min_by_key(|&&(place, room)| room - guess[place])
            {
                guess[place] = room.max(guess[place]);
            }
        }
        let limit = places.iter().map(|&place| guess[place] - floors[place]).sum();
        let (ceilings, paid) = (vec![i128::MAX; floors.len()], vec![0; floors.len()]);
        let mut search = Self {
            rooms: floors.to_vec(),
            ceilings,
            best: None,
            limit,
            paid,
            ticker: Ticker::new(budget),
        };
        search.branch(demands, 0)?;
        Ok(search.best.unwrap_or(guess))
    }

    /// The places that can still meet a demand within the limit, with what that adds.
    fn options(&self, demand: &Demand, cost: i128) -> impl Iterator<Item = (usize, i128)> {
        let open = demand.iter().filter(|&&(place, room)| room < self.ceilings[place]);
        open.map(|&(place, room)| (place, room - self.rooms[place]))
            .filter(move |&(_, more)| cost + more < self.limit)
    }

    fn branch(&mut self, demands: &[&Demand], cost: i128) -> Result<(), Exhausted> {
        self.ticker.tick()?;
        let rank = |demand: &Demand| {
            let (count, least) = self
                .options(demand, cost)
                .fold((0, i128::MAX), |(count, least), (_, more)| (count + 1, least.min(more)));
            (count.min(2), std::cmp::Reverse(least), count)
        };
        let mut open: Vec<&Demand> =
            demands.iter().copied().filter(|demand| !is_met(demand, &self.rooms)).collect();
        open.order_by_key(|demand| rank(demand));
        let Some(hardest) = open.first() else {
            if cost < self.limit {
                (self.best, self.limit) = (Some(self.rooms.clone()), cost);
            }
            return Ok(());
        };
        if self.bound(&open, cost) >= self.limit {
            return Ok(());
        }
        let mut options: Vec<(usize, i128)> = self.options(hardest, cost).collect();
        options.order_by_key(|&(_, more)| more);
        let ceilings: Vec<i128> = options.iter().map(|&(place, _)| self.ceilings[place]).collect();
        for &(place, more) in &options {
            self.rooms[place] += more;
            self.branch(&open, cost + more)?;
            self.ceilings[place] = self.rooms[place];
            self.rooms[place] -= more;
        }
        options
            .iter()
            .zip(ceilings)
            .for_each(|(&(place, _), ceiling)| self.ceilings[place] = ceiling);
        Ok(())
    }

    /// Each demand in turn claims what its cheapest place adds beyond the claims on that place so far.
    fn bound(&mut self, open: &[&Demand], cost: i128) -> i128 {
        open.iter().copied().flatten().for_each(|&(place, _)| self.paid[place] = 0);
        let mut bound = cost;
        for demand in open {
            let Some(claim) =
                self.options(demand, cost).map(|(place, more)| more - self.paid[place]).min()
            else {
                return i128::MAX;
            };
            if claim > 0 {
                bound += claim;
                demand.iter().for_each(|&(place, _)| self.paid[place] += claim);
            }
        }
        bound
    }
}
