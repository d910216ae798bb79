//! Karp's formula for the greatest cycle mean, in O(n·m) time and O(n + m) memory.
//!
//! Karp, "A characterization of the minimum cycle mean in a digraph": with Dₖ(u) the heaviest walk
//! of k arcs from u, the mean is the greatest over u of the least (Dₙ(u) − Dₖ(u)) / (n − k). Running
//! the recurrence twice, first for Dₙ, spares the n² table. A dense graph can afford the table, and
//! goes to `karp_dense`. The cycle comes from the arcs on which the potentials are tight,
//! since the one that the table suggests can be wrong.

use ndarray::Array2;

use super::component::{Component, Ratio, Solution};
use super::karp_dense::{NO_ARC, greatest_mean};
use super::potentials::relax;
use crate::cycles::Adjacency;
use crate::number::Whole;
use crate::{Budget, Exhausted, Rational};

/// A graph is dense from one arc for this many entries of its matrix.
const ENTRIES_PER_ARC: usize = 8;
const LEAST_DENSE_ORDER: usize = 32;

/// Every transit of `component` is 1.
pub(in crate::cycles) fn solve<W: Whole>(
    component: &Component<W>,
    budget: &Budget,
) -> Result<Solution<W>, Exhausted> {
    let n = component.node_count();
    let is_dense = n >= LEAST_DENSE_ORDER && n <= component.arcs.len() * ENTRIES_PER_ARC / n;
    let mean = match is_dense.then(|| as_matrix(component)).flatten() {
        Some(weights) => greatest_mean(weights.view(), budget)?,
        None => None,
    };
    let ratio = match mean {
        Some(mean) => {
            Ratio { weight: W::narrow(&mean.numerator()), transit: W::narrow(&mean.denominator()) }
        }
        None => by_two_runs(component, budget)?,
    };
    prove(component, ratio, budget)
}

/// `None` if a weight is too large for it.
fn as_matrix<W: Whole>(component: &Component<W>) -> Option<Array2<i64>> {
    let n = component.node_count();
    let mut matrix = Array2::from_elem((n, n), NO_ARC);
    for (node, mut row) in matrix.rows_mut().into_iter().enumerate() {
        for arc in &component.arcs[component.leaving(node)] {
            let entry = &mut row[arc.head as usize];
            *entry = arc
                .weight
                .widen()
                .to_integer::<i64>()
                .filter(|&weight| weight != NO_ARC)?
                .max(*entry);
        }
    }
    Some(matrix)
}

/// For each node, the least (Dₙ − Dₖ) / (n − k) so far.
struct Means<W> {
    longest: Vec<W>,
    least: Vec<Ratio<W>>,
}

impl<W: Whole> Means<W> {
    /// Starts from D₀, which is 0.
    fn new(longest: Vec<W>) -> Self {
        let transit = W::narrow(&longest.len().into());
        let least = longest
            .iter()
            .map(|long| Ratio { weight: long.clone(), transit: transit.clone() })
            .collect();
        Self { longest, least }
    }

    fn take(&mut self, k: usize, shorter: impl Iterator<Item = W>) {
        let transit = W::narrow(&Rational::from(self.longest.len() - k));
        for ((long, short), least) in self.longest.iter().zip(shorter).zip(&mut self.least) {
            let mean = Ratio { weight: long.minus(&short), transit: transit.clone() };
            if mean.is_below(least) {
                *least = mean;
            }
        }
    }

    fn greatest(self) -> Ratio<W> {
        self.least
            .into_iter()
            .reduce(|a, b| if a.is_below(&b) { b } else { a })
            .expect("a part has nodes")
    }
}

fn by_two_runs<W: Whole>(component: &Component<W>, budget: &Budget) -> Result<Ratio<W>, Exhausted> {
    let mut means = Means::new(walks(component, budget, |_, _| {})?);
    walks(component, budget, |k, shorter| means.take(k, shorter.iter().cloned()))?;
    Ok(means.greatest())
}

/// Shows `visit` the vectors D₀ to Dₙ₋₁, and returns Dₙ.
fn walks<W: Whole>(
    component: &Component<W>,
    budget: &Budget,
    mut visit: impl FnMut(usize, &[W]),
) -> Result<Vec<W>, Exhausted> {
    let n = component.node_count();
    let (mut current, mut longer) = (vec![W::ZERO; n], vec![W::ZERO; n]);
    for k in 0..n {
        budget.check_time()?;
        visit(k, &current);
        for (node, heaviest) in longer.iter_mut().enumerate() {
            W::tick()?;
            let walks = component.arcs[component.leaving(node)]
                .iter()
                .map(|arc| arc.weight.plus(&current[arc.head as usize]));
            *heaviest = walks.max().expect("in a component each node has an arc");
        }
        std::mem::swap(&mut current, &mut longer);
    }
    Ok(current)
}

/// The potentials and a cycle for a ratio that is known to be the greatest.
fn prove<W: Whole>(
    component: &Component<W>,
    ratio: Ratio<W>,
    budget: &Budget,
) -> Result<Solution<W>, Exhausted> {
    let n = component.node_count();
    let mut potentials = vec![W::ZERO; n];
    let better = relax(component, &ratio, &mut potentials, budget)?;
    assert!(better.is_none(), "no cycle exceeds Karp's mean");
    let tight: Vec<(usize, usize)> = (0..n)
        .flat_map(|tail| component.leaving(tail).map(move |arc| (tail, arc)))
        .filter(|&(tail, arc)| {
            potentials[tail].plus(&ratio.reduced(&component.arcs[arc]))
                == potentials[component.arcs[arc].head as usize]
        })
        .collect();
    let graph = Adjacency::new(
        n,
        tight.iter().map(|&(tail, arc)| (tail, component.arcs[arc].head as usize)),
    );
    let cycle = graph
        .any_cycle()
        .expect("a cycle attains Karp's mean")
        .into_iter()
        .map(|arc| tight[arc].1)
        .collect();
    Ok(Solution { ratio, cycle, proof: Ok(potentials) })
}
