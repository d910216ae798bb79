//! The matrices of the counter equations of a canonical net.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, DVector};

use crate::routed::{Canonical, Filter, RoutedNet};
use crate::{Budget, MinPlus, Rational, Result, SparseMatrix};

/// Y(k) = ⊕ₗ Aₗ ⊗ Y(k−l) ⊕ Bₗ ⊗ Z(k−l) in min-plus, and Z(k) = H(Σₗ Pₗ Z(k−l) + Qₗ Y(k−l) + R).
///
/// Y counts the firings of the [joins](Self::joins) of the canonical net, and Z those of its
/// [other transitions](Self::singles); l is the duration of the transition that gives. A counter is 0
/// before time 0, and a row of Z without an input place is ∞ in R. Without k, and with the matrices
/// summed over l, these are the equations of the total firings.
///
/// ```
/// # use dioid::{Budget, Rational, net::*, routed::*};
/// let crane = PlaceSpec::new("crane").from("left").from("right").to("left").to("right").tokens(1);
/// let net = Net::builder().place(crane)?
///     .transition(TransitionSpec::new("left").duration(1))?
///     .transition(TransitionSpec::new("right").duration(1))?
///     .build()?;
/// let (routed, budget) = (RoutedNet::new(&net)?, Budget::default());
/// let equations = routed.counter_equations(&budget)?;
/// assert!(equations.durations().any(|duration| duration == 1));
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CounterEquations {
    canonical: Canonical,
    joins: Vec<usize>,
    singles: Vec<usize>,
    /// By the duration of the producer.
    entries: BTreeMap<usize, Vec<Entry>>,
    marking: DVector<Rational>,
    weights: Vec<u64>,
}

/// Whether the consumer is a join, whether the producer is one, row, column, and the tokens or the weight.
type Entry = (bool, bool, usize, usize, u64);

impl RoutedNet<'_> {
    /// The counter equations of the [canonical form](Self::canonical). Durations must be whole, and
    /// the square of the net's size counts against the budget, since P and Q are dense.
    ///
    /// # Errors
    /// If a duration is not whole, or the budget runs out.
    pub fn counter_equations(&self, budget: &Budget) -> Result<CounterEquations> {
        budget.run(|| {
            let (canonical, mut durations) = (self.canonical()?, self.whole_durations()?);
            let (net, inputs) = (canonical.net(), canonical.net().inputs());
            durations.resize(inputs.len(), 0);
            budget.check_size(inputs.len().saturating_mul(inputs.len()))?;
            let is_join = |transition: usize| inputs[transition].len() > 1;
            let (joins, singles): (Vec<usize>, Vec<usize>) =
                (0..inputs.len()).partition(|&transition| is_join(transition));
            let position = |transition: usize| {
                if is_join(transition) { &joins } else { &singles }
                    .partition_point(|&other| other < transition)
            };

            let mut entries: BTreeMap<usize, Vec<_>> = BTreeMap::new();
            for place in net.places() {
                for (to, from) in place.consumers().iter().flat_map(|to| {
                    place.producers().iter().map(move |from| (to.transition(), from))
                }) {
                    let (producer, value) = (
                        from.transition(),
                        if is_join(to) { place.tokens() } else { from.weight(0) },
                    );
                    entries.entry(durations[producer]).or_default().push((
                        is_join(to),
                        is_join(producer),
                        position(to),
                        position(producer),
                        value,
                    ));
                }
            }
            let tokens = |&single: &usize| {
                inputs[single]
                    .first()
                    .map_or(Rational::INFINITY, |&(place, _)| net.places()[place].tokens().into())
            };
            let marking = DVector::from_iterator(singles.len(), singles.iter().map(tokens));
            let weights = singles
                .iter()
                .map(|&single| inputs[single].first().map_or(1, |(_, weights)| weights[0]))
                .collect();
            Ok(CounterEquations { canonical, joins, singles, entries, marking, weights })
        })
    }
}

impl CounterEquations {
    /// The net that the indices refer to.
    pub fn canonical(&self) -> &Canonical {
        &self.canonical
    }

    /// The transitions with several input places, in the order of Y.
    pub fn joins(&self) -> &[usize] {
        &self.joins
    }

    /// The other transitions, in the order of Z.
    pub fn singles(&self) -> &[usize] {
        &self.singles
    }

    /// The durations l that have a matrix other than the zero, ascending.
    pub fn durations(&self) -> impl Iterator<Item = usize> + '_ {
        self.entries.keys().copied()
    }

    fn part(
        &self,
        duration: usize,
        into_join: bool,
        from_join: bool,
    ) -> (usize, impl Iterator<Item = (usize, usize, Rational)>) {
        let selected = self
            .entries
            .get(&duration)
            .into_iter()
            .flatten()
            .filter(move |entry| (entry.0, entry.1) == (into_join, from_join));
        (
            if from_join { self.joins.len() } else { self.singles.len() },
            selected.map(|&(_, _, row, column, value)| (row, column, value.into())),
        )
    }

    fn markings(&self, duration: usize, from_join: bool) -> SparseMatrix<MinPlus<Rational>> {
        let (columns, entries) = self.part(duration, true, from_join);
        let entries = entries.map(|(row, column, tokens)| (row, column, MinPlus::new(tokens)));
        SparseMatrix::from_triplets(self.joins.len(), columns, entries)
            .expect("the positions are those of the lists")
    }

    fn flows(&self, duration: usize, from_join: bool) -> DMatrix<Rational> {
        let (columns, entries) = self.part(duration, false, from_join);
        let mut matrix = DMatrix::zeros(self.singles.len(), columns);
        entries.for_each(|(row, column, weight)| matrix[(row, column)] += weight);
        matrix
    }

    /// Aₗ: the tokens between two joins.
    pub fn a(&self, duration: usize) -> SparseMatrix<MinPlus<Rational>> {
        self.markings(duration, true)
    }

    /// Bₗ: the tokens between another transition and a join.
    pub fn b(&self, duration: usize) -> SparseMatrix<MinPlus<Rational>> {
        self.markings(duration, false)
    }

    /// Pₗ: the weights with which the other transitions feed each other.
    pub fn p(&self, duration: usize) -> DMatrix<Rational> {
        self.flows(duration, false)
    }

    /// Qₗ: the weights with which joins feed the other transitions.
    pub fn q(&self, duration: usize) -> DMatrix<Rational> {
        self.flows(duration, true)
    }

    /// R: the initial tokens before each of the other transitions.
    pub fn r(&self) -> &DVector<Rational> {
        &self.marking
    }

    /// The diagonal of H under a filter of the original net: each transition's share of its input
    /// place, divided by the weight of its arc.
    ///
    /// # Panics
    /// If the filter is that of another net.
    pub fn h(&self, filter: &Filter) -> DVector<Rational> {
        let share = |(&single, &weight): (&usize, &u64)| match &self.canonical.splits[single] {
            Some((choice, branch, all)) => {
                let [branch, all] = [branch, all].map(|options| {
                    filter.shares(*choice)[options.clone()].iter().sum::<Rational>()
                });
                if all.is_positive() { branch / all } else { Rational::new(1, 2) }
            }
            None => Rational::from(weight).recip(),
        };
        DVector::from_iterator(
            self.singles.len(),
            self.singles.iter().zip(&self.weights).map(share),
        )
    }
}
