//! A heuristic start for Howard's algorithm: the few arcs on which a critical cycle most likely lies.
//!
//! On a large component without locality, each round misses the cache at every node, and many rounds
//! are needed. So each arc is scored, in floats and in O(m) overall, by the heaviest walk that has
//! `STEPS` arcs before it and as many after it, and the best are kept. The result does not depend on
//! this choice: the cycle found among them is proved on the whole component, or else the search goes on.

use super::component::{Component, OutArc};
use crate::kernel::memory::pages;
use crate::number::Whole;
use crate::threads;

/// Smaller components stay in the cache.
const LEAST_NODES: usize = 30_000;

/// The length of the walks before and after an arc.
const STEPS: usize = 6;
/// About one arc in so many is kept.
const KEPT: usize = 14;

/// One arc in so many is sampled.
const SAMPLE: usize = 101;

/// Its ids are the arcs' positions in `whole`, and each node has an arc. `None` if the component is
/// small, has unequal transits, or has mostly short arcs, along which Howard's sweeps are quick.
pub(in crate::cycles) fn candidate_subgraph<W: Whole>(
    whole: &Component<W>,
) -> Option<Component<W>> {
    let (n, transit) = (whole.node_count(), &whole.arcs[0].transit);
    if n < LEAST_NODES || whole.arcs.len() < 2 * n || *transit <= W::ZERO {
        return None;
    }
    let sampled =
        || (0..n).step_by(SAMPLE).flat_map(|tail| whole.leaving(tail).map(move |arc| (tail, arc)));
    let is_long =
        |&(tail, arc): &(usize, usize)| tail.abs_diff(whole.arcs[arc].head as usize) > n / 16;
    if sampled().filter(is_long).count() < sampled().count() / 3
        || sampled().any(|(_, arc)| whole.arcs[arc].transit != *transit)
    {
        return None;
    }
    let base = &whole.arcs[0].weight;
    let mut arcs = pages::with_room(whole.arcs.len());
    arcs.extend(whole.arcs.iter().map(|arc| (arc.head, arc.weight.minus(base).approximate())));
    Some(restricted(whole, on_heavy_walks(&whole.starts, &arcs)))
        .filter(|component| !component.arcs.is_empty())
}

/// The kept arcs as (tail, head, position), sorted by tail. Each has a kept arc before and after it.
fn on_heavy_walks(starts: &[u32], arcs: &[(u32, f32)]) -> Vec<[u32; 3]> {
    let n = starts.len() - 1;
    let leaving = |tail: usize| starts[tail] as usize..starts[tail + 1] as usize;
    let greater = |a: f32, b: f32| if a > b { a } else { b };
    let walks = |step: &(dyn Fn(&[f32], &mut [f32]) + Sync)| {
        let (mut short, mut long) = (vec![0.0; n], vec![0.0; n]);
        for _ in 0..STEPS {
            long.fill(f32::MIN);
            step(&short, &mut long);
            std::mem::swap(&mut short, &mut long);
        }
        short
    };
    let into = |short: &[f32], long: &mut [f32]| {
        for (tail, walk) in short.iter().enumerate() {
            for &(head, weight) in &arcs[leaving(tail)] {
                long[head as usize] = greater(walk + weight, long[head as usize]);
            }
        }
    };
    let out_of = |short: &[f32], long: &mut [f32]| {
        for (tail, walk) in long.iter_mut().enumerate() {
            *walk = arcs[leaving(tail)]
                .iter()
                .map(|&(head, weight)| weight + short[head as usize])
                .fold(*walk, greater);
        }
    };
    let (before, after) = threads::join(|| walks(&into), || walks(&out_of));

    let score = |tail: usize, arc: usize| before[tail] + arcs[arc].1 + after[arcs[arc].0 as usize];
    let sampled =
        (0..n).step_by(SAMPLE).flat_map(|tail| leaving(tail).map(move |arc| score(tail, arc)));
    let mut scores: Vec<f32> = sampled.collect();
    let rank = scores.len() / KEPT;
    let least = *scores.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;
    let mut kept = Vec::new();
    for tail in 0..n {
        let heavy = leaving(tail).filter(|&arc| score(tail, arc) > least);
        kept.extend(heavy.map(|arc| [tail as u32, arcs[arc].0, arc as u32]));
    }
    trimmed(kept, n)
}

/// Removes arcs without a successor or a predecessor until none is left; empty if that takes too long.
fn trimmed(mut arcs: Vec<[u32; 3]>, nodes: usize) -> Vec<[u32; 3]> {
    const ROUNDS: usize = 64;
    let mut ends = vec![[false; 2]; nodes];
    for _ in 0..ROUNDS {
        ends.fill([false; 2]);
        for &[tail, head, _] in &arcs {
            (ends[tail as usize][0], ends[head as usize][1]) = (true, true);
        }
        let count = arcs.len();
        arcs.retain(|&[tail, head, _]| ends[tail as usize][1] && ends[head as usize][0]);
        if arcs.len() == count {
            return arcs;
        }
    }
    Vec::new()
}

fn restricted<W: Whole>(whole: &Component<W>, kept: Vec<[u32; 3]>) -> Component<W> {
    let (mut positions, mut starts) = (vec![0; whole.node_count()], vec![0]);
    for out_arcs in kept.chunk_by(|a, b| a[0] == b[0]) {
        positions[out_arcs[0][0] as usize] = starts.len() as u32 - 1;
        starts.push(starts[starts.len() - 1] + out_arcs.len() as u32);
    }
    let arc = |&[_, head, id]: &[u32; 3]| {
        let OutArc { weight, transit, .. } = &whole.arcs[id as usize];
        OutArc {
            head: positions[head as usize],
            id,
            weight: weight.clone(),
            transit: transit.clone(),
        }
    };
    Component { starts, arcs: kept.iter().map(arc).collect() }
}
