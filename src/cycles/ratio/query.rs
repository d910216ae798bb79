//! Which cycle to look for, and how.

use crate::cycles::Edge;
use crate::{Budget, Carrier, Rational};

/// Which extreme is wanted.
///
/// ```
/// # use dioid::cycles::*;
/// let mut graph = Digraph::new(2);
/// graph.add_arc(0, 1, 4);
/// graph.add_arc(1, 0, 2);
/// assert!(graph.critical_cycle(&Query::ratio(Objective::Min))?.is_some());
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// The greatest.
    Max,
    /// The least.
    Min,
}

/// A cycle solver. Both are exact, keep O(n + m) memory and return the same kind of evidence.
///
/// ```
/// # use dioid::cycles::*;
/// let mut graph = Digraph::new(2);
/// graph.add_arc(0, 1, 4);
/// graph.add_arc(1, 0, 2);
/// let query = Query::mean(Objective::Max).with_algorithm(Algorithm::Karp);
/// assert_eq!(graph.critical_cycle(&query)?.unwrap().value(), &3.into());
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Policy iteration (Cochet-Terrasson, Cohen, Gaubert, McGettrick and Quadrat, "Numerical
    /// computation of spectral elements in max-plus algebra"). A few dozen passes over the arcs in
    /// practice, with no polynomial bound.
    #[default]
    Howard,
    /// Karp, "A characterization of the minimum cycle mean in a digraph". Always 2n passes over
    /// the arcs of a component, or at most n products on the kernel if it is dense. It finds means only.
    Karp,
}

/// A question for [`Digraph::critical_cycle`](crate::cycles::Digraph::critical_cycle).
///
/// ```
/// use dioid::cycles::{Algorithm, Digraph, Objective, Query};
/// let mut graph = Digraph::new(1);
/// graph.add_arc(0, 0, 2.5);
/// let query = Query::mean(Objective::Min).with_algorithm(Algorithm::Karp);
/// assert_eq!(graph.critical_cycle(&query)?.unwrap().value().to_f64(), 2.5);
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query {
    pub(crate) objective: Objective,
    pub(crate) per_arc: bool,
    pub(in crate::cycles) algorithm: Algorithm,
    pub(in crate::cycles) budget: Budget,
}

impl Query {
    /// The extreme weight per transit, by Howard's algorithm and without a budget.
    pub fn ratio(objective: Objective) -> Self {
        Self {
            objective,
            per_arc: false,
            algorithm: Algorithm::Howard,
            budget: Budget::unlimited(),
        }
    }

    /// The extreme weight per arc, whatever the transits, by Howard's algorithm and without a budget.
    pub fn mean(objective: Objective) -> Self {
        Self { per_arc: true, ..Self::ratio(objective) }
    }

    /// Picks the solver.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Bounds the time.
    #[must_use]
    pub fn with_budget(self, budget: &Budget) -> Self {
        Self { budget: budget.clone(), ..self }
    }

    /// Negates for a minimum, which turns it into a maximum and back.
    #[inline]
    pub(crate) fn orient(&self, value: Rational) -> Rational {
        match self.objective {
            Objective::Max => value,
            Objective::Min => -value,
        }
    }

    #[inline]
    pub(crate) fn weight<W: Carrier>(&self, arc: &Edge<'_, W>) -> Rational {
        self.orient(arc.weight.exact())
    }

    #[inline]
    pub(in crate::cycles) fn transit<W: Carrier>(&self, arc: &Edge<'_, W>) -> Rational {
        if self.per_arc { Rational::ONE } else { arc.transit.exact() }
    }

    /// The oriented weight − `value`·transit.
    pub(crate) fn reduced_weight<W: Carrier>(
        &self,
        arc: &Edge<'_, W>,
        value: &Rational,
    ) -> Rational {
        self.weight(arc) - value * self.transit(arc)
    }
}

/// What a result keeps of its query under serde: whether it asks for the greatest, and per arc.
#[cfg(feature = "serde")]
pub(in crate::cycles) mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{Objective, Query};

    #[derive(Serialize, Deserialize)]
    struct Stored {
        is_max: bool,
        per_arc: bool,
    }

    pub(in crate::cycles) fn serialize<Z: Serializer>(
        query: &Query,
        serializer: Z,
    ) -> Result<Z::Ok, Z::Error> {
        Stored { is_max: query.objective == Objective::Max, per_arc: query.per_arc }
            .serialize(serializer)
    }

    pub(in crate::cycles) fn deserialize<'de, Z: Deserializer<'de>>(
        deserializer: Z,
    ) -> Result<Query, Z::Error> {
        let Stored { is_max, per_arc } = Stored::deserialize(deserializer)?;
        Ok(Query { per_arc, ..Query::ratio(if is_max { Objective::Max } else { Objective::Min }) })
    }
}
