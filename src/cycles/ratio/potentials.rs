//! The potentials that prove a cycle ratio λ: π(head) ≥ π(tail) + weight − λ·transit on every arc.

use std::collections::{HashMap, VecDeque};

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

/// The least potentials from 0 up, or a cycle that beats the ratio, if a few visits of each node find
/// either. It takes no tree apart, so it is several times as quick as [`relax`] near the greatest ratio.
pub(super) fn from_zero<W: Whole>(
    component: &Component<W>,
    ratio: &Ratio<W>,
) -> Option<Result<Vec<W>, Vec<usize>>> {
    const VISITS: usize = 4;
    const VISITS_PER_LOOK: usize = 1 << 14;
    let n = component.node_count();
    let (mut potentials, mut is_queued) = (vec![W::ZERO; n], vec![true; n]);
    let mut queue: VecDeque<u32> = (0..n as u32).collect();
    let mut raised_by = vec![Raise::default(); n];
    for visit in 0..VISITS * n {
        let Some(tail) = queue.pop_front().map(|node| node as usize) else {
            return Some(Ok(potentials));
        };
        W::tick().ok()?;
        if visit % VISITS_PER_LOOK == 0
            && visit >= n
            && let Some(cycle) = cycle_before(tail, &raised_by)
        {
            return Some(Err(cycle));
        }
        is_queued[tail] = false;
        let (potential, depth) = (potentials[tail].clone(), raised_by[tail].depth + 1);
        let arcs = component.leaving(tail);
        for (arc, out) in arcs.clone().zip(&component.arcs[arcs]) {
            let (head, value) = (out.head as usize, potential.plus(&ratio.reduced(out)));
            if value > W::ZERO && value > potentials[head] {
                // No potential grows by more than a simple path can add, for which the numbers have room.
                let depth = Some(depth).filter(|&depth| depth < n as u32)?;
                (potentials[head], raised_by[head]) =
                    (value, Raise { tail: tail as u32, arc: arc as u32, depth });
                if !std::mem::replace(&mut is_queued[head], true) {
                    queue.push_back(out.head);
                }
            }
        }
    }
    None
}

/// The last arc of the walk that gave a node its potential, and the length of that walk.
#[derive(Clone, Copy, Default)]
struct Raise {
    tail: u32,
    arc: u32,
    depth: u32,
}

/// The cycle that those arcs lead back into, which has positive reduced weight.
fn cycle_before(mut node: usize, raised_by: &[Raise]) -> Option<Vec<usize>> {
    let (mut arcs, mut met_after) = (Vec::new(), HashMap::new());
    loop {
        if let Some(count) = met_after.insert(node, arcs.len()) {
            return Some(arcs.drain(count..).rev().collect());
        }
        let raise = Some(raised_by[node]).filter(|raise| raise.depth > 0)?;
        arcs.push(raise.arc as usize);
        node = raise.tail as usize;
    }
}
