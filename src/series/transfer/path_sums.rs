//! An entry of A*: the series of all paths between two nodes, by searches on numbers instead of
//! Gaussian elimination on series.
//!
//! Take a node on a critical circuit, one of the greatest time per event, and let r be that
//! circuit's weight. The paths through the node sum to q r*, so only the few terms of q are
//! searched, from the node to both ends. The other paths grow no faster. They are followed for as
//! long as they could exceed the series so far; if that takes long, they are split again at a node
//! of their own critical circuit. Each split costs one cycle-ratio search and a few path searches.

use super::network::{Network, Paths};
use crate::cycles::{Classes, Digraph, Objective, Query};
use crate::series::Series;
use crate::series::operations::repeated::Repeated;
use crate::series::term::{Term, push_corner, steps_in};
use crate::{Budget, Dioid, Matrix, Rational, Result, threads};

/// The sums for each arc that are followed before another split is the cheaper way.
const PATIENCE: usize = 2;

/// The arcs from which the entries are worth sharing among threads.
const SHARED: usize = 100;

impl Network {
    /// A row for each output and a column for each input. Each circuit of finite arcs has events.
    pub(crate) fn transfer(
        &self,
        inputs: &[usize],
        outputs: &[usize],
        budget: &Budget,
    ) -> Result<Matrix<Series>> {
        budget.check_size(inputs.len().saturating_mul(outputs.len()))?;
        let (mut entries, columns) =
            (vec![Series::epsilon(); outputs.len() * inputs.len()], inputs.len());
        let fill = |first: usize, part: &mut [Series]| {
            for (entry, index) in part.iter_mut().zip(first..) {
                *entry = self.clone().between(
                    inputs[index % columns],
                    outputs[index / columns],
                    budget,
                )?;
            }
            Ok(())
        };
        let step = if self.arcs.len() < SHARED { usize::MAX } else { 1 };
        budget.apply(|| threads::for_parts(&mut entries, step, &fill))??;
        Ok(Matrix::from_fn(outputs.len(), columns, |row, column| {
            std::mem::take(&mut entries[row * columns + column])
        }))
    }

    fn between(mut self, from: usize, to: usize, budget: &Budget) -> Result<Series> {
        let mut found = self.take_infinite_arcs(from, to)?;
        for splits in 0.. {
            budget.check_time()?;
            self.keep_between(from, to);
            let backward = self.reversed();
            let classes = backward.classes(budget)?;
            let Some((node, circuit)) = backward.critical_circuit(&classes) else {
                found = found.try_oplus(
                    &self.plain_paths([from, to], None, usize::MAX)?.unwrap_or_default(),
                )?;
                break;
            };
            if circuit.slope() <= found.slope() {
                let pruning = PruningBound::new(&found, circuit.slope(), &backward, &classes, to);
                if let Some(rest) = self.plain_paths(
                    [from, to],
                    Some(pruning),
                    PATIENCE * splits * self.arcs.len(),
                )? {
                    return found.try_oplus(&rest);
                }
            }
            let before = backward.repeated_paths([node, from], &circuit)?;
            found = found
                .try_oplus(&before.try_otimes(&self.repeated_paths([node, to], &circuit)?)?)?;
            if node == from || node == to {
                break;
            }
            self.arcs.retain(|arc| arc.from != node && arc.to != node);
        }
        Ok(found)
    }

    /// The sum of the paths over arcs whose time is ∞. Those arcs are dropped.
    fn take_infinite_arcs(&mut self, from: usize, to: usize) -> Result<Series> {
        if self.arcs.iter().all(|arc| arc.term.time.is_finite()) {
            return Ok(Series::epsilon());
        }
        let backward = self.reversed();
        let after = self.distances(&self.adjacency(), from)?;
        let before = backward.distances(&backward.adjacency(), to)?;
        let infinite = self.arcs.extract_if(.., |arc| !arc.term.time.is_finite());
        let events = infinite.map(|arc| &after[arc.from] + arc.term.events + &before[arc.to]);
        Ok(Series::of_term(events.fold(Rational::INFINITY, Rational::min), Rational::INFINITY))
    }

    fn classes(&self, budget: &Budget) -> Result<Classes> {
        let mut graph = Digraph::new(self.nodes);
        for arc in &self.arcs {
            graph.push(arc.from, arc.to, arc.term.time.clone(), arc.term.events.clone());
        }
        Ok(Classes::of(&graph, &Query::ratio(Objective::Max).with_budget(budget), None)?)
    }

    /// A node of a critical circuit and the weight of that circuit, if it takes time.
    fn critical_circuit(&self, classes: &Classes) -> Option<(usize, Term)> {
        let outcomes = classes.outcomes.iter().map(|(_, outcome)| outcome);
        let best = outcomes
            .filter(|outcome| outcome.value.is_positive())
            .max_by_key(|outcome| &outcome.value)?;
        let sum = best.cycle.iter().fold(Term::UNIT, |sum, &arc| &sum + &self.arcs[arc].term);
        Some((self.arcs[best.cycle[0]].from, sum))
    }

    /// The sum of the paths from a node on the critical `circuit`.
    fn repeated_paths(&self, [from, to]: [usize; 2], circuit: &Term) -> Result<Series> {
        let mut paths = Periodic { nodes: vec![Repeated::default(); self.nodes], circuit };
        self.search(from, &mut paths, usize::MAX)?;
        Ok(paths.nodes[to].expand(circuit, None)?)
    }

    /// The sum of the paths that `pruning` leaves, or `None` if the search outlasts its `patience`.
    fn plain_paths(
        &self,
        [from, to]: [usize; 2],
        pruning: Option<PruningBound>,
        patience: usize,
    ) -> Result<Option<Series>> {
        let mut paths = Plain {
            dates: vec![Rational::NEG_INFINITY; self.nodes],
            to,
            corners: Vec::new(),
            pruning,
        };
        Ok(self.search(from, &mut paths, patience)?.then(|| Series::of_corners(paths.corners)))
    }
}

struct Periodic<'a> {
    nodes: Vec<Repeated>,
    circuit: &'a Term,
}

impl Paths for Periodic<'_> {
    fn is_useless(&self, node: usize, sum: &Term) -> bool {
        self.nodes[node].covers(sum, self.circuit)
    }

    fn keep(&mut self, node: usize, sum: &Term) -> bool {
        self.nodes[node].add(sum, self.circuit)
    }
}

struct Plain {
    /// The latest so far, by node.
    dates: Vec<Rational>,
    to: usize,
    corners: Vec<Term>,
    pruning: Option<PruningBound>,
}

impl Paths for Plain {
    fn is_useless(&self, node: usize, sum: &Term) -> bool {
        sum.time <= self.dates[node]
    }

    fn keep(&mut self, node: usize, sum: &Term) -> bool {
        if self.is_useless(node, sum)
            || self.pruning.as_ref().is_some_and(|pruning| pruning.prunes(node, sum))
        {
            return false;
        }
        self.dates[node] = sum.time.clone();
        if node == self.to {
            push_corner(&mut self.corners, sum.clone());
        }
        true
    }
}

/// Prunes the paths that can never exceed a known series. The height of γⁿδᵗ is t − slope·n, with
/// the slope of the critical circuit, so no circuit adds height.
struct PruningBound {
    slope: Rational,
    /// The most height that the way from each node to the end adds.
    gains: Vec<Rational>,
    /// The events of the known series' corners, each with its least height from there on.
    least_heights: Vec<Term>,
    /// The event from which those repeat, the events after which they do, and the height that adds.
    turn: Option<(Rational, Term)>,
}

impl PruningBound {
    /// The `known` series is no less steep.
    fn new(
        known: &Series,
        slope: Rational,
        backward: &Network,
        classes: &Classes,
        to: usize,
    ) -> Self {
        let mut gains = vec![Rational::NEG_INFINITY; backward.nodes];
        gains[to] = Rational::ZERO;
        classes.longest_paths(&mut gains, |arc| backward.arcs[arc].term.height(&slope), |_| false);

        let mut least_heights: Vec<Term> =
            known.corners().take(known.terms().len() + known.pattern().len() + 1).collect();
        let (mut next, mut least) = (None, Rational::INFINITY);
        for corner in least_heights.iter_mut().rev() {
            if let Some(next) = next.replace(corner.events.clone()) {
                least = least.min(&corner.time - &slope * (next - Rational::ONE));
            }
            corner.time = least.clone();
        }
        let turn = known.period().map(|period| {
            (
                known.pattern()[0].events.clone(),
                Term::new(period.events.clone(), period.height(&slope)),
            )
        });
        Self { slope, gains, least_heights, turn }
    }

    fn prunes(&self, node: usize, sum: &Term) -> bool {
        let mut best = Term::new(sum.events.clone(), sum.height(&self.slope) + &self.gains[node]);
        if let Some((from, turn)) = self.turn.as_ref().filter(|(from, _)| best.events > *from) {
            best = &best - &turn.times(&steps_in(&(&best.events - from), &turn.events));
        }
        let after = self.least_heights.partition_point(|corner| corner.events <= best.events);
        after > 0 && best.time <= self.least_heights[after - 1].time
    }
}
