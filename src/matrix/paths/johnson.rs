//! Best paths in max-plus or min-plus when some arcs lie above e, by Johnson's reweighting.
//!
//! Johnson, "Efficient algorithms for shortest paths in sparse networks". Bellman–Ford gives each
//! strong component potentials π, or a circuit that gains. The components are then raised, in
//! topological order, until every arc has a slack π(head) − π(tail) − weight ≥ 0. So a graph without
//! circuits takes linear time. Each search is Dijkstra's algorithm on the slacks, after which ⊤ is
//! spread from the gaining circuits that it reached. All sums are exact.

use std::cmp::Reverse;

use super::precedence_graph::spread;
use crate::cycles::{Adjacency, Components, Dijkstra, Label, bellman_ford};
use crate::matrix::SparseMatrix;
use crate::matrix::scaling::{Scaling, in_wholes};
use crate::number::{Whole, limits};
use crate::{Budget, Complete, Result};

/// Takes the (node, weight) to start from, and tells its second argument of each node that they reach.
/// It returns the gaining circuits on the way.
pub(super) type Searcher<'a, S> =
    Box<dyn FnMut(&[(usize, S)], &mut dyn FnMut(usize, S)) -> Result<Vec<&'a [usize]>> + 'a>;

/// A reweighted graph, in whichever whole numbers it needs.
pub(super) trait Reweighted<S>: Sync {
    fn searcher(&self) -> Searcher<'_, S>;
}

/// Row v of `leaving` has the arcs from v. Searches may start with their weights, or with `others`.
pub(super) fn reweight<'a, S: Complete>(
    leaving: &'a SparseMatrix<S>,
    others: &[S],
) -> Result<Box<dyn Reweighted<S> + 'a>> {
    let scaling = Scaling::of(&[&leaving.entries, others]);
    // A potential is a sum along two paths, and a label adds one more.
    let bound = &scaling.greatest * (leaving.nrows() + 1) * 8;
    in_wholes!(scaling, &bound, W => Ok(Box::new(Johnson::<S, W>::new(leaving, scaling)?)))
}

struct Johnson<'a, S, W> {
    leaving: &'a SparseMatrix<S>,
    scaling: Scaling,
    potentials: Vec<W>,
    /// For each arc. It is 0 inside a component that diverges, where only reachability matters.
    slacks: Vec<W>,
    /// The nodes of a gaining circuit of each such component, sorted by their first nodes.
    circuits: Vec<Vec<usize>>,
    /// Whether an arc is ⊤.
    has_top: bool,
}

impl<'a, S: Complete, W: Whole> Johnson<'a, S, W> {
    fn new(leaving: &'a SparseMatrix<S>, scaling: Scaling) -> Result<Self> {
        let weight = |entry: &S| if entry.is_top() { W::ZERO } else { scaling.whole(entry) };
        let mut weights: Vec<W> = leaving.iter().map(weight).collect();
        let graph = Adjacency::new(leaving.nrows(), leaving.triplets().map(|(i, j, _)| (i, j)));
        let has_top = leaving.iter().any(S::is_top);
        let is_top = |arc: usize| has_top && leaving.entries[arc].is_top();
        let (potentials, cycles) = reduce_weights(&graph, &mut weights, &is_top)?;
        let heads = |arcs: Vec<usize>| arcs.into_iter().map(|arc| leaving.column_at(arc)).collect();
        let mut circuits: Vec<Vec<usize>> = cycles.into_iter().map(heads).collect();
        circuits.sort_unstable();
        Ok(Self { leaving, scaling, potentials, slacks: weights, circuits, has_top })
    }

    fn search(
        &self,
        (search, is_top): &mut (Dijkstra<Distance<W>>, Vec<bool>),
        seeds: &[(usize, S)],
        visit: &mut dyn FnMut(usize, S),
    ) -> Result<Vec<&[usize]>> {
        let (leaving, mut tops, mut circuits) = (self.leaving, Vec::new(), Vec::new());
        search.reached().for_each(|(node, _)| is_top[node] = false);
        search.clear();
        for (node, seed) in seeds.iter().filter(|(_, seed)| !seed.is_epsilon()) {
            tops.extend(seed.is_top().then_some(*node));
            let weight = if seed.is_top() { W::ZERO } else { self.scaling.whole(seed) };
            search.relax(*node, Distance(Reverse(self.potentials[*node].minus(&weight))));
        }
        while let Some((node, Distance(Reverse(distance)))) = search.settle() {
            limits::spend(1);
            limits::tick()?;
            let arcs = leaving.span(node);
            for (&head, slack) in leaving.indices[arcs.clone()].iter().zip(&self.slacks[arcs]) {
                search.relax(head as usize, Distance(Reverse(distance.plus(slack))));
            }
            if self.has_top {
                tops.extend(
                    leaving.row(node).filter(|(_, arc)| arc.is_top()).map(|(head, _)| head),
                );
            }
            if let Ok(found) = self.circuits.binary_search_by_key(&node, |nodes| nodes[0]) {
                circuits.push(&self.circuits[found][..]);
                tops.push(node);
            }
        }
        spread(leaving, tops, is_top);
        for (node, Distance(Reverse(distance))) in search.reached() {
            let finite = || self.scaling.scalar(&self.potentials[node].minus(distance));
            visit(node, if is_top[node] { S::top() } else { finite()? });
        }
        Ok(circuits)
    }
}

impl<S: Complete, W: Whole> Reweighted<S> for Johnson<'_, S, W> {
    fn searcher(&self) -> Searcher<'_, S> {
        let order = self.leaving.nrows();
        let mut memory = (Dijkstra::new(order), vec![false; order]);
        Box::new(move |seeds, visit| self.search(&mut memory, seeds, visit))
    }
}

/// Turns the `weights` into slacks. Gives the potentials, and the arcs of a gaining circuit for each
/// component that has one.
fn reduce_weights<W: Whole>(
    graph: &Adjacency,
    weights: &mut [W],
    is_top: &dyn Fn(usize) -> bool,
) -> Result<(Vec<W>, Vec<Vec<usize>>)> {
    let (components, budget) = (Components::of(graph), Budget::of_call());
    let (positions, mut members, mut local) = (components.positions(), Vec::new(), Vec::new());
    // Until its component's turn, a node has the least potential that the arcs into it ask for.
    let (mut potentials, mut cycles) = (vec![W::ZERO; graph.node_count()], Vec::new());
    for component in 0..components.count() {
        members.clear();
        members.extend(components.members(component));
        local.clear();
        local.resize(members.len(), W::ZERO);
        let inner = |position: usize| {
            let arcs = graph.from(members[position]);
            let arcs = arcs.filter(|&(_, head)| components.containing(head) == component);
            arcs.map(|(arc, head)| (arc, positions[head] as usize))
        };
        let arcs = || (0..members.len()).flat_map(|tail| inner(tail).map(move |arc| (tail, arc)));
        let cycle = match arcs().find(|&(_, (arc, _))| is_top(arc)) {
            Some((tail, (arc, head))) => {
                Some(graph.cycle_through(arc, members[tail], members[head]))
            }
            None if arcs().all(|(_, (arc, _))| weights[arc] <= W::ZERO) => None,
            None => bellman_ford(&mut local, inner, |sum, arc| sum.plus(&weights[arc]), &budget)?,
        };
        if let Some(cycle) = cycle {
            cycles.push(cycle);
            arcs().for_each(|(_, (arc, _))| weights[arc] = W::ZERO);
            local.fill(W::ZERO);
        }

        let needed = members.iter().zip(&local).map(|(&node, local)| potentials[node].minus(local));
        let lift = needed.fold(W::ZERO, W::max);
        members.iter().zip(&local).for_each(|(&node, local)| potentials[node] = local.plus(&lift));
        for &tail in &members {
            for (arc, head) in graph.from(tail) {
                let reached = potentials[tail].plus(&weights[arc]);
                if reached > potentials[head] {
                    potentials[head] = reached;
                }
            }
        }
    }
    for tail in 0..graph.node_count() {
        for (arc, head) in graph.from(tail) {
            weights[arc] = potentials[head].minus(&potentials[tail]).minus(&weights[arc]);
        }
    }
    Ok((potentials, cycles))
}

/// A sum of slacks, with a rank for the radix heap.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Distance<W>(Reverse<W>);

impl<W: Whole> Label for Distance<W> {
    #[inline]
    fn unreached() -> Self {
        Self(Reverse::unreached())
    }

    /// The length of the number in bits, and then its leading bits, as in a float.
    #[inline]
    fn rank(&self) -> Option<u64> {
        let size = self.0.0.to_wide()?.max(0) as u128 + 1;
        Some(u64::from(size.ilog2()) << 56 | (size << size.leading_zeros() << 1 >> 72) as u64)
    }
}
