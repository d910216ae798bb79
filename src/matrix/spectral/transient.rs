//! The transient of an irreducible matrix: the least T with A^(k+σ) = λ^σ ⊗ A^k for all k ≥ T.
//!
//! The cyclicity theorem says that T exists. It is found by repeated squaring of A − λ and then a
//! binary search, in O(n³ (log σ + log T)).

use crate::matrix::{Matrix, Spectrum};
use crate::{Budget, Error, Exhausted, MaxPlus, Rational, Result, Tropical};

impl<S: Tropical> Spectrum<S> {
    /// The least T with A^(k+σ) = λ^σ ⊗ A^k for all k ≥ T, where σ is the
    /// [cyclicity](Self::cyclicity).
    ///
    /// T depends on the entries and may be huge. Once the equation holds it keeps holding, so T is
    /// found by doubling and halving: O(n³ log T) time on log T dense matrices, which count against
    /// the budget's size.
    ///
    /// ```
    /// use dioid::{Budget, Matrix, MaxPlus, matrix};
    /// let a: Matrix<MaxPlus<i64>> = matrix![0, -500_000; -500_000, -1];
    /// assert_eq!(a.spectrum()?.transient(&Budget::default())?, 1_000_000);
    /// # Ok::<(), dioid::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the matrix is irreducible. Also if the budget runs out.
    pub fn transient(&self, budget: &Budget) -> Result<u64> {
        budget.run(|| {
            if !self.is_irreducible() {
                return Err(Error::Unsupported(
                    "the transient is defined for an irreducible matrix only".into(),
                ));
            }
            let order = self.graph.node_count();
            budget.check_size(order.saturating_mul(order))?;
            let mut step: Matrix<MaxPlus<Rational>> = Matrix::epsilon(order, order);
            for arc in self.graph.arcs() {
                step[(arc.to, arc.from)] =
                    MaxPlus::new(self.query.reduced_weight(&arc, &self.means[0]));
            }
            let period = step.try_pow(self.cyclicity().to_integer().ok_or(Exhausted::Size)?)?;
            let is_periodic = |power: &Matrix<MaxPlus<Rational>>| {
                budget.check_time().map(|()| power * &period == *power)
            };

            let mut transient_power = Matrix::identity(order);
            if is_periodic(&transient_power)? {
                return Ok(0);
            }
            // The powers 1, 2, 4, … that are not yet periodic.
            let mut doublings = Vec::new();
            while !is_periodic(&step)? {
                budget.check_size((order * order).saturating_mul(doublings.len() + 2))?;
                if doublings.len() == u64::BITS as usize - 1 {
                    return Err(Exhausted::Size.into());
                }
                let square = &step * &step;
                doublings.push(std::mem::replace(&mut step, square));
            }
            let mut last_transient = 0;
            for (bit, power) in doublings.iter().enumerate().rev() {
                let further = &transient_power * power;
                if !is_periodic(&further)? {
                    (transient_power, last_transient) = (further, last_transient + (1 << bit));
                }
            }
            Ok(last_transient + 1)
        })
    }
}
