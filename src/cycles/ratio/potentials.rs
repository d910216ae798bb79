//! The potentials that prove a cycle ratio λ: π(head) ≥ π(tail) + weight − λ·transit on every arc.

use std::collections::VecDeque;

use super::component::{Component, Ratio};
use crate::cycles::bellman_ford;
use crate::number::Whole;
use crate::{Budget, Exhausted};

/// Raises `potentials` to the least values with π(head) ≥ π(tail) + reduced weight on every arc.
/// Returns instead a cycle of positive reduced weight, if there is one.
pub(in crate::cycles) fn relax<W: Whole>(
    component: &Component<W>,
    ratio: &Ratio<W>,
    potentials: &mut [W],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Exhausted> {
    let leaving =
        |tail: usize| component.leaving(tail).map(|arc| (arc, component.arcs[arc].head as usize));
    bellman_ford(
        potentials,
        leaving,
        |value, arc| value.plus(&ratio.reduced(&component.arcs[arc])),
        budget,
    )
}

/// The least potentials from 0 up, if a few visits of each node find them. It keeps no tree, so it is
/// several times as quick as [`relax`] at a ratio that no cycle beats, and gives up at any other.
pub(super) fn from_zero<W: Whole>(component: &Component<W>, ratio: &Ratio<W>) -> Option<Vec<W>> {
    const VISITS: usize = 4;
    let n = component.node_count();
    let (mut potentials, mut is_queued) = (vec![W::ZERO; n], vec![true; n]);
    let mut queue: VecDeque<u32> = (0..n as u32).collect();
    // No potential grows by more than a simple path can add, for which the numbers have room.
    let mut depths = vec![0_u32; n];
    for _ in 0..VISITS * n {
        let Some(tail) = queue.pop_front().map(|node| node as usize) else {
            return Some(potentials);
        };
        W::tick().ok()?;
        is_queued[tail] = false;
        let (potential, depth) = (potentials[tail].clone(), depths[tail] + 1);
        for arc in &component.arcs[component.leaving(tail)] {
            let (head, value) = (arc.head as usize, potential.plus(&ratio.reduced(arc)));
            if value > W::ZERO && value > potentials[head] {
                (potentials[head], depths[head]) =
                    (value, Some(depth).filter(|&depth| depth < n as u32)?);
                if !std::mem::replace(&mut is_queued[head], true) {
                    queue.push_back(arc.head);
                }
            }
        }
    }
    None
}
