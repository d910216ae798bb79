//! Longest paths from many sources at once: the least x ≥ b with x(head) ≥ x(tail) + weight on each arc.
//!
//! The strong components are taken in topological order. Inside each, the potentials make the reduced
//! weights non-positive, so Dijkstra's algorithm applies: O(m log n) in all.

use crate::Rational;
use crate::cycles::{Classes, Dijkstra};

impl Classes {
    /// Raises `values` to the least ones with value(to) ≥ value(from) + `gain`(arc) on every arc.
    ///
    /// A component in which `diverges` becomes +∞ once anything reaches it. In the others no gain
    /// exceeds the rise of the potentials, so Dijkstra's order applies: O(m log n). Gains between
    /// components may be infinite, and −∞ absorbs.
    pub(crate) fn longest_paths(
        &self,
        values: &mut [Rational],
        gain: impl Fn(usize) -> Rational,
        diverges: impl Fn(usize) -> bool,
    ) {
        let mut search = Dijkstra::new(values.len());
        for component in 0..self.components.count() {
            let members = self.components.members(component);
            if members.clone().all(|node| values[node] == Rational::NEG_INFINITY) {
                continue;
            }
            if diverges(component) || members.clone().any(|node| values[node] == Rational::INFINITY)
            {
                members.clone().for_each(|node| values[node] = Rational::INFINITY);
            }
            let label = |node: usize, value: &Rational| value - &self.potentials[node];
            for node in members.filter(|&node| values[node] > Rational::NEG_INFINITY) {
                search.relax(node, label(node, &values[node]));
            }
            while let Some((node, _)) = search.settle() {
                for (arc, head) in self.adjacency.from(node) {
                    let gain = gain(arc);
                    let value =
                        if gain == Rational::NEG_INFINITY { gain } else { &values[node] + gain };
                    if value > values[head] {
                        if self.components.containing(head) == component {
                            search.relax(head, label(head, &value));
                        }
                        values[head] = value;
                    }
                }
            }
        }
    }

    /// Each component's value, and −∞ for one without a cycle.
    pub(crate) fn values(&self) -> Vec<Rational> {
        let mut values = vec![Rational::NEG_INFINITY; self.components.count()];
        for (component, outcome) in &self.outcomes {
            values[*component] = outcome.value.clone();
        }
        values
    }

    /// For each component, the greatest of `values` over the components that reach it, itself included.
    pub(crate) fn greatest_upstream<T: Clone + Ord>(&self, mut values: Vec<T>) -> Vec<T> {
        for component in 0..values.len() {
            for later in self.successors(component) {
                if values[component] > values[later] {
                    values[later] = values[component].clone();
                }
            }
        }
        values
    }

    /// For each component, the greatest of `values` over the components that it reaches, itself included.
    pub(crate) fn greatest_downstream<T: Clone + Ord>(&self, mut values: Vec<T>) -> Vec<T> {
        for component in (0..values.len()).rev() {
            for later in self.successors(component) {
                if values[later] > values[component] {
                    values[component] = values[later].clone();
                }
            }
        }
        values
    }

    /// The component at the head of each arc that leaves a member.
    fn successors(&self, component: usize) -> impl Iterator<Item = usize> + '_ {
        let arcs = self.components.members(component).flat_map(|node| self.adjacency.from(node));
        arcs.map(|(_, head)| self.components.containing(head))
    }
}
