//! The critical graph: the arcs that lie on a circuit of their class's greatest mean.
//!
//! Its components are the strong components, with at least one arc, of the arcs on which the
//! potentials are tight. A breadth-first search of each gives its cyclicity. O(n + m), plus sorting.

use crate::cycles::{Adjacency, Classes, Components, Digraph, Query};
use crate::{Carrier, Rational};

/// A strong component of a critical graph.
///
/// ```
/// use dioid::{Matrix, MaxPlus, matrix};
/// let a: Matrix<MaxPlus<f64>> = matrix![1, 5; 2, 3];
/// assert_eq!(a.spectrum()?.critical_components().next().unwrap().cyclicity(), 2);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CriticalComponent {
    pub(super) class: usize,
    pub(in crate::matrix) nodes: Vec<usize>,
    arcs: Vec<(usize, usize)>,
    cyclicity: usize,
}

impl CriticalComponent {
    /// Its indices, ascending.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// Its arcs as (from, to); that is the entry (to, from).
    pub fn arcs(&self) -> &[(usize, usize)] {
        &self.arcs
    }

    /// The gcd of the lengths of its circuits.
    pub fn cyclicity(&self) -> usize {
        self.cyclicity
    }
}

/// A circuit is critical exactly when the potentials are tight on all its arcs. O(n + m).
pub(in crate::matrix) fn components<W: Carrier>(
    graph: &Digraph<W>,
    query: &Query,
    classes: &Classes,
    means: &[Rational],
) -> Vec<CriticalComponent> {
    let class_of = |node: usize| classes.components.containing(node);
    let tight = graph.arcs().filter(|arc| {
        classes.components.same(arc.from, arc.to)
            && &classes.potentials[arc.from] + query.reduced_weight(arc, &means[class_of(arc.to)])
                == classes.potentials[arc.to]
    });
    let tight: Vec<(usize, usize)> = tight.map(|arc| (arc.from, arc.to)).collect();
    let adjacency = Adjacency::new(graph.node_count(), tight.into_iter());
    let parts = Components::of(&adjacency);

    // The gcd of the circuits' lengths is that of depth(tail) + 1 − depth(head) over all arcs.
    let mut depths: Vec<Option<usize>> = vec![None; graph.node_count()];
    let mut found = Vec::new();
    for part in 0..parts.count() {
        let mut queue: Vec<usize> = parts.members(part).take(1).collect();
        let (mut arcs, mut cyclicity, mut done) = (Vec::new(), 0, 0);
        while let Some(&node) = queue.get(done) {
            done += 1;
            let next_depth = *depths[node].get_or_insert(0) + 1;
            for (_, head) in adjacency.from(node).filter(|&(_, head)| parts.same(node, head)) {
                arcs.push((node, head));
                let depth = depths[head].get_or_insert_with(|| {
                    queue.push(head);
                    next_depth
                });
                cyclicity = num_integer::gcd(cyclicity, next_depth - *depth);
            }
        }
        if !arcs.is_empty() {
            arcs.sort_by(Ord::cmp);
            found.push(CriticalComponent {
                class: class_of(queue[0]),
                nodes: parts.members(part).collect(),
                arcs,
                cyclicity,
            });
        }
    }
    found.sort_by_key(|part| part.nodes[0]);
    found
}
