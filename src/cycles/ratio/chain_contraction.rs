//! A component in which most nodes have one way out, with those nodes passed over.

use super::component::{Found, Out, Part};
use crate::Exhausted;
use crate::number::Whole;

/// Smaller components are solved as they are.
const LEAST_NODES: usize = 1000;

const UNKNOWN: u32 = u32::MAX;

pub(in crate::cycles) struct Chains<'a, W> {
    whole: &'a Part<W>,
    /// An arc runs on to the next node that has a choice. Its id is its position in the whole.
    pub(super) short: Part<W>,
    /// The nodes of `short`, and the others, each after its successor.
    forks: Vec<u32>,
    links: Vec<u32>,
}

impl<'a, W: Whole> Chains<'a, W> {
    /// `None` unless that at least halves the nodes.
    pub(in crate::cycles) fn of(whole: &'a Part<W>) -> Result<Option<Self>, Exhausted> {
        let n = whole.node_count();
        let is_fork = |node: usize| node == 0 || whole.leaving(node).len() > 1;
        if n < LEAST_NODES || (0..n).filter(|&node| is_fork(node)).count() > n / 2 {
            return Ok(None);
        }
        // For each node, the fork that it comes to and the sums on the way.
        let forks: Vec<u32> = (0..n as u32).filter(|&node| is_fork(node as usize)).collect();
        let mut ways = vec![(UNKNOWN, W::ZERO, W::ZERO); n];
        forks.iter().zip(0..).for_each(|(&fork, position)| ways[fork as usize].0 = position);
        let onward = |ways: &[(u32, W, W)], arc: usize| {
            let Out { head, weight, transit, .. } = &whole.arcs[arc];
            let rest = &ways[*head as usize];
            (rest.0, rest.1.plus(weight), rest.2.plus(transit))
        };
        let (mut links, mut path) = (Vec::with_capacity(n - forks.len()), Vec::new());
        for mut node in (0..n).rev() {
            while ways[node].0 == UNKNOWN {
                path.push(node);
                node = whole.arcs[whole.leaving(node).start].head as usize;
            }
            while let Some(node) = path.pop() {
                W::tick()?;
                ways[node] = onward(&ways, whole.leaving(node).start);
                links.push(node as u32);
            }
        }
        let mut short = Part { starts: vec![0], arcs: Vec::new() };
        for &fork in &forks {
            for arc in whole.leaving(fork as usize) {
                let (head, weight, transit) = onward(&ways, arc);
                short.arcs.push(Out { head, id: arc as u32, weight, transit });
            }
            short.starts.push(short.arcs.len() as u32);
        }
        Ok(Some(Self { whole, short, forks, links }))
    }

    /// What was `found` in the short part, for the whole.
    pub(super) fn restore(&self, found: Found<W>) -> Result<Found<W>, Exhausted> {
        let Found { ratio, cycle, proof } = found;
        let only_arc = |node: u32| self.whole.leaving(node as usize).start;
        let in_full = |cycle: Vec<usize>| {
            let stretch = |arc: usize| {
                let (first, end) =
                    (&self.short.arcs[arc], self.forks[self.short.arcs[arc].head as usize]);
                let next = move |&own: &usize| {
                    Some(self.whole.arcs[own].head).filter(|&head| head != end).map(only_arc)
                };
                std::iter::successors(Some(first.id as usize), next)
            };
            cycle.into_iter().flat_map(stretch).collect()
        };
        let spread = |of_forks: Vec<W>| {
            let mut potentials = vec![W::ZERO; self.whole.node_count()];
            self.forks
                .iter()
                .zip(of_forks)
                .for_each(|(&fork, own)| potentials[fork as usize] = own);
            for &node in &self.links {
                W::tick()?;
                let arc = &self.whole.arcs[only_arc(node)];
                potentials[node as usize] =
                    potentials[arc.head as usize].minus(&ratio.reduced(arc));
            }
            Ok(potentials)
        };
        let proof = match proof {
            Ok(of_forks) => Ok(spread(of_forks)?),
            Err(unbounded) => Err(in_full(unbounded)),
        };
        Ok(Found { cycle: in_full(cycle), proof, ratio })
    }
}
