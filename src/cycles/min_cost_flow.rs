//! Minimum-cost flow by successive shortest paths, to solve difference constraints with penalties.
//!
//! The primal problem is to find potentials π that minimise Σ penalty · max(0, π(tail) + weight − π(head)).
//! Its dual is a circulation of the greatest weight, with the prices as capacities. By complementary
//! slackness both are optimal once each slack arc has no flow and each violated arc is saturated.
//!
//! The search saturates the violated arcs. It then sends each excess along a path of least slack in the
//! residual graph to the nearest deficit, which keeps those conditions. Each augmentation is one run of
//! Dijkstra's algorithm; their number is pseudo-polynomial. The sources are taken in bit-reversed
//! order, so that on a long chain each search stays near its source.
//!
//! Ahuja, Magnanti and Orlin, "Network Flows".

use std::cmp::Reverse;

use super::{Adjacency, Dijkstra, bellman_ford};
use crate::number::{Scale, Whole};
use crate::{Budget, Exhausted, Rational};

/// A soft constraint potential(head) ≥ potential(tail) + weight. Each unit of violation costs `penalty`.
pub(crate) struct SoftConstraint {
    pub(crate) tail: usize,
    pub(crate) head: usize,
    pub(crate) weight: Rational,
    /// Above 0, and ∞ for a hard constraint.
    pub(crate) penalty: Rational,
}

/// A primal and a dual solution: a potential for each node, and a flow for each constraint.
#[derive(Clone)]
pub(crate) struct PrimalDual {
    pub(crate) potentials: Vec<Rational>,
    pub(crate) flows: Vec<Rational>,
}

impl PrimalDual {
    /// The optimum, from a `guess` whose flows are empty or those of an optimum for other weights.
    /// The hard constraints do not contradict each other.
    pub(crate) fn optimal(
        constraints: &[SoftConstraint],
        guess: &Self,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let weights = Scale::of(constraints.iter().map(|constraint| constraint.weight.clone()));
        let capacities = Scale::of(constraints.iter().map(|constraint| constraint.penalty.clone()));
        let start = guess.potentials.iter().map(Rational::abs).max().unwrap_or_default();
        let size = Rational::from(8 * (guess.potentials.len() + constraints.len()));
        let bound = (&weights.greatest + &capacities.greatest) * size + start * &weights.factor;
        if weights.is_whole && capacities.is_whole && i64::holds(&bound) {
            Search::<i64>::solve(constraints, guess, [weights, capacities], budget)
        } else {
            Search::<Rational>::solve(constraints, guess, [weights, capacities], budget)
        }
    }
}

struct Arc<W> {
    ends: [usize; 2],
    weight: W,
    capacity: Option<W>,
    flow: W,
}

/// A residual arc, stored with its tail so that a search reads contiguous memory.
struct ResidualArc<W> {
    residual: usize,
    head: usize,
    weight: W,
}

/// The residual arc 2a runs along arc a, and 2a + 1 against it.
struct Search<W> {
    arcs: Vec<Arc<W>>,
    /// By residual arc.
    is_saturated: Vec<bool>,
    potentials: Vec<W>,
    excess: Vec<W>,
    /// The distances from the last source, and the residual arc by which each node was reached.
    paths: Dijkstra<Reverse<W>>,
    predecessors: Vec<usize>,
}

impl<W: Whole> Search<W> {
    fn solve(
        constraints: &[SoftConstraint],
        guess: &PrimalDual,
        [weights, capacities]: [Scale; 2],
        budget: &Budget,
    ) -> Result<PrimalDual, Exhausted> {
        let n = guess.potentials.len();
        let arc = |(index, constraint): (usize, &SoftConstraint)| Arc {
            ends: [constraint.tail, constraint.head],
            weight: weights.apply(constraint.weight.clone()),
            capacity: constraint
                .penalty
                .is_finite()
                .then(|| capacities.apply(constraint.penalty.clone())),
            flow: capacities.apply(guess.flows.get(index).cloned().unwrap_or_default()),
        };
        let scaled = |potential: &Rational| W::narrow(&(potential * &weights.factor).floor());
        let mut search = Self {
            arcs: constraints.iter().enumerate().map(arc).collect(),
            is_saturated: vec![false; 2 * constraints.len()],
            potentials: guess.potentials.iter().map(scaled).collect(),
            excess: vec![W::ZERO; n],
            paths: Dijkstra::new(n),
            predecessors: vec![0; n],
        };
        let residual_graph = constraints.iter().flat_map(|constraint| {
            [(constraint.tail, constraint.head), (constraint.head, constraint.tail)]
        });
        let residual_graph = Adjacency::new(n, residual_graph);
        search.start(&residual_graph, budget)?;
        let out_arcs: Vec<Vec<ResidualArc<W>>> =
            (0..n).map(|node| search.out_arcs(&residual_graph, node)).collect();

        // Bit-reversed order spreads the sources evenly.
        let padded = n.next_power_of_two();
        let reversed = |index: usize| index.reverse_bits().rotate_left(padded.ilog2());
        for source in (0..padded).map(reversed).filter(|&node| node < n) {
            while search.excess[source] > W::ZERO {
                budget.check_time()?;
                let sink = search.nearest_deficit(&out_arcs, source);
                search.augment(source, sink);
            }
        }
        Ok(PrimalDual {
            potentials: search
                .potentials
                .iter()
                .map(|potential| potential.widen() / &weights.factor)
                .collect(),
            flows: search.arcs.iter().map(|arc| arc.flow.widen() / &capacities.factor).collect(),
        })
    }

    /// Satisfies the hard constraints, then saturates the violated arcs and empties the slack ones.
    fn start(&mut self, residual_graph: &Adjacency, budget: &Budget) -> Result<(), Exhausted> {
        let arcs = &self.arcs;
        let is_hard = |&(residual, _): &(usize, usize)| {
            residual % 2 == 0 && arcs[residual / 2].capacity.is_none()
        };
        let leaving = |node: usize| residual_graph.from(node).filter(is_hard);
        let extend = |value: &W, residual: usize| value.plus(&arcs[residual / 2].weight);
        let contradiction = bellman_ford(&mut self.potentials, leaving, extend, budget)?;
        assert!(contradiction.is_none(), "the constraints that must hold are compatible");
        for index in 0..self.arcs.len() {
            let slack = self.slack(index);
            let arc = &mut self.arcs[index];
            if slack != W::ZERO {
                arc.flow = arc.capacity.clone().filter(|_| slack < W::ZERO).unwrap_or(W::ZERO);
            }
            let [tail, head] = arc.ends;
            self.excess[tail] = self.excess[tail].minus(&arc.flow);
            self.excess[head] = self.excess[head].plus(&arc.flow);
            self.update_saturation(index);
        }
        Ok(())
    }

    fn out_arcs(&self, residual_graph: &Adjacency, node: usize) -> Vec<ResidualArc<W>> {
        let out_arc = |(residual, head): (usize, usize)| {
            let along = &self.arcs[residual / 2].weight;
            let weight = if residual % 2 == 0 { along.clone() } else { W::ZERO.minus(along) };
            ResidualArc { residual, head, weight }
        };
        residual_graph.from(node).map(out_arc).collect()
    }

    fn update_saturation(&mut self, arc: usize) {
        for residual in [2 * arc, 2 * arc + 1] {
            self.is_saturated[residual] = self.residual_capacity(residual) == Some(W::ZERO);
        }
    }

    fn slack(&self, arc: usize) -> W {
        let Arc { ends: [tail, head], weight, .. } = &self.arcs[arc];
        self.potentials[*head].minus(&self.potentials[*tail]).minus(weight)
    }

    /// `None` if it is unbounded.
    #[inline]
    fn residual_capacity(&self, residual: usize) -> Option<W> {
        let Arc { capacity, flow, .. } = &self.arcs[residual / 2];
        if residual.is_multiple_of(2) {
            Some(capacity.as_ref()?.minus(flow))
        } else {
            Some(flow.clone())
        }
    }

    /// Dijkstra's search. It updates the potentials so that the path that it finds has no slack.
    fn nearest_deficit(&mut self, out_arcs: &[Vec<ResidualArc<W>>], source: usize) -> usize {
        self.paths.clear();
        self.paths.relax(source, Reverse(W::ZERO));
        let (sink, distance) = 'search: loop {
            let (node, Reverse(distance)) = self.paths.settle().expect("a surplus can flow back");
            if self.excess[node] < W::ZERO {
                break (node, distance);
            }
            let start = distance.minus(&self.potentials[node]);
            for &ResidualArc { residual, head, ref weight } in
                out_arcs[node].iter().filter(|out_arc| !self.is_saturated[out_arc.residual])
            {
                let through = start.plus(&self.potentials[head]).minus(weight);
                let is_equally_near = through == distance;
                if self.paths.relax(head, Reverse(through)) {
                    self.predecessors[head] = residual;
                    if is_equally_near && self.excess[head] < W::ZERO {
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

    /// Sends as much flow as the path of the last search can carry.
    fn augment(&mut self, source: usize, sink: usize) {
        let (mut path, mut node) = (Vec::new(), sink);
        while node != source {
            let residual = self.predecessors[node];
            path.push(residual);
            node = self.arcs[residual / 2].ends[residual % 2];
        }
        let wanted = self.excess[source].clone().min(W::ZERO.minus(&self.excess[sink]));
        let amount = path
            .iter()
            .filter_map(|&residual| self.residual_capacity(residual))
            .fold(wanted, W::min);
        for residual in path {
            let flow = &mut self.arcs[residual / 2].flow;
            *flow = if residual % 2 == 0 { flow.plus(&amount) } else { flow.minus(&amount) };
            self.update_saturation(residual / 2);
        }
        self.excess[source] = self.excess[source].minus(&amount);
        self.excess[sink] = self.excess[sink].plus(&amount);
    }
}
