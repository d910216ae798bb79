//! Howard's policy iteration for the greatest cycle ratio.
//!
//! After Cochet-Terrasson, Cohen, Gaubert, McGettrick and Quadrat, "Numerical computation of
//! spectral elements in max-plus algebra", with one ratio λ for the whole component. Each node
//! picks an arc. The best cycle of that policy raises λ, every cycle is cut at one node, and the
//! forest that remains gives the potentials. A sweep then moves nodes to strictly better arcs.
//!
//! It ends because, while λ stays, potentials only fall, and a cycle that such moves close has
//! positive reduced weight, so it raises λ. That needs no sign of the transits. Once few nodes
//! move, a sweep over all arcs is a waste, and the queue of [`relax`] finishes the proof.

use super::candidate_arcs::candidate_subgraph;
use super::chain_contraction::Chains;
use super::component::{Component, Ratio, Solution};
use super::potentials::{from_zero, relax};
use crate::kernel::memory::pages;
use crate::number::Whole;
use crate::{Budget, Exhausted};

/// The successor of a node at which a cycle was cut.
const ROOT: u32 = u32::MAX;
/// Sweeps that may pass without a better cycle before the queue takes over.
const PATIENCE: u32 = 6;
/// Tries to prove a candidate cycle, before the iteration runs on all arcs.
const PROOFS: usize = 6;
/// Rounds that sweep one way only. Later ones sweep both ways, since on long circuits λ would
/// otherwise rise by one detour a round.
const ONE_WAY_ROUNDS: u64 = 16;

/// The least ratio from `floor` up at which no cycle has positive reduced weight.
pub(in crate::cycles) fn solve<W: Whole>(
    component: &Component<W>,
    floor: Ratio<W>,
    priority: Option<&dyn Fn(usize) -> f64>,
    budget: &Budget,
) -> Result<Solution<W>, Exhausted> {
    if priority.is_none() {
        if let Some(chains) = Chains::of(component)? {
            return chains.restore(solve(&chains.contracted, floor, None, budget)?);
        } else if let Some(candidates) = candidate_subgraph(component) {
            let Solution { ratio, cycle, .. } =
                iterate(&candidates, (floor, Vec::new()), None, budget)?;
            let cycle = cycle.into_iter().map(|arc| candidates.arcs[arc].id as usize).collect();
            return from_candidate(component, (ratio, cycle), budget);
        }
    }
    iterate(component, (floor, Vec::new()), priority, budget)
}

/// From a cycle that is likely the best. It is proved, or replaced by one that the proof runs into.
fn from_candidate<W: Whole>(
    component: &Component<W>,
    (mut ratio, mut cycle): (Ratio<W>, Vec<usize>),
    budget: &Budget,
) -> Result<Solution<W>, Exhausted> {
    for _ in 0..PROOFS {
        budget.check_time()?;
        match from_zero(component, &ratio) {
            Some(Ok(potentials)) => return Ok(Solution { ratio, cycle, proof: Ok(potentials) }),
            Some(Err(better)) => {
                let total = component.total(&better)?;
                if total.transit <= W::ZERO {
                    break;
                }
                (ratio, cycle) = (total, better);
            }
            None => break,
        }
    }
    iterate(component, (ratio, cycle), None, budget)
}

/// From a ratio and its cycle, if it has one. Each node has an arc.
fn iterate<W: Whole>(
    component: &Component<W>,
    (ratio, cycle): (Ratio<W>, Vec<usize>),
    priority: Option<&dyn Fn(usize) -> f64>,
    budget: &Budget,
) -> Result<Solution<W>, Exhausted> {
    let n = component.node_count();
    let mut state = State {
        component,
        ratio,
        cycle,
        next: vec![ROOT; n],
        choice: pages::with_room(n),
        potentials: pages::filled(n, W::ZERO),
        order: vec![0; n + 1],
        in_degrees: vec![0; n],
    };
    state.choose_greedily(priority);
    state.follow(&state.cycle.clone());
    let (mut idle, mut rounds) = (0, 0);
    loop {
        budget.check_time()?;
        match state.evaluate()? {
            Ok(raised) => idle = if raised { 0 } else { idle + 1 },
            Err(unbounded) => {
                return Ok(Solution {
                    ratio: state.ratio,
                    cycle: state.cycle,
                    proof: Err(unbounded),
                });
            }
        }
        rounds += 1;
        let (is_two_way, mut moved) = (rounds > ONE_WAY_ROUNDS, 0);
        if is_two_way || rounds % 2 == 1 {
            moved += state.improve(0..n)?;
        }
        if is_two_way || rounds % 2 == 0 {
            moved += state.improve((0..n).rev())?;
        }
        if moved > 0 && idle < PATIENCE && (idle == 0 || moved > n / 64) {
            continue;
        }
        let better = if moved == 0 {
            None
        } else {
            relax(component, &state.ratio, &mut state.potentials, budget)?
        };
        let Some(better) = better else {
            return Ok(Solution {
                ratio: state.ratio,
                cycle: state.cycle,
                proof: Ok(state.potentials),
            });
        };
        state.follow(&better);
    }
}

/// A copy of the chosen arc, which spares the evaluation a cache miss per node.
struct Choice<W> {
    arc: u32,
    weight: W,
    transit: W,
}

struct State<'a, W> {
    component: &'a Component<W>,
    ratio: Ratio<W>,
    cycle: Vec<usize>,
    next: Vec<u32>,
    choice: Vec<Choice<W>>,
    potentials: Vec<W>,
    /// The nodes, each before its successor; one spare slot takes the branch-free writes.
    order: Vec<u32>,
    in_degrees: Vec<u32>,
}

impl<W: Whole> State<'_, W> {
    /// Each node starts on its arc of the greatest priority, or else of the greatest weight / transit.
    fn choose_greedily(&mut self, priority: Option<&dyn Fn(usize) -> f64>) {
        let arcs = &self.component.arcs;
        for node in 0..self.next.len() {
            let greater_ratio = |best: usize, arc: usize| {
                let (a, b) = (&arcs[arc], &arcs[best]);
                let order = a.weight.times(&b.transit).cmp(&b.weight.times(&a.transit));
                if order.then_with(|| b.transit.cmp(&a.transit)).is_gt() { arc } else { best }
            };
            let best = match priority {
                None => self.component.leaving(node).reduce(greater_ratio),
                Some(priority) => {
                    let ranked = self
                        .component
                        .leaving(node)
                        .map(|arc| (arc, priority(arcs[arc].id as usize)));
                    ranked.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(arc, _)| arc)
                }
            };
            self.choice.push(Choice { arc: 0, weight: W::ZERO, transit: W::ZERO });
            self.choose(node, best.expect("in a component each node has an arc"));
        }
    }

    fn follow(&mut self, cycle: &[usize]) {
        for (&before, &arc) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            self.choose(self.component.arcs[before].head as usize, arc);
        }
    }

    #[inline]
    fn choose(&mut self, node: usize, arc: usize) {
        let out = &self.component.arcs[arc];
        self.next[node] = out.head;
        self.choice[node] =
            Choice { arc: arc as u32, weight: out.weight.clone(), transit: out.transit.clone() };
    }

    /// Takes the best cycle, cuts them all, and sets the potentials. Tells whether λ rose, or gives a
    /// cycle that no λ bounds.
    fn evaluate(&mut self) -> Result<Result<bool, Vec<usize>>, Exhausted> {
        let n = self.next.len();
        let mut ordered = self.order_trees();
        let mut raised = false;
        let mut cycle: Vec<usize> = Vec::new();
        for root in 0..n {
            if self.in_degrees[root] == 0 {
                continue;
            }
            cycle.clear();
            let mut node = root;
            while self.in_degrees[node] != 0 {
                cycle.push(self.choice[node].arc as usize);
                self.in_degrees[node] = 0;
                node = self.next[node] as usize;
                self.order[ordered] = node as u32;
                ordered += 1;
            }
            self.next[root] = ROOT;
            let total = self.component.total(&cycle)?;
            if self.ratio.is_below(&total) {
                if total.transit <= W::ZERO {
                    return Ok(Err(cycle));
                }
                std::mem::swap(&mut self.cycle, &mut cycle);
                (self.ratio, raised) = (total, true);
            }
        }
        for &node in self.order[..n].iter().rev() {
            W::tick()?;
            let (node, choice) = (node as usize, &self.choice[node as usize]);
            self.potentials[node] = match self.next[node] {
                ROOT => W::ZERO,
                next => self.potentials[next as usize]
                    .minus(&self.ratio.excess(&choice.weight, &choice.transit)),
            };
        }
        Ok(Ok(raised))
    }

    /// Peels the policy from its leaves and returns how many nodes that ordered. The others lie on
    /// cycles. Unlike following paths, this lets the memory fetch many nodes at once. A first sweep
    /// takes all that it can in the order of memory, which is nearly all where arcs lead forward.
    fn order_trees(&mut self) -> usize {
        for &next in self.next.iter().filter(|&&next| next != ROOT) {
            self.in_degrees[next as usize] += 1;
        }
        let mut end = 0;
        for (node, &next) in self.next.iter().enumerate() {
            // A node that must wait gets an extra 1 until the next sweep, to tell it from those taken.
            let is_leaf = self.in_degrees[node] == 0;
            self.in_degrees[node] += u32::from(!is_leaf);
            self.order[end] = node as u32;
            end += usize::from(is_leaf);
            if next != ROOT {
                self.in_degrees[next as usize] -= u32::from(is_leaf);
            }
        }
        let mut done = end;
        for (node, in_degrees) in self.in_degrees.iter_mut().enumerate() {
            self.order[end] = node as u32;
            end += usize::from(*in_degrees == 1);
            *in_degrees = in_degrees.saturating_sub(1);
        }
        while done < end {
            let next = self.next[self.order[done] as usize];
            done += 1;
            if next != ROOT {
                self.in_degrees[next as usize] -= 1;
                self.order[end] = next;
                end += usize::from(self.in_degrees[next as usize] == 0);
            }
        }
        end
    }

    /// One Gauss–Seidel sweep; returns how many nodes found a lower potential.
    fn improve(&mut self, nodes: impl Iterator<Item = usize>) -> Result<usize, Exhausted> {
        let mut moved = 0;
        for node in nodes {
            let mut least = self.potentials[node].clone();
            let mut best = usize::MAX;
            let range = self.component.leaving(node);
            for (arc, out) in range.clone().zip(&self.component.arcs[range]) {
                W::tick()?;
                let value = self.potentials[out.head as usize].minus(&self.ratio.reduced(out));
                if value < least {
                    (least, best) = (value, arc);
                }
            }
            if best != usize::MAX {
                self.potentials[node] = least;
                self.choose(node, best);
                moved += 1;
            }
        }
        Ok(moved)
    }
}
