//! Difference constraints that may be broken at a price: the potentials that pay least.
//!
//! The dual is a circulation of the greatest weight in which no arc carries more than its price.
//! Both are optimal once a slack arc is empty and a broken arc is full. The search fills the broken
//! arcs, and then sends each surplus along a path of least slack to the nearest shortage, which keeps
//! that rule: Ahuja, Magnanti and Orlin, "Network Flows", successive shortest paths. Surpluses are
//! taken in a scattered order, so that on a long chain each search stays near its source.

use std::cmp::Reverse;

use super::{Adjacency, Dijkstra, raise};
use crate::number::{Scale, Whole};
use crate::{Budget, Exhausted, Rational};

/// potential(head) ≥ potential(tail) + weight, or else `price` for each unit that is missing.
pub(crate) struct Tie {
    pub(crate) tail: usize,
    pub(crate) head: usize,
    pub(crate) weight: Rational,
    /// Above 0, and ∞ for a tie that must hold.
    pub(crate) price: Rational,
}

/// A potential for each node, and a flow on each tie.
#[derive(Clone)]
pub(crate) struct Tension {
    pub(crate) potentials: Vec<Rational>,
    pub(crate) flows: Vec<Rational>,
}

impl Tension {
    /// The optimum, from a `guess` whose flows are empty or those of an optimum for other weights.
    /// The ties that must hold do not contradict each other.
    pub(crate) fn optimal(ties: &[Tie], guess: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let weights = Scale::of(ties.iter().map(|tie| tie.weight.clone()));
        let prices = Scale::of(ties.iter().map(|tie| tie.price.clone()));
        let start = guess.potentials.iter().map(Rational::abs).max().unwrap_or_default();
        let size = Rational::from(8 * (guess.potentials.len() + ties.len()));
        let bound = (&weights.greatest + &prices.greatest) * size + start * &weights.factor;
        if weights.is_whole && prices.is_whole && i64::holds(&bound) {
            Search::<i64>::solve(ties, guess, [weights, prices], budget)
        } else {
            Search::<Rational>::solve(ties, guess, [weights, prices], budget)
        }
    }
}

struct Arc<W> {
    ends: [usize; 2],
    weight: W,
    capacity: Option<W>,
    flow: W,
}

/// A way as its tail sees it. A search reads these in a row, and stays off the arcs.
struct Step<W> {
    way: usize,
    head: usize,
    weight: W,
}

/// Way 2a runs along arc a, and way 2a + 1 against it.
struct Search<W> {
    arcs: Vec<Arc<W>>,
    /// By way: whether it can carry no more.
    is_full: Vec<bool>,
    potentials: Vec<W>,
    surplus: Vec<W>,
    /// The distances from the last source, and the way by which each node was reached.
    paths: Dijkstra<Reverse<W>>,
    entries: Vec<usize>,
}

impl<W: Whole> Search<W> {
    fn solve(
        ties: &[Tie],
        guess: &Tension,
        [weights, prices]: [Scale; 2],
        budget: &Budget,
    ) -> Result<Tension, Exhausted> {
        let n = guess.potentials.len();
        let arc = |(index, tie): (usize, &Tie)| Arc {
            ends: [tie.tail, tie.head],
            weight: weights.apply(tie.weight.clone()),
            capacity: tie.price.is_finite().then(|| prices.apply(tie.price.clone())),
            flow: prices.apply(guess.flows.get(index).cloned().unwrap_or_default()),
        };
        let scaled = |potential: &Rational| W::narrow(&(potential * &weights.factor).floor());
        let mut search = Self {
            arcs: ties.iter().enumerate().map(arc).collect(),
            is_full: vec![false; 2 * ties.len()],
            potentials: guess.potentials.iter().map(scaled).collect(),
            surplus: vec![W::ZERO; n],
            paths: Dijkstra::new(n),
            entries: vec![0; n],
        };
        let ways = ties.iter().flat_map(|tie| [(tie.tail, tie.head), (tie.head, tie.tail)]);
        let ways = Adjacency::new(n, ways);
        search.start(&ways, budget)?;
        let steps: Vec<Vec<Step<W>>> = (0..n).map(|node| search.steps(&ways, node)).collect();

        // In the order of their reversed bits, the sources are spread evenly.
        let places = n.next_power_of_two();
        let reversed = |place: usize| place.reverse_bits().rotate_left(places.ilog2());
        for source in (0..places).map(reversed).filter(|&node| node < n) {
            while search.surplus[source] > W::ZERO {
                budget.check_time()?;
                let sink = search.nearest_shortage(&steps, source);
                search.send(source, sink);
            }
        }
        Ok(Tension {
            potentials: search.potentials.iter().map(|own| own.widen() / &weights.factor).collect(),
            flows: search.arcs.iter().map(|arc| arc.flow.widen() / &prices.factor).collect(),
        })
    }

    /// Meets the ties that must hold, then fills the broken arcs and empties the slack ones.
    fn start(&mut self, ways: &Adjacency, budget: &Budget) -> Result<(), Exhausted> {
        let arcs = &self.arcs;
        let is_firm = |&(way, _): &(usize, usize)| way % 2 == 0 && arcs[way / 2].capacity.is_none();
        let leaving = |node: usize| ways.from(node).filter(is_firm);
        let extend = |value: &W, way: usize| value.plus(&arcs[way / 2].weight);
        let contradiction = raise(&mut self.potentials, leaving, extend, budget)?;
        assert!(contradiction.is_none(), "the ties that must hold are compatible");
        for index in 0..self.arcs.len() {
            let slack = self.slack(index);
            let arc = &mut self.arcs[index];
            if slack != W::ZERO {
                arc.flow = arc.capacity.clone().filter(|_| slack < W::ZERO).unwrap_or(W::ZERO);
            }
            let [tail, head] = arc.ends;
            self.surplus[tail] = self.surplus[tail].minus(&arc.flow);
            self.surplus[head] = self.surplus[head].plus(&arc.flow);
            self.note_room(index);
        }
        Ok(())
    }

    fn steps(&self, ways: &Adjacency, node: usize) -> Vec<Step<W>> {
        let step = |(way, head): (usize, usize)| {
            let along = &self.arcs[way / 2].weight;
            let weight = if way % 2 == 0 { along.clone() } else { W::ZERO.minus(along) };
            Step { way, head, weight }
        };
        ways.from(node).map(step).collect()
    }

    fn note_room(&mut self, arc: usize) {
        for way in [2 * arc, 2 * arc + 1] {
            self.is_full[way] = self.room(way) == Some(W::ZERO);
        }
    }

    fn slack(&self, arc: usize) -> W {
        let Arc { ends: [tail, head], weight, .. } = &self.arcs[arc];
        self.potentials[*head].minus(&self.potentials[*tail]).minus(weight)
    }

    /// What more a way can carry; `None` if there is no limit.
    #[inline]
    fn room(&self, way: usize) -> Option<W> {
        let Arc { capacity, flow, .. } = &self.arcs[way / 2];
        if way.is_multiple_of(2) {
            Some(capacity.as_ref()?.minus(flow))
        } else {
            Some(flow.clone())
        }
    }

    /// Dijkstra's search. It moves the potentials so that the path that it finds has no slack.
    fn nearest_shortage(&mut self, steps: &[Vec<Step<W>>], source: usize) -> usize {
        self.paths.clear();
        self.paths.relax(source, Reverse(W::ZERO));
        let (sink, distance) = 'search: loop {
            let (node, Reverse(distance)) = self.paths.settle().expect("a surplus can flow back");
            if self.surplus[node] < W::ZERO {
                break (node, distance);
            }
            let start = distance.minus(&self.potentials[node]);
            for &Step { way, head, ref weight } in
                steps[node].iter().filter(|step| !self.is_full[step.way])
            {
                let further = start.plus(&self.potentials[head]).minus(weight);
                let is_tie = further == distance;
                if self.paths.relax(head, Reverse(further)) {
                    self.entries[head] = way;
                    if is_tie && self.surplus[head] < W::ZERO {
                        break 'search (head, distance);
                    }
                }
            }
        };
        for (node, Reverse(nearer)) in self.paths.reached().filter(|(_, label)| label.0 < distance)
        {
            self.potentials[node] = self.potentials[node].plus(&distance.minus(nearer));
        }
        sink
    }

    /// As much as the path of the last search can carry.
    fn send(&mut self, source: usize, sink: usize) {
        let (mut path, mut node) = (Vec::new(), sink);
        while node != source {
            let way = self.entries[node];
            path.push(way);
            node = self.arcs[way / 2].ends[way % 2];
        }
        let wanted = self.surplus[source].clone().min(W::ZERO.minus(&self.surplus[sink]));
        let amount = path.iter().filter_map(|&way| self.room(way)).fold(wanted, W::min);
        for way in path {
            let flow = &mut self.arcs[way / 2].flow;
            *flow = if way % 2 == 0 { flow.plus(&amount) } else { flow.minus(&amount) };
            self.note_room(way / 2);
        }
        self.surplus[source] = self.surplus[source].minus(&amount);
        self.surplus[sink] = self.surplus[sink].plus(&amount);
    }
}
