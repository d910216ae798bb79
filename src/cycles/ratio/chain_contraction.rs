//! Contracts chains before a cycle ratio is solved, in O(n + m).
//!
//! A node with one outgoing arc has no choice of policy. So each arc of a *fork*, a node with several,
//! is extended to the next fork, adding up weights and transits. That keeps every cycle and its ratio.

use super::component::{Component, OutArc, Solution};
use crate::Exhausted;
use crate::number::Whole;

/// Smaller components are solved as they are.
const LEAST_NODES: usize = 1000;

const UNKNOWN: u32 = u32::MAX;

pub(in crate::cycles) struct Chains<'a, W> {
    whole: &'a Component<W>,
    /// An arc runs on to the next node that has a choice. Its id is its position in the whole.
    pub(super) contracted: Component<W>,
    /// The nodes of `contracted`, and the others, each after its successor.
    forks: Vec<u32>,
    chain_nodes: Vec<u32>,
}

impl<'a, W: Whole> Chains<'a, W> {
    /// `None` unless that at least halves the nodes.
    pub(in crate::cycles) fn of(whole: &'a Component<W>) -> Result<Option<Self>, Exhausted> {
        let n = whole.node_count();
        let is_fork = |node: usize| node == 0 || whole.leaving(node).len() > 1;
        if n < LEAST_NODES || (0..n).filter(|&node| is_fork(node)).count() > n / 2 {
            return Ok(None);
        }
        // For each node, the fork that it comes to and the sums on the way.
        let forks: Vec<u32> = (0..n as u32).filter(|&node| is_fork(node as usize)).collect();
        let mut to_fork = vec![(UNKNOWN, W::ZERO, W::ZERO); n];
        forks.iter().zip(0..).for_each(|(&fork, position)| to_fork[fork as usize].0 = position);
        let onward = |to_fork: &[(u32, W, W)], arc: usize| {
            let OutArc { head, weight, transit, .. } = &whole.arcs[arc];
            let rest = &to_fork[*head as usize];
            (rest.0, rest.1.plus(weight), rest.2.plus(transit))
        };
        let (mut chain_nodes, mut path) = (Vec::with_capacity(n - forks.len()), Vec::new());
        for mut node in (0..n).rev() {
            while to_fork[node].0 == UNKNOWN {
                path.push(node);
                node = whole.arcs[whole.leaving(node).start].head as usize;
            }
            while let Some(node) = path.pop() {
                W::tick()?;
                to_fork[node] = onward(&to_fork, whole.leaving(node).start);
                chain_nodes.push(node as u32);
            }
        }
        let mut contracted = Component { starts: vec![0], arcs: Vec::new() };
        for &fork in &forks {
            for arc in whole.leaving(fork as usize) {
                let (head, weight, transit) = onward(&to_fork, arc);
                contracted.arcs.push(OutArc { head, id: arc as u32, weight, transit });
            }
            contracted.starts.push(contracted.arcs.len() as u32);
        }
        Ok(Some(Self { whole, contracted, forks, chain_nodes }))
    }

    /// Expands a solution of the contracted component to the whole one.
    pub(super) fn restore(&self, solution: Solution<W>) -> Result<Solution<W>, Exhausted> {
        let Solution { ratio, cycle, proof } = solution;
        let only_arc = |node: u32| self.whole.leaving(node as usize).start;
        let expand = |cycle: Vec<usize>| {
            let chain = |arc: usize| {
                let (first, end) = (
                    &self.contracted.arcs[arc],
                    self.forks[self.contracted.arcs[arc].head as usize],
                );
                let next = move |&position: &usize| {
                    Some(self.whole.arcs[position].head).filter(|&head| head != end).map(only_arc)
                };
                std::iter::successors(Some(first.id as usize), next)
            };
            cycle.into_iter().flat_map(chain).collect()
        };
        let extend = |of_forks: Vec<W>| {
            let mut potentials = vec![W::ZERO; self.whole.node_count()];
            self.forks
                .iter()
                .zip(of_forks)
                .for_each(|(&fork, potential)| potentials[fork as usize] = potential);
            for &node in &self.chain_nodes {
                W::tick()?;
                let arc = &self.whole.arcs[only_arc(node)];
                potentials[node as usize] =
                    potentials[arc.head as usize].minus(&ratio.reduced(arc));
            }
            Ok(potentials)
        };
        let proof = match proof {
            Ok(of_forks) => Ok(extend(of_forks)?),
            Err(unbounded) => Err(expand(unbounded)),
        };
        Ok(Solution { cycle: expand(cycle), proof, ratio })
    }
}
